"""Calendar arithmetic: days and years between two dates under each basis, and stepping by months."""

from __future__ import annotations

from calendar import isleap, monthrange
from datetime import date, timedelta
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import brief, whole

BASES = {
    "act/365": "actual days over 365",
    "act/360": "actual days over 360",
    "act/act": "actual days over the length of each year, or of a bond's coupon period",
    "30/360": "US: 30-day months, and the end of February counts as the 30th",
    "30e/360": "European: 30-day months, and any 31st counts as the 30th",
    "30/360-isda": "bond basis: the US rule without its February clause",
}
_DAYS_A_PERIOD = {13: 28, 26: 14, 52: 7, 365: 1}


def day_count(start: date, end: date, basis: str) -> int:
    if basis.startswith("act"):
        return (end - start).days
    if end < start:
        return -day_count(end, start, basis)
    first, last = start.day, end.day
    if basis == "30/360" and start.month == 2 and is_month_end(start):
        first, last = 30, 30 if end.month == 2 and is_month_end(end) else last
    if last == 31 and (first >= 30 or basis == "30e/360"):
        last = 30
    return 360 * (end.year - start.year) + 30 * (end.month - start.month) + last - min(first, 30)


def days_in_year(basis: str) -> int:
    return 365 if basis == "act/365" else 360


def year_fraction(start: date, end: date, basis: str) -> Decimal:
    """act/act is the ISDA rule: the days in each calendar year, over that year's length."""
    if basis == "act/act":
        return end.year - start.year + (_part_of_year(end) - _part_of_year(start))
    return Decimal(day_count(start, end, basis)) / days_in_year(basis)


def _part_of_year(day: date) -> Decimal:
    return Decimal((day - date(day.year, 1, 1)).days) / (366 if isleap(day.year) else 365)


def is_month_end(day: date) -> bool:
    return day.day == monthrange(day.year, day.month)[1]


def add_months(anchor: date, months: int) -> date:
    """The same day of another month; the last day of a month stays the last day."""
    year, month = divmod(anchor.year * 12 + anchor.month - 1 + months, 12)
    if not 1 <= year <= 9999:
        raise _off_the_calendar()
    length = monthrange(year, month + 1)[1]
    return date(year, month + 1, length if is_month_end(anchor) else min(anchor.day, length))


def add_periods(anchor: date, periods: int, py: Decimal) -> date:
    """The date so many payment periods after `anchor`."""
    if (months := whole(12 / py)) is not None:
        return add_months(anchor, periods * int(months))
    try:
        if py == 24:
            return add_months(anchor, periods // 2) + timedelta(days=15 * (periods % 2))
        if py in _DAYS_A_PERIOD:
            return anchor + timedelta(days=periods * _DAYS_A_PERIOD[int(py)])
    except OverflowError:
        raise _off_the_calendar() from None
    raise BadInput(f"{brief(py)} payments a year do not fit the calendar", "Dates need whole months, weeks or days.")


def _off_the_calendar() -> BadInput:
    return BadInput("the dates run past the limit of the years 1 to 9999")
