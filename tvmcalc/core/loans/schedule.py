"""What the schedules of loans and of savings share: their rows and their rounding."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import ROUND_UP, Decimal
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem, check_problem
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_rows, within_magnitude
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import ZERO, cents, round_places, whole

ROUNDINGS = ("nearest", "up", "none")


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
    """The regular payment, without extras, and the rows."""

    payment: Decimal
    rows: list[Row]


class Rounding(NamedTuple):
    mode: str = "nearest"

    def money(self, value: Decimal) -> Decimal:
        if value.adjusted() > 26 and self.mode != "none":
            raise BadInput("the amounts grow past the limit of 1e27 for whole cents", "--round none keeps going.")
        return within_magnitude(value, "the balance") if self.mode == "none" else cents(value)

    def payment(self, value: Decimal) -> Decimal:
        nearest = self.money(value)
        return round_places(value, 2, ROUND_UP) if self.mode == "up" else nearest

    def interest_over(self, balance: Decimal, force: Decimal, periods: Decimal) -> Decimal:
        """Interest that is added to the balance, and rounded, at the end of each period."""
        check_rows(periods)
        interest, rate = self.money(ZERO), expm1(force)
        for _ in range(int(periods)):
            interest += self.money((balance + interest) * rate)
        return interest + self.money((balance + interest) * expm1(force * (periods % 1)))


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


def combined(rows: Sequence[Row], period: int = 0) -> Row:
    """Several rows as one."""
    return Row(
        period, sum((row.payment for row in rows), ZERO), sum((row.interest for row in rows), ZERO), rows[-1].balance
    )
