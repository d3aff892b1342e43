"""Times and lengths: counting them in periods, and telling them from dates."""

from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input, check_periods
from tvmcalc.core.precision import brief

from .quantity import Quantity
from .syntax.dates import is_compact_date as is_compact_date


def in_periods(time: Quantity, py: Decimal, name: str = "a time") -> Decimal:
    periods = check_input(time.at(py), name)
    check_periods(periods, name)
    return periods


def whole_periods(time: Quantity, py: Decimal, name: str, least: int) -> int:
    count = in_periods(time, py, name)
    if count < least or count != count.to_integral_value():
        raise BadInput(f"{name} takes a whole number from {least} on, not {brief(count)}")
    return int(count)


def refuse_compact_date(text: str) -> None:
    if is_compact_date(text):
        raise BadInput(f"{text} is a date, and a length of time is needed", "Give a number of periods, or 5y.")
