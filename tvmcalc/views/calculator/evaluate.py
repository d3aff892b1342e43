"""`eval`."""

from tvmcalc.calculations.calculator.evaluate import EquationReport, SystemReport, ValueReport, evaluate
from tvmcalc.output.result import ANSWER, Cell, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures

_LONGEST_LABEL = 48
_MOST_ABREAST = 4


@command(
    evaluate,
    "eval '300*a(5) + 405*a(10)*v(5)' --i 5.4",
    "eval '1000 = x*a(10) + 50*v(10)' --i 5",
    "eval 'sbar(7) where abar(20) = 1.5*abar(10)'",
    "eval 'sum(100*k*v(k), k=1..3)' --spot 3,3.5,4",
    "eval 'bond(coupon=x, years=10, yield=5).price = 104'",
    """eval '=XIRR({-1000, 1100}, {"2027-01-01", "2028-03-01"})'""",
)
def show_eval(report: ValueReport | EquationReport | SystemReport) -> Result:
    figure = Figures(report)
    if isinstance(report, EquationReport):
        return Result("Unknown", [figure("x", "x", "number", ANSWER), figure.roots("number")], "answer")
    label = report._text
    if len(label) > _LONGEST_LABEL:
        label = label[: _LONGEST_LABEL - 3] + "..."
    result = Result("Expression", [figure("value", label, "number", ANSWER)], "answer")
    if isinstance(report, SystemReport):
        return result._replace(solutions=report.solutions, view=_solutions_table(report))
    return result


def _solutions_table(report: SystemReport) -> Table | None:
    """A row for each unknown, and a column for each solution. None if the answer already says it all."""
    shown = report.solutions[:_MOST_ABREAST]
    if len(shown) == 1 and list(shown[0]) == [report._text.lower()]:
        return None
    labels = [f"Solution {number}" for number in range(1, len(shown) + 1)] if len(shown) > 1 else ["Value"]
    columns = [Column("unknown", "Unknown", "text"), *(Column(label, label, "number") for label in labels)]
    rows: list[list[Cell]] = [
        [f"{name} (%)" if name in report._rates else name, *(solution[name] for solution in shown)] for name in shown[0]
    ]
    return Table(columns, rows)
