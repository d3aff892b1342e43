"""`mirr`."""

from tvmcalc.calculations.cashflows.mirr import MirrReport, mirr
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures


@command(mirr, "mirr -1000 -4000 5000 2000 --finance 10 --reinvest 12")
def show_mirr(report: MirrReport) -> Result:
    figure = Figures(report)
    figures = [
        *figure.flows(),
        figure("finance", "Rate to finance", "rate", INPUT),
        figure("reinvest", "Rate to reinvest", "rate", INPUT),
        figure("mirr", "MIRR", "rate", ANSWER),
    ]
    return Result("Yield", figures, "answer")
