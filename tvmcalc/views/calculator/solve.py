"""`solve`."""

from tvmcalc.calculations.calculator.solve import SolveReport, solve
from tvmcalc.core.precision import brief
from tvmcalc.output.result import DETAIL, HIDDEN, Figure, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures
from tvmcalc.views.registers import Explain, register_figures, register_format


@command(
    solve,
    "solve pmt --n 30y --i 6.5 --py 12 --pv 200k",
    "solve pmt --n 3y --i 6 --py 12 --pv 30k --fv -15k --begin",
    "solve fv --n 30y --i 7 --py 12 --pmt -500 --g 3 --every 1y",
    "solve pv --n 20y --i 5 --py 12 --pmt 2000 --defer 10y",
)
def show_solve(report: SolveReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    borrows = report._borrows
    figures = [
        *register_figures(report._registers, [report.solved]),
        figure.hidden("solved"),
        figure.roots(register_format(report.solved)),
        *_ending(report),
        figure("total_paid", "Total paid" if borrows else "Total paid in"),
        figure("total_received", "Total received", role=HIDDEN if borrows else DETAIL),
        figure("total_interest", "Total interest" if borrows else "Interest earned"),
    ]
    explanation = []
    if explain:
        from tvmcalc.views.explain import explain_solve

        explanation = explain_solve(report._registers.problem(), report.solved)
    return Result("Register", figures, "answer", explanation=explanation)


def _ending(report: SolveReport) -> list[Figure]:
    """How a fractional number of payments can finish, or where growing payments end up."""
    figure = Figures(report)
    count = report.payments
    is_whole = report.drop_payment is None
    return [
        figure("payments", "Payments made", "periods", HIDDEN if is_whole else DETAIL),
        figure("drop_payment", "End with a smaller one", remark=f"payment {brief(count, 13)}"),
        figure("balloon_payment", "or with a larger one", remark=f"payment {brief(count - 1, 13)}"),
        figure("last_payment", "Last payment" if is_whole else "Last full payment"),
    ]
