"""The functions of bonds, bills and paper. Rates are fractions, and prices are for a face value of 100."""

from datetime import date
from decimal import Decimal

from tvmcalc.core.assets import bills
from tvmcalc.core.assets.bond import Bond
from tvmcalc.core.assets.coupons import CouponPeriod, Position, coupon_period
from tvmcalc.core.precision import HUNDRED, ONE

from .daycounts import days_between, forced_days, within_a_year, year_days, yearfrac
from .values import BadArgument


def price(
    settlement: date, maturity: date, rate: Decimal, yld: Decimal, redemption: Decimal, frequency: int, basis: str
) -> Decimal:
    bond = _bond(settlement, maturity, rate, redemption, frequency, basis)
    return bond.dirty_price(100 * yld) - bond.accrued


def yield_(
    settlement: date, maturity: date, rate: Decimal, pr: Decimal, redemption: Decimal, frequency: int, basis: str
) -> Decimal:
    return _bond(settlement, maturity, rate, redemption, frequency, basis).yield_at(pr) / 100


def duration(settlement: date, maturity: date, rate: Decimal, yld: Decimal, frequency: int, basis: str) -> Decimal:
    return _bond(settlement, maturity, rate, HUNDRED, frequency, basis).sensitivity(100 * yld).macaulay


def mduration(settlement: date, maturity: date, rate: Decimal, yld: Decimal, frequency: int, basis: str) -> Decimal:
    return duration(settlement, maturity, rate, yld, frequency, basis) / (1 + yld / frequency)


def coupdaybs(settlement: date, maturity: date, frequency: int, basis: str) -> int:
    return days_between(_period(settlement, maturity, frequency).previous, settlement, basis)


def coupdays(settlement: date, maturity: date, frequency: int, basis: str) -> Decimal:
    return _period(settlement, maturity, frequency).days(frequency, basis)


def coupdaysnc(settlement: date, maturity: date, frequency: int, basis: str) -> int:
    period = _period(settlement, maturity, frequency)
    if basis == "30/360":
        return forced_days(period.previous, period.following) - days_between(period.previous, settlement, basis)
    return days_between(settlement, period.following, basis)


def coupncd(settlement: date, maturity: date, frequency: int, _basis: str) -> date:
    return _period(settlement, maturity, frequency).following


def couppcd(settlement: date, maturity: date, frequency: int, _basis: str) -> date:
    return _period(settlement, maturity, frequency).previous


def coupnum(settlement: date, maturity: date, frequency: int, _basis: str) -> int:
    return _period(settlement, maturity, frequency).coupons


def tbillprice(settlement: date, maturity: date, discount: Decimal) -> Decimal:
    return 100 * bills.discounted(discount, _bill_days(settlement, maturity) / 360)


def tbillyield(settlement: date, maturity: date, pr: Decimal) -> Decimal:
    return bills.simple_yield(pr, HUNDRED, _bill_days(settlement, maturity) / 360)


def tbilleq(settlement: date, maturity: date, discount: Decimal) -> Decimal:
    years = min(_bill_days(settlement, maturity) / 365, ONE)
    return bills.bond_equivalent_yield(tbillprice(settlement, maturity, discount), HUNDRED, years)


def disc(settlement: date, maturity: date, pr: Decimal, redemption: Decimal, basis: str) -> Decimal:
    return bills.discount_rate(pr, redemption, _years(settlement, maturity, basis))


def intrate(settlement: date, maturity: date, investment: Decimal, redemption: Decimal, basis: str) -> Decimal:
    return bills.simple_yield(investment, redemption, _years(settlement, maturity, basis))


def received(settlement: date, maturity: date, investment: Decimal, discount: Decimal, basis: str) -> Decimal:
    return investment / bills.discounted(discount, _years(settlement, maturity, basis))


def pricedisc(settlement: date, maturity: date, discount: Decimal, redemption: Decimal, basis: str) -> Decimal:
    return redemption * bills.discounted(discount, _years(settlement, maturity, basis))


def pricemat(settlement: date, maturity: date, issue: date, rate: Decimal, yld: Decimal, basis: str) -> Decimal:
    return 100 * _paper(settlement, maturity, issue, rate, basis).clean_price(yld)


def yieldmat(settlement: date, maturity: date, issue: date, rate: Decimal, pr: Decimal, basis: str) -> Decimal:
    return _paper(settlement, maturity, issue, rate, basis).yield_at(pr / 100)


def accrintm(issue: date, settlement: date, rate: Decimal, par: Decimal, basis: str) -> Decimal:
    _check_issued(issue, settlement)
    return par * rate * yearfrac(issue, settlement, basis)


def dollarde(quoted: Decimal, fraction: int) -> Decimal:
    units, numerator = _split_at_point(quoted)
    return units + numerator * _room_for(fraction) / fraction


def dollarfr(decimal: Decimal, fraction: int) -> Decimal:
    units, part = _split_at_point(decimal)
    return units + part * fraction / _room_for(fraction)


def _split_at_point(number: Decimal) -> tuple[int, Decimal]:
    return int(number), number - int(number)


def _room_for(fraction: int) -> int:
    """The least power of ten that holds every numerator."""
    room = 1
    while room < fraction:
        room *= 10
    return room


def _bond(settlement: date, maturity: date, rate: Decimal, redemption: Decimal, frequency: int, basis: str) -> Bond:
    period = _period(settlement, maturity, frequency)
    gone = days_between(period.previous, settlement, basis) / period.days(frequency, basis)
    # On every basis the time to the next coupon is what the days gone leave of the period, even if that is negative.
    return Bond(100 * rate / frequency, frequency, redemption, Position(period.coupons, gone, 1 - gone))


def _period(settlement: date, maturity: date, frequency: int) -> CouponPeriod:
    _check_term(settlement, maturity)
    return coupon_period(settlement, maturity, frequency)


def _bill_days(settlement: date, maturity: date) -> Decimal:
    _check_term(settlement, maturity)
    if not within_a_year(settlement, maturity):
        raise BadArgument("maturity", f"on {maturity} is more than a year after settlement, too long for a bill")
    return Decimal((maturity - settlement).days)


def _years(settlement: date, maturity: date, basis: str) -> Decimal:
    _check_term(settlement, maturity)
    return yearfrac(settlement, maturity, basis)


def _paper(settlement: date, maturity: date, issue: date, rate: Decimal, basis: str) -> bills.InterestAtMaturity:
    _check_term(settlement, maturity)
    _check_issued(issue, settlement)
    year = year_days(issue, settlement, basis)
    gone = days_between(issue, settlement, basis)
    return bills.InterestAtMaturity(rate, gone / year, (days_between(issue, maturity, basis) - gone) / year)


def _check_term(settlement: date, maturity: date) -> None:
    if settlement >= maturity:
        raise BadArgument("settlement", f"on {settlement} is on or after maturity on {maturity}")


def _check_issued(issue: date, settlement: date) -> None:
    if issue > settlement:
        raise BadArgument("issue", f"on {issue} is after settlement on {settlement}")
