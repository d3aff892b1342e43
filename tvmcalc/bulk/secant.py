"""The secant method on every row at once, for equations that are known to have a root, and where it starts."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .arrays import ARRAYS, Array, take

_MOST_STEPS = 40
_FINISH_TOGETHER = 0.75
_LONGEST_STEP = 1.5
_NEWTON_STEPS = 2
# Below this force over the whole term, single precision loses more than a step would gain.
_LEAST_EXPONENT = 0.02


class Root(NamedTuple):
    """A point in each row, and the balance's slope there. `x` is NaN in the rows that did not converge."""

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
    """Find where each row's balance is 0. A row is done once its next step would bring that within `tolerance`.

    On a smooth curve the next balance is about the product of the last two. Otherwise steps are kept short as well.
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


def estimate_force(problem: Any, paid: Array, is_level: bool) -> Root:
    """The force and the balance's slope there, as if `paid` in all were paid evenly.

    It is one step of Halley's method from 0 %, where each side's mean time and its variance give the derivatives.
    Level payments are so nearly even that Newton's steps then give about six digits. It is worked in single
    precision, whose functions are four times as fast.
    """
    start = problem.defer + problem.lag(ARRAYS) - 0.5
    n, opening, end, pv, paid, fv = (
        np.asarray(values, np.float32) for values in (problem.n, start, problem.horizon, problem.pv, paid, problem.fv)
    )
    middle = opening + n / 2
    value, stream, last = _balance(pv, paid, fv)
    mean = stream * middle + last * end
    bend = (stream * (middle**2 + n**2 / 12) + last * end**2) / mean - np.abs(mean)
    force = value / np.maximum(1 - value * bend / (2 * mean), 0.5) / mean
    rough = Root(force, -mean * np.clip(1 - bend * force, 0.3, 3))
    if not is_level:
        return rough
    for _ in range(_NEWTON_STEPS):
        exponent = n * force
        left = np.exp(-exponent)
        worth = np.exp(-opening * force) * (1 - left) / (exponent * (1 + force * force / 24))
        value, stream, last = _balance(pv, paid * worth, fv * np.exp(-end * force))
        mean = stream * (opening + 1 / force - n * left / (1 - left) + force / 12) + last * end
        force = force + value / mean
    improved = (np.abs(exponent) > _LEAST_EXPONENT) & (np.abs(value) < 0.1)
    return Root(np.where(improved, force, rough.x), np.where(improved, -mean, rough.slope))


def _balance(pv: Array, payments: Array, fv: Array) -> tuple[Array, Array, Array]:
    """ln(inflows/outflows), and the signed shares that the payments and fv have of their sides."""
    size = np.abs(pv) + np.abs(payments) + np.abs(fv)
    net = pv + payments + fv
    stream, last = (2 * amount / (size + net * np.sign(amount)) for amount in (payments, fv))
    return np.log((size + net) / (size - net)), stream, last
