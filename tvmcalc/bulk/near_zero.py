"""Level payments at about 0 %, where floats lose their digits in pv + n·pmt + fv.

That sum is taken exactly. What is left of the equation is a multiple of the force, and loses nothing.
"""

from typing import Any

import numpy as np

from tvmcalc.core.annuities.solve import LINEAR
from tvmcalc.core.precision import precise

from .arrays import ARRAYS, Array, all_of, spread, take
from .numbers import Problems
from .solve import well_formed

# The force times the whole term, up to which the series below is right to the last digit of a double.
_REACH = 0.02
_STEPS = 10
_MOST_CANCELLATION = 50
# Below this share of its terms, the decimal solver decides whether a sum counts as 0.
_LEAST_SUM = 1e-40


def solve_near_zero(problems: Problems, rows: Array, target: str) -> Array:
    """The answers of these rows, with NaN where this method does not apply. The target's own numbers are 0."""
    values = np.full(len(rows), np.nan)
    if target not in ("i", "pv", "pmt", "fv"):
        return values
    p = problems.floats(rows)
    applies = _at_zero(p) if target in LINEAR else _has_one_small_rate(p)
    chosen = np.flatnonzero(spread(all_of(applies, p.g == 0, p.q == 0, well_formed(p, target)), len(rows)))
    if len(chosen):
        p = take(p, chosen)
        total = _exact_sum(problems, rows[chosen])
        if target == "i":
            found = _rate(p, total)
        elif target == "pmt":
            found = -total / p.n
        else:
            found = -total
        size = np.abs(p.pv) + np.abs(p.n * p.pmt) + np.abs(p.fv)
        in_range = (np.abs(total) > _LEAST_SUM * size) & (np.abs(found) > 1e-250) & (np.abs(found) < 1e290)
        values[chosen] = np.where(in_range | (total == 0), found + 0.0, np.nan)
    return values


def _at_zero(p: Any) -> Array:
    return (p.i == 0) & np.isfinite(p.pv + p.pmt + p.fv)


def _has_one_small_rate(p: Any) -> Array:
    """Which rows have a rate near 0 and no other. Amounts that change sign once have one root at most."""
    enclosed = (np.sign(p.pv) * np.sign(p.pmt) < 0) & (np.sign(p.fv) * np.sign(p.pmt) < 0)
    payments, end = _slopes(p, 0.0)
    slope = np.abs(payments + end)
    return all_of(
        ~enclosed,
        p.n == np.floor(p.n),
        (p.defer >= 0) & (p.hold >= 0),
        np.abs(payments) + np.abs(end) < _MOST_CANCELLATION * slope,
        np.abs(p.pv + p.n * p.pmt + p.fv) * p.horizon < _REACH * slope,
    )


def _exact_sum(problems: Problems, rows: Array) -> Array:
    columns = [problems.numbers[name].decimals(rows) for name in ("n", "pv", "pmt", "fv")]
    with precise():
        return np.array([float(pv + n * pmt + fv) for n, pv, pmt, fv in zip(*columns, strict=True)])


def _rate(p: Any, total: Array) -> Array:
    """Solve total = force × slopes by iterating it, which converges because the slopes change so little."""
    force = before = np.zeros_like(total)
    for _ in range(_STEPS):
        before, force = force, total / sum(_slopes(p, force))
    return np.where(np.abs(force - before) <= 2e-14 * np.abs(force), p.convention.rate(force, ARRAYS), np.nan)


def _slopes(p: Any, force: Array) -> tuple[Array, Array]:
    """What discounting takes from the payments and from fv, over the force."""
    discrete = p.timing != "continuous"
    middle = p.defer + p.lag(ARRAYS) + (p.n - ARRAYS.where(discrete, 1, 0)) / 2
    # The payments are worth their plain sum paid at this one time.
    time = middle - _lead(p.n, force) + ARRAYS.where(discrete, _lead(1, force), 0)
    return p.n * p.pmt * time * ARRAYS.exprel(-time * force), p.fv * p.horizon * ARRAYS.exprel(-p.horizon * force)


def _lead(length: Array, force: Array) -> Array:
    """ln(sinh(y)/y) over the force, where y is half of length × force."""
    square = (length * force / 2) ** 2
    return length * length * force / 24 * (1 - square / 30 * (1 - square * 4 / 63))
