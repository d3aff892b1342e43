"""`depreciation`: an asset's depreciation."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Figures, table_of
from tvmcalc.core.assets.depreciation import METHODS, Asset, Year, depreciate
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import CENT, ONE, ZERO, brief
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Column, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import MONEY, NUMBER, YEARS, choice
from tvmcalc.parameters.report import Report

_METHOD = Parameter(choice("method", METHODS), "how the cost is spread over the years (default sl)")
_FACTOR = Parameter(NUMBER, "for db and dbx: the rate is factor/life (default 2)", placeholder="TIMES")
_MONTH = Parameter(NUMBER, "in service from the start of this month (default 1); 3.5 is mid-March", placeholder="MONTH")


class DepreciationReport(Report):
    method: str
    cost: Decimal
    salvage: Decimal
    life: Decimal
    factor: Decimal
    start_month: int | Decimal
    total: Decimal
    rows: Sequence[Year]


def depreciation(
    context: Context,
    *,
    cost: Annotated[Decimal, Parameter(MONEY, "what the asset cost")],
    salvage: Annotated[Decimal, Parameter(MONEY, "what it is worth at the end (default 0)")] = ZERO,
    life: Annotated[Decimal, Parameter(YEARS, "its useful life")],
    method: Annotated[str, _METHOD] = "sl",
    factor: Annotated[Decimal, _FACTOR] = Decimal(2),
    start_month: Annotated[Decimal, _MONTH] = ONE,
) -> DepreciationReport:
    """sl is straight line, syd the sum of the years' digits, and db declining balance, as in a spreadsheet's DDB.

    dbx is declining balance that crosses over to straight line once that is larger.
    """
    if not 1 <= start_month < 13:
        raise BadInput(
            f"`start-month` is a month from 1 to 12, not {brief(start_month)}", "3.5 is the middle of March."
        )
    if factor >= 100 and method.startswith("db"):
        context.warn(f"`factor` is a multiple, not a percent; type {brief(factor / 100)} for that")
    asset = Asset(cost, salvage, life, method, factor, start_month if start_month % 1 else int(start_month))
    rows = depreciate(asset)
    if rows[-1].book_value - salvage >= CENT:
        context.note("declining balance ends above the salvage value; `method dbx` reaches it")
    return DepreciationReport(**asset._asdict(), total=sum((row.depreciation for row in rows), ZERO), rows=rows)


_COLUMNS = [Column("year", "Year", "count"), Column("depreciation", "Depreciation"), Column("book_value", "Book value")]


@command(
    depreciation,
    "depreciation --cost 30k --salvage 7500 --life 10 --method syd",
    "depreciation --cost 10k --life 5 --method dbx --start-month 7",
)
def show_depreciation(report: DepreciationReport) -> Result:
    figure = Figures(report)
    figures = [
        figure("method", "Method", "text", INPUT, METHODS[report.method].partition(",")[0]),
        figure("cost", "Cost", role=INPUT),
        figure("salvage", "Salvage value", role=INPUT),
        figure("life", "Life", "periods", INPUT, "years"),
        figure("factor", "Factor", "number", INPUT if report.method.startswith("db") else HIDDEN),
        figure(
            "start_month",
            "First month",
            "periods" if report.start_month % 1 else "count",
            INPUT if report.start_month > 1 else HIDDEN,
        ),
        figure("total", "Total depreciation", role=ANSWER),
    ]
    return Result("Depreciation", figures, "table", table_of(report.rows, _COLUMNS, ["depreciation"]))
