"""`days`: days and years between two dates."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Figures
from tvmcalc.core.interest.daycount import day_count, year_fraction
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.calendar import DATE, basis_parameter
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.report import Report


class DaysReport(Report):
    start: date
    end: date
    basis: str
    days: int
    years: Decimal


def days(
    context: Context,
    *,
    start: Annotated[date, Parameter(DATE, "a date, such as 2027-01-31, or today", positional=True)],
    end: Annotated[date, Parameter(DATE, "a date; if it is earlier, the counts are negative", positional=True)],
    basis: Annotated[str, basis_parameter("act/365")] = "act/365",
) -> DaysReport:
    """act/act is the ISDA rule: the days in each calendar year, over that year's length."""
    return DaysReport(
        start=start, end=end, basis=basis, days=day_count(start, end, basis), years=year_fraction(start, end, basis)
    )


@command(days, "days 2027-01-31 2027-03-31 --basis 30/360")
def show_days(report: DaysReport) -> Result:
    figure = Figures(report)
    figures = [
        figure("start", "From", "date", INPUT, f"{report.start:%A}"),
        figure("end", "To", "date", INPUT, f"{report.end:%A}"),
        figure("basis", "Basis", "text", INPUT),
        figure("days", "Days", "count", ANSWER),
        figure("years", "Years", "factor", ANSWER),
    ]
    return Result("Days", figures)
