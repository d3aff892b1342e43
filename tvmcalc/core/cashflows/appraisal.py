"""Measures of a series of cash flows other than its value and its yields. Times are in the flows' own periods."""

from collections.abc import Sequence
from decimal import Decimal
from operator import mul
from typing import NamedTuple

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.growth import GrowthLaw
from tvmcalc.core.numerics.roots import refine
from tvmcalc.core.precision import ONE, TRUSTED_DIGITS, ZERO, net

from .flows import Flows


class Sensitivity(NamedTuple):
    """The Macaulay figures are the means of t and t², weighted by value.

    The others are the first two derivatives of the value in the rate, as shares of the value.
    """

    macaulay: Decimal
    modified: Decimal
    convexity: Decimal
    macaulay_convexity: Decimal


def modified_force(flows: Flows, finance: GrowthLaw, reinvest: GrowthLaw) -> Decimal:
    """The force a period that grows the outflows' value at the first flow into the inflows' value at the last."""
    start, end = flows.times[0], flows.times[-1]
    paid = flows._replace(amounts=[-min(amount, ZERO) for amount in flows.amounts]).value(finance, start)
    received = flows._replace(amounts=[max(amount, ZERO) for amount in flows.amounts]).value(reinvest, end)
    if not paid or not received:
        raise NoAnswer(
            "no MIRR exists: the flows never change sign", "Money paid is negative, money received positive."
        )
    return (received / paid).ln() / (end - start)


def payback(times: Sequence[Decimal], amounts: Sequence[Decimal]) -> Decimal | None:
    """When the running total first climbs back to 0, interpolated since the flow before."""
    total = ZERO
    before = times[0]
    for time, amount in zip(times, amounts, strict=True):
        # At its own yield, which has no more than the trusted digits, a project pays back with its last flow.
        if total < 0 and amount + total >= total.scaleb(-TRUSTED_DIGITS):
            return before - (time - before) * total / amount
        total += amount
        before = time
    return None


def mean_time(times: Sequence[Decimal], weights: Sequence[Decimal]) -> Decimal | None:
    total = net(weights)
    return net(map(mul, times, weights)) / total if total else None


def sensitivity(
    times: Sequence[Decimal], values: Sequence[Decimal], force: Decimal, compoundings: Decimal = ONE
) -> Sensitivity | None:
    """From each flow's present value at `force`. The force and the rate's `compoundings` are for a unit of time."""
    total = net(values)
    if not total:
        return None
    discount = (-force / compoundings).exp()
    timed = list(map(mul, times, values))
    return from_moments(net(timed) / total, net(map(mul, times, timed)) / total, discount, compoundings)


def from_moments(mean: Decimal, mean_square: Decimal, discount: Decimal, compoundings: Decimal) -> Sensitivity:
    """From the means of t and t², weighted by value. `discount` is the factor for one compounding."""
    convexity = net((mean_square, mean / compoundings)) * discount**2
    return Sensitivity(mean, mean * discount, convexity, mean_square)


def equated_time(flows: Flows, law: GrowthLaw, amount: Decimal) -> Decimal | None:
    """When one payment of `amount` is worth as much as all the flows."""
    value = flows.value(law, ZERO)
    if amount * value <= 0:
        return None
    if law.constant_force:
        return (amount / value).ln() / law.constant_force * flows.py
    if law.constant_force is not None:
        # At 0 % every time would do; this is the limit as the rate vanishes.
        return None if net((amount, -value)) else mean_time(flows.times, flows.amounts)

    def excess(time: Decimal) -> Decimal:
        return net((amount * law.factor(time / flows.py, ZERO), -value))

    first, last = ((time, excess(time)) for time in (ZERO, flows.times[-1]))
    return refine(excess, first, last, Decimal("1e-20")) if first[1] * last[1] <= 0 else None
