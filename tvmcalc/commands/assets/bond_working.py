"""The working behind a bond's price or yield."""

from decimal import Decimal

from tvmcalc.commands.figures import titled
from tvmcalc.core.assets.bond import Bond
from tvmcalc.core.precision import brief
from tvmcalc.core.wording import counted


def explain_bond(bond: Bond, rate: Decimal, price_given: bool) -> list[str]:
    """The price to maturity at this yield, step by step."""
    a_period = bond.convention.period_rate(rate)
    dirty = bond.dirty_price(rate)
    rates = [f"j = {_conversion(bond, rate)} = {brief(100 * a_period)} %"]
    if bond.pays_once:
        formulas = ["dirty price = (C + R)/(1 + w·j), as the last period earns simple interest"]
        numbers = []
        payments = f"{brief(bond.coupon)} + {brief(bond.redemption)}"
    else:
        discount = 1 / bond.growth(rate)
        annuity = sum((discount**period for period in range(bond.coupons)), Decimal(0))
        wait = "(1 + w·j)" if bond.part_period == "simple" else "(1 + j)^w"
        rates.append(f"v = 1/(1 + j) = {brief(discount)}")
        formulas = [f"dirty price = (C·ä(n) + R·v^(n−1))/{wait}", "ä(n) = 1 + v + … + v^(n−1)"]
        numbers = [f"ä({bond.coupons}) = {brief(annuity)}"]
        redeemed = f"{brief(bond.redemption)} × {brief(discount ** (bond.coupons - 1))}"
        payments = f"{brief(bond.coupon)} × {brief(annuity)} + {redeemed}"
    numbers += [
        f"dirty price = ({payments})/{brief(bond.first_growth(rate))}",
        f"            = {brief(dirty)}",
        f"accrued = {brief(bond.coupon)} × {brief(bond.settlement.gone)} = {brief(bond.accrued)}",
        f"clean price = {brief(dirty)} − {brief(bond.accrued)} = {brief(dirty - bond.accrued)}",
    ]
    if price_given:
        numbers.append(f"yield = {brief(rate)} %, found as the rate that gives this price")
    sections = {
        "Rate per period": rates,
        "Payments": [
            f"n = {counted(bond.coupons, 'coupon')} of C = {brief(bond.coupon)}",
            f"R = {brief(bond.redemption)}, with the last of them",
            f"w = {brief(bond.wait)} of a period, from settlement to the next coupon",
        ],
        "Formula": [*formulas, "accrued = C × the part of the period that has gone"],
        "With the numbers": numbers,
    }
    return titled(sections)


def _conversion(bond: Bond, rate: Decimal) -> str:
    cy = bond.convention.cy
    if cy == bond.frequency:
        return f"{brief(rate)} % / {bond.frequency}"
    if cy.is_infinite():
        return f"e^({brief(rate / 100)}/{bond.frequency}) − 1"
    return f"(1 + {brief(rate / 100)}/{brief(cy)})^({brief(cy)}/{bond.frequency}) − 1"
