"""`fund`."""

from tvmcalc.calculations.cashflows.fund import FundReport, fund
from tvmcalc.core.precision import brief
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures


@command(fund, "fund account.csv", "fund statement.xlsx --column balance=Valuation")
def show_fund(report: FundReport) -> Result:
    figure = Figures(report)
    figures = [
        figure("years", "Years", "periods", INPUT),
        figure("opening", "Opening value", role=INPUT),
        figure("deposits", "Net deposits", role=INPUT),
        figure("closing", "Closing value", role=INPUT),
        figure("interest", "Interest earned", role=INPUT),
        figure.rate_or_none("dollar_weighted", "Dollar-weighted", ANSWER, "a year"),
        figure.roots(),
        figure("dollar_weighted_simple", "Dollar-weighted, simple", "rate", remark="whole term"),
        figure("dollar_weighted_k", f"Dollar-weighted, k = {brief(report.k, 4)}", "rate", remark="whole term"),
        figure("time_weighted", "Time-weighted", "rate", remark="a year"),
        figure("time_weighted_total", "Time-weighted", "rate", remark="whole term"),
        figure.hidden("k"),
    ]
    return Result("Fund", figures)
