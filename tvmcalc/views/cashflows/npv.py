"""`npv`."""

from tvmcalc.calculations.cashflows.npv import NpvReport, npv
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures
from tvmcalc.views.laws import law_figures


@command(npv, "npv -1000 500 300 800 --i 8", "npv 300x5 405x10 --start 1 --i 5.4", "npv 0 100x3 --spot 3,4,5")
def show_npv(report: NpvReport) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("at", "Valued at", "periods", INPUT),
        figure("npv", "Net present value", role=ANSWER),
        figure("total", "Sum of the flows"),
    ]
    return Result("Value", figures, "answer")
