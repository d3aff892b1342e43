"""The actuarial factors under any growth law, as sums of payments that are each discounted by 1/a(t)."""

from decimal import Decimal
from math import floor

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.growth import GrowthLaw
from tvmcalc.core.limits import check_terms
from tvmcalc.core.numerics.effort import APPROXIMATE, Effort
from tvmcalc.core.numerics.endless import sum_forever
from tvmcalc.core.numerics.piecewise import Piecewise, Switch
from tvmcalc.core.precision import ZERO, brief, whole

from .factors import Factor, check_factor


def law_discount(law: GrowthLaw, years: Decimal, effort: Effort) -> Decimal:
    effort.spend(25)
    if law.integrated:
        effort.blur(APPROXIMATE)
    if years < 0 or years.is_infinite():
        raise BadInput(f"under a growth law, time starts at 0 and is finite, so it cannot be {brief(years)}")
    return law.factor(years, ZERO)


def law_factor_value(
    factor: Factor, n: Decimal, m: Decimal, defer: Decimal, law: GrowthLaw, py: Decimal, effort: Effort
) -> Decimal:
    """The factor over n periods, of which `py` make a year of the law."""
    check_factor(factor, n, m, defer)
    first, step = factor.payments(n)

    def discount(periods: Decimal) -> Decimal:
        return law_discount(law, (defer + periods) / py, effort)

    def payment(index: int) -> Decimal:
        time = (index + 1 if factor.timing == "end" else index) / m
        return (first + step * floor(index / m)) / m * discount(time)

    if factor.timing == "continuous" or n.is_infinite():
        effort.blur(APPROXIMATE)
    with effort.budgeted("the factor"):
        if factor.timing == "continuous":
            switches = [Switch(lambda time: time, repeating=True)] if step else []
            breaks = [year * py - defer for year in law.breaks]
            rate = Piecewise(lambda time: (first + step * floor(time)) * discount(time), switches, breaks)
            value = rate.integral(ZERO, n)
        elif n.is_infinite():
            value = sum_forever(payment, smooth=False)
        elif (count := whole(n * m)) is None:
            raise BadInput(f"under a growth law a factor has a whole number of payments, not {brief(n * m)}")
        else:
            check_terms(count)
            value = sum(map(payment, range(int(count))), ZERO)
    return value / discount(n) if factor.accumulated else value
