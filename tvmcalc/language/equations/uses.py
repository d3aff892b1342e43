"""Which names an expression uses, what it uses them as, and whether it is linear in them."""

from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from tvmcalc.language.evaluation.functions import Form, check_arguments, factor_arguments, function_of, series_arguments
from tvmcalc.language.evaluation.rate_checks import PERIODS_A_YEAR
from tvmcalc.language.evaluation.roles import Input, NameRole
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.registers import REGISTERS, register_name
from tvmcalc.language.syntax.expressions import Node

_HUNDREDS = [100 * periods for periods in PERIODS_A_YEAR]


class Need(Enum):
    TYPED = auto()
    IMPLIED = auto()  # the rate of a factor
    POSSIBLE = auto()  # a register that a command may start from


class Use(NamedTuple):
    """One use of a name.

    `name` is a register's own if `typed` is an alias. If `whole`, the name is all of a rate, a term or a count.
    """

    name: str
    typed: str
    role: NameRole
    need: Need = Need.TYPED
    whole: bool = False


def uses(node: Node, scope: Scope, role: NameRole = NameRole.AMOUNT, indices: Collection[str] = ()) -> Iterator[Use]:
    """The uses of names in an expression, in the order in which they are typed."""
    if node.kind == "name":
        if node.name not in indices:
            yield Use(register_name(node.name) or node.name, node.name, role)
    elif node.kind == "call":
        yield from _call_uses(node, scope, role, indices)
    elif node.kind == "command":
        yield from _input_uses(scope.commands().inputs(node, scope) if scope.commands else (), scope, indices)
        given = {register_name(part.name) for part in node.parts if part.kind == "argument"}
        for name in REGISTERS:
            if name not in given:
                yield Use(name, name, NameRole.COUNT if name == "n" else NameRole.AMOUNT, Need.POSSIBLE)
        if scope.growth:
            passed_on = _input_uses(scope.growth.inputs, scope.with_growth(None), ())
            yield from (use._replace(need=Need.POSSIBLE) for use in passed_on)
    elif node.kind == "power":
        base = node.parts[0]
        grows = role is NameRole.AMOUNT and base.kind == "sum" and base.parts[0].number == 1
        yield from uses(base, scope, NameRole.FRACTION if grows else role, indices)
        yield from uses(node.parts[1], scope, NameRole.TERM, indices)
    elif node.kind == "percent":
        yield from _input_uses([Input(node.parts[0], NameRole.RATE)], scope, indices)
    elif node.kind == "sum" and node.parts[0].number == 1 and _is_over(node.parts[-1], _HUNDREDS):
        # The j of 1 + j/100 is in percent.
        for part in node.parts:
            yield from uses(part, scope, NameRole.RATE if part is node.parts[-1] else role, indices)
    else:
        for part in node.parts:
            yield from uses(part, scope, role, indices)


def _input_uses(inputs: Iterable[Input], scope: Scope, indices: Collection[str]) -> Iterator[Use]:
    for each in inputs:
        whole = each.node.kind == "name" or (each.role is NameRole.RATE and _is_over(each.node, PERIODS_A_YEAR))
        for use in uses(each.node, scope, each.role, [*indices, each.own_name]):
            yield use._replace(whole=True) if whole else use


def _is_over(node: Node, divisors: Collection[int]) -> bool:
    """Whether it is a name over one of these numbers, as j/12 is."""
    if node.kind != "product" or node.operators != "*/":
        return False
    return node.parts[0].kind == "name" and node.parts[1].number in divisors


def _call_uses(call: Node, scope: Scope, role: NameRole, indices: Collection[str]) -> Iterator[Use]:
    function = function_of(call, scope.has_value(call.name))
    if function.form is Form.FACTOR:
        arguments = factor_arguments(call)
        follows_law = scope.growth is not None and "i" not in arguments
        term = NameRole.COUNT if follows_law and function.factor else NameRole.TERM
        inputs = [Input(node, NameRole.RATE if key == "i" else term) for key, node in arguments.items()]
        yield from _input_uses(inputs, scope, indices)
        if scope.growth and follows_law:
            yield from _input_uses(scope.growth.inputs, scope.with_growth(None), ())
        elif "i" not in arguments:
            yield Use("i", "i", NameRole.RATE, Need.IMPLIED)
        yield from (Use(name, name, NameRole.AMOUNT, Need.POSSIBLE) for name in ("py", "cy"))
    elif function.form in (Form.SUM, Form.INTEGRAL):
        series = series_arguments(call)
        yield from uses(series.body, scope, role, [*indices, series.index_name])
        for end in (series.first, series.last):
            yield from uses(end, scope, NameRole.COUNT if function.form is Form.SUM else NameRole.TERM, indices)
    else:
        check_arguments(function, call)
        for part in call.parts:
            yield from uses(part, scope, role, indices)


class Linearity:
    """Says whether expressions are linear in some names, all together: x*y is linear in x, but not in x and y."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._names: dict[int, set[str]] = {}

    def is_linear(self, node: Node, names: Collection[str]) -> bool:
        if not self._holds(node, names) or node.kind == "name":
            return True
        if node.kind == "call":
            return self._is_linear_call(node, names)
        if node.kind in ("power", "command", "conditions"):
            return False
        holders = [index for index, part in enumerate(node.parts) if self._holds(part, names)]
        if node.kind == "product" and (len(holders) > 1 or node.operators[holders[0]] == "/"):
            return False
        return all(self.is_linear(node.parts[index], names) for index in holders)

    def _is_linear_call(self, call: Node, names: Collection[str]) -> bool:
        function = function_of(call, self._scope.has_value(call.name))
        if function.form is Form.CHOICE:
            return all(self.is_linear(part, names) for part in call.parts)
        if function.form not in (Form.SUM, Form.INTEGRAL):
            return False
        body, index, first, last = series_arguments(call)
        if self._holds(first, names) or self._holds(last, names) or index in names:
            return False
        return self.is_linear(body, names)

    def _holds(self, node: Node, names: Collection[str]) -> bool:
        if id(node) not in self._names:
            self._names[id(node)] = {use.name for use in uses(node, self._scope)}
        return not self._names[id(node)].isdisjoint(names)
