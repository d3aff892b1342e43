"""How a function is declared: with a slot for each of its arguments. The shared slots are here too."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import DECIMAL_PLACES, check_input
from tvmcalc.core.precision import ZERO, brief, settled

from .daycounts import NUMBERED_BASES
from .values import Noted, Scalar, Value, as_list, as_number, as_scalar, numbered_day

Single = Decimal | date | bool | int | str
Later = Callable[[], Scalar]
Argument = Single | list[Single] | Later


class ReadAs(Enum):
    """What an argument is read as. A whole number or a basis is truncated, and an empty amount is 0.

    ANY is a number or a date. LATER is worked out only if the function asks for it.
    """

    NUMBER = auto()
    AMOUNT = auto()
    RATE = auto()
    WHOLE = auto()
    FLAG = auto()
    BASIS = auto()
    DATE = auto()
    ANY = auto()
    LATER = auto()


class Rule(NamedTuple):
    """What an argument must be, in words and as a test."""

    words: str
    holds: Callable[[Decimal], bool]


POSITIVE = Rule("above 0", lambda number: number > 0)
NOT_NEGATIVE = Rule("0 or more", lambda number: number >= 0)
AT_LEAST_ONE = Rule("1 or more", lambda number: number >= 1)
ABOVE_TOTAL_LOSS = Rule("above -1, which is -100 %", lambda number: number > -1)
AT_MOST_TOTAL_LOSS = Rule("-1 or more, which is -100 %", lambda number: number >= -1)
MONTHS_IN_A_YEAR = Rule("from 1 to 12", lambda number: 1 <= number <= 12)
PLACES = Rule(f"within the limit of {DECIMAL_PLACES}", lambda number: abs(number) <= DECIMAL_PLACES)
_COUPONS_A_YEAR = Rule("1, 2 or 4", lambda number: number in (1, 2, 4))
_BASIS_NUMBER = Rule("from 0 to 4", lambda number: 0 <= number < len(NUMBERED_BASES))


class Slot(NamedTuple):
    """One place among a function's arguments.

    It is optional if it has a `default`. `is_list` takes a list; `gathers` also takes all the arguments left.
    """

    name: str
    help: str
    read_as: ReadAs = ReadAs.NUMBER
    rule: Rule | None = None
    default: Decimal | None = None
    is_list: bool = False
    gathers: bool = False

    def must_be(self, rule: Rule) -> Slot:
        return self._replace(rule=rule)

    def optional(self, default: str = "0") -> Slot:
        return self._replace(default=Decimal(default))

    def read(self, value: Value | None) -> Argument:
        """The argument that a value makes. `value` is None for an argument that is empty or left out."""
        if value is None:
            if self.default is None and self.read_as not in (ReadAs.AMOUNT, ReadAs.FLAG):
                raise BadInput(f"{self.name} is missing")
            value = self.default or ZERO
        if not self.is_list:
            return self._read_single(value)
        return [self._read_single(item) for item in as_list(value)]

    def _read_single(self, value: Value) -> Single:
        if self.read_as is ReadAs.DATE:
            return numbered_day(value)
        if isinstance(day := as_scalar(value), date):
            if self.read_as is ReadAs.ANY:
                return day
            raise BadInput(f"{self.name} is a number, and {day} is a date", "Check the order of the arguments.")
        typed = check_input(settled(as_number(value)), self.name)
        number = Decimal(int(typed)) if self.read_as in (ReadAs.WHOLE, ReadAs.BASIS) else typed
        if self.rule and not self.rule.holds(number):
            raise BadInput(f"{self.name} must be {self.rule.words}, not {brief(typed)}")
        if self.read_as is ReadAs.BASIS:
            return NUMBERED_BASES[int(number)]
        if self.read_as is ReadAs.WHOLE:
            return int(number)
        return bool(number) if self.read_as is ReadAs.FLAG else number


class SheetFunction(NamedTuple):
    """A function of a formula. `calculate` takes one argument for each slot, in order."""

    calculate: Callable[..., Scalar | int | Noted]
    help: str
    slots: tuple[Slot, ...]

    @property
    def least(self) -> int:
        """How many arguments it needs."""
        return sum(slot.default is None for slot in self.slots)

    def signature(self, name: str) -> str:
        spelled = [each.name if each.default is None else f"[{each.name}]" for each in self.slots]
        if any(each.gathers for each in self.slots):
            spelled.append("…")
        return f"{name}({', '.join(spelled)})"


_Calculate = TypeVar("_Calculate", bound=Callable[..., Scalar | int | Noted])
# What `sheet_function` has declared in each module, in order.
DECLARED: dict[str, dict[str, SheetFunction]] = {}


def sheet_function(help: str, *slots: Slot) -> Callable[[_Calculate], _Calculate]:
    """Declare a function of a formula, under its own name in capitals."""

    def declare(calculate: _Calculate) -> _Calculate:
        name = calculate.__name__.upper().rstrip("_")
        DECLARED.setdefault(calculate.__module__, {})[name] = SheetFunction(calculate, help, slots)
        return calculate

    return declare


def amount_slot(name: str, help: str) -> Slot:
    return Slot(name, help, ReadAs.AMOUNT)


def rate_slot(name: str, help: str) -> Slot:
    return Slot(name, f"{help}, as a fraction", ReadAs.RATE, ABOVE_TOTAL_LOSS)


def day_slot(name: str, help: str) -> Slot:
    return Slot(name, help, ReadAs.DATE)


ANY_NUMBER = Slot("number", "any number")
PERIOD_RATE = rate_slot("rate", "the rate a period")
RATE_GUESS = Slot("guess", "of several rates, the nearest to this is the answer").optional("0.1")
NPER = Slot("nper", "the number of periods", rule=POSITIVE)
PER = Slot("per", "the payment's number, from 1", rule=AT_LEAST_ONE)
PV = amount_slot("pv", "the present value; money received is positive")
START_VALUE = amount_slot("pv", "the value at the start")
PMT = amount_slot("pmt", "the payment a period; money paid is negative")
FV = amount_slot("fv", "the value at the end")
TYPE = Slot("type", "0 if payments end their periods, 1 if they begin them", ReadAs.FLAG)
FIRST_PAYMENT = Slot("start_period", "the first payment's number, from 1", rule=AT_LEAST_ONE)
LAST_PAYMENT = Slot("end_period", "the last payment's number", rule=AT_LEAST_ONE)
NPERY = Slot("npery", "compoundings a year", ReadAs.WHOLE, AT_LEAST_ONE)
YEARLY_RATE = rate_slot("rate", "the effective rate a year")

VALUES = amount_slot("values", "the flows, as a list: {-100, 50, 60}")._replace(is_list=True)
DATES = day_slot("dates", "a list with each flow's date; none is before the first")._replace(is_list=True)

COST = amount_slot("cost", "what the asset cost").must_be(NOT_NEGATIVE)
SALVAGE = amount_slot("salvage", "what it is worth at the end").must_be(NOT_NEGATIVE)
LIFE = Slot("life", "its life, in periods", rule=POSITIVE)
PERIOD = Slot("period", "the period's number, from 1", rule=POSITIVE)
FACTOR = Slot("factor", "the rate a period is factor/life", rule=POSITIVE).optional("2")

SETTLEMENT = day_slot("settlement", "the date it is bought")
MATURITY = day_slot("maturity", "the date it is repaid")
ISSUE = day_slot("issue", "the date its interest starts")
START_DATE = day_slot("start_date", "the first date")
END_DATE = day_slot("end_date", "the second date")
COUPON = rate_slot("rate", "the interest a year on the face value").must_be(NOT_NEGATIVE)
YIELD = rate_slot("yld", "the yield a year")
DISCOUNT = rate_slot("discount", "the discount a year").must_be(POSITIVE)
PRICE = amount_slot("pr", "the clean price, for a face value of 100").must_be(POSITIVE)
REDEMPTION = amount_slot("redemption", "what is repaid at maturity").must_be(POSITIVE)
INVESTMENT = amount_slot("investment", "what is paid for it").must_be(POSITIVE)
FREQUENCY = Slot("frequency", "coupons a year: 1, 2 or 4", ReadAs.WHOLE, _COUPONS_A_YEAR)
BASIS = Slot(
    "basis", ", ".join(f"{number} {name}" for number, name in enumerate(NUMBERED_BASES)), ReadAs.BASIS, _BASIS_NUMBER
).optional()
FRACTION = Slot("fraction", "the denominator, such as 32", ReadAs.WHOLE, AT_LEAST_ONE)
