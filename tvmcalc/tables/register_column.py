"""A block's column of one register, as arrays for the bulk solver and as exact settings for the decimal one."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

import numpy as np
import orjson

from ..bulk.arrays import Array, FloatType
from ..core.errors import BadInput
from ..core.limits import check_input
from ..core.precision import ZERO, context
from ..language.numbers import MONTHS
from ..language.quantity import Quantity
from ..language.registers import REGISTERS, Setting, word_setting
from ..output.result import Texts
from .cells import plain_numbers, read_number

_FRACTIONS = context(60)


class RegisterColumn:
    """`texts` are the cells in the spelling that any later reader takes; a cell in `faults` stays as it was."""

    def __init__(self, name: str, cells: Sequence[str], mark: str) -> None:
        self.name = name
        self.faults: dict[int, str] = {}
        self._settings: dict[int, Setting] = {}
        kind = REGISTERS[name].kind
        self._doubles = _clean_doubles(cells, mark) if kind != "word" else None
        self.texts = Texts(cells, plain=True)
        self._numbers = cells
        if self._doubles is None:
            texts, odd = (
                ([""] * len(cells), range(len(cells))) if kind == "word" else plain_numbers(cells, mark, kind == "rate")
            )
            self._numbers = texts
            if odd:
                texts = list(texts)
                self._read_odd(cells, odd, mark, texts)
            self._doubles = _doubles(self._numbers)
            self.texts = Texts(texts, plain=not self._settings and not self.faults)
        self.empty: Array = np.isnan(self._doubles)
        self.empty[[*self._settings, *self.faults]] = False

    def _read_odd(self, cells: Sequence[str], odd: Sequence[int], mark: str, texts: list[str]) -> None:
        numbers = list(self._numbers)
        for row in odd:
            try:
                texts[row], setting = _read_cell(self.name, cells[row], mark)
            except BadInput as error:
                texts[row], self.faults[row] = cells[row], str(error)
                continue
            if setting is None:
                numbers[row] = texts[row]
            else:
                self._settings[row] = setting
        self._numbers = numbers

    def setting(self, row: int) -> Setting | None:
        return self._settings.get(row) or (Quantity(Decimal(self._numbers[row])) if self._numbers[row] else None)

    def values(self, fallback: Array, py: Array, dtype: FloatType, rows: Array | None) -> Array:
        """For these rows, or for all. An empty cell takes the `fallback`, and a bad one is NaN."""
        chosen = range(len(self._numbers)) if rows is None else rows.tolist()
        if REGISTERS[self.name].kind == "word":
            words = [self._settings.get(row, fallback) for row in chosen]
            return words[0] if len(set(words)) == 1 else np.array(words)
        values = self._doubles if rows is None else np.array([self._numbers[row] or "nan" for row in chosen], dtype)
        if self._settings:
            pairs = [as_floats(self._settings.get(row), dtype) for row in chosen]
            number, months = np.array(pairs, dtype).T
            values = np.where(np.isnan(number), values, number + months * py / 12)
        empty = self.empty if rows is None else self.empty[rows]
        return np.where(empty, fallback, values) if empty.any() else values


@lru_cache(maxsize=4096)
def as_floats(setting: Setting | None, dtype: FloatType) -> tuple[Array, Array]:
    """A setting's number and its months."""
    if not isinstance(setting, Quantity):
        return dtype("nan"), dtype(0)
    return dtype(str(setting.number)), dtype(str(setting.months))


def _clean_doubles(cells: Sequence[str], mark: str) -> Array | None:
    """The usual column holds nothing but plain numbers, and a JSON parser both checks and reads those quickly."""
    joined = ",".join(cells).encode(errors="replace")
    if not joined.translate(None, b"0123456789,-." if mark == "." else b"0123456789,-"):
        with suppress(orjson.JSONDecodeError):
            numbers = orjson.loads(b"[%b]" % joined)
            if len(numbers) == len(cells):
                doubles = np.fromiter(numbers, np.float64, len(cells))
                return doubles if np.abs(doubles).max() < 1e290 else None
    return None


def _doubles(numbers: Sequence[str]) -> Array:
    texts = numbers if all(numbers) else [text or "null" for text in numbers]
    return np.array(orjson.loads(f"[{','.join(texts)}]"), np.float64)


@lru_cache(maxsize=4096, typed=True)
def _read_cell(name: str, cell: str, mark: str) -> tuple[str, Setting | None]:
    """The cell's plain spelling, and its setting unless that spelling is a number or empty."""
    register, word = REGISTERS[name], cell.strip()
    if not word:
        return "", None
    if setting := word_setting(name, word):
        return word.lower(), setting
    top, slash, bottom = word.partition("/")
    if (
        slash
        and register.kind == "frequency"
        and top.isdecimal()
        and bottom.isdecimal()
        and len(word) < 12
        and int(bottom)
    ):
        return word, Quantity(_FRACTIONS.divide(int(top), int(bottom)))
    number = read_number(cell, mark)
    if register.kind == "length" and word.lower().endswith("m") and number:
        raise BadInput(f"{name} is {word[:40]}, which would be millions", "For months, write mo.")
    if number and register.kind != "word":
        value = check_input(Decimal(number.text), name)
        if number.unit in ("", "%" * (register.kind == "rate")):
            return number.text, None
        if number.unit in MONTHS and register.kind == "length":
            unit = "mo" if MONTHS[number.unit] == 1 else "y"
            return number.text + unit, Quantity(ZERO, months=value * MONTHS[number.unit])
    other_mark = not number and any(read_number(cell, other) for other in ".,")
    raise BadInput(f"cannot read {name} from {word[:40]!r}", "It does not fit --decimal." * other_mark)
