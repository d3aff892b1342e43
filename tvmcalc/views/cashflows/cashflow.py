"""`cashflow`."""

from typing import Annotated

from tvmcalc.calculations.cashflows.cashflow import CashflowReport, cashflow
from tvmcalc.output.result import ANSWER, Column, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import FLAG
from tvmcalc.views.charts import Plot
from tvmcalc.views.figures import Figures, table_of
from tvmcalc.views.laws import law_figures

from .npv_profile import npv_profile

_SCHEDULE = Parameter(FLAG, "in a pipe, give the discounting table in place of the figures")
_AMOUNTS = [
    Column("amount", "Flow"),
    Column("factor", "Factor", "factor"),
    Column("pv", "Present value"),
    Column("cumulative", "Running total"),
]


@command(cashflow, "cashflow -1000 500 300 800 --i 8", "cashflow --file project.xlsx --i 8 --plot")
def show_cashflow(
    report: CashflowReport, *, schedule: Annotated[bool, _SCHEDULE] = False, plot: Plot = False
) -> Result:
    figure = Figures(report)
    if report._series.dates:
        unit = "years"
        times = [Column("date", "Date", "date"), Column("time", "Years", "periods")]
    else:
        unit = "periods"
        times = [Column("time", "Time", "periods")]
    figures = [
        *law_figures(report),
        figure("npv", "Net present value", role=ANSWER),
        figure("nfv", "Net future value"),
        figure.rate_or_none("irr", "IRR"),
        figure.roots(),
        figure("mirr", "MIRR", "rate"),
        figure("payback", "Payback", "periods", remark=unit),
        figure("discounted_payback", "Discounted payback", "periods", remark=unit),
        figure("equated_time", "Equated time", "periods", remark=unit),
        figure("equated_time_approx", "Equated time, approximate", "periods", remark=unit),
        *figure.durations(unit),
        figure.macaulay_convexity(),
    ]
    table = table_of(report.rows, [*times, *_AMOUNTS], ("amount", "pv"))
    charts = [npv_profile(report._series.flows, report._convention, report.roots)] if plot else []
    return Result("Cash flows", figures, "table" if schedule else "figures", table, charts=charts)
