"""Every function of a formula, in one table that evaluation, help and completion read."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import round_places

from . import daycounts, securities, time_value, write_offs
from . import parameters as p
from .parameters import NOT_NEGATIVE, POSITIVE, Parameter, Reading
from .values import Noted, calendar_date


class Function(NamedTuple):
    """`calculate` takes one argument for each parameter, in order."""

    calculate: Callable[..., Decimal | int | date | Noted]
    help: str
    parameters: tuple[Parameter, ...]

    def signature(self, name: str) -> str:
        spelled = [each.name if each.default is None else f"[{each.name}]" for each in self.parameters]
        if any(each.gathers for each in self.parameters):
            spelled.append("…")
        return f"{name}({', '.join(spelled)})"


_ENDING = (p.FV.optional(), p.TYPE.optional())
_ANY_TERM = p.NPER.must_be(NOT_NEGATIVE)
_ONE_PAYMENT = (p.RATE, p.PER, p.NPER, p.PV, *_ENDING)
_SOME_PAYMENTS = (p.RATE.must_be(POSITIVE), p.NPER, p.PV.must_be(POSITIVE), p.FIRST_PAYMENT, p.LAST_PAYMENT, p.TYPE)
_ASSET = (p.COST, p.SALVAGE, p.LIFE)
_TERM = (p.SETTLEMENT, p.MATURITY)
_COUPONS = (*_TERM, p.FREQUENCY, p.BASIS)
_RISK = (*_TERM, p.COUPON._replace(name="coupon"), p.YIELD, p.FREQUENCY, p.BASIS)

_TIME_VALUE = {
    "PV": Function(time_value.pv, "the present value of level payments", (p.RATE, _ANY_TERM, p.PMT, *_ENDING)),
    "FV": Function(
        time_value.fv,
        "the future value of level payments",
        (p.RATE, _ANY_TERM, p.PMT, p.PV.optional(), p.TYPE.optional()),
    ),
    "PMT": Function(time_value.pmt, "the level payment", (p.RATE, p.NPER, p.PV, *_ENDING)),
    "NPER": Function(time_value.nper, "the number of payments", (p.RATE, p.PMT, p.PV, *_ENDING)),
    "RATE": Function(time_value.rate, "the rate a period", (p.NPER, p.PMT, p.PV, *_ENDING, p.GUESS)),
    "IPMT": Function(time_value.ipmt, "the interest in one payment", _ONE_PAYMENT),
    "PPMT": Function(time_value.ppmt, "the principal in one payment", _ONE_PAYMENT),
    "CUMIPMT": Function(time_value.cumipmt, "the interest in a run of payments", _SOME_PAYMENTS),
    "CUMPRINC": Function(time_value.cumprinc, "the principal in a run of payments", _SOME_PAYMENTS),
    "ISPMT": Function(
        time_value.ispmt,
        "a period's interest on a loan repaid in equal parts",
        (p.RATE, Parameter("per", "the period's number, from 0"), p.NPER, p.PV),
    ),
    "RRI": Function(time_value.rri, "the rate a period that grows pv into fv", (p.NPER, p.START_VALUE, p.FV)),
    "PDURATION": Function(
        time_value.pduration,
        "the periods in which pv grows into fv",
        (p.RATE.must_be(POSITIVE), p.START_VALUE.must_be(POSITIVE), p.FV.must_be(POSITIVE)),
    ),
    "FVSCHEDULE": Function(
        time_value.fvschedule,
        "what an amount grows to at a series of rates",
        (
            p.START_VALUE._replace(name="principal"),
            p.rate("schedule", "a list of each period's rate").must_be(p.AT_MOST_TOTAL_LOSS)._replace(is_list=True),
        ),
    ),
    "EFFECT": Function(
        time_value.effect,
        "the effective rate a year",
        (p.rate("nominal_rate", "the nominal rate a year").must_be(POSITIVE), p.NPERY),
    ),
    "NOMINAL": Function(
        time_value.nominal,
        "the nominal rate a year",
        (p.YEARLY_RATE._replace(name="effect_rate").must_be(POSITIVE), p.NPERY),
    ),
}
_CASH_FLOWS = {
    "NPV": Function(
        time_value.npv,
        "the value of flows, one period before the first",
        (p.RATE, p.VALUES._replace(help="the flows, one by one or in lists", gathers=True)),
    ),
    "IRR": Function(time_value.irr, "the yield a period of flows", (p.VALUES, p.GUESS)),
    "MIRR": Function(
        time_value.mirr,
        "the modified yield a period of flows",
        (p.VALUES, p.rate("finance_rate", "what outflows cost"), p.rate("reinvest_rate", "what inflows earn")),
    ),
    "XNPV": Function(
        time_value.xnpv, "the value of dated flows, on the first date", (p.YEARLY_RATE, p.VALUES, p.DATES)
    ),
    "XIRR": Function(time_value.xirr, "the yield a year of dated flows", (p.VALUES, p.DATES, p.GUESS)),
}
_DEPRECIATION = {
    "SLN": Function(
        write_offs.sln,
        "a period's charge, in a straight line",
        (p.COST._replace(rule=None), p.SALVAGE._replace(rule=None), p.LIFE),
    ),
    "SYD": Function(write_offs.syd, "a period's charge, by the sum of the years' digits", (*_ASSET, p.PERIOD)),
    "DB": Function(
        write_offs.db,
        "a period's charge, at the fixed rate that nears salvage",
        (
            *_ASSET,
            p.PERIOD,
            Parameter("month", "the months in the first year", Reading.WHOLE, p.MONTHS_IN_A_YEAR).optional("12"),
        ),
    ),
    "DDB": Function(write_offs.ddb, "a period's charge, on the declining balance", (*_ASSET, p.PERIOD, p.FACTOR)),
    "VDB": Function(
        write_offs.vdb,
        "the charge between two ages, on the declining balance",
        (
            *_ASSET,
            Parameter("start_period", "the age at the start, from 0", rule=NOT_NEGATIVE),
            Parameter("end_period", "the age at the end"),
            p.FACTOR,
            Parameter("no_switch", "TRUE never to cross over to a straight line", Reading.FLAG).optional(),
        ),
    ),
}
_BONDS = {
    "PRICE": Function(
        securities.price, "a bond's clean price", (*_TERM, p.COUPON, p.YIELD, p.REDEMPTION, p.FREQUENCY, p.BASIS)
    ),
    "YIELD": Function(
        securities.yield_, "a bond's yield", (*_TERM, p.COUPON, p.PRICE, p.REDEMPTION, p.FREQUENCY, p.BASIS)
    ),
    "DURATION": Function(securities.duration, "a bond's Macaulay duration, in years", _RISK),
    "MDURATION": Function(securities.mduration, "a bond's modified duration, in years", _RISK),
    "COUPDAYBS": Function(securities.coupdaybs, "the days since the last coupon", _COUPONS),
    "COUPDAYS": Function(securities.coupdays, "the days in the coupon period", _COUPONS),
    "COUPDAYSNC": Function(securities.coupdaysnc, "the days until the next coupon", _COUPONS),
    "COUPNCD": Function(securities.coupncd, "the date of the next coupon", _COUPONS),
    "COUPPCD": Function(securities.couppcd, "the date of the last coupon", _COUPONS),
    "COUPNUM": Function(securities.coupnum, "the coupons still to come", _COUPONS),
}
_PAPER = {
    "TBILLPRICE": Function(securities.tbillprice, "a Treasury bill's price", (*_TERM, p.DISCOUNT)),
    "TBILLYIELD": Function(securities.tbillyield, "a Treasury bill's money-market yield", (*_TERM, p.PRICE)),
    "TBILLEQ": Function(securities.tbilleq, "a Treasury bill's bond-equivalent yield", (*_TERM, p.DISCOUNT)),
    "DISC": Function(securities.disc, "the discount a year", (*_TERM, p.PRICE, p.REDEMPTION, p.BASIS)),
    "INTRATE": Function(
        securities.intrate, "the simple interest a year", (*_TERM, p.INVESTMENT, p.REDEMPTION, p.BASIS)
    ),
    "RECEIVED": Function(
        securities.received, "what discount paper repays", (*_TERM, p.INVESTMENT, p.DISCOUNT, p.BASIS)
    ),
    "PRICEDISC": Function(
        securities.pricedisc, "the price of discount paper", (*_TERM, p.DISCOUNT, p.REDEMPTION, p.BASIS)
    ),
    "YIELDDISC": Function(securities.intrate, "the yield of discount paper", (*_TERM, p.PRICE, p.REDEMPTION, p.BASIS)),
    "PRICEMAT": Function(
        securities.pricemat,
        "the clean price of paper with interest at maturity",
        (*_TERM, p.ISSUE, p.COUPON, p.YIELD, p.BASIS),
    ),
    "YIELDMAT": Function(
        securities.yieldmat,
        "the yield of paper with interest at maturity",
        (*_TERM, p.ISSUE, p.COUPON, p.PRICE, p.BASIS),
    ),
    "ACCRINTM": Function(
        securities.accrintm,
        "the interest accrued on paper that pays it at maturity",
        (
            p.ISSUE,
            p.day("settlement", "the date it accrues to"),
            p.COUPON.must_be(POSITIVE),
            p.amount("par", "the face value").must_be(POSITIVE).optional("1000"),
            p.BASIS,
        ),
    ),
}
_OTHER = {
    "YEARFRAC": Function(daycounts.yearfrac, "the years between two dates", (p.START_DATE, p.END_DATE, p.BASIS)),
    "DAYS360": Function(
        daycounts.days360,
        "the days between two dates, in months of 30",
        (p.START_DATE, p.END_DATE, Parameter("method", "TRUE for the European rule", Reading.FLAG).optional()),
    ),
    "DOLLARDE": Function(
        securities.dollarde,
        "a price in fractions, as a decimal",
        (p.amount("fractional_dollar", "1.02 for 1 and 2/32"), p.FRACTION),
    ),
    "DOLLARFR": Function(
        securities.dollarfr,
        "a decimal price, in fractions",
        (p.amount("decimal_dollar", "the price as a decimal"), p.FRACTION),
    ),
}
_ARITHMETIC = {
    "DATE": Function(
        calendar_date,
        "a date",
        (
            Parameter("year", "1900 to 9999", Reading.WHOLE),
            Parameter("month", "1 to 12; a sum beyond that carries over", Reading.WHOLE),
            Parameter("day", "1 to 31; 0 is the end of the month before", Reading.WHOLE),
        ),
    ),
    "ROUND": Function(
        round_places,
        "the number rounded, half away from zero",
        (p.NUMBER, Parameter("num_digits", "decimal places", Reading.WHOLE, p.PLACES).optional()),
    ),
    "ABS": Function(Decimal.copy_abs, "the size, without the sign", (p.NUMBER,)),
    "EXP": Function(Decimal.exp, "e to a power", (p.NUMBER,)),
    "LN": Function(Decimal.ln, "the natural logarithm", (Parameter("number", "above 0", rule=POSITIVE),)),
    "SQRT": Function(Decimal.sqrt, "the square root", (Parameter("number", "0 or more", rule=NOT_NEGATIVE),)),
    "TRUE": Function(lambda: 1, "1; the brackets may be left out", ()),
    "FALSE": Function(lambda: 0, "0; the brackets may be left out", ()),
}

FINANCIAL = _TIME_VALUE | _CASH_FLOWS | _DEPRECIATION | _BONDS | _PAPER | _OTHER
FUNCTIONS = FINANCIAL | _ARITHMETIC

_ODD_PERIOD = "PRICE and YIELD take bonds whose periods are all regular."
_FRENCH_ACCOUNTS = "The depreciation command takes a first year of whole months."
# Each function that is left out, and what comes nearest to it.
LEFT_OUT = {
    "ACCRINT": "The interest since the last coupon is the coupon times COUPDAYBS/COUPDAYS; see also ACCRINTM.",
    **dict.fromkeys(("ODDFPRICE", "ODDFYIELD", "ODDLPRICE", "ODDLYIELD"), _ODD_PERIOD),
    **dict.fromkeys(("AMORLINC", "AMORDEGRC"), _FRENCH_ACCOUNTS),
}


def function_named(name: str) -> Function:
    """`name` is in capitals."""
    if name in FUNCTIONS:
        return FUNCTIONS[name]
    if name in LEFT_OUT:
        raise BadInput(f"{name} is left out, because spreadsheets disagree on its value", LEFT_OUT[name])
    raise BadInput(f"a formula here has no function {name[:40]}", _nearest_name(name))


def _nearest_name(name: str) -> str:
    from difflib import get_close_matches

    listed = "help formulas lists the functions."
    nearest = get_close_matches(name[:40], FUNCTIONS, n=1, cutoff=0.75)
    return f"Did you mean {nearest[0]}? {listed}" if nearest else listed
