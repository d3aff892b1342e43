"""Cutting the line of forces into stretches that hold few roots, for flows too long to treat in decimal alone.

On each stretch, a Taylor polynomial with bounds on its remainder and its rounding shows that the value has no root,
or that its k-th derivative has none. Only the few stretches that may hold roots go on to decimal arithmetic.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import factorial
from typing import NamedTuple

import numpy as np

from tvmcalc.core.errors import BadInput

_ORDER = 10
_INVERSE_FACTORIALS = np.array([1 / factorial(order) for order in range(_ORDER + 2)])
_MOST_STRETCHES = 20_000


class Stretch(NamedTuple):
    """An interval on which derivative number `order` of e^(pivot·x)·value has no root; None if doubles cannot tell."""

    low: float
    high: float
    order: int | None
    pivot: float = 0.0


class _Flows:
    def __init__(self, times: Sequence[Decimal], amounts: Sequence[Decimal]) -> None:
        self.times = np.array([float(time - times[0]) for time in times])
        sizes = np.array([float(amount) for amount in amounts])
        self.signs = np.sign(sizes)
        self.logs = np.log(np.abs(sizes))
        self.first_gap = float(times[1] - times[0])
        self.last_gap = float(times[-1] - times[-2])
        self._base_rounding = 64 + 2 * float(np.abs(self.logs).max())

    def outer_bounds(self) -> tuple[float, float]:
        """Beyond these, the first or the last flow outweighs all the others."""
        total = float(np.logaddexp.reduce(self.logs))
        return -1.01 * (total - self.logs[-1] + 1) / self.last_gap, 1.03 * (total - self.logs[0] + 1.1) / self.first_gap

    def log_weights(self, x: float) -> np.ndarray:
        logs: np.ndarray = self.logs - self.times * x
        logs -= logs.max()
        return logs

    def rounding(self, x: float) -> float:
        """A bound on the relative error of a weighted sum at x."""
        return 2.3e-16 * (self._base_rounding + 4 * abs(x) * float(self.times[-1]))

    def sign(self, x: float) -> int:
        """The sign of the value, or 0 if rounding could have changed it."""
        weights = np.exp(self.log_weights(x))
        total = float((weights * self.signs).sum())
        return int(np.sign(total)) if abs(total) > self.rounding(x) * weights.sum() else 0

    def classify(self, low: float, high: float) -> Stretch | None:
        """None means that the stretch must be halved."""
        middle = (low + high) / 2
        radius = (high - low) / 2
        logs = self.log_weights(middle)
        weights = np.exp(logs)
        pivot = float((weights * self.times).sum() / weights.sum())
        offsets = (self.times - pivot) * radius
        distances = np.abs(offsets)
        terms = weights * self.signs
        bounds = np.exp(logs + distances)
        moments = np.empty(_ORDER + 2)
        ceilings = np.empty(_ORDER + 2)
        for order in range(_ORDER + 2):
            moments[order] = abs(terms.sum())
            ceilings[order] = bounds.sum()
            terms *= offsets
            bounds *= distances
        moments[-1] = ceilings[-1]
        noise = self.rounding(abs(middle) + radius) * ceilings
        spread = ceilings[2] / ceilings[0]
        # Halving is cheaper than decimal work, for as long as it can still tell the value from 0.
        exhausted = spread < 1e-8 or (spread < 1e-2 and bool((moments[:2] < 100 * noise[:2]).all()))
        for order in range(_ORDER if exhausted else 2):
            drift = moments[order + 1 :] @ _INVERSE_FACTORIALS[1 : _ORDER + 2 - order]
            if moments[order] > drift + noise[order]:
                return Stretch(low, high, order, pivot)
        blurred = spread < 1e-20 or bool((moments[:_ORDER] < 100 * noise[:_ORDER]).all())
        return Stretch(low, high, None) if exhausted and blurred else None

    def tightened(self, stretch: Stretch) -> Iterator[Stretch]:
        """Drop a monotonic stretch without a root, or close in on its root as far as doubles can."""
        low = stretch.low
        high = stretch.high
        low_sign = self.sign(low)
        high_sign = self.sign(high)
        if low_sign * high_sign > 0:
            return
        while low_sign and high_sign and low < (middle := low + 0.4871 * (high - low)) < high:
            if not (sign := self.sign(middle)):
                break
            low, high = (middle, high) if sign == low_sign else (low, middle)
        yield stretch._replace(low=low, high=high)


def candidate_stretches(times: Sequence[Decimal], amounts: Sequence[Decimal], reach: float) -> list[Stretch]:
    """Ascending stretches that together hold every root within ±reach. Times ascend and no amount is 0."""
    with np.errstate(all="ignore"):
        flows = _Flows(times, amounts)
        low, high = flows.outer_bounds()
        pending = [(max(low, -0.97 * reach), min(high, reach))]
        found: list[Stretch] = []
        for _ in range(_MOST_STRETCHES):
            if not pending:
                return found
            low, high = pending.pop()
            stretch = flows.classify(low, high)
            if stretch is None:
                pending += [((low + high) / 2, high), (low, (low + high) / 2)]
            elif stretch.order == 1:
                found += flows.tightened(stretch)
            elif stretch.order is None and found and found[-1].order is None and found[-1].high == low:
                found[-1] = found[-1]._replace(high=high)
            elif stretch.order != 0:
                found.append(stretch)
    raise BadInput(f"these flows cancel too closely to isolate their yields in the limit of {_MOST_STRETCHES:,} steps")
