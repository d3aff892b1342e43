"""A block's column of one register: its values for the solver, its faults, and its cells in a plain spelling."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import repeat
from typing import NamedTuple

import numpy as np
import orjson

from tvmcalc.bulk.arrays import Array
from tvmcalc.bulk.numbers import Numbers, doubles_of, spelt
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input
from tvmcalc.core.precision import ZERO, context
from tvmcalc.files.cells.numbers import plain_numbers, read_number
from tvmcalc.files.sheet import Rows
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Setting, word_setting
from tvmcalc.language.syntax.numbers import MONTHS, OTHER_MARK
from tvmcalc.output.result import Texts

from .register_values import PLAIN_NUMBER, RegisterValues

SPREADSHEET_TIMINGS = {"0": "end", "1": "begin", "false": "end", "true": "begin"}
_FRACTIONS = context(60)
_FRACTION = re.compile(r"(\d{1,5})/(\d{1,5})")
# No cell shorter than this is past the limits on numbers, unless it has an exponent.
_SAFE_LENGTH = 290


@dataclass(frozen=True, eq=False)
class _Cell:
    """A cell in its plain spelling, which is a JSON number or empty unless it has a `setting` or a `fault`."""

    text: str
    setting: Setting | None = None
    fault: str = ""

    @property
    def is_number(self) -> bool:
        return bool(self.text) and self.setting is None and not self.fault


class _Reading(NamedTuple):
    """`odd` has each cell, by row, that is not among the `numbers`."""

    numbers: Numbers
    texts: Texts
    odd: Mapping[int, _Cell]


class RegisterColumn:
    """`unit` is y or mo for a column whose bare numbers are lengths of time."""

    def __init__(self, name: str, rows: Rows, index: int, mark: str, unit: str = "") -> None:
        self.name = name
        self._rows = rows
        self._index = index
        self._mark = mark
        self._unit = unit
        if quick := rows.doubles.get(index):
            numbers = Numbers(quick.doubles, None if quick.short else self._digits)
            odd: Mapping[int, _Cell] = {row: _read_cell(name, cell, mark, unit) for row, cell in quick.odd.items()}
        else:
            numbers, _, odd = self._reading
        self.values = _values(numbers, odd)
        self.faults = {row: cell.fault for row, cell in odd.items() if cell.fault}
        self.empty_rows = [row for row, cell in odd.items() if not cell.text]

    @property
    def texts(self) -> Texts:
        """The cells in a spelling that any later reader takes. A cell with a fault stays as it was."""
        return self._reading.texts

    def setting(self, row: int) -> Setting | None:
        """None where the cell is empty or bad."""
        if cell := self._reading.odd.get(row):
            return cell.setting
        return Quantity(Decimal(self.texts.cells[row]))

    @cached_property
    def _reading(self) -> _Reading:
        cells = self._rows.columns[self._index]
        if self._unit or REGISTERS[self.name].kind == "word":
            return _read_odd(self.name, cells, self._mark, self._unit, [""] * len(cells), range(len(cells)))
        if clean := _read_clean(cells, self._mark):
            return clean
        numbers, rows = plain_numbers(cells, self._mark, REGISTERS[self.name].kind == "rate")
        return _read_odd(self.name, cells, self._mark, "", numbers, rows)

    def _digits(self, rows: Array) -> Sequence[str]:
        return self._reading.numbers.digits(rows)


def _values(numbers: Numbers, odd: Mapping[int, _Cell]) -> RegisterValues:
    """A bad cell counts as a plain number, which is NaN."""
    if not odd:
        return RegisterValues(numbers)
    distinct = dict.fromkeys(odd.values(), PLAIN_NUMBER)
    good = [cell for cell in distinct if not cell.fault]
    distinct |= {cell: place for place, cell in enumerate(good)}
    chosen = np.full(len(numbers.doubles), PLAIN_NUMBER)
    chosen[list(odd)] = list(map(distinct.__getitem__, odd.values()))
    return RegisterValues(numbers, [cell.setting for cell in good], chosen)


def _read_clean(cells: Sequence[str], mark: str) -> _Reading | None:
    """The usual column holds nothing but digits and its mark, and a JSON parser both checks and reads those quickly."""
    joined = ";".join(cells)
    if joined.encode(errors="replace").translate(None, b"0123456789-;" + mark.encode()) or "0" * _SAFE_LENGTH in joined:
        return None
    pointed = joined.replace(",", ".")
    try:
        numbers = orjson.loads(f"[{pointed.replace(';', ',')}]")
    except orjson.JSONDecodeError:
        return None
    if len(numbers) != len(cells):
        return None
    doubles = doubles_of(numbers)
    if np.abs(doubles).max() > 10.0**_SAFE_LENGTH:
        return None
    texts = pointed.split(";") if "," in joined else cells
    return _Reading(spelt(doubles, texts), Texts(texts, plain=True), {})


def _read_odd(name: str, cells: Sequence[str], mark: str, unit: str, texts: list[str], rows: Sequence[int]) -> _Reading:
    """`texts` has the numbers that are read already. It is empty in the `rows` that need a closer look."""
    found = list(map(_read_cell, repeat(name), map(cells.__getitem__, rows), repeat(mark), repeat(unit)))
    literals = list(texts)
    odd: dict[int, _Cell] = {}
    numeric = {cell for cell in set(found) if cell.is_number}
    for row, cell in zip(rows, found, strict=True):
        texts[row] = cell.text
        if cell in numeric:
            literals[row] = cell.text
        else:
            odd[row] = cell
    if not all(texts):
        odd |= dict.fromkeys([row for row, text in enumerate(texts) if not text], _read_cell(name, "", mark, unit))
    for row in odd:
        literals[row] = "null"
    doubles = np.array(orjson.loads(f"[{','.join(literals)}]"), np.float64)
    for row in odd:
        literals[row] = "nan"
    is_plain = not any(cell.text for cell in set(odd.values()))
    return _Reading(spelt(doubles, literals), Texts(texts, is_plain), odd)


@lru_cache(maxsize=4096, typed=True)
def _read_cell(name: str, cell: str, mark: str, unit: str) -> _Cell:
    try:
        return _read_word(name, cell.strip()) or _read_amount(name, cell, mark, unit)
    except BadInput as error:
        return _Cell(cell, fault=str(error))


def _read_word(name: str, word: str) -> _Cell | None:
    """A cell that is empty, or holds one of the register's words, or a frequency such as 1/2."""
    if not word:
        return _Cell("")
    if name == "timing":
        word = SPREADSHEET_TIMINGS.get(word.lower(), word)
    if setting := word_setting(name, word):
        return _Cell(word.lower(), setting)
    fraction = _FRACTION.fullmatch(word) if REGISTERS[name].kind == "frequency" else None
    if fraction and int(fraction[2]):
        return _Cell(word, Quantity(_FRACTIONS.divide(int(fraction[1]), int(fraction[2]))))
    return None


def refuse_millions(name: str, length: str) -> None:
    if length.lower().endswith("m"):
        raise BadInput(f"{name} is {length[:40]}, which would be millions", "For months, write mo.")


def _read_amount(name: str, cell: str, mark: str, title_unit: str) -> _Cell:
    kind = REGISTERS[name].kind
    word = cell.strip()
    number = read_number(cell, mark)
    if number is None or kind == "word":
        hint = "It does not fit --decimal." if number is None and read_number(cell, OTHER_MARK[mark]) else ""
        raise BadInput(f"cannot read {name} from {word[:40]!r}", hint)
    if kind == "length":
        refuse_millions(name, word)
    value = check_input(Decimal(number.text), name)
    unit = number.unit or title_unit
    if not unit or (unit == "%" and kind == "rate"):
        return _Cell(number.text)
    if unit in MONTHS and kind == "length":
        return _Cell(number.text + ("mo" if MONTHS[unit] == 1 else "y"), Quantity(ZERO, months=value * MONTHS[unit]))
    raise BadInput(f"cannot read {name} from {word[:40]!r}")
