"""`batch --solve`: solving every row of a file for one register, a block at a time."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
import orjson

from tvmcalc.bulk.arrays import Array
from tvmcalc.bulk.fallback import Direction, in_cents
from tvmcalc.bulk.numbers import MISSING, constant
from tvmcalc.bulk.row_loop import other_roots_cell
from tvmcalc.commands.registers.figures import register_format
from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.annuities.solve import LINEAR
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.limits import calculating
from tvmcalc.files.cells.marks import Marks
from tvmcalc.files.formats.clean_lines import with_doubles
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import FileRequest, read_sheet
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import Registers
from tvmcalc.output.result import Block, Column, Table, Texts
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.registers import Guess, register_kind

from .cells import InputColumn
from .checks import FirstRows, OneWayRows, sign_suggestions
from .register_column import RegisterColumn
from .register_values import problems_of, solve_problems
from .report import BatchReport, Failures, Layout, joined_notes, streamed
from .titles import RegisterPlaces, find_registers, sampled, title_months, wanted_registers
from .totals import TOTAL_NOTE, Totals


class Task(NamedTuple):
    """What is asked of every row. `defaults` are what the options and the registers give."""

    defaults: Registers
    target: str | None
    guess: Guess | None
    rounding: Direction | None


def solve_file(context: Context, source: Source, reading: FileRequest, task: Task) -> BatchReport:
    wanted = wanted_registers(reading.columns)
    sheet, samples = sampled(read_sheet(source, reading, wanted, context.messages))
    found = find_registers(wanted, sheet.header, samples, task.defaults, task.target, context.messages)
    target = found.target
    if task.rounding and target not in LINEAR:
        raise BadInput(f"`round` is for an amount, and {target} is solved", "`digits` rounds any answer.")
    solver = _Solver(context, sheet, found, task)
    blocks = solver.read(reading.decimal)
    # What the first block shows to be ambiguous or doubtful is then reported before anything is written.
    first = list(islice(blocks, 1))
    for _, columns in first:
        first_rows = FirstRows(sheet, found, solver.defaults, columns, samples, context.messages)
        first_rows.check(reading.columns)
        first_rows.check_first_row()
        if target in found.places and samples[found.places[target]]:
            title = sheet.header[found.places[target]]
            context.note(f"the answers replace the column {title}; to see both, give that column another title")
    answered = chain(list(map(solver.answer, first)), map(solver.answer, blocks))
    registers = [Column(name, name, register_format(name), is_input=name != target) for name in (*found.places, target)]
    table = Table(solver.layout.columns(registers), blocks=streamed(answered, source))
    return BatchReport(solved=target, _table=table, _failure=solver.failure)


class _ReadBlock(NamedTuple):
    rows: Rows
    columns: Mapping[str, RegisterColumn]


class _Solver:
    """Reads and answers a sheet's blocks, and keeps count of what went wrong."""

    def __init__(self, context: Context, sheet: Sheet, found: RegisterPlaces, task: Task) -> None:
        self._sheet = sheet
        self._found = found
        self.defaults = task.defaults.without(found.target)
        self.layout = Layout(sheet.header, found.places, [found.target])
        self._failures = Failures()
        self._guess = constant(task.guess.at(found.target, context)) if task.guess else MISSING
        self._rounding = task.rounding
        self._messages = context.messages
        self._totals = Totals(sheet, found.inputs.values(), context.messages)
        self._one_way = OneWayRows()

    def read(self, decimal: str) -> Iterator[_ReadBlock]:
        places = self._found.inputs
        inputs = [
            InputColumn(name, place, register_kind(name).holds, title_months(self._sheet, name, places, self.defaults))
            for name, place in places.items()
        ]
        marks = Marks(self._sheet, {each.place: each.holds is Holds.RATE for each in inputs}, decimal, self._messages)
        all_numbers = not any(each.months or each.holds is Holds.WORD for each in inputs)
        for rows in marks.blocks(with_doubles) if all_numbers else marks.blocks():
            with calculating():
                columns = {each.name: RegisterColumn(each, rows, marks[each.place]) for each in inputs}
            yield _ReadBlock(rows, columns)
        self._totals.finish()

    def answer(self, block: _ReadBlock) -> Block:
        """Solve a block. A row that is bad or has no answer gets the reason as its note."""
        rows, columns = block
        target = self._found.target
        problems = problems_of(
            {name: column.values for name, column in columns.items()}, self.defaults, len(rows.numbers)
        )
        solved = solve_problems(problems, target, self._guess)
        faults = dict(rows.faults)
        for column in columns.values():
            faults = column.faults | faults
        reasons = solved.reasons | faults
        amounts = [columns[name].values.numbers.doubles for name in AMOUNTS if name in columns]
        totals = self._totals.find(rows, amounts, reasons)
        solved.values[[*faults, *totals]] = np.nan
        notes = self._row_notes(block, solved.other_roots, reasons)
        for row in totals:
            reasons.pop(row, None)
            notes[row] = TOTAL_NOTE
        self._failures.rows += len(rows.numbers) - len(totals)
        if reasons:
            first = min(reasons)
            self._failures.add(self._sheet.place(rows.numbers[first]), reasons[first], len(reasons))
        if len(solved.one_way):
            self._one_way.add(problems, solved.one_way[~np.isin(solved.one_way, [*faults, *totals])])
        answers = in_cents(solved.values, self._rounding, problems, target) if self._rounding else _texts(solved.values)
        added = {target: Texts(answers, plain=True)}
        return self.layout.block(rows, added, notes, lambda: {name: each.texts for name, each in columns.items()})

    def failure(self) -> NoAnswer | None:
        """The error, once all rows are answered. If most have amounts of one sign, that is how the file stores them."""
        one_way = self._one_way
        if 2 * one_way.count <= self._failures.rows or "q" in (*self._found.inputs, *self.defaults):
            return self._failures.error()
        others = ""
        if self._failures.failed < self._failures.rows:
            others = " The rows that got an answer may have the same fault."
        return NoAnswer(
            f"{self._failures.counts()}: in {one_way.count:,} of them {one_way.description}",
            f"Money paid is negative, and money received is positive.{others}",
            sign_suggestions(one_way.shapes, self._sheet.header, self._found, self.defaults),
        )

    def _row_notes(
        self, block: _ReadBlock, other_roots: Mapping[int, Sequence[float]], reasons: Mapping[int, str]
    ) -> list[str]:
        notes = [""] * len(block.rows.numbers)
        for row, others in other_roots.items():
            notes[row] = other_roots_cell(self._found.target, others)
        for row, reason in reasons.items():
            notes[row] = reason
        for name in AMOUNTS:
            if name in block.columns and name not in self.defaults:
                for row in block.columns[name].empty_rows:
                    notes[row] = joined_notes(notes[row], f"{name} is empty and counted as 0")
        return notes


def _texts(values: Array) -> list[str]:
    listed = orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].decode()
    return (listed.replace("null", "") if "n" in listed else listed).split(",")
