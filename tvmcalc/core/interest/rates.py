"""A quoted rate and its force of interest. Rates are in percent; a force is ln of the growth factor."""

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.numerics.primitives import DECIMAL, Primitives, expm1
from tvmcalc.core.precision import ONE, brief


class Convention(NamedTuple):
    """How a rate is quoted: periods a year, compoundings a year (infinite if continuous), interest or discount."""

    py: Decimal = ONE
    cy: Decimal = ONE
    quote: str = "interest"

    def force(self, rate: Decimal, ops: Primitives = DECIMAL) -> Decimal:
        """ln u, where one period grows money by u."""
        fraction = rate / 100
        return fraction * ops.logrel(fraction * self._slice(ops)) / self.py

    def rate(self, force: Decimal, ops: Primitives = DECIMAL) -> Decimal:
        """The quoted rate whose force a period is `force`."""
        yearly = force * self.py
        return 100 * yearly * ops.exprel(yearly * self._slice(ops))

    def period_rate(self, rate: Decimal) -> Decimal:
        """What 1 earns in one period."""
        if self.cy == self.py and self.quote == "interest":
            return rate / 100 / self.py
        return expm1(self.checked_force(rate))

    def admits(self, rate: Decimal, ops: Primitives = DECIMAL) -> bool:
        return rate * ops.where(self.quote == "discount", -1, 1) > -100 * self.cy

    def check(self, rate: Decimal) -> None:
        if not self.admits(rate):
            side = "below" if self.quote == "discount" else "above"
            bound = brief(100 / -self._slice(DECIMAL))
            raise BadInput(
                f"a rate of {brief(rate)} % takes all the money or more in one compounding",
                f"This {self.quote} rate must be {side} {bound} %.",
            )

    def checked_force(self, rate: Decimal) -> Decimal:
        self.check(rate)
        return self.force(rate)

    def _slice(self, ops: Primitives) -> Decimal:
        """The share of the yearly rate in one compounding; a discount rate is an interest rate run backwards."""
        return ops.where(self.quote == "discount", -1, 1) / self.cy


EFFECTIVE = Convention()
