"""Telling Python values apart. Text is taken as it would be typed."""

import numbers
import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input
from tvmcalc.language.syntax.expressions import Node, parse
from tvmcalc.language.syntax.scanning import split_list

# How other libraries' numbers print, and arrays of no dimensions.
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,9})?"


def wrong_kind(value: object, wanted: str) -> BadInput:
    return BadInput(f"{wanted} is needed, not a value of type {type(value).__name__}")


def as_text(value: object) -> str:
    if not isinstance(value, str):
        raise wrong_kind(value, "text")
    return str(value)


def as_decimal(value: object) -> Decimal:
    """A float stands for the digits that it prints as."""
    if isinstance(value, bool) or not (isinstance(value, Decimal | numbers.Real) or re.fullmatch(_NUMBER, str(value))):
        raise wrong_kind(value, "a number")
    if isinstance(value, numbers.Rational):
        return Decimal(int(value.numerator)) / int(value.denominator)
    number = value if isinstance(value, Decimal) else Decimal(str(value))
    if number.is_nan():
        raise BadInput("a number is needed, not NaN")
    return +number


def as_node(value: object, is_rate: bool = False) -> Node:
    if isinstance(value, Node):
        return value
    if isinstance(value, str):
        return parse(value, is_rate)
    number = as_decimal(value)
    if number.is_infinite():
        return parse("inf" if number > 0 else "-inf")
    text = str(check_input(number, "the number"))
    return Node("number", text, 0, len(text), number=number)


def as_date(value: object) -> date | None:
    """The day of a date, a datetime, or NumPy's or pandas' kind of one."""
    if not isinstance(value, date) and type(value).__name__ != "datetime64":
        return None
    if isinstance(value, date) and not isinstance(value, datetime):
        return value
    try:
        return date.fromisoformat(str(value)[:10])
    except ValueError:
        raise BadInput(f"a date is needed, not {value}") from None


def is_list(value: object) -> bool:
    is_scalar = isinstance(value, str | bytes | Mapping | Node) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def is_table(value: object) -> bool:
    """Whether it is a Series or a frame, such as those of pandas and polars."""
    return any(kind.__name__ in ("Series", "DataFrame", "LazyFrame") for kind in type(value).__mro__)


def members(value: object) -> list[object]:
    """The members of a list, or the one value. A frame would give its titles, so it is refused."""
    if isinstance(value, Iterable) and hasattr(value, "columns"):
        raise BadInput("a frame cannot be read here", "Give one of its columns, or its rows as tuples.")
    return list(value) if isinstance(value, Iterable) and is_list(value) else [value]


def items(values: Iterable[object]) -> list[object]:
    """The items of a list option, in whose text commas separate."""
    found: list[object] = []
    for value in values:
        found += split_list(value) if isinstance(value, str) else members(value)
    return found
