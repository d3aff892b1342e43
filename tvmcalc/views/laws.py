"""A growth law as figures."""

from tvmcalc.calculations.laws import RATE_REGISTERS, LawReport
from tvmcalc.output.result import INPUT, Figure
from tvmcalc.parameters.laws import CURVES

from .figures import Figures


def law_figures(report: LawReport) -> list[Figure]:
    figure = Figures(report)
    echoed = [key for key in (*RATE_REGISTERS, *CURVES) if getattr(report, key) is not None]
    return [figure("law", "Growth law", "text", INPUT), *map(figure.hidden, echoed)]
