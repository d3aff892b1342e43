"""`amort`: a loan's schedule."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from typing import Annotated, Any

from tvmcalc.commands.figures import Figures, Plot, trace, years_and_months
from tvmcalc.commands.registers.figures import each_period
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.daycount import day_count
from tvmcalc.core.loans.amortize import amortize
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.periodic import lender_interest
from tvmcalc.core.loans.schedule import Row, Schedule, combined
from tvmcalc.core.precision import ZERO, brief, whole
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Chart, Column, Figure, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import RATE
from tvmcalc.parameters.registers import TypedRegisters
from tvmcalc.parameters.report import RegisterReport, ReportRow, Standing, row_of

from .contracts import EVENTS, GivenLoan, loan_of, schedule_of
from .payment_numbers import Numbering
from .schedules import (
    GivenRows,
    echoed_sizes,
    loan_standing,
    money_format,
    payments_shown,
    reported_rows,
    schedule_table,
    span_remark,
    term_figures,
    unpaid_remark,
)

_SINKING_FUND = Parameter(RATE, "pay interest only, and save for the loan at this rate", EVENTS)


class LoanRow(ReportRow):
    """A payment, or a year's. With a sinking fund, `interest`, `principal` and `balance` are net of the fund."""

    year: int | None
    period: int
    date: date | None
    days: int | None
    payment: Decimal
    interest: Decimal
    principal: Decimal
    balance: Decimal
    lender_interest: Decimal | None
    deposit: Decimal | None
    fund_interest: Decimal | None
    fund: Decimal | None


class AmortReport(RegisterReport):
    """A schedule, totalled over the payments asked for. `payment` and `last_payment` are the whole loan's."""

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
    _schedule: Schedule

    def standing(self) -> Standing:
        return loan_standing(self._loan, self._schedule, self.prepaid_interest or ZERO)


def amort(
    context: Context,
    *,
    typed: TypedRegisters,
    options: GivenLoan,
    sinking_fund: Annotated[Decimal | None, _SINKING_FUND] = None,
    shown: GivenRows,
) -> AmortReport:
    """pv is the loan, and fv a balloon or a lease's residual. Signs are ignored. One of n and pmt is enough."""
    registers, loan = loan_of(context, typed, options)
    loan = loan._replace(fund_rate=sinking_fund)
    schedule = schedule_of(context, loan)
    numbering = Numbering(loan.terms.py, loan.dates)
    chosen = payments_shown(schedule.rows, shown, numbering)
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
        rows=reported_rows(partial(_loan_row, loan), chosen, shown, numbering, loan.terms),
        _loan=loan,
        _chosen=chosen,
        _schedule=schedule,
    )


def _saved_by_extras(loan: Loan, schedule: Schedule) -> tuple[Decimal, int] | tuple[None, None]:
    if not loan.extras:
        return None, None
    clauses = loan._asdict()
    clauses.update(missed=frozenset(loan.missed), rate_changes=tuple(loan.rate_changes.items()))
    del clauses["extras"]
    try:
        interest, payments = _without_extras(**clauses)
    except (NoAnswer, BadInput):
        return None, None
    return interest - combined(schedule.rows).interest, payments - len(schedule.rows)


@lru_cache(maxsize=1)
def _without_extras(rate_changes: tuple[tuple[int, Decimal], ...], **clauses: Any) -> tuple[Decimal, int]:
    """A loan's interest and number of payments. A search for an extra asks for the same ones at every step."""
    rows = amortize(Loan(**clauses, rate_changes=dict(rate_changes))).rows
    return combined(rows).interest, len(rows)


def _loan_row(loan: Loan, place: dict[str, object], rows: Sequence[Row]) -> LoanRow:
    total = combined(rows)
    cells = dict(place)
    if loan.dates and loan.basis and loan.fund_rate is None:
        cells["days"] = sum(day_count(*loan.dates.period(row.period, loan.terms), loan.basis) for row in rows)
    cells.update(payment=total.payment, interest=total.interest, principal=total.principal, balance=total.balance)
    if loan.fund_rate is not None:
        to_lender = lender_interest(loan) * len(rows)
        cells.update(
            lender_interest=to_lender,
            deposit=total.payment - to_lender,
            fund_interest=to_lender - total.interest,
            fund=loan.terms.pv - total.balance,
        )
    return row_of(LoanRow, cells)


_AMOUNTS = {"payment": "Payment", "interest": "Interest", "principal": "Principal", "balance": "Balance"}
_FUND = {"lender_interest": "To lender", "deposit": "Deposit", "fund_interest": "Fund interest", "fund": "Fund"}


@command(
    amort,
    "amort --pv 200k --i 6.5 --py 12 --n 30y --by year",
    "amort --pv 200k --i 6.5 --py 12 --n 30y --extra 200 --extra 5000@24",
    "amort --pv 30k --fv 15k --i 6 --py 12 --n 3y --begin",
    "amort --pv 20k --i 8 --py 12 --pmt 500 --start 2027-01-31",
    "amort --pv 22k --i 7.9 --py 12 --n 5y --loan-date 2027-01-02 --basis act/365",
    "amort --pv 5000 --i 22 --py 12 --minimum 3 --pmt 25 --by year",
)
def show_amort(report: AmortReport, *, plot: Plot = False) -> Result:
    table = schedule_table(report.rows, _columns(report._loan))
    figures = [*_figures(report), *_terms(report)]
    return Result("Loan", figures, "table", table, charts=_charts(report._chosen) if plot else [])


def _terms(report: AmortReport) -> list[Figure]:
    loan = report._loan
    balloon = report._schedule.balloon
    if balloon == loan.rounding.money(loan.terms.fv):
        return term_figures(report, {"fv": "Owed at the end"})
    owed = f"{display(balloon, money_format(loan.rounding.unit))} is owed at the end"
    figures = term_figures(report, {"fv": "FV as given"})
    return [figure._replace(remark=owed) if figure.key == "fv" else figure for figure in figures]


def _columns(loan: Loan) -> list[Column]:
    money = money_format(loan.rounding.unit)
    hidden = () if loan.fund_rate is None else ("interest", "principal")
    amounts = [Column(key, label, money, key in hidden) for key, label in (_AMOUNTS | _FUND).items()]
    return [Column("days", "Days", "count"), *amounts]


def _figures(report: AmortReport) -> list[Figure]:
    figure = Figures(report)
    loan = report._loan
    money = money_format(loan.rounding.unit)
    count = len(report._schedule.rows)
    span = span_remark(report._chosen, count, "payment")
    length = ", ".join(filter(None, [span or _time_taken(report.payments, report.py), unpaid_remark(report._chosen)]))
    last = f"Last payment, no. {count:,}" if span else "Last payment"
    figures = [
        figure("payment", "First payment" if _varies(loan) else "Payment", money, ANSWER, _payment_remark(loan)),
        figure("payments", "Payments", "count", INPUT, length),
        figure("last_payment", last, money, INPUT, str(loan.dates.of(count)) if loan.dates else ""),
        figure("total_paid", "Total paid", money, remark=span),
        figure("interest", "Interest", money, remark=span),
        figure("principal", "Principal", money, remark=span),
        figure("balance", "Balance left", money, DETAIL if span or report.balance else HIDDEN),
    ]
    if loan.extras:
        sooner = _time_taken(report.payments_saved or 0, report.py)
        figures.append(
            figure("interest_saved", "Interest saved by extras", money, remark=span and "over the whole loan")
        )
        figures.append(figure("payments_saved", "Payments saved", "count", remark=sooner))
    if loan.odd_days == "prepaid":
        figures.append(figure("prepaid_interest", "Prepaid interest", money, remark="at the start, beside the rest"))
    return figures


def _varies(loan: Loan) -> bool:
    if loan.method == "principal" or (loan.method == "flat" and _has_uneven_periods(loan)):
        return True
    is_recast = (loan.extras and loan.on_extra == "recast") or (loan.rate_changes and loan.on_rate_change == "recast")
    return bool(is_recast or loan.minimum or loan.terms.g or loan.terms.q)


def _has_uneven_periods(loan: Loan) -> bool:
    return bool(loan.basis or (loan.dates and loan.dates.loan_date not in (None, loan.dates.of(0))))


def _payment_remark(loan: Loan) -> str:
    remarks = [each_period(loan.terms.py)]
    if loan.interest_only:
        remarks.append(f"after {loan.interest_only:,} of interest only")
    if loan.minimum:
        remarks.append(f"{brief(loan.minimum)} % of what is owed")
    if loan.minimum and loan.terms.pmt:
        remarks.append(f"but at least {brief(loan.terms.pmt)}")
    if loan.extras.at(loan.interest_only + 1) or loan.extras.onward:
        remarks.append("without the extra")
    return ", ".join(remarks)


def _time_taken(count: int, py: Decimal) -> str:
    """How long so many payments take, unless they are yearly."""
    if py == 1:
        return ""
    text = years_and_months(round(12 * count / py))
    return f"about {text}" if text and whole(12 * count / py) is None else text


def _charts(rows: Sequence[Row]) -> list[Chart]:
    periods = [row.period for row in rows]
    balances = [rows[0].balance + rows[0].principal, *(row.balance for row in rows)]
    split = [trace(name, periods, (getattr(row, name) for row in rows)) for name in ("interest", "principal")]
    return [
        Chart("Balance", "payment", [trace("balance", [periods[0] - 1, *periods], balances)]),
        Chart("What each payment goes to", "payment", split),
    ]
