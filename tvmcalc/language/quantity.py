"""Values as the language holds them: numbers that know of percent signs and of months, times, and payments."""

from datetime import date
from decimal import Decimal
from typing import Final, Literal, NamedTuple, get_args

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input, check_periods
from tvmcalc.core.precision import ONE, ZERO, brief, context
from tvmcalc.core.wording import counted

Sense = Literal["plain", "percent", "mixed", "rate", "months"]
PLAIN: Final = "plain"
PERCENT: Final = "percent"  # 5%, held as 0.05
MIXED: Final = "mixed"  # worked out from a percent, such as 1+5%
AS_RATE: Final = "rate"  # a rate in percent, such as i, held as 5 for 5 %
IN_MONTHS: Final = "months"  # a length register that was typed in months
SENSES: tuple[Sense, ...] = get_args(Sense)

# Fewer digits than py is stored with, so that 30y at py=1/3 is exactly 10.
_PERIODS = context(50)


class Quantity(NamedTuple):
    """`number`, plus a length of time that keeps its `months` when the payments a year change.

    `divisor` is what it was last divided by, which shows a yearly rate that was turned into a monthly one.
    `bare` is the plain number that percents scaled to give it, and `origin` the rate in percent that went into it.
    """

    number: Decimal
    kind: Sense = PLAIN
    months: Decimal = ZERO
    divisor: Decimal = ONE
    bare: Decimal = ZERO
    origin: str = ""

    def at(self, py: Decimal) -> Decimal:
        return _PERIODS.plus(self.number + self.months * py / 12) if self.months else self.number

    @property
    def holds_percent(self) -> bool:
        return self.kind in (PERCENT, MIXED)

    @property
    def in_doubt(self) -> bool:
        """Whether a rate in percent went into it as a fraction would."""
        return self.origin != "" and self.kind != AS_RATE

    def as_fraction(self) -> "Quantity":
        return Quantity(self.number.scaleb(-2), PERCENT) if self.kind == AS_RATE else self


def in_periods(time: Quantity, py: Decimal, name: str = "a time") -> Decimal:
    periods = check_input(time.at(py), name)
    check_periods(periods, name)
    return periods


def whole_periods(time: Quantity, py: Decimal, name: str, least: int) -> int:
    count = in_periods(time, py, name)
    if count < least or count != count.to_integral_value():
        raise BadInput(f"{name} takes a whole number from {least} on, not {brief(count)}")
    return int(count)


class Payment(NamedTuple):
    """An amount at a time or on a date, or with neither, one period after the one before."""

    amount: Decimal
    when: Quantity | date | None = None
    repeats: int = 1


FlowList = tuple[Payment, ...]
"""Named cash flows: one or more, none of them repeated, and either all on dates or none."""


def described_list(flows: FlowList) -> str:
    """A list in a few words, for `show` and for completion."""
    return counted(len(flows), "dated flow" if isinstance(flows[0].when, date) else "flow")
