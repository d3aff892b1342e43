"""Newton's method for a system with several unknowns that are not linear.

The rough stage works on ln(positive terms/negative terms) against asinh of each unknown, where compound interest and
powers are nearly straight and millions stand beside rates. It judges a step by the size of the next one, which no
scaling of the equations changes. After each step the linear unknowns are solved afresh.
"""

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.precision import ONE, ZERO

from .effort import ROUGH
from .linear import Elimination, eliminate
from .system import UNDEFINED, System, Trial, nudged

_ROUGH_STEPS = 40
_LONGEST_STEP = 1.5
_HALVINGS = 5
_ARRIVED = 1e-6
_SAME_BASIN = 1e-3
_MOST_DRIFT = 8
_LINEAR_WITHIN = Decimal("0.02")
_FARTHEST = 50.0
_DOUBLE_RANGE = 300
_ROUGH_SHARE = Decimal("1e-7")
_ROUGH_NOISE = Decimal("1e-6")
_SMALL = Decimal("0.001")
_POLISHING_STEPS = 90
_SLOW = Decimal("0.9")
_MOST_SLOW_STEPS = 4
_APART = Decimal("1e-5")


def imbalance_at(system: System, searched: Trial) -> float:
    """How far a start is from a solution, at most 1 for each equation; infinite outside the domain."""
    try:
        with localcontext(ROUGH):
            equations = system.terms(system.completed(searched))
            shares = [abs(sum(terms, ZERO)) / sum(map(abs, terms), ZERO) for terms in equations if any(terms)]
            return float(sum(shares, ZERO))
    except UNDEFINED:
        return math.inf


def approach(system: System, start: Trial, known: Sequence[Trial]) -> list[Decimal] | None:
    """Rough values of all the unknowns, from a start for the searched ones. None if it fails or nears a known root."""
    places = [_place(value) for value in start]
    visited = [[_place(value) for value in root[system.linear :]] for root in known]
    try:
        with localcontext(ROUGH):
            values = system.completed(start)
            equations: Sequence[Trial] = system.terms(values)
            lengths: list[float] = []
            for _ in range(_ROUGH_STEPS):
                tangent = _Tangent(system, values, equations)
                step = tangent.step(tangent.gaps)
                if (length := math.hypot(*step)) < _ARRIVED:
                    return values
                lengths.append(length)
                # Steps that keep their length follow an asymptote.
                recent = lengths[-_MOST_DRIFT:]
                if len(recent) == _MOST_DRIFT and max(recent) < 1.5 * min(recent):
                    return None
                aim = [place + move for place, move in zip(places, step, strict=True)]
                if length < 0.1 and any(math.dist(aim, root) < _SAME_BASIN for root in visited):
                    return None
                if not (moved := tangent.damped(places, step)) or max(map(abs, moved[0])) > _FARTHEST:
                    return None
                places, values, equations = moved
    except UNDEFINED:
        pass
    return None


def _place(value: Decimal) -> float:
    return math.asinh(value / _LINEAR_WITHIN)


class _Tangent:
    """The system near one point, in the form that is nearly straight there."""

    def __init__(self, system: System, values: Trial, equations: Sequence[Trial]) -> None:
        self._system = system
        self._logged = [min(terms) < 0 < max(terms) for terms in equations]
        self.gaps = self._straightened(equations)
        self._columns = []
        for index, value in enumerate(values):
            # The width of a step of 1 in asinh.
            width = (value * value + _LINEAR_WITHIN**2).sqrt()
            change = _ROUGH_SHARE * max(abs(value), _SMALL)
            gaps = self._straightened(system.terms([*values[:index], value + change, *values[index + 1 :]]))
            self._columns.append([(gap - own) * width / change for gap, own in zip(gaps, self.gaps, strict=True)])

    def step(self, gaps: Trial) -> list[float]:
        solved = eliminate(list(zip(*self._columns, gaps, strict=True)), _ROUGH_NOISE)
        return [float(move) for move in solved.values[self._system.linear :]]

    def damped(
        self, places: Sequence[float], step: Sequence[float]
    ) -> tuple[list[float], list[Decimal], Sequence[Trial]] | None:
        """The new places, values and terms, after as much of the step as makes the next one shorter."""
        length = math.hypot(*step)
        share = min(1.0, _LONGEST_STEP / length)
        for _ in range(_HALVINGS):
            moved = [place + share * move for place, move in zip(places, step, strict=True)]
            try:
                values = self._system.completed([_LINEAR_WITHIN * Decimal(math.sinh(place)) for place in moved])
                equations = self._system.terms(values)
                if math.hypot(*self.step(self._straightened(equations))) < (1 - share / 4) * length:
                    return moved, values, equations
            except UNDEFINED:
                pass
            share /= 3
        return None

    def _straightened(self, equations: Sequence[Trial]) -> list[Decimal]:
        return [
            _log_ratio(terms) if logged else sum(terms, ZERO)
            for terms, logged in zip(equations, self._logged, strict=True)
        ]


def _log_ratio(terms: Trial) -> Decimal:
    gains = sum((term for term in terms if term > 0), ZERO)
    losses = -sum((term for term in terms if term < 0), ZERO)
    if not gains or not losses:
        raise ArithmeticError
    ratio = gains / losses
    if abs(ratio.adjusted()) > _DOUBLE_RANGE:
        return ratio.ln()
    return Decimal(math.log(ratio))


def polish(system: System, rough: Trial) -> tuple[list[Decimal], bool] | None:
    """A solution to the working digits, and whether it stands alone. None if the values do not fit when put back."""
    try:
        values, singular = _converge(system, rough)
        if not system.fits(values):
            return None
        if not singular:
            return values, True
        # Where curves only touch, Newton's method comes back from nearby. Where they coincide, it stays away.
        moved = list(values)
        for index in range(len(values)):
            moved = nudged(moved, index, _APART * (index + 1))
        again, _ = _converge(system, moved)
    except UNDEFINED:
        return None
    return values, same_solution(values, again)


def same_solution(one: Trial, other: Trial) -> bool:
    return all(abs(a - b) <= _APART / 100 * max(abs(a), abs(b), _APART) for a, b in zip(one, other, strict=True))


def _converge(system: System, rough: Trial) -> tuple[list[Decimal], bool]:
    """The values that Newton's method settles on, and whether the slopes there are nearly dependent."""
    values = list(rough)
    before = None
    slow_steps = 0
    for _ in range(_POLISHING_STEPS):
        gaps = system.gaps(values)
        share = system.effort.noise.sqrt()
        rows = list(zip(*_slopes(system, values, gaps, share), gaps, strict=True))
        solved = eliminate(rows, 100 * share)
        size = _relative_size(solved, values)
        if before is not None and before <= size < share:
            break
        values = [value + move for value, move in zip(values, solved.values, strict=True)]
        if size <= system.effort.noise or size > ONE / _APART:
            break
        if before is not None and size > _SLOW * before:
            slow_steps += 1
        if slow_steps > _MOST_SLOW_STEPS:
            raise NoAnswer("the steps lead on for ever, as they do along an asymptote")
        before = size
    return values, bool(eliminate(rows, 10 * _APART).free)


def _slopes(system: System, values: Trial, gaps: Trial, share: Decimal) -> list[list[Decimal]]:
    columns = []
    for index, value in enumerate(values):
        change = share * max(abs(value), _SMALL)
        moved = system.gaps([*values[:index], value + change, *values[index + 1 :]])
        columns.append([(gap - own) / change for gap, own in zip(moved, gaps, strict=True)])
    return columns


def _relative_size(step: Elimination, values: Trial) -> Decimal:
    return max(abs(move) / max(abs(value), _SMALL) for move, value in zip(step.values, values, strict=True))
