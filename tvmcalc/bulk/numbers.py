"""Columns of numbers, and of problems, at any precision: as doubles at once, and as exact digits for a few rows."""

from __future__ import annotations

import struct
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from tvmcalc.core.annuities.problem import Problem

from .arrays import Array, FloatType, pick


class Numbers(NamedTuple):
    """A column of numbers, NaN where a row has none. Without `spell`, a double stands for the digits it prints as."""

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
        """These rows as floats. A wider type is read from the digits, since a double has lost what it would add."""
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
    """A list as an array. struct converts it in two thirds of the time that NumPy takes."""
    doubles = np.empty(len(numbers))
    struct.pack_into(f"{len(numbers)}d", doubles.data, 0, *numbers)
    return doubles


def spelt(doubles: Array, texts: Sequence[str]) -> Numbers:
    """Numbers whose digits are at hand for every row."""
    return Numbers(doubles, lambda rows: [texts[row] for row in rows.tolist()])


MISSING = Numbers(np.float64("nan"))


class Problems(NamedTuple):
    """Problems by column. Each field is among the `numbers` or the `words`, for every row or as one value for all."""

    numbers: Mapping[str, Numbers]
    words: Mapping[str, Array]
    size: int

    def floats(self, rows: Array, dtype: FloatType = np.float64) -> Any:
        """One problem whose fields are arrays."""
        fields = {name: column.floats(rows, dtype) for name, column in self.numbers.items()}
        return Problem(**fields, **{name: pick(column, rows) for name, column in self.words.items()})

    def decimals(self, rows: Array) -> list[Problem]:
        fields = {name: column.decimals(rows) for name, column in self.numbers.items()}
        for name, column in self.words.items():
            fields[name] = np.broadcast_to(pick(column, rows), len(rows)).tolist()
        return list(map(Problem, *(fields[name] for name in Problem._fields)))
