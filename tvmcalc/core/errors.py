"""The two ways a calculation fails, each with its exit code."""

from collections.abc import Iterable

from .messages import Suggestion


class TvmError(Exception):
    """A failure with a cause (`message`) and, where they are known, a `hint` and `suggestions` of what to type.

    A `terminal_hint` holds only in a shell or at the prompt, so a Python program is not given it.
    """

    exit_code = 2

    def __init__(
        self,
        message: str,
        hint: str = "",
        suggestions: Iterable[Suggestion] = (),
        *,
        terminal_hint: str = "",
        cures: Iterable[Suggestion] = (),
    ) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.terminal_hint = terminal_hint
        self.suggestions = (*suggestions, *cures)
        self.parameter = ""
        self.place: tuple[str, int, int] | None = None

    @property
    def cures(self) -> tuple[Suggestion, ...]:
        """The suggestions, under the name that version 0.2 gave them."""
        return self.suggestions

    @cures.setter
    def cures(self, suggestions: Iterable[Suggestion]) -> None:
        self.suggestions = tuple(suggestions)

    @property
    def advice(self) -> str:
        """Both hints, as a terminal shows them."""
        return f"{self.terminal_hint} {self.hint}".strip()

    def __str__(self) -> str:
        return f"{self.message}. {self.advice}" if self.advice else self.message

    def at(self, text: str, start: int = 0, end: int | None = None) -> "TvmError":
        """Point at the offending part of `text`, unless something nearer the cause already has."""
        if self.place is None:
            self.place = (text, start, len(text) if end is None else end)
        return self


class BadInput(TvmError):
    """The question is malformed, or past a limit."""


class MissingInput(BadInput):
    """Something that the calculation needs was not given."""


class NoAnswer(TvmError):
    """The question is well formed, and nothing answers it."""

    exit_code = 1


class Unsettled(NoAnswer):
    """Every value of the unknown fits."""


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "", likeness: float = 0.6, prefix: str = "") -> str:
    """A hint that names the nearest known name."""
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in known}
    nearest = get_close_matches(name.lower()[:40], spellings, n=1, cutoff=likeness)
    return f"Did you mean {prefix}{spellings[nearest[0]]}?" if nearest else otherwise
