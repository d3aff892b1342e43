"""Amounts that must each have a date, as `payoff` and `apr` take them."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_periods
from tvmcalc.core.limits import check_flows
from tvmcalc.core.loans.schedule import Dated
from tvmcalc.core.precision import brief
from tvmcalc.language.quantity import Payment
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.events import Event


def on_their_dates(payments: Sequence[Payment], registers: Registers) -> list[Dated]:
    """Each payment with its date. py spaces the repeats."""
    check_flows(sum(payment.repeats for payment in payments))
    dated = []
    for amount, when, repeats in payments:
        if not isinstance(when, date):
            raise _undated(amount, "")
        if repeats > 1 and "py" not in registers:
            raise BadInput(f"nothing says how often {brief(amount)} is repeated", "For every month, add `py 12`.")
        dated += [(add_periods(when, step, registers.py), amount) for step in range(repeats)]
    return dated


def dated_events(events: Sequence[Event], name: str) -> list[Dated]:
    dated = []
    for value, span in events:
        if span and span.step is not None:
            raise BadInput(f"`{name}` takes single dates, not a range with a step", "Give the option for each date.")
        if span is None or span.last is not None or not isinstance(span.first, date):
            raise _undated(value, f" in `{name}`")
        dated.append((span.first, value))
    return dated


def _undated(value: Decimal, place: str) -> BadInput:
    return BadInput(f"{brief(value)}{place} needs a date", f"Write it as {brief(value)}@2027-01-31.")
