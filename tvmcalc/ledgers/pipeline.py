"""The one way from a file to a ledger: find the columns, drop footers, choose rows, and only then read cells."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import chain, compress
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_flows, check_periods
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.core.precision import ONE, ZERO
from tvmcalc.core.wording import counted, listed
from tvmcalc.files.cells.coded import mapped
from tvmcalc.files.cells.dates import order_shown, read_dates
from tvmcalc.files.cells.marks import Marks
from tvmcalc.files.cells.numbers import NumberColumn, less_size, read_numbers
from tvmcalc.files.choosing.arithmetic import Computed, computed_columns, with_computed
from tvmcalc.files.choosing.header import Wanted, months_in_column
from tvmcalc.files.choosing.where import chosen_rows, kept_rows
from tvmcalc.files.formats.regular import LazyColumns
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import FileRequest, open_sheet
from tvmcalc.files.sheet import BARE_LIST, Rows, Sheet
from tvmcalc.language.quantity import Quantity

from .footers import Footers
from .kinds import kind_names
from .signs import Side, SignWord, read_sign_words, sign_factors, words_of_rows
from .titles import SIDES

_NOT_MONEY = ("date", "time", "label", "repeat")
# Groups are held to the limit one by one, and this many times it keeps an endless pipe from filling memory.
_GROUPED = 10
# From about this many rows on, NumPy is loaded anyway.
_LONG = 5000
_CALENDAR_YEAR = 1800


class Question(BadInput):
    """A refusal that a terminal can mend by asking for one of the `choices`, though its suggestions may settle more."""

    def __init__(
        self, message: str, hint: str, suggestions: Sequence[Suggestion], choices: Sequence[Suggestion] = ()
    ) -> None:
        super().__init__(message, hint, suggestions)
        self.choices = choices


class FileTable(NamedTuple):
    """A whole file's cells. `places` has the columns that are used, and `money` those that amounts come from."""

    sheet: Sheet
    rows: Rows
    wanted: Wanted
    computed: Sequence[Computed]
    places: Mapping[str, int] = {}
    money: Sequence[int] = ()

    @property
    def header(self) -> Sequence[str]:
        return self.sheet.header

    @property
    def columns(self) -> Sequence[Sequence[str]]:
        return self.rows.columns

    @property
    def is_notation(self) -> bool:
        """Whether the file is a list such as -1000 300x5."""
        return self.sheet.form == BARE_LIST and bool(re.search("@|[0-9]x[0-9]", " ".join(self.columns[0]).lower()))

    def place(self, row: int) -> str:
        return self.sheet.place(self.rows.numbers[row])

    def as_sheet(self) -> Sheet:
        return self.sheet._replace(blocks=iter([self.rows]))


class LedgerForm(NamedTuple):
    """What sets one sort of ledger apart: the columns that it wants, and how it finds them.

    Its amounts are the column `flow`, or else come from the `sides`, outgoing and incoming. If it `counts_periods`,
    times in months stay periods, since nothing says how long a period is.
    """

    wanted: Wanted
    find_columns: Callable[[FileTable], Mapping[str, int]]
    flow: str = "amount"
    sides: tuple[str, str] = SIDES
    counts_periods: bool = False
    takes_notation: bool = True


class Ledger(NamedTuple):
    """The chosen rows of a `table`, as typed columns. A column that the file lacks is empty, or holds only None.

    `faults` has, by row, why it cannot be read. Where rows have `kinds`, `advice` says how to choose among them, and
    `suggestions` gives the likely choices. A list such as -1000 300x5 comes as its words alone, in `notation`.
    """

    table: FileTable
    amounts: NumberColumn = NumberColumn()
    repeats: NumberColumn = NumberColumn()
    balances: NumberColumn = NumberColumn()
    whens: Sequence[Quantity | date | None] = ()
    labels: Sequence[str] = ()
    faults: Mapping[int, BadInput] = {}
    kinds: Sequence[str] = ()
    advice: str = ""
    suggestions: Callable[[], list[Suggestion]] = list
    notation: Sequence[str] = ()

    @property
    def is_dated(self) -> bool:
        return isinstance(next(filter(None, self.whens), None), date)

    def in_time(self) -> Iterator[int]:
        """The rows in order of time. Nothing is sorted until one is asked for."""
        timed = {
            row: when.at(ONE) if isinstance(when, Quantity) else when for row, when in enumerate(self.whens) if when
        }
        yield from sorted(timed, key=timed.__getitem__) if timed else range(len(self.whens))

    def raise_first_fault(self) -> None:
        if self.faults:
            raise self.faults[min(self.faults)]


def read_ledger(request: FileRequest, form: LedgerForm, messages: Messages) -> Ledger:
    """Read a file whole. Nothing is kept between calls, so the same file can be read again with other options."""
    wanted = form.wanted._replace(mentioned=request.mentioned)
    with Source(request.path, request.encoding) as source:
        sheet = open_sheet(source, request, wanted, messages)
        rows = _whole(sheet, _GROUPED if "label" in wanted.chosen else 1)
    sheets = [Suggestion(f"If it is on the sheet {name}:", (SuggestedOption("sheet", name),)) for name in sheet.sheets]
    others = sheets[1:]
    if request.pick and others:
        raise Question("the workbook has several sheets", "", sheets, sheets)
    try:
        if not rows.numbers:
            raise BadInput(f"{source.name} has no rows of data")
        return _ledger(FileTable(sheet, rows, wanted, computed_columns(wanted, sheet.header)), request, form, messages)
    except BadInput as error:
        if not others or (error.suggestions and not isinstance(error, Question)):
            raise
        choices = error.choices if isinstance(error, Question) else ()
        raise Question(error.message, error.hint, [*error.suggestions, *others], [*choices, *others]) from None


def _ledger(table: FileTable, request: FileRequest, form: LedgerForm, messages: Messages) -> Ledger:
    sheet, rows, wanted = table.sheet, table.rows, table.wanted
    if form.takes_notation and table.is_notation and not (request.where or request.has_signs or wanted.chosen):
        return Ledger(table, notation=table.columns[0])
    table = _with_places(table, form.find_columns(table))
    if max(table.places.get("time", 0), table.places.get("date", 0)) < len(table.header):
        table = table._replace(rows=Footers(sheet, rows, wanted, table.places, table.money).rows_above(messages))
    if request.where or request.has_signs:
        request = _settled_by_every_row(table, request)
    table, words = _chosen_rows(table, request, messages)
    ledger = _typed(table, form, request, messages)
    return _with_signs(ledger, words, messages) if words else ledger


def _with_places(table: FileTable, places: Mapping[str, int]) -> FileTable:
    width = len(table.header)
    money: list[int] = []
    for name, index in places.items():
        if name not in _NOT_MONEY:
            money += [index] if index < width else table.computed[index - width].operands.values()
    return table._replace(places=places, money=money)


def _settled_by_every_row(table: FileTable, request: FileRequest) -> FileRequest:
    """With the order of dates and the decimal mark that the whole file shows: rows that are left out may tell them."""
    place = table.places.get("date", len(table.header))
    if not request.dates and place < len(table.header):
        with suppress(BadInput):
            request = request._replace(dates=order_shown(table.columns[place]))
    if not request.decimal:
        marks = Marks(table.as_sheet(), dict.fromkeys(table.money, False), "", Messages())
        with suppress(BadInput):
            list(marks.blocks())
            request = request._replace(decimal=marks.proven)
    return request


def _chosen_rows(table: FileTable, request: FileRequest, messages: Messages) -> tuple[FileTable, list[SignWord | None]]:
    """The rows that the options keep, with their computed columns; and, if signs were chosen, each row's word."""
    sides = {Side.PAID: request.paid, Side.RECEIVED: request.received}
    words = read_sign_words(sides, table.header, table.columns, messages)
    (rows,) = chosen_rows(table.as_sheet(), request.conditions, messages).blocks
    held = _words_held(table._replace(rows=rows), words, messages) if words else []
    # A row that is neither paid nor received still counts for its balance.
    if words and "balance" not in table.places:
        keep = [word is not None for word in held]
        rows, held = kept_rows(rows, keep), list(compress(held, keep))
    sheet = with_computed(table._replace(rows=rows).as_sheet(), table.wanted, request.decimal, messages)
    (rows,) = sheet.blocks
    return table._replace(sheet=sheet, rows=rows), held


def _words_held(table: FileTable, words: Sequence[SignWord], messages: Messages) -> list[SignWord | None]:
    """Each row's word. A ragged row gets one, to be refused later: its own may have shifted to another column."""
    held = words_of_rows(words, table.columns, table.place)
    for row in table.rows.faults:
        held[row] = held[row] or words[0]
    others = Counter(cell for cell, word in zip(table.columns[words[0].column], held, strict=True) if word is None)
    if others.total() == len(held):
        raise BadInput(f"no row that `where` keeps is paid or received; those rows have: {listed(others)}")
    if others:
        names = next(iter(kind_names(others, others.total())), {})
        kinds = Counter(names.get(cell, "others") or "(empty)" for cell in others.elements())
        found = listed((f"{count:,} {name}" for name, count in kinds.items()), 10)
        messages.note(f"{counted(others.total(), 'row')} left out as neither paid nor received: {found}")
    return held


def _typed(table: FileTable, form: LedgerForm, request: FileRequest, messages: Messages) -> Ledger:
    """Read the cells. One that cannot be read is a fault of its row."""
    places, columns = table.places, table.columns
    numeric = {name: index for name, index in places.items() if name not in ("date", "label")}
    marks = Marks(table.as_sheet(), dict.fromkeys(numeric.values(), False), request.decimal, messages)
    list(marks.blocks())
    faults = {row: BadInput(fault) for row, fault in table.rows.faults.items()}
    numbers = {name: read_numbers(columns[index], marks[index], name, faults) for name, index in numeric.items()}
    empty = NumberColumn([""] * len(table.rows.numbers))
    amounts = numbers.get(form.flow, empty)
    if not numbers.keys().isdisjoint(form.sides):
        # Some banks sign their debits, and some do not.
        outgoing, incoming = (numbers.get(side, empty) for side in form.sides)
        amounts = NumberColumn(list(map(less_size, incoming.digits, outgoing.digits)))
    whens: Sequence[Quantity | date | None] = [None] * len(amounts)
    if "date" in places:
        whens = read_dates(columns[places["date"]], request.dates, table.place, faults)
    elif "time" in places:
        months = _months_in_time(table.sheet, places["time"], form.counts_periods, messages)
        whens = _read_times(numbers["time"], months, faults, messages)
    return Ledger(
        table,
        amounts,
        repeats=numbers.get("repeat", NumberColumn()),
        balances=numbers.get("balance", NumberColumn()),
        whens=whens,
        labels=mapped(str.strip, columns[places["label"]]) if "label" in places else (),
        faults={row: BadInput(f"{table.place(row)}: {fault.message}", fault.hint) for row, fault in faults.items()},
    )


def _months_in_time(sheet: Sheet, index: int, counts_periods: bool, messages: Messages) -> int:
    title = sheet.header[index]
    months = months_in_column(sheet, index)
    if not months and title.lower().startswith(("year", "month")):
        months = 12 if title.lower().startswith("year") else 1
    if months == 1 and counts_periods:
        messages.note(f"{title} counts months, so a period is a month; for rates a year, add `py` 12")
        return 0
    if months == 1:
        messages.note(f"the times in {title} are taken as months")
    return months


def _read_times(
    times: NumberColumn, months: int, faults: dict[int, BadInput], messages: Messages
) -> list[Quantity | None]:
    """Turn numbers into times. `months` are those in the column's unit, or 0 if it counts periods."""
    origin = min((Decimal(text) for text in set(times.digits) if text), default=ZERO)
    if any(found := times.mapped(_time_fault)):
        faults |= {row: fault for row, fault in enumerate(found) if fault and row not in faults}
    if months == 12 and origin >= _CALENDAR_YEAR:
        messages.note(f"the year {origin} is taken as time 0")
    else:
        origin = ZERO

    def quantity(time: Decimal | None) -> Quantity | None:
        if time is None:
            return None
        return Quantity(ZERO, months=months * (time - origin)) if months else Quantity(time)

    return times.mapped(quantity)


def _time_fault(time: Decimal | None) -> BadInput | None:
    if time is None:
        return BadInput("the row has no time")
    try:
        check_periods(time, "the time")
    except BadInput as error:
        return error
    return None


def _with_signs(ledger: Ledger, held: Sequence[SignWord | None], messages: Messages) -> Ledger:
    """Give each word's rows the sign of its side. A row without a word has no amount."""
    sizes = ledger.amounts.floats()
    factors = sign_factors(held, sizes, ledger.in_time())
    rows = zip(held, sizes, factors, strict=True)
    if reversals := Counter(word.text for word, size, factor in rows if word and size * factor * word.side < 0):
        found = ", ".join(f"{count:,} of {text[:40]}" for text, count in reversals.items())
        messages.note(f"rows whose sign differs from the rest of their kind count the other way: {found}")
    kinds = [word.text if word else "" for word in held]
    return ledger._replace(amounts=ledger.amounts.signed(factors), kinds=kinds)


def _whole(sheet: Sheet, times_limit: int) -> Rows:
    blocks = []
    faults: dict[int, str] = {}
    count = 0
    for rows in sheet.blocks:
        faults |= {count + row: fault for row, fault in rows.faults.items()}
        blocks.append(rows._replace(lines=()))
        count += len(rows.numbers)
        check_flows(count // times_limit)
    numbers: Sequence[int] = range(blocks[0].numbers[0], blocks[-1].numbers[-1] + 1) if blocks else ()
    if len(numbers) != count:
        numbers = [number for rows in blocks for number in rows.numbers]
    regular = [rows.columns for rows in blocks if isinstance(rows.columns, LazyColumns)]
    if count > _LONG and len(regular) == len(blocks):
        from tvmcalc.files.formats.long_columns import long_columns

        return Rows(long_columns(regular), numbers, faults)
    parts = zip(*(rows.columns for rows in blocks), strict=True)
    return Rows([list(chain.from_iterable(column)) for column in parts], numbers, faults)
