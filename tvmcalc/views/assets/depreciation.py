"""`depreciation`."""

from tvmcalc.calculations.assets.depreciation import DepreciationReport, depreciation
from tvmcalc.core.assets.depreciation import METHODS
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Column, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures, table_of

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
        figure("start_month", "First month", "count", INPUT if report.start_month > 1 else HIDDEN),
        figure("total", "Total depreciation", role=ANSWER),
    ]
    return Result("Depreciation", figures, "table", table_of(report.rows, _COLUMNS, ["depreciation"]))
