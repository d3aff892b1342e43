"""Solving every row of a file."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Annotated, Any

from tvmcalc.calculations.report import Report, for_view
from tvmcalc.calculations.slips import slip_notes
from tvmcalc.core.annuities.problem import AMOUNTS, FIVE, TARGETS
from tvmcalc.core.annuities.solve import LINEAR
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.limits import calculating
from tvmcalc.language.evaluate import fraction_note
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.settings import check_registers
from tvmcalc.output.result import Block, Texts
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.files import GivenFileOptions
from tvmcalc.parameters.kinds import PATH
from tvmcalc.parameters.registers import TARGET, RegisterGuess, register_group

if TYPE_CHECKING:
    from tvmcalc.tables.batch import Batch
    from tvmcalc.tables.register_column import RegisterColumn
    from tvmcalc.tables.sheet import Rows, Sheet

_HEADERS = {name: (*register.aliases, *register.headers) for name, register in REGISTERS.items()}
_LOOK_ALIKES = dict.fromkeys(("balloon", "balloon payment", "residual", "residual value", "goal"), "fv")
_LOOK_ALIKES |= dict.fromkeys(("type", "when", "begin", "due"), "timing") | {"frequency": "py"}


_FILE = Parameter(PATH, "CSV, TSV, JSON, JSON Lines or .xlsx; - or nothing is standard input", positional=True)
_SOLVE = Parameter(TARGET, f"one of {', '.join(TARGETS)}; default: the one without a column")


@dataclass(frozen=True, kw_only=True)
class BatchReport(Report):
    """The rows are solved as `_blocks` is read. Python gets them in `rows`."""

    solved: str
    rows: Sequence[Any] = ()
    _names: Sequence[str] = for_view()
    _registers: Collection[str] = for_view()
    _blocks: Iterator[Block] = for_view()
    _failure: Callable[[], NoAnswer | None] = for_view()


def batch(
    context: Context,
    *,
    file: Annotated[str, _FILE] = "-",
    solve: Annotated[str, _SOLVE] = "",
    guess: RegisterGuess = None,
    reader: GivenFileOptions,
    typed: Annotated[Registers, register_group(panel="Registers, for rows without a value")],
) -> BatchReport:
    """A column named like a register gives it for each row. Other columns are kept.

    A row that is bad or has no answer gets the reason in the column note, and the exit code is then 1.
    """
    from tvmcalc.output.progress import Progress
    from tvmcalc.tables.batch import Batch
    from tvmcalc.tables.clean_lines import with_doubles
    from tvmcalc.tables.header import Wanted
    from tvmcalc.tables.marks import Marks
    from tvmcalc.tables.reader import read_sheet
    from tvmcalc.tables.source import Source

    options = reader.reading(context, file, REGISTERS)
    defaults, wanted = context.registers.updated(typed), Wanted(_HEADERS, options.columns)
    with ExitStack() as cleanup:
        source = cleanup.enter_context(Source(options.path, options.encoding))
        sheet = read_sheet(source, options, wanted, context.notes)
        places = wanted.locate(sheet.header)
        target = solve or _missing_target([*places, *defaults])
        _check_columns(context, sheet, places, defaults, target)
        inputs = {name: index for name, index in places.items() if name != target}
        numeric = {index: REGISTERS[name].kind == "rate" for name, index in inputs.items()}
        marks = Marks(sheet, numeric, options.decimal, context.notes)
        units = {name: _unit(name, sheet.header[index], inputs, defaults) for name, index in inputs.items()}
        all_numbers = not any(units[name] or REGISTERS[name].kind == "word" for name in inputs)
        blocks = marks.blocks(with_doubles) if all_numbers else marks.blocks()
        # What the first block shows to be ambiguous is then reported before anything is written.
        first = next(blocks, None)
        cleanup.pop_all()
    solver, layout = (
        Batch(target, defaults, guess.at(target, context) if guess else None),
        _Layout(sheet.header, places, target),
    )

    def answered() -> Iterator[Block]:
        with source, Progress(source.size) as progress:
            for rows in chain([first] if first else [], blocks):
                columns = solver.read(
                    rows, {name: (index, marks[index], units[name]) for name, index in inputs.items()}
                )
                if not solver.rows:
                    _note_slips(context, solver, rows, columns, inputs)
                    _note_unused(context, sheet, rows, places, [*defaults, target])
                block = layout.block(rows, columns, *solver.answer(rows, columns))
                with progress.paused(source.done, solver.rows):
                    yield block

    def failure() -> NoAnswer | None:
        number, reason = solver.first_failure
        counts = f"{solver.failed:,} of {solver.rows:,} rows got no answer"
        return NoAnswer(f"{counts}; the first is {sheet.place(number)}: {reason[:200]}") if solver.failed else None

    return BatchReport(
        solved=target, _names=layout.names, _registers=[*places, target], _blocks=answered(), _failure=failure
    )


def _missing_target(known: Sequence[str]) -> str:
    unset = [name for name in FIVE if name not in known]
    if len(unset) != 1 and unset[1:] != ["fv"]:
        raise BadInput("which register is to be solved?", "Name it, as in --solve pmt.")
    return unset[0]


def _check_columns(
    context: Context, sheet: "Sheet", places: Mapping[str, int], defaults: Registers, target: str
) -> None:
    from tvmcalc.tables.header import missing_column

    absent = [name for name in FIVE if name != target and name not in places and name not in defaults]
    amounts = [name for name in AMOUNTS if name in absent]
    enough = len(AMOUNTS) - (target in AMOUNTS) - len(amounts) >= (1 if target in LINEAR else 2)
    if absent and (absent[0] in ("n", "i") or not enough):
        hint = f"Name it with --column {absent[0]}=HEADER, or give --{absent[0]} for every row."
        raise missing_column(absent[0], sheet.header, hint)
    if not places.keys() - {target}:
        raise missing_column("any register", sheet.header, "Name one with --column pv=HEADER.")
    if amounts and amounts[0] != "fv" and len(places) < len(sheet.header):
        context.note(f"there is no column for {amounts[0]}, so it is 0; --column {amounts[0]}=HEADER names one")


def _unit(name: str, title: str, inputs: Collection[str], defaults: Registers) -> str:
    """A title such as Term (years) counts where py makes a difference. Without any py, a number counts periods."""
    from tvmcalc.tables.header import months_in_unit

    months = months_in_unit(title) if REGISTERS[name].kind == "length" else 0
    differs = "py" in inputs or ("py" in defaults and months * defaults.py != 12)
    return "" if not months or not differs else "y" if months == 12 else "mo"


def _note_unused(
    context: Context, sheet: "Sheet", rows: "Rows", places: Mapping[str, int], known: Collection[str]
) -> None:
    """Columns whose names are too loose to take for a register, and too close to pass over in silence."""
    from tvmcalc.tables.register_column import SPREADSHEET_TIMINGS

    for index, title in enumerate(sheet.header):
        name = _LOOK_ALIKES.get(title.lower())
        if name and name not in (*places, *known) and index not in places.values():
            cells = {cell.strip().lower() for cell in rows.columns[index][:20]}
            if name != "timing" or cells <= {"", *SPREADSHEET_TIMINGS, *REGISTERS[name].words}:
                context.note(f"the column {title} is not used; if it holds {name}, add --column '{name}={title}'")


def _note_slips(
    context: Context, solver: "Batch", rows: "Rows", columns: Mapping[str, "RegisterColumn"], places: Mapping[str, int]
) -> None:
    """Slips are in how a whole file was made, so its first rows show them."""
    sample = [solver.registers(columns, row) for row in range(min(len(rows.numbers), 20))]
    with calculating():
        if "i" in columns and not any("%" in cell for cell in rows.columns[places["i"]][:20]):
            notes = [fraction_note(rate) for registers in sample if (rate := registers.problem().i)]
            context.note(f"in the column i, {notes[0]}" if notes and all(notes) else None)
        with suppress(BadInput, ArithmeticError):
            check_registers(sample[0])
            for note in slip_notes(sample[0], sample[0].problem(), solver.target):
                context.note(f"in the first row, {note}")


class _Layout:
    """The input's columns, with registers under their own names; then the answer and the note, unless it has them."""

    def __init__(self, header: Sequence[str], places: Mapping[str, int], target: str) -> None:
        lowered = [title.lower() for title in header]
        self._places = {**places, target: places.get(target, len(header))}
        self._note = lowered.index("note") if "note" in lowered else max(len(header), self._places[target] + 1)
        self._target = target
        named = {index: name for name, index in {**self._places, "note": self._note}.items()}
        taken = set(named.values())
        self.names: list[str] = []
        for index in range(max(len(header), *(place + 1 for place in named))):
            if (name := named.get(index)) is None:
                name = header[index]
                # Another batch must not take a column that was passed over for the register.
                while name in taken or (name.lower() in self._places):
                    name += "_2"
                taken.add(name)
            self.names.append(name)

    def block(
        self, rows: "Rows", columns: Mapping[str, "RegisterColumn"], answers: list[str], notes: list[str]
    ) -> Block:
        from tvmcalc.tables.batch import joined_notes

        width, answer = len(rows.columns), self._places[self._target]
        if self._note < width:
            notes = list(map(joined_notes, rows.columns[self._note], notes))
        added = {answer: Texts(answers, plain=True), self._note: Texts(notes)}

        def every_column() -> list[Texts]:
            texts = dict(enumerate(map(Texts, rows.columns)))
            texts |= {self._places[name]: column.texts for name, column in columns.items()} | added
            return [texts[index] for index in range(len(texts))]

        return Block(every_column, rows.lines if rows.doubles and min(added) >= width else (), [*added.values()])
