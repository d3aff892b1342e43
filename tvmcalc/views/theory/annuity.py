"""`annuity`."""

from tvmcalc.calculations.theory.annuity import AnnuityReport, annuity
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ZERO, brief
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures
from tvmcalc.views.registers import Explain, register_figures


@command(
    annuity,
    "annuity --n 10 --i 5 --pmt 100 --q 100",
    "annuity --pmt 1000 --pv 7721.73 --fv 12577.89",
    "annuity --n 20 --i 5 --pmt 2000 --defer 10 --at 10",
)
def show_annuity(report: AnnuityReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    valued = bool(report.solutions)
    figures = [
        register._replace(value=getattr(report, register.key))
        for register in register_figures(report._registers, report._unknowns, signed=False)
    ]
    if valued:
        role = ANSWER if "n" in report._unknowns else INPUT
        figures.append(figure("term", f"{'T':<6} Term", "periods", role if report._on_boundaries else HIDDEN))
    figures.append(figure("total", "Sum of the payments", role=DETAIL if valued else ANSWER))
    figures.append(figure("last_payment", "Last payment"))
    if report.at is not None:
        figures += [figure.hidden("at", "periods"), figure("value", f"Value at time {brief(report.at)}")]
    explanation = []
    if explain:
        from tvmcalc.views.explain import explain_annuity

        if not valued:
            raise BadInput("that needs a rate", "Give `i`.")
        explanation = explain_annuity(report._problem._replace(fv=report.fv or ZERO))
    return Result("Annuity", figures, solutions=report.solutions, explanation=explanation)
