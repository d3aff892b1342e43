"""Every function of a formula, in one table that evaluation, help and completion read."""

from decimal import Decimal

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.precision import round_places

from . import securities, time_value, write_offs
from . import slots as s
from .slots import DECLARED, NOT_NEGATIVE, POSITIVE, ReadAs, SheetFunction, Slot
from .values import calendar_date

_ARITHMETIC = {
    "DATE": SheetFunction(
        calendar_date,
        "a date",
        (
            Slot("year", "1900 to 9999", ReadAs.WHOLE),
            Slot("month", "1 to 12; a sum beyond that carries over", ReadAs.WHOLE),
            Slot("day", "1 to 31; 0 is the end of the month before", ReadAs.WHOLE),
        ),
    ),
    "ROUND": SheetFunction(
        round_places,
        "the number rounded, half away from zero",
        (s.ANY_NUMBER, Slot("num_digits", "decimal places", ReadAs.WHOLE, s.PLACES).optional()),
    ),
    "ABS": SheetFunction(Decimal.copy_abs, "the size, without the sign", (s.ANY_NUMBER,)),
    "EXP": SheetFunction(Decimal.exp, "e to a power", (s.ANY_NUMBER,)),
    "LN": SheetFunction(Decimal.ln, "the natural logarithm", (Slot("number", "above 0", rule=POSITIVE),)),
    "SQRT": SheetFunction(Decimal.sqrt, "the square root", (Slot("number", "0 or more", rule=NOT_NEGATIVE),)),
    "TRUE": SheetFunction(lambda: 1, "1; the brackets may be left out", ()),
    "FALSE": SheetFunction(lambda: 0, "0; the brackets may be left out", ()),
}

FINANCIAL = DECLARED[time_value.__name__] | DECLARED[write_offs.__name__] | DECLARED[securities.__name__]
SHEET_FUNCTIONS = FINANCIAL | _ARITHMETIC

_ODD_PERIOD = "PRICE and YIELD take bonds whose periods are all regular."
_FRENCH_ACCOUNTS = "The depreciation command takes a first year of whole months."
# Each function that is left out, and what comes nearest to it.
LEFT_OUT = {
    "ACCRINT": "The interest since the last coupon is the coupon times COUPDAYBS/COUPDAYS; see also ACCRINTM.",
    **dict.fromkeys(("ODDFPRICE", "ODDFYIELD", "ODDLPRICE", "ODDLYIELD"), _ODD_PERIOD),
    **dict.fromkeys(("AMORLINC", "AMORDEGRC"), _FRENCH_ACCOUNTS),
}


def function_named(name: str) -> SheetFunction:
    """The function with this name, which is in capitals."""
    if name in SHEET_FUNCTIONS:
        return SHEET_FUNCTIONS[name]
    if name in LEFT_OUT:
        raise BadInput(f"{name} is left out, because spreadsheets disagree on its value", LEFT_OUT[name])
    hint = did_you_mean(name, SHEET_FUNCTIONS, likeness=0.75)
    advice = "" if hint else "help formulas lists the functions."
    raise BadInput(f"a formula here has no function {name[:40]}", hint, terminal_hint=advice)
