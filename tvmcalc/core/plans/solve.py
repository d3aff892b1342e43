"""Solving a plan for one register.

Where the rest of the plan can be folded into the unknown's own phase, that phase is solved as any problem is, which
finds every root. Otherwise the plan's value is searched, unless its signs show that there is one root at most.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import LINEAR, Roots, rates_of, solve
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.limits import PLAN_YEARS, within_magnitude
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import ONE, ZERO, cents, net, settled

from .phases import Phase, Term, starts, terms

# A search looks between these forces a year, and between these terms in years.
_FORCES = [Decimal(step) / 100 for step in (*range(-90, -10, 10), *range(-10, 30), *range(30, 100, 5), 150, 200, 400)]
_YEARS = [Decimal(years) for years in (*range(1, 60), *range(60, 200, 10), 300, 500, 1000)]
_STEEPEST = Decimal(50)


class Unknown(NamedTuple):
    """A register of the phases at these `places`. Only a rate, which later phases inherit, has more than one."""

    name: str
    places: range

    def given(self, phases: Sequence[Phase], value: Decimal) -> list[Phase]:
        """The phases with this value for the unknown."""
        return [
            phase.with_value(self.name, value) if place in self.places else phase for place, phase in enumerate(phases)
        ]


class Solved(NamedTuple):
    """If the roots were `searched` for, there may be others."""

    roots: Roots
    searched: bool = False


def solve_plan(phases: Sequence[Phase], unknown: Unknown, guess: Decimal | None = None) -> Solved:
    if unknown.name in LINEAR:
        answer = _solve_linear(phases, unknown)
        return Solved(Roots(answer, (answer,)))
    problem = _folded(phases, unknown)
    if problem is None:
        return _search(phases, unknown, guess)
    try:
        return Solved(solve(problem, unknown.name, guess))
    except NoAnswer as error:
        if unknown.name in ("n", "i"):
            raise _why_unsolved(phases, unknown) from error
        raise


def _value(phases: Sequence[Phase]) -> Decimal:
    return net(term.value for term in terms(phases))


def _solve_linear(phases: Sequence[Phase], unknown: Unknown) -> Decimal:
    emptied = [phase._replace(problem=phase.problem._replace(pv=ZERO, pmt=ZERO, q=ZERO, fv=ZERO)) for phase in phases]
    unit = _value(unknown.given(emptied, ONE))
    problem = phases[unknown.places[0]].problem
    if not unit or (unknown.name == "q" and problem.n <= problem.every):
        raise NoAnswer(f"there are too few payments for {unknown.name} to change anything", "Raise n.")
    return within_magnitude(settled(-_value(unknown.given(phases, ZERO)) / unit), unknown.name)


def _tried(phases: Sequence[Phase], unknown: Unknown) -> list[Phase]:
    """The plan at a value of the unknown at which no amount drops out, and endless payments have a worth."""
    # A rate of discount for more than a year must stay below 100 % for all that time.
    rate = 99 * min([ONE, *(phase.problem.convention.cy for phase in phases if phase.problem.quote == "discount")])
    return unknown.given(phases, {"n": ONE, "i": rate, "g": Decimal(-99)}.get(unknown.name, ZERO))


def _split(found: Sequence[Term], place: int) -> tuple[Decimal, list[Term]]:
    """The worth of what is in hand once this phase has started, and the terms that follow."""
    later = [term for term in found if term.place > place or (term.place == place and term.amount != "pv")]
    return net(term.value for term in found[: len(found) - len(later)]), later


def _folded(phases: Sequence[Phase], unknown: Unknown) -> Problem | None:
    """The unknown's phase, with what comes before it as its pv and what comes after as its fv, if that is the same."""
    if len(unknown.places) > 1:
        return None
    place = unknown.places[0]
    tried = _tried(phases, unknown)
    before, later = _split(terms(tried), place)
    problem = tried[place].problem
    start = list(starts(tried))[place]
    force = problem.force()
    prices = ONE
    # Moving the phase's end moves every later amount, so they must all be in one kind of money.
    moving = later if unknown.name in ("n", "defer") else [term for term in later if term.place == place]
    if any(term.is_real for term in moving):
        if unknown.name == "i" or not all(term.is_real for term in moving):
            return None
        prices = start.prices
        force -= tried[place].inflation / problem.py
        problem = problem._replace(i=problem.convention.rate(force))
    scale = start.discount * prices
    after = net(term.value for term in later if (term.place, term.amount) != (place, "pmt"))
    return problem._replace(pv=before / scale, fv=after / scale * (force * problem.horizon).exp() if after else ZERO)


def _search(phases: Sequence[Phase], unknown: Unknown, guess: Decimal | None) -> Solved:
    from tvmcalc.core.numerics.roots import imbalance, roots_among

    problem = phases[unknown.places[0]].problem
    yearly = problem.convention._replace(py=ONE)

    def value_at(place: Decimal) -> Decimal:
        if unknown.name == "i":
            return yearly.rate(place)
        return 100 * expm1(place) if unknown.name == "g" else place

    def balance(place: Decimal) -> Decimal:
        return imbalance(term.value for term in terms(unknown.given(phases, value_at(place))))

    is_single = unknown.name == "g" or (unknown.name == "i" and _sign_changes(phases, unknown) <= 1)
    if unknown.name in ("n", "defer"):
        low, high, step = ZERO, PLAN_YEARS * problem.py, ONE
        # Payments that change by q may turn within the first year.
        grid = sorted({*map(Decimal, range(1, 12) if problem.q else ()), *(years * problem.py for years in _YEARS)})
    else:
        low, high = _force_bounds(phases, unknown)
        step = Decimal("0.05")
        grid = [ZERO] if is_single else _FORCES
    places = roots_among(balance, low, high, grid, step)
    if not places and not is_single:
        from tvmcalc.core.numerics.scan import scan_roots

        # Two roots that lie between the same two places show only as a dip.
        places = scan_roots(balance, [place for place in grid if low < place < high])
    if not places:
        raise _why_unsolved(phases, unknown, searched=not is_single)
    if unknown.name == "i":
        return Solved(rates_of(places, yearly, guess), not is_single)
    roots = tuple(settled(value_at(place)) for place in places)
    return Solved(Roots(min(roots, key=lambda root: abs(root - (guess or ZERO))), roots), not is_single)


def _force_bounds(phases: Sequence[Phase], unknown: Unknown) -> tuple[Decimal, Decimal]:
    """The forces that a search lies between. Endless payments have a worth only while interest outruns their growth."""
    if unknown.name == "g":
        # An endless phase has no fv, so it is folded for its g, and never searched.
        return -_STEEPEST, _STEEPEST
    # The phases that share a rate may each compound it in their own way, and it must suit them all.
    yearly = [phases[place].problem.convention._replace(py=ONE) for place in unknown.places]
    low = yearly[0].force(max(convention.rate(-_STEEPEST) for convention in yearly))
    high = yearly[0].force(min(convention.rate(_STEEPEST) for convention in yearly))
    last = phases[-1]
    problem = last.problem
    if problem.endless and len(phases) - 1 in unknown.places:
        keeps_pace = problem.convention.rate(problem.growth() / problem.every + last.price_force("pmt"))
        low = yearly[0].force(keeps_pace) + Decimal("1e-20")
    return low, high


def _sign_changes(phases: Sequence[Phase], unknown: Unknown) -> int:
    """Among the flows while the unknown rate holds, and the worth of those before and after. One means one root."""
    from tvmcalc.core.numerics.exponentials import sign_changes

    before, later = _split(terms(_tried(phases, unknown)), unknown.places[0])
    amounts = [before]
    for term in later:
        problem = phases[term.place].problem
        if term.place in unknown.places and term.amount == "pmt" and problem.q:
            amounts += [problem.pmt, problem.q if problem.endless else problem.last_payment()]
        elif term.place in unknown.places:
            amounts.append(term.value)
    return sign_changes([*amounts, net(term.value for term in later if term.place not in unknown.places)])


def _why_unsolved(phases: Sequence[Phase], unknown: Unknown, searched: bool = False) -> NoAnswer:
    place = unknown.places[0]
    tried = _tried(phases, unknown)
    found = terms(tried)
    if len({term.value > 0 for term in found}) < 2:
        return NoAnswer("all of the plan's money goes one way", "Money paid is negative, and money received positive.")
    value = net(term.value for term in found)
    if not value:
        return NoAnswer(f"the plan balances whatever {unknown.name} is, so nothing settles it")
    pot = -_split(found, place)[0] / list(starts(tried))[place].discount
    pmt = phases[place].problem.pmt
    if unknown.name == "n" and value < 0 < pmt:
        return NoAnswer(f"the draws never exhaust the pot of {cents(pot):,}", "Draw more, or give the phase a term.")
    if unknown.name == "n" and pot < 0 < value and pmt <= 0:
        return NoAnswer(f"the payments never repay the debt of {cents(-pot):,}", "Pay more.")
    outcome = "money is left over" if value < 0 else "the money falls short"
    if searched:
        return NoAnswer(f"a search found no {unknown.name} that balances the plan: {outcome} at each one tried")
    return NoAnswer(f"no {unknown.name} balances the plan: whatever it is, {outcome}", "Check the amounts and signs.")
