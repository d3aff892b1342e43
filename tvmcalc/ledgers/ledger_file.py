"""Files of amounts in time, read whole. Footers go first, then rows are chosen, and only then are cells read."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import chain

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_flows
from tvmcalc.core.messages import Messages, Suggestion
from tvmcalc.core.precision import ONE
from tvmcalc.core.wording import counted, listed
from tvmcalc.files.cells.coded import mapped
from tvmcalc.files.cells.dates import read_dates
from tvmcalc.files.cells.marks import Marks
from tvmcalc.files.cells.numbers import negated
from tvmcalc.files.choosing.arithmetic import computed_columns, with_computed
from tvmcalc.files.choosing.header import Wanted, months_in_column
from tvmcalc.files.choosing.where import chosen_rows, kept_rows
from tvmcalc.files.formats.regular import LazyColumns
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import Reading, open_sheet
from tvmcalc.files.sheet import BARE_LIST, Rows, Sheet
from tvmcalc.language.quantity import Quantity

from .footers import Footers
from .kinds import kind_names
from .ledger_cells import netted, read_numbers, read_times, sizes_of
from .ledger_columns import ColumnFinder
from .signs import Side, SignWord, read_words, turned_words, words_of_rows

_NOT_MONEY = ("date", "time", "label", "repeat")
# Groups are held to the limit one by one, and this many times it keeps an endless pipe from filling memory.
_GROUPED = 10
# From about this many rows on, NumPy is loaded anyway.
_LONG = 5000


@dataclass
class Ledger:
    """The chosen rows. `texts` has each numeric column as plain numbers, with nothing for an empty or a bad cell.

    `faults` has, by index, why a row cannot be read. Where rows have `kinds`, `advice` says how to choose among them,
    and `suggestions` gives the likely choices. A list in the notation of the command line comes as `words` alone.
    """

    texts: dict[str, Sequence[str]] = field(default_factory=dict)
    whens: Sequence[Quantity | date | None] = ()
    labels: Sequence[str] = ()
    faults: Mapping[int, BadInput] = field(default_factory=dict)
    kinds: Sequence[str] = ()
    advice: str = ""
    suggestions: Callable[[], list[Suggestion]] = list
    words: Sequence[str] = ()

    @cached_property
    def values(self) -> dict[str, list[Decimal | None]]:
        return {name: [Decimal(text) if text else None for text in texts] for name, texts in self.texts.items()}

    @property
    def is_dated(self) -> bool:
        return isinstance(next(filter(None, self.whens), None), date)

    def in_time(self) -> Iterator[int]:
        """The rows in order of time. Nothing is sorted until one is asked for."""
        timed = {
            row: when.at(ONE) if isinstance(when, Quantity) else when for row, when in enumerate(self.whens) if when
        }
        yield from sorted(timed, key=timed.__getitem__) if timed else range(len(self.whens))


class LedgerFile:
    """A file on its way to a `Ledger`. `sheet` and `rows` change with each step."""

    def __init__(self, reading: Reading, wanted: Wanted, messages: Messages) -> None:
        self._reading = reading
        self._messages = messages
        self.wanted = wanted
        with Source(reading.path, reading.encoding) as source:
            self.sheet = open_sheet(source, reading, wanted, messages)
            self.rows = _whole(self.sheet, _GROUPED if "label" in wanted.chosen else 1)
        if not self.rows.numbers:
            raise BadInput(f"{source.name} has no rows of data")
        self.computed = computed_columns(wanted, self.sheet.header)
        self.money: list[int] = []
        self._words: list[SignWord] = []
        self._only_valued: list[int] = []

    @property
    def is_notation(self) -> bool:
        """A list such as -1000 300x5."""
        return self.sheet.form == BARE_LIST and bool(re.search("@|[0-9]x[0-9]", " ".join(self.rows.columns[0]).lower()))

    def finder(self) -> ColumnFinder:
        return ColumnFinder(
            self.sheet, self.rows, self.wanted, [column.title for column in self.computed], self._messages
        )

    def _place(self, row: int) -> str:
        return self.sheet.place(self.rows.numbers[row])

    def _as_sheet(self) -> Sheet:
        return self.sheet._replace(blocks=iter([self.rows]))

    def choose_rows(self, places: Mapping[str, int]) -> None:
        reading = self._reading
        messages = self._messages
        width = len(self.sheet.header)
        for name, index in places.items():
            if name not in _NOT_MONEY:
                self.money += [index] if index < width else self.computed[index - width].operands.values()
        if places.get("time", 0) < width and places.get("date", 0) < width:
            self.rows = Footers(self.sheet, self.rows, self.wanted, places, self.money).rows_above(messages)
        sides = {Side.PAID: reading.paid, Side.RECEIVED: reading.received}
        words = read_words(sides, self.sheet.header, self.rows.columns, messages)
        (self.rows,) = chosen_rows(self._as_sheet(), reading.conditions, messages).blocks
        if words:
            self._keep_rows_with(words, has_balances="balance" in places)
        self.sheet = with_computed(self._as_sheet(), self.wanted, reading.decimal, messages)
        (self.rows,) = self.sheet.blocks

    def _keep_rows_with(self, words: Sequence[SignWord], has_balances: bool) -> None:
        """A ragged row stays, to be refused: its word may have slipped to another column. So does every balance."""
        held = words_of_rows(words, self.rows.columns, self._place)
        for row in self.rows.faults:
            held[row] = held[row] or words[0]
        cells = self.rows.columns[words[0].column]
        others = Counter(cell for cell, word in zip(cells, held, strict=True) if word is None)
        if others.total() == len(held):
            raise BadInput(f"no row that --where keeps is paid or received; those rows have: {listed(others)}")
        if others:
            names = kind_names(others) or {}
            kinds = Counter(names.get(cell, "others") for cell in others.elements())
            found = ", ".join(f"{count:,} {name}" for name, count in kinds.items())
            self._messages.note(f"{counted(others.total(), 'row')} left out as neither paid nor received: {found}")
        if has_balances:
            self._only_valued = [row for row, word in enumerate(held) if word is None]
            self._words = [word or words[0] for word in held]
        else:
            self.rows = kept_rows(self.rows, [word is not None for word in held])
            self._words = list(filter(None, held))

    def ledger(self, places: Mapping[str, int], flow: str, sides: tuple[str, str], counts_periods: bool) -> Ledger:
        """The column `flow` is made from the `sides`, outgoing and incoming, if the file has either.

        If the ledger `counts_periods`, times in months stay periods, since nothing says how long a period is.
        """
        rows = self.rows
        numeric = {name: index for name, index in places.items() if name not in ("date", "label")}
        marks = Marks(self._as_sheet(), dict.fromkeys(numeric.values(), False), self._reading.decimal, self._messages)
        list(marks.blocks())
        faults = {row: BadInput(fault) for row, fault in rows.faults.items()}
        texts = {name: read_numbers(rows.columns[index], marks[index], name, faults) for name, index in numeric.items()}
        if not texts.keys().isdisjoint(sides):
            texts[flow] = list(map(netted, *(texts.pop(side, [""] * len(rows.numbers)) for side in sides)))
        ledger = Ledger(texts, [None] * len(rows.numbers))
        if "date" in places:
            ledger.whens = read_dates(rows.columns[places["date"]], self._reading.dates, self._place, faults)
        elif "time" in places:
            months = self._months_in_time(places["time"], counts_periods)
            ledger.whens = read_times(texts.pop("time"), months, faults, self._messages)
        if "label" in places:
            ledger.labels = mapped(str.strip, rows.columns[places["label"]])
        ledger.faults = {
            row: BadInput(f"{self._place(row)}: {fault.message}", fault.hint) for row, fault in faults.items()
        }
        if self._words:
            self._turn(ledger, flow)
        return ledger

    def _months_in_time(self, index: int, counts_periods: bool) -> int:
        title = self.sheet.header[index]
        months = months_in_column(self.sheet, index)
        if not months and title.lower().startswith(("year", "month")):
            months = 12 if title.lower().startswith("year") else 1
        if months == 1 and counts_periods:
            self._messages.note(f"{title} counts months, so a period is a month; for rates a year, add --py 12")
            return 0
        if months == 1:
            self._messages.note(f"the times in {title} are taken as months")
        return months

    def _turn(self, ledger: Ledger, flow: str) -> None:
        words = self._words
        amounts = ledger.texts[flow] = list(ledger.texts[flow])
        for row in self._only_valued:
            amounts[row] = ""
        sizes = sizes_of(amounts)
        turned = turned_words(words, sizes, ledger.in_time())
        for row, word in enumerate(words):
            if word in turned:
                amounts[row] = negated(amounts[row])
                sizes[row] = -sizes[row]
        ledger.kinds = [word.text or "(empty)" for word in words]
        reversals = Counter(word.text for word, size in zip(words, sizes, strict=True) if size * word.side < 0)
        if reversals:
            found = ", ".join(f"{count:,} of {text[:40]}" for text, count in reversals.items())
            self._messages.note(f"rows whose sign differs from the rest of their kind count the other way: {found}")


def _whole(sheet: Sheet, times_limit: int) -> Rows:
    blocks: list[Sequence[Sequence[str]]] = []
    numbers: list[Sequence[int]] = []
    faults: dict[int, str] = {}
    count = 0
    for rows in sheet.blocks:
        faults |= {count + row: fault for row, fault in rows.faults.items()}
        blocks.append(rows.columns)
        numbers.append(rows.numbers)
        count += len(rows.numbers)
        check_flows(count // times_limit)
    if count and numbers[-1][-1] - numbers[0][0] == count - 1:
        return Rows(_joined(blocks, count), range(numbers[0][0], numbers[-1][-1] + 1), faults)
    return Rows(_joined(blocks, count), list(chain.from_iterable(numbers)), faults)


def _joined(blocks: Sequence[Sequence[Sequence[str]]], count: int) -> Sequence[Sequence[str]]:
    regular = [block for block in blocks if isinstance(block, LazyColumns)]
    if count > _LONG and len(regular) == len(blocks):
        from tvmcalc.files.formats.long_columns import long_columns

        return long_columns(regular)
    return [list(chain.from_iterable(parts)) for parts in zip(*blocks, strict=True)]
