"""What the open-ended parts of one calculation share: a deadline, and how exact their results have been."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal, getcontext

from tvmcalc.core import limits
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import NOISE, context

# The relative error of an integral or an endless sum.
APPROXIMATE = Decimal("1e-17")
_APPROXIMATE_DIGITS = context(14)
# A search first looks about with this many digits, and then takes integrals and endless sums roughly too.
ROUGH = context(30)
_ROUGHLY = Decimal("1e-8")


class OutOfTime(Exception):
    """No TvmError, which a search would take for a point where the equations have no value."""


class Effort:
    """`noise` is the relative error of the least exact value so far. If `rounded`, amounts may be in whole cents."""

    def __init__(self) -> None:
        self.noise = NOISE
        self.rounded = False
        self._deadline: float | None = None
        self._terms = 0

    def blur(self, noise: Decimal) -> None:
        self.noise = max(self.noise, noise)

    def trusted(self, value: Decimal) -> Decimal:
        """The value without the digits that an integral or an endless sum has left in doubt."""
        return value.normalize(_APPROXIMATE_DIGITS) if self.noise >= APPROXIMATE else value

    @contextmanager
    def timed(self, what: str) -> Iterator[None]:
        """Starts the clock, unless this is part of something that already has."""
        if self._deadline is not None:
            yield
            return
        self._deadline = time.monotonic() + limits.SEARCH_SECONDS
        try:
            yield
        except OutOfTime:
            raise BadInput(f"{what} was stopped at the limit of {limits.SEARCH_SECONDS} seconds") from None
        finally:
            self._deadline = None

    def start_counting(self) -> None:
        self._terms = 0

    def count_terms(self, count: int) -> None:
        """Off the clock, it is the number of terms that must bound the work."""
        if self._deadline is None:
            self._terms += count
            limits.check_terms(self._terms)

    def allow_finishing(self) -> None:
        """A little longer, to make use of what a stopped search has found."""
        self._deadline = time.monotonic() + limits.SEARCH_SECONDS / 20

    def check(self) -> None:
        if self._deadline is not None and time.monotonic() > self._deadline:
            raise OutOfTime


def tolerance() -> Decimal:
    """The relative error that an integral or an endless sum aims for."""
    return APPROXIMATE if getcontext().prec > ROUGH.prec else _ROUGHLY


def snapped(value: Decimal, noise: Decimal) -> Decimal:
    """The short number that `value` equals within its noise, if there is one, so that ceil(3.000…1) is 3."""
    digits = -noise.adjusted() - 1
    short = value.normalize(context(digits - 5))
    return short if short == value.normalize(context(digits)) else value
