"""Bills and other paper with one payment. Interest and discount are simple, rates are fractions and times are years."""

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.precision import ONE, brief


def discounted(discount: Decimal, years: Decimal) -> Decimal:
    """The price of 1, sold at a bank discount."""
    price = 1 - discount * years
    if price <= 0:
        raise BadInput(f"a discount of {brief(100 * discount)} % a year takes all the money in {brief(years, 6)} years")
    return price


def discount_rate(price: Decimal, redemption: Decimal, years: Decimal) -> Decimal:
    return _yearly(1 - price / redemption, years)


def simple_yield(price: Decimal, redemption: Decimal, years: Decimal) -> Decimal:
    return _yearly(redemption / price - 1, years)


def bond_equivalent_yield(price: Decimal, redemption: Decimal, years: Decimal) -> Decimal:
    """The yield of a bond that pays and reinvests one coupon after half a year, if the term is longer than that."""
    if 2 * years <= 1:
        return simple_yield(price, redemption, years)
    # The root of (1 + y/2)(1 + y(t - 1/2)) = 1 + gain, in the form in which nothing cancels.
    gain = redemption / price - 1
    return 2 * gain / (years + (years**2 + (2 * years - 1) * gain).sqrt())


class InterestAtMaturity(NamedTuple):
    """Paper with a face of 1, which pays all its interest at maturity. It is bought `gone` years after its issue."""

    rate: Decimal
    gone: Decimal
    left: Decimal

    @property
    def accrued(self) -> Decimal:
        return self.rate * self.gone

    @property
    def payment(self) -> Decimal:
        return ONE + self.rate * (self.gone + self.left)

    def clean_price(self, yield_: Decimal) -> Decimal:
        growth = 1 + yield_ * self.left
        if growth <= 0:
            raise BadInput(f"a yield of {brief(100 * yield_)} % takes all the money or more")
        return self.payment / growth - self.accrued

    def yield_at(self, clean_price: Decimal) -> Decimal:
        return simple_yield(clean_price + self.accrued, self.payment, self.left)


def _yearly(share: Decimal, years: Decimal) -> Decimal:
    if not years:
        raise NoAnswer("no rate exists: this basis counts no days between settlement and maturity")
    return share / years
