"""Every real root of a sum of exponentials, by Rolle's theorem.

Between two roots of f lies a root of (e^(τx)·f)′. With τ at a sign change of the amounts, that derivative has one
sign change fewer, so the chain of derivatives ends in one without roots, and each one's roots separate the next's.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import accumulate, pairwise
from operator import mul
from typing import NamedTuple

from tvmcalc.core.precision import ONE, ZERO, context

from .only_root import only_root
from .roots import imbalance, roots_among, widest_exponent

ACCURACY = Decimal("1e-38")
# Times such as days/365 are rounded; at fewer digits, equal gaps are equal again and share one exponential.
_GAP = context(66)


class Timeline:
    """Ascending times, with the factors e^(−x·(t − first time)) at one exponential for each distinct gap."""

    def __init__(self, times: Sequence[Decimal]) -> None:
        self.times = times
        self.span = times[-1] - times[0]
        numbers: dict[str, int] = {}
        # Hashing a long decimal costs several times more than printing it.
        gaps = map(str, map(_GAP.subtract, times[1:], times))
        self._gap_numbers = [numbers.setdefault(gap, len(numbers)) for gap in gaps]
        self.gaps = [Decimal(gap) for gap in numbers]

    def factors(self, x: Decimal) -> Iterable[Decimal]:
        across = [(-gap * x).exp() for gap in self.gaps]
        return accumulate(map(across.__getitem__, self._gap_numbers), mul, initial=ONE)


class ExponentialSum(NamedTuple):
    """Σ (amount + slope·x)·e^(−time·x). Slopes come from continuous payments, and are usually absent."""

    timeline: Timeline
    amounts: Sequence[Decimal]
    slopes: Sequence[Decimal] = ()

    @property
    def reach(self) -> Decimal:
        return widest_exponent(self.timeline.span)

    def imbalance(self, x: Decimal) -> Decimal:
        if not any(self.slopes):
            return imbalance(map(mul, self.amounts, self.timeline.factors(x)))
        factors = list(self.timeline.factors(x))
        return imbalance([*map(mul, self.amounts, factors), *(x * term for term in map(mul, self.slopes, factors))])

    def most_roots(self) -> int:
        """Descartes' bound on the roots, counted with their multiplicities."""
        if any(self.slopes):
            # x·e^(−tx) is the limit of a difference of two exponentials at t.
            pairs = zip(self.amounts, self.slopes, strict=True)
            return sign_changes(size for amount, slope in pairs for size in ((slope, -slope) if slope else (amount,)))
        return sign_changes(self.amounts)

    def derivative(self, pivot: Decimal) -> "ExponentialSum":
        """(e^(pivot·x)·self)′, divided by e^(pivot·x)."""
        rates = [pivot - time for time in self.timeline.times]
        amounts = list(map(mul, rates, self.amounts))
        if any(self.slopes):
            amounts = [amount + slope for amount, slope in zip(amounts, self.slopes, strict=True)]
        return ExponentialSum(self.timeline, amounts, list(map(mul, rates, self.slopes)))

    def turning_points(self, low: Decimal, high: Decimal) -> list[Decimal]:
        """Points in (low, high) with at most one root between neighbours."""
        chain = [self]
        while chain[-1].most_roots() > 1:
            chain.append(chain[-1].derivative(chain[-1]._pivot()))
        return descend(chain[1:], low, high)

    def roots(self, low: Decimal, high: Decimal, cuts: Iterable[Decimal]) -> list[Decimal]:
        # A cut at 0 makes a yield of exactly 0 come out as exactly 0.
        return roots_among(self.imbalance, low, high, [ZERO, *cuts], 1 / (self.timeline.span or ONE), ACCURACY)

    def all_roots(self) -> list[Decimal]:
        if self.most_roots() == 1 and not any(self.slopes):
            start = self.timeline.times[0]
            pairs = zip(self.amounts, self.timeline.times, strict=True)
            if root := only_root([(float(amount), float(time - start), 1) for amount, time in pairs], self.imbalance):
                return [root]
        return self.roots(-self.reach, self.reach, self.turning_points(-self.reach, self.reach))

    def _pivot(self) -> Decimal:
        times = self.timeline.times
        if any(self.slopes):
            return next(time for time, slope in zip(times, self.slopes, strict=True) if slope)
        present = [(time, amount > 0) for time, amount in zip(times, self.amounts, strict=True) if amount]
        return next(before[0] for before, after in pairwise(present) if before[1] != after[1])


def descend(chain: Sequence[ExponentialSum], low: Decimal, high: Decimal) -> list[Decimal]:
    """The roots of the first of a chain of derivatives, the last of which has at most one in (low, high)."""
    roots: list[Decimal] = []
    for link in reversed(chain):
        roots = link.roots(low, high, roots)
    return roots


def sign_changes(amounts: Iterable[Decimal]) -> int:
    return sum(before != after for before, after in pairwise(amount > 0 for amount in amounts if amount))
