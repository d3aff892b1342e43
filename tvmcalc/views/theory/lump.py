"""`lump`."""

from tvmcalc.calculations.theory.lump import LUMP_REGISTERS, LumpReport, lump
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures
from tvmcalc.views.registers import Explain, register_figures


@command(lump, "lump --amount 1000 --at 3 --n 10 --i 5", "lump --amount 1100 --at 1 --pv 1000 --fv 1331")
def show_lump(report: LumpReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    term, rate, *others = register_figures(report._registers, report._unknowns, LUMP_REGISTERS, signed=False)
    figures = [
        term._replace(label=f"{'N':<6} Periods"),
        rate,
        figure("amount", f"{'A':<6} Amount", role=ANSWER if "amount" in report._unknowns else INPUT),
        figure("at", f"{'AT':<6} Falls at", "periods", INPUT),
        *others,
    ]
    explanation = []
    if explain:
        from tvmcalc.views.explain import explain_lump

        explanation = explain_lump(report.solutions[0], report.at, report._registers.convention)
    return Result("Single amount", figures, solutions=report.solutions, explanation=explanation)
