"""The functions of arithmetic, logic and dates that stand around the financial ones."""

from datetime import date
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_UP, Decimal
from math import prod

from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.daycount import LAST_DAY, add_months
from tvmcalc.core.messages import Message
from tvmcalc.core.precision import ONE, ZERO, net, round_places

from . import slots as s
from .slots import NOT_NEGATIVE, POSITIVE, ReadAs, Slot, sheet_function
from .values import BadArgument, Noted, Scalar, as_number, doubted, numbered_day

_NUMBERS = Slot("number", "numbers, one by one or in lists", is_list=True, gathers=True)
_NUMBERS_OR_DATES = _NUMBERS._replace(help="numbers or dates, one by one or in lists", read_as=ReadAs.ANY)
_TESTS = Slot("logical", "comparisons, such as A1>0", ReadAs.FLAG, is_list=True, gathers=True)
_DIGITS = Slot("num_digits", "decimal places", ReadAs.WHOLE, s.PLACES).optional()
_ABOVE_ZERO = Slot("number", "above 0", rule=POSITIVE)
_MONTHS = Slot("months", "the months to go forward, or back if negative", ReadAs.WHOLE)
_DAY = s.day_slot("date", "a date")


@sheet_function("the total", _NUMBERS)
def sum_(numbers: list[Decimal]) -> Decimal:
    return net(numbers)


@sheet_function("the numbers multiplied together", _NUMBERS)
def product(numbers: list[Decimal]) -> Decimal:
    return prod(numbers, start=ONE)


@sheet_function("the arithmetic mean", _NUMBERS)
def average(numbers: list[Decimal]) -> Decimal:
    return net(numbers) / len(numbers)


@sheet_function("the geometric mean", _NUMBERS.must_be(POSITIVE))
def geomean(numbers: list[Decimal]) -> Decimal:
    return (product(numbers).ln() / len(numbers)).exp()


@sheet_function(
    "the total of two lists' products, item by item",
    Slot("array1", "a list", is_list=True),
    Slot("array2", "a list of the same length", is_list=True).optional("1"),
)
def sumproduct(first: list[Decimal], second: list[Decimal]) -> Decimal:
    if second == [ONE]:
        return net(first)
    if len(first) != len(second):
        raise BadArgument("array2", f"and array1 have unequal lengths: {len(second)} and {len(first)}")
    return net(one * other for one, other in zip(first, second, strict=True))


@sheet_function("the smallest", _NUMBERS_OR_DATES)
def min_(values: list[Scalar]) -> Scalar:
    return min(values, key=as_number)


@sheet_function("the largest", _NUMBERS_OR_DATES)
def max_(values: list[Scalar]) -> Scalar:
    return max(values, key=as_number)


@sheet_function("the number rounded, half away from zero", s.ANY_NUMBER, _DIGITS)
def round_(number: Decimal, places: int) -> Decimal:
    return round_places(number, places)


@sheet_function("the number rounded away from zero", s.ANY_NUMBER, _DIGITS)
def roundup(number: Decimal, places: int) -> Decimal:
    return round_places(number, places, ROUND_UP)


@sheet_function("the number rounded towards zero", s.ANY_NUMBER, _DIGITS)
def rounddown(number: Decimal, places: int) -> Decimal:
    return round_places(number, places, ROUND_DOWN)


@sheet_function("the whole number at or below it", s.ANY_NUMBER)
def int_(number: Decimal) -> Decimal:
    return round_places(number, 0, ROUND_FLOOR)


@sheet_function("the multiple at or above it", s.ANY_NUMBER, Slot("significance", "the step", rule=POSITIVE))
def ceiling(number: Decimal, step: Decimal) -> Decimal:
    return step * round_places(number / step, 0, ROUND_CEILING)


@sheet_function("the size, without the sign", s.ANY_NUMBER)
def abs_(number: Decimal) -> Decimal:
    return abs(number)


@sheet_function("a number to a power", s.ANY_NUMBER, Slot("power", "the exponent"))
def power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base and exponent <= 0:
        raise BadInput("0 has no power of 0 or less")
    if base < 0 and exponent != exponent.to_integral_value():
        raise BadInput("a negative number has no fractional power", "In a formula, -2^0.5 is (-2)^0.5.")
    return base**exponent


@sheet_function("the square root", Slot("number", "0 or more", rule=NOT_NEGATIVE))
def sqrt(number: Decimal) -> Decimal:
    return number.sqrt()


@sheet_function("e to a power", s.ANY_NUMBER)
def exp(number: Decimal) -> Decimal:
    return number.exp()


@sheet_function("the natural logarithm", _ABOVE_ZERO)
def ln(number: Decimal) -> Decimal:
    return number.ln()


@sheet_function("the logarithm to a base", _ABOVE_ZERO, _ABOVE_ZERO._replace(name="base").optional("10"))
def log(number: Decimal, base: Decimal) -> Decimal:
    if base == 1:
        raise BadArgument("base", "is 1, and no power of 1 is another number")
    return number.ln() / base.ln()


@sheet_function(
    "one of two values; the other is not worked out",
    Slot("test", "a comparison with = <> < <= > or >=", ReadAs.FLAG),
    Slot("if_true", "the value if it holds", ReadAs.LATER),
    Slot("if_false", "the value if it does not", ReadAs.LATER).optional(),
)
def if_(test: bool, if_true: s.Later, if_false: s.Later) -> Scalar:
    return if_true() if test else if_false()


@sheet_function(
    "a value, or another if it has no answer; bad input is still refused",
    Slot("value", "what to work out", ReadAs.LATER),
    Slot("value_if_error", "the value in its place", ReadAs.LATER),
)
def iferror(value: s.Later, otherwise: s.Later) -> Scalar | Noted:
    try:
        return value()
    except NoAnswer as error:
        return Noted(otherwise(), Message(f"IFERROR gives its second value: {error.message}"))


@sheet_function("1 if all of them hold, and otherwise 0", _TESTS)
def and_(tests: list[bool]) -> int:
    return all(tests)


@sheet_function("1 if any of them holds, and otherwise 0", _TESTS)
def or_(tests: list[bool]) -> int:
    return any(tests)


@sheet_function("1; the brackets may be left out")
def true() -> Decimal:
    return ONE


@sheet_function("0; the brackets may be left out")
def false() -> Decimal:
    return ZERO


@sheet_function(
    "a date",
    Slot("year", "1900 to 9999", ReadAs.WHOLE),
    Slot("month", "1 to 12; a sum beyond that carries over", ReadAs.WHOLE),
    Slot("day", "1 to 31; 0 is the end of the month before", ReadAs.WHOLE),
)
def date_(year: int, month: int, day: int) -> date | Noted:
    full_year = year + 1900 if 0 <= year < 1900 else year
    years, months = divmod(month - 1, 12)
    if not 1900 <= full_year + years <= date.max.year:
        raise BadInput("this date is outside a spreadsheet's years, 1900 to 9999")
    found = numbered_day(as_number(date(full_year + years, months + 1, 1)) + day - 1)
    if year == full_year:
        return found
    return doubted(found, f"a spreadsheet reads the year {year} as {full_year}; type the year in full")


@sheet_function("today's date")
def today() -> date:
    return date.today()


@sheet_function("the same day of another month, or that month's last", s.START_DATE, _MONTHS)
def edate(start: date, months: int) -> date:
    return numbered_day(add_months(start, months, start.day))


@sheet_function("the last day of another month", s.START_DATE, _MONTHS)
def eomonth(start: date, months: int) -> date:
    return numbered_day(add_months(start, months, LAST_DAY))


@sheet_function("the days between two dates; the later comes first", s.END_DATE, s.START_DATE)
def days(end: date, start: date) -> int:
    return (end - start).days


@sheet_function(
    "the whole days, months or years between two dates",
    s.START_DATE,
    s.END_DATE,
    Slot("unit", '"D", "M" or "Y"', ReadAs.LATER),
)
def datedif(start: date, end: date, unit: s.Later) -> int:
    if end < start:
        raise BadArgument("end_date", f"on {end} is before the start, {start}")
    months = 12 * (end.year - start.year) + end.month - start.month - (end.day < start.day)
    counts = {"D": (end - start).days, "M": months, "Y": months // 12}
    if (letter := str(unit()).upper()) not in counts:
        raise BadArgument("unit", 'must be "D", "M" or "Y"')
    return counts[letter]


@sheet_function("the date that a text spells", _DAY)
def datevalue(when: date) -> date:
    return when


@sheet_function("a date's year", _DAY)
def year(when: date) -> int:
    return when.year


@sheet_function("a date's month, from 1", _DAY)
def month(when: date) -> int:
    return when.month


@sheet_function("a date's day of the month", _DAY)
def day(when: date) -> int:
    return when.day
