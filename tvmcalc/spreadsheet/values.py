"""What a part of a formula comes to, and how a spreadsheet turns one kind of value into another."""

import re
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import DAY_ZERO
from tvmcalc.core.limits import check_input
from tvmcalc.core.precision import brief
from tvmcalc.language.syntax.dates import looks_like_date, readings

Scalar = Decimal | date
Value = Scalar | list[Scalar]

# Excel counts a 29 February 1900, so its day numbers are these from 1 March 1900 on.
_LAST_SERIAL = (date.max - DAY_ZERO).days
# A day number below this, in 1927, is more likely a year or a count of days.
EARLY_SERIAL = 10_000
_NUMERAL = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)) ?(%?)")


class Noted(NamedTuple):
    """A function's value, with something that its reader should know."""

    value: Decimal | date
    note: str


class BadArgument(BadInput):
    """An argument that does not fit the others. The message points at the one with this `name`."""

    def __init__(self, name: str, complaint: str, hint: str = "") -> None:
        super().__init__(f"{name} {complaint}", hint)
        self.name = name


def as_list(value: Value) -> list[Scalar]:
    return value if isinstance(value, list) else [value]


def as_scalar(value: Value) -> Scalar:
    first, *others = as_list(value)
    if others:
        raise BadInput("one value belongs here, not a list")
    return first


def quoted_value(text: str) -> Scalar:
    """The number or the date that a text in quotes spells."""
    if numeral := _NUMERAL.fullmatch(text):
        number = check_input(Decimal(numeral[1]), "the number")
        return number / 100 if numeral[2] else number
    return _spelled_date(text)


def as_number(value: Value) -> Decimal:
    scalar = as_scalar(value)
    return Decimal((scalar - DAY_ZERO).days) if isinstance(scalar, date) else scalar


def numbered_day(value: Value) -> date:
    serial = as_number(value)
    if not 0 <= serial < _LAST_SERIAL + 1:
        raise BadInput(
            f"{brief(serial)} is no date: a spreadsheet numbers the days from 1900 to 9999",
            'Write a date as "2027-01-31" or DATE(2027,1,31).',
        )
    return DAY_ZERO + timedelta(days=int(serial))


def calendar_date(year: int, month: int, day: int) -> date | Noted:
    """DATE: months and days beyond their range carry over."""
    full_year = year + 1900 if 0 <= year < 1900 else year
    years, months = divmod(month - 1, 12)
    if not 1900 <= full_year + years <= date.max.year:
        raise BadInput("this date is outside a spreadsheet's years, 1900 to 9999")
    found = numbered_day(as_number(date(full_year + years, months + 1, 1)) + day - 1)
    return found if year == full_year else Noted(found, f"a spreadsheet reads the year {year} as {full_year}")


def _spelled_date(text: str) -> date:
    days = sorted(set(readings(text).values()))
    if len(days) == 1:
        return days[0]
    if days:
        raise BadInput(f"{text} could be two dates", f'Write it as "{days[0]}" or "{days[1]}".')
    if looks_like_date(text):
        raise BadInput(f"{text} is an impossible date", "Check the day and the month.")
    raise BadInput(f"the text {text[:40]!r} is neither a number nor a date", 'Write a date as "2027-01-31".')
