"""What surrounds one calculation: the calculator's state, and the notes that it gathers."""

from collections.abc import Mapping, Sequence
from importlib import import_module

from tvmcalc.language.evaluate import Commands, Scope
from tvmcalc.language.registers import Registers, Setting
from tvmcalc.language.state import State

from .spelling import Spelling, as_flags

Given = Mapping[str, Sequence[object]]
"""By parameter, in the order given: each text that was typed for it, or its Python value."""


def load_commands() -> Commands:
    """By name, as the registry's are: an option may hold a call, which runs a command, which reads its options."""
    commands: Commands = import_module("tvmcalc.parameters.calls")
    return commands


class Context:
    """`stdin_free` is false where standard input is the script, the keyboard, or a Python program's own.

    `scope` is for a command that is called in an expression, whose unknowns and indices it must see.
    """

    def __init__(
        self,
        state: State,
        given: Given,
        notes: list[str] | None = None,
        stdin_free: bool = False,
        spell: Spelling = as_flags,
        scope: Scope | None = None,
    ) -> None:
        self.state = state
        self.given = given
        self.notes = [] if notes is None else notes
        self.stdin_free = stdin_free
        self.spell = spell
        self.scope = scope.with_notes(self.notes) if scope else state.scope(self.notes, load_commands)
        # The order of day and month, as stated and as the command's other dates show it.
        self.date_order: str | None = None
        self.shown_order: str | None = None

    @property
    def registers(self) -> Registers:
        """As the calculator held them before this command."""
        return self.state.registers

    def note(self, *notes: str | None) -> None:
        for note in notes:
            self.scope.note(note)

    def use(self, settings: Mapping[str, Setting]) -> None:
        """Let the expressions that are read from now on see these registers."""
        self.scope = self.scope.with_registers(self.scope.registers.updated(settings))
