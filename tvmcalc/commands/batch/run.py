"""`batch --run`: running a command on each row of a file."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property, partial
from inspect import get_annotations
from itertools import chain, islice
from types import UnionType
from typing import NamedTuple, get_args, get_origin

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Level, Messages, Suggestion
from tvmcalc.core.precision import ONE
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.choosing.header import Wanted, column_option, missing_column, months_in_column
from tvmcalc.files.choosing.usual import likely_title, missing_columns, usual_places
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import FileRequest, read_sheet
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import RATE_SETTINGS, REGISTERS, Registers
from tvmcalc.output.numbers import exact
from tvmcalc.output.result import ANSWER, DETAIL, Block, Column, Figure, Format, Native, Role, Table, Texts
from tvmcalc.parameters.bind import bind
from tvmcalc.parameters.command import Command, find
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.files import FILE_OPTIONS
from tvmcalc.parameters.kinds import NAME, PATH
from tvmcalc.parameters.registers import TARGET, read_register

from .cells import InputColumn, OptionCells, cell_holds
from .checks import FirstRows
from .cores import on_each_row, usable_cores
from .register_column import RegisterColumn
from .report import BatchReport, Failures, Layout, streamed
from .titles import (
    LOAN_TITLES,
    LOOK_ALIKES,
    REGISTER_TITLES,
    RegisterPlaces,
    find_registers,
    is_titled,
    sampled,
    title_months,
)
from .totals import TOTAL_NOTE, Totals

# Rows take up to milliseconds each, so they are written in blocks this short.
_ROWS_A_CORE = 250
# These first rows decide how each column is shown.
_FORMAT_ROWS = 200
_READER_OPTIONS = [parameter.name for parameter in FILE_OPTIONS.parameters]
_LEDGER_OPTIONS = ("paid", "received", "all-rows", "close", "pick", "no-input")
# Files had these titles before the options existed, for a credit score or the amount of a minimum payment.
_ONLY_IF_NAMED = ("credit", "minimum")


class _Outcome(NamedTuple):
    """A row's figures that have a value, as `texts` and with their `formats`; or the note of why it `failed`."""

    texts: Mapping[str, str] = {}
    formats: Mapping[str, tuple[Format, Role]] = {}
    note: str = ""
    warning: str = ""
    failed: bool = False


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
        sheet, samples = sampled(read_sheet(source, reading, wanted, messages))
        found = self._as_solve_finds(wanted, sheet.header, samples) if self._name == "solve" else None
        places = found.places if found else self._places(wanted, sheet.header)
        if not found and "fv" in self._parameters and "fv" not in (*places, *self._shared, *self._context.registers):
            self._warn_of_balloon(sheet.header, samples, places.values())
        columns = [self._column(sheet, name, places) for name in (found.inputs if found else places)]
        cells = OptionCells(sheet, columns, reading.decimal, reading.dates, messages)
        blocks = cells.blocks()
        if found and (rows := next(blocks, None)):
            registers = {
                each.name: RegisterColumn(each, rows, cells.marks[each.place])
                for each in columns
                if each.name in REGISTERS
            }
            if registers:
                FirstRows(sheet, found, self._defaults, registers, samples, messages).check(reading.columns)
            blocks = chain([rows], blocks)
        totals = Totals(sheet, [column.place for column in columns], messages)
        answered = self._answered(sheet, cells, totals, blocks)
        # The first rows show how each figure is formatted, and report an ambiguous file before anything is written.
        first = list(islice(answered, 1))
        first_rows = [outcome for _, outcomes in first for outcome in outcomes[:_FORMAT_ROWS]]
        keys = _figure_keys(self._command)
        # A list is never written over: the figure `flows` only counts them.
        own = {name.replace("-", "_"): place for name, place in places.items() if not self._parameters[name].kind.many}

        def table(fold: Callable[[str], str]) -> Table:
            replaced = {key: place for key, place in own.items() if key in keys and fold(sheet.header[place]) == key}
            layout = Layout(sheet.header, replaced, list(keys), fold)
            written = (_block(layout, list(keys), replaced, *part) for part in chain(first, answered))
            figures = (_figure_column(*key, first_rows, replaced) for key in keys.items())
            return Table(layout.columns(figures), blocks=streamed(written, source))

        # Many programs that read CSV take PV and pv for one name. JSON can keep both.
        both = table(str.lower)._replace(keyed=table(str))
        return BatchReport(solved=None, _table=both, _failure=self._failures.error)

    @cached_property
    def _defaults(self) -> Registers:
        """The registers for every row. One that is worked out from a row's own counts as 1 here."""
        context = self._context.apart({})
        for name in (*RATE_SETTINGS, *REGISTERS):
            if name in self._shared:
                try:
                    context.use({name: read_register(name, self._shared[name][-1], context)})
                except TvmError:
                    context.use({name: Quantity(ONE)})
        return context.scope.registers

    def _as_solve_finds(
        self, wanted: Wanted, header: Sequence[str], samples: Sequence[Sequence[str]]
    ) -> RegisterPlaces | None:
        """The columns that `batch --solve` would take. None where it is left to each row to show what is solved."""
        typed = self._shared.get("TARGET")
        target = TARGET.read(typed[-1], self._context) if typed else None
        messages = Messages()
        try:
            found = find_registers(wanted, header, samples, self._defaults, target, messages)
        except BadInput:
            # Payments that start at 0 and rise by q need no other amount.
            if target and not {"q", "target"} & {*wanted.locate(header), *self._defaults}:
                raise
            return None
        self._context.messages.add(*messages)
        return None if "target" in found.places else found

    def _column(self, sheet: Sheet, name: str, places: Mapping[str, int]) -> InputColumn:
        parameter = self._parameters[name]
        months = months_in_column(sheet, places[name])
        if self._name == "solve" and name in REGISTERS:
            months = title_months(sheet, name, places, self._defaults)
        return InputColumn(parameter.name, places[name], cell_holds(parameter.kind), months)

    def _wanted(self, chosen: Mapping[str, str]) -> Wanted:
        names = {}
        for name in self._parameters:
            if name in _ONLY_IF_NAMED and name not in chosen:
                continue
            others = [title for title in REGISTER_TITLES.get(name, ()) if title not in self._parameters]
            names[name] = (name.replace("-", " "), *others)
        rates = [name for name, parameter in self._parameters.items() if cell_holds(parameter.kind) is Holds.RATE]
        return Wanted(names, chosen, LOAN_TITLES, rates)

    def _places(self, wanted: Wanted, header: Sequence[str]) -> dict[str, int]:
        places = wanted.locate(header)
        for index, title in enumerate(header):
            name = title.strip().lower()
            if name in self._parameters and name not in wanted.names and index not in places.values():
                named = Suggestion(f"If it holds the option {name}:", (column_option(name, index, header),))
                self._context.warn(f"the column {title} is kept, but not used", named)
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

    def _warn_of_balloon(self, header: Sequence[str], samples: Sequence[Sequence[str]], used: Collection[int]) -> None:
        for index, title in enumerate(header):
            if (
                index not in used
                and is_titled(title, LOOK_ALIKES["fv"])
                and all(map(looks_like_number, samples[index]))
            ):
                use = Suggestion("If it holds fv:", (column_option("fv", index, header),))
                self._context.warn(f"the column {title} is not used", use)

    def _answered(
        self, sheet: Sheet, cells: OptionCells, totals: Totals, blocks: Iterator[Rows]
    ) -> Iterator[tuple[Rows, list[_Outcome]]]:
        """A few rows at a time, with their outcomes. The first row's warning is also the batch's."""
        has_warned = False
        for rows in chain.from_iterable(map(_parts, blocks)):
            outcomes = on_each_row(partial(self._outcome, cells, rows), len(rows.numbers))
            unanswered = {row for row, outcome in enumerate(outcomes) if outcome.failed}
            left_out = totals.find(rows, cells.amounts(rows), unanswered)
            for row in left_out:
                outcomes[row] = _Outcome(note=TOTAL_NOTE)
            self._failures.rows += len(outcomes) - len(left_out)
            for number, outcome in zip(rows.numbers, outcomes, strict=True):
                if outcome.failed:
                    self._failures.add(sheet.place(number), outcome.note)
                elif outcome.warning and not has_warned:
                    has_warned = True
                    self._context.messages.warn(
                        f"{sheet.place(number)}: {outcome.warning}. The column note has any others"
                    )
            yield cells.respelt(rows), outcomes
        totals.finish()

    def _outcome(self, cells: OptionCells, rows: Rows, row: int) -> _Outcome:
        try:
            with calculating():
                _, result = self._command.run(self._context.apart({**self._shared, **cells.values(rows, row)}))
                if result.failure and (failure := result.failure()):
                    raise failure
                figures = [figure for figure in result.figures if figure.value is not None]
                texts = {figure.key: _text(figure) for figure in figures}
        except TvmError as error:
            return _Outcome(note=str(error), failed=True)
        formats = {figure.key: (figure.kind, figure.role) for figure in figures}
        warning = next((message.text for message in result.messages if message.level is Level.WARNING), "")
        return _Outcome(texts, formats, "; ".join(result.notes), warning)


def _parts(rows: Rows) -> Iterator[Rows]:
    size = _ROWS_A_CORE * usable_cores()
    for start in range(0, len(rows.numbers), size):
        part = slice(start, start + size)
        faults = {row - start: fault for row, fault in rows.faults.items() if start <= row < part.stop}
        yield Rows([cells[part] for cells in rows.columns], rows.numbers[part], faults)


def _block(
    layout: Layout, keys: Sequence[str], replaced: Mapping[str, int], rows: Rows, found: Sequence[_Outcome]
) -> Block:
    """The rows with their figures. Where a row has no figure to write over its own cell, the cell stays."""
    null = Native()
    added = {key: [row.texts.get(key, null) for row in found] for key in keys}
    for key, place in replaced.items():
        added[key] = [figure or cell for figure, cell in zip(added[key], rows.columns[place], strict=True)]
    return layout.block(rows, {key: Texts(cells) for key, cells in added.items()}, [row.note for row in found], dict)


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


def _figure_column(key: str, is_number: bool, first: Sequence[_Outcome], inputs: Collection[str]) -> Column:
    """A figure's column, of the kind that the first rows show. A table hides one that only repeats an option."""
    seen = [row.formats[key] for row in first if key in row.formats]
    kind: Format = "number" if is_number else "text"
    if is_number and seen and seen[0][0] != "text":
        kind = seen[0][0]
    is_shown = key in inputs or any(role in (ANSWER, DETAIL) for _, role in seen)
    # Like an input, a count keeps its digits under --digits.
    return Column(key, key, kind, not is_shown and any(row.texts for row in first), is_input=kind == "count")
