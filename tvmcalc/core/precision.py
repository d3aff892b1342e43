"""How many digits the decimal arithmetic carries, and how its results are rounded."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from decimal import (
    MAX_EMAX,
    MAX_PREC,
    MIN_EMIN,
    ROUND_HALF_UP,
    Context,
    Decimal,
    DecimalException,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    getcontext,
    localcontext,
)

WORKING_DIGITS = 80
GUARD_DIGITS = 20
TRUSTED_DIGITS = 30
MOST_EXTRA_DIGITS = 700

# More rows than this are worked on arrays, which keep 12 digits.
MOST_EXACT = 2000

ZERO = Decimal(0)
ONE = Decimal(1)
HUNDRED = Decimal(100)
INFINITY = Decimal("inf")
CENT = Decimal("0.01")
# A sum this small beside its terms is the rounding of stored answers, not a value.
NOISE = Decimal("1e-55")


def context(digits: int) -> Context:
    """An exponent range so wide that (1+i)^n never overflows for n within the limits.

    Every setting is given, since a program may have changed the defaults.
    """
    traps: list[type[DecimalException]] = [InvalidOperation, DivisionByZero, Overflow]
    return Context(digits, ROUND_HALF_UP, MIN_EMIN, MAX_EMAX, capitals=1, clamp=0, flags=[], traps=traps)


TRUSTED = context(TRUSTED_DIGITS)
_EXACT = context(MAX_PREC)


def precise(extra_digits: int = 0) -> AbstractContextManager[Context]:
    return localcontext(context(WORKING_DIGITS + extra_digits))


def digits_lost(log_growth: Decimal) -> int:
    """How many digits cancel when amounts that grew by e^log_growth are subtracted."""
    return int((abs(log_growth) / Decimal("2.3")).min(MOST_EXTRA_DIGITS))


def settled(value: Decimal) -> Decimal:
    """Drop the guard digits, so that 359.999… is stored as the 360 that it is."""
    return value.normalize(context(getcontext().prec - GUARD_DIGITS)) if value else ZERO


def net(terms: Iterable[Decimal]) -> Decimal:
    """A sum that is exactly 0 when only rounding noise is left of its terms."""
    listed = list(terms)
    total = sum(listed, ZERO)
    return ZERO if total.is_finite() and abs(total) <= NOISE * sum(map(abs, listed), ZERO) else total


def round_places(value: Decimal, places: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """Round half away from zero, after dropping untrusted digits: 6 × 7/1200 is then the tie 0.035."""
    rounded = TRUSTED.plus(value).quantize(ONE.scaleb(-places), rounding, _EXACT)
    return rounded if rounded else rounded.copy_abs()


def cents(value: Decimal) -> Decimal:
    """`round_places` to two places, without the work of finding the unit: schedules call it for every row."""
    rounded = TRUSTED.plus(value).quantize(CENT, ROUND_HALF_UP, _EXACT)
    return rounded if rounded else rounded.copy_abs()


def whole(value: Decimal) -> Decimal | None:
    """The whole number that `value` equals to 12 digits, if there is one."""
    nearest = value.to_integral_value()
    return nearest if value.is_finite() and abs(value - nearest) <= abs(value).scaleb(-12).min(CENT**3) else None


def brief(value: Decimal, digits: int = 10) -> str:
    """A number as a message quotes it, and as it can be typed back."""
    if not value.is_finite():
        return "-inf" if value < 0 else "inf"
    short = value.normalize(context(digits)) if value else ZERO
    return f"{short:f}" if -7 < short.adjusted() < 15 else f"{short:e}"
