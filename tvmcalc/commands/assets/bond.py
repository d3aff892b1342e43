"""`bond`: a bond's price, yield, risk and book value, to maturity or to a call."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, NamedTuple, get_args

from tvmcalc.commands.figures import Explain, Figures, table_of
from tvmcalc.core.assets.bond import Bond, PartPeriod
from tvmcalc.core.assets.coupons import BondLife
from tvmcalc.core.errors import BadInput, MissingInput
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import HUNDRED, TRUSTED, ZERO, brief, settled
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Column, Figure, Format, Result
from tvmcalc.parameters.calendar import DATE, basis_parameter
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter, described_record
from tvmcalc.parameters.events import Event, events_kind
from tvmcalc.parameters.kinds import FLAG, MONEY, RATE, YEARS, choice, read_number
from tvmcalc.parameters.registers import like_register
from tvmcalc.parameters.report import Report


def _read_price(value: object, context: Context) -> Decimal:
    price = read_number(value, context)
    if isinstance(value, str) and (ticks := re.fullmatch(r"([0-9]+)-([0-2][0-9]|3[01])", value)):
        context.warn(f"{value} is read as {brief(price)}; for 32nds, type {ticks[1]}+{int(ticks[2])}/32")
    return price


_PRICE = MONEY._replace(read=_read_price)
_FREQUENCY = like_register("py")._replace(choices=("annual", "semiannual", "quarterly", "monthly"))
_CALL = Parameter(
    events_kind("PRICE@WHEN", _read_price),
    "a call price and its date or year: 102@2030-06-15, 102@5, 102@5,7,9 or 102@5..9; may be repeated",
)
_SCHEDULE = Parameter(FLAG, "the book value, and the amortization of the premium or discount")
_REDEMPTION = Parameter(_PRICE, "what is repaid at maturity (default: the face)")
_YIELD = Parameter(RATE, "the yield a year, compounded `cy` times")
_PART_PERIOD = Parameter(
    choice("part-period", get_args(PartPeriod)),
    "the time to the next coupon earns compound (default) or simple interest, as at US Treasury auctions",
    placeholder="HOW",
)
_COMPOUNDING = Parameter(like_register("cy"), "the yield's compoundings a year, or cont (default: `freq`)")


class _GivenTerm(NamedTuple):
    """Either two dates, or a number of years."""

    years: Annotated[Decimal | None, Parameter(YEARS, "years to maturity", "Term")] = None
    settle: Annotated[date | None, Parameter(DATE, "the settlement date, or today", "Term")] = None
    maturity: Annotated[date | None, Parameter(DATE, "the maturity date", "Term")] = None
    basis: Annotated[str, basis_parameter("act/act", "Term")] = "act/act"


class BondRow(NamedTuple):
    period: int
    date: date | None
    coupon: Decimal
    interest: Decimal
    amortization: Decimal
    book_value: Decimal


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
    worst_at: date | Decimal | None
    macaulay_convexity: Decimal | None
    cy: Decimal | Literal["cont"] | None
    rows: Sequence[BondRow]
    explanation: tuple[str, ...] = ()
    _bond: Bond
    _price_given: bool
    _first_call_at: date | Decimal | None
    _worst_yield_at: date | Decimal | None


def bond(
    context: Context,
    *,
    coupon: Annotated[Decimal, Parameter(RATE, "the coupon, in percent of the face a year")],
    yield_: Annotated[Decimal | None, _YIELD] = None,
    price: Annotated[Decimal | None, Parameter(_PRICE, "the clean price, in the units of `face`")] = None,
    freq: Annotated[Decimal, Parameter(_FREQUENCY, "coupons a year (default 2)")] = Decimal(2),
    cy: Annotated[Decimal | None, _COMPOUNDING] = None,
    face: Annotated[Decimal, Parameter(MONEY, "the face value (default 100)")] = HUNDRED,
    redemption: Annotated[Decimal | None, _REDEMPTION] = None,
    call: Annotated[Sequence[Event], _CALL] = (),
    schedule: Annotated[bool, _SCHEDULE] = False,
    part_period: Annotated[PartPeriod, _PART_PERIOD] = "compound",
    term: Annotated[_GivenTerm, described_record(_GivenTerm)],
) -> BondReport:
    """Give the yield to get the price, or the price to get the yield. The last coupon period earns simple interest."""
    if yield_ is not None and price is not None:
        raise BadInput("`yield` and `price` cannot go together", "Give one of them.")
    if freq not in (1, 2, 3, 4, 6, 12):
        raise BadInput(f"{brief(freq)} coupons a year do not fit the months", "`freq` is 1, 2, 3, 4, 6 or 12.")
    _warn_of_percents(
        context, face, [("price", price), ("redemption", redemption), *(("call", at.value) for at in call)]
    )
    if redemption is None:
        redemption = face
    if face <= 0 or redemption <= 0 or coupon < 0:
        raise BadInput("the face and the redemption must be above 0, and the coupon 0 or more")
    frequency = int(freq)
    life = _term(term, frequency)
    security = Bond(
        face * coupon / 100 / frequency, frequency, redemption, life.position(life.start), cy, part_period=part_period
    )
    price_given = price is not None
    if price is not None:
        yield_ = security.yield_at(price)
    elif yield_ is not None:
        price = settled(security.dirty_price(yield_) - security.accrued)
    else:
        raise MissingInput("a bond needs its yield or its price", "Give `yield` or `price`.")
    calls = []
    if call:
        from .bond_calls import called_bonds

        calls = called_bonds(security, life, call)
    yields = [_Outcome(early.yield_at(price), when) for when, early in calls]
    worst_yield = _worst([_Outcome(yield_, life.end), *yields])
    if price_given:
        worst_case = worst_yield
    else:
        prices = [_Outcome(settled(early.dirty_price(yield_) - early.accrued), when) for when, early in calls]
        worst_case = _worst([_Outcome(price, life.end), *prices])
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
        yield_to_call=yields[0].value if calls else None,
        yields_to_call=tuple(outcome.value for outcome in yields),
        yield_to_worst=worst_yield.value if calls else None,
        price_to_worst=worst_case.value if calls and not price_given else None,
        worst_at=worst_case.when if calls else None,
        macaulay_convexity=bounded(risk.macaulay_convexity),
        cy="cont" if cy is not None and cy.is_infinite() else cy,
        rows=_book_rows(security, life, yield_) if schedule else (),
        _bond=security,
        _price_given=price_given,
        _first_call_at=calls[0][0] if calls else None,
        _worst_yield_at=worst_yield.when,
    )


def _warn_of_percents(context: Context, face: Decimal, prices: Sequence[tuple[str, Decimal | None]]) -> None:
    for name, amount in prices:
        if amount and face >= 500 and 20 <= amount <= 200:
            in_units = brief(amount * face / 100)
            context.warn(f"`{name}` is in the units of `face`; for {brief(amount)} % of it, type {in_units}")
        elif amount and "face" not in context.given and 500 <= amount <= 2000:
            context.warn(f"`{name}` is for a face value of 100; if it is for one of 1,000, add `face 1000`")


def _term(given: _GivenTerm, frequency: int) -> BondLife[Any]:
    years, settle, maturity, basis = given
    if years is not None:
        if settle or maturity:
            other = "settle" if settle else "maturity"
            raise BadInput(f"`years` and `{other}` cannot go together", "Give one of them.")
        if years <= 0:
            raise BadInput("the years to maturity must be above 0")
        return BondLife(ZERO, years, frequency, basis)
    if not settle or not maturity:
        raise MissingInput("a bond needs its term", "Give `years`, or `settle` (a date, or today) and `maturity`.")
    if settle >= maturity:
        raise BadInput(
            f"settlement on {settle} is on or after maturity on {maturity}", "A bond is bought before it matures."
        )
    return BondLife(settle, maturity, frequency, basis)


class _Outcome(NamedTuple):
    """A yield or a price, if the bond is redeemed `when`."""

    value: Decimal
    when: date | Decimal


def _worst(outcomes: Sequence[_Outcome]) -> _Outcome:
    """The lowest outcome. Of those that only rounding parts, as for a bond at par, it is the first."""
    return min(outcomes, key=lambda outcome: TRUSTED.plus(outcome.value))


def _book_rows(security: Bond, term: BondLife[Any], rate: Decimal) -> list[BondRow]:
    rows = zip(term.coupon_times(), security.book_values(rate, term.whole_periods()), strict=True)
    return [
        BondRow(number, when if isinstance(when, date) else None, *row) for number, (when, row) in enumerate(rows, 1)
    ]


_SUMMED = ("coupon", "interest", "amortization")


@command(
    bond,
    "bond --coupon 5 --years 10 --yield 4.5",
    "bond --coupon 6 --settle 2027-03-10 --maturity 2035-06-15 --price 104 --call 102@2030-06-15",
    "bond --coupon 8 --years 10 --yield 6 --cy 1 --call 100@5..9",
)
def show_bond(report: BondReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    # A price per 100 is quoted to more than cents.
    price: Format = "factor" if report.face <= HUNDRED else "money"
    simple = report._bond.part_period == "simple"
    figures = [
        figure(
            "coupon",
            "Coupon",
            "rate",
            INPUT,
            f"in {report.freq} payments a year" if report.freq > 1 and report.coupon else "",
        ),
        figure.hidden("freq"),
        figure("face", "Face value", role=INPUT),
        figure("redemption", "Redemption", role=HIDDEN if report.redemption == report.face else INPUT),
        figure("years", "Years to maturity", "periods", INPUT),
        figure("settle", "Settlement", "date", INPUT, report.basis or ""),
        figure("maturity", "Maturity", "date", INPUT),
        figure.hidden("basis"),
        figure("price", "Clean price", price, INPUT if report._price_given else ANSWER),
        figure("yield", "Yield to maturity", "rate", ANSWER if report._price_given else INPUT, _compounding(report)),
        figure("accrued", "Accrued interest", price),
        figure("dirty_price", "Dirty price", price, remark="the part period earns simple interest" if simple else ""),
        *figure.durations("years"),
        *_call_figures(report, price),
        figure.macaulay_convexity(),
    ]
    if report.cy is not None:
        figures.append(figure.hidden("cy"))
    explanation = []
    if explain:
        from .bond_working import explain_bond

        explanation = explain_bond(report._bond, report.yield_, report._price_given)
    if not report.rows:
        return Result("Bond", figures, explanation=explanation)
    columns = [Column("period", "No.", "count"), Column("date", "Date", "date", hidden=not report.maturity)]
    columns += [Column(key, key.replace("_", " ").capitalize()) for key in (*_SUMMED, "book_value")]
    return Result("Bond", figures, "table", table_of(report.rows, columns, _SUMMED), explanation=explanation)


def _compounding(report: BondReport) -> str:
    if report.cy is None:
        return ""
    if report.cy == "cont":
        return "compounded continuously"
    return "effective" if report.cy == 1 else f"compounded {brief(report.cy)} times a year"


def _call_figures(report: BondReport, price: Format) -> list[Figure]:
    if report.yield_to_worst is None:
        return []
    figure = Figures(report)
    figures = [
        figure("yield_to_call", "Yield to first call", "rate", remark=_ending(report, report._first_call_at)),
        figure.hidden("yields_to_call"),
        figure("yield_to_worst", "Yield to worst", "rate", remark=_ending(report, report._worst_yield_at)),
    ]
    if report.price_to_worst is not None:
        figures.append(figure("price_to_worst", "Price to worst", price, remark=_ending(report, report.worst_at)))
    return [*figures, figure.hidden("worst_at", "date" if report.maturity else "periods")]


def _ending(report: BondReport, when: date | Decimal | None) -> str:
    if when in (report.maturity, report.years):
        return "maturity"
    return f"year {brief(when)}" if isinstance(when, Decimal) else str(when)
