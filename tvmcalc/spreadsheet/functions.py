"""Every function of a formula, in one table that evaluation, help and completion read."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.precision import round_places

from . import daycounts, securities, time_value, write_offs
from . import slots as s
from .slots import NOT_NEGATIVE, POSITIVE, ReadAs, Slot
from .values import Noted, calendar_date


class SheetFunction(NamedTuple):
    """A function of a formula. `calculate` takes one argument for each slot, in order."""

    calculate: Callable[..., Decimal | int | date | Noted]
    help: str
    slots: tuple[Slot, ...]

    def signature(self, name: str) -> str:
        spelled = [each.name if each.default is None else f"[{each.name}]" for each in self.slots]
        if any(each.gathers for each in self.slots):
            spelled.append("…")
        return f"{name}({', '.join(spelled)})"


_ENDING = (s.FV.optional(), s.TYPE.optional())
_ANY_TERM = s.NPER.must_be(NOT_NEGATIVE)
_ONE_PAYMENT = (s.PERIOD_RATE, s.PER, s.NPER, s.PV, *_ENDING)
_SOME_PAYMENTS = (
    s.PERIOD_RATE.must_be(POSITIVE),
    s.NPER,
    s.PV.must_be(POSITIVE),
    s.FIRST_PAYMENT,
    s.LAST_PAYMENT,
    s.TYPE,
)
_ASSET = (s.COST, s.SALVAGE, s.LIFE)
_TERM = (s.SETTLEMENT, s.MATURITY)
_COUPONS = (*_TERM, s.FREQUENCY, s.BASIS)
_RISK = (*_TERM, s.COUPON._replace(name="coupon"), s.YIELD, s.FREQUENCY, s.BASIS)

_TIME_VALUE = {
    "PV": SheetFunction(
        time_value.pv, "the present value of level payments", (s.PERIOD_RATE, _ANY_TERM, s.PMT, *_ENDING)
    ),
    "FV": SheetFunction(
        time_value.fv,
        "the future value of level payments",
        (s.PERIOD_RATE, _ANY_TERM, s.PMT, s.PV.optional(), s.TYPE.optional()),
    ),
    "PMT": SheetFunction(time_value.pmt, "the level payment", (s.PERIOD_RATE, s.NPER, s.PV, *_ENDING)),
    "NPER": SheetFunction(time_value.nper, "the number of payments", (s.PERIOD_RATE, s.PMT, s.PV, *_ENDING)),
    "RATE": SheetFunction(time_value.rate, "the rate a period", (s.NPER, s.PMT, s.PV, *_ENDING, s.RATE_GUESS)),
    "IPMT": SheetFunction(time_value.ipmt, "the interest in one payment", _ONE_PAYMENT),
    "PPMT": SheetFunction(time_value.ppmt, "the principal in one payment", _ONE_PAYMENT),
    "CUMIPMT": SheetFunction(time_value.cumipmt, "the interest in a run of payments", _SOME_PAYMENTS),
    "CUMPRINC": SheetFunction(time_value.cumprinc, "the principal in a run of payments", _SOME_PAYMENTS),
    "ISPMT": SheetFunction(
        time_value.ispmt,
        "a period's interest on a loan repaid in equal parts",
        (s.PERIOD_RATE, Slot("per", "the period's number, from 0"), s.NPER, s.PV),
    ),
    "RRI": SheetFunction(time_value.rri, "the rate a period that grows pv into fv", (s.NPER, s.START_VALUE, s.FV)),
    "PDURATION": SheetFunction(
        time_value.pduration,
        "the periods in which pv grows into fv",
        (s.PERIOD_RATE.must_be(POSITIVE), s.START_VALUE.must_be(POSITIVE), s.FV.must_be(POSITIVE)),
    ),
    "FVSCHEDULE": SheetFunction(
        time_value.fvschedule,
        "what an amount grows to at a series of rates",
        (
            s.START_VALUE._replace(name="principal"),
            s.rate_slot("schedule", "a list of each period's rate")
            .must_be(s.AT_MOST_TOTAL_LOSS)
            ._replace(is_list=True),
        ),
    ),
    "EFFECT": SheetFunction(
        time_value.effect,
        "the effective rate a year",
        (s.rate_slot("nominal_rate", "the nominal rate a year").must_be(POSITIVE), s.NPERY),
    ),
    "NOMINAL": SheetFunction(
        time_value.nominal,
        "the nominal rate a year",
        (s.YEARLY_RATE._replace(name="effect_rate").must_be(POSITIVE), s.NPERY),
    ),
}
_CASH_FLOWS = {
    "NPV": SheetFunction(
        time_value.npv,
        "the value of flows, one period before the first",
        (s.PERIOD_RATE, s.VALUES._replace(help="the flows, one by one or in lists", gathers=True)),
    ),
    "IRR": SheetFunction(time_value.irr, "the yield a period of flows", (s.VALUES, s.RATE_GUESS)),
    "MIRR": SheetFunction(
        time_value.mirr,
        "the modified yield a period of flows",
        (
            s.VALUES,
            s.rate_slot("finance_rate", "what outflows cost"),
            s.rate_slot("reinvest_rate", "what inflows earn"),
        ),
    ),
    "XNPV": SheetFunction(
        time_value.xnpv, "the value of dated flows, on the first date", (s.YEARLY_RATE, s.VALUES, s.DATES)
    ),
    "XIRR": SheetFunction(time_value.xirr, "the yield a year of dated flows", (s.VALUES, s.DATES, s.RATE_GUESS)),
}
_DEPRECIATION = {
    "SLN": SheetFunction(
        write_offs.sln,
        "a period's charge, in a straight line",
        (s.COST._replace(rule=None), s.SALVAGE._replace(rule=None), s.LIFE),
    ),
    "SYD": SheetFunction(write_offs.syd, "a period's charge, by the sum of the years' digits", (*_ASSET, s.PERIOD)),
    "DB": SheetFunction(
        write_offs.db,
        "a period's charge, at the fixed rate that nears salvage",
        (
            *_ASSET,
            s.PERIOD,
            Slot("month", "the months in the first year", ReadAs.WHOLE, s.MONTHS_IN_A_YEAR).optional("12"),
        ),
    ),
    "DDB": SheetFunction(write_offs.ddb, "a period's charge, on the declining balance", (*_ASSET, s.PERIOD, s.FACTOR)),
    "VDB": SheetFunction(
        write_offs.vdb,
        "the charge between two ages, on the declining balance",
        (
            *_ASSET,
            Slot("start_period", "the age at the start, from 0", rule=NOT_NEGATIVE),
            Slot("end_period", "the age at the end"),
            s.FACTOR,
            Slot("no_switch", "TRUE never to cross over to a straight line", ReadAs.FLAG).optional(),
        ),
    ),
}
_BONDS = {
    "PRICE": SheetFunction(
        securities.price, "a bond's clean price", (*_TERM, s.COUPON, s.YIELD, s.REDEMPTION, s.FREQUENCY, s.BASIS)
    ),
    "YIELD": SheetFunction(
        securities.yield_, "a bond's yield", (*_TERM, s.COUPON, s.PRICE, s.REDEMPTION, s.FREQUENCY, s.BASIS)
    ),
    "DURATION": SheetFunction(securities.duration, "a bond's Macaulay duration, in years", _RISK),
    "MDURATION": SheetFunction(securities.mduration, "a bond's modified duration, in years", _RISK),
    "COUPDAYBS": SheetFunction(securities.coupdaybs, "the days since the last coupon", _COUPONS),
    "COUPDAYS": SheetFunction(securities.coupdays, "the days in the coupon period", _COUPONS),
    "COUPDAYSNC": SheetFunction(securities.coupdaysnc, "the days until the next coupon", _COUPONS),
    "COUPNCD": SheetFunction(securities.coupncd, "the date of the next coupon", _COUPONS),
    "COUPPCD": SheetFunction(securities.couppcd, "the date of the last coupon", _COUPONS),
    "COUPNUM": SheetFunction(securities.coupnum, "the coupons still to come", _COUPONS),
}
_PAPER = {
    "TBILLPRICE": SheetFunction(securities.tbillprice, "a Treasury bill's price", (*_TERM, s.DISCOUNT)),
    "TBILLYIELD": SheetFunction(securities.tbillyield, "a Treasury bill's money-market yield", (*_TERM, s.PRICE)),
    "TBILLEQ": SheetFunction(securities.tbilleq, "a Treasury bill's bond-equivalent yield", (*_TERM, s.DISCOUNT)),
    "DISC": SheetFunction(securities.disc, "the discount a year", (*_TERM, s.PRICE, s.REDEMPTION, s.BASIS)),
    "INTRATE": SheetFunction(
        securities.intrate, "the simple interest a year", (*_TERM, s.INVESTMENT, s.REDEMPTION, s.BASIS)
    ),
    "RECEIVED": SheetFunction(
        securities.received, "what discount paper repays", (*_TERM, s.INVESTMENT, s.DISCOUNT, s.BASIS)
    ),
    "PRICEDISC": SheetFunction(
        securities.pricedisc, "the price of discount paper", (*_TERM, s.DISCOUNT, s.REDEMPTION, s.BASIS)
    ),
    "YIELDDISC": SheetFunction(
        securities.intrate, "the yield of discount paper", (*_TERM, s.PRICE, s.REDEMPTION, s.BASIS)
    ),
    "PRICEMAT": SheetFunction(
        securities.pricemat,
        "the clean price of paper with interest at maturity",
        (*_TERM, s.ISSUE, s.COUPON, s.YIELD, s.BASIS),
    ),
    "YIELDMAT": SheetFunction(
        securities.yieldmat,
        "the yield of paper with interest at maturity",
        (*_TERM, s.ISSUE, s.COUPON, s.PRICE, s.BASIS),
    ),
    "ACCRINTM": SheetFunction(
        securities.accrintm,
        "the interest accrued on paper that pays it at maturity",
        (
            s.ISSUE,
            s.day_slot("settlement", "the date it accrues to"),
            s.COUPON.must_be(POSITIVE),
            s.amount_slot("par", "the face value").must_be(POSITIVE).optional("1000"),
            s.BASIS,
        ),
    ),
}
_OTHER = {
    "YEARFRAC": SheetFunction(daycounts.yearfrac, "the years between two dates", (s.START_DATE, s.END_DATE, s.BASIS)),
    "DAYS360": SheetFunction(
        daycounts.days360,
        "the days between two dates, in months of 30",
        (s.START_DATE, s.END_DATE, Slot("method", "TRUE for the European rule", ReadAs.FLAG).optional()),
    ),
    "DOLLARDE": SheetFunction(
        securities.dollarde,
        "a price in fractions, as a decimal",
        (s.amount_slot("fractional_dollar", "1.02 for 1 and 2/32"), s.FRACTION),
    ),
    "DOLLARFR": SheetFunction(
        securities.dollarfr,
        "a decimal price, in fractions",
        (s.amount_slot("decimal_dollar", "the price as a decimal"), s.FRACTION),
    ),
}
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

FINANCIAL = _TIME_VALUE | _CASH_FLOWS | _DEPRECIATION | _BONDS | _PAPER | _OTHER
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
