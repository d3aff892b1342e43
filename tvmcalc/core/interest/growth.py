"""Growth laws: how much 1 at time 0 has become after t years."""

from bisect import bisect
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.numerics.roots import Curve
from tvmcalc.core.precision import ONE, ZERO, brief

if TYPE_CHECKING:
    from tvmcalc.core.numerics.piecewise import Switch


class GrowthLaw(NamedTuple):
    """An accumulation function a(t), with its force a year if that is constant, and the times where it has kinks.

    If `integrated`, a(t) comes from quadrature, and has only its digits.
    """

    description: str
    accumulation: Curve
    constant_force: Decimal | None = None
    breaks: Sequence[Decimal] = ()
    integrated: bool = False

    def factor(self, start: Decimal, end: Decimal) -> Decimal:
        """What money is multiplied by on its way from `start` to `end`, forwards or back."""
        if self.constant_force is not None:
            return (self.constant_force * (end - start)).exp()
        return self.accumulation(end) / self.accumulation(start)

    def check_span(self, start: Decimal, end: Decimal) -> None:
        """Sample a(t) on the way, so that money is not carried across a stretch where the law fails."""
        if self.constant_force is None:
            self.factor(start, end)
            for step in range(1, 60):
                self.accumulation(start + (end - start) * step / 60)


def compound(force: Decimal, description: str = "compound interest") -> GrowthLaw:
    return GrowthLaw(description, lambda t: (force * t).exp(), force)


def simple_interest(rate: Decimal) -> GrowthLaw:
    return own_law(lambda t: 1 + rate * t / 100, f"{brief(rate)} % simple interest")


def simple_discount(rate: Decimal) -> GrowthLaw:
    def accumulation(t: Decimal) -> Decimal:
        if rate * t >= 100:
            raise BadInput(
                f"simple discount at {brief(rate)} % uses up the whole amount at 1/d = {brief(100 / rate, 6)} years",
                "Use a shorter term or a lower rate.",
            )
        return 1 / (1 - rate * t / 100)

    return GrowthLaw(f"{brief(rate)} % simple discount", accumulation)


def spot_curve(forces: Sequence[Decimal]) -> GrowthLaw:
    """From the average force over the first 1, 2, 3 … years."""
    return _curve("spot rates", [ZERO, *(force * year for year, force in enumerate(forces, 1))])


def forward_curve(forces: Sequence[Decimal]) -> GrowthLaw:
    """From the force within years 1, 2, 3 …"""
    return _curve("forward rates", list(accumulate(forces, initial=ZERO)))


def _curve(description: str, logs: list[Decimal]) -> GrowthLaw:
    years = len(logs) - 1

    def accumulation(t: Decimal) -> Decimal:
        if not 0 <= t <= years + ONE.scaleb(-50):
            needed = f"Give a rate for each year up to {brief(t, 6)}." if t > 0 else "Time starts at 0."
            raise BadInput(f"the curve of {description} covers years 0 to {years}, and the term goes beyond it", needed)
        year = min(int(t), years - 1)
        return (logs[year] + (t - year) * (logs[year + 1] - logs[year])).exp()

    return GrowthLaw(description, accumulation, breaks=[Decimal(year) for year in range(1, years)])


def varying_force(force: Curve, description: str, switches: Sequence["Switch"] = ()) -> GrowthLaw:
    """`switches` say where the force jumps."""
    from tvmcalc.core.numerics.piecewise import Piecewise

    integral = Piecewise(force, switches).integral
    # Each new time is reached from the known one before it, so nested integrals stay short.
    times = [ZERO]
    logs = [ZERO]

    def accumulation(t: Decimal) -> Decimal:
        place = bisect(times, t)
        known = max(place - 1, 0)
        if times[known] == t:
            return logs[known].exp()
        log = logs[known] + integral(times[known], t, beside=min(ONE, abs(logs[known])))
        times.insert(place, t)
        logs.insert(place, log)
        return log.exp()

    return GrowthLaw(description, accumulation, integrated=True)


def own_law(curve: Curve, description: str) -> GrowthLaw:
    def accumulation(t: Decimal) -> Decimal:
        if (value := curve(t)) <= 0:
            raise BadInput(
                f"a(t) must stay positive, and under {description} it is {brief(value, 6)} at t={brief(t, 6)}",
                "Use a shorter term, or another law.",
            )
        return value

    return GrowthLaw(description, accumulation)


def continuous_value(payment_rate: Curve, law: GrowthLaw, years: Decimal, switches: Sequence["Switch"] = ()) -> Decimal:
    """The value at time 0 of money paid continuously at `payment_rate` a year, which jumps at its `switches`."""
    from tvmcalc.core.numerics.piecewise import Piecewise
    from tvmcalc.core.numerics.quadrature import integrate, integrate_forever

    def discounted(t: Decimal) -> Decimal:
        return payment_rate(t) * law.factor(t, ZERO)

    if years.is_finite():
        law.check_span(ZERO, years)
    if switches:
        return Piecewise(discounted, switches, law.breaks).integral(ZERO, years)
    if years.is_infinite():
        value = integrate_forever(lambda start, end, area: integrate(discounted, start, end, beside=area))
        if value is None:
            raise NoAnswer("the integral diverges: the payments keep up with the interest for ever", "Set a finite n.")
        return value
    # Panels that double in length keep a long term from stepping over what happens early in it.
    doublings = [Decimal(2**power) for power in range(2, 41, 2)]
    return integrate(discounted, ZERO, years, [*law.breaks, *doublings])
