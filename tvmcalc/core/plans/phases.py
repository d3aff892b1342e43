"""A plan's phases, and what their amounts are worth.

An amount in today's money grows with prices, so it is valued as any other is, at the force of interest less that of
inflation.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.stream import payments_value
from tvmcalc.core.precision import ONE, ZERO


class Phase(NamedTuple):
    """`real` names the amounts that are in today's money. `inflation` is its force a year."""

    problem: Problem
    real: frozenset[str] = frozenset()
    inflation: Decimal = ZERO

    def price_force(self, amount: str) -> Decimal:
        """The force a period at which this amount grows with prices."""
        return self.inflation / self.problem.py if amount in self.real else ZERO

    def with_value(self, name: str, value: Decimal) -> "Phase":
        return self._replace(problem=self.problem.with_value(name, value))


class Start(NamedTuple):
    """When a phase starts, what 1 is then worth at time 0, and the prices of that day."""

    years: Decimal = ZERO
    discount: Decimal = ONE
    prices: Decimal = ONE

    def prices_of(self, phase: Phase, amount: str) -> Decimal:
        return self.prices if amount in phase.real else ONE


class Term(NamedTuple):
    """What pv, the payments or fv of the phase at `place` is worth at time 0."""

    place: int
    amount: str
    is_real: bool
    value: Decimal


def starts(phases: Sequence[Phase]) -> Iterator[Start]:
    start = Start()
    yield start
    for problem, _, inflation in phases[:-1]:
        years = start.years + problem.horizon / problem.py
        start = Start(years, start.discount * (-problem.horizon * problem.force()).exp(), (inflation * years).exp())
        yield start


def terms(phases: Sequence[Phase]) -> list[Term]:
    """The plan's amounts that are not 0, in order of time. They sum to 0 when the plan balances."""
    found = []
    for place, (phase, start) in enumerate(zip(phases, starts(phases), strict=True)):
        problem = phase.problem
        force = problem.force()
        values = {"pv": problem.pv}
        if problem.has_payments:
            values["pmt"] = payments_value(problem, force - phase.price_force("pmt"))
        if problem.fv:
            values["fv"] = problem.fv * ((phase.price_force("fv") - force) * problem.horizon).exp()
        for amount, value in values.items():
            if value:
                worth = value * start.discount * start.prices_of(phase, amount)
                found.append(Term(place, amount, amount in phase.real, worth))
    return found
