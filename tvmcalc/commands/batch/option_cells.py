"""A file's cells as the values of a command's options: read by the file's conventions, and spelt as one would type."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.files.cells.dates import date_text, is_date
from tvmcalc.files.cells.marks import MARKS, Marks
from tvmcalc.files.cells.numbers import read_number
from tvmcalc.files.choosing.header import months_in_column
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import word_setting
from tvmcalc.language.syntax.dates import read_date, readings, settle_order
from tvmcalc.language.syntax.numbers import MONTHS
from tvmcalc.output.result import Native
from tvmcalc.parameters.kinds import Kind

from .register_column import SPREADSHEET_TIMINGS, refuse_millions

_YES = ("1", "true", "yes", "y", "x")
_NO = ("0", "false", "no", "n")
_NUMERIC_DATE = re.compile(r"(?<![0-9])[0-9]{1,2}([-/.])[0-9]{1,2}\1(?:[0-9]{4}|[0-9]{2})(?![0-9])")
_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)+")


_NUMERIC = (Holds.NUMBER, Holds.MONEY, Holds.RATE, Holds.FREQUENCY, Holds.LENGTH, Holds.MOMENT)


class OptionColumn(NamedTuple):
    place: int
    holds: Holds


def cell_holds(kind: Kind) -> Holds:
    """The cell of an option that takes several values is notation, as an expression is."""
    return Holds.EXPRESSION if kind.many or kind.holds is Holds.FUNCTION else kind.holds


class OptionCells:
    """`columns` are by option. `decimal` and `order` are the mark and the order of dates, if they were stated."""

    def __init__(
        self, sheet: Sheet, columns: Mapping[str, OptionColumn], decimal: str, order: str | None, messages: Messages
    ) -> None:
        self._sheet = sheet
        self._columns = columns
        self._numeric = {place: holds is Holds.RATE for place, holds in columns.values() if holds in _NUMERIC}
        self._marks = Marks(sheet, self._numeric, decimal, messages)
        self._stated_mark = MARKS.get(decimal)
        self._order = order

    def blocks(self) -> Iterator[Rows]:
        """Rows wait while they hold a date that could be read in two ways."""
        waiting: list[Rows] = []
        doubt: tuple[int, str] | None = None
        for rows in self._marks.blocks():
            waiting.append(rows)
            if self._order is None:
                dates = self._numeric_dates(rows)
                self._order = settle_order(dates)
                doubts = ((number, text) for text, number in dates.items() if len(set(readings(text).values())) == 2)
                doubt = doubt or next(doubts, None)
            if self._order or not doubt:
                yield from waiting
                waiting = []
        if waiting and doubt:
            try:
                read_date(doubt[1])
            except BadInput as error:
                message = f"{self._sheet.place(doubt[0])}: {error.message}, and no other date settles it"
                raise BadInput(message, error.hint) from None

    def _numeric_dates(self, rows: Rows) -> dict[str, int]:
        """Each with the number of the first row that has it."""
        dates: dict[str, int] = {}
        for place, holds in self._columns.values():
            if holds in (Holds.DATE, Holds.MOMENT, Holds.EXPRESSION):
                for cell, number in zip(rows.columns[place], rows.numbers, strict=True):
                    texts = [found[0] for found in _NUMERIC_DATE.finditer(cell)]
                    for text in texts if holds is Holds.EXPRESSION else [date_text(cell)]:
                        dates.setdefault(text, number)
        return dates

    def values(self, rows: Rows, row: int) -> dict[str, Sequence[object]]:
        """What the row gives for each option. An empty cell gives nothing."""
        if row in rows.faults:
            raise BadInput(rows.faults[row])
        cells = {name: rows.columns[column.place][row] for name, column in self._columns.items()}
        return {name: self._value(name, cell) for name, cell in cells.items() if cell.strip()}

    def respelt(self, rows: Rows) -> Rows:
        """With the options' numbers as plain ones, as a batch writes registers."""
        columns = list(rows.columns)
        for place, is_rate in self._numeric.items():
            columns[place] = [_plain(cell, self._marks[place], is_rate) for cell in columns[place]]
        return rows._replace(columns=columns)

    def _value(self, name: str, cell: str) -> Sequence[object]:
        holds = self._columns[name].holds
        word = cell.strip()
        if holds is Holds.WORD:
            return [SPREADSHEET_TIMINGS.get(word.lower(), word) if name == "timing" else word]
        if holds is Holds.EXPRESSION:
            return [self._notation(item.strip()) for item in word.split(";") if item.strip()]
        if holds is Holds.DATE or (holds is Holds.MOMENT and is_date(cell)):
            return [read_date(date_text(cell), self._order)]
        if holds is Holds.FLAG and word.lower() in (*_YES, *_NO):
            return [word.lower() in _YES]
        if holds is not Holds.FLAG and (number := self._number(name, cell)):
            return [number]
        raise BadInput(f"cannot read {name.lower()} from {word[:40]!r}")

    def _number(self, name: str, cell: str) -> str | None:
        """Never an expression, so that a cell such as n/a or 99-16 is not worked out."""
        place, holds = self._columns[name]
        word = cell.strip()
        number = read_number(cell, self._marks[place])
        if number is None:
            is_frequency = word_setting("cy", word) or re.fullmatch("[0-9]+/[0-9]+", word)
            is_known = is_frequency if holds is Holds.FREQUENCY else word_setting("n", word)
            return word if is_known else None
        if holds in (Holds.LENGTH, Holds.MOMENT):
            refuse_millions(name, word)
            months = MONTHS.get(number.unit) or months_in_column(self._sheet, place)
            return None if number.unit == "%" else number.text + {0: "", 1: "mo", 12: "y"}[months]
        if not number.unit or (number.unit == "%" and holds is Holds.RATE):
            return number.text + number.unit
        return None

    def _notation(self, text: str) -> str:
        """A comma separates here, unless the file's other columns have a decimal comma."""
        text = _NUMERIC_DATE.sub(lambda found: str(read_date(found[0], self._order)), text)
        if "," not in (self._stated_mark, *(self._marks[place] for place in self._numeric)):
            return text

        def plain(found: re.Match[str]) -> str:
            if number := read_number(found[0], ","):
                return number.text
            raise BadInput(f"cannot read {found[0][:40]!r} with a decimal comma", "Separate a list's items with ;.")

        return _DIGITS.sub(plain, text)


def _plain(cell: str, mark: str, is_rate: bool) -> str:
    number = read_number(cell, mark)
    if number and (not number.unit or (is_rate and number.unit == "%")):
        return Native(number.text)
    return cell
