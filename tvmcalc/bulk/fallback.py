"""Solving every row to 12 digits in the cheapest arithmetic that can: doubles, then long doubles, then decimal."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, ROUND_UP, Decimal, localcontext
from typing import Literal, TypeAlias

import numpy as np

from tvmcalc.core.annuities.problem import AMOUNTS, Problem
from tvmcalc.core.annuities.reasons import one_sided
from tvmcalc.core.annuities.solve import LINEAR, Roots, solve
from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.core.precision import context, round_places

from .arrays import WIDER_FLOATS, Array, all_of, pick, spread
from .near_zero import solve_near_zero
from .numbers import MISSING, Numbers, Problems
from .row_loop import attempt_each
from .solve import solve_rows, well_formed

Direction: TypeAlias = Literal["up", "nearest"]
_SIGNED = (*AMOUNTS, "q")


@dataclass
class Solved:
    """By row: the answer or NaN, any `other_roots`, and the `reasons` for NaN.

    `one_way` lists the rows that have no answer because all their money flows one way.
    """

    values: Array
    other_roots: dict[int, Sequence[float]] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)
    one_way: Array = field(default_factory=lambda: np.empty(0, int))


def solve_all(problems: Problems, target: str, guess: Numbers = MISSING) -> Solved:
    """Solve every row. Of several roots, the answer is the one nearest the row's `guess`, if it has one."""
    problems = problems._replace(numbers={**problems.numbers, target: Numbers(np.float64(0))})
    with np.errstate(all="ignore"), calculating():
        values, second = solve_rows(problems.floats(slice(None)), target, problems.size)
        solved = Solved(values)
        rows = np.flatnonzero(np.isnan(values))
        if len(rows):
            rows = _without_hopeless(problems, rows, target, solved)
        for method in (solve_near_zero, _balances):
            if len(rows):
                values[rows] = method(problems, rows, target)
                second[rows] = np.nan
                rows = rows[np.isnan(values[rows])]
        for dtype in WIDER_FLOATS:
            if len(rows):
                values[rows], second[rows] = solve_rows(problems.floats(rows, dtype), target, len(rows), dtype)
                rows = rows[np.isnan(values[rows])]
        rows = np.concatenate((rows, _choose_roots(solved, second, guess.doubles)))
        if len(rows):
            _record(solved, rows, solve_in_decimal(problems, rows, target, guess))
    return solved


def solve_in_decimal(problems: Problems, rows: Array, target: str, guess: Numbers = MISSING) -> list[Roots | TvmError]:
    """The decimal solver's outcome for each of these rows. Rows that are alike are solved once."""
    guesses = [None if number.is_nan() else number for number in guess.decimals(rows)]
    cases = list(zip(problems.decimals(rows), guesses, strict=True))
    distinct = list(dict.fromkeys(cases))
    outcomes = dict(zip(distinct, attempt_each(lambda case: solve(case[0], target, case[1]), distinct), strict=True))
    return [outcomes[case] for case in cases]


def in_cents(values: Array, direction: Direction, problems: Problems, target: str) -> list[str]:
    """Each answer rounded to the cent by size, or nothing for NaN. Where 12 digits cannot tell, decimals decide."""
    sizes = np.abs(values) * 100
    edges = sizes if direction == "up" else sizes - 0.5
    rounded = np.copysign(np.ceil(edges), values) / 100 + 0.0
    texts = list(map("{:.2f}".format, rounded.tolist()))
    for row in np.flatnonzero(np.isnan(values)).tolist():
        texts[row] = ""
    rows = np.flatnonzero(np.abs(edges - np.rint(edges)) < 1e-12 * sizes)
    rounding = ROUND_UP if direction == "up" else ROUND_HALF_UP
    for row, roots in zip(rows.tolist(), solve_in_decimal(problems, rows, target), strict=True):
        if not isinstance(roots, TvmError):
            texts[row] = f"{round_places(roots.answer, 2, rounding):f}"
    return texts


def _balances(problems: Problems, rows: Array, target: str) -> Array:
    """The fv of these rows if they are plain loans, and otherwise NaN.

    What is left of a loan that is almost repaid is a small difference of large amounts. A whole power in decimal keeps
    its digits, at a small part of the general solver's cost.
    """
    values = np.full(len(rows), np.nan)
    if target != "fv":
        return values
    p = problems.floats(rows)
    size = np.abs(p.i / p.py / 100)
    is_plain = all_of(
        *(amount == 0 for amount in (p.g, p.q, p.defer, p.hold, p.n % 1)),
        (p.cy == p.py) & (p.quote == "interest") & (p.timing != "continuous"),
        (size > 1e-9) & (size < 0.9) & (size * p.n < 100) & np.isfinite(p.pv + p.pmt),
        well_formed(p, target),
    )
    chosen = np.flatnonzero(spread(is_plain, len(rows)))
    columns = [problems.numbers[name].decimals(rows[chosen]) for name in ("n", "i", "py", "pv", "pmt")]
    in_advance = spread(p.timing == "begin", len(rows))[chosen].tolist()
    with localcontext(context(50)):
        values[chosen] = list(map(_balance, *columns, in_advance))
    # A sum that may count as 0, or one at the edge of doubles, is left to the general solver.
    least = 1e-20 * (np.abs(p.pv) + np.abs(p.pmt) / size) * np.exp(size * p.n)
    return np.where((np.abs(values) > np.maximum(least, 1e-250)) & (np.abs(values) < 1e290), values, np.nan)


def _balance(n: Decimal, i: Decimal, py: Decimal, pv: Decimal, pmt: Decimal, in_advance: bool) -> float:
    rate = i / py / 100
    perpetuity = pmt / rate + pmt if in_advance else pmt / rate
    return float(perpetuity - (pv + perpetuity) * (1 + rate) ** n)


def _without_hopeless(problems: Problems, rows: Array, target: str, solved: Solved) -> Array:
    """Gives a reason to each row that no precision can help, and returns the others."""
    for name, column in problems.numbers.items():
        empty = np.isnan(pick(column.doubles, rows))
        if empty.any():
            empty = spread(empty, len(rows))
            solved.reasons |= dict.fromkeys(rows[empty].tolist(), f"{name} is empty")
            rows = rows[~empty]
    if target in LINEAR or not len(rows):
        return rows
    problem = problems.floats(rows)
    signs = np.array([spread(np.sign(getattr(problem, name)), len(rows)) for name in _SIGNED], int)
    one_way = all_of(signs.max(axis=0) * signs.min(axis=0) >= 0, well_formed(problem, target))
    solved.one_way = rows[one_way]
    signs = signs[:, one_way]
    patterns = 3 ** np.arange(len(_SIGNED)) @ signs
    for pattern in set(patterns.tolist()):
        alike = np.flatnonzero(patterns == pattern)
        reason = _one_way_reason(signs[:, alike[0]].tolist())
        solved.reasons |= dict.fromkeys(solved.one_way[alike].tolist(), reason)
    return rows[~one_way]


def _one_way_reason(signs: Sequence[int]) -> str:
    problem = Problem()
    for name, sign in zip(_SIGNED, signs, strict=True):
        problem = problem.with_value(name, Decimal(sign))
    reason = one_sided(problem)
    assert reason is not None
    return reason.message


def _choose_roots(solved: Solved, second: Array, guess: Array) -> Array:
    """Lets the guess choose in the rows that have two roots, and returns those where it is too close to call."""
    rows = np.flatnonzero(~np.isnan(second))
    rows = rows[~np.isnan(solved.values[rows])]
    first = solved.values[rows]
    other = second[rows]
    near = pick(guess, rows)
    lead = np.abs(first - near) - np.abs(other - near)
    solved.values[rows], other = np.where(lead > 0, other, first), np.where(lead > 0, first, other)
    solved.other_roots |= {row: (root,) for row, root in zip(rows.tolist(), other.tolist(), strict=True)}
    return rows[np.abs(lead) < 1e-9 * (np.abs(first) + np.abs(other) + np.abs(near))]


def _record(solved: Solved, rows: Array, outcomes: Sequence[Roots | TvmError]) -> None:
    for row, outcome in zip(rows.tolist(), outcomes, strict=True):
        if isinstance(outcome, TvmError):
            solved.values[row] = np.nan
            solved.reasons[row] = str(outcome)
            continue
        solved.values[row] = float(outcome.answer)
        if others := [float(root) for root in outcome.all if root != outcome.answer]:
            solved.other_roots[row] = others
