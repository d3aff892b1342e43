"""A long ledger's groups on arrays, for the yields that need no decimals."""

from collections.abc import Hashable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import NamedTuple, TypeVar

import numpy as np

from tvmcalc.bulk.arrays import Array
from tvmcalc.bulk.every_root import every_force
from tvmcalc.bulk.grouped import GroupedFlows
from tvmcalc.bulk.numbers import Numbers, doubles_of, spelt
from tvmcalc.bulk.yields import sole_yields
from tvmcalc.core.interest.daycount import day_count, days_in_year, year_fraction
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import FLOWS, PERIODS
from tvmcalc.files.cells.coded import Coded, PlainColumn
from tvmcalc.files.cells.numbers import NumberColumn
from tvmcalc.language.quantity import Payment, Quantity

from .pipeline import Ledger

Distinct = TypeVar("Distinct", bound=Hashable)


class QuickYields(NamedTuple):
    """Every label in the order of the file, with its yield or NaN.

    `other_rows` are those of the groups that have NaN. Of most such groups, `forces` has every root.
    """

    rates: dict[str, Decimal]
    other_rows: Sequence[int]
    forces: Mapping[str, Sequence[Decimal]]


def quick_yields(
    ledger: Ledger, closings: Mapping[str, Sequence[Payment]], convention: Convention, basis: str
) -> QuickYields:
    """A group gets its yield here if it is sure to have just one, and nothing about its rows is odd."""
    count = len(ledger.labels)
    ledger = _closed(ledger, closings)
    labels, groups = _coded(ledger.labels)
    digits = ledger.amounts.digits
    doubles = digits.doubles.copy() if isinstance(digits, PlainColumn) else doubles_of(ledger.amounts.floats())
    amounts = spelt(doubles, digits)
    times, ticks = _times(ledger, groups, convention.py, basis)
    odd = np.bincount(groups) > FLOWS
    odd[groups[list(ledger.faults)]] = True
    odd[groups[~(np.abs(times.doubles) <= float(PERIODS))]] = True
    if ledger.repeats:
        odd[groups[ledger.repeats.mapped(lambda repeats: repeats not in (None, 1))]] = True
    amounts.doubles[odd[groups]] = 0
    flows = GroupedFlows(groups, times, amounts, len(labels), ticks)
    rates = sole_yields(flows, convention)
    others = np.isnan(rates)
    return QuickYields(
        dict(zip(labels, map(Decimal, map(repr, rates.tolist())), strict=True)),
        np.flatnonzero(others[groups[:count]]).tolist(),
        {labels[group]: forces for group, forces in every_force(flows, others, convention).items()},
    )


def _closed(ledger: Ledger, closings: Mapping[str, Sequence[Payment]]) -> Ledger:
    """The ledger with the closing values as its last rows."""
    if not closings:
        return ledger
    payments = list(chain.from_iterable(closings.values()))
    repeats = ledger.repeats.digits or [""] * len(ledger.labels)
    return ledger._replace(
        amounts=NumberColumn([*ledger.amounts.digits, *(str(payment.amount) for payment in payments)]),
        repeats=NumberColumn([*repeats, *(str(payment.repeats) for payment in payments)]),
        whens=[*ledger.whens, *(payment.when for payment in payments)],
        labels=[*ledger.labels, *(label for label, own in closings.items() for _ in own)],
    )


def _coded(values: Sequence[Distinct]) -> tuple[list[Distinct], Array]:
    """The distinct values, and each row's place among them."""
    if isinstance(values, Coded):
        cells, codes = _coded(values.cells)
        return cells, codes[values.codes]
    places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    return list(places), np.fromiter(map(places.__getitem__, values), np.intp, len(values))


def _times(ledger: Ledger, groups: Array, py: Decimal, basis: str) -> tuple[Numbers, float]:
    """The times in ticks, and the ticks in a period. A time is NaN unless it is of the same kind as the first."""
    distinct, codes = _coded(ledger.whens)
    first = next(filter(None, distinct), None)
    if isinstance(first, date):
        days = [when if isinstance(when, date) else None for when in distinct]
        if basis != "act/act":
            return Numbers(_days(days, codes, groups, basis)), float(days_in_year(basis))
        return _exact([year_fraction(first, day, basis) if day else None for day in days], codes), 1
    if isinstance(first, Quantity):
        return _exact([when.at(py) if isinstance(when, Quantity) else None for when in distinct], codes), 1
    # Each flow is one period after the one before it in its group.
    places = np.empty(len(groups))
    places[np.argsort(groups, kind="stable")] = np.arange(len(groups))
    places[np.array([when is not None for when in distinct])[codes]] = np.nan
    return Numbers(_from_first(places, groups)), 1


def _exact(times: Sequence[Decimal | None], codes: Array) -> Numbers:
    texts = np.array(["nan" if time is None else str(time) for time in times], object)
    doubles = texts.astype(float)
    if len(set(doubles.tolist())) < len(set(times)):
        doubles[:] = np.nan  # Doubles cannot tell some of the times apart.
    return Numbers(doubles[codes], lambda rows: texts[codes[rows]].tolist())


def _days(days: Sequence[date | None], codes: Array, groups: Array, basis: str) -> Array:
    """The days from each group's earliest date."""
    ordinals = np.array([day.toordinal() if day else np.nan for day in days], float)[codes]
    actual = _from_first(ordinals, groups)
    if basis.startswith("act"):
        return actual
    by_ordinal = {day.toordinal(): day for day in days if day}
    rows = np.flatnonzero(~np.isnan(actual))
    starts, ends = (map(by_ordinal.__getitem__, each[rows].tolist()) for each in (ordinals - actual, ordinals))
    actual[rows] = [day_count(start, end, basis) for start, end in zip(starts, ends, strict=True)]
    return actual


def _from_first(times: Array, groups: Array) -> Array:
    first = np.full(groups.max() + 1, np.inf)
    with np.errstate(invalid="ignore"):
        np.minimum.at(first, groups, times)
    return times - first[groups]
