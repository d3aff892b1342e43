"""The functions of bonds, bills and paper. Rates are fractions, and prices are for a face value of 100."""

from datetime import date
from decimal import Decimal

from tvmcalc.core.assets import bills
from tvmcalc.core.assets.bond import Bond
from tvmcalc.core.assets.coupons import Position, coupon_period
from tvmcalc.core.interest.daycount import day_count
from tvmcalc.core.precision import HUNDRED, ONE

from . import slots as s
from .daycounts import days_between, forced_days, us_days, within_a_year, year_days
from .slots import POSITIVE, ReadAs, Slot, sheet_function
from .values import BadArgument

_TERM = (s.SETTLEMENT, s.MATURITY)
_COUPONS = (*_TERM, s.FREQUENCY, s.BASIS)
_RISK = (*_TERM, s.COUPON._replace(name="coupon"), s.YIELD, s.FREQUENCY, s.BASIS)


@sheet_function("a bond's clean price", *_TERM, s.COUPON, s.YIELD, s.REDEMPTION, s.FREQUENCY, s.BASIS)
def price(
    settlement: date, maturity: date, rate: Decimal, yld: Decimal, redemption: Decimal, frequency: int, basis: str
) -> Decimal:
    bond = _bond(settlement, maturity, rate, redemption, frequency, basis)
    return bond.dirty_price(100 * yld) - bond.accrued


@sheet_function("a bond's yield", *_TERM, s.COUPON, s.PRICE, s.REDEMPTION, s.FREQUENCY, s.BASIS)
def yield_(
    settlement: date, maturity: date, rate: Decimal, pr: Decimal, redemption: Decimal, frequency: int, basis: str
) -> Decimal:
    return _bond(settlement, maturity, rate, redemption, frequency, basis).yield_at(pr) / 100


@sheet_function("a bond's Macaulay duration, in years", *_RISK)
def duration(settlement: date, maturity: date, rate: Decimal, yld: Decimal, frequency: int, basis: str) -> Decimal:
    return _bond(settlement, maturity, rate, HUNDRED, frequency, basis).sensitivity(100 * yld).macaulay


@sheet_function("a bond's modified duration, in years", *_RISK)
def mduration(settlement: date, maturity: date, rate: Decimal, yld: Decimal, frequency: int, basis: str) -> Decimal:
    return duration(settlement, maturity, rate, yld, frequency, basis) / (1 + yld / frequency)


@sheet_function("the days since the last coupon", *_COUPONS)
def coupdaybs(settlement: date, maturity: date, frequency: int, basis: str) -> int:
    return days_between(coupon_period(settlement, maturity, frequency).previous, settlement, basis)


@sheet_function("the days in the coupon period", *_COUPONS)
def coupdays(settlement: date, maturity: date, frequency: int, basis: str) -> Decimal:
    return coupon_period(settlement, maturity, frequency).days(frequency, basis)


@sheet_function("the days until the next coupon", *_COUPONS)
def coupdaysnc(settlement: date, maturity: date, frequency: int, basis: str) -> int:
    period = coupon_period(settlement, maturity, frequency)
    if basis == "30/360":
        return forced_days(period.previous, period.following) - days_between(period.previous, settlement, basis)
    return days_between(settlement, period.following, basis)


@sheet_function("the date of the next coupon", *_COUPONS)
def coupncd(settlement: date, maturity: date, frequency: int, _basis: str) -> date:
    return coupon_period(settlement, maturity, frequency).following


@sheet_function("the date of the last coupon", *_COUPONS)
def couppcd(settlement: date, maturity: date, frequency: int, _basis: str) -> date:
    return coupon_period(settlement, maturity, frequency).previous


@sheet_function("the coupons still to come", *_COUPONS)
def coupnum(settlement: date, maturity: date, frequency: int, _basis: str) -> int:
    return coupon_period(settlement, maturity, frequency).coupons


@sheet_function("a Treasury bill's price", *_TERM, s.DISCOUNT)
def tbillprice(settlement: date, maturity: date, discount: Decimal) -> Decimal:
    return 100 * bills.discounted(discount, _bill_days(settlement, maturity) / 360)


@sheet_function("a Treasury bill's money-market yield", *_TERM, s.PRICE)
def tbillyield(settlement: date, maturity: date, pr: Decimal) -> Decimal:
    return bills.simple_yield(pr, HUNDRED, _bill_days(settlement, maturity) / 360)


@sheet_function("a Treasury bill's bond-equivalent yield", *_TERM, s.DISCOUNT)
def tbilleq(settlement: date, maturity: date, discount: Decimal) -> Decimal:
    years = min(_bill_days(settlement, maturity) / 365, ONE)
    return bills.bond_equivalent_yield(tbillprice(settlement, maturity, discount), HUNDRED, years)


@sheet_function("the discount a year", *_TERM, s.PRICE, s.REDEMPTION, s.BASIS)
def disc(settlement: date, maturity: date, pr: Decimal, redemption: Decimal, basis: str) -> Decimal:
    return bills.discount_rate(pr, redemption, yearfrac(settlement, maturity, basis))


@sheet_function("the simple interest a year", *_TERM, s.INVESTMENT, s.REDEMPTION, s.BASIS)
def intrate(settlement: date, maturity: date, investment: Decimal, redemption: Decimal, basis: str) -> Decimal:
    return bills.simple_yield(investment, redemption, yearfrac(settlement, maturity, basis))


@sheet_function("what discount paper repays", *_TERM, s.INVESTMENT, s.DISCOUNT, s.BASIS)
def received(settlement: date, maturity: date, investment: Decimal, discount: Decimal, basis: str) -> Decimal:
    return investment / bills.discounted(discount, yearfrac(settlement, maturity, basis))


@sheet_function("the price of discount paper", *_TERM, s.DISCOUNT, s.REDEMPTION, s.BASIS)
def pricedisc(settlement: date, maturity: date, discount: Decimal, redemption: Decimal, basis: str) -> Decimal:
    return redemption * bills.discounted(discount, yearfrac(settlement, maturity, basis))


@sheet_function("the yield of discount paper", *_TERM, s.PRICE, s.REDEMPTION, s.BASIS)
def yielddisc(settlement: date, maturity: date, pr: Decimal, redemption: Decimal, basis: str) -> Decimal:
    return intrate(settlement, maturity, pr, redemption, basis)


@sheet_function("the clean price of paper with interest at maturity", *_TERM, s.ISSUE, s.COUPON, s.YIELD, s.BASIS)
def pricemat(settlement: date, maturity: date, issue: date, rate: Decimal, yld: Decimal, basis: str) -> Decimal:
    return 100 * _paper(settlement, maturity, issue, rate, basis).clean_price(yld)


@sheet_function("the yield of paper with interest at maturity", *_TERM, s.ISSUE, s.COUPON, s.PRICE, s.BASIS)
def yieldmat(settlement: date, maturity: date, issue: date, rate: Decimal, pr: Decimal, basis: str) -> Decimal:
    return _paper(settlement, maturity, issue, rate, basis).yield_at(pr / 100)


@sheet_function(
    "the interest accrued on paper that pays it at maturity",
    s.ISSUE,
    s.day_slot("settlement", "the date it accrues to"),
    s.COUPON.must_be(POSITIVE),
    s.amount_slot("par", "the face value").must_be(POSITIVE).optional("1000"),
    s.BASIS,
)
def accrintm(issue: date, settlement: date, rate: Decimal, par: Decimal, basis: str) -> Decimal:
    return par * rate * yearfrac(issue, settlement, basis)


@sheet_function("the years between two dates", s.START_DATE, s.END_DATE, s.BASIS)
def yearfrac(start: date, end: date, basis: str) -> Decimal:
    start, end = sorted((start, end))
    return days_between(start, end, basis) / year_days(start, end, basis)


@sheet_function(
    "the days between two dates, in months of 30",
    s.START_DATE,
    s.END_DATE,
    Slot("method", "TRUE for the European rule", ReadAs.FLAG).optional(),
)
def days360(start: date, end: date, european: bool) -> int:
    return day_count(start, end, "30e/360") if european else us_days(start, end)


@sheet_function(
    "a price in fractions, as a decimal", s.amount_slot("fractional_dollar", "1.02 for 1 and 2/32"), s.FRACTION
)
def dollarde(quoted: Decimal, fraction: int) -> Decimal:
    return int(quoted) + (quoted - int(quoted)) * _room_for(fraction) / fraction


@sheet_function("a decimal price, in fractions", s.amount_slot("decimal_dollar", "the price as a decimal"), s.FRACTION)
def dollarfr(decimal: Decimal, fraction: int) -> Decimal:
    return int(decimal) + (decimal - int(decimal)) * fraction / _room_for(fraction)


def _room_for(fraction: int) -> int:
    """The least power of ten that holds every numerator."""
    room = 1
    while room < fraction:
        room *= 10
    return room


def _bond(settlement: date, maturity: date, rate: Decimal, redemption: Decimal, frequency: int, basis: str) -> Bond:
    period = coupon_period(settlement, maturity, frequency)
    gone = days_between(period.previous, settlement, basis) / period.days(frequency, basis)
    # On every basis the time to the next coupon is what the days gone leave of the period, even if that is negative.
    return Bond(100 * rate / frequency, frequency, redemption, Position(period.coupons, gone, 1 - gone))


def _bill_days(settlement: date, maturity: date) -> Decimal:
    if not within_a_year(settlement, maturity):
        raise BadArgument("maturity", f"on {maturity} is more than a year after settlement, too long for a bill")
    return Decimal((maturity - settlement).days)


def _paper(settlement: date, maturity: date, issue: date, rate: Decimal, basis: str) -> bills.InterestAtMaturity:
    year = year_days(issue, settlement, basis)
    gone = days_between(issue, settlement, basis)
    return bills.InterestAtMaturity(rate, gone / year, (days_between(issue, maturity, basis) - gone) / year)
