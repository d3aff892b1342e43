"""The secant method on every row at once, for equations that are known to have the root it is looking for."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array, take

_MOST_STEPS = 40
_FINISH_TOGETHER = 0.75
_LONGEST_STEP = 1.5


class Root(NamedTuple):
    """`x` is NaN in the rows that did not converge."""

    x: Array
    slope: Array


def log_ratio(terms: tuple[Array, ...]) -> Array:
    """ln(inflows/outflows), as in `core.numerics.roots.imbalance`."""
    first, *others = [term for term in terms if np.ndim(term) or term] or [np.float64(0)]
    total = first
    size = np.abs(first)
    for term in others:
        total, size = total + term, size + np.abs(term)
    return np.log((size + total) / (size - total))


def secant(
    balance: Callable[[Any, Array], Array], problem: Any, start: Root, tolerance: float, smooth: bool = True
) -> Root:
    """A row is done once the balance after its next step would be within `tolerance` of 0.

    On a smooth curve that balance is about the product of the last two. Otherwise steps are kept short as well.
    """
    x, slope = start
    found = Root(np.full_like(x, np.nan), np.full_like(x, np.nan))
    rows: Array = slice(None)
    value = balance(problem, x)
    before = 1.0
    for _ in range(_MOST_STEPS):
        step = value / slope
        going = np.abs(value * before if smooth else value) > tolerance
        left = np.count_nonzero(going)
        # Dropping finished rows costs as much as a step, so it waits until many are finished.
        if left <= _FINISH_TOGETHER * len(x):
            found.x[rows] = x - step
            found.slope[rows] = slope
            if not left:
                return found
            kept = np.flatnonzero(going)
            rows = kept if isinstance(rows, slice) else rows[kept]
            problem, x, slope, value, step = take(problem, kept), x[kept], slope[kept], value[kept], step[kept]
        step = step if smooth else np.clip(step, -_LONGEST_STEP, _LONGEST_STEP)
        x, before = x - step, value
        value = balance(problem, x)
        fresh = (before - value) / step
        # A finished row's steps are rounding noise, which would spoil its slope.
        slope = fresh if left == len(x) else np.where(going, fresh, slope)
    found.x[rows] = np.nan
    return found
