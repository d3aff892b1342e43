"""A fixed-coupon bond, as cash flows timed in coupon periods from settlement."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tvmcalc.core.annuities.solve import rates_of
from tvmcalc.core.cashflows.appraisal import Sensitivity, from_moments
from tvmcalc.core.cashflows.level import LevelFlows, level_yields
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.numerics.primitives import log1p
from tvmcalc.core.precision import ONE, ZERO, brief, cents

from .coupons import Position

PartPeriod = Literal["compound", "simple"]
# Nearer 1 than this, a discount factor loses too many digits in the closed forms.
_LEAST_GAP = Decimal("1e-4")


class BookRow(NamedTuple):
    coupon: Decimal
    interest: Decimal
    amortization: Decimal
    book_value: Decimal


class Bond(NamedTuple):
    """`coupon` is the amount paid each period.

    Yields are in percent a year, compounded `cy` times a year, or else at the coupon frequency.
    `part_period` is how the time to the next coupon earns interest.
    """

    coupon: Decimal
    frequency: int
    redemption: Decimal
    settlement: Position
    cy: Decimal | None = None
    ends: Position = Position(0, ZERO, ONE)
    part_period: PartPeriod = "compound"

    @property
    def accrued(self) -> Decimal:
        return self.coupon * self.settlement.gone

    @property
    def convention(self) -> Convention:
        return Convention(Decimal(self.frequency), self.cy or Decimal(self.frequency))

    def called(self, price: Decimal, day: Position) -> "Bond":
        """The bond if it is redeemed early, with the interest accrued by then."""
        return self._replace(redemption=price, ends=day)

    @property
    def coupons(self) -> int:
        """How many whole coupons are still paid."""
        return self.settlement.coupons - self.ends.coupons

    @property
    def final(self) -> Decimal:
        """What redemption pays, beside any coupon of that day."""
        return self.redemption + self.coupon * self.ends.gone

    @property
    def pays_once(self) -> bool:
        return not self.coupons or (self.coupons == 1 and not self.ends.gone)

    @property
    def wait(self) -> Decimal:
        """The periods from settlement to the first payment."""
        return self.settlement.left if self.coupons else self.ends.gone - self.settlement.gone

    def payments(self) -> list[LevelFlows]:
        """The coupons and the redemption, timed from the first payment."""
        if self.pays_once:
            return [LevelFlows(self.final + self.coupon * self.coupons, ZERO)]
        return [LevelFlows(self.coupon, ZERO, self.coupons), LevelFlows(self.final, self.coupons - 1 + self.ends.gone)]

    def growth(self, rate: Decimal) -> Decimal:
        """What 1 grows to in a whole period."""
        self.convention.check(rate)
        if self.convention.cy == self.frequency:
            return 1 + self.convention.period_rate(rate)
        return self.convention.force(rate).exp()

    def first_growth(self, rate: Decimal) -> Decimal:
        """What 1 grows to by the first payment."""
        if self.pays_once or self.part_period == "simple":
            return self._simple_growth(rate, self.wait)
        return self.growth(rate) ** self.wait

    def dirty_price(self, rate: Decimal) -> Decimal:
        if self.pays_once:
            return self.payments()[0].amount / self.first_growth(rate)
        return self._moments(rate)[0] / self.first_growth(rate)

    def yield_at(self, clean_price: Decimal) -> Decimal:
        if clean_price <= 0:
            raise NoAnswer(f"no yield gives a price of {brief(clean_price)}", "A bond's price is above 0.")
        paid = clean_price + self.accrued
        if not self.pays_once:
            return level_yields([*self._purchase(paid), *self.payments()], self.convention).answer
        if not self.wait:
            raise NoAnswer(
                "no yield exists: this basis counts no days between settlement and redemption",
                "A basis of actual days, such as act/act, counts them.",
            )
        return self._quoted((self.payments()[0].amount / paid - 1) / self.wait)

    def sensitivity(self, rate: Decimal) -> Sensitivity:
        """In years and years squared. The derivatives are in the yield as it is quoted."""
        if self.pays_once:
            return self._single_sensitivity(rate)
        cy = self.convention.cy
        value, timed, squared = self._moments(rate)
        mean = timed / value
        variance = squared / value - mean**2

        def waiting(periods: Decimal, bend: Decimal) -> Sensitivity:
            years = (mean + periods) / self.frequency
            mean_square = years**2 + (variance + bend) / self.frequency**2
            return from_moments(years, mean_square, 1 / (1 + rate / 100 / cy), cy)

        compounded = waiting(self.wait, ZERO)
        if self.part_period == "compound":
            return compounded
        # ln of the simple growth has this slope in the force, where ln of the compound growth has the slope `wait`.
        slope = self.wait * self.growth(rate) / self.first_growth(rate)
        simple = waiting(slope, slope * (slope - 1))
        return compounded._replace(modified=simple.modified, convexity=simple.convexity)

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
            compounds = len(prices) > 1 and self.part_period == "compound"
            prices.append(at_next_coupon / (growth**periods if compounds else self._simple_growth(rate, periods)))
            at_next_coupon = at_next_coupon / growth + self.coupon
        return prices[::-1]

    def _purchase(self, paid: Decimal) -> list[LevelFlows]:
        """The price, timed from the first payment. 1 + wait·i is (1 − wait) + wait·(1 + i)."""
        if self.part_period == "simple":
            return [LevelFlows(-paid * self.wait, -ONE), LevelFlows(-paid * (1 - self.wait), ZERO)]
        return [LevelFlows(-paid, -self.wait)]

    def _moments(self, rate: Decimal) -> tuple[Decimal, Decimal, Decimal]:
        """The sums of the payments' values at the first of them, times t⁰, t¹ and t²."""
        discount = 1 / self.growth(rate)
        level, rising, squared = _power_sums(discount, self.coupons)
        end = self.coupons - 1 + self.ends.gone
        final = self.final * discount**end
        return self.coupon * level + final, self.coupon * rising + final * end, self.coupon * squared + final * end**2

    def _single_sensitivity(self, rate: Decimal) -> Sensitivity:
        years = self.wait / self.frequency
        cy = self.convention.cy
        modified = years / self.first_growth(rate)
        bend = ZERO
        if cy != self.frequency:
            # The rate a period is then a curve in the yield, whose slope and bend enter by the chain rule.
            one_compounding = 1 + rate / 100 / cy
            modified *= self._simple_growth(rate, ONE) / one_compounding
            bend = (ONE / self.frequency - 1 / cy) / one_compounding
        return Sensitivity(years, modified, modified * (2 * modified - bend), years**2)

    def _simple_growth(self, rate: Decimal, periods: Decimal) -> Decimal:
        """Simple interest, at the rate a period that the yield amounts to."""
        a_period = self.convention.period_rate(rate)
        if 1 + a_period * periods <= 0:
            raise BadInput(f"a yield of {brief(rate)} % takes all the money or more")
        return 1 + a_period * periods

    def _quoted(self, a_period: Decimal) -> Decimal:
        if self.convention.cy == self.frequency:
            return 100 * self.frequency * a_period
        if a_period <= -1:
            raise NoAnswer("no compounded yield gives this price: it loses more than 100 % a period", "Leave out `cy`.")
        return rates_of([log1p(a_period)], self.convention).answer


def _power_sums(discount: Decimal, count: int) -> list[Decimal]:
    """Σ v^k, Σ k·v^k and Σ k²·v^k, for k from 0 to below `count`."""
    gap = 1 - discount
    if abs(gap) < _LEAST_GAP:
        factors = [discount**k for k in range(count)]
        return [sum((k**power * factor for k, factor in enumerate(factors)), ZERO) for power in range(3)]
    beyond = discount**count
    level = (1 - beyond) / gap
    rising = (level - 1 - (count - 1) * beyond) / gap
    return [level, rising, (2 * rising - level + 1 - (count - 1) ** 2 * beyond) / gap]
