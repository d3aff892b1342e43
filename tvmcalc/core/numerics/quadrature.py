"""Adaptive Gauss-Lobatto quadrature in decimal.

The rule samples the ends of each panel, so a kink from min, max or abs cannot hide there. mpmath's `quad` does not
subdivide, and loses most of its digits at such a kink.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable
from decimal import Decimal, Overflow
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
from tvmcalc.core.limits import MAGNITUDE
from tvmcalc.core.precision import ONE, ZERO, brief, precise

from .roots import Curve

_DEGREE = 11
_TOLERANCE = Decimal("1e-17")
_MOST_SPLITS = 1500
_MOST_DOUBLINGS = 90
_CENTURIES, _SHRINKING = 2000, Decimal("0.9999")


class _Panel(NamedTuple):
    urgency: Decimal
    start: Decimal
    end: Decimal
    left: Decimal
    right: Decimal


def integrate(
    curve: Curve, start: Decimal, end: Decimal, breaks: Iterable[Decimal] = (), beside: Decimal = ZERO
) -> Decimal:
    """∫ curve from start to end, to 16 digits of the area under |curve| plus `beside`. `breaks` are known kinks."""
    if end < start:
        return -integrate(curve, end, start, breaks, beside)
    edges = [start, *sorted(place for place in breaks if start < place < end), end]
    panels = [_panel(curve, low, high, _rule(curve, low, high)) for low, high in pairwise(edges) if low < high]
    heapq.heapify(panels)
    for _ in range(_MOST_SPLITS):
        area = sum((abs(panel.left) + abs(panel.right) for panel in panels), abs(beside))
        if -sum(panel.urgency for panel in panels) <= _TOLERANCE * area:
            return sum((panel.left + panel.right for panel in panels), ZERO)
        worst = heapq.heappop(panels)
        middle = (worst.start + worst.end) / 2
        if worst.end - worst.start < abs(middle).scaleb(-45):
            break
        heapq.heappush(panels, _panel(curve, worst.start, middle, worst.left))
        heapq.heappush(panels, _panel(curve, middle, worst.end, worst.right))
    raise NoAnswer(
        f"the integral diverges, or does not settle, near t={brief(round(middle, 9), 6)}", "Look for a division by 0."
    )


def integrate_forever(curve: Curve) -> Decimal:
    """∫ curve from 0 to infinity, over stretches that double; a tail like a power of t sums as a geometric series."""
    total = area = last = estimate = ratio = ZERO
    start, end = ZERO, ONE
    for _ in range(_MOST_DOUBLINGS):
        try:
            stretch = integrate(curve, start, end, beside=area)
        except (BadInput, Overflow):
            # The payments and their discount can each pass the limit on numbers while their product goes on growing.
            if end > _CENTURIES and abs(ratio) >= _SHRINKING:
                break
            raise
        total, area = total + stretch, area + abs(stretch)
        ratio = stretch / last if last else ZERO
        if area > MAGNITUDE:
            break
        if abs(ratio) < _SHRINKING:
            previous, estimate = estimate, total + stretch * ratio / (1 - ratio)
            # Payments may start late, so a quiet stretch proves nothing before several centuries have passed.
            if end > _CENTURIES and abs(estimate - previous) <= 100 * _TOLERANCE * area:
                return estimate
        start, end, last = end, 2 * end, stretch
    raise NoAnswer("the integral diverges: the payments keep up with the interest for ever", "Set a finite n.")


def _panel(curve: Curve, start: Decimal, end: Decimal, coarse: Decimal) -> _Panel:
    middle = (start + end) / 2
    left, right = _rule(curve, start, middle), _rule(curve, middle, end)
    return _Panel(-abs(left + right - coarse), start, end, left, right)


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
                before, legendre = ONE, x
                for order in range(2, _DEGREE + 1):
                    before, legendre = legendre, ((2 * order - 1) * x * legendre - (order - 1) * before) / order
                x -= (x * legendre - before) / ((_DEGREE + 1) * legendre)
            nodes.append(((1 - x) / 2, 1 / legendre**2))
    return nodes
