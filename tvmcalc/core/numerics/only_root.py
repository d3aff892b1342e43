"""The root of a sum of exponentials that has one at most: found in doubles, and finished in a few decimal steps."""

from collections.abc import Sequence
from decimal import Decimal
from math import exp, expm1, log

from .roots import Curve

# An amount, its time, and how many times it falls, one unit of time apart.
RoughTerm = tuple[float, float, int]

_MOST_STEPS = 30
_NUDGE = Decimal("1e-15")
# The relative error after a secant step is about the product of the last two steps.
_ACCURACY = Decimal("1e-40")
# Below this growth over the whole span, doubles cannot tell a root from 0.
_LEAST_GROWTH = 1e-9


def only_root(terms: Sequence[RoughTerm], curve: Curve) -> Decimal | None:
    """The x at which Σ amount·e^(−time·x) is 0, where `curve` is that sum in decimal, or a smooth multiple of it.

    None if doubles cannot place it: it may be 0, too large for them, or absent.
    """
    try:
        estimate = _estimate(terms)
        return None if estimate is None else _finished(curve, Decimal(repr(estimate)))
    except (ArithmeticError, ValueError):
        return None


def _estimate(terms: Sequence[RoughTerm]) -> float | None:
    span = max(time + count - 1 for _, time, count in terms) - min(time for _, time, _ in terms)
    before, x = 0.0, 0.1 / span
    value_before = _rough_imbalance(terms, before)
    for _ in range(_MOST_STEPS):
        value = _rough_imbalance(terms, x)
        step = value * (x - before) / (value - value_before)
        before, value_before = x, value
        x -= step
        if abs(x) * span < _LEAST_GROWTH:
            return None
        if abs(step) < 1e-10 * abs(x):
            return x
    return None


def _rough_imbalance(terms: Sequence[RoughTerm], x: float) -> float:
    """ln(inflows/outflows), which is nearly straight."""
    inflows = outflows = 0.0
    for amount, time, count in terms:
        value = amount * exp(-time * x)
        if count > 1:
            value *= expm1(-count * x) / expm1(-x) if x else count
        if value > 0:
            inflows += value
        else:
            outflows -= value
    return log(inflows / outflows)


def _finished(curve: Curve, x: Decimal) -> Decimal | None:
    before = x + x * _NUDGE
    value_before = curve(before)
    for _ in range(_MOST_STEPS):
        value = curve(x)
        step = value * (x - before) / (value - value_before)
        if abs(step * (x - before)) <= _ACCURACY * x * x:
            return x - step
        before, value_before = x, value
        x -= step
    return None
