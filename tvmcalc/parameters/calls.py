"""The commands that calculate, as functions in expressions. What a call needs is loaded only when there is one."""

from collections.abc import Collection, Sequence

from tvmcalc.language.evaluate import Scope
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.roles import Input
from tvmcalc.language.syntax import Node
from tvmcalc.registry import COMMANDS


class Calls:
    def names(self) -> Collection[str]:
        return [name for name, listing in COMMANDS.items() if listing.nature == "calculation"]

    def value(self, call: Node, scope: Scope) -> Quantity:
        from .call_value import call_value

        return call_value(call, scope)

    def inputs(self, call: Node, scope: Scope) -> Sequence[Input]:
        from .call_arguments import read_call
        from .inputs import inputs_of

        command, given, _ = read_call(call, scope)
        return [each for name, texts in given.items() for each in inputs_of(command.parameters[name], texts)]


CALLS = Calls()
