"""Reading a cell by what its column holds, and by the file's conventions. A cell is never worked out as arithmetic."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.files.cells.dates import date_text, is_date_cell
from tvmcalc.files.cells.marks import MARKS, Marks
from tvmcalc.files.cells.numbers import Number, cell_number
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import word_setting
from tvmcalc.language.syntax.dates import read_date, readings, settle_order
from tvmcalc.language.syntax.numbers import DAYS, MONTHS
from tvmcalc.output.result import Native
from tvmcalc.parameters.kinds import Kind

SPREADSHEET_TIMINGS = {"0": "end", "1": "begin", "false": "end", "true": "begin"}
_YES = ("1", "true", "yes", "y", "x")
_NO = ("0", "false", "no", "n")
_NUMERIC_DATE = re.compile(r"(?<![0-9])[0-9]{1,2}([-/.])[0-9]{1,2}\1(?:[0-9]{4}|[0-9]{2})(?![0-9])")
_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)+")
_PLAIN = re.compile(r"-?(?:0|[1-9][0-9]{0,20})(?:\.[0-9]{1,20})?")
_LENGTHS = (Holds.LENGTH, Holds.MOMENT)
_NUMERIC = (Holds.NUMBER, Holds.MONEY, Holds.RATE, Holds.FREQUENCY, *_LENGTHS)


# Compared by identity, which makes it a cheap part of a cache's key.
@dataclass(frozen=True, eq=False)
class InputColumn:
    """The column that gives the option or register `name`. A bare length in it counts `months`, or else periods."""

    name: str
    place: int
    holds: Holds
    months: int = 0


def cell_holds(kind: Kind) -> Holds:
    """What a cell holds for an option of this kind. Several values, or a function, are typed as an expression is."""
    return Holds.EXPRESSION if kind.many or kind.holds is Holds.FUNCTION else kind.holds


def read_cell(cell: str, column: InputColumn, mark: str) -> Number | str | None:
    """A cell's number, whose unit is %, d, mo, y or nothing; or its word, such as monthly or 1/2; or else None."""
    holds = column.holds
    word = cell.strip()
    if holds is Holds.WORD:
        return SPREADSHEET_TIMINGS.get(word.lower(), word) if column.name == "timing" else word
    number = _number(cell, mark)
    if number is None:
        if holds is Holds.FREQUENCY:
            return word if word_setting("cy", word) or re.fullmatch("[0-9]+/[0-9]+", word) else None
        return word if word_setting("n", word) else None
    if holds in _LENGTHS and number.unit != "%":
        if word.lower().endswith("m"):
            raise BadInput(f"{column.name} is {word[:40]}, which would be millions", "For months, write mo.")
        if number.unit in DAYS:
            return Number(number.text, "d")
        return Number(number.text, {0: "", 1: "mo", 12: "y"}[MONTHS.get(number.unit, column.months)])
    return number if not number.unit or (number.unit == "%" and holds is Holds.RATE) else None


def _number(cell: str, mark: str) -> Number | None:
    """Read a number. The usual cell is plain already, which takes a tenth of the time to see."""
    return Number(cell) if mark == "." and _PLAIN.fullmatch(cell) else cell_number(cell, mark)


def unreadable(cell: str, column: InputColumn, hint: str = "") -> BadInput:
    return BadInput(f"cannot read {column.name.lower()} from {cell.strip()[:40]!r}", hint)


class OptionCells:
    """Reads a sheet's cells as options. `decimal` and `order` are the mark and the order of dates, if stated."""

    def __init__(
        self, sheet: Sheet, columns: Sequence[InputColumn], decimal: str, order: str | None, messages: Messages
    ) -> None:
        self._sheet = sheet
        self._columns = columns
        self._numeric = {each.place: each.holds is Holds.RATE for each in columns if each.holds in _NUMERIC}
        self.marks = Marks(sheet, self._numeric, decimal, messages)
        self._stated_mark = MARKS.get(decimal)
        self._order = order

    def blocks(self) -> Iterator[Rows]:
        """The sheet's blocks. Rows wait while they hold a date that could be read in two ways."""
        waiting: list[Rows] = []
        doubt: tuple[int, str] | None = None
        for rows in self.marks.blocks():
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
        """The dates in these rows, each with the number of the first row that has it."""
        dates: dict[str, int] = {}
        for column in self._columns:
            if column.holds in (Holds.DATE, Holds.MOMENT, Holds.EXPRESSION):
                for cell, number in zip(rows.columns[column.place], rows.numbers, strict=True):
                    texts = [found[0] for found in _NUMERIC_DATE.finditer(cell)]
                    for text in texts if column.holds is Holds.EXPRESSION else [date_text(cell)]:
                        dates.setdefault(text, number)
        return dates

    def values(self, rows: Rows, row: int) -> dict[str, Sequence[object]]:
        """What the row gives for each option. An empty cell gives nothing."""
        if row in rows.faults:
            raise BadInput(rows.faults[row])
        cells = ((column, rows.columns[column.place][row]) for column in self._columns)
        return {column.name: self._value(cell, column) for column, cell in cells if cell.strip()}

    def respelt(self, rows: Rows) -> Rows:
        """The rows with the options' numbers as plain ones, as a batch writes registers."""
        columns = list(rows.columns)
        for place, is_rate in self._numeric.items():
            columns[place] = [_plain(cell, self.marks[place], is_rate) for cell in columns[place]]
        return rows._replace(columns=columns)

    def amounts(self, rows: Rows) -> list[list[float]]:
        """The columns of money, with 0 for a cell that is no number."""
        places = [column.place for column in self._columns if column.holds is Holds.MONEY]
        columns = ((_number(cell, self.marks[place]) for cell in rows.columns[place]) for place in places)
        return [[float(number.text) if number else 0.0 for number in column] for column in columns]

    def _value(self, cell: str, column: InputColumn) -> Sequence[object]:
        holds = column.holds
        word = cell.strip()
        if holds is Holds.EXPRESSION:
            return [self._notation(item.strip()) for item in word.split(";") if item.strip()]
        if holds is Holds.DATE or (holds is Holds.MOMENT and is_date_cell(cell)):
            return [read_date(date_text(cell), self._order)]
        if holds is Holds.FLAG:
            if word.lower() in (*_YES, *_NO):
                return [word.lower() in _YES]
        elif value := read_cell(cell, column, self.marks[column.place] if holds in _NUMERIC else "."):
            if isinstance(value, str):
                return [value]
            # A bare number is given as one, so that it is not parsed as an expression.
            return [Decimal(value.text) if holds in _NUMERIC and not value.unit else value.text + value.unit]
        raise unreadable(cell, column)

    def _notation(self, text: str) -> str:
        """The text with ISO dates and decimal points. A comma separates, unless the file has a decimal comma."""
        text = _NUMERIC_DATE.sub(lambda found: str(read_date(found[0], self._order)), text)
        if "," not in (self._stated_mark, *(self.marks[place] for place in self._numeric)):
            return text

        def plain(found: re.Match[str]) -> str:
            if number := _number(found[0], ","):
                return number.text
            raise BadInput(f"cannot read {found[0][:40]!r} with a decimal comma", "Separate a list's items with ;.")

        return _DIGITS.sub(plain, text)


def _plain(cell: str, mark: str, is_rate: bool) -> str:
    number = _number(cell, mark)
    if number and (not number.unit or (is_rate and number.unit == "%")):
        return Native(number.text)
    return cell
