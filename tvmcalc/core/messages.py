"""What is said beside an answer or in place of one, and what to type next."""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

_SAFE_IN_A_SHELL = set("0123456789.@-")


class Level(Enum):
    """A note is a fact about a right answer. A warning says that the input probably means something else."""

    NOTE = "note"
    WARNING = "warning"


class SuggestedOption(NamedTuple):
    """An option's name, without its dashes, and its value. A flag has no value."""

    name: str
    value: str | None = None

    def __str__(self) -> str:
        """The option as it is pasted. Inside single quotation marks a shell runs nothing."""
        if self.value is None:
            return f"--{self.name}"
        if self.value and set(self.value) <= _SAFE_IN_A_SHELL:
            return f"--{self.name} {self.value}"
        # A line in the REPL or a script has no backslash escapes, and a shell reads this form too.
        quoted = self.value.replace("'", "'\"'\"'")
        return f"--{self.name} '{quoted}'"


class Suggestion(NamedTuple):
    """What to type if `meaning` applies: options that are `added` to the command, or a whole `line` in its place."""

    meaning: str
    added: tuple[SuggestedOption, ...] = ()
    line: str = ""

    @property
    def options(self) -> str:
        return " ".join(map(str, self.added))


class Message(NamedTuple):
    text: str
    level: Level = Level.NOTE
    suggestions: tuple[Suggestion, ...] = ()


class Messages:
    """The messages of one line, in the order said and each of them once."""

    def __init__(self) -> None:
        self._said: dict[Message, None] = {}

    def __iter__(self) -> Iterator[Message]:
        return iter(list(self._said))

    def __len__(self) -> int:
        return len(self._said)

    def add(self, *messages: Message | None) -> None:
        """Add these messages. A check that found nothing gives None, which is passed over."""
        for message in messages:
            if message:
                self._said[message] = None

    def note(self, *texts: str | None) -> None:
        self.add(*(Message(text) for text in texts if text))

    def warn(self, text: str | None, *suggestions: Suggestion) -> None:
        if text:
            self.add(Message(text, Level.WARNING, suggestions))

    def replace_all(self, messages: Iterable[Message]) -> None:
        self._said = dict.fromkeys(messages)
