"""The options for dates and day counts."""

from __future__ import annotations

from datetime import date

from tvmcalc.calculator.given import Given
from tvmcalc.core.interest.daycount import BASES
from tvmcalc.language.dates import ORDERS, read_date
from tvmcalc.language.options import Option

BASIS = Option("basis", "BASIS", f"day count: {', '.join(BASES)} (default act/365)", suggestions=(*BASES,))
DATE_ORDER = Option("dates", "|".join(ORDERS), "whether 01/02/2027 has the day or the month first")
_SPELLINGS = {"actual": "act", "365f": "365", "30u/": "30/"}


def basis(given: Given, default: str = "act/365") -> str:
    typed = given.text("basis", default).lower()
    for spelling, usual in _SPELLINGS.items():
        typed = typed.replace(spelling, usual)
    return typed if typed in BASES else given.choice("basis", BASES)


def date_order(given: Given) -> str | None:
    return given.choice("dates", ORDERS) or None


def date_of(given: Given, name: str) -> date:
    return read_date(given.text(name), date_order(given))
