"""What a loan's contract says, and which of its clauses can stand together."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ZERO, brief, whole

from .due_dates import DueDates
from .schedule import ByPayment, Rounding, check_schedulable, needs_dates, payment_count

OddDays = Literal["simple", "prepaid"]
Repayment = Literal["level", "principal", "flat"]
OnExtra = Literal["shorten", "recast"]
OnRateChange = Literal["recast", "keep"]
ODD_BASIS = "act/365"


class Loan(NamedTuple):
    """Amounts are sizes: pv is lent, pmt is paid, and fv is still owed at the end.

    `solved` is "pmt" or "n" if that one of the terms is left to be found. Events are keyed by payment number.
    With a `minimum`, each payment is that percent of what is then owed, and pmt is the least that it can be.
    """

    terms: Problem
    solved: str | None = None
    rounding: Rounding = Rounding()
    adjust_last: bool = True
    extras: ByPayment = ByPayment()
    rate_changes: Mapping[int, Decimal] = {}
    missed: Collection[int] = ()
    fund_rate: Decimal | None = None
    dates: DueDates | None = None
    basis: str | None = None
    odd_days: OddDays | None = None
    odd_basis: str | None = None
    interest_only: int = 0
    method: Repayment = "level"
    on_extra: OnExtra = "shorten"
    on_rate_change: OnRateChange = "recast"
    minimum: Decimal | None = None

    @property
    def recasts_at_new_rates(self) -> bool:
        return bool(self.rate_changes) and self.on_rate_change == "recast" and self.minimum is None

    @property
    def repaying(self) -> Problem:
        """The terms of the payments that follow the interest-only ones."""
        return self.terms._replace(n=self.terms.n - self.interest_only)


def check_loan(loan: Loan) -> None:
    terms = loan.terms
    check_schedulable(terms)
    if terms.pv <= 0:
        raise BadInput("a schedule needs the amount of the loan", "Set pv.")
    for rate in loan.rate_changes.values():
        terms.convention.check(rate)
    _check_days(loan)
    if loan.fund_rate is not None:
        _check_sinking_fund(loan)
    if loan.minimum is not None:
        _check_minimum(loan, loan.minimum)
    if loan.method != "level":
        _check_equal_parts(loan)
    if loan.interest_only and terms.timing == "begin":
        raise _clash("interest-only", "begin", "a payment in advance has no interest to pay")
    if loan.solved != "n":
        _check_count(loan)


def _clash(one: str, other: str, reason: str) -> BadInput:
    return BadInput(f"`{one}` does not go with `{other}`: {reason}")


def _check_days(loan: Loan) -> None:
    terms = loan.terms
    for name, value in (("odd-days", loan.odd_days), ("odd-basis", loan.odd_basis)):
        if value and loan.basis:
            raise _clash(name, "basis", "where interest runs by the day, no days are odd")
        if value and (loan.dates is None or loan.dates.loan_date is None):
            raise BadInput(f"`{name}` needs the day that interest starts", "Give `loan-date`.")
    if not loan.basis:
        return
    if loan.dates is None:
        raise needs_dates("basis")
    if terms.cy != terms.py or terms.quote != "interest":
        name = "cy" if terms.cy != terms.py else "quote"
        raise _clash("basis", name, "each day earns its share of i, as simple interest")
    if terms.hold:
        raise _clash("basis", "hold", "a balloon falls due when the last period ends")


def _check_sinking_fund(loan: Loan) -> None:
    terms = loan.terms
    if terms.timing != "end" or terms.defer or terms.hold or loan.rate_changes:
        raise BadInput("a sinking fund needs payments at the end of each period, without defer, hold or rate changes")
    terms.convention.check(loan.fund_rate or ZERO)
    if terms.g and loan.solved:
        raise BadInput("a sinking fund's deposits can rise by an amount (q), not by a percent (g)")
    others = {
        "basis": loan.basis is not None,
        "loan-date": loan.dates is not None and loan.dates.loan_date not in (None, loan.dates.of(0)),
        "interest-only": loan.interest_only > 0,
        f"method {loan.method}": loan.method != "level",
        "on-extra recast": loan.on_extra == "recast",
    }
    for name, given in others.items():
        if given:
            raise _clash("sinking-fund", name, "the fund takes set deposits at the end of equal periods")


def _check_minimum(loan: Loan, percent: Decimal) -> None:
    if not 0 < percent <= 100:
        raise BadInput(f"`minimum` is a percent of what is owed, above 0 and up to 100, not {brief(percent)}")
    others = {
        "fv": loan.terms.fv,
        "g": loan.terms.g,
        "q": loan.terms.q,
        "sinking-fund": loan.fund_rate is not None,
        f"method {loan.method}": loan.method != "level",
        "on-extra recast": loan.on_extra == "recast",
    }
    for name, given in others.items():
        if given:
            raise _clash("minimum", name, "each payment follows the balance, until nothing is owed")


def _check_equal_parts(loan: Loan) -> None:
    terms = loan.terms
    method = f"method {loan.method}"
    if loan.solved != "pmt":
        raise BadInput(f"`{method}` does not go with `pmt`: it sets each payment itself", "Give `n`, and no `pmt`.")
    if terms.g or terms.q:
        raise _clash(method, "g" if terms.g else "q", "it repays the loan in equal parts")
    if loan.on_rate_change == "keep":
        raise _clash(method, "on-rate-change keep", "its payments follow the interest")
    if terms.fv > terms.pv:
        raise BadInput(f"`{method}` repays the loan in parts, so `fv` cannot be more than `pv`")
    if loan.method == "flat" and terms.payment_time(0) != 1:
        raise _clash(method, "defer" if terms.defer else "begin", "each payment carries one period's interest")


def _check_count(loan: Loan) -> None:
    count = payment_count(loan.terms.n)
    if whole(loan.terms.n) is None and (loan.basis or loan.method != "level"):
        name = "basis" if loan.basis else f"method {loan.method}"
        raise BadInput(f"`{name}` needs a whole number of payments, and n is {brief(loan.terms.n)}")
    if loan.interest_only >= count:
        raise BadInput(
            f"`interest-only {loan.interest_only}` leaves none of the {count:,} payments to repay the loan",
            f"With `interest-only {count - 1}`, the last payment repays all of it.",
        )
