"""A solved plan's money over time. A balance is what could be taken out, so a debt is negative."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from math import ceil, floor
from typing import NamedTuple

from tvmcalc.core.annuities.stream import first_payment_value, payments_value
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import PLAN_YEARS
from tvmcalc.core.precision import NOISE, TRUSTED_DIGITS, ZERO, net, settled, whole

from .phases import Phase, Start, starts


class Stretch(NamedTuple):
    """The part of one phase that lies in one year, and ends after so many `years`. Amounts are in money of the day."""

    place: int
    years: Decimal
    paid: Decimal
    received: Decimal
    interest: Decimal
    balance: Decimal


class Course(NamedTuple):
    """`crossing` is the place of a phase and the time in years at which the balance first changes sign, if it does."""

    stretches: list[Stretch]
    crossing: tuple[int, Decimal] | None


def _snapped(time: Decimal) -> Decimal:
    """A phase may start after 7/12 of a year, and that rounding must not move a year's end into the next year."""
    return whole(time) or settled(time)


class _Account:
    """One phase, from the balance that it starts with. Times are in its own periods, from its own start."""

    def __init__(self, phase: Phase, start: Start, carried: Decimal) -> None:
        self._problem = problem = phase.problem
        self._start = start
        self._force = problem.force()
        self._price_force = phase.price_force("pmt")
        self._prices = start.prices_of(phase, "pmt")
        self.length = ZERO if problem.endless else problem.horizon
        self.pv = problem.pv * start.prices_of(phase, "pv")
        self.fv = problem.fv * start.prices_of(phase, "fv") * (phase.price_force("fv") * self.length).exp()
        self.opening = net((carried, -self.pv))
        if problem.endless:
            self._full = self._n = ZERO
        else:
            self._n = problem.n
            self._full = problem.n if problem.timing == "continuous" else whole(problem.n) or Decimal(floor(problem.n))

    def years(self, time: Decimal) -> Decimal:
        return _snapped(self._start.years + time / self._problem.py)

    def year_ends(self) -> list[Decimal]:
        """The ends of years within the phase, and its own end."""
        years = range(floor(self.years(ZERO)) + 1, ceil(self.years(self.length)))
        return [*(_snapped((year - self._start.years) * self._problem.py) for year in years), self.length]

    def count(self, time: Decimal) -> Decimal:
        """How many full payments are made by this time. One in advance belongs to the period that it starts."""
        if time >= self.length:
            return self._full
        elapsed = _snapped(time - _snapped(self._problem.defer))
        if self._problem.timing != "continuous":
            elapsed = Decimal(floor(elapsed) if self._problem.timing == "end" else ceil(elapsed))
        return min(max(elapsed, ZERO), self._full)

    def balance(self, time: Decimal) -> Decimal:
        """At the phase's end, this is before its fv."""
        count = self._n if time >= self.length else self.count(time)
        return net((self.opening, -self._worth(count, self._force))) * (self._force * time).exp()

    def first_with_sign(self, after: Decimal, by: Decimal, sign: Decimal) -> Decimal:
        """The time of the first payment between these two that leaves a balance of this sign, or else `by`.

        Continuous payments are counted by the period.
        """
        counts = range(floor(self.count(after)) + 1, floor(self.count(by)) + 1)

        def has_sign(count: int) -> bool:
            return net((self.opening, -self._worth(Decimal(count), self._force))) * sign > 0

        index = bisect_left(counts, True, key=has_sign)
        if index == len(counts):
            return by
        return self._problem.defer + counts[index] - (self._problem.timing == "begin")

    def gross(self, carried: Decimal) -> Decimal:
        """What the closing balance would be if no amounts cancelled. Its rounding is the true balance's."""
        return (carried + abs(self.pv) + abs(self._worth(self._n, self._force))) * (self._force * self.length).exp()

    def payments(self, first: Decimal, last: Decimal) -> list[Decimal]:
        """The total of the payments after one count up to another: in two parts, if q turns their sign."""
        problem = self._problem
        counts = [first, last]
        if problem.q and first < (turn := ceil(-problem.pmt / problem.q) * problem.every) < last:
            counts.insert(1, turn)
        if not (problem.g or problem.q or self._price_force):
            return [problem.pmt * (last - first)]
        return [net((self._worth(after, ZERO), -self._worth(before, ZERO))) for before, after in pairwise(counts)]

    def part_payment(self) -> Decimal:
        """The smaller payment that ends a fractional term, as `solve` gives it, unless interest alone does that."""
        problem = self._problem
        if whole(self._n) is not None or self._n == self._full:
            return ZERO
        closing = self.balance(self.length) * (-self._force * (self.length - self._n + self._full + 1)).exp()
        worth = first_payment_value(problem, self._force) * (-self._force * self._full).exp()
        payment = net((self.opening, -self._worth(self._full, self._force), -closing)) / worth
        return payment if payment * problem.payment(self._full) > 0 else ZERO

    def _worth(self, count: Decimal, force: Decimal) -> Decimal:
        if not (count and self._problem.has_payments):
            return ZERO
        return self._prices * payments_value(self._problem._replace(n=count), force - self._price_force)


def course_of(phases: Sequence[Phase]) -> Course:
    """The last fv is left in the balance. Endless payments are left out, and the course ends where they start."""
    stretches: list[Stretch] = []
    crossings = []
    balance = side = gross = largest = ZERO
    for place, (phase, start) in enumerate(zip(phases, starts(phases), strict=True)):
        account = _Account(phase, start, balance)
        if account.years(account.length) > PLAN_YEARS:
            raise BadInput(f"the plan is longer than the limit of {PLAN_YEARS:,} years", "Check n and py.")
        is_last = place == len(phases) - 1
        own = list(_stretches(account, place, balance, is_last))
        stretches += own
        balance = own[-1].balance
        gross = account.gross(gross)
        largest = max(largest, *(max(abs(each.balance), each.paid, each.received) for each in own))
        if gross * NOISE > largest.scaleb(-TRUSTED_DIGITS):
            raise BadInput("the plan's balances cancel beyond the digits that are carried", "Shorten it, or lower i.")
        points = [(ZERO, account.opening), *zip(account.year_ends(), (each.balance for each in own), strict=True)]
        points.insert(-1, (account.length, account.balance(account.length)))
        for (before, _), (time, held) in pairwise([points[0], *points]):
            if side * held < 0:
                crossings.append((place, account.years(account.first_with_sign(before, time, held))))
            side = held or side
    return Course(stretches, crossings[0] if crossings else None)


def _stretches(account: _Account, place: int, balance: Decimal, is_last: bool) -> Iterator[Stretch]:
    flows = [account.pv]
    made = ZERO
    for time in account.year_ends():
        count = account.count(time)
        flows += account.payments(made, count)
        held = account.balance(time)
        if time == account.length:
            flows.append(account.part_payment())
            if not is_last:
                flows.append(account.fv)
                held = net((held, -account.fv))
        paid = sum((-flow for flow in flows if flow < 0), ZERO)
        received = sum((flow for flow in flows if flow > 0), ZERO)
        yield Stretch(place, account.years(time), paid, received, net((held, -balance, -paid, received)), held)
        flows, made, balance = [], count, held
