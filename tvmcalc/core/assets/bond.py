"""A fixed-coupon bond, as cash flows timed in coupon periods from settlement."""

from collections.abc import Sequence
from decimal import Decimal
from operator import mul
from typing import NamedTuple

from tvmcalc.core.annuities.solve import rates_of
from tvmcalc.core.cashflows.appraisal import Sensitivity, sensitivity
from tvmcalc.core.cashflows.flows import Flows, netted
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.growth import GrowthLaw, compound
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.numerics.primitives import expm1, log1p
from tvmcalc.core.precision import ONE, ZERO, brief, cents

from .coupons import Position


class BookRow(NamedTuple):
    coupon: Decimal
    interest: Decimal
    amortization: Decimal
    book_value: Decimal


class Bond(NamedTuple):
    """`coupon` is the amount paid each period.

    Yields are in percent a year, compounded `cy` times a year, or else at the coupon frequency.
    """

    coupon: Decimal
    frequency: int
    redemption: Decimal
    settlement: Position
    cy: Decimal | None = None
    ends: Position = Position(0, ZERO, ONE)

    @property
    def accrued(self) -> Decimal:
        return self.coupon * self.settlement.gone

    @property
    def convention(self) -> Convention:
        return Convention(Decimal(self.frequency), self.cy or Decimal(self.frequency))

    def called(self, price: Decimal, day: Position) -> "Bond":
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
            return flows.value(self._law(rate), ZERO)
        return flows.amounts[0] / self._simple_growth(rate, flows.times[0])

    def yield_at(self, clean_price: Decimal) -> Decimal:
        if clean_price <= 0:
            raise NoAnswer(f"no yield gives a price of {brief(clean_price)}", "A bond's price is above 0.")
        flows = self.flows()
        paid = clean_price + self.accrued
        if len(flows.times) > 1:
            pairs = [(ZERO, -paid), *zip(flows.times, flows.amounts, strict=True)]
            return find_yields(netted(pairs), self.convention).answer
        if not flows.times[0]:
            raise NoAnswer(
                "no yield exists: this basis counts no days between settlement and redemption",
                "A basis of actual days, such as act/act, counts them.",
            )
        return self._quoted((flows.amounts[0] / paid - 1) / flows.times[0])

    def sensitivity(self, rate: Decimal) -> Sensitivity:
        """In years and years squared. The derivatives are in the yield as it is quoted."""
        flows = self.flows()
        years = [time / self.frequency for time in flows.times]
        cy = self.convention.cy
        if len(years) > 1:
            values = list(map(mul, flows.amounts, flows.factors(self._law(rate), ZERO)))
            found = sensitivity(years, values, self.convention.force(rate) * self.frequency, cy)
            return found or Sensitivity(ZERO, ZERO, ZERO, ZERO)
        modified = years[0] / self._simple_growth(rate, flows.times[0])
        bend = ZERO
        if cy != self.frequency:
            # The rate a period is then a curve in the yield, whose slope and bend enter by the chain rule.
            one_compounding = 1 + rate / 100 / cy
            modified *= self._simple_growth(rate, ONE) / one_compounding
            bend = (ONE / self.frequency - 1 / cy) / one_compounding
        return Sensitivity(years[0], modified, modified * (2 * modified - bend), years[0] ** 2)

    def book_values(self, rate: Decimal, whole_periods: Sequence[Decimal]) -> list[BookRow]:
        """Each book value is the price then, to the cent, so rounding never builds up.

        `whole_periods` has the time from each coupon to the next. The first coupon counts net of the accrued
        interest that was bought with the bond.
        """
        rows = []
        book = cents(self.dirty_price(rate) - self.accrued)
        bought = cents(self.accrued)
        for value in map(cents, self._prices_after_coupons(rate, whole_periods)):
            coupon = cents(self.coupon) - bought
            rows.append(BookRow(coupon, coupon - (book - value), book - value, value))
            book = value
            bought = ZERO
        return rows

    def _prices_after_coupons(self, rate: Decimal, whole_periods: Sequence[Decimal]) -> list[Decimal]:
        """What `dirty_price` gives on each coupon date, found in one pass back from maturity."""
        prices = [self.redemption]
        at_next_coupon = self.redemption + self.coupon
        growth = self._simple_growth(rate, ONE)
        for periods in reversed(whole_periods):
            prices.append(at_next_coupon / (growth**periods if len(prices) > 1 else self._simple_growth(rate, periods)))
            at_next_coupon = at_next_coupon / growth + self.coupon
        return prices[::-1]

    def _law(self, rate: Decimal) -> GrowthLaw:
        return compound(self.convention.checked_force(rate) * self.frequency)

    def _simple_growth(self, rate: Decimal, periods: Decimal) -> Decimal:
        """The last coupon period earns simple interest, at the rate a period that the yield amounts to."""
        if self.convention.cy == self.frequency:
            a_period = rate / 100 / self.frequency
        else:
            a_period = expm1(self.convention.checked_force(rate))
        if 1 + a_period * periods <= 0:
            raise BadInput(f"a yield of {brief(rate)} % takes all the money or more")
        return 1 + a_period * periods

    def _quoted(self, a_period: Decimal) -> Decimal:
        if self.convention.cy == self.frequency:
            return 100 * self.frequency * a_period
        if a_period <= -1:
            raise NoAnswer("no compounded yield gives this price: it loses more than 100 % a period", "Leave out `cy`.")
        return rates_of([log1p(a_period)], self.convention).answer
