"""A column of numbers that can be had at any precision: as doubles at once, and as exact digits for a few rows."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from .arrays import Array, FloatType, pick


class Numbers(NamedTuple):
    """`doubles` is NaN where a row has no value. Without `spell`, a double stands for the digits that it prints as."""

    doubles: Array
    spell: Callable[[Array], Sequence[str]] | None = None

    def digits(self, rows: Array) -> Sequence[str]:
        if self.spell is not None:
            return self.spell(rows)
        if np.ndim(self.doubles) == 0:
            return [repr(float(self.doubles))] * len(rows)
        return list(map(repr, self.doubles[rows].tolist()))

    def decimals(self, rows: Array) -> list[Decimal]:
        if np.ndim(self.doubles) == 0 and len(rows):
            return [Decimal(self.digits(rows[:1])[0])] * len(rows)
        return list(map(Decimal, self.digits(rows)))

    def floats(self, rows: Array, dtype: FloatType) -> Array:
        """A wider type is read from the digits, since a double has already lost what it would add."""
        if dtype is np.float64:
            return pick(self.doubles, rows)
        if np.ndim(self.doubles) == 0:
            return dtype(self.digits(rows[:1])[0])
        return np.array(self.digits(rows), dtype)

    def overlaid(self, covered: Array, top: Numbers) -> Numbers:
        """These numbers, with those of `top` in the rows where `covered` is true."""
        if not covered.any():
            return self
        if covered.all():
            return top

        def spell(rows: Array) -> Sequence[str]:
            texts = np.empty(len(rows), object)
            on_top = covered[rows]
            texts[on_top] = top.digits(rows[on_top])
            texts[~on_top] = self.digits(rows[~on_top])
            return list(texts)

        return Numbers(np.where(covered, top.doubles, self.doubles), spell)


def constant(value: Decimal) -> Numbers:
    return Numbers(np.float64(value), lambda rows: [str(value)] * len(rows))


def doubles_of(numbers: Sequence[float]) -> Array:
    """struct converts a list in two thirds of the time that NumPy takes."""
    doubles = np.empty(len(numbers))
    struct.pack_into(f"{len(numbers)}d", doubles.data, 0, *numbers)
    return doubles


def spelt(doubles: Array, texts: Sequence[str]) -> Numbers:
    """Numbers whose digits are at hand for every row."""
    return Numbers(doubles, lambda rows: [texts[row] for row in rows.tolist()])


MISSING = Numbers(np.float64("nan"))
