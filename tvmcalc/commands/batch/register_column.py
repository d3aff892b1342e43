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
from tvmcalc.files.cells.numbers import Number, cell_number, plain_numbers
from tvmcalc.files.sheet import Rows
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import Setting, word_setting
from tvmcalc.language.syntax.numbers import DAYS, MONTHS, OTHER_MARK
from tvmcalc.output.result import Texts

from .cells import InputColumn, read_cell, unreadable
from .register_values import PLAIN_NUMBER, RegisterValues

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


class _Contents(NamedTuple):
    """A column once read. `odd` has each cell, by row, that is not among the `numbers`."""

    numbers: Numbers
    texts: Texts
    odd: Mapping[int, _Cell]


class RegisterColumn:
    """One register's cells in a block of rows, read with the decimal `mark`."""

    def __init__(self, column: InputColumn, rows: Rows, mark: str) -> None:
        self._column = column
        self._rows = rows
        self._mark = mark
        if quick := rows.doubles.get(column.place):
            numbers = Numbers(quick.doubles, None if quick.short else self._digits)
            odd: Mapping[int, _Cell] = {row: _register_cell(cell, column, mark) for row, cell in quick.odd.items()}
        else:
            numbers, _, odd = self._contents
        self.values = _values(numbers, odd)
        self.faults = {row: cell.fault for row, cell in odd.items() if cell.fault}
        self.empty_rows = [row for row, cell in odd.items() if not cell.text]

    @property
    def texts(self) -> Texts:
        """The cells in a spelling that any later reader takes. A cell with a fault stays as it was."""
        return self._contents.texts

    def setting(self, row: int) -> Setting | None:
        """The row's value, or None where its cell is empty or bad."""
        if cell := self._contents.odd.get(row):
            return cell.setting
        return Quantity(Decimal(self.texts.cells[row]))

    @cached_property
    def _contents(self) -> _Contents:
        column = self._column
        cells = self._rows.columns[column.place]
        if column.months or column.holds is Holds.WORD:
            return _read_odd(cells, column, self._mark, [""] * len(cells), range(len(cells)))
        if clean := _read_clean(cells, self._mark):
            return clean
        return _read_odd(cells, column, self._mark, *plain_numbers(cells, self._mark, column.holds is Holds.RATE))

    def _digits(self, rows: Array) -> Sequence[str]:
        return self._contents.numbers.digits(rows)


def _values(numbers: Numbers, odd: Mapping[int, _Cell]) -> RegisterValues:
    """The column as the solver takes it. A bad cell counts as a plain number, which is NaN."""
    if not odd:
        return RegisterValues(numbers)
    distinct = dict.fromkeys(odd.values(), PLAIN_NUMBER)
    good = [cell for cell in distinct if not cell.fault]
    distinct |= {cell: place for place, cell in enumerate(good)}
    chosen = np.full(len(numbers.doubles), PLAIN_NUMBER)
    chosen[list(odd)] = list(map(distinct.__getitem__, odd.values()))
    return RegisterValues(numbers, [cell.setting for cell in good], chosen)


def _read_clean(cells: Sequence[str], mark: str) -> _Contents | None:
    """Read a column of nothing but digits and its mark, which a JSON parser both checks and reads quickly."""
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
    return _Contents(spelt(doubles, texts), Texts(texts, plain=True), {})


def _read_odd(cells: Sequence[str], column: InputColumn, mark: str, texts: list[str], rows: Sequence[int]) -> _Contents:
    """Read these `rows` one by one. `texts` has the numbers of the others, which are read already."""
    found = list(map(_register_cell, map(cells.__getitem__, rows), repeat(column), repeat(mark)))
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
        odd |= dict.fromkeys([row for row, text in enumerate(texts) if not text], _Cell(""))
    for row in odd:
        literals[row] = "null"
    doubles = np.array(orjson.loads(f"[{','.join(literals)}]"), np.float64)
    for row in odd:
        literals[row] = "nan"
    is_plain = not any(cell.text for cell in set(odd.values()))
    return _Contents(spelt(doubles, literals), Texts(texts, is_plain), odd)


@lru_cache(maxsize=4096, typed=True)
def _register_cell(cell: str, column: InputColumn, mark: str) -> _Cell:
    if not cell.strip():
        return _Cell("")
    try:
        value = read_cell(cell, column, mark)
        if isinstance(value, Number):
            size = check_input(Decimal(value.text), column.name)
            if value.unit in (*MONTHS, *DAYS):
                months = size * 12 / 365 if value.unit in DAYS else size * MONTHS[value.unit]
                return _Cell(value.text + value.unit, Quantity(ZERO, months=months))
            return _Cell(value.text)
        if value and (setting := word_setting(column.name, value) or _fraction(value, column)):
            return _Cell(value.lower(), setting)
        fits_other_mark = not cell_number(cell, mark) and cell_number(cell, OTHER_MARK[mark])
        raise unreadable(cell, column, "It does not fit --decimal." if fits_other_mark else "")
    except BadInput as error:
        return _Cell(cell, fault=str(error))


def _fraction(word: str, column: InputColumn) -> Quantity | None:
    """A frequency such as 1/2."""
    found = _FRACTION.fullmatch(word) if column.holds is Holds.FREQUENCY else None
    return Quantity(_FRACTIONS.divide(int(found[1]), int(found[2]))) if found and int(found[2]) else None
