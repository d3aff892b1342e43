"""Every root of many series at once, for those that may have several yields or none.

ln(inflows) and ln(outflows) are both convex in the force. So their values and slopes at the ends of a stretch can show
that they never meet in it, or that their difference is monotonic there. A stretch that shows neither is halved.
"""

from decimal import Decimal

import numpy as np

from tvmcalc.core.interest.rates import Convention

from .arrays import Array
from .grouped import GroupedFlows, Part, run_starts, sure_rates

_MOST_ROUNDS = 60
# A series is given up once it has this many stretches open, or this many flows to sum for all of them.
_MOST_STRETCHES = 200
_MOST_TERMS = 100_000

# The rows of an array of points. Each side has its logarithm, and that logarithm's slope.
_X, _INFLOWS, _OUTFLOWS, _INFLOWS_SLOPE, _OUTFLOWS_SLOPE, _NOISE = range(6)


def every_force(flows: GroupedFlows, wanted: Array, convention: Convention) -> dict[int, list[Decimal]]:
    """Each `wanted` group's roots, ascending, where all of them are sure and give rates to 12 digits."""
    amounts = flows.amounts.doubles
    receives, pays = (np.bincount(flows.groups[side], minlength=flows.size) > 0 for side in (amounts > 0, amounts < 0))
    pending = wanted & receives & pays
    found: dict[int, list[Decimal]] = {}
    with np.errstate(all="ignore"):
        for part in flows.parts(pending):
            search = _Search(part)
            owners, low, high = search.brackets()
            x, errors = search.refined(owners, low, high)
            forces = x / part.periods[owners]
            search.sure[owners[np.isnan(sure_rates(forces, errors, convention))]] = False
            pending[part.groups[search.sure]] = False
            found |= {group: [] for group in part.groups[search.sure].tolist()}
            for root in np.argsort(forces):
                if search.sure[owners[root]]:
                    found[part.groups[owners[root]]].append(Decimal(str(forces[root])))
    return found


def _excess(points: Array) -> Array:
    return points[_INFLOWS] - points[_OUTFLOWS]


class _Search:
    """Isolates a part's roots. `owners` are places among its groups, which stop being `sure` at the first doubt."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self.sure = part.periods > 0
        # A group's inflows come first, and then its outflows.
        sides = 2 * part.each(np.arange(len(part.groups))) + (part.amounts < 0)
        order = np.argsort(sides, kind="stable")
        self._starts = run_starts(sides[order])
        self._counts = np.diff(self._starts, append=len(order))
        self._times = part.times[order]
        sizes = np.abs(part.amounts)
        self._logs = np.log(sizes / part.each(np.maximum.reduceat(sizes, part.starts)))[order]
        self._depths = -np.minimum.reduceat(self._logs, part.starts)

    def brackets(self) -> tuple[Array, Array, Array]:
        """The owner of each root, and the points on either side of it."""
        owners = np.flatnonzero(self.sure)
        reach = self._reach()[owners]
        # Off centre, so that no halving lands on a yield of exactly 0.
        low, high = self._points(owners, -reach), self._points(owners, 1.5 * reach)
        self.sure[owners[np.minimum(np.abs(_excess(low)), np.abs(_excess(high))) < 1e-9]] = False
        found = []
        for _ in range(_MOST_ROUNDS):
            for end in (low, high):
                self.sure[owners[~(np.abs(_excess(end)) > end[_NOISE])]] = False
            noise = low[_NOISE] + high[_NOISE]
            crosses = _excess(low) * _excess(high) < 0
            monotonic = _is_monotonic(low, high, noise)
            roots = crosses & monotonic
            found.append((owners[roots], low[:, roots], high[:, roots]))
            is_open = ~monotonic & (crosses | ~_stay_apart(low, high, noise))
            stretches = np.bincount(owners[is_open], minlength=len(self.sure))
            self.sure &= (stretches < _MOST_STRETCHES) & (stretches * self._part.counts < _MOST_TERMS)
            is_open &= self.sure[owners]
            owners, low, high = owners[is_open], low[:, is_open], high[:, is_open]
            if not len(owners):
                break
            middle = self._points(owners, _between(low[_X], high[_X]))
            owners, low, high = np.tile(owners, 2), np.hstack((low, middle)), np.hstack((middle, high))
        self.sure[owners] = False
        owners, low, high = map(np.hstack, zip(*found, strict=True))
        return owners, low, high

    def refined(self, owners: Array, low: Array, high: Array) -> tuple[Array, Array]:
        """Each root by Newton's method within its bracket, and a bound on its relative error."""
        left, right = low[_X], high[_X]
        x = _between(left, right)
        for _ in range(_MOST_ROUNDS):
            point = self._points(owners, x)
            slope = point[_INFLOWS_SLOPE] - point[_OUTFLOWS_SLOPE]
            error = (np.abs(_excess(point)) + point[_NOISE]) / np.abs(slope * x)
            is_done = ~(np.abs(_excess(point)) > point[_NOISE] / 4)
            if is_done.all():
                break
            is_left = _excess(point) * _excess(low) > 0
            left, right = np.where(is_left, x, left), np.where(is_left, right, x)
            newton = x - _excess(point) / slope
            step = np.where((left < newton) & (newton < right), newton, _between(left, right))
            x = np.where(is_done, x, step)
        return point[_X], error

    def _reach(self) -> Array:
        """The force past which, either way, the other flows weigh under 1e-11 of any at the first or last time."""
        part = self._part
        gaps = np.diff(part.times, append=0)
        least_gap = np.minimum.reduceat(np.where(gaps > 0, gaps, 1), part.starts)
        return (self._depths + np.log(part.counts) + 26) / least_gap

    def _points(self, owners: Array, x: Array) -> Array:
        part = self._part
        sides = np.concatenate((2 * owners, 2 * owners + 1))
        counts = self._counts[sides]
        starts = np.cumsum(counts) - counts
        rows = np.arange(counts.sum()) + np.repeat(self._starts[sides] - starts, counts)
        times = self._times[rows]
        exponents = self._logs[rows] - np.repeat(np.tile(x, 2), counts) * times
        largest = np.maximum.reduceat(exponents, starts)
        terms = np.exp(exponents - np.repeat(largest, counts))
        totals = np.add.reduceat(terms, starts)
        slopes = -np.add.reduceat(terms * times, starts) / totals
        sizes = 4 + np.log2(part.counts[owners]) + self._depths[owners] + 2 * np.abs(x) * part.remoteness[owners]
        return np.vstack((x, *np.split(largest + np.log(totals), 2), *np.split(slopes, 2), 8 * part.rounding * sizes))


def _between(low: Array, high: Array) -> Array:
    """A point between two: half way near 0, and the geometric mean far from it."""
    return np.sinh((np.arcsinh(low) + np.arcsinh(high)) / 2)


def _is_monotonic(low: Array, high: Array, noise: Array) -> Array:
    rises = low[_INFLOWS_SLOPE] - high[_OUTFLOWS_SLOPE] > noise
    falls = low[_OUTFLOWS_SLOPE] - high[_INFLOWS_SLOPE] > noise
    return rises | falls


def _stay_apart(low: Array, high: Array, noise: Array) -> Array:
    """Whether the sides never meet: the upper lies above its end tangents, and the lower below its chord."""
    half = (high[_X] - low[_X]) / 2

    def is_above(upper: int, slope: int, lower: int) -> Array:
        tangents = np.minimum(low[upper] + half * low[slope], high[upper] - half * high[slope])
        return tangents - (low[lower] + high[lower]) / 2 > noise * (1 + half)

    inflows_above = is_above(_INFLOWS, _INFLOWS_SLOPE, _OUTFLOWS)
    return np.where(_excess(low) > 0, inflows_above, is_above(_OUTFLOWS, _OUTFLOWS_SLOPE, _INFLOWS))
