"""The chart of a net present value against the rate."""

import math
from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.commands.figures import trace
from tvmcalc.core.cashflows.flows import Flows
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.precision import ZERO, brief
from tvmcalc.output.result import Chart, Trace

_SAMPLES = 120
_MOST_YIELDS_NAMED = 6


def npv_profile(flows: Flows, convention: Convention, yields: Sequence[Decimal], clipped: bool = True) -> Chart:
    """The NPV from a little below the lowest yield to a little above the highest, with each yield marked."""
    marks = [float(rate) for rate in yields]
    low, high = min(marks, default=0.0), max(marks, default=20.0)
    margin = (high - low) / 8 if len(marks) > 1 else max(abs(high) / 2, 2)
    low = low - margin if len(marks) > 1 else min(0.0, low - margin / 2)
    high += margin
    rates = [low + (high - low) * step / _SAMPLES for step in range(_SAMPLES + 1)]
    pairs = [(float(time), float(amount)) for time, amount in zip(flows.times, flows.amounts, strict=True)]
    points = [(rate, value) for rate in rates if (value := _value(pairs, Decimal(rate), convention)) is not None]
    if (
        clipped
        and len(marks) > 1
        and (inner := [abs(value) for rate, value in points if marks[0] <= rate <= marks[-1]])
    ):
        # Outside the yields the curve is steep, and would flatten what lies between them.
        points = [(rate, value) for rate, value in points if abs(value) <= 2 * max(inner)]
    lines = [Trace("NPV", [rate for rate, _ in points], [value for _, value in points])] if points else []
    if marks:
        named = ", ".join(f"{brief(rate, 5)} %" for rate in yields[:_MOST_YIELDS_NAMED])
        lines.append(Trace(f"yield: {named}", marks, [0.0] * len(marks), points_only=True))
    return Chart("NPV at each rate", "rate, %", lines or [trace("NPV", [0], [ZERO])])


def _value(pairs: list[tuple[float, float]], rate: Decimal, convention: Convention) -> float | None:
    """The NPV in doubles, since a chart needs few digits and may have a million flows."""
    if not convention.admits(rate):
        return None
    force = float(convention.force(rate))
    try:
        value = sum(amount * math.exp(-force * time) for time, amount in pairs)
    except OverflowError:
        return None
    return value if abs(value) < 1e300 else None
