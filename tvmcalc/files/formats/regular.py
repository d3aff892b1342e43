"""The usual block of delimited text, in which each line is one row of the right width, cut up without a Python loop.

Each function gives None for any other block, which `delimited` then reads record by record.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import chain
from typing import Any

from tvmcalc.files.sheet import Rows, is_empty

from .records import is_spaced

_CELL_END = "\x1f"
_QUOTED = "\x00"


def regular_rows(
    text: str, lines: list[str], delimiter: str, width: int, kept: Sequence[int], number: int
) -> Rows | None:
    numbers = range(number, number + len(lines))
    is_plain = delimiter == "," and '"' not in text
    if _CELL_END in text or _QUOTED in text or not delimiter.isascii():
        return None
    if '"' not in text:
        columns = _unquoted_columns(text, len(lines), delimiter, width)
    elif '="' in text:
        return None
    else:
        columns = _simply_quoted_columns(text, len(lines), delimiter, width) or _csv_columns(lines, delimiter, width)
    if columns is None:
        return None
    if isinstance(columns, LazyColumns) and len(kept) == width:
        # Plain ASCII lines need no search for an empty row, unless one starts with a character up to the comma.
        is_filled = is_plain and text.isascii() and min(lines) >= "-"
        if not is_filled and re.search(rf"\n[\s{re.escape(columns.delimiter)}]*?\n", f"\n{columns.text}\n"):
            return None
        return Rows(columns, numbers, {}, lines if is_plain else ())
    may_have_empty_rows = not any(all(map(str.strip, column)) for column in columns)
    if may_have_empty_rows or not all(is_empty(columns[index]) for index in set(range(width)).difference(kept)):
        return None
    return Rows([columns[index] for index in kept], numbers)


def _unquoted_columns(text: str, count: int, delimiter: str, width: int) -> Sequence[Sequence[str]] | None:
    separators = text.encode(errors="replace").translate(None, _all_bytes_but(delimiter + "\n")) + b"\n"
    is_regular = separators == f"{delimiter * (width - 1)}\n".encode() * count
    return LazyColumns(text, delimiter, width) if is_regular else None


@cache
def _all_bytes_but(kept: str) -> bytes:
    return bytes(code for code in range(256) if chr(code) not in kept)


def _simply_quoted_columns(text: str, count: int, delimiter: str, width: int) -> Sequence[Sequence[str]] | None:
    """Where quotation marks only ever enclose whole cells, dropping them takes half the time of the csv module."""
    parts = text.split('"')
    outside = _QUOTED.join(parts[::2]).replace(delimiter, _CELL_END)
    fenced = _CELL_END + outside.replace("\n", _CELL_END) + _CELL_END
    whole_cells = fenced.count(_CELL_END + _QUOTED) == fenced.count(_QUOTED + _CELL_END) == len(parts) // 2
    if not whole_cells or len(parts) % 2 == 0 or outside.count("\n") != count - 1:
        return None
    parts[::2] = outside.split(_QUOTED)
    return _unquoted_columns("".join(parts), count, _CELL_END, width)


def _csv_columns(lines: list[str], delimiter: str, width: int) -> Sequence[Sequence[str]] | None:
    """Each line gets a last cell that marks its end, which shows whether every row has the right width."""
    ending = delimiter + _CELL_END
    spacings = {is_spaced(line, delimiter) for line in lines}
    if len(spacings) > 1:
        return None
    try:
        ended = (line + ending for line in lines)
        reader = csv.reader(ended, delimiter=delimiter, strict=True, skipinitialspace=spacings.pop())
        cells = list(chain.from_iterable(reader))
    except csv.Error:
        return None
    if len(cells) != len(lines) * (width + 1) or cells[width :: width + 1].count(_CELL_END) != len(lines):
        return None
    return [cells[index :: width + 1] for index in range(width)]


class LazyColumns(Sequence[Sequence[str]]):
    """Cells kept as unquoted lines of `text`. Making a string of each costs as much as all the rest of a batch."""

    def __init__(self, text: str, delimiter: str, width: int) -> None:
        self.text = text
        self.delimiter = delimiter
        self._width = width

    def __len__(self) -> int:
        return self._width

    def __getitem__(self, index: Any) -> Any:
        return self._columns[index]

    def extended(self, columns: Sequence[Sequence[str]]) -> LazyColumns:
        """With more columns, whose cells hold no delimiter."""
        lines = map(self.delimiter.join, zip(self.text.split("\n"), *columns, strict=True))
        return LazyColumns("\n".join(lines), self.delimiter, self._width + len(columns))

    @cached_property
    def _columns(self) -> list[list[str]]:
        cells = self.text.replace("\n", self.delimiter).split(self.delimiter)
        return [cells[index :: self._width] for index in range(self._width)]
