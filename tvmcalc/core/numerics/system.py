"""A square system of equations, some of whose unknowns enter linearly."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.precision import ONE, ZERO

from .effort import Effort
from .linear import Elimination, eliminate

Trial = Sequence[Decimal]
# What a point outside the equations' domain raises.
UNDEFINED = (TvmError, ArithmeticError)

# So far out that a constant term leaves a slope all its digits.
_FAR = Decimal("1e150")
_NO_SLOPE = Decimal("1e20")
_NUDGE = Decimal("0.001")
_BEST_FIT = Decimal("1e-28")
_FIT_DIGITS = Decimal("0.75")


class System(NamedTuple):
    """`terms` gives each equation as terms that should add up to 0. The first `linear` unknowns enter linearly."""

    terms: Callable[[Trial], list[list[Decimal]]]
    linear: int
    effort: Effort

    def gaps(self, values: Trial) -> list[Decimal]:
        gaps = []
        for terms in self.terms(values):
            gap = sum(terms, ZERO)
            if gap.is_infinite():
                raise BadInput("a side of an equation is infinite")
            gaps.append(gap if abs(gap) > self.effort.noise * sum(map(abs, terms), ZERO) else ZERO)
        return gaps

    def solve_linear(self, searched: Trial) -> Elimination:
        """The linear unknowns, once the others have these values."""
        origin = [ZERO] * self.linear
        constants = self.gaps([*origin, *searched])
        size = max(ONE, *map(abs, constants))
        far = _FAR * size
        columns = []
        for index in range(self.linear):
            gaps = self.gaps([*origin[:index], far, *origin[index + 1 :], *searched])
            rises = [gap - constant for gap, constant in zip(gaps, constants, strict=True)]
            columns.append([rise / far if abs(rise) > _NO_SLOPE * size else ZERO for rise in rises])
        return eliminate(list(zip(*columns, constants, strict=True)), self.effort.noise)

    def completed(self, searched: Trial) -> list[Decimal]:
        return [*self.solve_linear(searched).values, *searched] if self.linear else list(searched)

    def fits(self, values: Trial, by_terms_alone: bool = False) -> bool:
        """Whether the values, put back, leave nothing of any equation beside the size of its terms.

        An equation such as f(x) = 0 has one term, so its size is also taken from how it changes nearby.
        """
        try:
            equations = self.terms(values)
        except UNDEFINED:
            return False
        gaps = [sum(terms, ZERO) for terms in equations]
        sizes = [sum(map(abs, terms), ZERO) for terms in equations]
        tolerance = max(self.effort.noise**_FIT_DIGITS, _BEST_FIT)
        for index in range(0 if by_terms_alone else len(values)):
            if all(abs(gap) <= tolerance * size for gap, size in zip(gaps, sizes, strict=True)):
                break
            for share in (_NUDGE, -_NUDGE):
                try:
                    nearby = self.gaps(nudged(values, index, share))
                except UNDEFINED:
                    continue
                sizes = [size + abs(near) / _NUDGE for size, near in zip(sizes, nearby, strict=True)]
        return all(gap.is_finite() and abs(gap) <= tolerance * size for gap, size in zip(gaps, sizes, strict=True))


def nudged(values: Trial, index: int, share: Decimal) -> list[Decimal]:
    moved = list(values)
    moved[index] += share * (abs(values[index]) or ONE)
    return moved
