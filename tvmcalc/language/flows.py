"""A cash flow as it was given, typed or in a file."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .quantity import Quantity


class Payment(NamedTuple):
    """An amount at a time or on a date, or with neither, one period after the one before."""

    amount: Decimal
    when: Quantity | date | None = None
    repeats: int = 1
