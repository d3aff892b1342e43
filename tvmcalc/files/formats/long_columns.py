"""The columns of a long and regular file, cut on arrays. Making a string of each cell would take most of the run."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from tvmcalc.bulk.arrays import Array
from tvmcalc.files.cells.coded import Coded, PlainColumn
from tvmcalc.files.cells.numbers import looks_like_number

from .clean_lines import MARGIN, Piece, cut, short_decimals
from .regular import LazyColumns

_WORD = 8
_MIXER = np.uint64(0x9E3779B97F4A7C15)
# For each count of bytes that are left in a cell, the bits of a word that are the cell's.
_OWN_BITS = np.array([(1 << 8 * count) - 1 for count in range(_WORD + 1)], "<u8")


def long_columns(blocks: Sequence[LazyColumns]) -> list[Sequence[str]]:
    """Amounts come as a `PlainColumn` if they can, and short cells of other kinds as `Coded`."""
    return [_column(pieces) for pieces in zip(*(cut(block)[2] for block in blocks), strict=True)]


def _word(piece: Piece, offset: int) -> Array:
    """The eight bytes of each cell from this one on, filled up with the zeros that no regular cell holds."""
    windows = np.ndarray(len(piece.text) - _WORD + 1, "<u8", piece.text, strides=(1,))
    return windows[piece.starts + offset] & _OWN_BITS.take(piece.lengths - offset, mode="clip")


def _column(pieces: Sequence[Piece]) -> Sequence[str]:
    widest = max(int(piece.lengths.max()) for piece in pieces)
    if widest > MARGIN:
        return _listed(pieces)
    words = [np.concatenate([_word(piece, offset) for piece in pieces]) for offset in range(0, max(widest, 1), _WORD)]
    if sum(map(looks_like_number, set(pieces[0].cells(slice(100))))) > 50:
        doubles = np.concatenate([short_decimals(piece, ".") for piece in pieces])
        return _listed(pieces) if np.isnan(doubles).any() else PlainColumn(_spellings(words), doubles)
    first_alike = _first_alike(words)
    firsts = np.flatnonzero(first_alike == np.arange(len(first_alike), dtype=np.int32))
    places = np.empty_like(first_alike)
    places[firsts] = np.arange(len(firsts))
    cells = _spellings([word[firsts] for word in words]).tolist()
    return Coded(list(map(bytes.decode, cells)), places.take(first_alike))


def _listed(pieces: Sequence[Piece]) -> list[str]:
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
