"""`batch --run`: running a command on each row of a file."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from inspect import get_annotations
from itertools import chain, islice
from types import UnionType
from typing import NamedTuple, get_args, get_origin

from tvmcalc.bulk.row_loop import attempt_each
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.files.choosing.header import Wanted, missing_column, months_in_column
from tvmcalc.files.choosing.usual import likely_title, missing_columns, usual_places
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import FileRequest, read_sheet
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.language.options import Holds
from tvmcalc.output.numbers import exact
from tvmcalc.output.result import ANSWER, DETAIL, Block, Column, Figure, Format, Native, Result, Texts
from tvmcalc.parameters.bind import bind
from tvmcalc.parameters.command import Command, find
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.files import FILE_OPTIONS
from tvmcalc.parameters.kinds import NAME, PATH

from .cells import InputColumn, OptionCells, cell_holds
from .report import BatchReport, Failures, Layout, streamed
from .titles import LOAN_TITLES, REGISTER_TITLES
from .totals import TOTAL_NOTE, is_bare_total

# Rows take milliseconds each, so they are written in blocks this short.
_ROWS_AT_ONCE = 200
_READER_OPTIONS = [parameter.name for parameter in FILE_OPTIONS.parameters]
_LEDGER_OPTIONS = ("paid", "received", "all-rows", "close")


class _RowFigures(NamedTuple):
    """By key, each figure that has a value, and that value as text."""

    figures: Mapping[str, Figure] = {}
    texts: Mapping[str, str] = {}
    note: str = ""

    def cell(self, key: str) -> str:
        # In JSON, this empty cell is null.
        return self.texts.get(key, Native())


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
        self._failures = Failures()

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

    def on_rows(self, source: Source, reading: FileRequest) -> BatchReport:
        messages = self._context.messages
        wanted = self._wanted(reading.columns)
        sheet = read_sheet(source, reading, wanted, messages)
        places = self._places(wanted, sheet.header)
        parameters = {name: self._parameters[name] for name in places}
        columns = [
            InputColumn(each.name, places[name], cell_holds(each.kind), months_in_column(sheet, places[name]))
            for name, each in parameters.items()
        ]
        cells = OptionCells(sheet, columns, reading.decimal, reading.dates, messages)
        answered = (
            (cells.respelt(rows), self._answers(sheet, cells, rows))
            for block in cells.blocks()
            for rows in _parts(block)
        )
        # The first rows show how each figure is formatted, and report an ambiguous file before anything is written.
        first = list(islice(answered, 1))
        keys = _figure_keys(self._command)
        # A list is never written over: the figure `flows` only counts them.
        own_titles = {name.replace("-", "_"): places[name] for name, each in parameters.items() if not each.kind.many}
        replaced = {key: place for key, place in own_titles.items() if key in keys and sheet.header[place] == key}
        layout = Layout(sheet.header, replaced, list(keys))
        blocks = (_block(layout, list(keys), replaced, *part) for part in chain(first, answered))
        first_rows = [row for _, found in first for row in found]
        return BatchReport(
            solved=None,
            _columns=layout.columns(_figure_column(*key, first_rows, replaced) for key in keys.items()),
            _blocks=streamed(blocks, source),
            _failure=self._failures.error,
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

    def _answers(self, sheet: Sheet, cells: OptionCells, rows: Rows) -> list[_RowFigures]:
        context = self._context

        def run(row: int) -> _RowFigures:
            if is_bare_total(column[row] for column in rows.columns):
                context.note("a row that is labelled as a total is kept, and nothing is worked out for it")
                return _RowFigures(note=TOTAL_NOTE)
            given = {**self._shared, **cells.values(rows, row)}
            return _row_figures(self._command.run(context.apart(given))[1])

        answers = []
        for number, outcome in zip(rows.numbers, attempt_each(run, range(len(rows.numbers))), strict=True):
            if isinstance(outcome, TvmError):
                outcome = _RowFigures(note=str(outcome))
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
    layout: Layout, keys: Sequence[str], replaced: Mapping[str, int], rows: Rows, found: Sequence[_RowFigures]
) -> Block:
    """The rows with their figures. Where a row has no figure to write over its own cell, the cell stays."""
    added = {key: [row.cell(key) for row in found] for key in keys}
    for key, place in replaced.items():
        added[key] = [figure or cell for figure, cell in zip(added[key], rows.columns[place], strict=True)]
    return layout.block(rows, {key: Texts(cells) for key, cells in added.items()}, [row.note for row in found], dict)


def _row_figures(result: Result) -> _RowFigures:
    if result.failure and (failure := result.failure()):
        raise failure
    figures = {figure.key: figure for figure in result.figures if figure.value is not None}
    return _RowFigures(figures, {key: _text(figure) for key, figure in figures.items()}, "; ".join(result.notes))


def _text(figure: Figure) -> str:
    if isinstance(figure.value, tuple):
        return Native(f"[{','.join(map(exact, figure.value))}]")
    if isinstance(figure.value, bool):
        return Native(exact(figure.value))
    return exact(figure.value, None, figure.kind)


def _figure_keys(command: Command) -> dict[str, bool]:
    """Every key that a row may have, whatever its options, and whether it holds a number. Tables are left out."""
    returned = command.function.__annotations__["return"]
    report = (get_args(returned) or [returned])[0]
    keys = {}
    for base in reversed(report.__mro__):
        for name, annotation in get_annotations(base).items():
            types = get_args(annotation) if isinstance(annotation, UnionType) else (annotation,)
            members = {get_args(each)[0] for each in types if get_origin(each) in (tuple, Sequence)}
            if not name.startswith("_") and members <= {Decimal}:
                keys[name.removesuffix("_")] = Decimal in types or int in types
    return keys


def _figure_column(key: str, is_number: bool, first: Sequence[_RowFigures], inputs: Collection[str]) -> Column:
    """A figure's column, of the kind that the first rows show. A table hides one that only repeats an option."""
    seen = [row.figures[key] for row in first if key in row.figures]
    kind: Format = "number" if is_number else "text"
    if is_number and seen and seen[0].kind != "text":
        kind = seen[0].kind
    is_shown = key in inputs or any(figure.role in (ANSWER, DETAIL) for figure in seen)
    # Like an input, a count keeps its digits under --digits.
    return Column(key, key, kind, not is_shown and any(row.figures for row in first), is_input=kind == "count")
