"""Every function of a formula, in one table that evaluation, help and completion read."""

from tvmcalc.core.errors import BadInput, did_you_mean

from . import everyday, securities, time_value, write_offs
from .slots import DECLARED, SheetFunction

_MODULES = (time_value, write_offs, securities, everyday)
SHEET_FUNCTIONS = {name: function for module in _MODULES for name, function in DECLARED[module.__name__].items()}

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
