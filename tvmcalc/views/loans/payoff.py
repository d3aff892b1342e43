"""`payoff`."""

from typing import Annotated

from tvmcalc.calculations.loans.payoff import PayoffReport, payoff
from tvmcalc.core.interest.daycount import day_count
from tvmcalc.core.precision import brief
from tvmcalc.output.result import ANSWER, INPUT, Column, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import FLAG
from tvmcalc.views.figures import Figures, table_of

from .schedules import money_format

_SCHEDULE = Parameter(FLAG, "in a pipe, give the rows in place of the payoff")


@command(
    payoff,
    "payoff 450@2027-02-03 450@2027-03-01 --pv 22k --i 7.9 --loan-date 2027-01-02 --on 2027-03-20",
    "payoff --file payments.csv --pv 22k --i 7.9 --loan-date 2025-01-02 --schedule",
)
def show_payoff(report: PayoffReport, *, schedule: Annotated[bool, _SCHEDULE] = False) -> Result:
    figure = Figures(report)
    history = report._history
    money = money_format(history.rounding.unit)
    since = report.rows[-1].date if report.rows else report.loan_date
    days = day_count(since, report.on, report.basis)
    accrued = f"{days:,} {'day' if days == 1 else 'days'} since {since}"
    if report.rows and report.rows[-1].unpaid_interest:
        accrued += ", and unpaid"
    figures = [
        figure("payoff", "Payoff", money, ANSWER, f"on {report.on}"),
        figure("balance", "Balance", money, INPUT),
        figure("accrued", "Interest owed", money, INPUT, accrued),
        figure("per_diem", "Per diem", money if history.round_per_diem else "periods", remark=_per_diem(report)),
        *map(figure.hidden, ("pv", "i", "loan_date", "on", "basis")),
    ]
    columns = [
        Column("date", "Date", "date"),
        Column("days", "Days", "count"),
        *(Column(key, key.capitalize(), money) for key in ("payment", "interest", "principal")),
        Column("unpaid_interest", "Unpaid", money, hidden=not any(row.unpaid_interest for row in report.rows)),
        Column("balance", "Balance", money),
    ]
    table = table_of(report.rows, columns, ("payment", "interest", "principal"))
    return Result("Payoff", figures, "table" if schedule else "answer", table)


def _per_diem(report: PayoffReport) -> str:
    return f"at {brief(report._rate)} %, {report.basis}"
