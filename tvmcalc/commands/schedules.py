"""What `amort`, `savings` and `balance` share: terms by size, and the rows that are shown."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby

from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import register_kind, register_value
from tvmcalc.calculator.slips import slip_notes
from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_periods
from tvmcalc.core.loans.schedule import ROUNDINGS, Rounding, Row
from tvmcalc.language.options import Option
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.output.result import DETAIL, HIDDEN, Cell, Column, Figure, Table

from .calendar import DATE_ORDER, date_of
from .charts import PLOT
from .payment_numbers import payment_number, payment_numbers

Cells = Callable[[Sequence[Row]], Sequence[Decimal]]

MISSED = Option("missed", "NUMBERS", "payments that are not made: 4,5 or 4..9")
SCHEDULE_OPTIONS = (
    Option("by", "payment|year", "a row for each payment (default) or each year"),
    Option("from", "K", "the first payment shown and summed, by number or date"),
    Option("to", "K", "the last payment shown and summed"),
    Option("start", "DATE", "the date of the first payment"),
    DATE_ORDER,
    Option("round", "|".join(ROUNDINGS), "how the payment is rounded to the cent (default nearest)"),
    Option("no-adjust", "", "leave the last payment as it is, as pocket calculators do"),
    PLOT,
)


def read_terms(given: Given, registers: Registers, solvable: Collection[str]) -> tuple[Registers, Problem]:
    """The registers, and the problem with amounts by size and q positive if it raises the payments.

    A register that holds an earlier answer is left out, to be solved afresh for the terms as they now are.
    """
    state = given.state
    signed = registers.problem()
    if state.solved in solvable and state.solved not in given and all(name in registers for name in solvable):
        if state.stale or signed != state.registers.problem():
            given.note(f"{state.solved} was solved for other terms, so it is solved again")
        registers = registers.without(state.solved)
    terms = registers.problem()
    terms = terms._replace(
        pv=abs(terms.pv), pmt=abs(terms.pmt), fv=abs(terms.fv), q=-terms.q if signed.pmt < 0 else terms.q
    )
    for note in slip_notes(registers, registers.problem()):
        given.note(note)
    return registers, terms


def term_figures(registers: Registers, labels: Mapping[str, str]) -> list[Figure]:
    """The inputs, with amounts as sizes. Those with a label are shown unless they are 0; the rest are for programs."""
    figures = []
    for name in REGISTERS:
        value = register_value(registers, name) if name in registers or name not in ("n", "i", "pmt") else None
        value = abs(value) if name in ("pv", "pmt", "fv") and isinstance(value, Decimal) else value
        figures.append(
            Figure(
                name, labels.get(name, ""), value, register_kind(name), DETAIL if value and name in labels else HIDDEN
            )
        )
    return figures


def read_rounding(given: Given) -> Rounding:
    return Rounding(given.choice("round", ROUNDINGS, "nearest"))


def read_missed(given: Given, py: Decimal) -> set[int]:
    return {number for item in given.items("missed") for number in payment_numbers(given, "missed", py, item)}


def outside(what: str, count: int) -> BadInput:
    return BadInput(f"{what} is outside the schedule, which has {count:,} payment{'s' * (count != 1)}")


def chosen_rows(given: Given, rows: Sequence[Row], py: Decimal) -> Sequence[Row]:
    ends = {"from": 1, "to": len(rows)}
    for name in ends:
        if name in given:
            ends[name] = payment_number(given, name, py, given.text(name), "first" if name == "from" else "last")
            if ends[name] > len(rows):
                raise outside(f"--{name} {ends[name]}", len(rows))
    if ends["from"] > ends["to"]:
        raise BadInput(f"--from {ends['from']} is after --to {ends['to']}")
    return rows[ends["from"] - 1 : ends["to"]]


def payment_date(given: Given, number: int, py: Decimal) -> date | None:
    return add_periods(date_of(given, "start"), number - 1, py) if "start" in given else None


def schedule_table(given: Given, rows: Sequence[Row], terms: Problem, amounts: Sequence[Column], cells: Cells) -> Table:
    """`cells` gives the values under `amounts` for one row, a year's rows, or all of them."""
    first = payment_date(given, 1, terms.py)
    dates = [add_periods(first, row.period - 1, terms.py) for row in rows] if first else []
    sums = zip(amounts, cells(rows), strict=True)
    totals = [None if column.key in ("balance", "fund") else cell for column, cell in sums]
    if given.choice("by", ("payment", "year"), "payment") == "year":
        years = [day.year for day in dates] or [
            int((terms.defer + row.period - 1).max(0) // terms.py) + 1 for row in rows
        ]
        groups = [
            (year, [row for _, row in group])
            for year, group in groupby(zip(years, rows, strict=True), lambda pair: pair[0])
        ]
        columns = [Column("year", "Year", "label"), Column("period", "", "count", hidden=True), *amounts]
        body: list[Sequence[Cell]] = [(year, number, *cells(group)) for number, (year, group) in enumerate(groups, 1)]
        return Table(columns, body, ["Total", None, *totals])
    if dates:
        columns = [Column("period", "No.", "count"), Column("date", "Date", "date"), *amounts]
        body = [(row.period, day, *cells([row])) for row, day in zip(rows, dates, strict=True)]
        return Table(columns, body, ["Total", None, *totals])
    return Table(
        [Column("period", "No.", "count"), *amounts], [(row.period, *cells([row])) for row in rows], ["Total", *totals]
    )
