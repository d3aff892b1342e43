"""Values as text: exactly, for programs, or rounded and grouped, for people."""

import re
from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.core.limits import within_magnitude
from tvmcalc.core.precision import brief, context, round_places

from .result import Cell, Column, Figure, Table
from .style import Style
from .text import printable

# Three more than a double holds, so that a program reading them gets the nearest double.
FULL_DIGITS = 20
_FULL = context(FULL_DIGITS)
_PLACES = {"money": 2, "rate": 4, "periods": 4, "factor": 6}

# Each way to write a number, by example: the mark between groups, the size of all but the last, and the decimal mark.
NUMBER_STYLES = {
    "1,234.56": (",", 3, "."),
    "1.234,56": (".", 3, ","),
    "1 234,56": (" ", 3, ","),
    "1,23,456.78": (",", 2, "."),
}


def exact(value: Cell, digits: int | None = None, kind: str = "") -> str:
    if value is None:
        return ""
    if isinstance(value, Figure):
        return exact(value.value, digits, value.kind)
    if isinstance(value, tuple):
        return " ".join(exact(item, digits) for item in value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, Decimal):
        return str(value)
    if not within_magnitude(value).is_finite():
        return brief(value)
    if digits is not None:
        return f"{round_places(value, digits):f}"
    if kind == "money" and value.as_tuple().exponent == -2:
        return f"{value:f}" if value else "0.00"
    short = _FULL.normalize(value)
    if not short:
        return "0"
    return f"{short:f}" if -7 < short.adjusted() <= FULL_DIGITS else f"{short:e}"


def display(value: Cell, kind: str, digits: int | None = None) -> str:
    if isinstance(value, Figure):
        return with_unit(value.value, value.kind, digits)
    if isinstance(value, tuple):
        return ", ".join(display(item, kind, digits) for item in value)
    if isinstance(value, int) and kind == "count":
        return f"{value:,}"
    if not isinstance(value, Decimal) or not within_magnitude(value).is_finite():
        return exact(value)
    if digits is not None:
        return f"{round_places(value, digits):,f}"
    size = value.adjusted() if value else 0
    if not -9 < size < 18:
        return f"{value.normalize(context(10 if size > 0 else 5)):e}"
    places = _PLACES.get(kind, max(11 - size, 2))
    if value and kind != "money" and size < 1 - places:
        places = 3 - size
    elif value and not round_places(value, places):
        places = 1 - size
    elif kind == "rate" and -100 < value < -99:
        # A rate above -100 % must not look like the loss of everything.
        places = max(places, min(1 - (value + 100).adjusted(), 26))
    text = f"{round_places(value, places):,f}"
    return text if kind in ("money", "rate", "factor") else text.rstrip("0").rstrip(".")


def with_unit(value: Cell, kind: str, digits: int | None = None) -> str:
    return display(value, kind, digits) + (" %" if kind == "rate" and value is not None else "")


def figure_text(figure: Figure, style: Style) -> str:
    """The figure's value, as a table shows it."""
    text = with_unit(figure.value, figure.kind, style.digits)
    return text if isinstance(figure.value, str) else restyled(text, style.numbers)


def cell_text(value: Cell, column: Column, style: Style) -> str:
    """A value in this column, as a table shows it."""
    if isinstance(value, Figure):
        return printable(figure_text(value, style))
    text = display(value, column.kind, column.places(style.digits))
    return printable(text) if isinstance(value, str) else restyled(text, style.numbers)


def row_texts(row: Sequence[Cell], table: Table, style: Style) -> list[str]:
    """The row's cells in the table's `shown_columns`, as people see them."""
    pairs = zip(row, table.columns, strict=True)
    return [cell_text(cell, column, style) for cell, column in pairs if not column.hidden]


def restyled(text: str, numbers: str) -> str:
    """The text with its numbers, which are written as 1,234.56, in one of NUMBER_STYLES."""
    if not numbers:
        return text
    between, size, decimal_mark = NUMBER_STYLES[numbers]

    def rewritten(number: re.Match[str]) -> str:
        whole, point, fraction = number[0].partition(".")
        if "," in whole:
            whole = re.sub(rf"\B(?=(\d{{{size}}})*\d{{3}}$)", between, whole.replace(",", ""))
        return whole + (decimal_mark if point else "") + fraction

    if decimal_mark == ",":
        text = re.sub(r"(?<=\d), (?=-?\d)", "; ", text)
    return re.sub(r"\d+(,\d{3})*(\.\d+)?", rewritten, text)
