"""Where a search looks for an unknown: by what it is used as, by the sizes typed, and within its inequalities."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from tvmcalc.core.numerics.scan import magnitudes
from tvmcalc.core.precision import INFINITY, ZERO, brief
from tvmcalc.language.evaluation.roles import NameRole

from .unknowns import Unknown

_LARGEST = Decimal("1e15")
_LARGE_COUNTS = (2000, 5000, 12_000)
# The least and the greatest size of a start, and the share of starts that are negative.
_USUAL = {
    NameRole.AMOUNT: (0.02, 200.0, 0.35),
    NameRole.FRACTION: (0.003, 3.0, 0.2),
    NameRole.TERM: (1.0, 200.0, 0.1),
    NameRole.RATE: (0.3, 40.0, 0.15),
    NameRole.COUNT: (1.0, 100.0, 0.0),
}
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)
_BETWEEN_BOUNDS = 40


class Range(NamedTuple):
    unknown: Unknown
    low: Decimal = -INFINITY
    high: Decimal = INFINITY
    guess: Decimal | None = None

    @property
    def counts(self) -> bool:
        return self.unknown.role is NameRole.COUNT

    def grid(self) -> list[Decimal]:
        if self.counts:
            sizes = [*range(41), *(round(size) for size in magnitudes(1, 3, 10)), *_LARGE_COUNTS]
            places = [*map(Decimal, sizes), *magnitudes(-2, 0, 2)]
        else:
            positive = [*magnitudes(-9, -3, 1), *magnitudes(-3, 3, 20), *magnitudes(3, 15, 3)]
            places = [ZERO, *positive, *(-size for size in positive)]
        if self.guess is not None:
            places += [self.guess * (1 + Decimal(step) / 200) for step in range(-20, 21)]
        bounds = [bound for bound in (self.low, self.high) if bound.is_finite()]
        if len(bounds) == 2:
            places += [self.low + (self.high - self.low) * step / _BETWEEN_BOUNDS for step in range(_BETWEEN_BOUNDS)]
        return sorted(place for place in {*places, *bounds} if self.low <= place <= self.high) or bounds

    def searched_note(self) -> str:
        grid = self.grid()
        low, high = (brief(end, 6).replace("e+", "e") for end in (grid[0], grid[-1]))
        return f"{self.unknown.typed} was searched from {low} to {high} on a grid, which could miss a root"

    def start(self, size: float, side: float, typed: Sequence[float]) -> Decimal:
        """A start, from two numbers between 0 and 1. Half of an amount's starts range as far as the numbers typed."""
        role = self.unknown.role
        if self.low.is_finite() and self.high.is_finite():
            return self.low + (self.high - self.low) * Decimal(f"{size:.6f}")
        least, most, negative_share = _USUAL[role]
        if role is NameRole.AMOUNT and int(side * 100) % 2:
            least = min([least, *typed])
            most = 3 * max([most, *typed])
        distance = Decimal(f"{least * (most / least) ** size:.6g}")
        start = -distance if side < negative_share else distance
        if start < self.low:
            return self.low + distance
        return self.high - distance if start > self.high else start


def starts(ranges: Sequence[Range], typed: Sequence[Decimal]) -> Iterator[list[Decimal]]:
    """Points that spread evenly, and are the same on every run: the multiples of square roots of primes, modulo 1."""
    sizes = [float(number) for number in typed if 1 / _LARGEST < number < _LARGEST]
    for index in count(1):
        shares = [index * math.sqrt(prime) % 1 for prime in _PRIMES]
        start = [each.start(shares[place], shares[-1 - place], sizes) for place, each in enumerate(ranges)]
        if index % 4 == 2:
            start = [value if each.guess is None else each.guess for value, each in zip(start, ranges, strict=True)]
        yield start
