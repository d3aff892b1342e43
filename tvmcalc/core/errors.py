"""The two ways a calculation fails, each with its exit code."""

from collections.abc import Iterable

from .messages import Suggestion


class TvmError(Exception):
    """A failure with a cause (`message`) and, where they are known, a `hint` and `suggestions` to paste."""

    exit_code = 2

    def __init__(
        self, message: str, hint: str = "", suggestions: Iterable[Suggestion] = (), *, cures: Iterable[Suggestion] = ()
    ) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.suggestions = (*suggestions, *cures)
        self.parameter = ""
        self.place: tuple[str, int, int] | None = None

    @property
    def cures(self) -> tuple[Suggestion, ...]:
        """The suggestions, under the name that version 0.2 gave them."""
        return self.suggestions

    def __str__(self) -> str:
        return f"{self.message}. {self.hint}" if self.hint else self.message

    def at(self, text: str, start: int = 0, end: int | None = None) -> "TvmError":
        """Point at the offending part of `text`, unless something nearer the cause already has."""
        if self.place is None:
            self.place = (text, start, len(text) if end is None else end)
        return self


class BadInput(TvmError):
    """The question is malformed, or past a limit."""


class NoAnswer(TvmError):
    """The question is well formed, and nothing answers it."""

    exit_code = 1


class Unsettled(NoAnswer):
    """Every value of the unknown fits."""


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "", likeness: float = 0.6) -> str:
    """A hint that names the nearest known name."""
    from difflib import get_close_matches

    nearest = get_close_matches(name.lower()[:40], list(known), n=1, cutoff=likeness)
    return f"Did you mean {nearest[0]}?" if nearest else otherwise
