"""The intervals in which an APR counts time, and which of them a set of dates follows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from tvmcalc.core.interest.daycount import (
    DAYS_A_PERIOD,
    LAST_DAY,
    add_half_months,
    add_months,
    is_month_end,
    months_a_period,
    off_beat,
)

_DAYS = {"half month": 15, "month": 30, "week": 7, "day": 1}
_IN_A_YEAR = {"half month": 24, "month": 12, "week": 52, "day": 365}


class Interval(NamedTuple):
    size: int
    unit: Literal["half month", "month", "week", "day"]

    def __str__(self) -> str:
        if self.unit == "half month":
            return "half a month"
        if self == YEAR:
            return "a year"
        return f"a {self.unit}" if self.size == 1 else f"{self.size} {self.unit}s"

    @property
    def days(self) -> int:
        """With 30 to a month."""
        return self.size * _DAYS[self.unit]

    @property
    def per_year(self) -> Decimal:
        return Decimal(_IN_A_YEAR[self.unit]) / self.size

    @property
    def follows_months(self) -> bool:
        return self.unit in ("half month", "month")


DAY = Interval(1, "day")
WEEK = Interval(1, "week")
HALF_MONTH = Interval(1, "half month")
MONTH = Interval(1, "month")
YEAR = Interval(12, "month")
_STANDARD = (
    DAY,
    HALF_MONTH,
    *(Interval(weeks, "week") for weeks in range(1, 53)),
    *(Interval(months, "month") for months in range(1, 13)),
)


def interval_of(py: Decimal) -> Interval:
    """The unit period of so many payments a year. It is never more than a year."""
    if months := months_a_period(py):
        return Interval(min(months, 12), "month")
    if py == 24:
        return HALF_MONTH
    if py not in DAYS_A_PERIOD:
        raise off_beat(py)
    return _in_days(DAYS_A_PERIOD[int(py)])


def _in_days(days: int) -> Interval:
    return Interval(days, "day") if days % 7 else Interval(days // 7, "week")


def months_back(start: date, end: date, day: int) -> tuple[int, date]:
    """The whole months counted back from `end`, each to that day of a month, and where the count stops."""
    stop = _first_from(start, day)
    return 12 * (end.year - stop.year) + end.month - stop.month, stop


@lru_cache
def _first_from(start: date, day: int) -> date:
    stop = add_months(start, 0, day)
    return add_months(start, 1, day) if stop < start else stop


class Timetable:
    """The dates of a loan's flows, the earliest being its `start`. It knows which day of the month each stands for."""

    def __init__(self, dates: Sequence[date]) -> None:
        self.start = min(dates)
        self._uses = Counter(day for when in set(dates) - {self.start} for day in _days_meant(when))

    def due_day(self, when: date) -> int:
        """28 February may be the 28th, 29th, 30th or last.

        The other flows say which: those on that day, or half a month before it. A series keeps to the end.
        """
        if not is_month_end(when):
            return when.day
        days = _days_meant(when)
        most = max(self._uses[day] for day in days)
        likely = [day for day in days if self._uses[day] == most]
        if paired := [day for day in likely if self._uses[min(day - 15, 15)]]:
            return paired[-1]
        likely = [day for day in likely if day in _days_meant(self.start)] or likely
        return likely[-1] if most > 1 else likely[0]

    def months_since_start(self, when: date) -> tuple[int, date]:
        return months_back(self.start, when, self.due_day(when))

    def intervals(self, earlier: date, later: date) -> Iterator[Interval]:
        """Each way to name the time between two dates, the calendar's first: 28 days may also be a month."""
        months, stop = months_back(earlier, later, self.due_day(later))
        if stop == earlier:
            yield Interval(months, "month")
        elif later == add_half_months(earlier, 1, self.due_day(earlier)):
            yield HALF_MONTH
        yield _in_days((later - earlier).days)

    def commonest(self, series: Sequence[Sequence[date]]) -> Interval:
        """The commonest interval within the series, the shorter on a tie; else the standard one nearest the mean."""
        gaps = [list(self.intervals(*pair)) for dates in series for pair in pairwise(dates)]
        counts = Counter(interval for names in gaps for interval in names)
        best = min(counts, key=lambda interval: (-counts[interval], interval.days, not interval.follows_months))
        if counts[best] > 1:
            return best if _length(best) < _length(YEAR) else YEAR
        total = sum(_length(names[0]) for names in gaps)
        return min(_STANDARD, key=lambda interval: (abs(_length(interval) * len(gaps) - total), interval.days))

    def evenly_spaced(self, dates: Sequence[date]) -> bool:
        gaps = [set(self.intervals(*pair)) for pair in pairwise(dates)]
        return not gaps or bool(set.intersection(*gaps))


def _days_meant(when: date) -> range:
    return range(when.day, (LAST_DAY if is_month_end(when) else when.day) + 1)


def _length(interval: Interval) -> int:
    """In 360ths of a day, where a year has 365 days and 12 equal months."""
    return interval.days * (365 if interval.follows_months else 360)
