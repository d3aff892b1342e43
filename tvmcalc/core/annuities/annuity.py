"""Annuities in a textbook's terms: pv = Σ payment·u^(−time) and fv = pv·u^T, with one or two unknowns."""

from collections.abc import Collection
from contextlib import suppress
from decimal import Decimal

from tvmcalc.core.errors import BadInput, NoAnswer, Unsettled
from tvmcalc.core.limits import check_periods
from tvmcalc.core.numerics.roots import imbalance
from tvmcalc.core.precision import NOISE, ONE, ZERO, brief, settled

from .problem import Problem, check_problem
from .solve import rates_of, solve
from .stream import equation_terms, payments_value

ANNUITY_UNKNOWNS = ("n", "i", "pmt", "g", "q", "pv", "fv")
SEARCHED_TERMS = "n was searched from 0.001 to 1e12"


def solve_annuity(problem: Problem, unknowns: Collection[str]) -> list[Problem]:
    """Every completion of the problem, the preferred one first. A perpetuity's fv must be among the unknowns."""
    for name in unknowns:
        problem = problem.with_value(name, ZERO)
    check_problem(problem)
    inner = [name for name in ANNUITY_UNKNOWNS[:5] if name in unknowns]
    if len(inner) == 2:
        found = _solve_pair(problem, *inner)
    elif inner:
        known, other = ("fv", "pv") if "pv" in unknowns else ("pv", "fv")
        try:
            found = _solve_one(problem, inner[0], known)
        except Unsettled:
            if other in unknowns:
                raise inseparable(inner[0], other, f"{known} is the same at every rate") from None
            found = _solve_one(problem, inner[0], other)
        if len(unknowns) == 1:
            found = [_agreeing(found, inner[0])]
    else:
        _check_values(problem, [name for name in ("pv", "fv") if name not in unknowns])
        found = [problem]
    return [_with_values(solution, unknowns) for solution in found]


def inseparable(first: str, second: str, why: str) -> BadInput:
    return BadInput(f"the equations cannot separate {first} from {second}: {why}", "Give one of the two.")


def typed_range(value: Decimal) -> tuple[Decimal, Decimal]:
    """The numbers that round to `value` at the digits it was typed with, or at 13 digits if it has more."""
    slack = max(Decimal(5).scaleb(min(int(value.as_tuple().exponent), 0) - 1), abs(value).scaleb(-13))
    return value - slack, value + slack


def disagreement(name: str, given: Decimal, implied: Decimal) -> NoAnswer:
    return NoAnswer(
        f"the values do not agree: the others make {name} {brief(implied, 12)}, not {brief(given, 12)}",
        f"Leave {name} out to have it solved.",
    )


def _values(problem: Problem) -> dict[str, Decimal]:
    force = problem.force()
    present = payments_value(problem, force)
    return {"pv": present, "fv": ZERO if problem.endless else present * (force * problem.horizon).exp()}


def _with_values(problem: Problem, unknowns: Collection[str]) -> Problem:
    for name, value in _values(problem).items():
        if name in unknowns:
            problem = problem.with_value(name, settled(value))
    return problem


def _solve_one(problem: Problem, target: str, known: str) -> list[Problem]:
    """Solve from one of the two values, which is the register equation with that value's sign turned."""
    value = getattr(problem, known)
    try:
        roots = solve(problem._replace(pv=ZERO, fv=ZERO).with_value(known, -value), target)
    except NoAnswer as error:
        if problem.pmt * value > 0 or target in ("pmt", "q"):
            raise
        raise NoAnswer(
            f"no {target} gives payments of {brief(problem.pmt)} the value {brief(value)}",
            "An annuity has no sign convention: give its payments and its values the same sign.",
        ) from error
    return [problem.with_value(target, root) for root in sorted(roots.all, key=lambda root: root != roots.answer)]


def _agreeing(candidates: list[Problem], target: str) -> Problem:
    """With one unknown there is an equation to spare: the candidate found from pv must give fv too."""
    for candidate in candidates:
        implied = [_values(candidate)["fv"]]
        for present in typed_range(candidate.pv):
            try:
                nearby = _solve_one(candidate._replace(pv=present), target, "pv")
            except NoAnswer:
                continue
            nearest = min(nearby, key=lambda other: abs(getattr(other, target) - getattr(candidate, target)))
            implied.append(_values(nearest)["fv"])
        low, high = typed_range(candidate.fv)
        if min(implied) <= high and max(implied) >= low:
            return candidate
    raise disagreement("fv", candidates[0].fv, _values(candidates[0])["fv"])


def _check_values(problem: Problem, given: list[str]) -> None:
    """A payment typed with cents may have been rounded; one payment within that rounding must give every value."""
    rounded = int(problem.pmt.as_tuple().exponent) <= -2
    low, high = typed_range(problem.pmt) if rounded else (problem.pmt, problem.pmt)
    implied = _values(problem)
    per_unit = _values(problem._replace(pmt=ONE, q=ZERO)) if given else {}
    for name in given:
        least, most = (bound - implied[name] for bound in typed_range(getattr(problem, name)))
        if per_unit[name]:
            low = max(low, problem.pmt + least / per_unit[name])
            high = min(high, problem.pmt + most / per_unit[name])
        if low > high or (not per_unit[name] and not least <= 0 <= most):
            raise disagreement(name, getattr(problem, name), implied[name])


def _solve_pair(problem: Problem, first: str, second: str) -> list[Problem]:
    """Both values are known, so fv/pv ties the rate to the term."""
    if first not in ("n", "i"):
        raise inseparable(first, second, "with n and i known, fv says no more than pv does")
    if not problem.pv and not problem.fv:
        raise inseparable(first, second, "pv and fv are both 0")
    if problem.pv * problem.fv <= 0:
        raise NoAnswer("no rate turns pv into fv", "Give them the same sign: an annuity has no sign convention.")
    log_growth = (problem.fv / problem.pv).ln()
    if second == "i":
        return _solve_term_and_rate(problem, log_growth)
    if first == "i":
        if not problem.horizon:
            raise inseparable(first, second, "no time passes between pv and fv")
        rate = rates_of([log_growth / problem.horizon], problem.convention).answer
        return _solve_one(problem._replace(i=rate), second, "pv")
    if not problem.i and not log_growth:
        raise inseparable(first, second, "at 0 %, fv says no more than pv does")
    if not problem.i or (n := settled(log_growth / problem.force() - problem.horizon)) <= 0:
        raise NoAnswer(f"at {brief(problem.i)} % no number of payments turns pv into fv", "Check the rate.")
    check_periods(n, "n")
    return _solve_one(problem._replace(n=n), second, "pv")


def _solve_term_and_rate(problem: Problem, log_growth: Decimal) -> list[Problem]:
    from tvmcalc.core.numerics.scan import magnitudes, scan_roots

    if not log_growth:
        return _solve_one(problem, "n", "pv")
    growth = problem.growth()
    owed = problem._replace(pv=-problem.pv, fv=ZERO)

    def balance(n: Decimal) -> Decimal:
        if problem.horizon + n <= 0:
            raise NoAnswer("no time passes between pv and fv")
        gap = imbalance(equation_terms(owed._replace(n=n), log_growth / (problem.horizon + n), growth))
        return gap if abs(gap) > NOISE else ZERO

    # Steps put kinks in the curve, and a kink can hide a pair of roots.
    kinks = [problem.every * step for step in range(1, 41)] if problem.every > 1 else []
    terms = scan_roots(balance, [*magnitudes(-3, 0, 4), *magnitudes(0, 3, 16), *magnitudes(3, 12, 2), *kinks])
    found = []
    for n in reversed(terms):
        with suppress(BadInput):
            rate = rates_of([log_growth / (problem.horizon + n)], problem.convention).answer
            found.append(problem._replace(n=settled(n), i=rate))
    if not found:
        raise NoAnswer(f"no term and rate give these payments both values ({SEARCHED_TERMS})", "Check pmt, pv and fv.")
    return found
