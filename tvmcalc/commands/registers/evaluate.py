"""`eval`: the value of an expression, or the solution of equations."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from tvmcalc.calls.inputs import inputs_of
from tvmcalc.commands.figures import Explain, Figures, other_roots_note
from tvmcalc.commands.laws import settle_law
from tvmcalc.core.annuities.solve import Roots
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.growth import GrowthLaw
from tvmcalc.core.precision import ZERO
from tvmcalc.core.wording import shortened
from tvmcalc.language.equations.solved import Solved
from tvmcalc.language.evaluation.roles import Input, NameRole
from tvmcalc.language.evaluation.scope import Growth, Scope
from tvmcalc.language.options import GUESS, Holds
from tvmcalc.language.quantity import AS_RATE, Quantity
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.state import State
from tvmcalc.language.syntax.expressions import Node, Parser, parse, walk
from tvmcalc.output.result import ANSWER, Cell, Column, Format, Result, Table
from tvmcalc.parameters.bind import bind
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context, Given
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import NUMBER, Kind
from tvmcalc.parameters.laws import CURVES, LAW, LAW_PARAMETERS, UnreadLaw
from tvmcalc.parameters.registers import register_group
from tvmcalc.parameters.report import Report
from tvmcalc.parameters.values import as_node, as_text


def _read_expression(values: Sequence[object], context: Context) -> Node:
    """Parse the expression, which a shell may have cut into several words."""
    if not isinstance(values[0], str):
        return as_node(values[0])
    text = " ".join(map(as_text, values)).strip()
    if text.startswith("="):
        return Node("formula", text, 0, len(text))
    parser = Parser(text)
    node = parser.equation()
    parser.expect_end()
    return node


_EXPRESSION = Parameter(
    Kind(Holds.EXPRESSION, "EXPRESSION", "Number", _read_expression, many=True),
    "an expression, an equation in x, EXPR where …, or =FORMULA",
    positional=True,
)


class _Evaluated(Report):
    """What the working is drawn from: the expression, the scope that it was worked out in, and any unknowns."""

    _expression: Node
    _scope: Scope
    _solved: Solved | None = None
    _has_working: bool = True


class ValueReport(_Evaluated):
    """An expression's value. Only a spreadsheet formula gives a date, or a text from IF."""

    value: Decimal | date | str
    _quantity: Quantity | None

    def remembered(self, state: State) -> State:
        return state._replace(ans=self._quantity)


class EquationReport(_Evaluated):
    x: Decimal
    roots: tuple[Decimal, ...]


class SystemReport(ValueReport):
    """Every solution of some equations, and the value at the first."""

    solutions: tuple[Mapping[str, Decimal], ...]
    _solved: Solved

    @property
    def roots(self) -> tuple[Decimal, ...]:
        """The value at every solution, for Python's `Answer`."""
        return self._solved.values


def evaluate(
    context: Context,
    *,
    expression: Annotated[Node, _EXPRESSION],
    guess: Annotated[Decimal | None, Parameter(NUMBER, GUESS.help, placeholder=GUESS.placeholder)] = None,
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
        if expression.kind == "formula":
            raise BadInput(f"a spreadsheet formula takes its rates as arguments, not from `{next(iter(law))}`")
        scope = scope.with_growth(_growth_of(law, typed, context))
    if expression.kind == "formula":
        from tvmcalc.spreadsheet.formula import formula_value

        found = formula_value(expression.text, scope)
        number = Quantity(found) if isinstance(found, Decimal) else None
        return ValueReport(value=found, _quantity=number, _expression=expression, _scope=scope, _has_working=False)
    report = _solve(expression, scope, guess) if expression.kind in ("equation", "where") else _value(expression, scope)
    if law:
        from .evaluate_checks import check_law_use

        check_law_use(expression, report._scope, law)
    return report


def _value(expression: Node, scope: Scope) -> ValueReport:
    # A law that no factor asks for is checked all the same.
    scope.law()
    quantity = scope.quantity(expression)
    quantity = quantity._replace(number=quantity.at(scope.py), months=ZERO)
    has_working = expression.kind != "name" and any(part.name for part in walk(expression))
    return ValueReport(
        value=quantity.number, _quantity=quantity, _expression=expression, _scope=scope, _has_working=has_working
    )


def _solve(expression: Node, scope: Scope, guess: Decimal | None) -> EquationReport | SystemReport:
    from tvmcalc.language.equations.solve import solve_equation, solve_where

    solved = (solve_where if expression.kind == "where" else solve_equation)(expression, scope, guess)
    value = solved.value
    working: dict[str, Any] = {"_expression": expression, "_scope": solved.scope, "_solved": solved}
    if expression.kind == "equation":
        scope.note(other_roots_note("x", Roots(value.number, solved.values)))
        return EquationReport(x=value.number, roots=solved.values, **working)
    return SystemReport(value=value.number, solutions=solved.solutions, _quantity=value, **working)


def _growth_of(given: Given, typed: Registers, context: Context) -> Growth:
    """The growth law that these options give. They are read afresh for each value that a search tries."""

    def build(scope: Scope) -> GrowthLaw:
        inner = Context(context.state, given, scope)
        terms = LAW.build(inner, bind(LAW_PARAMETERS, inner))
        return settle_law(inner, terms._replace(typed=typed.only(("i", "py", "cy"))), scope.registers).law

    inputs = [each for name, values in given.items() for each in inputs_of(LAW_PARAMETERS[name], values)]
    if given.keys().isdisjoint(CURVES):
        inputs.append(Input(parse("i"), NameRole.RATE))
    return Growth(build, inputs, given)


_LONGEST_LABEL = 48
_MOST_ABREAST = 4


@command(
    evaluate,
    "eval '300*a(5) + 405*a(10)*v(5)' --i 5.4",
    "eval '1000 = x*a(10) + 50*v(10)' --i 5",
    "eval 'sbar(7) where abar(20) = 1.5*abar(10)'",
    "eval 'sum(100*k*v(k), k=1..3)' --spot 3,3.5,4",
    "eval 'bond(coupon=x, years=10, yield=5).price = 104'",
    """eval '=XIRR({-1000, 1100}, {"2027-01-01", "2028-03-01"})'""",
)
def show_eval(report: ValueReport | EquationReport | SystemReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    solved = report._solved
    searched = solved.searched if solved else ()
    remark = "found by a search" if searched else ""
    if isinstance(report, EquationReport):
        result = Result("Unknown", [figure("x", "x", "number", ANSWER, remark), figure.roots("number")], "answer")
    else:
        text = (report._expression.parts[0] if solved else report._expression).text
        kind: Format = "rate" if report._quantity and report._quantity.kind == AS_RATE else "number"
        answer = figure("value", shortened(text, _LONGEST_LABEL), kind, ANSWER, remark)
        result = Result("Expression", [answer], "answer")
        if solved:
            result = result._replace(solutions=solved.solutions, view=_solutions_table(solved, text))
    if explain and report._has_working:
        from .working import working

        result = result._replace(explanation=working(report._expression, report._scope, solved))
    return result._replace(remarked=searched)


def _solutions_table(solved: Solved, asked: str) -> Table | None:
    """A row for each unknown, and a column for each solution. None if the answer already says it all."""
    shown = solved.solutions[:_MOST_ABREAST]
    if len(shown) == 1 and list(shown[0]) == [asked.lower()]:
        return None
    labels = [f"Solution {number}" for number in range(1, len(shown) + 1)] if len(shown) > 1 else ["Value"]
    columns = [Column("unknown", "Unknown", "text"), *(Column(label, label, "number") for label in labels)]
    rows: list[list[Cell]] = [
        [f"{name} (%)" if name in solved.rates else name, *(solution[name] for solution in shown)] for name in shown[0]
    ]
    return Table(columns, rows)
