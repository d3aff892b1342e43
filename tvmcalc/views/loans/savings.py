"""`savings`."""

from collections.abc import Sequence
from itertools import accumulate

from tvmcalc.calculations.loans.savings import SavingsReport, savings
from tvmcalc.core.loans.schedule import Row
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Chart, Column, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.charts import Plot, trace
from tvmcalc.views.figures import Figures

from .schedules import schedule_table, term_figures

_AMOUNTS = [Column("payment", "Deposit"), Column("interest", "Interest"), Column("balance", "Balance")]


@command(
    savings,
    "savings --pmt 500 --i 7 --py 12 --n 30y --g 3 --every 1y --by year",
    "savings --fv 50k --pv 5000 --i 4 --py 12 --n 5y",
)
def show_savings(report: SavingsReport, *, plot: Plot = False) -> Result:
    figure = Figures(report)
    solved = report._solved
    grows = bool(report.g or report.q)
    figures = [
        figure("payment", "First deposit" if grows else "Deposit", role=ANSWER if solved == "pmt" else INPUT),
        figure("last_payment", "Last deposit", role=INPUT if grows or solved else HIDDEN),
        figure("payments", "Deposits", "count", ANSWER if solved == "n" else INPUT),
        figure("balance", "Final balance", role=INPUT if solved else ANSWER),
        figure("total_paid", "Total deposited"),
        figure("interest", "Interest earned"),
        *term_figures(report, {"pv": "Opening balance"}),
    ]
    charts = [_growth(report._chosen)] if plot else []
    return Result("Savings", figures, "table", schedule_table(report.rows, _AMOUNTS), charts=charts)


def _growth(rows: Sequence[Row]) -> Chart:
    periods = [rows[0].period - 1, *(row.period for row in rows)]
    opening = rows[0].balance - rows[0].payment - rows[0].interest
    lines = [
        trace("balance", periods, [opening, *(row.balance for row in rows)]),
        trace("paid in", periods, accumulate((row.payment for row in rows), initial=opening)),
    ]
    return Chart("Growth of the savings", "deposit", lines)
