"""Searching an arbitrary function for roots over a grid. It is thorough, but cannot be exhaustive."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from itertools import groupby, pairwise

from tvmcalc.core.errors import NoAnswer, TvmError

from .roots import Curve, Point, distinct, refine

_GOLDEN = Decimal("0.381966011250105151795413165634361882279690820194237")
_VANISHED = Decimal("1e-30")
_NEAR_THE_EDGE = 48
_TO_THE_EDGE = 240
_PATIENCE = 60


def magnitudes(smallest: int, largest: int, per_decade: int) -> list[Decimal]:
    """Points from 10^smallest to 10^largest, evenly spaced in their logarithm."""
    powers = range(smallest * per_decade, largest * per_decade + 1)
    return [Decimal(f"{10 ** (power / per_decade):.4g}") for power in powers]


def scan_roots(curve: Curve, grid: Iterable[Decimal]) -> list[Decimal]:
    """Roots at sign changes and in dips between grid points. Poles, jumps and asymptotes are not roots."""
    failures: list[TvmError] = []

    def probe(x: Decimal) -> Decimal | None:
        try:
            value = curve(x)
        except TvmError as error:
            failures.append(error)
            return None
        except ArithmeticError:
            return None
        return value if value.is_finite() else None

    samples = [(x, probe(x)) for x in sorted(set(grid))]
    values = [value for _, value in samples if value is not None]
    if not values and failures:
        raise failures[-1]
    if values and not any(values):
        raise NoAnswer("both sides are equal wherever they are defined, so nothing settles the unknown")
    edges = [edge for pair in pairwise(samples) for edge in _towards_edge(probe, *pair)]
    roots: list[Decimal] = []
    for _, run in groupby(sorted(samples + edges, key=lambda sample: sample[0]), key=lambda sample: sample[1] is None):
        roots += _roots_in_run(curve, [(x, value) for x, value in run if value is not None])
    return distinct(roots)


def _towards_edge(
    probe: Callable[[Decimal], Decimal | None],
    left: tuple[Decimal, Decimal | None],
    right: tuple[Decimal, Decimal | None],
) -> list[Point]:
    """Extra samples that close in on the edge of the function's domain, if it lies between two grid points."""
    if (left[1] is None) == (right[1] is None):
        return []
    inside, outside = (right[0], left[0]) if left[1] is None else (left[0], right[0])
    found: list[Point] = []
    for count in range(_TO_THE_EDGE):
        # Only a function that is dying away, as sqrt(x - 5) does at 5, is followed all the way.
        dying = bool(found) and abs(found[-1][1]) < abs(found[0][1]) / 100
        if (count >= _NEAR_THE_EDGE and not dying) or (found and not found[-1][1]):
            break
        middle = (inside + outside) / 2
        if (value := probe(middle)) is None:
            outside = middle
        else:
            inside = middle
            found.append((middle, value))
    return found


def _roots_in_run(curve: Curve, points: list[Point]) -> list[Decimal]:
    roots = []
    for index, (x, value) in enumerate(points):
        if not value and all(other for _, other in points[max(index - 1, 0) : index] + points[index + 1 : index + 2]):
            roots.append(x)
            # A root on the grid would hide a sign change in the cells beside it.
            for neighbour in points[max(index - 1, 0) : index] + points[index + 1 : index + 2]:
                roots += _beside(curve, x, neighbour)
    # Where amounts are rounded, several points in a row may fit. One of them stands for a run that has two ends.
    runs = [list(run) for _, run in groupby(points, key=lambda point: not point[1])]
    roots += [run[len(run) // 2][0] for run in runs[1:-1] if len(run) > 1 and not run[0][1]]
    for left, right in pairwise(points):
        if left[1] * right[1] < 0:
            roots += _crossing(curve, left, right)
    for left, middle, right in zip(points, points[1:], points[2:], strict=False):
        if middle[1] and min(left[1] / middle[1], right[1] / middle[1]) >= 1 and left[1] != middle[1]:
            roots += _dip(curve, left, middle, right)
    return roots


def _beside(curve: Curve, root: Decimal, neighbour: Point) -> list[Decimal]:
    place = root + (neighbour[0] - root).scaleb(-9)
    try:
        point = (place, curve(place))
    except (TvmError, ArithmeticError):
        return []
    return _crossing(curve, point, neighbour) if point[1] * neighbour[1] < 0 else []


def _crossing(curve: Curve, left: Point, right: Point) -> list[Decimal]:
    try:
        root = refine(curve, left, right, patience=_PATIENCE)
        return [root] if abs(curve(root)) <= _VANISHED * max(abs(left[1]), abs(right[1])) else []
    except (TvmError, ArithmeticError):
        return []


def _dip(curve: Curve, left: Point, lowest: Point, right: Point) -> list[Decimal]:
    """Follow a dip by golden section until it crosses zero, touches it, or levels out above it."""
    rim = max(abs(left[1]), abs(right[1]))
    try:
        for _ in range(200):
            if max(abs(left[1]), abs(right[1])) < abs(lowest[1]) * Decimal("1.001"):
                return []
            wider = max(left, right, key=lambda point: abs(point[0] - lowest[0]))
            place = lowest[0] + _GOLDEN * (wider[0] - lowest[0])
            point = (place, curve(place))
            if not point[1]:
                return [place]
            if point[1] * lowest[1] < 0:
                return _crossing(curve, left, point) + _crossing(curve, point, right)
            first, second = sorted((lowest, point))
            left, lowest, right = (left, first, second) if abs(first[1]) < abs(second[1]) else (first, second, right)
    except (TvmError, ArithmeticError):
        return []
    return [lowest[0]] if abs(lowest[1]) <= _VANISHED * rim else []
