"""The engine under every loan: events in order of time, and a rule for the interest between two of them.

A schedule's clock counts payments; the clock of a loan that is replayed tells dates.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Generic, Literal, NamedTuple, TypeVar

from tvmcalc.core.precision import ZERO

from .schedule import Rounding, Row

NumberOrDay = TypeVar("NumberOrDay", int, date)
# What becomes of interest that a payment does not cover: it waits and earns nothing, or joins the balance.
Unpaid = Literal["wait", "add"]


class Advance(NamedTuple, Generic[NumberOrDay]):
    when: NumberOrDay
    amount: Decimal


class NewRate(NamedTuple, Generic[NumberOrDay]):
    when: NumberOrDay
    rate: Decimal


class Instalment(NamedTuple, Generic[NumberOrDay]):
    """`size` gives the payment from the balance and the interest that are owed when it is made."""

    when: NumberOrDay
    size: Callable[[Decimal, Decimal], Decimal]


class PostedPayment(NamedTuple, Generic[NumberOrDay]):
    """A payment, the interest that was settled with it, and what is left owing."""

    when: NumberOrDay
    payment: Decimal
    interest: Decimal
    unpaid_interest: Decimal
    balance: Decimal


class LoanAccount(Generic[NumberOrDay]):
    """`interest` gives what a balance earns at a rate between two times. It is rounded when a payment is posted."""

    def __init__(
        self,
        opening: Advance[NumberOrDay],
        rate: Decimal,
        interest: Callable[[Decimal, Decimal, NumberOrDay, NumberOrDay], Decimal],
        rounding: Rounding,
        unpaid: Unpaid,
    ) -> None:
        self.balance = opening.amount
        self.rate = rate
        self._clock: NumberOrDay = opening.when
        self._interest: Callable[[Decimal, Decimal, NumberOrDay, NumberOrDay], Decimal] = interest
        self._rounding = rounding
        self._unpaid = unpaid
        self._accrued = ZERO

    def run(
        self, events: Iterable[Advance[NumberOrDay] | NewRate[NumberOrDay] | Instalment[NumberOrDay]]
    ) -> Iterator[PostedPayment[NumberOrDay]]:
        for event in events:
            self.accrue(event.when)
            if isinstance(event, Advance):
                self.balance += event.amount
            elif isinstance(event, NewRate):
                self.rate = event.rate
            else:
                yield self.post(event)

    def accrue(self, until: NumberOrDay) -> None:
        if until > self._clock:
            self._accrued += self._interest(self.balance, self.rate, self._clock, until)
            self._clock = until

    @property
    def interest_owed(self) -> Decimal:
        return self._rounding.money(self._accrued)

    def post(self, instalment: Instalment[NumberOrDay]) -> PostedPayment[NumberOrDay]:
        self.accrue(instalment.when)
        owed = self.interest_owed
        payment = instalment.size(self.balance, owed)
        settled = owed if self._unpaid == "add" else min(owed, payment)
        self._accrued = owed - settled
        self.balance = self.balance + settled - payment
        return PostedPayment(instalment.when, payment, settled, self._accrued, self.balance)

    def post_level(self: "LoanAccount[int]", payment: Decimal, last: int, floor: Decimal) -> list[Row]:
        """Post one payment each period up to number `last`, stopping before one that would leave `floor` or less.

        It follows a payment, in an account whose unpaid interest joins the balance.
        """
        money = self._rounding.money
        earned = self._interest
        balance = self.balance
        rows = []
        for number in range(self._clock + 1, last + 1):
            interest = money(earned(balance, self.rate, number - 1, number))
            left = balance + interest - payment
            if left <= floor:
                break
            balance = left
            rows.append(Row(number, payment, interest, balance))
        self.balance = balance
        self._clock += len(rows)
        return rows
