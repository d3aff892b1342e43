"""Searching a system for its solutions: along a grid if one unknown is not linear, and from many starts if more are."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import ROUND_DOWN, ROUND_UP, Decimal, localcontext
from functools import cache
from itertools import groupby, islice, pairwise

from tvmcalc.core.errors import TvmError
from tvmcalc.core.precision import ONE, ZERO, context

from .effort import APPROXIMATE, ROUGH, Effort, snapped
from .newton import approach, imbalance_at, polish, same_solution
from .roots import Curve, Point, distinct
from .scan import scan_roots
from .system import UNDEFINED, System, Trial, nudged

# A root that only touches zero is found to half the working digits.
_TOUCHING = Decimal("1e-27")
_HAIR = Decimal("1e-7")
# A root that still fits this far to both sides settles nothing. A count of payments stays the same over a wide range.
_WIDE = (Decimal("0.1"), Decimal("-0.1"))
_TENFOLD = (Decimal(9), Decimal("-0.9"))
_TYPICAL = Decimal(5)
_FINEST_COUNT = Decimal("0.25")
_VAST = Decimal("1e100000")
_THINNING = 3
_FIRST_THINNING = 6
# In steps of work: for one value of a costly equation, and for the counts that are tried before one may stop.
_COSTLY = 2000
_ENOUGH_COUNTING = 150_000
_FLAT_HALVINGS = 9
_SMALL_JUMP = Decimal("1e-4")
_NO_WORSE = Decimal("1.01")
_TOWARDS_EDGE = 10
_DIP = Decimal("1.001")
_BATCH = 24
_BEST_OF_BATCH = 6
_QUIET_BATCHES = 2
_MOST_BATCHES = 8
_MOST_SOLUTIONS = 64


class Findings:
    """What a search has found so far.

    `loose` is a solution that does not stand alone. `jumps` are where the sides cross without meeting, and `flats`
    are short stretches all of which fit, as happens where amounts are rounded. `misses` are what is left of the
    equations at solutions that only nearly fit. `cut_short` is the count past which costly equations were not tried.
    """

    def __init__(self) -> None:
        self.solutions: list[list[Decimal]] = []
        self.loose: list[Decimal] | None = None
        self.jumps: list[Decimal] = []
        self.flats: list[tuple[Decimal, Decimal]] = []
        self.misses: list[Decimal] = []
        self.cut_short: Decimal | None = None


def search_grid(system: System, grid: Iterable[Decimal], counts: bool, findings: Findings) -> None:
    """For one unknown beside the linear ones. If it `counts` something, it may have values only at whole numbers."""
    seen: dict[Decimal, Decimal] = {}

    def curve(x: Decimal) -> Decimal:
        if x not in seen:
            seen[x] = _gap(system, x)
        return seen[x]

    places = sorted(set(grid))
    ordinary = min(places, key=lambda x: abs(x - _TYPICAL))
    with suppress(*UNDEFINED):
        curve(ordinary)
    passes = [[_closed_in(curve, places, system.effort, findings)]] if counts else _passes(system, places)
    for stretches in passes:
        roots = []
        for stretch in stretches:
            with suppress(TvmError):
                roots += scan_roots(curve, stretch)
        for root in distinct(roots):
            _judge(system, curve, _tidied(root, system), findings)
        if (counts or system.effort.rounded) and not findings.solutions and not findings.loose:
            for sides in _jumps(sorted(seen.items())):
                _judge_jump(system, curve, sides, findings)
        if findings.solutions or findings.loose:
            return
    if not seen:
        # The equations have no value anywhere. The reason reads best at an ordinary number.
        curve(ordinary)
    points = sorted(seen.items())
    findings.jumps += [left[0] for left, _ in _jumps(points)]
    level = [x for x, value in points if not value and abs(x) <= 100]
    findings.loose = _first_fit(system, sorted(level, key=lambda x: abs(x - _TYPICAL))[:3])


def _passes(system: System, grid: list[Decimal]) -> Iterator[list[list[Decimal]]]:
    """The stretches to scan. A costly equation gets the whole grid only where a rough look finds it promising."""
    costs = []

    @cache
    def look(x: Decimal) -> Decimal | None:
        before = system.effort.steps
        gap = None
        with suppress(*UNDEFINED), localcontext(ROUGH):
            gap = _gap(system, x)
        costs.append(system.effort.steps - before)
        return gap

    def narrowed(stretches: list[list[Decimal]]) -> list[list[Decimal]]:
        filled = [sorted({*stretch, *(x for x in grid if stretch[0] < x < stretch[-1])}) for stretch in stretches]
        return [part for whole in filled for part in _promising(look, whole, 1) or [whole]]

    coarse = _promising(look, grid, _FIRST_THINNING)
    # A command is seldom as wavy as a long sum can be, so it is thinned sooner.
    is_costly = max(costs) > (_COSTLY if system.effort.rounded else 5 * _COSTLY)
    if is_costly:
        yield narrowed(coarse)
    if is_costly or system.effort.noise >= APPROXIMATE:
        # One point is scanned in any case, to show that the equations have values.
        valued = [x for x in grid[::_THINNING] if look(x) is not None]
        yield narrowed(_promising(look, grid, _THINNING)) or [sorted(valued, key=lambda x: abs(x - _TYPICAL))[:1]]
    else:
        yield [grid]


def _gap(system: System, x: Decimal) -> Decimal:
    gap = system.solve_linear([x]).determinant if system.linear else system.gaps([x])[0]
    # The product of two gaps must not overflow.
    return max(-_VAST, min(gap, _VAST))


def _promising(
    look: Callable[[Decimal], Decimal | None], grid: Sequence[Decimal], thinning: int
) -> list[list[Decimal]]:
    """A rough look at a thinner grid picks the stretches where the gap crosses 0 or dips."""
    thin = sorted({*grid[::thinning], grid[-1], min(grid, key=abs)})
    gaps = {x: look(x) for x in thin}
    for one, other in pairwise(thin):
        if (gaps[one] is None) != (gaps[other] is None):
            inside, outside = (other, one) if gaps[one] is None else (one, other)
            for _ in range(_TOWARDS_EDGE):
                middle = (inside + outside) / 2
                gaps[middle] = look(middle)
                if gaps[middle] is None:
                    outside = middle
                else:
                    inside = middle
    points = [(x, gap) for x, gap in sorted(gaps.items()) if gap is not None]
    chosen: set[int] = set()
    for index, (_, gap) in enumerate(points):
        around = [other for _, other in points[max(index - 1, 0) : index + 2]]
        sizes = list(map(abs, around))
        dips = len(around) == 3 and abs(gap) == min(sizes) and max(sizes) > _DIP * abs(gap)
        if dips or not gap or min(around) < 0 < max(around):
            chosen |= {index - 1, index, index + 1}
    runs = groupby(enumerate(points), key=lambda numbered: numbered[0] in chosen)
    return [[x for _, (x, _) in run] for is_chosen, run in runs if is_chosen]


def _first_fit(system: System, places: Sequence[Decimal]) -> list[Decimal] | None:
    return next((values for x in places if (values := _fitting(system, x))), None)


def _fitting(system: System, x: Decimal, by_terms_alone: bool = False) -> list[Decimal] | None:
    try:
        values = system.completed([x])
    except UNDEFINED:
        return None
    return values if system.fits(values, by_terms_alone) else None


def _tidied(value: Decimal, system: System) -> Decimal:
    return snapped(value, max(_TOUCHING, 100 * system.effort.noise))


def _judge(system: System, curve: Curve, root: Decimal, findings: Findings) -> None:
    if not (values := _fitting(system, root)):
        return
    far = [nudged([root], 0, share)[0] for share in (_TENFOLD if system.effort.rounded else _WIDE)]
    if (system.linear and system.solve_linear([root]).free) or all(_fitting(system, x, True) for x in far):
        findings.loose = values
        return
    if any(_is_within(curve, nudged([root], 0, share)[0], ZERO) for share in (_HAIR, -_HAIR)):
        low = _flat_end(curve, root, -ONE)
        high = _flat_end(curve, root, ONE)
        if any(low <= other[-1] <= high for other in findings.solutions):
            return
        findings.flats.append((low, high))
        values = _fitting(system, _shortest(low, high)) or values
    findings.solutions.append(values)


def _judge_jump(system: System, curve: Curve, sides: Sequence[Point], findings: Findings) -> None:
    """Whole cents may step over the root. The answer is then the shortest number on the nearer side of the step."""
    place, gap = min(sides, key=lambda point: abs(point[1]))
    shortened = (_cut(place, digits, rounding) for digits in range(3, 20) for rounding in (ROUND_DOWN, ROUND_UP))
    take_if_near(system, next((x for x in shortened if _is_within(curve, x, _NO_WORSE * abs(gap))), place), findings)


def take_if_near(system: System, x: Decimal, findings: Findings) -> bool:
    """Counts x as a solution if it misses by no more than rounding would."""
    try:
        values = system.completed([x])
        equations = system.terms(values)
    except UNDEFINED:
        return False
    if any(abs(sum(terms, ZERO)) > _SMALL_JUMP * sum(map(abs, terms), ZERO) for terms in equations):
        return False
    findings.solutions.append(values)
    findings.misses.append(max(abs(sum(terms, ZERO)) for terms in equations))
    return True


def _cut(x: Decimal, digits: int, rounding: str) -> Decimal:
    return x.quantize(ONE.scaleb(x.adjusted() + 1 - digits), rounding)


def _is_within(curve: Curve, x: Decimal, bound: Decimal) -> bool:
    try:
        return abs(curve(x)) <= bound
    except UNDEFINED:
        return False


def _flat_end(curve: Curve, root: Decimal, direction: Decimal) -> Decimal:
    """A short number that still fits, near the end of the stretch around the root that does."""
    inside = root
    stride = direction * _HAIR * (abs(root) or ONE)
    for _ in range(10):
        if not _is_within(curve, inside + stride, ZERO):
            break
        inside += stride
        stride *= 16
    outside = inside + stride
    for _ in range(_FLAT_HALVINGS):
        margin = (outside - inside) / 3
        middle = _shortest(*sorted((inside + margin, outside - margin)))
        if _is_within(curve, middle, ZERO):
            inside = middle
        else:
            outside = middle
    return inside


def _shortest(low: Decimal, high: Decimal) -> Decimal:
    """The middle of the range, with as few digits as keep it inside."""
    middle = (low + high) / 2
    rounded = (context(digits).plus(middle) for digits in range(1, 20))
    return next((x for x in rounded if low <= x <= high), middle)


def _jumps(points: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    for index, (left, right) in enumerate(pairwise(points)):
        if left[1] * right[1] < 0 and right[0] - left[0] <= _HAIR * abs(left[0]):
            # Towards a pole the values grow.
            before = next((value for x, value in reversed(points[:index]) if left[0] - x > _HAIR * abs(x)), ZERO)
            if abs(left[1]) < 2 * abs(before):
                yield left, right


def _closed_in(curve: Curve, grid: Sequence[Decimal], effort: Effort, findings: Findings) -> list[Decimal]:
    """The points that have values, and more at whole numbers, halves and quarters towards each change of sign."""
    points: list[Point] = []
    started = effort.steps
    for x in grid:
        # The larger the count, the more work it takes.
        crossed = any(value * points[0][1] < 0 for _, value in points)
        if crossed and effort.steps - started > _ENOUGH_COUNTING:
            findings.cut_short = points[-1][0]
            break
        try:
            points.append((x, curve(x)))
        except UNDEFINED:
            continue
    places = [x for x, _ in points]
    for (low, at_low), (high, at_high) in pairwise(points):
        while at_low * at_high < 0 and high - low > _FINEST_COUNT:
            middle = (low + high) // 2 if high - low >= 2 else (low + high) / 2
            try:
                value = curve(middle)
            except UNDEFINED:
                break
            places.append(middle)
            if value * at_low > 0:
                low, at_low = middle, value
            else:
                high, at_high = middle, value
    return places or list(grid)


def search_from(system: System, starts: Iterator[Trial], wanted: Callable[[Trial], bool], findings: Findings) -> None:
    """Newton's method from the best starts of each batch, until one that is `wanted` is found and no more turn up."""
    searched = len(next(starts))
    quiet = 0
    loose = 0
    rejected: list[Trial] = []
    has_value = False
    for _ in range(_MOST_BATCHES * searched):
        batch = [(imbalance_at(system, start), start) for start in islice(starts, _BATCH)]
        usable = [start for size, start in sorted(batch, key=lambda pair: pair[0]) if size != float("inf")]
        has_value = has_value or bool(usable)
        before = len(findings.solutions)
        # The best starts often lie in one valley, so a few are taken from among the rest.
        for start in [*usable[: _BEST_OF_BATCH // 2], *usable[_BEST_OF_BATCH // 2 :: _BEST_OF_BATCH + 1]]:
            if not (rough := approach(system, start, [*findings.solutions, *rejected])):
                continue
            if not (polished := polish(system, rough)):
                rejected.append(rough)
                continue
            values, alone = polished
            if not alone:
                findings.loose = findings.loose or values
                loose += 1
            elif not any(same_solution(values, other) for other in findings.solutions):
                findings.solutions.append(_tidied_all(system, values))
        quiet = 0 if len(findings.solutions) > before else quiet + 1
        enough = quiet >= _QUIET_BATCHES * (searched - 1) and any(map(wanted, findings.solutions))
        if enough or len(findings.solutions) > _MOST_SOLUTIONS or (loose >= _BEST_OF_BATCH and not findings.solutions):
            return
    if not has_value:
        system.terms([_TYPICAL] * (system.linear + searched))


def _tidied_all(system: System, values: Trial) -> list[Decimal]:
    tidy = [
        _tidied(value, system) if abs(value) > max(_TOUCHING, system.effort.noise) * 1000 else ZERO for value in values
    ]
    return tidy if system.fits(tidy) else list(values)
