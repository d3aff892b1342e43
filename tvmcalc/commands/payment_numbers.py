"""Which payment an option means: one typed by its number, as a time such as 5y, or as a date."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from datetime import date
from decimal import Decimal
from typing import Literal

from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_periods
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import ZERO
from tvmcalc.language.dates import looks_like_date, read_date

from .calendar import date_of, date_order

Role = Literal["first", "last", "only"]


def payment_number(given: Given, name: str, py: Decimal, text: str, role: Role = "only") -> int:
    """What starts at 5y starts with the payment after those five years."""
    if looks_like_date(text):
        return _by_date(given, name, py, read_date(text, date_order(given)), role)
    number = given.whole(name, 1, py, text)
    # A pure time, such as 5y, has no periods left when there are none a year.
    return number + 1 if role == "first" and not given.length(name, ZERO, text) else number


def payment_numbers(given: Given, name: str, py: Decimal, text: str) -> range:
    """One payment, or a range such as 13..60."""
    start, is_range, end = text.partition("..")
    first = payment_number(given, name, py, start, "first" if is_range else "only")
    last = payment_number(given, name, py, end, "last") if is_range else first
    check_rows(last, f"--{name}")
    if last < first:
        raise BadInput(f"the range {text[:40]} runs backwards")
    return range(first, last + 1)


def _by_date(given: Given, name: str, py: Decimal, day: date, role: Role) -> int:
    """The first payment on or after the day or, to end a range, the last on or before it."""
    if "start" not in given:
        raise BadInput(
            f"a date in --{name} needs the date of the first payment", "Give --start, or a payment's number."
        )
    start = date_of(given, "start")
    if day < start and role != "first":
        raise BadInput(f"{day} in --{name} is before the first payment, on {start}")
    periods = range(int(max((day - start).days, 0) * py / 360) + 2)
    if role == "last":
        return bisect_right(periods, day, key=lambda count: add_periods(start, count, py))
    return bisect_left(periods, day, key=lambda count: add_periods(start, count, py)) + 1
