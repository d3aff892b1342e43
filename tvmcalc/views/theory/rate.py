"""`rate`."""

from tvmcalc.calculations.laws import how_often
from tvmcalc.calculations.theory.rate import RateReport, rate
from tvmcalc.output.result import ANSWER, INPUT, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures

_COLUMNS = (
    Column("compounding", "Compounded", "text"),
    Column("to", "", "periods", hidden=True),
    Column("nominal", "Nominal interest %", "rate"),
    Column("nominal_discount", "Nominal discount %", "rate"),
    Column("periodic", "Per period %", "rate"),
)


@command(rate, "rate 6.5 --cy 12", "rate 5 --to 12", "rate 8 --quote discount --cy 4 --inflation 3")
def show_rate(report: RateReport) -> Result:
    figure = Figures(report)
    figures = [
        figure("given", "Given", "text", INPUT),
        *map(figure.hidden, ("rate", "cy", "quote")),
        figure("inflation", "Inflation", "rate", INPUT),
        figure("effective", "Effective interest", "rate", INPUT if report.to else ANSWER),
        figure("discount", "Effective discount", "rate", INPUT),
        figure("force", "Force of interest", "rate", INPUT),
        figure("real", "Real rate", "rate", INPUT),
    ]
    if not report.to:
        figures += map(figure.hidden, ("nominal", "nominal_discount", "periodic"))
        return Result("Rate", figures, table=Table(_COLUMNS, report.rows))
    figures += [
        figure("nominal", "Nominal interest", "rate", ANSWER, how_often(report.to)),
        figure("nominal_discount", "Nominal discount", "rate", INPUT, how_often(report.to)),
        figure("periodic", "Per period", "rate", INPUT),
        figure.hidden("to"),
    ]
    return Result("Rate", figures)
