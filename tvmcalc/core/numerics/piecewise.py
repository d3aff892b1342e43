"""Integrals of curves that jump or bend, taken one smooth piece at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from math import floor
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.precision import ZERO

from .effort import tolerance
from .quadrature import FINEST, Diverges, integrate, integrate_forever
from .roots import Curve, Point, distinct, refine

_SAMPLES = 16
_MOST_STEPS = 20_000
_PLACE_ACCURACY = Decimal("1e-26")
_INSIDE = Decimal("1e-22")
_FARTHEST_DOUBLING = 40


class Switch(NamedTuple):
    """Another curve changes its formula where this one passes 0 or, if `repeating`, any whole number."""

    curve: Curve
    repeating: bool = False

    def places(self, samples: Sequence[Decimal]) -> Iterator[Decimal]:
        points = []
        for place in samples:
            try:
                points.append((place, self.curve(place)))
            except (TvmError, ArithmeticError):
                continue
        for left, right in pairwise(point for point in points if point[1].is_finite()):
            low, high = sorted((left[1], right[1]))
            if self.repeating and (high - low) * _SAMPLES > _MOST_STEPS:
                raise BadInput(f"the integral is past the limit of {_MOST_STEPS:,} jumps")
            for level in range(floor(low), floor(high) + 1) if self.repeating else [0]:
                if low <= level <= high and low < high:
                    yield from self._crossing(level, left, right)

    def _crossing(self, level: int, left: Point, right: Point) -> list[Decimal]:
        ends = [(place, value - level) for place, value in (left, right)]
        try:
            return [refine(lambda place: self.curve(place) - level, ends[0], ends[1], _PLACE_ACCURACY)]
        except (TvmError, ArithmeticError):
            return []


def last_switch(switches: Sequence[Switch], start: Decimal) -> Decimal:
    """The last place, from `start` on, where a switch that does not repeat is seen to act."""
    samples = [start + 2**power - 1 for power in range(_FARTHEST_DOUBLING)]
    return max([start, *(place for switch in switches if not switch.repeating for place in switch.places(samples))])


class Piecewise(NamedTuple):
    """A curve of `name`, with what makes it change its formula, and the places where it is known to."""

    curve: Curve
    switches: Sequence[Switch] = ()
    breaks: Sequence[Decimal] = ()
    finest: Decimal = FINEST
    name: str = "t"

    def integral(self, start: Decimal, end: Decimal, beside: Decimal = ZERO) -> Decimal:
        """Either end may be infinite. What is too small to show `beside` that amount is not pursued."""
        if end < start:
            return -self.integral(end, start, beside)
        if start == end:
            return ZERO
        if start.is_infinite():
            middle = min(end, ZERO)
            return self._mirrored().integral(-middle, -start) + self.integral(middle, end)
        if end.is_finite():
            return self._between(start, end, beside)
        middle = last_switch(self.switches, start)
        head = self.integral(start, middle)
        tail = integrate_forever(lambda low, high, area: self._between(middle + low, middle + high, area + abs(head)))
        if tail is None:
            raise Diverges("the integral diverges, or settles too slowly to be worked out", "End it at a number.")
        return head + tail

    def _between(self, start: Decimal, end: Decimal, beside: Decimal) -> Decimal:
        samples = [start + (end - start) * step / _SAMPLES for step in range(_SAMPLES + 1)] if self.switches else []
        repeats = any(switch.repeating for switch in self.switches)
        if repeats and self._is_negligible(samples, beside):
            return ZERO
        places = [*self.breaks, *(place for switch in self.switches for place in switch.places(samples))]
        margin = _INSIDE * max(abs(start), abs(end))
        jumps = distinct(place for place in places if start - margin <= place <= end + margin)
        edges = [start, *(place for place in jumps if start + margin < place < end - margin), end]
        total = ZERO
        for low, high in pairwise(edges):
            curve = self._inside(low, high) if jumps else self.curve
            total += integrate(curve, low, high, (), beside + abs(total), self.finest, self.name)
        return total

    def _is_negligible(self, samples: Sequence[Decimal], beside: Decimal) -> bool:
        """Far out in a tail, thousands of steps may add nothing."""
        try:
            height = max(abs(self.curve(place)) for place in samples)
        except (TvmError, ArithmeticError):
            return False
        return 0 < 100 * height * (samples[-1] - samples[0]) < tolerance() * beside

    def _inside(self, low: Decimal, high: Decimal) -> Curve:
        """At a jump the curve has the value of only one of its two pieces, so each is sampled just inside its ends."""
        margin = min(_INSIDE * max(abs(low), abs(high)), (high - low) / 4)

        def value_at(place: Decimal) -> Decimal:
            value = self.curve(place)
            if place == low:
                return self.curve(low + margin)
            return self.curve(high - margin) if place == high else value

        return value_at

    def _mirrored(self) -> Piecewise:
        def mirror(curve: Curve) -> Curve:
            return lambda place: curve(-place)

        switches = [switch._replace(curve=mirror(switch.curve)) for switch in self.switches]
        return self._replace(curve=mirror(self.curve), switches=switches, breaks=[-place for place in self.breaks])
