"""The value of an expression, or the solution of an equation."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated

from tvmcalc.calculations.report import Report
from tvmcalc.calculations.roots import other_roots_note
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ZERO
from tvmcalc.language.options import GUESS
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.state import State
from tvmcalc.language.syntax import Node, Parser
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import NUMBER, Kind
from tvmcalc.parameters.laws import UnreadLaw
from tvmcalc.parameters.registers import register_group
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
    Kind("EXPRESSION", "Number", _read_expression, many=True),
    "an expression, an equation in x, EXPR where …, or =FORMULA",
    positional=True,
)


class ValueReport(Report):
    """Only a spreadsheet formula gives a date."""

    value: Decimal | date
    _text: str
    _quantity: Quantity | None

    def remembered(self, state: State) -> State:
        return state._replace(ans=self._quantity)


class EquationReport(Report):
    x: Decimal
    roots: tuple[Decimal, ...]


class SystemReport(ValueReport):
    """The value is that at the first of the solutions. `_rates` are the unknowns that are in percent."""

    solutions: tuple[Mapping[str, Decimal], ...]
    _rates: Collection[str]


def evaluate(
    context: Context,
    *,
    expression: Annotated[Node, _EXPRESSION],
    guess: Annotated[Decimal | None, Parameter(NUMBER, GUESS.help, placeholder=GUESS.value)] = None,
    typed: Annotated[Registers, register_group(name for name in REGISTERS if name != "quote")],
    law: UnreadLaw,
) -> ValueReport | EquationReport | SystemReport:
    """Operators: + - * / ^ % and brackets. Functions: ln exp sqrt abs round ceil floor min max if sum integral.

    Actuarial factors: v a s adue sdue abar sbar, and with I or D before them the increasing and decreasing ones.
    Each takes (n, i=, m=, defer=), and follows the growth law if there is one.

    A command that calculates is a function too. EXPR where A = B and C = D solves for the names that have no value.

    What starts with = is a spreadsheet formula, in Excel's units. help formulas lists its functions.
    """
    context.use(typed)
    scope = context.scope
    if law:
        from .factor_law import growth_of

        if expression.kind == "formula":
            raise BadInput(f"a spreadsheet formula takes its rates as arguments, not from `{next(iter(law))}`")
        scope = scope.with_growth(growth_of(law, typed, context))
    if expression.kind == "formula":
        from tvmcalc.spreadsheet.formula import formula_value

        found = formula_value(expression.text, scope)
        number = None if isinstance(found, date) else Quantity(found)
        return ValueReport(value=found, _text=expression.text, _quantity=number)
    if expression.kind == "equation":
        from tvmcalc.language.equations import solve_equation

        roots = solve_equation(expression, scope, guess)
        context.note(other_roots_note("x", roots))
        return EquationReport(x=roots.answer, roots=roots.all)
    if expression.kind == "where":
        from tvmcalc.language.equations import solve_where

        value, solutions, rates = solve_where(expression, scope, guess)
        text = expression.parts[0].text
        return SystemReport(value=value.number, solutions=solutions, _text=text, _quantity=value, _rates=rates)
    # A law that no factor asks for is checked all the same.
    scope.law()
    with hinting_at_formulas(expression.text):
        quantity = scope.quantity(expression)
    quantity = quantity._replace(number=quantity.at(scope.py), months=ZERO)
    return ValueReport(value=quantity.number, _text=expression.text, _quantity=quantity)
