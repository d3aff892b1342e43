"""`savings`."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput
from tvmcalc.core.loans.savings import save
from tvmcalc.core.loans.schedule import Row, combined
from tvmcalc.core.precision import brief, whole
from tvmcalc.language.options import register_options
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Chart, Column, Figure, Result

from . import schedules
from .charts import line

_AMOUNTS = [Column("payment", "Deposit"), Column("interest", "Interest"), Column("balance", "Balance")]
_SOLVABLE = ("n", "pmt", "fv")


@command(
    *schedules.SCHEDULE_OPTIONS,
    *register_options(),
    examples=[
        "savings --pmt 500 --i 7 --py 12 --n 30y --g 3 --every 1y --by year",
        "savings --fv 50k --pv 5000 --i 4 --py 12 --n 5y",
    ],
)
def savings(given: Given) -> Result:
    """Amounts are sizes: pv is the opening balance, pmt the deposit and fv the goal.

    With a goal, whichever of pmt and n is left out is found. The first example raises the deposit by 3 % a year.
    """
    registers = given.registers(given.state.registers)
    if "fv" in given and "pmt" not in given and "n" in registers:
        registers = registers.without("pmt")
    registers, terms = schedules.read_terms(given, registers, _SOLVABLE)
    registers.require("i")
    solved = next((name for name in ("n", "pmt") if name not in registers), None) if terms.fv else None
    if "n" not in registers and (not terms.fv or "pmt" not in registers):
        raise BadInput("a savings plan needs the number of deposits", "Set n, or give both pmt and a goal, fv.")
    if not (terms.pv or terms.pmt or terms.fv or terms.q):
        raise BadInput("nothing is saved", "Set a deposit (pmt), an opening balance (pv) or a goal (fv).")
    if "pv" not in given and registers.number("pv") * registers.number("pmt") < 0:
        given.note(f"the registers' pv is taken as an opening balance of {display(terms.pv, 'money')}; --pv 0 drops it")
    if solved != "n" and terms.n.is_finite() and whole(terms.n) is None:
        given.note(f"n is {brief(terms.n)}, so the last row is a part of a period, with a smaller deposit")
    schedule = save(terms, solved, schedules.read_rounding(given), "no-adjust" not in given)
    if terms.fv and not solved and (gap := schedule.rows[-1].balance - terms.fv):
        given.note(f"the plan ends {display(abs(gap), 'money')} {'above' if gap > 0 else 'short of'} the goal")
    rows = schedules.chosen_rows(given, schedule.rows, terms.py)
    total, grows = combined(rows), bool(terms.g or terms.q)
    roles = {name: ANSWER if name == solved else INPUT for name in ("pmt", "n", None)}
    figures = [
        Figure("payment", "First deposit" if grows else "Deposit", schedule.payment, role=roles["pmt"]),
        Figure("last_payment", "Last deposit", schedule.rows[-1].payment, role=INPUT if grows or solved else HIDDEN),
        Figure("payments", "Deposits", len(rows), "count", roles["n"]),
        Figure("balance", "Final balance", total.balance, role=roles[None]),
        Figure("total_paid", "Total deposited", total.payment),
        Figure("interest", "Interest earned", total.interest),
        *schedules.term_figures(registers, {"pv": "Opening balance"}),
    ]
    table = schedules.schedule_table(given, rows, terms, _AMOUNTS, _cells)
    return Result("Savings", figures, "table", table, charts=[_growth(rows)] if "plot" in given else [])


def _cells(rows: Sequence[Row]) -> Sequence[Decimal]:
    row = combined(rows)
    return row.payment, row.interest, row.balance


def _growth(rows: Sequence[Row]) -> Chart:
    periods = [rows[0].period - 1, *(row.period for row in rows)]
    opening = rows[0].balance - rows[0].payment - rows[0].interest
    lines = [
        line("balance", periods, [opening, *(row.balance for row in rows)]),
        line("paid in", periods, accumulate((row.payment for row in rows), initial=opening)),
    ]
    return Chart("Growth of the savings", "deposit", lines)
