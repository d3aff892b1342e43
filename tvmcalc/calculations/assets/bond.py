"""A bond's price, yield, risk and book value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.calculations.report import Report, for_view
from tvmcalc.core.assets.bond import Bond, Position, coupon_date, position_by_dates, position_by_years
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import HUNDRED, ONE, brief, settled
from tvmcalc.language.times import in_periods
from tvmcalc.parameters.calendar import DATE, basis_parameter
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter, described_record
from tvmcalc.parameters.events import Event, events_kind
from tvmcalc.parameters.kinds import FLAG, MONEY, RATE, YEARS, read_number
from tvmcalc.parameters.registers import like_register


def _read_price(value: object, context: Context) -> Decimal:
    price = read_number(value, context)
    if isinstance(value, str) and (ticks := re.fullmatch(r"([0-9]+)-([0-2][0-9]|3[01])", value)):
        context.note(f"{value} is read as {brief(price)}; for 32nds, type {ticks[1]}+{int(ticks[2])}/32")
    return price


_PRICE = MONEY._replace(read=_read_price)
_FREQUENCY = like_register("py")._replace(choices=("annual", "semiannual", "quarterly", "monthly"))
_CALL = Parameter(
    events_kind("PRICE@WHEN", _read_price), "callable: 102@2030-06-15, or 102@5 in years; may be repeated"
)
_SCHEDULE = Parameter(FLAG, "the book value, and the amortization of the premium or discount")
_REDEMPTION = Parameter(_PRICE, "what is repaid at maturity (default: the face)")
_YIELD = Parameter(RATE, "the yield a year, compounded at the coupon frequency")


class _Term(NamedTuple):
    """Either two dates, or a number of years."""

    years: Annotated[Decimal | None, Parameter(YEARS, "years to maturity", "Term")] = None
    settle: Annotated[date | None, Parameter(DATE, "the settlement date, or today", "Term")] = None
    maturity: Annotated[date | None, Parameter(DATE, "the maturity date", "Term")] = None
    basis: Annotated[str, basis_parameter("act/act", "Term")] = "act/act"


class _Call(NamedTuple):
    price: Decimal
    position: Position
    when: date | Decimal


class BondRow(NamedTuple):
    period: int
    date: date | None
    coupon: Decimal
    interest: Decimal
    amortization: Decimal
    book_value: Decimal


@dataclass(frozen=True, kw_only=True)
class BondReport(Report):
    coupon: Decimal
    freq: int
    face: Decimal
    redemption: Decimal
    years: Decimal | None
    settle: date | None
    maturity: date | None
    basis: str | None
    price: Decimal
    yield_: Decimal
    accrued: Decimal
    dirty_price: Decimal
    macaulay: Decimal | None
    modified: Decimal | None
    convexity: Decimal | None
    yield_to_call: Decimal | None
    yields_to_call: tuple[Decimal, ...]
    yield_to_worst: Decimal | None
    price_to_worst: Decimal | None
    rows: Sequence[BondRow]
    _price_given: bool = for_view()
    _call_times: Sequence[date | Decimal] = for_view()


def bond(
    context: Context,
    *,
    coupon: Annotated[Decimal, Parameter(RATE, "the coupon, in percent of the face a year")],
    yield_: Annotated[Decimal | None, _YIELD] = None,
    price: Annotated[Decimal | None, Parameter(_PRICE, "the clean price, in the units of `face`")] = None,
    freq: Annotated[Decimal, Parameter(_FREQUENCY, "coupons a year (default 2)")] = Decimal(2),
    face: Annotated[Decimal, Parameter(MONEY, "the face value (default 100)")] = HUNDRED,
    redemption: Annotated[Decimal | None, _REDEMPTION] = None,
    call: Annotated[Sequence[Event], _CALL] = (),
    schedule: Annotated[bool, _SCHEDULE] = False,
    term: Annotated[_Term, described_record(_Term)],
) -> BondReport:
    """Give the yield to get the price, or the price to get the yield. The last coupon period earns simple interest."""
    if yield_ is not None and price is not None:
        raise BadInput("`yield` and `price` cannot go together", "Give one of them.")
    if freq not in (1, 2, 3, 4, 6, 12):
        raise BadInput(f"{brief(freq)} coupons a year do not fit the months", "`freq` is 1, 2, 3, 4, 6 or 12.")
    _note_percents(context, face, [("price", price), ("redemption", redemption), *(("call", at.value) for at in call)])
    if redemption is None:
        redemption = face
    if face <= 0 or redemption <= 0 or coupon < 0:
        raise BadInput("the face and the redemption must be above 0, and the coupon 0 or more")
    frequency, price_given = int(freq), price is not None
    security = Bond(face * coupon / 100 / frequency, frequency, redemption, _settlement(term, frequency))
    if price is not None:
        yield_ = security.yield_at(price)
    elif yield_ is not None:
        price = settled(security.dirty_price(yield_) - security.accrued)
    else:
        raise BadInput("a bond needs its yield or its price", "Give `yield` or `price`.")
    calls = [_placed_call(event, term, frequency) for event in call]
    calls.sort(key=lambda at: (-at.position.coupons, at.position.gone))
    called = [security.called(at.price, at.position) for at in calls]
    yields = tuple(early.yield_at(price) for early in called)
    lowest = None
    if calls and not price_given:
        lowest = min(price, *(early.dirty_price(yield_) - early.accrued for early in called))
    risk = security.sensitivity(yield_)
    return BondReport(
        coupon=coupon,
        freq=frequency,
        face=face,
        redemption=redemption,
        years=term.years,
        settle=term.settle,
        maturity=term.maturity,
        basis=term.basis if term.maturity else None,
        price=price,
        yield_=yield_,
        accrued=security.accrued,
        dirty_price=price + security.accrued,
        macaulay=bounded(risk.macaulay),
        modified=bounded(risk.modified),
        convexity=bounded(risk.convexity),
        yield_to_call=yields[0] if calls else None,
        yields_to_call=yields,
        yield_to_worst=min(yield_, *yields) if calls else None,
        price_to_worst=lowest,
        rows=_book_rows(security, term.maturity, yield_) if schedule else (),
        _price_given=price_given,
        _call_times=[at.when for at in calls],
    )


def _note_percents(context: Context, face: Decimal, prices: Sequence[tuple[str, Decimal | None]]) -> None:
    for name, amount in prices:
        if amount and face >= 500 and 20 <= amount <= 200:
            in_units = brief(amount * face / 100)
            context.note(f"`{name}` is in the units of `face`; for {brief(amount)} % of it, type {in_units}")


def _settlement(term: _Term, frequency: int) -> Position:
    years, settle, maturity, basis = term
    if years is not None:
        if settle or maturity:
            raise BadInput(
                f"`years` and `{'settle' if settle else 'maturity'}` cannot go together", "Give one of them."
            )
        if years <= 0:
            raise BadInput("the years to maturity must be above 0")
        return position_by_years(years, frequency)
    if not settle or not maturity:
        raise BadInput("a bond needs its term", "Give `years`, or `settle` (a date, or today) and `maturity`.")
    if settle >= maturity:
        raise BadInput(
            f"settlement on {settle} is on or after maturity on {maturity}", "A bond is bought before it matures."
        )
    return position_by_dates(settle, maturity, frequency, basis)


def _placed_call(event: Event, term: _Term, frequency: int) -> _Call:
    price, span = event
    when = span.first if span and not span.is_range else None
    if when is None or isinstance(when, date) != bool(term.maturity):
        example = "102@2030-06-15" if term.maturity else "102@5, in years"
        raise BadInput(
            f"the call at {brief(price)} needs its {'date' if term.maturity else 'time'}",
            f"With this bond's term, type it as {example}.",
        )
    if price <= 0:
        raise BadInput("a call price must be above 0")
    if isinstance(when, date):
        if term.settle and term.maturity and term.settle < when <= term.maturity:
            return _Call(price, position_by_dates(when, term.maturity, frequency, term.basis), when)
        raise BadInput(f"the call at {when} is not between settlement and maturity")
    years = in_periods(when, ONE, "`call`")
    if term.years and 0 < years <= term.years:
        return _Call(price, position_by_years(term.years - years, frequency), years)
    raise BadInput(f"the call at {brief(years)} is not between settlement and maturity")


def _book_rows(security: Bond, maturity: date | None, rate: Decimal) -> list[BondRow]:
    rows = security.book_values(rate)
    return [
        BondRow(number, coupon_date(maturity, security.frequency, len(rows) - number) if maturity else None, *row)
        for number, row in enumerate(rows, 1)
    ]
