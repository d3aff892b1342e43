"""What the open-ended parts of one calculation share: a budget of work, and how exact their results have been."""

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


# Work is counted in steps, each about one addition in an expression, so that no answer depends on the machine.
MOST_STEPS = 10_000_000


class OutOfWork(Exception):
    """The budget is spent. It is no TvmError, which a search would take for a point without a value."""


class Effort:
    """The work that one line has done, in `steps`, and how exact it was.

    `noise` is the relative error of the least exact value so far. If `rounded`, amounts may be in whole cents.
    """

    def __init__(self) -> None:
        self.noise = NOISE
        self.rounded = False
        self.steps = 0
        self._last_step: int | None = None
        self._terms = 0

    def blur(self, noise: Decimal) -> None:
        self.noise = max(self.noise, noise)

    def trusted(self, value: Decimal) -> Decimal:
        """The value without the digits that an integral or an endless sum has left in doubt."""
        return value.normalize(_APPROXIMATE_DIGITS) if self.noise >= APPROXIMATE else value

    @contextmanager
    def budgeted(self, what: str) -> Iterator[None]:
        """Limits the work of something open-ended, unless it is part of something that has a budget."""
        if self._last_step is not None:
            yield
            return
        self._last_step = self.steps + MOST_STEPS
        try:
            yield
        except OutOfWork:
            raise BadInput(stopped(what)) from None
        finally:
            self._last_step = None

    def start_counting(self) -> None:
        self._terms = 0

    def count_terms(self, count: int) -> None:
        """Without a budget, it is the number of terms that must bound the work."""
        if self._last_step is None:
            self._terms += count
            limits.check_terms(self._terms)

    def allow_finishing(self) -> None:
        """A little more work, to make use of what a stopped search has found."""
        self._last_step = self.steps + MOST_STEPS // 20

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self._last_step is not None and self.steps > self._last_step:
            raise OutOfWork


def stopped(what: str) -> str:
    return f"{what} was stopped at the limit of {MOST_STEPS:,} steps of work"


def tolerance() -> Decimal:
    """The relative error that an integral or an endless sum aims for."""
    return APPROXIMATE if getcontext().prec > ROUGH.prec else _ROUGHLY


def snapped(value: Decimal, noise: Decimal) -> Decimal:
    """The short number that `value` equals within its noise, if there is one, so that ceil(3.000…1) is 3."""
    digits = -noise.adjusted() - 1
    short = value.normalize(context(digits - 5))
    return short if short == value.normalize(context(digits)) else value
