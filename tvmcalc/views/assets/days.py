"""`days`."""

from tvmcalc.calculations.assets.days import DaysReport, days
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures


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
