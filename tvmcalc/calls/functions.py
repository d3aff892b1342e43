"""The commands that calculate, as functions in expressions: what a scope asks of its `Commands`."""

from collections.abc import Sequence

from tvmcalc.language.evaluation.roles import Input
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.syntax.expressions import Node

from .arguments import read_call
from .inputs import inputs_of
from .value import call_value


def value(call: Node, scope: Scope) -> Quantity:
    return call_value(call, scope)


def inputs(call: Node, scope: Scope) -> Sequence[Input]:
    command, given, _ = read_call(call, scope)
    return [each for name, texts in given.items() for each in inputs_of(command.parameters[name], texts)]
