"""The columns of a long and regular file, cut on arrays. Making a string of each cell would take most of the run."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from tvmcalc.bulk.arrays import Array
from tvmcalc.files.cells.coded import Coded, PlainColumn
from tvmcalc.files.cells.numbers import looks_like_number

from .clean_lines import short_decimals
from .regular import LazyColumns

_WORD = 8
_WIDEST_CODED = 5 * _WORD
_MARGIN = "0" * _WIDEST_CODED
_MIXER = np.uint64(0x9E3779B97F4A7C15)
# For each count of bytes that are left in a cell, the bits of a word that are the cell's.
_OWN_BITS = np.array([(1 << 8 * count) - 1 for count in range(_WORD + 1)], "<u8")


class _Piece(NamedTuple):
    """One block's cells of one column, as places in the block's bytes."""

    text: Array
    starts: Array
    lengths: Array

    def cells(self) -> list[str]:
        """Each is gathered with the byte after it, which becomes a line end."""
        ends = np.cumsum(self.lengths + 1)
        places = np.repeat(self.starts + self.lengths + 1 - ends, self.lengths + 1)
        places += np.arange(len(places))
        gathered = self.text.take(places)
        gathered[ends - 1] = ord("\n")
        cells: list[str] = gathered[:-1].tobytes().decode().split("\n")
        return cells

    def word(self, offset: int) -> Array:
        """The eight bytes of each cell from this one on, filled up with the zeros that no regular cell holds."""
        windows = np.ndarray(len(self.text) - _WORD + 1, "<u8", self.text, strides=(1,))
        return windows[self.starts + offset] & _OWN_BITS.take(self.lengths - offset, mode="clip")


def long_columns(blocks: Sequence[LazyColumns]) -> list[Sequence[str]]:
    """Amounts come as a `PlainColumn` if they can, and short cells of other kinds as `Coded`."""
    return [_column(pieces) for pieces in zip(*map(_pieces, blocks), strict=True)]


def _pieces(block: LazyColumns) -> list[_Piece]:
    text = np.frombuffer(f"{_MARGIN}{block.text}\n{_MARGIN}".encode(errors="replace"), np.uint8)
    ends = np.flatnonzero((text == ord(block.delimiter)) | (text == ord("\n"))).astype(np.int32)
    lengths = np.diff(ends, prepend=np.int32(len(_MARGIN) - 1)) - 1
    starts = ends - lengths
    return [_Piece(text, starts[index :: len(block)], lengths[index :: len(block)]) for index in range(len(block))]


def _column(pieces: Sequence[_Piece]) -> Sequence[str]:
    widest = max(int(piece.lengths.max()) for piece in pieces)
    sample = set(_Piece(pieces[0].text, pieces[0].starts[:100], pieces[0].lengths[:100]).cells())
    if widest > _WIDEST_CODED:
        return _listed(pieces)
    words = [np.concatenate([piece.word(offset) for piece in pieces]) for offset in range(0, max(widest, 1), _WORD)]
    if sum(map(looks_like_number, sample)) > 50:
        doubles = np.concatenate(
            [short_decimals(text, starts, starts + lengths, ".") for text, starts, lengths in pieces]
        )
        return _listed(pieces) if np.isnan(doubles).any() else PlainColumn(_spellings(words), doubles)
    first_alike = _first_alike(words)
    firsts = np.flatnonzero(first_alike == np.arange(len(first_alike), dtype=np.int32))
    places = np.empty_like(first_alike)
    places[firsts] = np.arange(len(firsts))
    cells = _spellings([word[firsts] for word in words]).tolist()
    return Coded(list(map(bytes.decode, cells)), places.take(first_alike))


def _listed(pieces: Sequence[_Piece]) -> list[str]:
    return list(chain.from_iterable(piece.cells() for piece in pieces))


def _spellings(words: Sequence[Array]) -> Array:
    return np.column_stack(words).astype("<u8", copy=False).view(f"S{_WORD * len(words)}").ravel()


def _first_alike(words: Sequence[Array]) -> Array:
    """For each row, the first with the same words. Rows that lose their slot in a hash table try again."""
    count = len(words[0])
    bits = count.bit_length()
    hashes = words[0] * _MIXER
    for word in words[1:]:
        hashes += word
        hashes ^= hashes >> np.uint64(32)
        hashes *= _MIXER
    slots = (hashes >> np.uint64(64 - bits)).view(np.int64)
    table = np.full(1 << bits, count, np.int32)
    np.minimum.at(table, slots, np.arange(count, dtype=np.int32))
    firsts = table.take(slots)
    if len(others := np.flatnonzero(np.any([word.take(firsts) != word for word in words], axis=0))):
        firsts[others] = others[_first_alike([word[others] for word in words])]
    return firsts
