"""A loan's schedule."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.calculations.report import RegisterReport
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.daycount import day_count
from tvmcalc.core.loans.amortize import amortize
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.periodic import lender_interest
from tvmcalc.core.loans.schedule import ByPayment, Row, Schedule, combined
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import RATE
from tvmcalc.parameters.registers import TypedRegisters

from .contracts import EVENTS, GivenLoan, loan_of, schedule_of
from .payment_numbers import Numbering
from .schedules import GivenRows, RowGroup, chosen_rows, echoed_sizes, row_groups

_SINKING_FUND = Parameter(RATE, "pay interest only, and save for the loan at this rate", EVENTS)


class LoanRow(NamedTuple):
    """With a sinking fund, `interest`, `principal` and `balance` are net of the fund."""

    year: int | None
    period: int
    date: date | None
    days: int | None
    payment: Decimal
    interest: Decimal
    principal: Decimal
    balance: Decimal
    lender_interest: Decimal | None = None
    deposit: Decimal | None = None
    fund_interest: Decimal | None = None
    fund: Decimal | None = None


class AmortReport(RegisterReport):
    """The totals are over the payments that were asked for; `payment` and `last_payment` are the whole loan's."""

    payment: Decimal
    payments: int
    last_payment: Decimal
    total_paid: Decimal
    interest: Decimal
    principal: Decimal
    balance: Decimal
    interest_saved: Decimal | None
    payments_saved: int | None
    prepaid_interest: Decimal | None
    rows: Sequence[LoanRow]
    _loan: Loan
    _chosen: Sequence[Row]
    _count: int
    _last_date: date | None


def amort(
    context: Context,
    *,
    typed: TypedRegisters,
    options: GivenLoan,
    sinking_fund: Annotated[Decimal | None, _SINKING_FUND] = None,
    shown: GivenRows,
) -> AmortReport:
    """Amounts are sizes: pv is the loan, and fv a balloon or a lease's residual. One of n and pmt is enough."""
    registers, loan = loan_of(context, typed, options)
    loan = loan._replace(fund_rate=sinking_fund)
    schedule = schedule_of(context, loan)
    numbering = Numbering(loan.terms.py, loan.dates)
    chosen = chosen_rows(schedule.rows, shown, numbering)
    total = combined(chosen)
    interest_saved, payments_saved = _saved_by_extras(loan, schedule)
    return AmortReport(
        **echoed_sizes(registers),
        payment=schedule.payment,
        payments=len(chosen),
        last_payment=schedule.rows[-1].payment,
        total_paid=total.payment,
        interest=total.interest,
        principal=total.principal,
        balance=total.balance,
        interest_saved=interest_saved,
        payments_saved=payments_saved,
        prepaid_interest=schedule.prepaid_interest,
        rows=[_loan_row(loan, group) for group in row_groups(chosen, shown, numbering, loan.terms)],
        _loan=loan,
        _chosen=chosen,
        _count=len(schedule.rows),
        _last_date=numbering.date_of(len(schedule.rows)),
    )


def _saved_by_extras(loan: Loan, schedule: Schedule) -> tuple[Decimal, int] | tuple[None, None]:
    if not loan.extras:
        return None, None
    try:
        plain = amortize(loan._replace(extras=ByPayment())).rows
    except (NoAnswer, BadInput):
        return None, None
    return combined(plain).interest - combined(schedule.rows).interest, len(plain) - len(schedule.rows)


def _days(loan: Loan, rows: Sequence[Row]) -> int | None:
    if loan.dates is None or loan.basis is None:
        return None
    return sum(day_count(*loan.dates.period(row.period, loan.terms), loan.basis) for row in rows)


def _loan_row(loan: Loan, group: RowGroup) -> LoanRow:
    total = combined(group.rows)
    row = LoanRow(*group[:3], _days(loan, group.rows), total.payment, total.interest, total.principal, total.balance)
    if loan.fund_rate is None:
        return row
    to_lender = lender_interest(loan) * len(group.rows)
    return row._replace(
        lender_interest=to_lender,
        deposit=row.payment - to_lender,
        fund_interest=to_lender - row.interest,
        fund=loan.terms.pv - row.balance,
    )
