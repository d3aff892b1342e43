"""Numbers as spreadsheets and banks write them. The decimal mark is given; `marks` settles it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input
from tvmcalc.language.syntax.numbers import (
    CURRENCIES,
    DAYS,
    GROUP_SPACES,
    MINUS_SIGNS,
    MONTHS,
    OTHER_MARK,
    POWERS_OF_TEN,
    plain_digits,
)
from tvmcalc.output.result import Native, Percent

from .coded import PlainColumn

CURRENCY_CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|INR|CNY|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|SGD|HKD"
_CURRENCY = rf"(?:(?:US|CA?|AU?|NZ|HK|R)?[{CURRENCIES}]|{CURRENCY_CODES}|kr\.?|zł|Kč|Fr\.)"
_SIGN = rf"[{re.escape(MINUS_SIGNS)}+(]"
_UNITS = "|".join(sorted(("%", *POWERS_OF_TEN, *MONTHS, *DAYS), key=len, reverse=True))
_CELL = re.compile(
    rf"'?(?P<outer>{_SIGN})?\s*{_CURRENCY}?\s*(?P<inner>{_SIGN})?\s*"
    rf"(?P<digits>[.,]?[0-9](?:[0-9.,{GROUP_SPACES}]*[0-9])?[.,]?)(?P<exponent>[eE][-+]?[0-9]{{1,4}})?\s*"
    rf"(?:{_CURRENCY}|(?P<unit>(?i:{_UNITS})))?\s*(?P<after>[{re.escape(MINUS_SIGNS)})])?\s*{_CURRENCY}?"
)
# An accounting format shows 0 as a dash beside the currency sign.
_ACCOUNTING_ZERO = re.compile(rf"{_CURRENCY}\s*-|-\s*{_CURRENCY}")
_OUTER_SIGNS = re.compile(rf"(?<![0-9.,][eE])(?:{_SIGN}|\))")
_LONGEST = 400
_FULL_WIDTH = re.compile("[\u3000\uff01-\uff5e\uffe0-\uffe6]+")
_MAY_BE_WIDE = re.compile("[^\x00-\u05ff\u2000-\u20ff]")
_OTHER_DIGIT = re.compile(r"(?![0-9])\d")
# Cells that differ only in their non-zero digits are read alike, so a column is read through its few shapes.
_SHAPE = bytes.maketrans(b"23456789", b"1" * 8)
_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_DECORATION = f"{CURRENCIES}{GROUP_SPACES}%+"

_Result = TypeVar("_Result")


class Number(NamedTuple):
    """What a cell holds. `text` is a JSON number. `unit` is %, a unit of time, or nothing."""

    text: str
    unit: str = ""

    @property
    def value(self) -> Decimal:
        return Decimal(self.text)


class NumberColumn(Sequence[Decimal | None]):
    """A column of exact numbers, with None for an empty or a bad cell.

    It keeps their plain `digits`, since most rows of a long file are only ever needed as doubles.
    """

    def __init__(self, digits: Sequence[str] = ()) -> None:
        self.digits = digits

    def __len__(self) -> int:
        return len(self.digits)

    def __getitem__(self, row: Any) -> Any:
        return _exact(self.digits[row])

    def __iter__(self) -> Iterator[Decimal | None]:
        return map(_exact, self.digits)

    def floats(self) -> Sequence[float]:
        """The nearest doubles, with 0 for None."""
        digits = self.digits
        if isinstance(digits, PlainColumn):
            doubles: Sequence[float] = digits.doubles.data
            return doubles
        return list(map(float, digits if all(digits) else [text or "0" for text in digits]))

    def empty_rows(self) -> list[int]:
        if isinstance(self.digits, PlainColumn) or all(self.digits):
            return []
        return [row for row, text in enumerate(self.digits) if not text]

    def mapped(self, read: Callable[[Decimal | None], _Result]) -> list[_Result]:
        """What `read` gives for each row. It is called once for each distinct number."""
        results = {text: read(_exact(text)) for text in set(self.digits)}
        return list(map(results.__getitem__, self.digits))

    def signed(self, factors: Iterable[int]) -> "NumberColumn":
        """Row by row, a factor of 1 keeps the number, -1 negates it, and 0 leaves None."""
        pairs = zip(self.digits, factors, strict=True)
        return NumberColumn([(text if factor > 0 else negated_cell(text)) if factor else "" for text, factor in pairs])


def _exact(digits: str) -> Decimal | None:
    return Decimal(digits) if digits else None


def less_size(digits: str, other: str) -> str:
    """The number less the other, whichever sign that has."""
    if not other:
        return digits
    other = negated_cell(other.lstrip("-"))
    return str(Decimal(digits) + Decimal(other)) if digits else other


def narrowed(text: str) -> str:
    """With ASCII for full-width characters, and for the digits of other scripts."""
    if text.isascii() or not _MAY_BE_WIDE.search(text):
        return text
    text = _FULL_WIDTH.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return _OTHER_DIGIT.sub(lambda found: str(int(found[0])), text)


def looks_like_number(cell: str) -> bool:
    return read_either_way(cell) is not None


def cell_number(cell: str, mark: str) -> Number | None:
    """Read a cell such as (1,264.14) or 6,5 % under this decimal mark, or give None."""
    if isinstance(cell, Native | Percent):
        mark = "."
    cell = narrowed(cell).strip()
    if not (found := _CELL.fullmatch(cell) if len(cell) < _LONGEST else None):
        return Number("0") if _ACCOUNTING_ZERO.fullmatch(cell) else None
    signs = "".join(found[part] or "" for part in ("outer", "inner", "after"))
    digits = plain_digits(found["digits"], mark)
    if digits is None or (signs != "()" and (len(signs) > 1 or signs in ("(", ")"))):
        return None
    unit = (found["unit"] or "").lower()
    exponent = int((found["exponent"] or "e0")[1:]) + POWERS_OF_TEN.get(unit, 0)
    whole, _, fraction = digits.partition(".")
    if unit in POWERS_OF_TEN and 0 < exponent < 9:
        whole += fraction[:exponent].ljust(exponent, "0")
        fraction = fraction[exponent:]
        exponent = 0
    text = whole.lstrip("0") or "0"
    if signs not in ("", "+"):
        text = f"-{text}"
    if fraction:
        text += f".{fraction}"
    if exponent:
        text += f"e{exponent}"
    return Number(text, "" if unit in POWERS_OF_TEN else unit)


def read_numbers(cells: Sequence[str], mark: str, name: str, faults: dict[int, BadInput]) -> NumberColumn:
    """Read the column called `name`. `faults` gains the rows whose cells are no bare numbers."""
    if isinstance(cells, PlainColumn) and mark == ".":
        return NumberColumn(cells)
    texts, odd = plain_numbers(cells, mark, is_rate=False)
    for row in odd:
        try:
            number = cell_number(cells[row], mark)
            if cells[row].strip() and (number is None or number.unit):
                raise BadInput(f"cannot read the {name} {cells[row].strip()[:40]!r}")
            if number:
                check_input(number.value, f"the {name}")
                texts[row] = number.text
        except BadInput as error:
            faults.setdefault(row, error)
    return NumberColumn(texts)


def read_either_way(cell: str) -> Number | None:
    """Read a cell under whichever mark fits: good for a sign or a rough size, before the mark is settled."""
    return cell_number(cell, ".") or cell_number(cell, ",")


def negated_cell(cell: str) -> str:
    """The cell with the other sign, and otherwise as it was spelled. What is no number stays as it is."""
    if cell[:1].isdigit() and cell[-1].isdigit():
        flipped = "-" + cell if cell.strip("0.,") else cell
    elif cell[:1] == "-" and cell[1:2].isdigit() and cell[-1].isdigit():
        flipped = cell[1:]
    elif number := read_either_way(cell):
        unsigned = _OUTER_SIGNS.sub("", narrowed(cell)).strip().lstrip("'")
        flipped = unsigned if number.text.startswith("-") else "-" + unsigned
        if number.text == "0":
            return cell
    else:
        return cell
    return type(cell)(flipped)


def currency_marks(cells: Sequence[str]) -> list[str]:
    """The currency sign or code in each cell, or no list at all if the cells hold only numbers."""
    if isinstance(cells, PlainColumn):
        return []
    rests = _one_a_line(cells).encode(errors="replace").translate(None, b"0123456789.,-+() ")
    if not rests.strip():
        return []
    lines = rests.decode().split("\n")
    marks = {rest: found[0] for rest in set(lines) if (found := re.search(_CURRENCY, narrowed(rest)))}
    return [marks.get(rest, "") for rest in lines]


def holds_stored_numbers(cells: Sequence[str]) -> bool:
    """Their file held them as numbers, so they have a point whatever mark the text around them has."""
    return not {Native, Percent}.isdisjoint(map(type, cells))


def _one_a_line(cells: Sequence[str]) -> str:
    joined = "\n".join(cells)
    return joined if joined.count("\n") < len(cells) else "\n".join(cell.replace("\n", "\r") for cell in cells)


def shapes(cells: Sequence[str]) -> list[bytes]:
    return _one_a_line(cells).encode(errors="replace").translate(_SHAPE).split(b"\n")


def without_figures(cells: Sequence[str]) -> list[str]:
    """With 0 for every digit."""
    return _one_a_line(cells).encode(errors="replace").translate(_ZEROS).decode().split("\n")


def plain_numbers(cells: Sequence[str], mark: str, is_rate: bool) -> tuple[list[str], list[int]]:
    """Each cell as a JSON number, and the rows, left empty, that need `cell_number`."""
    joined = _one_a_line(cells)
    found = shapes(cells)
    stripped = _stripped(joined, mark)
    texts = list(cells) if stripped == joined else stripped.split("\n")
    odd_shapes = {shape for shape in set(found) if not _is_simple(shape, mark, is_rate)}
    odd = {row for row, shape in enumerate(found) if shape in odd_shapes} if odd_shapes else set()
    if mark == "," and holds_stored_numbers(cells):
        odd |= {row for row, cell in enumerate(cells) if isinstance(cell, Native | Percent)}
    for row in odd:
        texts[row] = ""
    return texts, sorted(odd)


def _stripped(text: str, mark: str) -> str:
    """Without grouping and decoration. That reads most numbers, and `_is_simple` says which."""
    for character in OTHER_MARK[mark] + _DECORATION:
        if character in text:
            text = text.replace(character, "")
    return text.replace(",", ".")


@lru_cache(maxsize=8192)
def _is_simple(cell_shape: bytes, mark: str, is_rate: bool) -> bool:
    text = cell_shape.decode()
    number = cell_number(text, mark)
    if number is None:
        return not text
    return (
        (not number.unit or (is_rate and number.unit == "%"))
        and number.text == _stripped(text, mark)
        and len(text) < 40
        and "e" not in text
    )
