"""What surrounds one calculation: the calculator's state, and the messages that it gathers."""

from collections.abc import Mapping, Sequence

from tvmcalc.core.messages import Messages, Suggestion
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.registers import Registers, Setting
from tvmcalc.language.state import State

from .spelling import Spelling, as_flags

Given = Mapping[str, Sequence[object]]
"""By parameter, in the order given: each text that was typed for it, or its Python value."""


class Context:
    """What a command was given, with the calculator's state and the scope in which its expressions are read.

    `stdin_free` is false where standard input is the script, the keyboard, or a Python program's own.
    """

    def __init__(
        self, state: State, given: Given, scope: Scope, stdin_free: bool = False, spell: Spelling = as_flags
    ) -> None:
        self.state = state
        self.given = given
        self.scope = scope
        self.messages = scope.messages
        self.stdin_free = stdin_free
        self.spell = spell
        # Whether a terminal may be asked what a file means. A script, a preview and Python never ask.
        self.may_ask = False
        # A call in an expression reads no file, so its messages offer none.
        self.reads_files = True
        # How many flows were typed, which tells a call how much work it has done.
        self.flow_count = 0
        # The order of day and month, as stated and as the command's other dates show it.
        self.date_order: str | None = None
        self.shown_order: str | None = None

    @property
    def registers(self) -> Registers:
        """The registers as the calculator held them before this command."""
        return self.state.registers

    def apart(self, given: Given) -> "Context":
        """A context for other inputs, which starts from the same state and has messages of its own."""
        return Context(self.state, given, self.state.scope(Messages(), self.scope.commands), spell=self.spell)

    def or_use_file(self, advice: str) -> str:
        """The advice, with a file as the other way where one can be read."""
        return f"{advice}, or use `file`" if self.reads_files else advice

    def note(self, *texts: str | None) -> None:
        self.messages.note(*texts)

    def warn(self, text: str | None, *suggestions: Suggestion) -> None:
        self.messages.warn(text, *suggestions)

    def use(self, settings: Mapping[str, Setting]) -> None:
        """Let the expressions that are read from now on see these registers."""
        self.scope = self.scope.with_registers(self.scope.registers.updated(settings))
