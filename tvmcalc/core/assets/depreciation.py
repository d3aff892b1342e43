"""Depreciation: schedules in whole cents that add up, and the exact charge of any stretch of an asset's life."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import NOISE, ONE, ZERO, brief, cents, round_places

METHODS = {
    "sl": "straight line",
    "syd": "sum of the years' digits",
    "db": "declining balance",
    "dbx": "declining balance, crossing over to straight line",
}


class Asset(NamedTuple):
    """It is in service from `start_month`, where 3.5 is mid-March. The declining-balance rate is factor/life."""

    cost: Decimal
    salvage: Decimal
    life: Decimal
    method: str
    factor: Decimal
    start_month: Decimal | int


class Year(NamedTuple):
    year: int
    depreciation: Decimal
    book_value: Decimal


def depreciate(asset: Asset) -> list[Year]:
    """Each year's exact charge to the cent; the year that reaches the salvage value takes up the rounding."""
    _check(asset)
    rows = []
    exact_book = asset.cost
    book = cents(asset.cost)
    salvage = cents(asset.salvage)
    for year, (_, _, exact) in enumerate(_charges(asset), 1):
        exact_book -= exact
        finished = exact_book - asset.salvage <= asset.cost * NOISE
        charge = book - salvage if finished else min(cents(exact), book - salvage)
        book -= charge
        rows.append(Year(year, charge, book))
    return rows


def charge_between(asset: Asset, start: Decimal, end: Decimal) -> Decimal:
    """The exact charge between two ages. Each year's charge accrues evenly through it."""
    _check(asset)
    total = ZERO
    for age, older, charge in _charges(asset):
        if age >= end:
            break
        total += charge * max(min(older, end) - max(age, start), ZERO) / (older - age)
    return total


def declining_charge(cost: Decimal, salvage: Decimal, rate: Decimal, year: Decimal) -> Decimal:
    """The charge at `rate` a year on the declining balance, down to the salvage value. `year` may be fractional."""
    opening = _declined(cost, rate, year - 1)
    return max(min(opening * rate, opening - salvage), ZERO)


def fixed_rate_charge(cost: Decimal, salvage: Decimal, life: Decimal, year: int, first_months: int) -> Decimal:
    """Declining balance at the rate that would reach the salvage value, rounded to three places."""
    rate = round_places(1 - (salvage / cost) ** (1 / life), 3)
    first = cost * rate * first_months / 12
    if year == 1:
        return first
    charge = _declined(cost - first, rate, Decimal(year - 2)) * rate
    return charge * (12 - first_months) / 12 if year > life else charge


def _declined(book: Decimal, rate: Decimal, years: Decimal) -> Decimal:
    return book * (1 - rate) ** years if years > 0 else book


def _charges(asset: Asset) -> Iterator[tuple[Decimal, Decimal, Decimal]]:
    """The asset's age at the start and at the end of each year, and that year's exact charge."""
    life = asset.life
    base = asset.cost - asset.salvage
    book = asset.cost
    age = ZERO
    months = 13 - asset.start_month
    while age < life:
        older = min(Decimal(months) / 12, life)
        straight = (book - asset.salvage) * (older - age) / (life - age)
        if asset.method == "sl":
            charge = straight
        elif asset.method == "syd":
            charge = base * (_digits_used(life, older) - _digits_used(life, age)) / _digits_used(life, life)
        else:
            charge = min(book * asset.factor / life * (older - age), book - asset.salvage)
            if asset.method == "dbx":
                charge = max(charge, straight)
        yield age, older, charge
        book -= charge
        age = older
        months += 12


def _digits_used(life: Decimal, age: Decimal) -> Decimal:
    """life + (life − 1) + … over the years of service so far, with a part year in proportion."""
    years, part = divmod(age, ONE)
    return years * (2 * life - years + 1) / 2 + part * (life - years)


def _check(asset: Asset) -> None:
    if asset.cost <= 0 or asset.salvage < 0:
        raise BadInput("the cost must be above 0, and the salvage value 0 or more")
    if asset.salvage > asset.cost:
        raise BadInput(
            f"the salvage value {brief(asset.salvage)} is above the cost {brief(asset.cost)}",
            "Salvage is what the asset is worth at the end of its life.",
        )
    if asset.life <= 0 or asset.factor <= 0:
        raise BadInput("the life and the factor must be above 0")
    check_rows(asset.life)
