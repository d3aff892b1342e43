"""`payoff`: what it takes to pay off a daily-interest loan on a date."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, NamedTuple, get_args

from tvmcalc.commands.figures import Figures, table_of
from tvmcalc.core.interest.daycount import day_count
from tvmcalc.core.loans.account import Unpaid
from tvmcalc.core.loans.payoff import LoanHistory, Standing, replay
from tvmcalc.core.loans.schedule import Dated, Rounding
from tvmcalc.core.precision import CENT, ZERO, brief
from tvmcalc.core.wording import counted
from tvmcalc.language.quantity import Payment
from tvmcalc.language.registers import Registers
from tvmcalc.output.result import ANSWER, INPUT, Column, Result
from tvmcalc.parameters.calendar import DATE, basis_parameter
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.events import Event, events_kind, read_amount
from tvmcalc.parameters.kinds import FLAG, PATH, choice, read_rate
from tvmcalc.parameters.ledgers import GivenLedgerOptions, LedgerOptions
from tvmcalc.parameters.payments import PAYMENTS, read_payments
from tvmcalc.parameters.registers import register_group
from tvmcalc.parameters.report import Report

from .dated_amounts import dated_events, on_their_dates
from .schedules import UNIT, money_format

if TYPE_CHECKING:
    from tvmcalc.ledgers.statement import Statement

_LOAN = "The loan"
_RULES = "The lender's rules"
_PAYMENTS = Parameter(
    PAYMENTS, "what was paid, signs ignored: 350@2027-02-01, or 350x12@2027-02-01 with `py`", positional=True
)
_FILE = Parameter(PATH, "read the payments from a statement (- is standard input), beside any that are typed")
_ON = Parameter(DATE, "the payoff date (default today); later payments are left out")
_ADVANCE = Parameter(events_kind("AMOUNT@DATE", read_amount), "more money lent", _LOAN)
_RATE_CHANGE = Parameter(events_kind("PERCENT@DATE", read_rate, is_new_rate=True), "a new rate from that day on", _LOAN)
_UNPAID = Parameter(
    choice("unpaid", get_args(Unpaid)),
    "interest that a payment does not cover waits and earns nothing (default), or is added to the balance",
    _RULES,
)
_SCHEDULE = Parameter(FLAG, "in a pipe, give the rows in place of the payoff")


class PayoffRow(NamedTuple):
    """`interest` is what the payment settled, or with `unpaid` "add" all that had accrued."""

    date: date
    days: int
    payment: Decimal
    interest: Decimal
    principal: Decimal
    unpaid_interest: Decimal
    balance: Decimal


class PayoffReport(Report):
    """`accrued` is all the interest that is owed `on` that day, and `per_diem` what the next day adds."""

    payoff: Decimal
    balance: Decimal
    accrued: Decimal
    per_diem: Decimal
    pv: Decimal
    i: Decimal
    loan_date: date
    on: date
    basis: str
    rows: Sequence[PayoffRow]
    _history: LoanHistory
    _rate: Decimal


def payoff(
    context: Context,
    *,
    payments: Annotated[Sequence[Payment] | None, _PAYMENTS] = None,
    on: Annotated[date | None, _ON] = None,
    file: Annotated[str | None, _FILE] = None,
    typed: Annotated[Registers, register_group(("pv", "i", "py"), _LOAN)],
    loan_date: Annotated[date, Parameter(DATE, "when interest starts", _LOAN)],
    advance: Annotated[Sequence[Event], _ADVANCE] = (),
    rate_change: Annotated[Sequence[Event], _RATE_CHANGE] = (),
    basis: Annotated[str, basis_parameter("act/365", _RULES)] = "act/365",
    unpaid: Annotated[Unpaid, _UNPAID] = "wait",
    round_per_diem: Annotated[bool, Parameter(FLAG, "round each day's interest, before adding up", _RULES)] = False,
    unit: Annotated[Decimal, UNIT._replace(panel=_RULES)] = CENT,
    reader: GivenLedgerOptions,
) -> PayoffReport:
    """Interest is simple, by the day, and is paid first.

    pv is what was lent or, to start from a statement, the balance on `loan-date`, just after a payment.
    """
    registers = context.registers.updated(typed)
    registers.require("pv", "i")
    if registers.value("cy") != registers.py or registers.value("quote") != "interest":
        context.note("i is taken as simple interest by the day, whatever cy and quote are")
    paid = on_their_dates(payments or (), registers)
    if any(amount > 0 for _, amount in paid) and any(amount < 0 for _, amount in paid):
        context.warn("every amount counts as a payment, whatever its sign; give money lent as `advance`")
    lent = dated_events(advance, "advance")
    pv = abs(registers.number("pv"))
    stated = None
    # A lone - is given as no payments.
    if file is not None or payments == [] or reader.chooses_rows:
        statement = _statement(context, reader, "-" if file is None else file, (loan_date, pv))
        paid += statement.payments
        lent += statement.advances
        stated = statement.balances
        if statement.notation:
            paid += on_their_dates(read_payments(statement.notation, context), registers)
    elif payments is None:
        context.note(context.or_use_file("no payments are given, so none are counted; type them"))
    rounding = Rounding(unit=unit)
    rounding.check()
    # Adding this gives an amount that was typed as 450 the unit's decimal places.
    zero = rounding.money(ZERO)
    history = LoanHistory(
        zero + pv,
        registers.number("i"),
        loan_date,
        [(day, zero + abs(amount)) for day, amount in paid],
        [(day, abs(amount)) for day, amount in lent],
        dated_events(rate_change, "rate-change"),
        basis,
        rounding,
        round_per_diem,
        unpaid,
    )
    on = on or date.today()
    standing = replay(history, on)
    _note_left_out(context, history, on)
    rows = _rows(history, standing)
    if stated:
        context.note(stated.first_difference({row.date: row.balance for row in rows}))
    return PayoffReport(
        payoff=standing.balance + standing.accrued,
        balance=standing.balance,
        accrued=standing.accrued,
        per_diem=standing.per_diem,
        pv=history.pv,
        i=history.i,
        loan_date=loan_date,
        on=on,
        basis=basis,
        rows=rows,
        _history=history,
        _rate=standing.rate,
    )


def _statement(context: Context, options: LedgerOptions, path: str, opening: Dated) -> "Statement":
    from tvmcalc.ledgers.statement import COLUMNS, read_statement

    request = options.reader.request(context, path, COLUMNS, context.or_use_file("Type the payments") + ".")
    purpose = "Mark your payments as paid, and any money lent to you as received."
    return options.read(lambda request, messages: read_statement(request, opening, messages), request, context, purpose)


def _note_left_out(context: Context, history: LoanHistory, on: date) -> None:
    for name, events in history.events.items():
        if later := sum(day > on for day, _ in events):
            context.note(f"{counted(later, name)} {'is' if later == 1 else 'are'} after {on}, and left out")


def _rows(history: LoanHistory, standing: Standing) -> list[PayoffRow]:
    rows = []
    since = history.loan_date
    for day, payment, interest, unpaid, balance in standing.postings:
        days = day_count(since, day, history.basis)
        rows.append(PayoffRow(day, days, payment, interest, payment - interest, unpaid, balance))
        since = day
    return rows


@command(
    payoff,
    "payoff 450@2027-02-03 450@2027-03-01 --pv 22k --i 7.9 --loan-date 2027-01-02 --on 2027-03-20",
    "payoff --file payments.csv --pv 22k --i 7.9 --loan-date 2025-01-02 --schedule",
)
def show_payoff(report: PayoffReport, *, schedule: Annotated[bool, _SCHEDULE] = False) -> Result:
    figure = Figures(report)
    history = report._history
    money = money_format(history.rounding.unit)
    since = report.rows[-1].date if report.rows else report.loan_date
    days = day_count(since, report.on, report.basis)
    accrued = f"{counted(days, 'day')} since {since}"
    if report.rows and report.rows[-1].unpaid_interest:
        accrued += ", and unpaid"
    rate = f"at {brief(report._rate)} %, {report.basis}"
    figures = [
        figure("payoff", "Payoff", money, ANSWER, f"on {report.on}"),
        figure("balance", "Balance", money, INPUT),
        figure("accrued", "Interest owed", money, INPUT, accrued),
        figure("per_diem", "Per diem", money if history.round_per_diem else "periods", remark=rate),
        *map(figure.hidden, ("pv", "i", "loan_date", "on", "basis")),
    ]
    columns = [
        Column("date", "Date", "date"),
        Column("days", "Days", "count"),
        *(Column(key, key.capitalize(), money) for key in ("payment", "interest", "principal")),
        Column("unpaid_interest", "Unpaid", money, hidden=not any(row.unpaid_interest for row in report.rows)),
        Column("balance", "Balance", money),
    ]
    table = table_of(report.rows, columns, ("payment", "interest", "principal"))
    return Result("Payoff", figures, "table" if schedule else "answer", table)
