"""Excel's day counts, where they differ from the market's in `core`."""

from calendar import isleap
from datetime import date
from decimal import Decimal

from tvmcalc.core.interest.daycount import day_count, days_in_year, is_month_end

# The bases in the order of their numbers, 0 to 4.
NUMBERED_BASES = ("30/360", "act/act", "act/360", "act/365", "30e/360")


def days_between(start: date, end: date, basis: str) -> int:
    """The days from `start` to `end`, which is not before it."""
    if basis != "30/360":
        return day_count(start, end, basis)
    # Unlike the market's rule, a start at the end of February leaves an end on a 31st where it is.
    ends_early = (end.day == 31 and start.day >= 30) or (_ends_february(start) and _ends_february(end))
    return _in_30_day_months(start, end, 30 if ends_early else end.day)


def forced_days(start: date, end: date) -> int:
    """The US count in which every month's last day is the 30th, at either end."""
    return _in_30_day_months(start, end, _forced(end))


def us_days(start: date, end: date) -> int:
    """DAYS360's US count, in which an end in February stays where it is."""
    return _in_30_day_months(start, end, 30 if end.day == 31 and _forced(start) == 30 else end.day)


def year_days(start: date, end: date, basis: str) -> Decimal:
    """The days in a year, for a term from `start` to `end`."""
    if basis != "act/act":
        return Decimal(days_in_year(basis))
    years = range(start.year, end.year + 1)
    leap_days = [date(year, 2, 29) for year in years if isleap(year)]
    if len(years) > 1 and within_a_year(start, end):
        return Decimal(366 if any(start <= day <= end for day in leap_days) else 365)
    return 365 + Decimal(len(leap_days)) / len(years)


def within_a_year(start: date, end: date) -> bool:
    return (end.year, end.month, end.day) <= (start.year + 1, start.month, start.day)


def _ends_february(day: date) -> bool:
    return day.month == 2 and is_month_end(day)


def _forced(day: date) -> int:
    return 30 if is_month_end(day) else day.day


def _in_30_day_months(start: date, end: date, last: int) -> int:
    return 360 * (end.year - start.year) + 30 * (end.month - start.month) + last - _forced(start)
