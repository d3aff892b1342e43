"""`depreciation`."""

from __future__ import annotations

from decimal import Decimal

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.core.assets.depreciation import METHODS, Asset, depreciate
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ONE, ZERO
from tvmcalc.language.options import Option
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Column, Figure, Result, Table

_COLUMNS = [Column("year", "Year", "count"), Column("depreciation", "Depreciation"), Column("book_value", "Book value")]


@command(
    Option("cost", "AMOUNT", "what the asset cost"),
    Option("salvage", "AMOUNT", "what it is worth at the end (default 0)"),
    Option("life", "YEARS", "its useful life"),
    Option("method", "|".join(METHODS), "default sl"),
    Option("factor", "TIMES", "for db and dbx: the rate is factor/life (default 2)"),
    Option("start-month", "MONTH", "in service from the start of this month, 1 to 12 (default 1)"),
    examples=[
        "depreciation --cost 30k --salvage 7500 --life 10 --method syd",
        "depreciation --cost 10k --life 5 --method dbx --start-month 7",
    ],
)
def depreciation(given: Given) -> Result:
    """sl is straight line, syd the sum of the years' digits, and db declining balance, as in a spreadsheet's DDB.

    dbx is declining balance that crosses over to straight line once that is larger.
    """
    given.require("cost", "life")
    month = given.whole("start-month", 1) if "start-month" in given else 1
    if month > 12:
        raise BadInput(f"--start-month is a month from 1 to 12, not {month}")
    asset = Asset(
        given.number("cost"),
        given.number("salvage") if "salvage" in given else ZERO,
        given.length("life", ONE),
        given.choice("method", METHODS, "sl"),
        given.number("factor") if "factor" in given else Decimal(2),
        month,
    )
    if asset.factor >= 100 and asset.method.startswith("db"):
        given.note(f"--factor is a multiple, not a percent; type {display(asset.factor / 100, 'number')} for that")
    rows = depreciate(asset)
    total = sum((row.depreciation for row in rows), ZERO)
    if rows[-1].book_value - asset.salvage >= Decimal("0.01"):
        given.note("declining balance ends above the salvage value; --method dbx reaches it")
    figures = [
        Figure("method", "Method", asset.method, "text", INPUT, METHODS[asset.method].partition(",")[0]),
        Figure("cost", "Cost", asset.cost, role=INPUT),
        Figure("salvage", "Salvage value", asset.salvage, role=INPUT),
        Figure("life", "Life", asset.life, "periods", INPUT, "years"),
        Figure("factor", "Factor", asset.factor, "number", INPUT if asset.method.startswith("db") else HIDDEN),
        Figure("start_month", "First month", month, "count", INPUT if month > 1 else HIDDEN),
        Figure("total", "Total depreciation", total, role=ANSWER),
    ]
    return Result("Depreciation", figures, "table", Table(_COLUMNS, rows, ["Total", total, None]))
