"""When a bond can be called, from the prices and moments that were given."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from tvmcalc.core.assets.bond import Bond
from tvmcalc.core.assets.coupons import BondLife, DayOrYears
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import FLOWS
from tvmcalc.core.precision import ONE, brief, whole
from tvmcalc.language.quantity import in_periods
from tvmcalc.parameters.calendar import When
from tvmcalc.parameters.events import Event


def called_bonds(security: Bond, term: BondLife[DayOrYears], events: Sequence[Event]) -> list[tuple[DayOrYears, Bond]]:
    """Each moment when the bond can be called, in order, with the bond as that call would leave it."""
    calls: list[tuple[DayOrYears, Bond]] = []
    for event in events:
        moments = _call_moments(event, term)
        if event.value <= 0:
            raise BadInput("a call price must be above 0")
        if (len(calls) + len(moments)) * security.settlement.coupons > FLOWS and len(moments) > 1:
            raise BadInput(f"the calls times the coupons are past the limit of {FLOWS:,}", "Shorten the range.")
        calls += [(when, security.called(event.value, term.position(when))) for when in moments]
    return sorted(calls, key=lambda call: call[0])


def _call_moments(event: Event, term: BondLife[DayOrYears]) -> list[DayOrYears]:
    price, span = event
    if span is None:
        raise _without_moment(price, term)
    if not span.is_range:
        when = _call_moment(span.first, price, term)
        if not term.start < when <= term.end:
            raise BadInput(f"the call at {_spelled(when)} is not between settlement and maturity")
        return [when]
    first = term.start if span.first is None else _call_moment(span.first, price, term)
    if span.last is None:
        # At maturity the bond is redeemed, not called.
        moments = term.coupons_between(first, term.end)[:-1]
    elif (last := _call_moment(span.last, price, term)) > term.end:
        raise BadInput(f"the calls until {_spelled(last)} run past maturity")
    else:
        moments = term.coupons_between(first, last)
    if not moments:
        raise BadInput(
            f"no coupon date lies in the range of the call at {brief(price)}",
            "A range goes from its earlier end to its later, between settlement and maturity.",
        )
    if span.step is None:
        return moments
    coupons = whole(in_periods(span.step, ONE, "the step in `call`") * term.frequency)
    if coupons is None or coupons < 1:
        raise BadInput(
            "the step in `call` must be a whole number of coupon periods", "It is in years, as in 102@5..9:2."
        )
    return moments[:: int(coupons)]


def _call_moment(when: When | None, price: Decimal, term: BondLife[DayOrYears]) -> DayOrYears:
    if isinstance(term.end, date):
        if isinstance(when, date):
            return when
    elif when is not None and not isinstance(when, date):
        return in_periods(when, ONE, "`call`")
    raise _without_moment(price, term)


def _without_moment(price: Decimal, term: BondLife[DayOrYears]) -> BadInput:
    needed, example = ("date", "102@2030-06-15") if isinstance(term.end, date) else ("time", "102@5, in years")
    return BadInput(f"the call at {brief(price)} needs its {needed}", f"With this bond's term, type it as {example}.")


def _spelled(when: date | Decimal) -> str:
    return str(when) if isinstance(when, date) else brief(when)
