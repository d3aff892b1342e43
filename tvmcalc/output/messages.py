"""Errors and notes, on standard error."""

import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress

from tvmcalc.core.errors import TvmError
from tvmcalc.core.messages import Level, Message, Suggestion

from .streams import is_terminal, terminal_width
from .text import printable

_WINDOW = 72


def report_error(error: TvmError, where: str = "") -> None:
    lines = [_labelled("error", "1;31", f"{where}: {error.message}" if where else error.message)]
    if error.place and error.place[0].strip():
        lines += _pointer(*error.place)
    if error.advice:
        lines.append(_labelled("hint", "36", error.advice))
    write_aside([*lines, *_suggested(error.suggestions)])


def report_failure(error: Exception) -> None:
    """The last resort, for what is the calculator's fault or the machine's."""
    cause = "there is not enough memory" if isinstance(error, MemoryError) else f"tvmcalc failed with {error!r:.200}"
    report_error(TvmError(cause, "Nothing was changed. Please report this, with what you typed."))


def report_messages(messages: Iterable[Message]) -> None:
    lines = []
    for message in messages:
        colour = "1;35" if message.level is Level.WARNING else "36"
        lines += [_labelled(message.level.value, colour, message.text), *_suggested(message.suggestions)]
    write_aside(lines)


def report_notes(*texts: str) -> None:
    report_messages(map(Message, texts))


def _suggested(suggestions: Iterable[Suggestion]) -> list[str]:
    """Each suggestion's meaning, and then what to type, which is never wrapped."""
    lines = []
    for suggestion in suggestions:
        if suggestion.meaning:
            lines.append(_labelled("hint", "36", suggestion.meaning))
        lines.append(printable(f"try: {suggestion.line}" if suggestion.line else suggestion.options))
    return lines


def _pointer(text: str, start: int, end: int) -> list[str]:
    """The text around the fault, with the fault underlined."""
    window = min(_WINDOW, max(terminal_width(sys.stderr) - 8, 30)) if is_terminal(sys.stderr) else _WINDOW
    first = 0 if len(text) <= window else max(0, min(start - 24, len(text) - window))
    shown = printable(text[first : first + window])
    marks = "^" * max(1, min(end, first + window) - start)
    before = "..." if first > 0 else ""
    after = "..." if first + window < len(text) else ""
    return [f"  {before}{shown}{after}".rstrip(), " " * (2 + len(before) + start - first) + _paint(marks, "1;31")]


def _labelled(label: str, colour: str, text: str) -> str:
    line = f"{label}: {printable(text)}"
    if is_terminal(sys.stderr):
        import textwrap

        line = textwrap.fill(line, max(terminal_width(sys.stderr), 30), subsequent_indent="  ", break_on_hyphens=False)
    return _paint(f"{label}:", colour) + line[len(label) + 1 :]


def _paint(text: str, colour: str) -> str:
    # Older Windows consoles would print the escape codes.
    is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb" or os.name == "nt"
    if is_plain or not is_terminal(sys.stderr):
        return text
    return f"\x1b[{colour}m{text}\x1b[0m"


def write_aside(lines: Sequence[str]) -> None:
    """After the results so far. Trouble with either stream is not worth stopping for here."""
    if not lines:
        return
    with suppress(OSError):
        sys.stdout.flush()
    with suppress(OSError):
        print("\n".join(lines) + "\n", end="", file=sys.stderr, flush=True)
