"""Dates, times that may be dates, and day counts."""

import re
from collections.abc import Collection
from datetime import date

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import BASES, LAST_DAY
from tvmcalc.core.precision import brief
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Quantity

from .context import Context
from .described import Parameter
from .kinds import Kind, read_choice, read_length, read_number
from .values import as_date, as_node, as_text, wrong_kind

When = Quantity | date

_SPELLINGS = {"actual": "act", "365f": "365", "30u/": "30/"}


def read_day(value: object, context: Context, order: str | None = None) -> date:
    """The date that a value stands for. `order` is what the dates beside this one show."""
    from tvmcalc.language.syntax.dates import read_date, readings

    if day := as_date(value):
        return day
    if not isinstance(value, str):
        raise wrong_kind(value, "a date")
    if context.date_order or order:
        return read_date(value, context.date_order or order)
    return read_date(value, context.shown_order if len(readings(value.strip())) == 2 else None)


def read_when(value: object, context: Context, order: str | None = None) -> When:
    from tvmcalc.language.syntax.dates import means_date

    if day := as_date(value):
        return day
    text = value if isinstance(value, str) else as_node(value).text
    if means_date(text) and text.strip().lower() not in context.scope.variables:
        return read_day(text, context, order)
    if re.fullmatch(r"[0-9]{4}[-/][0-9]{1,2}|(0[1-9]|1[0-2])[-/](19|20)[0-9][0-9]", text):
        raise BadInput(f"the date {text} has no day", "Write it as 2027-01-31.")
    return read_length(value, context)


def _read_day_of_month(value: object, context: Context) -> int:
    day = read_number(value, context)
    if day not in range(1, LAST_DAY + 1):
        raise BadInput(f"{brief(day)} is no day of a month", "It is a whole number from 1 to 31.")
    return int(day)


def basis_kind(bases: Collection[str] = BASES) -> Kind:
    def read(value: object, context: Context) -> str:
        typed = as_text(value).lower()
        for spelling, usual in _SPELLINGS.items():
            typed = typed.replace(spelling, usual)
        return read_choice(typed, "basis", bases)

    return Kind(Holds.WORD, "BASIS", "str", read, choices=tuple(bases))


def basis_parameter(default: str, panel: str = "Options") -> Parameter:
    return Parameter(basis_kind(), f"day count: {', '.join(BASES)} (default {default})", panel)


DATE = Kind(Holds.DATE, "DATE", "Day", read_day, dated=True)
DAY_OF_MONTH = Kind(Holds.NUMBER, "DAY", "Number", _read_day_of_month)
WHEN = Kind(Holds.MOMENT, "WHEN", "When", read_when, dated=True)
