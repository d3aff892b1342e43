"""The sizes past which the calculator stops at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal, Overflow

from .errors import BadInput
from .precision import precise

LINE_LENGTH = 100_000
NESTING = 100
PERIODS = Decimal("1e12")
MAGNITUDE = Decimal("1e300")
ROWS = 1_000_000
FLOWS = 1_000_000
RECORD_LENGTH = 1 << 20
DECIMAL_PLACES = 100
MOST_UNKNOWNS = 8
TERMS = 1_000_000
PHASES = 100
PLAN_YEARS = 10_000
CASES = 8


def too_large(what: str = "the result") -> BadInput:
    return BadInput(f"{what} is past the limit of 1e300")


def within_magnitude(value: Decimal, what: str = "the result") -> Decimal:
    if value.is_finite() and value.copy_abs() > MAGNITUDE:
        raise too_large(what)
    return value


def bounded(value: Decimal | None) -> Decimal | None:
    """A side figure past the limit is left out; it must not cost the user the answer."""
    return None if value is None or (value.is_finite() and abs(value) > MAGNITUDE) else value


def check_input(value: Decimal, what: str) -> Decimal:
    """An input must be finite, and neither too large nor too small to work with."""
    if not value.is_finite():
        raise BadInput(f"{what} cannot be infinite")
    if value and value.adjusted() < -MAGNITUDE.adjusted():
        raise BadInput(f"{what} is nearer 0 than the limit of 1e-300")
    return within_magnitude(value, what)


def check_line(text: str) -> None:
    if len(text) > LINE_LENGTH:
        raise BadInput(f"the line is past the limit of {LINE_LENGTH:,} characters")


def check_flows(count: int) -> None:
    if count > FLOWS:
        raise BadInput(f"there are more flows than the limit of {FLOWS:,}")


def check_terms(count: Decimal | int) -> None:
    if count > TERMS:
        raise BadInput(f"the sums are past the limit of {TERMS:,} terms", "Nested sums multiply their terms.")


def check_periods(value: Decimal, name: str) -> None:
    if value.copy_abs() > PERIODS:
        raise BadInput(f"{name} is past the limit of 1e12 periods", "For payments that never end, use n=inf.")


def check_rows(count: Decimal | int, what: str = "the schedule") -> None:
    if count > ROWS:
        raise BadInput(f"{what} is past the limit of {ROWS:,} rows")


@contextmanager
def calculating() -> Iterator[None]:
    """Runs a calculation at the working precision, and reports what the arithmetic refuses as bad input."""
    try:
        with precise():
            yield
    except (Overflow, OverflowError) as error:
        raise too_large() from error
    except ArithmeticError as error:
        raise BadInput("these values are too extreme to calculate with", "Check their sizes.") from error
