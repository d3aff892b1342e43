"""`lump`: a single amount, valued or solved."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Any

from tvmcalc.commands.figures import Explain, Figures
from tvmcalc.commands.registers.figures import PERIODS_LABEL, register_figures
from tvmcalc.core.annuities.lump import LUMP_UNKNOWNS, solve_lump
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ZERO
from tvmcalc.language.quantity import Quantity, in_periods
from tvmcalc.language.registers import RATE_SETTINGS, Registers
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import LENGTH, MONEY
from tvmcalc.parameters.registers import register_group, register_kind
from tvmcalc.parameters.report import Report

from .unknowns import check_two_at_most, solve_parameter, values_to_find

LUMP_REGISTERS = ("n", "i", "pv", "fv", *RATE_SETTINGS)
_AT = Parameter(LENGTH, "when it falls, in periods (default 0)", placeholder="TIME")
_TERM = Parameter(register_kind("n"), "when FV is taken: 10, 10y or 18mo", "Registers")


class LumpReport(Report):
    n: Decimal
    i: Decimal
    amount: Decimal
    at: Decimal
    pv: Decimal
    fv: Decimal
    py: Decimal
    cy: Decimal | str
    quote: str
    solutions: tuple[Mapping[str, Decimal], ...]
    explanation: tuple[str, ...] = ()
    _registers: Registers
    _unknowns: list[str]


def lump(
    context: Context,
    *,
    amount: Annotated[Decimal | None, Parameter(MONEY, "the single amount")] = None,
    at: Annotated[Quantity | None, _AT] = None,
    solve: Annotated[tuple[str, ...], solve_parameter(LUMP_UNKNOWNS)] = (),
    n: Annotated[Quantity | None, _TERM] = None,
    typed: Annotated[Registers, register_group(LUMP_REGISTERS[1:])],
) -> LumpReport:
    """Leave out any one or two of n, i, amount, pv and fv to have them solved. With none left out, they are checked."""
    if n:
        typed = typed.updated({"n": n})
    given = [*typed] if amount is None else [*typed, "amount"]
    unknowns, registers = values_to_find(context, typed, solve, LUMP_UNKNOWNS, given)
    check_two_at_most(unknowns)
    if registers.problem().endless:
        raise BadInput("a single amount needs a finite n")
    time = in_periods(at, registers.py, "`at`") if at else ZERO
    known = {name: registers.number(name) for name in LUMP_UNKNOWNS if name not in (*unknowns, "amount")}
    if amount is not None and "amount" not in unknowns:
        known["amount"] = amount
    values = solve_lump(known, time, registers.convention)
    if not unknowns:
        context.note("the values agree")
    registers = registers.updated({name: Quantity(value) for name, value in values.items() if name != "amount"})
    echo: dict[str, Any] = {name: registers.reported(name) for name in LUMP_REGISTERS}
    return LumpReport(
        **echo, amount=values["amount"], at=time, solutions=(values,), _registers=registers, _unknowns=unknowns
    )


@command(lump, "lump --amount 1000 --at 3 --n 10 --i 5", "lump --amount 1100 --at 1 --pv 1000 --fv 1331")
def show_lump(report: LumpReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    term, rate, *others = register_figures(report._registers, report._unknowns, LUMP_REGISTERS, signed=False)
    figures = [
        term._replace(label=PERIODS_LABEL),
        rate,
        figure("amount", f"{'A':<6} Amount", role=ANSWER if "amount" in report._unknowns else INPUT),
        figure("at", f"{'AT':<6} Falls at", "periods", INPUT),
        *others,
    ]
    explanation = []
    if explain:
        from tvmcalc.commands.registers.explain import explain_lump

        explanation = explain_lump(report.solutions[0], report.at, report._registers.convention)
    return Result("Single amount", figures, solutions=report.solutions, explanation=explanation)
