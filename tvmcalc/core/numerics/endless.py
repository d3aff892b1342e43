"""Sums without end.

Wynn's epsilon algorithm finds the limit of a sequence that is a sum of geometric ones, as the partial sums of
discounted payments are. Other smooth tails, such as that of 1/k², are an integral plus Gregory's corrections.
Terms that jump are added until they no longer count.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal, getcontext
from itertools import accumulate, pairwise

from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import MAGNITUDE, TERMS, check_terms
from tvmcalc.core.precision import GUARD_DIGITS, ONE, ZERO

from .effort import tolerance
from .piecewise import Piecewise
from .quadrature import Diverges
from .roots import Curve

Term = Callable[[int], Decimal]

_WINDOW = 17
_FIRST_CHECK = 32
_FIRST_INTEGRAL = 128
# Terms that jump may lie low for a while, as yearly steps in daily payments do.
_FIRST_CHECK_WITH_JUMPS = 1024
_FAR = (10**9, 10**11)
_LEVEL = Decimal("0.99")
_SLOW = Decimal("0.7")
_MOST_SLOW_TERMS = 4096
_MARGIN = Decimal("1e-5")


def sum_forever(term: Term, smooth: bool, between: Curve | None = None) -> Decimal:
    """term(0) + term(1) + …

    If `smooth`, one formula gives all the terms, so the first ones foretell the rest. `between` is that formula, if
    it may also be asked for the numbers between the whole ones.
    """
    decay = _far_decay(term)
    if decay is not None and decay > _LEVEL:
        raise Diverges("the sum diverges: its terms do not shrink fast enough", "End it at a number.")
    most = _MOST_SLOW_TERMS if decay is not None and decay > _SLOW else TERMS
    terms: list[Decimal] = []
    earlier = None
    end = _FIRST_CHECK if smooth else _FIRST_CHECK_WITH_JUMPS
    while True:
        terms += map(term, range(len(terms), end))
        sums = list(accumulate(terms))
        area = _size(terms)
        negligible = tolerance() * area
        if 100 * _size(terms[-end // 8 :]) <= negligible and (decay is None or _stays_low(term, end, negligible)):
            return sums[-1]
        shrinking = _size(terms[end // 2 :]) < _LEVEL * _size(terms[end // 4 : end // 2])
        # The epsilon algorithm would give 1 + 2 + 4 + … the limit -1.
        if smooth and (decay is not None or shrinking):
            limit = _limit(sums[-_WINDOW:])
            scale = max(_size(terms[: end // 2]), abs(limit))
            if earlier is not None and abs(limit - earlier) <= _MARGIN * tolerance() * scale:
                return limit
            earlier = limit
            if between and end >= _FIRST_INTEGRAL and (correction := _gregory(terms[-_WINDOW:], area)) is not None:
                with suppress(TvmError):
                    tail = Piecewise(between).integral(Decimal(end - _WINDOW), Decimal("inf"))
                    return sums[-_WINDOW - 1] + tail + correction
                between = None
        if end == TERMS and shrinking:
            check_terms(end + 1)
        if end >= most or area > MAGNITUDE:
            raise Diverges("the sum diverges, or settles too slowly to be worked out", "End it at a number.")
        end = min(2 * end, most)


def _size(terms: Sequence[Decimal]) -> Decimal:
    return sum(map(abs, terms), ZERO)


def _stays_low(term: Term, end: int, negligible: Decimal) -> bool:
    """A look further on, for terms that only start late."""
    with suppress(TvmError, ArithmeticError):
        while (end := 2 * end) <= TERMS:
            if abs(term(end)) * end > negligible:
                return False
    return True


def _gregory(terms: Sequence[Decimal], area: Decimal) -> Decimal | None:
    """How much the sum from these terms on exceeds its integral. None if their differences do not die away."""
    # The coefficients of x/ln(1 + x).
    weights = [ONE]
    correction = ZERO
    last = ZERO
    while terms:
        weights.append(sum((weight * (-1) ** lag / (lag + 2) for lag, weight in enumerate(reversed(weights))), ZERO))
        last = weights[-1] * terms[0]
        correction += last
        terms = [later - earlier for earlier, later in pairwise(terms)]
    return correction if abs(last) <= tolerance() * area else None


def _far_decay(term: Term) -> Decimal | None:
    """How a far tail compares with a less far one: below 1 if the sum converges. None if there is no telling."""
    try:
        near, far = ((term(index), term(index + 1)) for index in _FAR)
    except (TvmError, ArithmeticError):
        return None
    if not any(far):
        return ZERO
    if not any(near):
        return None
    shrinking = _size(far) / _size(near)
    if far[0] * far[1] < 0 and shrinking > _LEVEL:
        return shrinking
    # Terms of alternating sign count in pairs.
    return abs(sum(far, ZERO) * _FAR[1] / (sum(near, ZERO) * _FAR[0])) if sum(near) else ZERO


def _limit(sequence: Sequence[Decimal]) -> Decimal:
    noise = ONE.scaleb(GUARD_DIGITS // 2 - getcontext().prec)
    before = [ZERO] * len(sequence)
    column = list(sequence)
    limit = column[-1]
    for order in range(1, len(sequence)):
        steps = [later - earlier for earlier, later in pairwise(column)]
        if any(abs(step) <= noise * abs(entry) for step, entry in zip(steps, column, strict=False)):
            break
        before, column = column, [entry + 1 / step for entry, step in zip(before[1:], steps, strict=False)]
        if order % 2 == 0:
            limit = column[-1]
    return limit
