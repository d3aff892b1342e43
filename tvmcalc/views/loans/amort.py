"""`amort`."""

from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.calculations.loans.amort import AmortReport, amort
from tvmcalc.core.loans.schedule import Row
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Chart, Column, Figure, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.charts import Plot, trace
from tvmcalc.views.figures import Figures

from .schedules import schedule_table, term_figures

_AMOUNTS = [Column(name, name.capitalize()) for name in ("payment", "interest", "principal", "balance")]
_WITH_FUND = [
    *(column._replace(hidden=column.key in ("interest", "principal")) for column in _AMOUNTS),
    Column("lender_interest", "To lender"),
    Column("deposit", "Deposit"),
    Column("fund_interest", "Fund interest"),
    Column("fund", "Fund"),
]


@command(
    amort,
    "amort --pv 200k --i 6.5 --py 12 --n 30y --by year",
    "amort --pv 200k --i 6.5 --py 12 --n 30y --extra 200 --extra 5000@24",
    "amort --pv 30k --fv 15k --i 6 --py 12 --n 3y --begin",
    "amort --pv 20k --i 8 --py 12 --pmt 500 --start 2027-01-31",
)
def show_amort(report: AmortReport, *, plot: Plot = False) -> Result:
    table = schedule_table(report.rows, _AMOUNTS if report._loan.fund_rate is None else _WITH_FUND)
    figures = [*_figures(report), *term_figures(report, {"fv": "Owed at the end"})]
    return Result("Loan", figures, "table", table, charts=_charts(report._chosen) if plot else [])


def _figures(report: AmortReport) -> list[Figure]:
    figure, loan, rows = Figures(report), report._loan, report._chosen
    whole = report.payments == report._count
    span = "" if whole else f"payments {rows[0].period} to {rows[-1].period}"
    first = "First payment" if report.g or report.q or loan.rate_changes else "Payment"
    last = "Last payment" if whole else f"Last payment, no. {report._count:,}"
    figures = [
        figure("payment", first, role=ANSWER, remark="without the extra" if loan.extra_each else ""),
        figure("payments", "Payments", "count", INPUT, span or _duration(report.payments, report.py)),
        figure("last_payment", last, role=INPUT, remark=str(report._last_date or "")),
        figure("total_paid", "Total paid", remark=span),
        figure("interest", "Interest", remark=span),
        figure("principal", "Principal", remark=span),
        figure("balance", "Balance left", role=HIDDEN if whole and not report.balance else DETAIL),
    ]
    if loan.extra_each or loan.extras:
        sooner = _duration(report.payments_saved or 0, report.py)
        figures.append(figure("interest_saved", "Interest saved by extras"))
        figures.append(figure("payments_saved", "Payments saved", "count", remark=sooner))
    return figures


def _duration(count: int, py: Decimal) -> str:
    if py == 1:
        return ""
    years, months = divmod(round(12 * count / py), 12)
    parts = ((years, "year"), (months, "month"))
    return " ".join(f"{number} {unit if number == 1 else unit + 's'}" for number, unit in parts if number)


def _charts(rows: Sequence[Row]) -> list[Chart]:
    periods = [row.period for row in rows]
    balances = [rows[0].balance + rows[0].principal, *(row.balance for row in rows)]
    split = [trace(name, periods, (getattr(row, name) for row in rows)) for name in ("interest", "principal")]
    return [
        Chart("Balance", "payment", [trace("balance", [periods[0] - 1, *periods], balances)]),
        Chart("What each payment goes to", "payment", split),
    ]
