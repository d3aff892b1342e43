"""The functions of depreciation. Nothing is rounded but DB's rate."""

from decimal import Decimal
from math import ceil

from tvmcalc.core.assets.depreciation import Asset, charge_between, declining_charge, fixed_rate_charge
from tvmcalc.core.precision import ONE, ZERO, brief

from . import slots as s
from .slots import NOT_NEGATIVE, ReadAs, Slot, sheet_function
from .values import BadArgument, Noted, doubted

_ASSET = (s.COST, s.SALVAGE, s.LIFE)


@sheet_function(
    "a period's charge, in a straight line", s.COST._replace(rule=None), s.SALVAGE._replace(rule=None), s.LIFE
)
def sln(cost: Decimal, salvage: Decimal, life: Decimal) -> Decimal | Noted:
    return _noting_a_gain((cost - salvage) / life, cost, salvage)


@sheet_function("a period's charge, by the sum of the years' digits", *_ASSET, s.PERIOD)
def syd(cost: Decimal, salvage: Decimal, life: Decimal, period: Decimal) -> Decimal | Noted:
    _check_within("period", period, life)
    return _noting_a_gain((cost - salvage) * (life - period + 1) / (life * (life + 1) / 2), cost, salvage)


@sheet_function(
    "a period's charge, at the fixed rate that nears salvage",
    *_ASSET,
    s.PERIOD,
    Slot("month", "the months in the first year", ReadAs.WHOLE, s.MONTHS_IN_A_YEAR).optional("12"),
)
def db(cost: Decimal, salvage: Decimal, life: Decimal, period: Decimal, month: int) -> Decimal | Noted:
    year = max(int(period), 1)
    _check_within("period", Decimal(year), life + 1)
    if not cost:
        return ZERO
    return _noting_a_gain(fixed_rate_charge(cost, salvage, life, year, month), cost, salvage)


@sheet_function("a period's charge, on the declining balance", *_ASSET, s.PERIOD, s.FACTOR)
def ddb(cost: Decimal, salvage: Decimal, life: Decimal, period: Decimal, factor: Decimal) -> Decimal | Noted:
    _check_within("period", period, life)
    return _noting_a_gain(declining_charge(cost, salvage, min(factor / life, ONE), period), cost, salvage)


@sheet_function(
    "the charge between two ages, on the declining balance",
    *_ASSET,
    Slot("start_period", "the age at the start, from 0", rule=NOT_NEGATIVE),
    Slot("end_period", "the age at the end"),
    s.FACTOR,
    Slot("no_switch", "TRUE never to cross over to a straight line", ReadAs.FLAG).optional(),
)
def vdb(
    cost: Decimal, salvage: Decimal, life: Decimal, start: Decimal, end: Decimal, factor: Decimal, no_switch: bool
) -> Decimal:
    _check_within("end_period", end, life)
    if end < start:
        raise BadArgument("end_period", f"is {brief(end)}, which is before the start, {brief(start)}")
    if not cost:
        return ZERO
    if not no_switch:
        return charge_between(Asset(cost, salvage, life, "dbx", factor, 1), start, end)
    # A part period at the end takes its share of a whole one's charge, so the life is made whole at the same rate.
    periods = Decimal(ceil(life))
    return charge_between(Asset(cost, salvage, periods, "db", factor * periods / life, 1), start, end)


def _check_within(name: str, period: Decimal, last: Decimal) -> None:
    if period > last:
        raise BadArgument(name, f"is {brief(period)}, and the asset's life ends with period {brief(last)}")


def _noting_a_gain(charge: Decimal, cost: Decimal, salvage: Decimal) -> Decimal | Noted:
    if salvage > cost:
        return doubted(
            charge, f"the salvage value {brief(salvage)} is above the cost {brief(cost)}; the cost comes first"
        )
    return charge
