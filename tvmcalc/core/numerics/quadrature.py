"""Adaptive Gauss-Lobatto quadrature in decimal.

The rule samples the ends of each panel, so a kink from min, max or abs cannot hide there. mpmath's `quad` does not
subdivide, and loses most of its digits at such a kink.
"""

import heapq
import math
from collections.abc import Callable, Iterable
from decimal import Decimal, Overflow
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
from tvmcalc.core.limits import MAGNITUDE
from tvmcalc.core.precision import ONE, ZERO, brief, net, precise, round_places

from .effort import tolerance
from .roots import Curve

_DEGREE = 11
_MOST_SPLITS = 1500
_MOST_DOUBLINGS = 90
_CENTURIES = 2000
_SHRINKING = Decimal("0.9999")
FINEST = Decimal("1e-45")


class Diverges(NoAnswer):
    """A sum or an integral has no finite value, or none that can be reached."""


class _Panel(NamedTuple):
    urgency: Decimal
    start: Decimal
    end: Decimal
    left: Decimal
    right: Decimal

    @property
    def area(self) -> Decimal:
        return abs(self.left) + abs(self.right)


def integrate(
    curve: Curve,
    start: Decimal,
    end: Decimal,
    breaks: Iterable[Decimal] = (),
    beside: Decimal = ZERO,
    finest: Decimal = FINEST,
    name: str = "t",
) -> Decimal:
    """∫ curve from start to end, to 16 digits of the area under |curve| plus `beside`. `breaks` are known kinks.

    A panel narrower than `finest` of the whole that still holds much of the area is taken for a pole.
    """
    if end < start:
        return -integrate(curve, end, start, breaks, beside, finest, name)
    edges = [start, *sorted(place for place in breaks if start < place < end), end]
    panels = [_panel(curve, low, high, _rule(curve, low, high)) for low, high in pairwise(edges) if low < high]
    heapq.heapify(panels)
    for _ in range(_MOST_SPLITS):
        area = sum((panel.area for panel in panels), abs(beside))
        if -sum(panel.urgency for panel in panels) <= tolerance() * area:
            return net(half for panel in panels for half in (panel.left, panel.right))
        worst = heapq.heappop(panels)
        middle = (worst.start + worst.end) / 2
        width = worst.end - worst.start
        if width < FINEST * abs(middle) or (width < finest * (end - start) and 1000 * worst.area > area):
            break
        heapq.heappush(panels, _panel(curve, worst.start, middle, worst.left))
        heapq.heappush(panels, _panel(curve, middle, worst.end, worst.right))
    place = brief(round_places(middle, 9), 6)
    raise Diverges(f"the integral diverges, or does not settle, near {name}={place}", "Look for a division by 0.")


def integrate_forever(stretch_integral: Callable[[Decimal, Decimal, Decimal], Decimal]) -> Decimal | None:
    """An integral from 0 to infinity, or None if it diverges, from those of stretches (start, end, area so far).

    The stretches double, so a tail like a power of t sums as a geometric series.
    """
    total = area = last = estimate = ratio = start = ZERO
    end = ONE
    for _ in range(_MOST_DOUBLINGS):
        try:
            stretch = stretch_integral(start, end, area)
        except (BadInput, Overflow):
            # The payments and their discount can each pass the limit on numbers while their product goes on growing.
            if end > _CENTURIES and abs(ratio) >= _SHRINKING:
                break
            raise
        total += stretch
        area += abs(stretch)
        ratio = stretch / last if last else ZERO
        if area > MAGNITUDE:
            break
        if abs(ratio) < _SHRINKING:
            previous = estimate
            estimate = total + stretch * ratio / (1 - ratio)
            # Payments may start late, so a quiet stretch proves nothing before several centuries have passed.
            if end > _CENTURIES and abs(estimate - previous) <= 100 * tolerance() * area:
                return estimate
        last = stretch
        start = end
        end = 2 * end
    return None


def _panel(curve: Curve, start: Decimal, end: Decimal, coarse: Decimal) -> _Panel:
    middle = (start + end) / 2
    left = _rule(curve, start, middle)
    right = _rule(curve, middle, end)
    error = abs(left + right - coarse)
    if left * right < 0:
        try:
            curve(middle)
        except (TvmError, ArithmeticError):
            # The two sides of a pole, as in 1/t from -1 to 1, would cancel in both rules.
            error = abs(left) + abs(right)
    return _Panel(-error, start, end, left, right)


def _rule(curve: Curve, start: Decimal, end: Decimal) -> Decimal:
    width = end - start
    ends = _at_end(curve, start, width) + _at_end(curve, end, -width)
    inner = sum((weight * curve(start + node * width) for node, weight in _inner_nodes()), ZERO)
    return width * (inner + ends) / (_DEGREE * (_DEGREE + 1))


def _at_end(curve: Curve, place: Decimal, inward: Decimal) -> Decimal:
    """A curve such as 1/sqrt(t) has an integral, though no value at its end."""
    try:
        return curve(place)
    except (TvmError, ArithmeticError):
        return curve(place + inward.scaleb(-4))


@cache
def _inner_nodes() -> list[tuple[Decimal, Decimal]]:
    """The turning points of the Legendre polynomial, moved to [0, 1], with their weights relative to an end's."""
    nodes = []
    with precise():
        for index in range(1, _DEGREE):
            x = Decimal(math.cos(math.pi * index / _DEGREE))
            for _ in range(12):
                before = ONE
                legendre = x
                for order in range(2, _DEGREE + 1):
                    before, legendre = legendre, ((2 * order - 1) * x * legendre - (order - 1) * before) / order
                x -= (x * legendre - before) / ((_DEGREE + 1) * legendre)
            nodes.append(((1 - x) / 2, 1 / legendre**2))
    return nodes
