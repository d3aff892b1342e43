"""Giving each cash flow its time, and a yield its convention."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Annotated, NamedTuple

from tvmcalc.core.cashflows.flows import Flows, netted
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_periods, year_fraction
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import check_flows
from tvmcalc.core.precision import ONE, ZERO
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import RATE_SETTINGS, Registers
from tvmcalc.language.times import in_periods
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.flows import CashFlows
from tvmcalc.parameters.registers import register_group

Quoting = Annotated[Registers, register_group(RATE_SETTINGS, "How rates are quoted")]


class Series(NamedTuple):
    """Flows, with their dates if they have them."""

    flows: Flows
    dates: Sequence[date] = ()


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
    return Series(netted([(times[day], amount) for day, amount in days]), labels)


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
