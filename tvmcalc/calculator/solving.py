"""`solve` and `eval`, which every way into the calculator shares."""

from __future__ import annotations

from decimal import Decimal

from tvmcalc.core.annuities.problem import FIVE, TARGETS
from tvmcalc.core.annuities.solve import solve as solve_problem
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.precision import ZERO
from tvmcalc.language.options import EXPLAIN, GUESS, register_options
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Registers, register_name
from tvmcalc.language.syntax import Node, Parser
from tvmcalc.output.result import ANSWER, HIDDEN, Figure, Result

from .command import Argument, Outcome, command, with_answer
from .given import Given
from .report import ending_figures, other_roots_note, register_figures, register_kind, roots_figure, total_figures
from .slips import slip_notes


@command(
    Argument("TARGET", f"one of {', '.join(TARGETS)}; default: the one that is not set", choices=TARGETS),
    GUESS,
    EXPLAIN,
    *register_options(),
    examples=[
        "solve pmt --n 30y --i 6.5 --py 12 --pv 200k",
        "solve pmt --n 3y --i 6 --py 12 --pv 30k --fv -15k --begin",
        "solve fv --n 30y --i 7 --py 12 --pmt -500 --g 3 --every 1y",
        "solve pv --n 20y --i 5 --py 12 --pmt 2000 --defer 10y",
    ],
)
def solve(given: Given) -> Outcome:
    """Money received is positive and money paid is negative.

    The examples are a mortgage, a car lease, savings raised by 3 % a year, and a pension that starts in ten years.
    """
    registers = given.registers(given.state.registers)
    if given.arguments:
        target = read_target(given.arguments[0])
    else:
        target, registers = _unset_target(given, registers)
    registers.require(*(name for name in ("n", "i") if name != target))
    is_rate = REGISTERS[target].kind == "rate"
    roots = solve_problem(registers.problem(), target, read_guess(given, target))
    registers = registers.updated({target: Quantity(roots.answer)})
    given.note(other_roots_note(target, roots, " %" * is_rate))
    problem = registers.problem()
    for note in slip_notes(registers, problem, target):
        given.note(note)
    figures = [
        *register_figures(registers, [target]),
        Figure("solved", "Solved", target, "text", HIDDEN),
        roots_figure(roots, register_kind(target)),
        *ending_figures(problem),
        *total_figures(problem),
    ]
    result = Result("Register", figures, "answer")
    if "explain" in given:
        from .explain import explain_solve

        result = result._replace(explanation=explain_solve(problem, target))
    return Outcome(with_answer(given.state._replace(registers=registers, solved=target, stale=False), result), result)


def read_target(typed: str) -> str:
    target = register_name(typed) or ""
    if target not in TARGETS:
        choices = f"The targets are {', '.join(TARGETS)}."
        raise BadInput(f"cannot solve for {typed[:40]!r}", did_you_mean(typed, TARGETS, choices)).at(typed)
    return target


def read_guess(given: Given, target: str) -> Decimal | None:
    if "guess" not in given:
        return None
    return given.rate("guess") if REGISTERS[target].kind == "rate" else given.number("guess")


def _unset_target(given: Given, registers: Registers) -> tuple[str, Registers]:
    unset = [name for name in FIVE if name not in registers]
    if len(unset) == 2 and unset[1] == "fv":
        if not registers.problem().endless:
            given.note(f"fv is not set, so it is taken as 0 and {unset[0]} is solved")
        return unset[0], registers.updated({"fv": Quantity(ZERO)})
    if len(unset) != 1:
        found = f"{', '.join(unset[:-1])} and {unset[-1]} are not set" if unset else "n, i, pv, pmt and fv are all set"
        raise BadInput(f"which register is to be solved? {found}", f"Name it, as in: solve {(unset or ['pmt'])[-1]}.")
    return unset[0], registers


@command(
    Argument("EXPRESSION", "an expression, or an equation in x", required=True, many=True),
    GUESS,
    *register_options(),
    examples=["eval '300*a(5) + 405*a(10)*v(5)' --i 5.4", "eval '1000 = x*a(10) + 50*v(10)' --i 5"],
)
def evaluate(given: Given) -> Outcome:
    """Operators: + - * / ^ % and brackets. Functions: ln exp sqrt abs round min max.

    Actuarial factors: v a s adue sdue abar sbar, and with I or D before them the increasing and decreasing ones.
    Each takes (n, i=, m=, defer=).
    """
    given.registers(given.state.registers)
    parser = Parser(" ".join(given.arguments))
    node = parser.equation()
    parser.expect_end()
    return value_of(node, given)


def value_of(node: Node, given: Given) -> Outcome:
    if node.kind == "equation":
        from tvmcalc.language.equations import solve_equation

        roots = solve_equation(node, given.scope, given.number("guess") if "guess" in given else None)
        given.note(other_roots_note("x", roots))
        figures = [Figure("x", "x", roots.answer, "number", ANSWER), roots_figure(roots, "number")]
        return Outcome(given.state._replace(ans=Quantity(roots.answer)), Result("Unknown", figures, "answer"))
    quantity = given.scope.quantity(node)
    value = quantity.at(given.scope.registers.py)
    label = node.text if len(node.text) <= 48 else node.text[:45] + "..."
    result = Result("Expression", [Figure("value", label, value, "number", ANSWER)], "answer")
    return Outcome(given.state._replace(ans=Quantity(value, quantity.kind)), result)


# These are words of the line language as well as subcommands, so they need not wait for Typer to load.
OWN_COMMANDS = {"solve": solve, "eval": evaluate}
