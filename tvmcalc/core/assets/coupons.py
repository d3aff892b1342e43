"""When a bond's coupons fall, and where a day lies among them."""

from datetime import date
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from tvmcalc.core.interest.daycount import add_months, day_count, days_in_year
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import TRUSTED, whole

DayOrYears = TypeVar("DayOrYears", date, Decimal)


class Position(NamedTuple):
    """A day among the coupons: how many are still to come, and the parts of the current period gone and left."""

    coupons: int
    gone: Decimal
    left: Decimal


def position_by_years(years: Decimal, frequency: int) -> Position:
    periods = years * frequency
    check_rows(periods)
    periods = whole(periods) or periods
    coupons = int(periods.to_integral_value("ROUND_CEILING"))
    return Position(coupons, coupons - periods, 1 - (coupons - periods))


def coupon_date(maturity: date, frequency: int, before: int) -> date:
    """The coupon date so many periods before maturity."""
    return add_months(maturity, -before * (12 // frequency))


class CouponPeriod(NamedTuple):
    """The coupon dates on or before a day and after it, and how many coupons are still to come."""

    coupons: int
    previous: date
    following: date

    def days(self, frequency: int, basis: str) -> Decimal:
        if basis == "act/act":
            return Decimal((self.following - self.previous).days)
        return Decimal(days_in_year(basis)) / frequency


def coupon_period(day: date, maturity: date, frequency: int) -> CouponPeriod:
    coupons = ((maturity.year - day.year) * 12 + maturity.month - day.month) * frequency // 12
    while coupon_date(maturity, frequency, coupons) > day:
        coupons += 1
    previous = coupon_date(maturity, frequency, coupons)
    return CouponPeriod(coupons, previous, coupon_date(maturity, frequency, coupons - 1))


def position_by_dates(day: date, maturity: date, frequency: int, basis: str) -> Position:
    period = coupon_period(day, maturity, frequency)
    length = period.days(frequency, basis)
    gone = day_count(period.previous, day, basis) / length
    # A period that starts at the end of February is longer than its 30-day months, which run out before it does.
    if basis.startswith("act") or gone >= 1:
        return Position(period.coupons, gone, day_count(day, period.following, basis) / length)
    return Position(period.coupons, gone, 1 - gone)


class BondLife(Generic[DayOrYears]):
    """From settlement to maturity: between two dates, or in years from 0."""

    def __init__(self, start: DayOrYears, end: DayOrYears, frequency: int, basis: str) -> None:
        self.start: DayOrYears = start
        self.end: DayOrYears = end
        self.frequency = frequency
        self.basis = basis

    def position(self, when: DayOrYears) -> Position:
        if isinstance(when, date):
            return position_by_dates(when, self.end, self.frequency, self.basis)
        return position_by_years(self.end - when, self.frequency)

    def coupon_times(self) -> list[DayOrYears]:
        """When each coupon after settlement falls, in order."""
        counts_left = reversed(range(self.position(self.start).coupons))
        if isinstance(self.end, date):
            return [coupon_date(self.end, self.frequency, left) for left in counts_left]
        return [self.end - Decimal(left) / self.frequency for left in counts_left]

    def coupons_between(self, first: DayOrYears, last: DayOrYears) -> list[DayOrYears]:
        """Both ends are included."""
        if isinstance(first, date):
            return [day for day in self.coupon_times() if first <= day <= last]
        # A twelfth of a year is rounded, and must equal itself however it was reached.
        return [time for time in self.coupon_times() if TRUSTED.plus(first) <= TRUSTED.plus(time) <= TRUSTED.plus(last)]

    def whole_periods(self) -> list[Decimal]:
        """How many periods the basis counts from each coupon to the next: on act/360, a little more than 1."""
        return [self.position(when).left for when in self.coupon_times()[:-1]]
