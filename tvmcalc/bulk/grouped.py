"""Many series of flows in one set of arrays, and the parts in which they are worked."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from tvmcalc.core.interest.rates import Convention

from .arrays import ARRAYS, WIDER_FLOATS, Array, FloatType
from .numbers import Numbers
from .solve import ERROR_ALLOWED

# Series are worked together up to about this many flows, which stay in the processor's cache.
_FLOWS_AT_ONCE = 1 << 14


class GroupedFlows(NamedTuple):
    """The flows of `size` groups, numbered from 0, in any order. `times` are in `ticks`, so many to a period."""

    groups: Array
    times: Numbers
    amounts: Numbers
    size: int
    ticks: float = 1

    def parts(self, pending: Array) -> Iterator[Part]:
        """The `pending` groups in parts: in doubles, and then in wider floats for those that still are."""
        rows = self._in_order(pending)
        dtypes: list[FloatType] = [np.float64, *WIDER_FLOATS]
        for dtype in dtypes:
            rows = rows[pending[self.groups[rows]]]
            starts = run_starts(self.groups[rows])
            cuts = starts[run_starts(starts // _FLOWS_AT_ONCE)]
            for start, end in pairwise([*cuts.tolist(), len(rows)]):
                yield Part(self, rows[start:end], dtype)

    def _in_order(self, pending: Array) -> Array:
        """The flows that are not 0, by group and then by time. Most files need no sorting by time."""
        rows = np.flatnonzero((self.amounts.doubles != 0) & pending[self.groups])
        rows = rows[np.argsort(self.groups[rows], kind="stable")]
        groups = self.groups[rows]
        times = self.times.doubles[rows]
        if ((times[1:] < times[:-1]) & (groups[1:] == groups[:-1])).any():
            return rows[np.lexsort((times, groups))]
        return rows


def run_starts(values: Array) -> Array:
    """Where each run of equal values starts."""
    return np.flatnonzero(np.diff(values, prepend=-1))


class Part:
    """Whole groups, one after another. Each one's times are scaled to run from 0 to 1; x is a force on that scale."""

    def __init__(self, flows: GroupedFlows, rows: Array, dtype: FloatType) -> None:
        self.starts = run_starts(flows.groups[rows])
        self.groups = flows.groups[rows[self.starts]]
        self.counts = np.diff(self.starts, append=len(rows))
        self.amounts = flows.amounts.floats(rows, dtype)
        self.rounding = np.finfo(dtype).eps / 2
        times = flows.times.floats(rows, dtype)
        first, last = times[self.starts], times[self.starts + self.counts - 1]
        self.times = (times - self.each(first)) / self.each(last - first)
        self.periods = (last - first) / flows.ticks
        # A time's rounding is relative to its distance from 0, not from its group's start.
        self.remoteness = np.maximum(np.abs(first), np.abs(last)) / (last - first)

    def sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts)

    def each(self, by_group: Array) -> Array:
        return np.repeat(by_group, self.counts)


def sure_rates(forces: Array, errors: Array, convention: Convention) -> Array:
    """The forces as quoted rates; NaN where their relative `errors` leave fewer than 12 digits."""
    dtype = forces.dtype.type
    quoting: Any = convention._replace(py=dtype(str(convention.py)), cy=dtype(str(convention.cy)))
    rates = quoting.rate(forces, ARRAYS)
    # A rate's relative error is the force's, times at most 1 + the force of one compounding, or 2 within ±100 %.
    compounding = np.abs(forces) * quoting.py / quoting.cy
    growth = 1 + np.where(np.abs(rates) > 100 * quoting.cy, compounding, np.minimum(compounding, 1))
    return np.where((errors * growth < ERROR_ALLOWED) & (np.abs(rates) < 1e290), rates, np.nan)
