"""`savings`: a savings plan's schedule."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import accumulate
from typing import Annotated

from tvmcalc.commands.figures import Figures, Plot, trace
from tvmcalc.core.errors import MissingInput
from tvmcalc.core.loans.savings import save
from tvmcalc.core.loans.schedule import Rounding, RoundingMode, Row, combined
from tvmcalc.core.precision import brief, cents, whole
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Chart, Column, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.registers import TypedRegisters
from tvmcalc.parameters.report import RegisterReport, ReportRow, Standing, row_of

from .payment_numbers import numbering_of
from .schedules import (
    NO_ADJUST,
    ROUND,
    START,
    GivenRows,
    echoed_sizes,
    payments_shown,
    row_groups,
    schedule_table,
    sized_terms,
    term_figures,
)


class SavingsRow(ReportRow):
    """A deposit, or a year's."""

    year: int | None
    period: int
    date: date | None
    payment: Decimal
    interest: Decimal
    balance: Decimal


class SavingsReport(RegisterReport):
    payment: Decimal
    last_payment: Decimal
    payments: int
    balance: Decimal
    total_paid: Decimal
    interest: Decimal
    rows: Sequence[SavingsRow]
    _solved: str | None
    _chosen: Sequence[Row]
    _whole: Sequence[Row]

    def standing(self) -> Standing:
        return Standing(self.py, [self.pv or Decimal(0), *(row.balance for row in self._whole)])


def savings(
    context: Context,
    *,
    start: Annotated[date | None, START] = None,
    round: Annotated[RoundingMode, ROUND] = "nearest",
    no_adjust: Annotated[bool, NO_ADJUST] = False,
    typed: TypedRegisters,
    shown: GivenRows,
) -> SavingsReport:
    """Amounts are sizes: pv is the opening balance, pmt the deposit and fv the goal.

    With a goal, whichever of pmt and n is left out is found. The first example raises the deposit by 3 % a year.
    """
    registers = context.registers.updated(typed)
    if "fv" in typed and "pmt" not in typed and "n" in registers:
        registers = registers.without("pmt")
    registers, terms = sized_terms(context, registers, typed, ("n", "pmt", "fv"))
    registers.require("i")
    solved = next((name for name in ("n", "pmt") if name not in registers), None) if terms.fv else None
    if "n" not in registers and (not terms.fv or "pmt" not in registers):
        raise MissingInput("a savings plan needs the number of deposits", "Set n, or give both pmt and a goal, fv.")
    if not (terms.pv or terms.pmt or terms.fv or terms.q):
        raise MissingInput("nothing is saved", "Set a deposit (pmt), an opening balance (pv) or a goal (fv).")
    if "pv" not in typed and registers.number("pv") * registers.number("pmt") < 0:
        context.note(f"the registers' pv is taken as an opening balance of {cents(terms.pv):,}; `pv 0` drops it")
    if solved != "n" and terms.n.is_finite() and whole(terms.n) is None:
        context.note(f"n is {brief(terms.n)}, so the last row is a part of a period, with a smaller deposit")
    schedule = save(terms, solved, Rounding(round), not no_adjust)
    if terms.fv and not solved and (gap := schedule.rows[-1].balance - terms.fv):
        context.note(f"the plan ends {cents(abs(gap)):,} {'above' if gap > 0 else 'short of'} the goal")
    numbering = numbering_of(terms, start)
    chosen = payments_shown(schedule.rows, shown, numbering)
    total = combined(chosen)
    return SavingsReport(
        **echoed_sizes(registers),
        payment=schedule.payment,
        last_payment=schedule.rows[-1].payment,
        payments=len(chosen),
        balance=total.balance,
        total_paid=total.payment,
        interest=total.interest,
        rows=[_savings_row(*group) for group in row_groups(chosen, shown, numbering, terms)],
        _solved=solved,
        _chosen=chosen,
        _whole=schedule.rows,
    )


def _savings_row(place: dict[str, object], rows: Sequence[Row]) -> SavingsRow:
    total = combined(rows)
    return row_of(SavingsRow, place | {"payment": total.payment, "interest": total.interest, "balance": total.balance})


_AMOUNTS = [Column("payment", "Deposit"), Column("interest", "Interest"), Column("balance", "Balance")]


@command(
    savings,
    "savings --pmt 500 --i 7 --py 12 --n 30y --g 3 --every 1y --by year",
    "savings --fv 50k --pv 5000 --i 4 --py 12 --n 5y",
)
def show_savings(report: SavingsReport, *, plot: Plot = False) -> Result:
    figure = Figures(report)
    solved = report._solved
    grows = bool(report.g or report.q)
    figures = [
        figure("payment", "First deposit" if grows else "Deposit", role=ANSWER if solved == "pmt" else INPUT),
        figure("last_payment", "Last deposit", role=INPUT if grows or solved else HIDDEN),
        figure("payments", "Deposits", "count", ANSWER if solved == "n" else INPUT),
        figure("balance", "Final balance", role=INPUT if solved else ANSWER),
        figure("total_paid", "Total deposited"),
        figure("interest", "Interest earned"),
        *term_figures(report, {"pv": "Opening balance"}),
    ]
    charts = [_growth(report._chosen)] if plot else []
    return Result("Savings", figures, "table", schedule_table(report.rows, _AMOUNTS), charts=charts)


def _growth(rows: Sequence[Row]) -> Chart:
    periods = [rows[0].period - 1, *(row.period for row in rows)]
    opening = rows[0].balance - rows[0].payment - rows[0].interest
    lines = [
        trace("balance", periods, [opening, *(row.balance for row in rows)]),
        trace("paid in", periods, accumulate((row.payment for row in rows), initial=opening)),
    ]
    return Chart("Growth of the savings", "deposit", lines)
