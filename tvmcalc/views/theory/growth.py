"""`accumulate` and `continuous`."""

from tvmcalc.calculations.theory.growth import AccumulateReport, ContinuousReport, accumulate, continuous
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures
from tvmcalc.views.laws import law_figures


@command(accumulate, "accumulate 1000 --to 10 --i 5 --cy 12", "accumulate 110 --from 1 --to 3 --accum '1+0.1*t'")
def show_accumulate(report: AccumulateReport) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("amount", "Amount", role=INPUT),
        figure("from", "From year", "periods", INPUT),
        figure("to", "To year", "periods", INPUT),
        figure("value", "Value", role=ANSWER),
        figure("factor", "Factor", "factor"),
        figure("effective_interest", "Interest over the interval", "rate"),
        figure("effective_discount", "Discount over the interval", "rate"),
    ]
    return Result("Accumulation", figures)


@command(continuous, "continuous --pmt '100+10*t' --n 15 --force '0.05+0.005*t'", "continuous --pmt 100 --n inf --i 5")
def show_continuous(report: ContinuousReport) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("pmt", "Paid a year", "text", INPUT),
        figure("n", "Years", "periods", INPUT),
        figure("pv", "Present value", role=ANSWER),
        figure("fv", "Accumulated value", role=ANSWER),
    ]
    return Result("Continuous payments", figures)
