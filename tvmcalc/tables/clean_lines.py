"""The numbers in lines of plain comma-separated text, read without making a string of each cell."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from ..bulk.arrays import Array
from ..output.delimited import GUARDED_STARTS
from .sheet import Rows

_WINDOW = 16
_POINT = (ord(".") - ord("0")) % 256
_GUARDED = np.array([chr(code) in GUARDED_STARTS for code in range(256)])
# For each length, a window's bytes that belong to a cell of that length.
_OWN_BYTES = (255 * np.tri(_WINDOW, k=-1, dtype=np.uint8)[:, ::-1]).copy().view(f"V{_WINDOW}").ravel()


def with_doubles(rows: Rows, numeric: Collection[int]) -> Rows:
    """The rows as they were, if a number is not plain or a text would need guarding as it is written out."""
    width = len(rows.columns)
    text = np.frombuffer("\n".join(["0" * _WINDOW, *rows.lines, ""]).encode(errors="replace"), np.uint8)
    edges = np.flatnonzero((text == ord(",")) | (text == ord("\n")))
    if len(edges) != 1 + width * len(rows.lines):
        return rows
    starts, ends = (part.reshape(-1, width).T for part in (edges[:-1] + 1, edges[1:]))
    if any(_GUARDED.take(text.take(starts[index])).any() for index in range(width) if index not in numeric):
        return rows
    doubles = {index: _short_decimals(text, starts[index], ends[index]) for index in numeric}
    if others := [index for index in numeric if doubles[index] is None]:
        doubles |= _any_doubles(rows.lines, others)
    return rows if any(column is None for column in doubles.values()) else rows._replace(doubles=doubles)


def in_range(doubles: Array) -> bool:
    return bool(np.abs(doubles).max() < 1e290)


def _any_doubles(lines: Sequence[str], columns: Sequence[int]) -> dict[int, Array]:
    try:
        table = np.loadtxt(lines, comments=None, delimiter=",", usecols=columns, ndmin=2).T.copy()
    except ValueError:
        return {}
    return dict(zip(columns, table, strict=True)) if table.shape[1] == len(lines) and in_range(table) else {}


def _short_decimals(text: Array, starts: Array, ends: Array) -> Array | None:
    """Cells like -1264.14, several times as fast as `loadtxt`.

    Up to 15 digits and their power of ten are exact in doubles, so one division gives the nearest double.
    """
    negative = text.take(starts) == ord("-")
    lengths = ends - starts - negative
    if lengths.min() < 1 or lengths.max() >= _WINDOW:
        return None
    windows = np.ndarray(len(text) - _WINDOW + 1, f"V{_WINDOW}", text, strides=(1,))
    digits = (windows[ends - _WINDOW].view(np.uint8) - np.uint8(ord("0"))) & _OWN_BYTES.take(lengths).view(np.uint8)
    points = digits == _POINT
    digits *= ~points
    # The point is read as a digit 0, and by itself as the power of ten that it stands at.
    number, point = _whole_numbers(digits), _whole_numbers(points.view(np.uint8))
    if digits.max() > 9 or np.count_nonzero(points) != np.count_nonzero(point) or point[lengths == 1].any():
        return None
    scale = np.maximum(point, 1)
    size = (number - 9 * point * np.floor(number / (10 * scale))) / scale
    return np.where(negative, -size, size)


def _whole_numbers(digits: Array) -> Array:
    """Each window of digits as a number. One multiplication joins each pair of neighbours, which halves their count."""
    for size, base in ((2, 10), (4, 100), (8, 10_000)):
        kind, half = np.dtype(f"<u{size}"), 4 * size
        digits = (digits.view(kind) * kind.type((base << half) + 1) >> kind.type(half)).astype(kind, copy=False)
    halves = digits.view("<i8").astype(np.float64)
    return halves[::2] * 1e8 + halves[1::2]
