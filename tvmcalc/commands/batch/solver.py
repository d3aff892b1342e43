"""Solving every row of a sheet for one register, a block at a time."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import orjson

from tvmcalc.bulk.arrays import Array
from tvmcalc.bulk.cents import Direction, in_cents
from tvmcalc.bulk.numbers import MISSING, constant
from tvmcalc.bulk.row_loop import Failures, other_roots_cell
from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Messages
from tvmcalc.files.cells.marks import Marks
from tvmcalc.files.formats.clean_lines import with_doubles
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.output.result import Block, Texts

from .layout import Layout, joined_notes
from .one_way import OneWayRows, sign_suggestions
from .register_column import RegisterColumn
from .register_titles import RegisterPlaces, title_unit
from .register_values import problems_of, solve_problems
from .totals import TOTAL_NOTE, Totals, is_bare_total

# Small print may follow a total.
_LAST_ROWS = 5


class Question(NamedTuple):
    """What is asked of every row. `defaults` are what the options and the registers give."""

    defaults: Registers
    guess: Decimal | None
    rounding: Direction | None


class ReadBlock(NamedTuple):
    rows: Rows
    columns: Mapping[str, RegisterColumn]

    def registers(self, row: int, defaults: Registers) -> Registers:
        return defaults.updated({name: cell for name, column in self.columns.items() if (cell := column.setting(row))})


class Batch:
    def __init__(self, sheet: Sheet, found: RegisterPlaces, question: Question, messages: Messages) -> None:
        self.sheet = sheet
        self.found = found
        self.defaults = question.defaults.without(found.target)
        # Another batch must not take a column that was passed over, such as PV beside pv, for the register.
        registers = {*found.places, found.target}
        header = [f"{title}_2" if title.lower() in registers else title for title in sheet.header]
        self.layout = Layout(header, found.places, [found.target])
        self.failures = Failures("rows got no answer")
        self._guess = MISSING if question.guess is None else constant(question.guess)
        self._rounding = question.rounding
        self._messages = messages
        self._totals = Totals()
        self._total_numbers: list[int] = []
        self._one_way = OneWayRows()

    def read(self, decimal: str) -> Iterator[ReadBlock]:
        inputs = self.found.inputs
        sheet = self.sheet
        marks = Marks(
            sheet, {index: REGISTERS[name].kind == "rate" for name, index in inputs.items()}, decimal, self._messages
        )
        units = {name: title_unit(name, sheet, inputs, self.defaults) for name in inputs}
        all_numbers = not any(units[name] or REGISTERS[name].kind == "word" for name in inputs)
        rows = None
        for rows in marks.blocks(with_doubles) if all_numbers else marks.blocks():
            with calculating():
                columns = {
                    name: RegisterColumn(name, rows, index, marks[index], units[name]) for name, index in inputs.items()
                }
            yield ReadBlock(rows, columns)
        if rows is not None:
            self._note_totals(rows)

    def answer(self, block: ReadBlock) -> Block:
        """A row that is bad or has no answer gets the reason as its note."""
        rows, columns = block
        target = self.found.target
        problems = problems_of(
            {name: column.values for name, column in columns.items()}, self.defaults, len(rows.numbers)
        )
        solved = solve_problems(problems, target, self._guess)
        faults = dict(rows.faults)
        for column in columns.values():
            faults = column.faults | faults
        totals = self._totals.find(rows, [columns[name].values.numbers.doubles for name in AMOUNTS if name in columns])
        solved.values[[*faults, *totals]] = np.nan
        reasons = solved.reasons | faults
        notes = self._row_notes(block, solved.other_roots, reasons)
        for row in totals:
            reasons.pop(row, None)
            notes[row] = TOTAL_NOTE
            self._total_numbers.append(rows.numbers[row])
        self.failures.rows += len(rows.numbers) - len(totals)
        if reasons:
            first = min(reasons)
            self.failures.add(self.sheet.place(rows.numbers[first]), reasons[first], len(reasons))
        if len(solved.one_way):
            self._one_way.add(problems, solved.one_way[~np.isin(solved.one_way, [*faults, *totals])])
        answers = in_cents(solved.values, self._rounding, problems, target) if self._rounding else _texts(solved.values)
        added = {target: Texts(answers, plain=True)}
        return self.layout.block(rows, added, notes, lambda: {name: each.texts for name, each in columns.items()})

    def failure(self) -> NoAnswer | None:
        """Once all rows are answered. If most have amounts of one sign, that is how the file stores them."""
        if not self.failures.failed:
            return None
        one_way = self._one_way
        if 2 * one_way.count <= self.failures.rows or "q" in (*self.found.inputs, *self.defaults):
            return NoAnswer(self.failures.summary())
        others = (
            ""
            if self.failures.failed == self.failures.rows
            else " The rows that got an answer may have the same fault."
        )
        return NoAnswer(
            f"{self.failures.counts()}: in {one_way.count:,} of them {one_way.description}",
            f"Money paid is negative, and money received is positive.{others}",
            sign_suggestions(one_way.shapes, self.sheet.header, self.found, self.defaults),
        )

    def _row_notes(
        self, block: ReadBlock, other_roots: Mapping[int, Sequence[float]], reasons: Mapping[int, str]
    ) -> list[str]:
        notes = [""] * len(block.rows.numbers)
        for row, others in other_roots.items():
            notes[row] = other_roots_cell(self.found.target, others)
        for row, reason in reasons.items():
            notes[row] = reason
        for name in AMOUNTS:
            if name in block.columns and name not in self.defaults:
                for row in block.columns[name].empty_rows:
                    notes[row] = joined_notes(notes[row], f"{name} is empty and counted as 0")
        return notes

    def _note_totals(self, last: Rows) -> None:
        if numbers := self._total_numbers:
            more = f", like {len(numbers) - 1:,} more" if len(numbers) > 1 else ""
            self._messages.note(f"{self.sheet.place(numbers[0])} is a total, so it is not solved{more}")
        for row in range(len(last.numbers))[-_LAST_ROWS:]:
            if last.numbers[row] not in numbers and is_bare_total(cells[row] for cells in last.columns):
                place = self.sheet.place(last.numbers[row])
                self._messages.note(
                    f"{place} is labelled as a total, but is not the sum of the rows, so it is one of them"
                )


def _texts(values: Array) -> list[str]:
    listed = orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].decode()
    return (listed.replace("null", "") if "n" in listed else listed).split(",")
