"""`savings`: a savings plan's schedule."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import accumulate
from typing import Annotated

from tvmcalc.commands.figures import Figures, Plot, trace
from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import MissingInput, NoAnswer
from tvmcalc.core.loans.savings import save
from tvmcalc.core.loans.schedule import Rounding, RoundingMode, Row, combined
from tvmcalc.core.messages import Suggestion
from tvmcalc.core.precision import TRUSTED_DIGITS, ZERO, brief, cents, whole
from tvmcalc.language.registers import REGISTERS, Registers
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
    balances_before_payments,
    echoed_sizes,
    payments_shown,
    reported_rows,
    schedule_table,
    sized_terms,
    span_remark,
    term_figures,
    unpaid_remark,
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
    _terms: Problem
    _rounding: Rounding

    def standing(self) -> Standing:
        waiting = balances_before_payments(self._terms, self._rounding)
        return Standing(self.py, [*waiting, *(row.balance for row in self._whole)], is_deferred=len(waiting) > 1)


def savings(
    context: Context,
    *,
    start: Annotated[date | None, START] = None,
    round: Annotated[RoundingMode, ROUND] = "nearest",
    no_adjust: Annotated[bool, NO_ADJUST] = False,
    typed: TypedRegisters,
    shown: GivenRows,
) -> SavingsReport:
    """pv is the opening balance, pmt the deposit and fv the goal. Signs are ignored.

    With a goal, whichever of pmt and n is left out is found. The first example raises the deposit by 3 % a year.
    """
    registers = context.registers.updated(typed)
    if "fv" in typed and "pmt" not in typed and "n" in registers:
        registers = registers.without("pmt")
    registers, terms = sized_terms(context, registers, typed, ("n", "pmt", "fv"))
    registers.require("i")
    solved = next((name for name in ("n", "pmt") if name not in registers), None) if terms.fv else None
    # A deposit is typed by its size, so the registers' own payment tells what their pv is.
    held = ZERO if "pv" in typed or context.state.stale or solved == "pmt" else context.registers.number("pmt")
    pmt = held or registers.number("pmt")
    drawn = terms._replace(pmt=terms.pmt or abs(pmt))
    withdrawals = [_as_withdrawals(registers, drawn)] if registers.number("pv") * pmt < 0 else []
    if "n" not in registers and (not terms.fv or "pmt" not in registers):
        hint = "Set n, or give both pmt and a goal, fv."
        raise MissingInput("a savings plan needs the number of deposits", hint, withdrawals)
    if not (terms.pv or terms.pmt or terms.fv or terms.q):
        raise MissingInput("nothing is saved", "Set a deposit (pmt), an opening balance (pv) or a goal (fv).")
    if withdrawals and "pv" not in typed:
        opening = f"the registers' pv is taken as an opening balance of {cents(terms.pv):,}; `pv 0` drops it"
        context.warn(opening, *withdrawals)
    elif withdrawals:
        context.warn("pv and pmt have opposite signs, yet both are paid in: savings has no withdrawals", *withdrawals)
    try:
        schedule = save(terms, solved, Rounding(round), not no_adjust)
    except NoAnswer as error:
        raise NoAnswer(error.message, error.hint, withdrawals) from None
    _note_ending(context, terms, solved, schedule.rows[-1], no_adjust)
    if terms.hold and shown.by == "year":
        context.note(f"the last year's row takes in the interest of the hold, {brief(terms.hold)} periods")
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
        rows=reported_rows(_savings_row, chosen, shown, numbering, terms),
        _solved=solved,
        _chosen=chosen,
        _whole=schedule.rows,
        _terms=terms,
        _rounding=Rounding(round),
    )


def _as_withdrawals(registers: Registers, terms: Problem) -> Suggestion:
    """The plan that draws the payments from the balance. It finds what is left, or how long the money lasts."""
    values: dict[str, object] = {name: registers.reported(name) for name in REGISTERS if name in registers}
    values |= {"pv": -terms.pv, "pmt": terms.pmt, "q": terms.q, "fv": ZERO if "n" in registers else terms.fv}
    words = [
        f"{name}={brief(value, TRUSTED_DIGITS) if isinstance(value, Decimal) else value}"
        for name, value in values.items()
        if value or name == "i"
    ]
    unknown = "fv" if "n" in registers else "n"
    return Suggestion("To withdraw the payments", line=f"plan {' '.join(words)} solve {unknown}")


def _note_ending(context: Context, terms: Problem, solved: str | None, last: Row, no_adjust: bool) -> None:
    if solved != "n" and whole(terms.n) is None:
        deposit = ", with a smaller deposit" if last.payment else ""
        context.note(f"n is {brief(terms.n)}, so the last row is a part of a period{deposit}")
    gap = cents(last.balance - terms.fv)
    if terms.fv and gap and not (solved and no_adjust):
        cause = "interest alone passes the goal in the last period, so " if solved else ""
        context.note(f"{cause}the plan ends {abs(gap):,} {'above' if gap > 0 else 'short of'} the goal")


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
    deposits = bool(report.payment or report.last_payment or report.total_paid)
    noun = "deposit" if deposits else "period"
    span = span_remark(report._chosen, len(report._whole), noun)
    counted = ", ".join(filter(None, [span, unpaid_remark(report._chosen) if deposits else ""]))
    last_differs = grows or solved or report.last_payment != report.payment
    last = report._chosen[-1].period
    figures = [
        figure("payment", "First deposit" if grows else "Deposit", role=ANSWER if solved == "pmt" else INPUT),
        figure("last_payment", "Last deposit", role=INPUT if deposits and last_differs else HIDDEN),
        figure("payments", f"{noun.capitalize()}s", "count", ANSWER if solved == "n" else INPUT, counted),
        figure(
            "balance",
            "Final balance" if last == len(report._whole) else f"Balance after {noun} {last:,}",
            role=INPUT if solved else ANSWER,
        ),
        figure("total_paid", "Total deposited", remark=span),
        figure("interest", "Interest earned", remark=span),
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
