"""`amort`."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.loans.loan import Loan, amortize, lender_interest
from tvmcalc.core.loans.schedule import Row, Schedule, combined
from tvmcalc.core.precision import ZERO
from tvmcalc.language.options import Option, register_options
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Chart, Column, Figure, Result, Table

from . import schedules
from .charts import line
from .payment_numbers import payment_number, payment_numbers

_AMOUNTS = [Column(name, name.capitalize()) for name in ("payment", "interest", "principal", "balance")]
_PANEL = "Events"


@command(
    *schedules.SCHEDULE_OPTIONS,
    Option("extra", "AMOUNT[@K]", "pay more: 200 with every payment, 5000@24 once, or 200@13..60", _PANEL),
    Option("rate-change", "PERCENT@K", "a new rate from payment K on, which is recast: 7@61", _PANEL),
    schedules.MISSED._replace(panel=_PANEL),
    Option("sinking-fund", "PERCENT", "pay interest only, and save for the loan at this rate", _PANEL),
    *register_options(),
    examples=[
        "amort --pv 200k --i 6.5 --py 12 --n 30y --by year",
        "amort --pv 200k --i 6.5 --py 12 --n 30y --extra 200 --extra 5000@24",
        "amort --pv 30k --fv 15k --i 6 --py 12 --n 3y --begin",
        "amort --pv 20k --i 8 --py 12 --pmt 500 --start 2027-01-31",
    ],
)
def amort(given: Given) -> Result:
    """Amounts are sizes: pv is the loan, and fv a balloon or a lease's residual. One of n and pmt is enough."""
    loan, inputs = _read_loan(given)
    schedule = amortize(loan)
    events = {"--extra": loan.extras, "--rate-change": loan.rate_changes, "--missed": loan.missed}
    for option, numbers in events.items():
        if (last := max(numbers, default=0)) > len(schedule.rows):
            if loan.solved == "n" or last > loan.terms.n.to_integral_value("ROUND_CEILING"):
                raise schedules.outside(f"payment {last} of {option}", len(schedule.rows))
            given.note(f"the loan is repaid before payment {last} of {option}")
    rows = schedules.chosen_rows(given, schedule.rows, loan.terms.py)
    _note_surprises(given, loan, schedule)
    figures = [*_figures(given, loan, schedule, rows), *_savings_figures(loan, schedule), *inputs]
    charts = _charts(rows) if "plot" in given else []
    return Result("Loan", figures, "table", _table(given, loan, rows), charts=charts)


def _read_loan(given: Given) -> tuple[Loan, list[Figure]]:
    registers, terms = schedules.read_terms(given, given.registers(given.state.registers), ("n", "pmt"))
    registers.require("pv", "i")
    if "n" not in registers and "pmt" not in registers:
        raise BadInput("a schedule needs the number of payments or the payment", "Set n or pmt.")
    each, extras, changes = ZERO, dict[int, Decimal](), {}
    for typed, when in given.events("extra"):
        amount = abs(given.number("extra", typed))
        if when:
            for number in payment_numbers(given, "extra", terms.py, when):
                extras[number] = extras.get(number, ZERO) + amount
        else:
            each += amount
    for typed, when in given.events("rate-change"):
        if not when:
            raise BadInput("a rate change needs the payment it starts with", f"Try --rate-change {typed[:20]}@61.")
        if typed.startswith(("+", "-")):
            change = f"i{typed[:20].removesuffix('%')}%@{when[:20]}"
            given.note(f"{typed[:20]} is read as the new rate; to move the first rate by that much, type {change}")
        changes[payment_number(given, "rate-change", terms.py, when, "first")] = given.rate("rate-change", typed)
    loan = Loan(
        terms,
        next((name for name in ("n", "pmt") if name not in registers), None),
        schedules.read_rounding(given),
        "no-adjust" not in given,
        each,
        extras,
        changes,
        schedules.read_missed(given, terms.py),
        given.rate("sinking-fund") if "sinking-fund" in given else None,
    )
    return loan, schedules.term_figures(registers, {"fv": "Owed at the end"})


def _note_surprises(given: Given, loan: Loan, schedule: Schedule) -> None:
    rows = schedule.rows
    if loan.solved is None and len(rows) > 1 and rows[-1].payment > 2 * rows[-2].payment > 0:
        given.note(f"the payments fall short, so the last one is {display(rows[-1].payment, 'money')}")
    # The first row of a deferred loan holds the interest of several periods.
    if growing := sum(0 < row.payment < row.interest for row in rows[loan.terms.payment_time(0) > 1 :]):
        periods = f"{growing:,} period{'s' * (growing > 1)}"
        given.note(f"the balance grows in {periods}, where the payment is less than the interest")


def _figures(given: Given, loan: Loan, schedule: Schedule, rows: Sequence[Row]) -> list[Figure]:
    total, whole = combined(rows), len(rows) == len(schedule.rows)
    span = "" if whole else f"payments {rows[0].period} to {rows[-1].period}"
    last_date = schedules.payment_date(given, len(schedule.rows), loan.terms.py)
    varies = bool(loan.terms.g or loan.terms.q or loan.rate_changes)
    before_extras = "without the extra" * bool(loan.extra_each)
    last = f"Last payment, no. {len(schedule.rows):,}" if not whole else "Last payment"
    return [
        Figure(
            "payment", "First payment" if varies else "Payment", schedule.payment, role=ANSWER, remark=before_extras
        ),
        Figure("payments", "Payments", len(rows), "count", INPUT, span or _duration(len(rows), loan.terms.py)),
        Figure("last_payment", last, schedule.rows[-1].payment, role=INPUT, remark=str(last_date or "")),
        Figure("total_paid", "Total paid", total.payment, remark=span),
        Figure("interest", "Interest", total.interest, remark=span),
        Figure("principal", "Principal", total.principal, remark=span),
        Figure("balance", "Balance left", total.balance, role=HIDDEN if whole and not total.balance else DETAIL),
    ]


def _duration(count: int, py: Decimal) -> str:
    years, months = divmod(round(12 * count / py), 12)
    parts = ((years, "year"), (months, "month"))
    return " ".join(f"{number} {unit}{'s' * (number != 1)}" for number, unit in parts if number) * (py != 1)


def _savings_figures(loan: Loan, schedule: Schedule) -> list[Figure]:
    if not loan.extra_each and not loan.extras:
        return []
    try:
        plain = amortize(loan._replace(extra_each=ZERO, extras={})).rows
    except (NoAnswer, BadInput):
        return [Figure(key, "", None, role=HIDDEN) for key in ("interest_saved", "payments_saved")]
    fewer = len(plain) - len(schedule.rows)
    return [
        Figure(
            "interest_saved", "Interest saved by extras", combined(plain).interest - combined(schedule.rows).interest
        ),
        Figure("payments_saved", "Payments saved", fewer, "count", remark=_duration(fewer, loan.terms.py)),
    ]


def _table(given: Given, loan: Loan, rows: Sequence[Row]) -> Table:
    def cells(part: Sequence[Row]) -> Sequence[Decimal]:
        row = combined(part)
        usual = (row.payment, row.interest, row.principal, row.balance)
        if loan.fund_rate is None:
            return usual
        to_lender = lender_interest(loan) * len(part)
        return (*usual, to_lender, row.payment - to_lender, to_lender - row.interest, loan.terms.pv - row.balance)

    columns = _AMOUNTS
    if loan.fund_rate is not None:
        # The usual columns are then net of the fund.
        columns = [column._replace(hidden=column.key in ("interest", "principal")) for column in _AMOUNTS]
        columns += [Column("lender_interest", "To lender"), Column("deposit", "Deposit")]
        columns += [Column("fund_interest", "Fund interest"), Column("fund", "Fund")]
    return schedules.schedule_table(given, rows, loan.terms, columns, cells)


def _charts(rows: Sequence[Row]) -> list[Chart]:
    periods = [row.period for row in rows]
    balances = [rows[0].balance + rows[0].principal, *(row.balance for row in rows)]
    split = [line(name, periods, (getattr(row, name) for row in rows)) for name in ("interest", "principal")]
    return [
        Chart("Balance", "payment", [line("balance", [periods[0] - 1, *periods], balances)]),
        Chart("What each payment goes to", "payment", split),
    ]
