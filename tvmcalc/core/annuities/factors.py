"""The actuarial factors, each a stream of payments valued at its start or its end."""

from decimal import Decimal, getcontext
from functools import lru_cache
from typing import Literal, NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_periods
from tvmcalc.core.numerics.primitives import DECIMAL
from tvmcalc.core.precision import ONE, ZERO

from .problem import Problem
from .stream import payments_value

_MOST_MULTIPLIED = 10**7

Progression = Literal["level", "increasing", "decreasing"]
FactorTiming = Literal["end", "begin", "continuous"]


class Factor(NamedTuple):
    shape: Progression
    accumulated: bool
    timing: FactorTiming

    def payments(self, n: Decimal) -> tuple[Decimal, Decimal]:
        """The first period's amount, and what is added each period."""
        return {"level": (ONE, ZERO), "increasing": (ONE, ONE), "decreasing": (n, -ONE)}[self.shape]


_PREFIXES: dict[str, Progression] = {"": "level", "I": "increasing", "D": "decreasing"}
_SUFFIXES: dict[str, FactorTiming] = {"": "end", "due": "begin", "bar": "continuous"}
FACTORS = {
    prefix + letter + suffix: Factor(shape, letter == "s", timing)
    for prefix, shape in _PREFIXES.items()
    for suffix, timing in _SUFFIXES.items()
    for letter in "as"
}


def factor_value(factor: Factor, n: Decimal, force: Decimal, m: Decimal = ONE, defer: Decimal = ZERO) -> Decimal:
    """The factor over n periods, each period's amount split into m equal payments."""
    return _factor_value(factor, n, force, m, defer, getcontext().prec)


@lru_cache(maxsize=256)
def _factor_value(factor: Factor, n: Decimal, force: Decimal, m: Decimal, defer: Decimal, digits: int) -> Decimal:
    """Sums and searches ask for the same factor again and again."""
    check_factor(factor, n, m, defer)
    first, step = factor.payments(n)
    value = payments_value(Problem(n=n, pmt=first, q=step, timing="continuous", defer=defer), force)
    if factor.timing != "continuous":
        # Continuous payments are worth 1/δ where m-thly ones are worth 1/i^(m) or 1/d^(m).
        value /= DECIMAL.exprel((force if factor.timing == "end" else -force) / m)
    return value * (n * force).exp() if factor.accumulated else value


def discount(periods: Decimal, force: Decimal) -> Decimal:
    """v to a power. A whole power costs a tenth of an exponential."""
    if abs(periods) < _MOST_MULTIPLIED and abs(force) < _MOST_MULTIPLIED and periods == periods.to_integral_value():
        return _one_period(force, getcontext().prec) ** periods
    return (-periods * force).exp()


@lru_cache(maxsize=16)
def _one_period(force: Decimal, digits: int) -> Decimal:
    return (-force).exp()


def check_factor(factor: Factor, n: Decimal, m: Decimal, defer: Decimal) -> None:
    if n < 0 or defer < 0:
        raise BadInput("a factor's term and deferral cannot be negative")
    if m <= 0:
        raise BadInput("m, the number of payments a period, must be above 0")
    check_periods(defer, "defer")
    if n.is_finite():
        check_periods(n, "n")
    elif factor.accumulated or factor.shape == "decreasing":
        raise BadInput("only level and increasing present values can have n=inf")
    if defer and factor.accumulated:
        raise BadInput("defer applies to present values only", "To let a value grow for t periods, divide by v(t).")
