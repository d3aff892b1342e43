"""`bond`."""

from __future__ import annotations

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.core.assets.bond import Bond, Position, coupon_date, position_by_dates, position_by_years
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import HUNDRED, ONE, ZERO, brief, settled
from tvmcalc.language.dates import looks_like_date, read_date, settle_order
from tvmcalc.language.options import Option
from tvmcalc.language.registers import Registers
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Column, Figure, Result, Table

from .calendar import BASIS, DATE_ORDER, basis, date_order
from .durations import duration_figures

_FREQUENCIES = (1, 2, 3, 4, 6, 12)
_TERM = "Term"


class _Term(NamedTuple):
    """Either two dates, or a number of years."""

    frequency: int
    settle: date | None = None
    maturity: date | None = None
    basis: str = ""
    order: str | None = None
    years: Decimal = ZERO

    @property
    def position(self) -> Position:
        if self.settle and self.maturity:
            return position_by_dates(self.settle, self.maturity, self.frequency, self.basis)
        return position_by_years(self.years, self.frequency)


@command(
    Option("coupon", "PERCENT", "the coupon, in percent of the face a year"),
    Option("yield", "PERCENT", "the yield a year, compounded at the coupon frequency"),
    Option("price", "AMOUNT", "the clean price, in the units of --face"),
    Option("freq", "TIMES", "coupons a year (default 2)", suggestions=("annual", "semiannual", "quarterly", "monthly")),
    Option("face", "AMOUNT", "the face value (default 100)"),
    Option("redemption", "AMOUNT", "what is repaid at maturity (default: the face)"),
    Option("call", "PRICE@WHEN", "callable: 102@2030-06-15, or 102@5 in years; may be repeated"),
    Option("schedule", "", "the book value, and the amortization of the premium or discount"),
    Option("years", "YEARS", "years to maturity", _TERM),
    Option("settle", "DATE", "the settlement date, or today", _TERM),
    Option("maturity", "DATE", "the maturity date", _TERM),
    BASIS._replace(help=BASIS.help.replace("default act/365", "default act/act"), panel=_TERM),
    DATE_ORDER._replace(panel=_TERM),
    examples=[
        "bond --coupon 5 --years 10 --yield 4.5",
        "bond --coupon 6 --settle 2027-03-10 --maturity 2035-06-15 --price 104 --call 102@2030-06-15",
    ],
)
def bond(given: Given) -> Result:
    """Give the yield to get the price, or the price to get the yield. The last coupon period earns simple interest."""
    given.require("coupon")
    if not (known := given.at_most_one("yield", "price")):
        raise BadInput("a bond needs its yield or its price", "Give --yield or --price.")
    term, coupon = _read_term(given), given.rate("coupon")
    face = given.number("face") if "face" in given else HUNDRED
    redemption = given.number("redemption") if "redemption" in given else face
    if face <= 0 or redemption <= 0 or coupon < 0:
        raise BadInput("the face and the redemption must be above 0, and the coupon 0 or more")
    security = Bond(face * coupon / 100 / term.frequency, term.frequency, redemption, term.position)
    if known == "yield":
        rate = given.rate("yield")
        price = settled(security.dirty_price(rate) - security.accrued)
    else:
        price = given.number("price")
        rate = security.yield_at(price)
    _note_slips(given, face)
    figures = [
        Figure(
            "coupon", "Coupon", coupon, "rate", INPUT, f"in {term.frequency} payments a year" * (term.frequency > 1)
        ),
        Figure("freq", "", term.frequency, "count", HIDDEN),
        Figure("face", "Face value", face, role=INPUT),
        Figure("redemption", "Redemption", redemption, role=HIDDEN if redemption == face else INPUT),
        Figure("years", "Years to maturity", term.years or None, "periods", INPUT),
        Figure("settle", "Settlement", term.settle, "date", INPUT, term.basis),
        Figure("maturity", "Maturity", term.maturity, "date", INPUT),
        Figure("basis", "", term.basis or None, "text", HIDDEN),
        Figure("price", "Clean price", price, _price_kind(face), INPUT if known == "price" else ANSWER),
        Figure("yield", "Yield to maturity", rate, "rate", INPUT if known == "yield" else ANSWER),
        Figure("accrued", "Accrued interest", security.accrued, _price_kind(face)),
        Figure("dirty_price", "Dirty price", price + security.accrued, _price_kind(face)),
        *duration_figures(*security.sensitivity(rate), "years"),
    ]
    figures += _call_figures(given, security, term, price, rate, _price_kind(face))
    if "schedule" in given:
        return Result("Bond", figures, "table", _schedule(security, term, rate))
    return Result("Bond", figures)


def _note_slips(given: Given, face: Decimal) -> None:
    prices = [(name, given.text(name)) for name in ("price", "redemption") if name in given]
    for name, typed in [*prices, *(("call", typed) for typed, _ in given.events("call"))]:
        amount = given.number(name, typed)
        if face >= 500 and 20 <= amount <= 200:
            given.note(
                f"--{name} is in the units of --face; for {brief(amount)} % of it, type {brief(amount * face / 100)}"
            )
        if ticks := re.fullmatch(r"([0-9]+)-([0-2][0-9]|3[01])", typed):
            given.note(f"{typed} is read as {brief(amount)}; for 32nds, type {ticks[1]}+{int(ticks[2])}/32")


def _price_kind(face: Decimal) -> str:
    """A price per 100 is quoted to more than cents."""
    return "factor" if face <= HUNDRED else "money"


def _read_term(given: Given) -> _Term:
    times = Registers(py=given.setting("py", given.text("freq", "2"), option="freq")).py
    if times not in _FREQUENCIES:
        raise BadInput(f"{brief(times)} coupons a year do not fit the months", "--freq is 1, 2, 3, 4, 6 or 12.")
    rule = basis(given, "act/act")
    given.at_most_one("years", "settle")
    if given.at_most_one("years", "maturity") == "years":
        if (years := given.length("years", ONE)) <= 0:
            raise BadInput("the years to maturity must be above 0")
        return _Term(int(times), years=years)
    if "settle" not in given or "maturity" not in given:
        raise BadInput("a bond needs its term", "Give --years, or --settle (a date, or today) and --maturity.")
    texts = [given.text("settle"), given.text("maturity")]
    order = date_order(given) or settle_order(texts)
    settle, maturity = (read_date(text, order) for text in texts)
    if settle >= maturity:
        raise BadInput(
            f"settlement on {settle} is on or after maturity on {maturity}", "A bond is bought before it matures."
        )
    return _Term(int(times), settle, maturity, rule, order)


def _read_call(given: Given, typed: str, when: str, term: _Term) -> tuple[Decimal, Position, date | Decimal]:
    if not when or looks_like_date(when) != bool(term.maturity):
        example = "102@2030-06-15" if term.maturity else "102@5, in years"
        raise BadInput(
            f"the call at {typed[:40]} needs its {'date' if term.maturity else 'time'}",
            f"With this bond's term, type it as {example}.",
        )
    if (price := given.number("call", typed)) <= 0:
        raise BadInput("a call price must be above 0")
    if term.settle and term.maturity:
        if term.settle < (day := read_date(when, term.order)) <= term.maturity:
            return price, position_by_dates(day, term.maturity, term.frequency, term.basis), day
    elif 0 < (years := given.length("call", ONE, when)) <= term.years:
        return price, position_by_years(term.years - years, term.frequency), years
    raise BadInput(f"the call at {when} is not between settlement and maturity")


def _call_figures(given: Given, security: Bond, term: _Term, price: Decimal, rate: Decimal, kind: str) -> list[Figure]:
    calls = sorted(
        (_read_call(given, *event, term) for event in given.events("call")),
        key=lambda call: (-call[1].coupons, call[1].gone),
    )
    if not calls:
        return []
    bonds = [security.called(amount, position) for amount, position, _ in calls]
    yields = [called.yield_at(price) for called in bonds]
    labels = [str(when) if isinstance(when, date) else f"year {brief(when)}" for _, _, when in calls]
    worst, label = min([(rate, "maturity"), *zip(yields, labels, strict=True)], key=lambda pair: pair[0])
    figures = [
        Figure("yield_to_call", "Yield to first call", yields[0], "rate", DETAIL, labels[0]),
        Figure("yields_to_call", "", tuple(yields), "rate", HIDDEN),
        Figure("yield_to_worst", "Yield to worst", worst, "rate", DETAIL, label),
    ]
    if "yield" in given:
        lowest = min(price, *(called.dirty_price(rate) - called.accrued for called in bonds))
        figures.append(Figure("price_to_worst", "Price to worst", lowest, kind))
    return figures


def _schedule(security: Bond, term: _Term, rate: Decimal) -> Table:
    rows = security.book_values(rate)
    columns = [Column("period", "No.", "count"), Column("date", "Date", "date", hidden=not term.maturity)]
    columns += [Column(name, name.replace("_", " ").capitalize()) for name in rows[0]._fields]
    body = [
        (number, coupon_date(term.maturity, term.frequency, len(rows) - number) if term.maturity else None, *row)
        for number, row in enumerate(rows, 1)
    ]
    return Table(columns, body, ["Total", None, *(sum((row[index] for row in rows), ZERO) for index in range(3)), None])
