"""The actuarial factors, each a stream of payments valued at its start or its end."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_periods
from tvmcalc.core.numerics.primitives import DECIMAL
from tvmcalc.core.precision import ONE, ZERO

from .problem import Problem
from .stream import payments_value


class Factor(NamedTuple):
    shape: str
    accumulated: bool
    timing: str


FACTORS = {
    prefix + letter + suffix: Factor(shape, letter == "s", timing)
    for prefix, shape in (("", "level"), ("I", "increasing"), ("D", "decreasing"))
    for suffix, timing in (("", "end"), ("due", "begin"), ("bar", "continuous"))
    for letter in "as"
}


def factor_value(factor: Factor, n: Decimal, force: Decimal, m: Decimal = ONE, defer: Decimal = ZERO) -> Decimal:
    """The factor over n periods, each period's amount split into m equal payments."""
    _check(factor, n, m, defer)
    first, step = {"level": (ONE, ZERO), "increasing": (ONE, ONE), "decreasing": (n, -ONE)}[factor.shape]
    value = payments_value(Problem(n=n, pmt=first, q=step, timing="continuous", defer=defer), force)
    if factor.timing != "continuous":
        # Continuous payments are worth 1/δ where m-thly ones are worth 1/i^(m) or 1/d^(m).
        value /= DECIMAL.exprel((force if factor.timing == "end" else -force) / m)
    return value * (n * force).exp() if factor.accumulated else value


def _check(factor: Factor, n: Decimal, m: Decimal, defer: Decimal) -> None:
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
