"""A block's column of one register, as arrays for the bulk solver and as exact settings for the decimal one."""

from __future__ import annotations

import struct
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import orjson

from tvmcalc.bulk.arrays import Array, FloatType
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input
from tvmcalc.core.precision import ZERO, context
from tvmcalc.language.numbers import MONTHS
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Setting, word_setting
from tvmcalc.output.result import Texts

from .cells import plain_numbers, read_number
from .clean_lines import in_range
from .sheet import Rows

_FRACTIONS = context(60)
SPREADSHEET_TIMINGS = {"0": "end", "1": "begin", "false": "end", "true": "begin"}


class _Reading(NamedTuple):
    """`numbers` is empty in the rows that have one of the `settings` or `faults`."""

    doubles: Array
    texts: Texts
    numbers: Sequence[str]
    settings: Mapping[int, Setting] = {}
    faults: Mapping[int, str] = {}


class RegisterColumn:
    """`unit` is y or mo for a column whose bare numbers are lengths of time."""

    def __init__(self, name: str, rows: Rows, index: int, mark: str, unit: str = "") -> None:
        self.name, self._rows, self._index, self._mark, self._unit = name, rows, index, mark, unit
        known = _Reading(rows.doubles[index], Texts(()), ()) if rows.doubles else self._reading
        self._doubles, self._settings, self.faults = known.doubles, known.settings, known.faults
        self.empty: Array = np.isnan(self._doubles)
        self.empty[[*self._settings, *self.faults]] = False

    @cached_property
    def _reading(self) -> _Reading:
        cells = self._rows.columns[self._index]
        clean = None if self._unit else _read_clean(self.name, cells, self._mark)
        return clean or _read_any(self.name, cells, self._mark, self._unit)

    @property
    def texts(self) -> Texts:
        """The cells in a spelling that any later reader takes. A cell with a fault stays as it was."""
        return self._reading.texts

    def setting(self, row: int) -> Setting | None:
        number = self._reading.numbers[row]
        return self._settings.get(row) or (Quantity(Decimal(number)) if number else None)

    def values(self, fallback: Array, py: Array, dtype: FloatType, rows: Array | None) -> Array:
        """For these rows, or for all. An empty cell takes the `fallback`, and a bad one is NaN."""
        chosen = range(len(self.empty)) if rows is None else rows.tolist()
        if REGISTERS[self.name].kind == "word":
            words = [self._settings.get(row, fallback) for row in chosen]
            return words[0] if len(set(words)) == 1 else np.array(words)
        values = self._doubles
        if rows is not None:
            values = np.array([self._reading.numbers[row] or "nan" for row in chosen], dtype)
        if self._settings:
            number, months = np.array([as_floats(self._settings.get(row), dtype) for row in chosen], dtype).T
            values = np.where(np.isnan(number), values, number + months * py / 12)
        empty = self.empty if rows is None else self.empty[rows]
        return np.where(empty, fallback, values) if empty.any() else values


@lru_cache(maxsize=4096)
def as_floats(setting: Setting | None, dtype: FloatType) -> tuple[Array, Array]:
    """A setting's number and its months."""
    if not isinstance(setting, Quantity):
        return dtype("nan"), dtype(0)
    return dtype(str(setting.number)), dtype(str(setting.months))


def _read_clean(name: str, cells: Sequence[str], mark: str) -> _Reading | None:
    """The usual column holds nothing but digits and its mark, and a JSON parser both checks and reads those quickly."""
    joined = ";".join(cells)
    if REGISTERS[name].kind == "word" or joined.encode(errors="replace").translate(
        None, b"0123456789-;" + mark.encode()
    ):
        return None
    pointed = joined.replace(",", ".")
    try:
        numbers = orjson.loads(f"[{pointed.replace(';', ',')}]")
    except orjson.JSONDecodeError:
        return None
    # struct converts a list in two thirds of the time that NumPy takes.
    if len(numbers) != len(cells) or not in_range(doubles := np.frombuffer(struct.pack(f"{len(cells)}d", *numbers))):
        return None
    texts = pointed.split(";") if "," in joined else cells
    return _Reading(doubles, Texts(texts, plain=True), texts)


def _read_any(name: str, cells: Sequence[str], mark: str, unit: str) -> _Reading:
    kind = REGISTERS[name].kind
    numbers, odd = (
        ([""] * len(cells), range(len(cells))) if kind == "word" or unit else plain_numbers(cells, mark, kind == "rate")
    )
    texts, settings, faults = list(numbers), {}, {}
    for row in odd:
        try:
            texts[row], setting = _read_cell(name, cells[row], mark, unit)
        except BadInput as error:
            texts[row], faults[row] = cells[row], str(error)
            continue
        if setting is None:
            numbers[row] = texts[row]
        else:
            settings[row] = setting
    literals = numbers if all(numbers) else [number or "null" for number in numbers]
    doubles = np.array(orjson.loads(f"[{','.join(literals)}]"), np.float64)
    return _Reading(doubles, Texts(texts, plain=not settings and not faults), numbers, settings, faults)


@lru_cache(maxsize=4096, typed=True)
def _read_cell(name: str, cell: str, mark: str, unit: str) -> tuple[str, Setting | None]:
    """The cell's plain spelling, and its setting unless that spelling is a number or empty."""
    register, word = REGISTERS[name], cell.strip()
    if not word:
        return "", None
    word = SPREADSHEET_TIMINGS.get(word.lower(), word) if name == "timing" else word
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
        value, number = check_input(Decimal(number.text), name), number._replace(unit=number.unit or unit)
        if number.unit in ("", "%" * (register.kind == "rate")):
            return number.text, None
        if number.unit in MONTHS and register.kind == "length":
            months = MONTHS[number.unit]
            return number.text + ("mo" if months == 1 else "y"), Quantity(ZERO, months=value * months)
    other_mark = not number and any(read_number(cell, other) for other in ".,")
    raise BadInput(f"cannot read {name} from {word[:40]!r}", "It does not fit --decimal." * other_mark)
