"""What a command was given: its options as typed values, its arguments, and the calculator's state."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from decimal import Decimal

from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.core.limits import check_input, check_periods
from tvmcalc.language.options import Options
from tvmcalc.language.registers import RATE_SETTINGS, REGISTERS, Registers, Setting
from tvmcalc.language.settings import parse_setting, read_setting
from tvmcalc.language.syntax import parse, split_list

from .state import State

# The rate comes first, so that the other options can use it whatever their order.
_READING_ORDER = (*RATE_SETTINGS, "i")


class Given:
    """`stdin_free` is false where standard input is the script or the keyboard."""

    def __init__(
        self,
        state: State,
        options: Options,
        arguments: Sequence[str] = (),
        stdin_free: bool = False,
        notes: list[str] | None = None,
    ) -> None:
        self.state, self.options, self.arguments, self.stdin_free = state, options, arguments, stdin_free
        self.notes = [] if notes is None else notes
        self.scope = state.scope(self.notes)

    def __contains__(self, name: str) -> bool:
        return name in self.options

    def note(self, note: str | None) -> None:
        self.scope.note(note)

    def text(self, name: str, default: str = "") -> str:
        return self.options[name][-1] if name in self else default

    def require(self, *names: str) -> None:
        if missing := [f"--{name}" for name in names if name not in self]:
            raise BadInput(f"{' and '.join(missing)} must be given", "--help shows an example.")

    def at_most_one(self, *names: str) -> str:
        present = [name for name in names if name in self]
        if len(present) > 1:
            raise BadInput(f"--{present[0]} and --{present[1]} cannot go together", "Give one of them.")
        return present[0] if present else ""

    def number(self, name: str, text: str | None = None) -> Decimal:
        """The option's value, or that of `text`, which is a part of it."""
        return self._read(name, text, lambda typed: self.scope.number(parse(typed)))

    def rate(self, name: str, text: str | None = None) -> Decimal:
        return self._read(name, text, lambda typed: self.scope.rate(parse(typed, is_rate=True)))

    def length(self, name: str, py: Decimal, text: str | None = None) -> Decimal:
        length = self._read(name, text, lambda typed: self.scope.length(parse(typed)).at(py))
        check_periods(length, name)
        return length

    def whole(self, name: str, least: int, py: Decimal = Decimal(1), text: str | None = None) -> int:
        count = self.length(name, py, text)
        if count < least or count != count.to_integral_value():
            typed = self.text(name) if text is None else text
            raise BadInput(f"--{name} takes a whole number from {least} on, not {typed[:40]}")
        return int(count)

    def choice(self, name: str, choices: Collection[str], default: str = "") -> str:
        word = self.text(name, default).lower()
        if name in self and word not in choices:
            hint = f"{did_you_mean(word, choices)} The choices are {', '.join(choices)}.".strip()
            raise _placed(BadInput(f"unknown {name} {word[:40]!r}", hint), name, word)
        return word

    def items(self, name: str) -> list[str]:
        """A list option, which may also be given several times."""
        return [item for text in self.options.get(name, []) for item in split_list(text)]

    def events(self, name: str) -> list[tuple[str, str]]:
        """An option of the form VALUE or VALUE@WHEN. 5,000@24 has a grouping comma, and 100@3,200@5 is a list."""
        texts = self.options.get(name, [])
        items = [item for text in texts for item in (split_list(text) if text.count("@") > 1 else [text])]
        if broken := next((item for item in items if item.endswith("@")), None):
            raise _placed(BadInput("nothing follows the @"), name, broken)
        return [(value, when) for value, _, when in (item.partition("@") for item in items)]

    def setting(self, name: str, text: str | None = None, option: str = "") -> Setting:
        """A value for this register, typed for its own option or for another."""
        text = self.text(name) if text is None else text
        try:
            return read_setting(name, parse_setting(name, text), self.scope)
        except TvmError as error:
            raise _placed(error, option or name, text) from None

    def registers(self, start: Registers, names: Iterable[str] = REGISTERS) -> Registers:
        """`start`, with the register options laid over it."""
        typed = [name for name in self.options if name in names]
        registers = start
        for name in sorted(typed, key=lambda name: (*_READING_ORDER, name).index(name)):
            setting = self.setting(name)
            registers = registers.updated({name: setting})
            self.use(registers)
        return registers

    def use(self, registers: Registers) -> None:
        """Let expressions in the remaining options see these registers."""
        self.scope = self.state._replace(registers=self.state.registers.updated(registers)).scope(self.notes)

    def _read(self, name: str, text: str | None, reader: Callable[[str], Decimal]) -> Decimal:
        text = self.text(name) if text is None else text
        try:
            return check_input(reader(text), name)
        except TvmError as error:
            raise _placed(error, name, text) from None


def _placed(error: TvmError, name: str, text: str) -> TvmError:
    """Show the option's name before the value that the error points into."""
    _, start, end = error.place or (text, 0, len(text))
    lead = f"{name} " if name.isupper() else f"--{name} "
    error.place = (lead + text, len(lead) + start, len(lead) + end)
    return error
