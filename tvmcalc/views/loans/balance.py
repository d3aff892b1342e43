"""`balance`."""

from tvmcalc.calculations.loans.balance import BalanceReport, balance
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures
from tvmcalc.views.laws import law_figures


@command(
    balance,
    "balance --pv 200k --i 6.5 --py 12 --n 30y --after 5y",
    "balance --n 10 --i 5 --pmt 5000 --after 5 --missed 4,5",
)
def show_balance(report: BalanceReport) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("pv", "Loan", role=INPUT),
        figure("pmt", "Payment", role=INPUT),
        figure("n", "Payments", "periods", INPUT),
        figure("after", "Just after payment", "count", INPUT),
        figure("retrospective", "Owed, retrospective", role=ANSWER),
        figure("prospective", "Owed, prospective", role=ANSWER),
    ]
    return Result("Balance", figures)
