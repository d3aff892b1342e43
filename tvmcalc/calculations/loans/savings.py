"""A savings plan's schedule."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.calculations.report import RegisterReport
from tvmcalc.core.errors import BadInput
from tvmcalc.core.loans.savings import save
from tvmcalc.core.loans.schedule import Rounding, RoundingMode, Row, combined
from tvmcalc.core.precision import brief, cents, whole
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.registers import TypedRegisters

from .payment_numbers import numbering_of
from .schedules import NO_ADJUST, ROUND, START, GivenRows, RowGroup, chosen_rows, echoed_sizes, row_groups, sized_terms


class SavingsRow(NamedTuple):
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
        raise BadInput("a savings plan needs the number of deposits", "Set n, or give both pmt and a goal, fv.")
    if not (terms.pv or terms.pmt or terms.fv or terms.q):
        raise BadInput("nothing is saved", "Set a deposit (pmt), an opening balance (pv) or a goal (fv).")
    if "pv" not in typed and registers.number("pv") * registers.number("pmt") < 0:
        context.note(f"the registers' pv is taken as an opening balance of {cents(terms.pv):,}; `pv 0` drops it")
    if solved != "n" and terms.n.is_finite() and whole(terms.n) is None:
        context.note(f"n is {brief(terms.n)}, so the last row is a part of a period, with a smaller deposit")
    schedule = save(terms, solved, Rounding(round), not no_adjust)
    if terms.fv and not solved and (gap := schedule.rows[-1].balance - terms.fv):
        context.note(f"the plan ends {cents(abs(gap)):,} {'above' if gap > 0 else 'short of'} the goal")
    numbering = numbering_of(terms, start)
    chosen = chosen_rows(schedule.rows, shown, numbering)
    total = combined(chosen)
    return SavingsReport(
        **echoed_sizes(registers),
        payment=schedule.payment,
        last_payment=schedule.rows[-1].payment,
        payments=len(chosen),
        balance=total.balance,
        total_paid=total.payment,
        interest=total.interest,
        rows=[_savings_row(group) for group in row_groups(chosen, shown, numbering, terms)],
        _solved=solved,
        _chosen=chosen,
    )


def _savings_row(group: RowGroup) -> SavingsRow:
    total = combined(group.rows)
    return SavingsRow(*group[:3], total.payment, total.interest, total.balance)
