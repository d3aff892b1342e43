"""The numbers in a regular block of delimited text, read without making a string of each cell."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tvmcalc.bulk.arrays import Array
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.sheet import Rows
from tvmcalc.language.registers import REGISTERS, word_setting
from tvmcalc.output.delimited import GUARDED_STARTS

from .regular import LazyColumns

_WINDOW = 16
# Bytes before and after a block, so that a window at any cell stays within the array.
MARGIN = 40
_COMMA, _LINE_END = b",\n"
_GUARDED = np.array([chr(code) in GUARDED_STARTS for code in range(256)])
# For each length, a window's bytes that belong to a cell of that length.
_OWN_BYTES = (255 * np.tri(_WINDOW, k=-1, dtype=np.uint8)[:, ::-1]).copy().view(f"V{_WINDOW}").ravel()


class QuickColumn(NamedTuple):
    """A column as doubles, and by row its `odd` cells. If `short`, each double prints as its cell's digits."""

    doubles: Array
    odd: Mapping[int, str]
    short: bool


class Piece(NamedTuple):
    """One block's cells of one column, as places in the block's bytes."""

    text: Array
    starts: Array
    lengths: Array

    def cells(self, rows: Array | slice = slice(None)) -> list[str]:
        """Each is gathered with the byte after it, which becomes a line end."""
        sizes = self.lengths[rows] + 1
        ends = np.cumsum(sizes)
        places = np.repeat(self.starts[rows] + sizes - ends, sizes)
        places += np.arange(len(places))
        gathered = self.text.take(places)
        gathered[ends - 1] = ord("\n")
        cells: list[str] = gathered.tobytes().decode().split("\n")[:-1]
        return cells


def cut(block: LazyColumns) -> tuple[Array, Array, list[Piece]]:
    """A block's bytes, the places of the separators around its cells, and its columns."""
    text = np.frombuffer(f"{'0' * MARGIN}\n{block.text}\n{'0' * MARGIN}".encode(errors="replace"), np.uint8)
    edges = np.flatnonzero((text == ord(block.delimiter)) | (text == _LINE_END)).astype(np.int32)
    starts, lengths = (part.reshape(-1, len(block)).T for part in (edges[:-1] + 1, np.diff(edges) - 1))
    return text, edges, [Piece(text, *column) for column in zip(starts, lengths, strict=True)]


def with_doubles(rows: Rows, marks: Mapping[int, str]) -> Rows:
    """Read the columns in `marks` as doubles, each under its decimal mark, or as whole numbers if it has none.

    The rows come back as they were if a cell would be written out in another spelling, or would need guarding.
    """
    if not isinstance(rows.columns, LazyColumns):
        return rows
    text, edges, columns = cut(rows.columns)
    others = [index for index in range(len(columns)) if index not in marks]
    if any(_GUARDED.take(text.take(columns[index].starts[columns[index].lengths > 0])).any() for index in others):
        return rows
    doubles = {index: _short_column(columns[index], mark) for index, mark in marks.items()}
    if rows.lines and (unread := [index for index in marks if doubles[index] is None]):
        for index, column in _any_doubles(rows.lines, unread).items():
            if _zeros_are_exact(column, columns[index]):
                doubles[index] = QuickColumn(column, {}, short=False)
    if any(column is None for column in doubles.values()):
        return rows
    return rows._replace(doubles=doubles, lines=rows.lines or _as_csv(text, edges, len(columns), others))


def _as_csv(text: Array, edges: Array, width: int, text_columns: Sequence[int]) -> list[str]:
    """With commas between the cells, decimal points, and quotation marks around text that holds a comma."""
    commas = np.flatnonzero(text == _COMMA)
    cells = np.searchsorted(edges, commas) - 1
    in_text = np.isin(np.arange(width), text_columns).take(cells % width)
    quoted = np.flatnonzero(np.bincount(cells[in_text]))
    text = text.copy()
    text[commas[~in_text]] = ord(".")
    text[edges[1:].reshape(-1, width)[:, :-1]] = _COMMA
    text = np.insert(text, np.column_stack((edges[quoted] + 1, edges[quoted + 1])).ravel(), ord('"'))
    lines: list[str] = text[MARGIN + 1 : -MARGIN - 1].tobytes().decode().split("\n")
    return lines


def _zeros_are_exact(doubles: Array, piece: Piece) -> bool:
    """A number such as 1e-400 is 0 as a double."""
    rows = np.flatnonzero((doubles == 0) & (piece.lengths >= len("1e-400")))
    return not any(re.match(r"[^eE]*[1-9]", cell) for cell in set(piece.cells(rows)))


def _any_doubles(lines: Sequence[str], columns: Sequence[int]) -> dict[int, Array]:
    try:
        table = np.loadtxt(lines, comments=None, delimiter=",", usecols=columns, ndmin=2).T.copy()
    except ValueError:
        return {}
    sizes = np.abs(table)
    in_range = sizes.max() < 1e290 and not ((sizes > 0) & (sizes < 1e-290)).any()
    return dict(zip(columns, table, strict=True)) if table.shape[1] == len(lines) and in_range else {}


def _short_column(piece: Piece, mark: str) -> QuickColumn | None:
    doubles = short_decimals(piece, mark)
    rows = np.flatnonzero(np.isnan(doubles))
    # The first few show, at little cost, a whole column of some other kind of cell.
    for sample in (rows[:4], rows):
        cells = piece.cells(sample)
        if not all(map(_is_written_as_it_is, set(cells))):
            return None
    return QuickColumn(doubles, dict(zip(rows.tolist(), cells, strict=True)), short=True)


@lru_cache(maxsize=1024)
def _is_written_as_it_is(cell: str) -> bool:
    """Whether a cell of a numeric column is empty, or a text that says nothing of the decimal mark, such as n/a."""
    if not cell:
        return True
    if cell != cell.strip() or cell[0] in GUARDED_STARTS or "," in cell or looks_like_number(cell):
        return False
    return cell == cell.lower() or not any(word_setting(name, cell) for name in REGISTERS)


def short_decimals(piece: Piece, mark: str) -> Array:
    """Cells like -1264.14, several times as fast as `loadtxt`. Any other cell gives NaN.

    Up to 15 digits and their power of ten are exact in doubles, so one division gives the nearest double.
    """
    text = piece.text
    negative = text.take(piece.starts) == ord("-")
    lengths = piece.lengths - negative
    windows = np.ndarray(len(text) - _WINDOW + 1, f"V{_WINDOW}", text, strides=(1,))
    digits = windows[piece.starts + piece.lengths - _WINDOW].view(np.uint8) - np.uint8(ord("0"))
    digits &= _OWN_BYTES.take(lengths, mode="clip").view(np.uint8)
    points = digits == (ord(mark or "\n") - ord("0")) % 256
    odd = (lengths < 1) | (lengths >= _WINDOW)
    if points.any():
        digits *= ~points
        # The point is read as a digit 0, and by itself as the power of ten that it stands at.
        number = _whole_numbers(digits)
        point = _whole_numbers(points.view(np.uint8))
        scale = np.maximum(point, 1)
        size = (number - 9 * point * np.floor(number / (10 * scale))) / scale
        odd |= (lengths == 1) & (point > 0)
        if np.count_nonzero(points) != np.count_nonzero(point):
            odd |= points.reshape(-1, _WINDOW).sum(axis=1) > 1
    else:
        size = _whole_numbers(digits)
    if digits.max() > 9:
        odd[np.flatnonzero(digits > 9) // _WINDOW] = True
    size[odd] = np.nan
    return np.where(negative, -size, size)


def _whole_numbers(digits: Array) -> Array:
    """Each window of digits as a number. One multiplication joins each pair of neighbours, which halves their count."""
    for size, base in ((2, 10), (4, 100), (8, 10_000)):
        kind = np.dtype(f"<u{size}")
        half = 4 * size
        digits = (digits.view(kind) * kind.type((base << half) + 1) >> kind.type(half)).astype(kind, copy=False)
    halves = digits.view("<i8").astype(np.float64)
    return halves[::2] * 1e8 + halves[1::2]
