"""A batch that runs a command on each row."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice

from tvmcalc.bulk.row_loop import Failures, attempt_each
from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
from tvmcalc.files.choosing.header import Wanted, missing_column
from tvmcalc.files.choosing.usual import likely_title, missing_columns, usual_places
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import Reading, read_sheet
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.language.options import Holds
from tvmcalc.output.result import Block, Texts
from tvmcalc.parameters.bind import bind
from tvmcalc.parameters.command import find
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.files import FILE_OPTIONS
from tvmcalc.parameters.kinds import NAME, PATH

from .figure_cells import RowFigures, figure_columns, figure_keys, row_figures
from .layout import Layout
from .option_cells import OptionCells, OptionColumn, cell_holds
from .register_titles import LOAN_TITLES, REGISTER_TITLES
from .report import BatchReport, streamed
from .totals import TOTAL_NOTE, is_bare_total

# Rows take milliseconds each, so they are written in blocks this short.
_ROWS_AT_ONCE = 200
_READER_OPTIONS = [parameter.name for parameter in FILE_OPTIONS.parameters]
_LEDGER_OPTIONS = ("paid", "received", "all-rows", "close")


class RowCommand:
    """A command, with the options that the batch gives it for every row."""

    def __init__(self, context: Context, name: str) -> None:
        self._context = context
        self._name = name
        self._command = find(name)
        # By a column's name. No row may name a file to read, or a column of one.
        self._parameters = {
            parameter.name.lower(): parameter
            for parameter in self._command.calculation.parameters
            if parameter.name not in (*_READER_OPTIONS, *_LEDGER_OPTIONS) and parameter.kind not in (PATH, NAME)
        }
        self._shared = self._shared_options()
        self._failures = Failures("rows got no answer")

    @property
    def column_names(self) -> list[str]:
        return list(self._parameters)

    def _shared_options(self) -> dict[str, Sequence[object]]:
        given = dict(self._context.given)
        if self._name == "solve" and "solve" in given:
            given["target"] = given.pop("solve")
        shared = {self._parameters[name].name: values for name, values in given.items() if name in self._parameters}
        known = {*find("batch").parameters, *self._command.parameters}
        if stray := [name for name in given if name in known - {"FILE", "run", *_READER_OPTIONS, *self._parameters}]:
            raise BadInput(f"`{stray[0]}` does not go with `run {self._name}`", "Leave it out.")
        # A word that is no choice is wrong in every row. Other values may depend on a row's registers.
        choosing = {each.name: each._replace(required=False) for each in self._parameters.values() if each.kind.choices}
        bind(choosing, self._context.apart(shared))
        if "dates" in given:
            shared["dates"] = given["dates"]
        return shared

    def on_rows(self, source: Source, reading: Reading) -> BatchReport:
        messages = self._context.messages
        wanted = self._wanted(reading.columns)
        sheet = read_sheet(source, reading, wanted, messages)
        places = self._places(wanted, sheet.header)
        parameters = {name: self._parameters[name] for name in places}
        columns = {each.name: OptionColumn(places[name], cell_holds(each.kind)) for name, each in parameters.items()}
        cells = OptionCells(sheet, columns, reading.decimal, reading.dates, messages)
        answered = (
            (cells.respelt(rows), self._answers(sheet, cells, rows))
            for block in cells.blocks()
            for rows in _parts(block)
        )
        # The first rows show how each figure is formatted, and report an ambiguous file before anything is written.
        first = list(islice(answered, 1))
        keys = figure_keys(self._command)
        # A list is never written over: the figure `flows` only counts them.
        own_titles = {name.replace("-", "_"): places[name] for name, each in parameters.items() if not each.kind.many}
        replaced = {key: place for key, place in own_titles.items() if key in keys and sheet.header[place] == key}
        layout = Layout(sheet.header, replaced, list(keys))
        blocks = (_block(layout, list(keys), replaced, *part) for part in chain(first, answered))
        return BatchReport(
            solved=None,
            _names=layout.names,
            _registers=(),
            _figures=figure_columns(keys, [row for _, found in first for row in found], replaced),
            _blocks=streamed(blocks, source),
            _failure=lambda: NoAnswer(self._failures.summary()) if self._failures.failed else None,
        )

    def _wanted(self, chosen: Mapping[str, str]) -> Wanted:
        names = {}
        for name in self._parameters:
            others = [title for title in REGISTER_TITLES.get(name, ()) if title not in self._parameters]
            names[name] = (name.replace("-", " "), *others)
        rates = [name for name, parameter in self._parameters.items() if cell_holds(parameter.kind) is Holds.RATE]
        return Wanted(names, chosen, LOAN_TITLES, rates)

    def _places(self, wanted: Wanted, header: Sequence[str]) -> dict[str, int]:
        places = wanted.locate(header)
        preset = [*map(str.lower, self._shared), *self._context.registers]
        for names in (("n", "i", "pv"), ("pmt",)):
            # A loan is settled by any three of these, and a fourth would only disagree with them.
            if sum(name in (*places, *preset) for name in LOAN_TITLES) < 3:
                absent = [name for name in names if name in self._parameters and name not in (*places, *preset)]
                places |= usual_places(wanted, header, places, absent, self._context.messages)
        given = (*places, *map(str.lower, self._shared))
        if missing := [name for name, each in self._parameters.items() if each.required and name not in given]:
            raise missing_columns({name: likely_title(wanted, name, header, places) for name in missing}, header)
        if not places:
            hint = f"Title a column like one of its options, or name one with --column {self.column_names[0]}=HEADER."
            raise missing_column(f"any option of {self._name}", header, hint)
        return places

    def _answers(self, sheet: Sheet, cells: OptionCells, rows: Rows) -> list[RowFigures]:
        context = self._context

        def run(row: int) -> RowFigures:
            if is_bare_total(column[row] for column in rows.columns):
                context.note("a row that is labelled as a total is kept, and nothing is worked out for it")
                return RowFigures(note=TOTAL_NOTE)
            given = {**self._shared, **cells.values(rows, row)}
            return row_figures(self._command.run(context.apart(given))[1])

        answers = []
        for number, outcome in zip(rows.numbers, attempt_each(run, range(len(rows.numbers))), strict=True):
            if isinstance(outcome, TvmError):
                outcome = RowFigures(note=str(outcome))
                self._failures.add(sheet.place(number), outcome.note)
            answers.append(outcome)
        self._failures.rows += len(answers)
        return answers


def _parts(rows: Rows) -> Iterator[Rows]:
    for start in range(0, len(rows.numbers), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        faults = {row - start: fault for row, fault in rows.faults.items() if start <= row < part.stop}
        yield Rows([cells[part] for cells in rows.columns], rows.numbers[part], faults)


def _block(
    layout: Layout, keys: Sequence[str], replaced: Mapping[str, int], rows: Rows, found: Sequence[RowFigures]
) -> Block:
    """Where a row has no figure to write over its own cell, the cell stays."""
    added = {key: [row.cell(key) for row in found] for key in keys}
    for key, place in replaced.items():
        added[key] = [figure or cell for figure, cell in zip(added[key], rows.columns[place], strict=True)]
    return layout.block(rows, {key: Texts(cells) for key, cells in added.items()}, [row.note for row in found], dict)
