"""Everything the calculator remembers. It is immutable, so undo, rollback and previews cost nothing."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from tvmcalc.core.messages import Messages
from tvmcalc.language.evaluation.scope import Commands, Scope

from .quantity import FlowList, Quantity
from .registers import Registers, Setting


class State(NamedTuple):
    """What the calculator holds between lines.

    `solved` is the register last solved; it is `stale` once one of its inputs has changed.
    """

    registers: Registers = Registers()
    variables: Mapping[str, Quantity] = {}
    ans: Quantity | None = None
    solved: str = ""
    stale: bool = False
    lists: Mapping[str, FlowList] = {}

    @property
    def names(self) -> set[str]:
        """The user's names, for numbers and for lists."""
        return {*self.variables, *self.lists}

    @property
    def work(self) -> tuple[object, ...]:
        """What the user has stored, which is worth an undo and worth saving."""
        return self.registers, self.variables, self.lists

    def named(self, name: str, value: Quantity | FlowList | None) -> "State":
        """The state in which the name stands for this number or list, or for nothing."""
        variables = dict(self.variables)
        lists = dict(self.lists)
        if isinstance(value, Quantity):
            variables[name] = value
        else:
            variables.pop(name, None)
        if value is None or isinstance(value, Quantity):
            lists.pop(name, None)
        else:
            lists[name] = value
        return self._replace(variables=variables, lists=lists)

    def scope(self, messages: Messages, commands: Callable[[], Commands] | None = None) -> Scope:
        variables = {**self.variables, "ans": self.ans} if self.ans else self.variables
        scope = Scope(self.registers, variables, messages, commands)
        scope.solved, scope.stale = self.solved, self.stale
        scope.lists = self.lists
        return scope

    def assigned(self, name: str, setting: Setting) -> "State":
        changed = self.with_registers(self.registers.updated({name: setting}))
        return changed._replace(solved="", stale=False) if name == self.solved else changed

    def with_registers(self, registers: Registers) -> "State":
        if self.solved not in registers:
            return self._replace(registers=registers, solved="", stale=False)
        return self._replace(registers=registers, stale=self.stale or registers.problem() != self.registers.problem())
