"""The working behind `eval`: what each name and each factor stood for, and both sides of each equation."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal

from tvmcalc.commands.figures import titled
from tvmcalc.core.errors import TvmError
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import brief
from tvmcalc.core.wording import shortened
from tvmcalc.language.equations.solved import Solved
from tvmcalc.language.equations.uses import Need, uses
from tvmcalc.language.evaluation.functions import Form, factor_arguments, find_function, is_factor
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import AS_RATE, PERCENT, Quantity
from tvmcalc.language.registers import REGISTERS
from tvmcalc.language.syntax.expressions import Node, parse, walk

_DIGITS = 10
_LONGEST_TEXT = 56
_MOST_LINES = 24


def working(expression: Node, scope: Scope, solved: Solved | None) -> list[str]:
    """The lines of the working. Where there are unknowns, `scope` holds their first solution."""
    solutions, rates = (solved.solutions, solved.rates) if solved else ((), [])
    scope = scope.quiet()
    law = scope.law()
    relations = expression.parts[1].parts if expression.kind == "where" else [expression]
    asked = expression.parts[0] if expression.kind == "where" else expression
    sections = {
        "Names": _names(expression, scope, rates),
        "Growth law": [law.description] if law else [],
        "Factors and functions": _calls(expression, scope),
        "Both sides": [line for each in relations if each.relation == "=" for line in _sides(each, scope)],
        "Other solutions": [_solution(each, rates) for each in solutions[1:]],
        "Value": [] if asked.kind == "equation" else [_worked_out(asked, scope.quantity(asked), scope)],
    }
    shown = {}
    for title, found in sections.items():
        listed = list(found if title == "Both sides" else dict.fromkeys(found))
        if len(listed) > _MOST_LINES:
            listed[_MOST_LINES:] = [f"and {len(listed) - _MOST_LINES:,} more"]
        if listed:
            shown[title] = listed
    return titled(shown)


def _names(expression: Node, scope: Scope, rates: Collection[str]) -> Iterator[str]:
    for use in uses(expression, scope):
        if use.need is Need.POSSIBLE and not scope.is_unknown(use.name):
            continue
        try:
            quantity = scope.value(parse(use.typed))
        except TvmError:
            continue  # It stands in a branch of `if` that was not taken.
        text = _shown(quantity._replace(kind=AS_RATE) if use.typed in rates else quantity, scope)
        is_register = use.name in REGISTERS and use.typed not in scope.variables
        if is_register and use.name == "i":
            text += " a year"
        elif is_register and REGISTERS[use.name].kind == "length" and not quantity.months:
            text += " periods"
        if scope.is_unknown(use.name):
            text += ", solved"
        elif is_register:
            text += ", from the registers" if use.name in scope.registers else ", since it is not set"
        yield f"{use.typed} = {text}"


def _calls(node: Node, scope: Scope) -> Iterator[str]:
    """A line for each call, the inner ones first. What is inside a sum or a choice has no one value."""
    function = find_function(node.name) if node.kind == "call" else None
    if not function or function.form in (Form.NUMBERS, Form.FACTOR):
        for part in node.parts:
            yield from _calls(part, scope)
    if function or node.kind == "command":
        factors = [part for part in walk(node) if is_factor(part)] if function and not function.apply else []
        rates = dict.fromkeys(filter(None, (_rate_of(factor, scope) for factor in factors)))
        yield ", ".join([_worked_out(node, scope.value(node), scope), *rates])


def _rate_of(factor: Node, scope: Scope) -> str:
    own = factor_arguments(factor).get("i")
    try:
        if own:
            rate = scope.rate(own).number
        elif (force := scope.force()) is not None:
            rate = 100 * expm1(force)
        else:
            return "under the growth law" if scope.growth else ""
    except TvmError:
        return ""  # It changes with the index of a sum.
    return f"at {brief(rate, _DIGITS)} % a period"


def _sides(equation: Node, scope: Scope) -> Iterator[str]:
    sides = [scope.value(side) for side in equation.parts]
    yield shortened(equation.text, _LONGEST_TEXT)
    yield "  " + " = ".join(_shown(side, scope) for side in sides)


def _solution(solution: Mapping[str, Decimal], rates: Collection[str]) -> str:
    return ", ".join(
        f"{name} = {brief(value, _DIGITS)}{' %' if name in rates else ''}" for name, value in solution.items()
    )


def _worked_out(node: Node, value: Quantity, scope: Scope) -> str:
    return f"{shortened(node.text, _LONGEST_TEXT)} = {_shown(value, scope)}"


def _shown(quantity: Quantity, scope: Scope) -> str:
    """A value with its unit."""
    number = quantity.at(scope.py)
    text = brief(number, _DIGITS)
    if quantity.kind == AS_RATE:
        return f"{text} %"
    if quantity.kind == PERCENT:
        return f"{text} (that is {brief(100 * number, _DIGITS)} %)"
    return f"{text} periods" if quantity.months else text
