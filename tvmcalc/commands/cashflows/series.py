"""Giving each cash flow its time, and a yield its convention."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby
from typing import Annotated, NamedTuple

from tvmcalc.core.cashflows.flows import Flows, netted
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import DAY_ZERO, add_periods, year_fraction
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import check_flows
from tvmcalc.core.precision import ONE, ZERO
from tvmcalc.language.quantity import Quantity, in_periods
from tvmcalc.language.registers import RATE_SETTINGS, Registers
from tvmcalc.language.syntax.dates import is_compact_date
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.flows import CashFlows
from tvmcalc.parameters.registers import register_group
from tvmcalc.parameters.report import Report

Quoting = Annotated[Registers, register_group(RATE_SETTINGS, "How rates are quoted")]


class Series(NamedTuple):
    """Flows, with their dates if they have them."""

    flows: Flows
    dates: Sequence[date] = ()
    basis: str = ""


class FlowsReport(Report):
    """A report on a series of flows, whose rates are quoted by a convention."""

    _series: Series
    _convention: Convention

    @property
    def _rate_unit(self) -> str:
        """What a yield of the flows is for."""
        return "a year" if self._series.dates or self._convention.py != 1 else "a period"


def placed(context: Context, given: CashFlows, typed: Registers, py: Decimal, also: date | None = None) -> Series:
    """Give every payment its time, and net those that fall together. Time 0 is the earliest date, `also` included."""
    check_flows(flow_count(given))
    dated = [(payment, payment.when) for payment in given.payments if isinstance(payment.when, date)]
    if not dated:
        return Series(_timed(given, py))
    if len(dated) < len(given.payments):
        raise BadInput("dates are mixed with times", "Give every flow a date, or none.")
    if given.start:
        raise BadInput("`start` is for flows without dates", "To value dated flows on another day, use `at` in npv.")
    if "py" not in typed:
        py = ONE
        if flow_count(given) > len(dated):
            context.note("dated flows repeat once a year; `py 12` repeats them monthly")
    days = [
        (add_periods(day, step, py) if step else day, payment.amount)
        for payment, day in dated
        for step in range(payment.repeats)
    ]
    distinct = sorted({day for day, _ in days})
    origin = min(distinct[0], also or date.max)
    times = {day: year_fraction(origin, day, given.basis) for day in distinct}
    # A 30-day basis can give two dates one time.
    labels = [next(same) for _, same in groupby(distinct, times.get)]
    return Series(netted([(times[day], amount) for day, amount in days]), labels, given.basis)


def _timed(given: CashFlows, py: Decimal) -> Flows:
    if isinstance(given.start, date):
        raise BadInput(
            f"`start` takes a time, and {given.start} is a date",
            f"To put flows on dates, give each its own: -1000@{given.start}.",
        )
    pairs: list[tuple[Decimal, Decimal]] = []
    time = in_periods(given.start, py, "`start`") if given.start else ZERO
    for amount, when, repeats in given.payments:
        if isinstance(when, Quantity):
            time = in_periods(when, py)
        pairs += [(time + step, amount) for step in range(repeats)]
        time += repeats
    return netted(pairs, py)


def flow_count(given: CashFlows) -> int:
    return sum(payment.repeats for payment in given.payments)


def yield_convention(dated: bool, registers: Registers, typed: Registers) -> Convention:
    """How a yield is quoted. That of dated flows is effective: a py typed for them only spaces their repeats."""
    convention = registers.convention
    if not dated:
        return convention
    if "py" in typed and "cy" not in typed:
        return convention._replace(py=ONE, cy=ONE)
    return convention._replace(py=ONE)


def less(series: Series, other: Series) -> Flows:
    """The flows of one series less those of another. Dated flows are all timed from the earliest date of either."""
    origin = min([*series.dates[:1], *other.dates[:1]], default=date.min)
    pairs: list[tuple[Decimal, Decimal]] = []
    for each, sign in ((series, 1), (other, -1)):
        times = [year_fraction(origin, day, each.basis) for day in each.dates] or each.flows.times
        pairs += zip(times, (sign * amount for amount in each.flows.amounts), strict=True)
    return netted(pairs, series.flows.py)


# A spreadsheet's day numbers, from 1954 to 2091.
_DAY_NUMBERS = range(20_000, 70_000)
_YEARS = range(1900, 2200)


def _numbers(whens: Iterable[Quantity | date | None]) -> list[Decimal]:
    """The times, if the first flow has one and all are as large as years."""
    numbers = []
    for when in whens:
        if isinstance(when, Quantity) and when.number >= _YEARS.start:
            numbers.append(when.number)
        elif when or not numbers:
            return []
    return numbers


def _all_in(numbers: Collection[Decimal], span: range) -> bool:
    return bool(numbers) and span.start <= min(numbers) and max(numbers) < span.stop


def dates_as_times_note(whens: Iterable[Quantity | date | None]) -> str | None:
    if not (numbers := _numbers(whens)) or min(numbers) < _DAY_NUMBERS.start:
        return None
    first = min(numbers)
    if _all_in(numbers, _DAY_NUMBERS):
        meaning = f"a spreadsheet's day number, write it as {DAY_ZERO + timedelta(int(first))}"
    elif all(is_compact_date(f"{number}01") for number in numbers):
        meaning = f"a year and a month, write it as {first // 100}-{first % 100:02}-01"
    elif all(is_compact_date(str(number)) for number in numbers):
        meaning = "a date, name its column with `column date=HEADER`"
    else:
        return None
    return f"the time {first} is taken as that many periods; if it is {meaning}"


def times_note(given: CashFlows, counts_from_zero: bool) -> str | None:
    """A note on times that look like dates. Calendar years matter only where the flows count from zero."""
    whens = [payment.when for payment in given.payments]
    if counts_from_zero and _all_in(numbers := _numbers(whens), _YEARS):
        first = min(numbers)
        return f"the first flow is {first} periods after time 0; if that is a year, count from it, with 0 for {first}"
    return dates_as_times_note(whens)
