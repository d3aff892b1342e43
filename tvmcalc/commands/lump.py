"""`lump`."""

from __future__ import annotations

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import register_figures
from tvmcalc.core.annuities.lump import UNKNOWNS, solve_lump
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ZERO
from tvmcalc.language.options import EXPLAIN, Option, register_options
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import RATE_SETTINGS
from tvmcalc.output.result import ANSWER, INPUT, Figure, Result

from .unknowns import SOLVE, check_count, find_unknowns, named_unknowns

_REGISTERS = ("n", "i", "pv", "fv", *RATE_SETTINGS)


@command(
    Option("amount", "AMOUNT", "the single amount"),
    Option("at", "TIME", "when it falls, in periods (default 0)"),
    SOLVE,
    EXPLAIN,
    Option("n", "PERIODS", "when FV is taken: 10, 10y or 18mo", "Registers"),
    *register_options(_REGISTERS[1:]),
    examples=["lump --amount 1000 --at 3 --n 10 --i 5", "lump --amount 1100 --at 1 --pv 1000 --fv 1331"],
)
def lump(given: Given) -> Result:
    """Leave out any one or two of n, i, amount, pv and fv to have them solved. With none left out, they are checked."""
    left_out = [name for name in UNKNOWNS if name not in given]
    unknowns, start = find_unknowns(given, named_unknowns(given, UNKNOWNS), left_out)
    check_count(unknowns)
    registers = given.registers(start, _REGISTERS)
    if registers.problem().endless:
        raise BadInput("a single amount needs a finite n")
    at = given.length("at", registers.py) if "at" in given else ZERO
    known = {
        name: given.number(name) if name == "amount" else registers.number(name)
        for name in UNKNOWNS
        if name not in unknowns
    }
    values = solve_lump(known, at, registers.convention)
    if not unknowns:
        given.note("the values agree")
    registers = registers.updated({name: Quantity(value) for name, value in values.items() if name != "amount"})
    figures = register_figures(registers, unknowns, _REGISTERS, signed=False)
    figures[0] = figures[0]._replace(label=f"{'N':<6} Periods")
    figures[2:2] = [
        Figure("amount", f"{'A':<6} Amount", values["amount"], role=ANSWER if "amount" in unknowns else INPUT),
        Figure("at", f"{'AT':<6} Falls at", at, "periods", INPUT),
    ]
    explanation = []
    if "explain" in given:
        from tvmcalc.calculator.explain import explain_lump

        explanation = explain_lump(values, at, registers.convention)
    return Result("Single amount", figures, solutions=[values], explanation=explanation)
