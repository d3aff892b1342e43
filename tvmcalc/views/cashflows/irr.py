"""`irr`."""

from tvmcalc.calculations.cashflows.irr import IrrReport, irr
from tvmcalc.calculations.cashflows.irr_by import GroupsReport
from tvmcalc.core.errors import BadInput
from tvmcalc.output.result import ANSWER, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.views.charts import Plot
from tvmcalc.views.figures import Figures

from .irr_by import groups_result
from .npv_profile import npv_profile


@command(
    irr,
    "irr -1000 300x5",
    "irr -1000@2024-01-15 1100@2025-03-01",
    "irr --file trades.csv 52000@2026-12-31",
    "irr --file broker.csv 52000@2026-12-31 --paid Type=deposit --received Type=withdrawal",
    "irr --file export.csv --column amount=Total --by Account --close A=5900@2026-12-31",
)
def show_irr(report: IrrReport | GroupsReport, *, plot: Plot = False) -> Result:
    if isinstance(report, GroupsReport):
        if plot:
            raise BadInput("`by` and `plot` cannot go together", "Give one of them.")
        return groups_result(report)
    figure = Figures(report)
    figures = [
        *figure.flows(),
        figure("irr", "IRR", "rate", ANSWER, "a year" if report._series.dates or report.py != 1 else "a period"),
        figure.roots(),
    ]
    charts = [npv_profile(report._series.flows, report._convention, report.roots)] if plot else []
    columns = [Column("kind", "Counted", "text"), Column("flows", "Flows", "count"), Column("total", "Total")]
    view = Table(columns, report._counted) if report._counted else None
    return Result("Yield", figures, "answer", view=view, charts=charts)
