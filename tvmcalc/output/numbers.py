"""Values as text: exactly, for programs, or rounded and grouped, for people."""

from decimal import Decimal

from tvmcalc.core.limits import within_magnitude
from tvmcalc.core.precision import brief, context, round_places

from .result import Cell

# Three more than a double holds, so that a program reading them gets the nearest double.
FULL_DIGITS = 20
_FULL = context(FULL_DIGITS)
_PLACES = {"money": 2, "rate": 4, "periods": 4, "factor": 6}


def exact(value: Cell, digits: int | None = None, kind: str = "") -> str:
    if value is None:
        return ""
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
