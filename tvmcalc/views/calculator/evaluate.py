"""`eval`."""

from tvmcalc.calculations.calculator.evaluate import EquationReport, ValueReport, evaluate
from tvmcalc.output.result import ANSWER, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures

_LONGEST_LABEL = 48


@command(evaluate, "eval '300*a(5) + 405*a(10)*v(5)' --i 5.4", "eval '1000 = x*a(10) + 50*v(10)' --i 5")
def show_eval(report: ValueReport | EquationReport) -> Result:
    figure = Figures(report)
    if isinstance(report, EquationReport):
        return Result("Unknown", [figure("x", "x", "number", ANSWER), figure.roots("number")], "answer")
    label = report._text
    if len(label) > _LONGEST_LABEL:
        label = label[: _LONGEST_LABEL - 3] + "..."
    return Result("Expression", [figure("value", label, "number", ANSWER)], "answer")
