"""What the schedules of loans and of savings share: their rows and their rounding."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, ROUND_UP, Decimal
from operator import attrgetter
from typing import Literal, NamedTuple

from tvmcalc.core.annuities.problem import Problem, check_problem
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_rows, within_magnitude
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import CENT, ZERO, brief, cents, round_places, whole

RoundingMode = Literal["nearest", "up", "none"]
Dated = tuple[date, Decimal]
# The highest power of ten in a count of units whose rounding can be trusted.
_MOST_DIGITS = 28


class Row(NamedTuple):
    """One payment, the interest that built up with it, and the balance after both."""

    period: int
    payment: Decimal
    interest: Decimal
    balance: Decimal

    @property
    def principal(self) -> Decimal:
        return self.payment - self.interest


class Schedule(NamedTuple):
    """The regular payment, without extras, the rows, and what a loan pays before them and after them."""

    payment: Decimal
    rows: list[Row]
    prepaid_interest: Decimal | None = None
    balloon: Decimal = ZERO


class ByPayment(NamedTuple):
    """Amounts that come with payments, by their numbers: `once`, or with that one and each one `onward`.

    `stepped` ones have no end either, and are keyed by the first number and the step to the next.
    """

    once: Mapping[int, Decimal] = {}
    onward: Mapping[int, Decimal] = {}
    stepped: Mapping[tuple[int, int], Decimal] = {}

    def __bool__(self) -> bool:
        return bool(self.once or self.onward or self.stepped)

    @property
    def numbers(self) -> list[int]:
        """The payment with which each amount starts."""
        return [*self.once, *self.onward, *(first for first, _ in self.stepped)]

    def singled_out(self, number: int) -> Decimal:
        """What comes with this payment, without what comes with every one."""
        total = self.once.get(number, ZERO)
        for (first, step), amount in self.stepped.items():
            if first <= number and (number - first) % step == 0:
                total += amount
        return total

    def at(self, number: int) -> Decimal:
        total = self.singled_out(number)
        for first, amount in self.onward.items():
            if first <= number:
                total += amount
        return total


class Rounding(NamedTuple):
    """Amounts are whole numbers of `unit`. `mode` is for the payment; "none" rounds nothing at all."""

    mode: RoundingMode = "nearest"
    unit: Decimal = CENT

    def check(self) -> None:
        if self.unit <= 0:
            raise BadInput(f"`unit` is {brief(self.unit)}, and must be above 0", "It is 0.01 for cents, and 1 for yen.")
        if self.mode == "none" and self.unit != CENT:
            raise BadInput("`round none` rounds nothing, so `unit` has no meaning with it", "Leave one of them out.")

    def money(self, value: Decimal) -> Decimal:
        if self.unit == CENT and self.mode != "none" and value.adjusted() <= _MOST_DIGITS - 2:
            return cents(value)
        return self._rounded(value, ROUND_HALF_UP)

    def payment(self, value: Decimal) -> Decimal:
        return self._rounded(value, ROUND_UP if self.mode == "up" else ROUND_HALF_UP)

    def _rounded(self, value: Decimal, direction: str) -> Decimal:
        if self.mode == "none":
            return within_magnitude(value, "the balance")
        units = value / self.unit
        if units and units.adjusted() > _MOST_DIGITS:
            limit = f"{brief(self.unit.scaleb(_MOST_DIGITS + 1))} for amounts rounded to {brief(self.unit)}"
            raise BadInput(f"the amounts grow past the limit of {limit}", "`round none` keeps going.")
        return round_places(units, 0, direction) * self.unit

    def interest_over(self, balance: Decimal, force: Decimal, periods: Decimal) -> Decimal:
        """Interest that is added to the balance, and rounded, at the end of each period."""
        check_rows(periods)
        rate = expm1(force)
        interest = self.money(ZERO)
        for _ in range(int(periods)):
            interest += self.money((balance + interest) * rate)
        return interest + self.money((balance + interest) * expm1(force * (periods % 1)))


def as_borrower(terms: Problem) -> Problem:
    """Sizes, signed as the register equation wants them."""
    return terms._replace(pmt=-terms.pmt, fv=-terms.fv, q=-terms.q)


def needs_dates(name: str) -> BadInput:
    return BadInput(f"`{name}` needs the loan's dates", "Give `loan-date`, `start` or both.")


def check_schedulable(problem: Problem) -> None:
    check_problem(problem)
    if problem.timing == "continuous":
        raise BadInput("continuous payments have no schedule", "Use end or begin timing.")
    if problem.endless:
        raise BadInput("payments that never end have no schedule", "Set a finite n.")
    check_rows(problem.n)


def payment_count(n: Decimal) -> int:
    """A fractional term ends with a smaller payment."""
    if n <= 0:
        raise BadInput("a schedule needs at least one payment", "Set n to 1 or more.")
    return int(whole(n) or n.to_integral_value("ROUND_CEILING"))


def combined(rows: Sequence[Row]) -> Row:
    """Several rows as one, which ends with the last."""
    if len(rows) == 1:
        return rows[0]
    payment = sum(map(attrgetter("payment"), rows), ZERO)
    interest = sum(map(attrgetter("interest"), rows), ZERO)
    return rows[-1]._replace(payment=payment, interest=interest)
