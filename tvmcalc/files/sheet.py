"""A table as every reader gives it: a header, and blocks of rows as text."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple


class Unwrapped(str):
    """The text of a cell such as ="007", which an export writes so that a spreadsheet keeps it as text."""

    __slots__ = ()


class Rows(NamedTuple):
    """A block of rows, by column. `faults` says, by index, what is wrong with a row's very shape.

    `lines` are the rows as comma-separated text, if the file had them so or `doubles` were read.
    `doubles` are the numeric columns, by their place, if all were plain numbers.
    """

    columns: Sequence[Sequence[str]]
    numbers: Sequence[int]
    faults: Mapping[int, str] = {}
    lines: Sequence[str] = ()
    doubles: Mapping[int, Any] = {}


class Sheet(NamedTuple):
    """A header, and its rows as they arrive.

    `form` is the delimiter, or one of the names below. Without a header row, `named` is false.
    `passed_over` numbers the rows of another table above the header, and `units` are the cells of a row under it.
    `sheets` are its workbook's, this one first, unless one was chosen.
    """

    header: Sequence[str]
    blocks: Iterator[Rows]
    form: str
    named: bool = True
    passed_over: Sequence[int] = ()
    units: Mapping[int, str] = {}
    sheets: Sequence[str] = ()

    def place(self, number: int) -> str:
        return f"{'row' if self.form in (WORKBOOK, JSON) else 'line'} {number}"


WORKBOOK = "workbook"
JSON = "json"
ONE_COLUMN = "one column"
BARE_LIST = "bare list"


class Record(NamedTuple):
    cells: Sequence[str]
    number: int
    fault: str = ""


def is_empty(cells: Sequence[str]) -> bool:
    return not any(map(str.strip, cells))


def as_rows(records: Sequence[Record], kept: Sequence[int]) -> Rows | None:
    """The records that are not empty, in the `kept` columns. A value anywhere else is a fault."""
    records = [record for record in records if record.fault or not is_empty(record.cells)]
    if not records:
        return None
    columns = list(zip_longest(*(record.cells[: kept[-1] + 1] for record in records), fillvalue=""))
    columns += [("",) * len(records)] * (kept[-1] + 1 - len(columns))
    faults = {index: record.fault for index, record in enumerate(records) if record.fault}
    places = set(kept)
    for index, record in enumerate(records):
        if len(record.cells) > len(kept) or kept[-1] >= len(kept):
            stray = [cell for place, cell in enumerate(record.cells) if cell.strip() and place not in places]
            if stray:
                faults.setdefault(index, f"the row has more cells than the header: {', '.join(stray)}")
    return Rows([columns[index] for index in kept], [record.number for record in records], faults)
