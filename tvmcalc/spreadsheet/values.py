"""What a part of a formula comes to, and how a spreadsheet turns one kind of value into another."""

import re
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import DAY_ZERO
from tvmcalc.core.limits import check_input
from tvmcalc.core.messages import Level, Message
from tvmcalc.core.precision import brief
from tvmcalc.language.syntax.dates import looks_like_date, readings

# A text that spells no number and no date can only be what IF gives, or a unit.
Scalar = Decimal | date | str
Value = Scalar | list[Scalar]

# Excel counts a 29 February 1900, so its day numbers are these from 1 March 1900 on.
_LAST_SERIAL = (date.max - DAY_ZERO).days
# A day number below this, in 1927, is more likely a year or a count of days.
EARLY_SERIAL = 10_000
_NUMERAL = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)) ?(%?)")


class Noted(NamedTuple):
    """A function's value, with something that its reader should know."""

    value: Scalar
    message: Message


def doubted(value: Decimal | date, warning: str) -> Noted:
    return Noted(value, Message(warning, Level.WARNING))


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


def date_orders(texts: Iterable[str]) -> set[str]:
    """The orders of day and month that are shown by the texts that can be only one date."""
    return {order for text in texts if len(shown := readings(text)) == 1 for order in shown}


def quoted_value(text: str, orders: Collection[str]) -> Scalar:
    """The number or the date that a text in quotes spells. `orders` are those that the formula's dates show."""
    if numeral := _NUMERAL.fullmatch(text):
        number = check_input(Decimal(numeral[1]), "the number")
        return number / 100 if numeral[2] else number
    found = readings(text)
    days = sorted(set(found.values()))
    if len(days) == 1:
        return days[0]
    if days:
        if len(orders) == 1:
            return found[next(iter(orders))]
        raise BadInput(f"{text} could be two dates", f'Write it as "{days[0]}" or "{days[1]}".')
    if looks_like_date(text):
        raise BadInput(f"{text} is an impossible date", "Check the day and the month.")
    return text


def as_number(value: Value) -> Decimal:
    scalar = as_scalar(value)
    if isinstance(scalar, str):
        raise BadInput(f"the text {scalar[:40]!r} is neither a number nor a date", 'Write a date as "2027-01-31".')
    return Decimal((scalar - DAY_ZERO).days) if isinstance(scalar, date) else scalar


def numbered_day(value: Value) -> date:
    serial = as_number(value)
    if not 0 <= serial < _LAST_SERIAL + 1:
        raise BadInput(
            f"{brief(serial)} is no date: a spreadsheet numbers the days from 1900 to 9999",
            'Write a date as "2027-01-31" or DATE(2027,1,31).',
        )
    return DAY_ZERO + timedelta(days=int(serial))
