"""Finding the roots of a function once points are known that separate them."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import pairwise

from tvmcalc.core.precision import NOISE, ONE, ZERO, context

Curve = Callable[[Decimal], Decimal]
Point = tuple[Decimal, Decimal]

FULL_ACCURACY = Decimal("1e-66")
_SAME_ROOT = Decimal("1e-32")
_NEAR_BALANCE = Decimal("0.001")
_ONE_SIDED = Decimal(1000)
_ROUGH = context(12)
_MOST_STEPS = 800


def imbalance(terms: Iterable[Decimal]) -> Decimal:
    """ln(inflows/outflows): it has the sign and the roots of the sum, and is nearly straight in the force."""
    listed = list(terms)
    total = sum(listed, ZERO)
    size = sum(map(abs, listed), ZERO)
    if abs(total) <= _NEAR_BALANCE * size:
        return 2 * total / size if total else ZERO
    if abs(total) >= size:
        return _ONE_SIDED.copy_sign(total)
    return _ROUGH.ln(_ROUGH.divide(size + total, size - total))


def widest_exponent(span: Decimal) -> Decimal:
    """How far an exponent's coefficient may go before e^(coefficient × span) overflows even a decimal."""
    return min(Decimal("1e30"), _ROUGH.divide(Decimal("1e17"), span or ONE))


def roots_among(
    curve: Curve,
    low: Decimal,
    high: Decimal,
    cuts: Iterable[Decimal],
    scale: Decimal,
    accuracy: Decimal = FULL_ACCURACY,
) -> list[Decimal]:
    """Every root inside (low, high) of an `imbalance` curve that has at most one between neighbouring cuts.

    A cut where the curve is 0 is a root, which is how roots that only touch zero are found.
    An end where it is 0 is an asymptote. `scale` is the distance over which the curve bends.
    """
    places = [low, *sorted({cut for cut in cuts if low < cut < high}), high]
    points = [(place, value if abs(value := curve(place)) > NOISE else ZERO) for place in places]
    roots = [place for place, value in points[1:-1] if not value]
    for left, right in pairwise(points):
        if left[1] * right[1] < 0:
            roots.append(refine(curve, *_narrow(curve, left, right, scale), accuracy))
    return distinct(roots)


def distinct(roots: Iterable[Decimal]) -> list[Decimal]:
    """Ascending, with the copies of one root merged; an exact 0 outlives its copies."""
    kept: list[Decimal] = []
    for root in sorted(roots):
        if kept and root - kept[-1] <= _SAME_ROOT * max(abs(root), Decimal("1e-12")):
            kept[-1] = min(kept[-1], root, key=abs)
        else:
            kept.append(root)
    return kept


def _narrow(curve: Curve, left: Point, right: Point, scale: Decimal) -> tuple[Point, Point]:
    """Shrink a bracket that spans many magnitudes, by growing strides from its end nearer 0."""
    near, far = sorted((left, right), key=lambda point: abs(point[0]))
    stride = max(scale, abs(near[0]))
    widening = 3
    while 2 * stride < abs(far[0] - near[0]):
        place = near[0] + stride.copy_sign(far[0] - near[0])
        point = (place, curve(place))
        if point[1] * near[1] <= 0:
            return near, point
        near = point
        stride *= widening
        widening += 1
    return near, far


def refine(
    curve: Curve, one: Point, other: Point, accuracy: Decimal = FULL_ACCURACY, patience: int = _MOST_STEPS
) -> Decimal:
    """The root between two points of opposite sign: secant steps, with bisection whenever they stall.

    It gives up after `patience` steps that do not halve the value, as happens at a jump or a pole.
    """
    best, across = sorted((one, other), key=lambda point: abs(point[1]))
    previous = across
    last_step = step_before = 2 * abs(across[0] - best[0])
    to_halve = abs(best[1])
    last_halved = 0
    for count in range(_MOST_STEPS):
        if 2 * abs(best[1]) < to_halve:
            to_halve = abs(best[1])
            last_halved = count
        tolerance = accuracy * abs(best[0])
        gap = across[0] - best[0]
        if not best[1] or abs(gap) <= 2 * tolerance or count - last_halved > patience:
            break
        rise = best[1] - previous[1]
        step = -best[1] * (best[0] - previous[0]) / rise if rise else gap
        if not 0 < step / gap < 1 or abs(step) > step_before / 2:
            step = gap / 2
        step_before = last_step
        last_step = abs(step)
        place = best[0] + max(abs(step), tolerance).copy_sign(gap)
        previous = best
        best = (place, curve(place))
        if best[1] * across[1] > 0:
            across = previous
        if abs(across[1]) < abs(best[1]):
            previous, best, across = best, across, best
    return best[0]


def preferred(roots: Sequence[Decimal], sizes: Sequence[Decimal]) -> Decimal:
    """The root of the smallest size; on a tie to 12 digits, the higher root."""
    tied = min(map(abs, sizes)) * (1 + Decimal("1e-12"))
    return max(root for root, size in zip(roots, sizes, strict=True) if abs(size) <= tied)
