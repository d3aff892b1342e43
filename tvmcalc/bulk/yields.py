"""The yields of many series of flows at once. A series gets one only if it is sure to be its only yield."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from tvmcalc.core.interest.rates import Convention

from .arrays import ARRAYS, WIDER_FLOATS, Array, FloatType
from .numbers import Numbers
from .solve import ACCURACY, WIDEST_EXPONENT

# Series are worked together up to about this many flows, which stay in the processor's cache.
_FLOWS_AT_ONCE = 1 << 14
_MOST_STEPS = 30
_LONGEST_STEP = 3


class GroupedFlows(NamedTuple):
    """By flow, in any order. `groups` counts from 0 to below `size`. `times` are in `ticks`, so many to a period."""

    groups: Array
    times: Numbers
    amounts: Numbers
    size: int
    ticks: float = 1


def sole_yields(flows: GroupedFlows, convention: Convention) -> Array:
    """Each group's yield to 12 digits, as a quoted rate; NaN where it may have none or several, or needs decimals."""
    rates = np.full(flows.size, np.nan)
    rows = _in_order(flows)
    dtypes: list[FloatType] = [np.float64, *WIDER_FLOATS]
    with np.errstate(all="ignore"):
        for dtype in dtypes:
            rows = rows[np.isnan(rates)[flows.groups[rows]]]
            quoting: Any = convention._replace(py=dtype(str(convention.py)), cy=dtype(str(convention.cy)))
            for part in _whole_groups(rows, flows.groups):
                series = _Series(flows, part, dtype)
                force, error = series.sole_forces()
                force *= flows.ticks
                # The rate's relative error is the force's, times at most 1 + the force of one compounding.
                error *= 1 + np.abs(force) * quoting.py / quoting.cy
                rate = quoting.rate(force, ARRAYS)
                rates[series.groups] = np.where((error < ACCURACY) & (np.abs(rate) < 1e290), rate, np.nan)
    return rates


def _in_order(flows: GroupedFlows) -> Array:
    """The flows that are not 0, by group and then by time. Most files need no sorting by time."""
    rows = np.flatnonzero(flows.amounts.doubles)
    rows = rows[np.argsort(flows.groups[rows], kind="stable")]
    groups, times = flows.groups[rows], flows.times.doubles[rows]
    if ((times[1:] < times[:-1]) & (groups[1:] == groups[:-1])).any():
        return rows[np.lexsort((times, groups))]
    return rows


def _starts(groups: Array) -> Array:
    return np.flatnonzero(np.diff(groups, prepend=-1))


def _whole_groups(rows: Array, groups: Array) -> list[Array]:
    starts = _starts(groups[rows])
    cuts = starts[_starts(starts // _FLOWS_AT_ONCE)]
    return [rows[start:end] for start, end in pairwise([*cuts.tolist(), len(rows)])]


class _Series:
    """Whole groups, one after another. Each one's times are scaled to run from 0 to 1."""

    def __init__(self, flows: GroupedFlows, rows: Array, dtype: FloatType) -> None:
        self.starts = _starts(flows.groups[rows])
        self.groups = flows.groups[rows[self.starts]]
        self.counts = np.diff(self.starts, append=len(rows))
        self.amounts = flows.amounts.floats(rows, dtype)
        self.rounding = np.finfo(dtype).eps / 2
        times = flows.times.floats(rows, dtype)
        first, last = times[self.starts], times[self.starts + self.counts - 1]
        self.span = last - first
        self.times = (times - self._each(first)) / self._each(self.span)
        # A time's rounding is relative to its distance from 0, not from its group's start.
        self.remoteness = np.maximum(np.abs(first), np.abs(last)) / self.span

    def sole_forces(self) -> tuple[Array, Array]:
        """Each group's force a tick, and a bound on its relative error, which is NaN unless it is the only root."""
        x = self._newton()
        terms = self.amounts * np.exp(-self._each(x) * self.times)
        terms /= self._each(self._sums(np.abs(terms)))
        slope = self._sums(terms * self.times)
        step = self._sums(terms) / slope
        noise = self.rounding * (12 + np.log2(self.counts) + 5 * np.abs(x) * self.remoteness)
        error = (noise + step * step) / np.abs(slope)
        # The terms' sizes add up to 1, so no balance is further than this from what it is at the exact root.
        doubt = 2 * (noise + error + np.abs(step))
        sure = (np.abs(x) < WIDEST_EXPONENT / 2) & (doubt < 1e-6)
        balances = self._running(np.where(self._each(sure), terms, 0))
        sure &= self._has_no_other_root(balances * self._each(-np.sign(slope)), doubt, sure)
        return (x + step) / self.span, np.where(sure, error / np.abs(x + step), np.nan)

    def _newton(self) -> Array:
        """On ln(inflows/outflows), which is nearly straight."""
        sides = np.maximum(self.amounts, 0), np.maximum(-self.amounts, 0)
        x = np.zeros_like(self.span)
        for _ in range(_MOST_STEPS):
            factors = np.exp(-self._each(x) * self.times)
            inflows, outflows = (side * factors for side in sides)
            received, paid = self._sums(inflows), self._sums(outflows)
            slope = self._sums(inflows * self.times) / received - self._sums(outflows * self.times) / paid
            longest = _LONGEST_STEP + np.abs(x)
            step = np.clip(np.log(received / paid) / slope, -longest, longest)
            x += step
            # The next step would be about the square of this one, and `sole_forces` takes it.
            if not (step * step > np.sqrt(self.rounding) / 100).any():
                break
        return x

    def _has_no_other_root(self, balances: Array, doubt: Array, usable: Array) -> Array:
        """With B(t) the discounted balance at a root, the value at a force y higher is y·∫B(t)·e^(−yt) dt.

        By Abel's lemma that is never 0 for y > 0 if the area under B from the start stays positive, nor for y < 0 if
        the area up to the end does. A balance that keeps its sign passes, and so does one that only dips.
        """
        gaps = np.diff(self.times, append=0)
        between = (gaps > 0) & self._each(usable)
        reach = self._each(self.counts * self.rounding)
        areas = np.where(between, (balances - self._each(doubt) - 4 * reach) * gaps, 0)
        from_start = self._running(areas)
        to_end = self._each(self._sums(areas)) - from_start + areas
        # The running sums carry on through all the groups, and are rounded at that size.
        least = 4 * reach * (len(self.starts) + self._each(self.remoteness))
        fails = between & ((from_start <= least) | (to_end <= least))
        return ~np.logical_or.reduceat(fails, self.starts)

    def _sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts)

    def _each(self, by_group: Array) -> Array:
        return np.repeat(by_group, self.counts)

    def _running(self, values: Array) -> Array:
        totals = np.cumsum(values)
        return totals - self._each(totals[self.starts] - values[self.starts])
