"""`balance`."""

from __future__ import annotations

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput
from tvmcalc.core.loans.balance import outstanding
from tvmcalc.language.options import Option, register_options
from tvmcalc.language.registers import REGISTERS
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, INPUT, Figure, Result

from . import schedules
from .laws import CURVE_OPTIONS, RATE_REGISTERS, read_law

_SOLVABLE = ("n", "pv", "pmt")


@command(
    Option("after", "K", "just after this payment: 60 or 5y"),
    schedules.MISSED,
    Option("last", "AMOUNT", "the final payment, where it differs from the others"),
    *register_options(name for name in REGISTERS if name != "quote"),
    *CURVE_OPTIONS,
    examples=[
        "balance --pv 200k --i 6.5 --py 12 --n 30y --after 5y",
        "balance --n 10 --i 5 --pmt 5000 --after 5 --missed 4,5",
    ],
)
def balance(given: Given) -> Result:
    """Amounts are sizes, and nothing is rounded. Any two of n, pv and pmt are enough.

    The retrospective balance is the loan less what was paid; the prospective one is what is still to be paid.
    """
    given.require("after")
    law, registers, law_figures = read_law(given, given.state.registers)
    registers = given.registers(registers, [name for name in REGISTERS if name not in RATE_REGISTERS])
    registers, terms = schedules.read_terms(given, registers, _SOLVABLE)
    missing = [name for name in _SOLVABLE if name not in registers]
    if len(missing) > 1:
        raise BadInput(f"{' and '.join(missing)} are not set", "Give two of n, pv and pmt.")
    if law.constant_force is not None:
        terms = terms._replace(i=terms.convention.rate(law.constant_force / terms.py))
    after = given.whole("after", 0, terms.py)
    last = abs(given.number("last")) if "last" in given else None
    terms, back, forward = outstanding(
        terms, law, after, next(iter(missing), None), schedules.read_missed(given, terms.py), last
    )
    if display(back, "money") != display(forward, "money"):
        given.note("the two differ because these payments do not repay the loan exactly")
    figures = [
        *law_figures,
        Figure("pv", "Loan", terms.pv, role=INPUT),
        Figure("pmt", "Payment", terms.pmt, role=INPUT),
        Figure("n", "Payments", terms.n, "periods", INPUT),
        Figure("after", "Just after payment", after, "count", INPUT),
        Figure("retrospective", "Owed, retrospective", back, role=ANSWER),
        Figure("prospective", "Owed, prospective", forward, role=ANSWER),
    ]
    return Result("Balance", figures)
