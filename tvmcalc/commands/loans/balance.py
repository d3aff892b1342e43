"""`balance`: what is owed on a loan after so many payments."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Figures
from tvmcalc.commands.laws import LawReport, law_figures, settle_law
from tvmcalc.core.errors import BadInput
from tvmcalc.core.loans.balance import outstanding
from tvmcalc.core.precision import cents
from tvmcalc.language.quantity import Quantity, whole_periods
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.events import Span
from tvmcalc.parameters.kinds import LENGTH, MONEY
from tvmcalc.parameters.laws import GivenLaw
from tvmcalc.parameters.registers import register_group

from .payment_numbers import Numbering
from .schedules import MISSED, sized_terms, warn_of_savings

_SOLVABLE = ("n", "pv", "pmt")

# A balance has no dates.
_MISSED = MISSED._replace(kind=MISSED.kind._replace(dated=False))


class BalanceReport(LawReport):
    pv: Decimal
    pmt: Decimal
    n: Decimal
    after: int
    retrospective: Decimal
    prospective: Decimal


def balance(
    context: Context,
    *,
    after: Annotated[Quantity, Parameter(LENGTH, "just after this payment: 60 or 5y", placeholder="K")],
    missed: Annotated[Sequence[Span], _MISSED] = (),
    last: Annotated[Decimal | None, Parameter(MONEY, "the final payment, where it differs from the others")] = None,
    typed: Annotated[Registers, register_group(name for name in REGISTERS if name != "quote")],
    law_terms: GivenLaw,
) -> BalanceReport:
    """The signs of amounts are ignored, and nothing is rounded. Any two of n, pv and pmt are enough.

    The retrospective balance is the loan less what was paid; the prospective one is what is still to be paid.
    """
    law, registers, echo = settle_law(context, law_terms, context.registers)
    registers, terms = sized_terms(context, registers.updated(typed), typed, _SOLVABLE)
    missing = [name for name in _SOLVABLE if name not in registers]
    if len(missing) > 1:
        raise BadInput(f"{' and '.join(missing)} are not set", "Give two of n, pv and pmt.")
    if law.constant_force is not None:
        terms = terms._replace(i=terms.convention.rate(law.constant_force / terms.py))
    count = whole_periods(after, terms.py, "`after`", 0)
    warn_of_savings(context, typed, f"savings --to {max(count, 1)}")
    skipped = Numbering(terms.py).numbers(missed, "missed", count)
    final = None if last is None else abs(last)
    terms, back, forward = outstanding(terms, law, count, next(iter(missing), None), skipped, final)
    if terms.pmt < 0:
        context.warn("the payment is negative, so the lender pays it; check fv, q and `last`")
    if cents(back) != cents(forward):
        context.note("the two differ because these payments do not repay the loan exactly")
    return BalanceReport(
        **echo, pv=terms.pv, pmt=terms.pmt, n=terms.n, after=count, retrospective=back, prospective=forward
    )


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
