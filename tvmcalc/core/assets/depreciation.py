"""Depreciation schedules, in whole cents that add up."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import NOISE, ONE, ZERO, brief, cents

METHODS = {
    "sl": "straight line",
    "syd": "sum of the years' digits",
    "db": "declining balance",
    "dbx": "declining balance, crossing over to straight line",
}


class Asset(NamedTuple):
    """It is in service from the first day of `start_month`; `factor` over `life` is the declining-balance rate."""

    cost: Decimal
    salvage: Decimal
    life: Decimal
    method: str
    factor: Decimal
    start_month: int


class Year(NamedTuple):
    year: int
    depreciation: Decimal
    book_value: Decimal


def depreciate(asset: Asset) -> list[Year]:
    """Each year's exact charge to the cent; the year that reaches the salvage value takes up the rounding."""
    _check(asset)
    rows, exact_book, book, salvage = [], asset.cost, cents(asset.cost), cents(asset.salvage)
    for year, exact in enumerate(_charges(asset), 1):
        exact_book -= exact
        finished = exact_book - asset.salvage <= asset.cost * NOISE
        charge = book - salvage if finished else min(cents(exact), book - salvage)
        book -= charge
        rows.append(Year(year, charge, book))
    return rows


def _charges(asset: Asset) -> Iterator[Decimal]:
    life, base = asset.life, asset.cost - asset.salvage
    book, age, months = asset.cost, ZERO, 13 - asset.start_month
    while age < life:
        older = min(Decimal(months) / 12, life)
        straight = (book - asset.salvage) * (older - age) / (life - age)
        if asset.method == "sl":
            charge = straight
        elif asset.method == "syd":
            charge = base * (_digits_used(life, older) - _digits_used(life, age)) / _digits_used(life, life)
        else:
            charge = min(book * asset.factor / life * (older - age), book - asset.salvage)
            charge = max(charge, straight) if asset.method == "dbx" else charge
        yield charge
        book, age, months = book - charge, older, months + 12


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
