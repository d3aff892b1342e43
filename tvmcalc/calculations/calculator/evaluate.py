"""The value of an expression, or the solution of an equation."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated

from tvmcalc.calculations.report import Report
from tvmcalc.calculations.roots import other_roots_note
from tvmcalc.language.options import GUESS
from tvmcalc.language.quantity import PLAIN, Quantity, Sense
from tvmcalc.language.state import State
from tvmcalc.language.syntax import Node, Parser
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import NUMBER, Kind
from tvmcalc.parameters.registers import TypedRegisters
from tvmcalc.parameters.values import as_node, as_text

from .formula_hint import hinting_at_formulas


def _read_expression(values: Sequence[object], context: Context) -> Node:
    """A shell may have cut it into several words."""
    if not isinstance(values[0], str):
        return as_node(values[0])
    text = " ".join(map(as_text, values)).strip()
    if text.startswith("="):
        return Node("formula", text, 0, len(text))
    with hinting_at_formulas(text):
        parser = Parser(text)
        node = parser.equation()
        parser.expect_end()
    return node


_EXPRESSION = Parameter(
    Kind("EXPRESSION", "Number", _read_expression, many=True), "an expression, or an equation in x", positional=True
)


class ValueReport(Report):
    """Only a spreadsheet formula gives a date."""

    value: Decimal | date
    _text: str
    _kind: Sense

    def remembered(self, state: State) -> State:
        return state._replace(ans=None if isinstance(self.value, date) else Quantity(self.value, self._kind))


class EquationReport(Report):
    x: Decimal
    roots: tuple[Decimal, ...]


def evaluate(
    context: Context,
    *,
    expression: Annotated[Node, _EXPRESSION],
    guess: Annotated[Decimal | None, Parameter(NUMBER, GUESS.help, placeholder=GUESS.value)] = None,
    typed: TypedRegisters,
) -> ValueReport | EquationReport:
    """Operators: + - * / ^ % and brackets. Functions: ln exp sqrt abs round min max.

    Actuarial factors: v a s adue sdue abar sbar, and with I or D before them the increasing and decreasing ones.
    Each takes (n, i=, m=, defer=).
    """
    context.use(typed)
    if expression.kind == "formula":
        from tvmcalc.spreadsheet.formula import formula_value

        return ValueReport(value=formula_value(expression.text, context.scope), _text=expression.text, _kind=PLAIN)
    if expression.kind == "equation":
        from tvmcalc.language.equations import solve_equation

        roots = solve_equation(expression, context.scope, guess)
        context.note(other_roots_note("x", roots))
        return EquationReport(x=roots.answer, roots=roots.all)
    with hinting_at_formulas(expression.text):
        quantity = context.scope.quantity(expression)
    return ValueReport(value=quantity.at(context.scope.registers.py), _text=expression.text, _kind=quantity.kind)
