"""Calendar arithmetic: days and years between two dates under each basis, and stepping by months."""

from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import brief, whole

BASES = {
    "act/365": "actual days over 365",
    "act/360": "actual days over 360",
    "act/365.25": "actual days over 365.25",
    "act/364": "actual days over 364",
    "act/act": "actual days over the length of each year, or of a bond's coupon period",
    "30/360": "US: 30-day months, and the end of February counts as the 30th",
    "30e/360": "European: 30-day months, and any 31st counts as the 30th",
    "30/360-isda": "bond basis: the US rule without its February clause",
}
DAYS_A_PERIOD = {13: 28, 26: 14, 52: 7, 365: 1}
# As a day of the month, this is every month's last.
# Day 0 of a spreadsheet's day numbers.
DAY_ZERO = date(1899, 12, 30)
LAST_DAY = 31
_SHORTEST_MONTH = 28
_YEAR_LENGTHS = {"act/365": Decimal(365), "act/365.25": Decimal("365.25"), "act/364": Decimal(364)}


def day_count(start: date, end: date, basis: str) -> int:
    if basis.startswith("act"):
        return (end - start).days
    if end < start:
        return -day_count(end, start, basis)
    first, last = start.day, end.day
    if basis == "30/360" and start.month == 2 and is_month_end(start):
        first = 30
        if end.month == 2 and is_month_end(end):
            last = 30
    if last == 31 and (first >= 30 or basis == "30e/360"):
        last = 30
    return 360 * (end.year - start.year) + 30 * (end.month - start.month) + last - min(first, 30)


def days_in_year(basis: str) -> Decimal:
    """For every basis but act/act, whose years differ."""
    return _YEAR_LENGTHS.get(basis, Decimal(360))


def year_length(day: date, basis: str) -> Decimal:
    """The days in a year, for the interest of the night that follows `day`."""
    if basis == "act/act":
        return Decimal(366 if _month_length(day.year, 2) == 29 else 365)
    return days_in_year(basis)


def year_fraction(start: date, end: date, basis: str) -> Decimal:
    """act/act is the ISDA rule: the days in each calendar year, over that year's length."""
    if basis == "act/act":
        return end.year - start.year + (_part_of_year(end) - _part_of_year(start))
    return Decimal(day_count(start, end, basis)) / days_in_year(basis)


def _part_of_year(day: date) -> Decimal:
    return Decimal((day - date(day.year, 1, 1)).days) / year_length(day, "act/act")


def _month_length(year: int, month: int) -> int:
    # The calendar module would load locale at every start.
    return 31 if month == 12 else (date(year, month + 1, 1) - date(year, month, 1)).days


def is_month_end(day: date) -> bool:
    return day.day >= _SHORTEST_MONTH and day.day == _month_length(day.year, day.month)


def add_months(anchor: date, months: int, day: int | None = None) -> date:
    """`day` of another month, or its last if it has no such day. By default a month's last day stays the last day."""
    year, month = divmod(anchor.year * 12 + anchor.month - 1 + months, 12)
    if not 1 <= year <= 9999:
        raise _off_the_calendar()
    day = day or _day_kept(anchor)
    if day > _SHORTEST_MONTH:
        day = min(day, _month_length(year, month + 1))
    return date(year, month + 1, day)


def _day_kept(anchor: date) -> int:
    return LAST_DAY if is_month_end(anchor) else anchor.day


def add_half_months(anchor: date, halves: int, day: int | None = None) -> date:
    """Twice a month is on days d and d + 15, and the 15th pairs with the last day. `day` is either of the two."""
    if day is None:
        if not halves:
            return anchor
        day = _day_kept(anchor)
    early = day if day <= 15 else min(day - 15, 15)
    late = LAST_DAY if early == 15 else early + 15
    if anchor.day > 15:
        halves += 1
    return add_months(anchor, halves // 2, late if halves % 2 else early)


@lru_cache
def months_a_period(py: Decimal) -> int | None:
    """None unless a period is a whole number of months."""
    months = whole(12 / py)
    return None if months is None else int(months)


# A schedule asks for each of its dates several times.
@lru_cache(maxsize=1 << 12)
def add_periods(anchor: date, periods: int, py: Decimal, day: int | None = None) -> date:
    """The date so many payment periods after `anchor`. `day` is the day of the month, where periods follow months."""
    if months := months_a_period(py):
        return add_months(anchor, periods * months, day)
    if py == 24:
        return add_half_months(anchor, periods, day)
    if py not in DAYS_A_PERIOD:
        raise off_beat(py)
    try:
        return anchor + timedelta(days=periods * DAYS_A_PERIOD[int(py)])
    except OverflowError:
        raise _off_the_calendar() from None


def off_beat(py: Decimal) -> BadInput:
    return BadInput(f"{brief(py)} payments a year do not fit the calendar", "Dates need whole months, weeks or days.")


def _off_the_calendar() -> BadInput:
    return BadInput("the dates run past the limit of the years 1 to 9999")
