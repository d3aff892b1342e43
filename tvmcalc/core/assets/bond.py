"""A fixed-coupon bond, as cash flows timed in coupon periods from settlement."""

from __future__ import annotations

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.cashflows.appraisal import Sensitivity, sensitivity
from tvmcalc.core.cashflows.flows import Flows, netted
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.daycount import add_months, day_count, days_in_year
from tvmcalc.core.interest.growth import compound
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import ONE, ZERO, brief, cents, whole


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


class BookRow(NamedTuple):
    coupon: Decimal
    interest: Decimal
    amortization: Decimal
    book_value: Decimal


class Bond(NamedTuple):
    """`coupon` is the amount paid each period. Yields are in percent a year, compounded at the coupon frequency."""

    coupon: Decimal
    frequency: int
    redemption: Decimal
    settlement: Position
    ends: Position = Position(0, ZERO, ONE)

    @property
    def accrued(self) -> Decimal:
        return self.coupon * self.settlement.gone

    @property
    def convention(self) -> Convention:
        return Convention(Decimal(self.frequency), Decimal(self.frequency))

    def called(self, price: Decimal, day: Position) -> Bond:
        """The bond if it is redeemed early, with the interest accrued by then."""
        return self._replace(redemption=price, ends=day)

    def flows(self) -> Flows:
        coupons = self.settlement.coupons - self.ends.coupons
        pairs = [(self.settlement.left + period, self.coupon) for period in range(coupons)]
        end = pairs[-1][0] + self.ends.gone if coupons else self.ends.gone - self.settlement.gone
        return netted([*pairs, (end, self.redemption + self.coupon * self.ends.gone)], Decimal(self.frequency))

    def dirty_price(self, rate: Decimal) -> Decimal:
        flows = self.flows()
        if len(flows.times) > 1:
            return flows.value(compound(self.convention.checked_force(rate) * self.frequency), ZERO)
        return flows.amounts[0] / self._simple_growth(rate, flows.times[0])

    def yield_at(self, clean_price: Decimal) -> Decimal:
        flows, paid = self.flows(), clean_price + self.accrued
        if clean_price <= 0:
            raise NoAnswer(f"no yield gives a price of {brief(clean_price)}", "A bond's price is above 0.")
        if len(flows.times) > 1:
            pairs = [(ZERO, -paid), *zip(flows.times, flows.amounts, strict=True)]
            return find_yields(netted(pairs), self.convention).answer
        if not flows.times[0]:
            raise NoAnswer(
                "no yield exists: this basis counts no days between settlement and redemption",
                "A basis of actual days over the actual period counts them.",
            )
        return 100 * self.frequency * (flows.amounts[0] / paid - 1) / flows.times[0]

    def sensitivity(self, rate: Decimal) -> Sensitivity:
        """Durations in years, and convexity in years squared."""
        flows = self.flows()
        if len(flows.times) == 1:
            years = flows.times[0] / self.frequency
            modified = years / self._simple_growth(rate, flows.times[0])
            return Sensitivity(years, modified, 2 * modified**2)
        force = self.convention.force(rate)
        factors = flows.factors(compound(force * self.frequency), ZERO)
        values = [amount * factor for amount, factor in zip(flows.amounts, factors, strict=True)]
        macaulay, modified, convexity = sensitivity(flows.times, values, force) or (ZERO, ZERO, ZERO)
        return Sensitivity(macaulay / self.frequency, modified / self.frequency, convexity / self.frequency**2)

    def book_values(self, rate: Decimal) -> list[BookRow]:
        """Each book value is the price then, to the cent, so rounding never builds up.

        The first coupon counts net of the accrued interest that was bought with the bond.
        """
        discount, values = 1 / self._simple_growth(rate, ONE), [self.redemption]
        while len(values) < self.settlement.coupons:
            values.append((values[-1] + self.coupon) * discount)
        rows, book, bought = [], cents(self.dirty_price(rate) - self.accrued), cents(self.accrued)
        for value in map(cents, reversed(values)):
            coupon = cents(self.coupon) - bought
            rows.append(BookRow(coupon, coupon - (book - value), book - value, value))
            book, bought = value, ZERO
        return rows

    def _simple_growth(self, rate: Decimal, periods: Decimal) -> Decimal:
        """The last coupon period earns simple interest."""
        growth = 1 + rate / 100 / self.frequency * periods
        if growth <= 0:
            raise BadInput(f"a yield of {brief(rate)} % takes all the money or more")
        return growth
