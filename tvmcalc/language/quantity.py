"""A number as the language holds it: with what it knows of percent signs and of years and months."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.precision import ZERO, context

PLAIN = "plain"
PERCENT = "percent"  # 5%, held as 0.05
MIXED = "mixed"  # worked out from a percent, such as 1+5%
RATE = "rate"  # a rate register, held as 5 for 5 %
IN_MONTHS = "months"  # a length register that was typed in months
KINDS = (PLAIN, PERCENT, MIXED, RATE, IN_MONTHS)

# Fewer digits than py is stored with, so that 30y at py=1/3 is exactly 10.
_PERIODS = context(50)


class Quantity(NamedTuple):
    """`number`, plus a length of time that keeps its `months` when the payments a year change."""

    number: Decimal
    kind: str = PLAIN
    months: Decimal = ZERO

    def at(self, py: Decimal) -> Decimal:
        return _PERIODS.plus(self.number + self.months * py / 12) if self.months else self.number

    @property
    def holds_percent(self) -> bool:
        return self.kind in (PERCENT, MIXED)
