"""Solving a block of problems. A row gets an answer only if it is sure to be the one that decimals give."""

from typing import Any, NamedTuple

import numpy as np

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import LINEAR, linear_parts
from tvmcalc.core.limits import PERIODS

from .arrays import ARRAYS, Array, FloatType, all_of, array_terms, pick, spread, take
from .secant import Root, estimate_force, log_ratio, secant

# Arrays this long stay in the processor's cache.
BLOCK = 8192
# The largest relative error that still leaves 12 digits right.
ERROR_ALLOWED = 4e-13
WIDEST_EXPONENT = 600


class Answers(NamedTuple):
    """Each row's answer, or NaN where it needs more digits or more care, and its `other` root if it has one."""

    value: Array
    other: Array


def solve_rows(problem: Problem, target: str, count: int, dtype: FloatType = np.float64) -> Answers:
    """Solve `count` rows in floats. Each field of `problem` is an array of `dtype`, or one value for all the rows."""
    answers = Answers(np.empty(count), np.full(count, np.nan))
    problem = problem.with_value(target, ARRAYS.zero + dtype(0))
    with np.errstate(all="ignore"):
        for start in range(0, count, BLOCK):
            rows = slice(start, start + BLOCK)
            block = _Block(take(problem, rows), target, min(BLOCK, count - start), dtype)
            value, other = block.solve()
            sure = all_of(well_formed(block.problem, target), np.abs(value) < 1e290)
            answers.value[rows] = value if sure.all() else np.where(sure, value, np.nan)
            if other is not None:
                answers.other[rows] = other
    return answers


def well_formed(p: Any, target: str) -> Array:
    """Which rows are inside what `check_problem` allows, and away from the edges where logarithms lose digits."""
    stepped = (p.q != 0) | (target == "q")
    return all_of(
        target == "n" or p.n > 0,
        p.n < float(PERIODS) - np.abs(p.defer) - np.abs(p.hold) - p.every,
        (p.py > 0) & (p.py < 1e290) & (p.cy > 0),
        target == "i" or p.convention.admits(1.1 * p.i, ARRAYS),
        p.g > -90,
        (p.every >= 1) & (p.every % 1 == 0),
        p.defer >= -p.lag(ARRAYS),
        p.hold >= p.least_hold(ARRAYS),
        not ARRAYS.any(stepped) or ~(stepped & ((p.g != 0) | (target == "g"))),
    )


def _exponent(problem: Any, force: Array, growth: Array) -> Array:
    """The largest exponent in the formulas. It multiplies the rounding errors of the rate and the term."""
    exponent = np.abs(force) * (problem.n + (np.abs(problem.defer) + np.abs(problem.hold) + 1))
    return exponent + np.abs(growth) * problem.n / problem.every if ARRAYS.any(growth != 0) else exponent


def _one_signed(problem: Any) -> Array:
    """Whether all the payments have the sign of the first."""
    if not ARRAYS.any(problem.q != 0):
        return np.True_
    last = problem.pmt + problem.q * np.ceil(problem.n / problem.every - 1)
    return (problem.q == 0) | (problem.pmt * last > 0)


class _Block:
    def __init__(self, problem: Any, target: str, count: int, dtype: FloatType) -> None:
        self.problem = problem
        self.target = target
        self.count = count
        self.dtype = dtype
        self.rounding = float(np.finfo(dtype).eps) / 2

    def solve(self) -> tuple[Array, Array | None]:
        if self.target in LINEAR:
            return self._linear(), None
        if self.target == "i":
            return self._rates()
        return {"n": self._term, "g": self._growth, "defer": self._deferral}[self.target](), None

    def _noise(self, problem: Any, force: Array, growth: Array) -> Array:
        """A bound on the relative error of each term of the equation; NaN where there is none."""
        exponent = _exponent(problem, force, growth)
        noise = self.rounding * 8 + self.rounding * 4 * exponent
        trusted = exponent < WIDEST_EXPONENT
        if ARRAYS.any(stepped := (problem.q != 0) | (self.target == "q")):
            # The mean step is a difference, which cancels if nearly all the weight is on the first step.
            per_step = np.abs(force) * problem.every
            trusted &= ~stepped | ((problem.n >= problem.every + 1) & (per_step < 3))
            noise = noise + self.rounding * 8 * stepped * (1 + per_step) ** 2
        return noise if trusted.all() else np.where(trusted, noise, np.nan)

    def _linear(self) -> Array:
        p = self.problem
        parts: tuple[list[Array], Array] = linear_parts(p, self.target, ARRAYS)
        others, unit = parts
        total = sum(others)
        size = sum(map(np.abs, others))
        error = size * self._noise(p, p.force(ARRAYS), p.growth(ARRAYS))
        value = 0.0 - total / unit
        sure = (error <= ERROR_ALLOWED * np.abs(total)) & ((np.abs(value) > 1e-250) | (size == 0))
        return spread(np.where(sure, value, np.nan), self.count)

    def _rates(self) -> tuple[Array, Array | None]:
        """Solve for i. Descartes' rule says how many roots there are, so any that the secant method finds are those."""
        p = self.problem
        level = not ARRAYS.any((p.g != 0) | (p.q != 0))
        paid = p.n * p.pmt if level else sum(array_terms(p, self.dtype(0), p.growth(ARRAYS))[1:3])
        start = Root(*(spread(part, self.count).astype(self.dtype) for part in estimate_force(p, paid, level)))
        whole = p.n == np.floor(p.n)
        regular = all_of(_one_signed(p), p.n >= 1, whole | ((p.every == 1) & (p.q == 0)))
        # With pv and fv on one side and the payments on the other, there may be two roots.
        enclosed = spread((p.pv * p.pmt < 0) & (p.fv * p.pmt < 0), self.count)
        rates = self._rate_from(p, start)
        other = None
        if enclosed.any():
            rows = np.flatnonzero(enclosed)
            other = np.full(self.count, np.nan)
            at_zero = spread(p.pv + paid + p.fv, self.count)[rows]
            rates[rows], other[rows] = self._enclosed_rates(take(p, rows), at_zero, pick(whole, rows))
        return rates if regular.all() else np.where(regular, rates, np.nan), other

    def _rate_from(self, problem: Any, start: Root) -> Array:
        def balance(rows: Any, force: Array) -> Array:
            return log_ratio(array_terms(rows, force, rows.growth(ARRAYS)))

        force, slope = secant(balance, problem, start, self.rounding)
        error = self._noise(problem, force, problem.growth(ARRAYS)) / np.abs(slope)
        # The rate's relative error is the force's, times at most 1 + the force of one compounding.
        sure = error * (1 / np.abs(force) + problem.py / problem.cy) < ERROR_ALLOWED
        rates = problem.convention.rate(force, ARRAYS)
        return rates if sure.all() else np.where(sure, rates, np.nan)

    def _enclosed_rates(self, p: Any, at_zero: Array, whole: Array) -> tuple[Array, Array]:
        """The rates of rows whose payments go against both pv and fv.

        If the payments outweigh them at 0 %, a root lies on each side of 0 that pv or fv wins in the end.
        """
        steps = np.floor((p.n - 1) / p.every)
        last = p.pmt * np.exp(steps * p.growth(ARRAYS)) + p.q * steps
        discrete = p.timing != "continuous"
        first_share = np.where(discrete & (p.defer + p.lag(ARRAYS) == 0), np.abs(p.pmt / p.pv), 0)
        last_share = np.where(discrete & (p.hold == p.least_hold(ARRAYS)), np.abs(last / p.fv), 0)
        sure = whole & (at_zero * p.pmt > 0) & (np.abs(first_share - 1) > 1e-6) & (np.abs(last_share - 1) > 1e-6)
        sizes = []
        rates = []
        for side, share, outer in ((1, first_share, p.pv), (-1, last_share, p.fv)):
            # Where a perpetuity of the payments would be worth that amount, which is just beyond the root.
            reach = spread(side * np.log1p(np.abs((p.pmt if side > 0 else last) / outer)), len(at_zero))
            rate = self._rate_from(p, Root(reach, side * -np.sign(p.pmt) / np.abs(reach)))
            sure = sure & ((share > 1) | (rate * side > 0))
            rates.append(np.where(share > 1, np.nan, rate))
            sizes.append(np.where(share > 1, np.inf, np.abs(p.convention.force(rate, ARRAYS))))
        sure = sure & (np.abs(sizes[0] / sizes[1] - 1) > 1e-9)
        higher = sizes[0] < sizes[1]
        return np.where(sure, np.where(higher, *rates), np.nan), np.where(higher, *rates[::-1])

    def _search(self, balance: Any, start: float) -> Root:
        x = np.full(self.count, start, self.dtype)
        slope = (balance(self.problem, x + 1e-4) - balance(self.problem, x)) / 1e-4
        return secant(balance, self.problem, Root(x, slope), self.rounding * 200, smooth=False)

    def _term(self) -> Array:
        """Solve for ln n, in which the balance is nearly straight. Growth may turn it, so a far n is looked at too."""

        def balance(rows: Any, log_n: Array) -> Array:
            terms = array_terms(rows._replace(n=np.exp(log_n)), rows.force(ARRAYS), rows.growth(ARRAYS))
            return log_ratio(terms)

        p = self.problem
        log_n, slope = self._search(balance, 2.5)
        force = p.force(ARRAYS)
        growth = p.growth(ARRAYS)
        solved = p._replace(n=np.exp(log_n))
        # A step's kink may hide a flatter side; 200 is the tolerance that the search stopped at.
        stepped = np.where(p.every != 1, 200 * self.rounding, 0)
        sure = ((self._noise(solved, force, growth) + stepped) / np.abs(slope) < ERROR_ALLOWED) & (
            solved.n < float(PERIODS)
        )
        if ARRAYS.any(grows := (p.g != 0) | (p.q != 0)):
            far = np.log(np.minimum(WIDEST_EXPONENT / (np.abs(force) + np.maximum(growth, 0)), float(PERIODS)))
            at_start = p.pv + p.fv * np.exp(-(p.defer + p.hold) * force)
            at_far = sum(array_terms(p._replace(n=np.exp(far)), force, growth))
            sure &= ~grows | ((at_start * np.sign(at_far) < 0) & (log_n < far))
        return np.where(sure, solved.n, np.nan)

    def _growth(self) -> Array:
        def balance(rows: Any, per_term: Array) -> Array:
            return log_ratio(array_terms(rows, rows.force(ARRAYS), per_term * rows.every / rows.n))

        p = self.problem
        per_term, slope = self._search(balance, 0.1)
        growth = per_term * p.every / p.n
        error = self._noise(p, p.force(ARRAYS), growth) / np.abs(slope * per_term) * (1 + np.abs(growth))
        return np.where((error < ERROR_ALLOWED) & (p.n >= p.every + 1), 100 * np.expm1(growth), np.nan)

    def _deferral(self) -> Array:
        p = self.problem
        force = p.force(ARRAYS)
        growth = p.growth(ARRAYS)
        later = array_terms(p, force, growth)[1:]
        defer = np.log(-sum(later) / p.pv) / force
        error = self._noise(p, force, growth) * sum(map(np.abs, later)) / np.abs(sum(later) * force * defer)
        sure = (error < ERROR_ALLOWED) & (defer > 1e-6 - p.lag(ARRAYS)) & (defer < float(PERIODS))
        return spread(np.where(sure, defer, np.nan), self.count)
