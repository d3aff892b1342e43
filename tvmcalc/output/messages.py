"""Errors and notes, on standard error."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable

from tvmcalc.core.errors import TvmError

from .text import printable, uses_colour

_WINDOW = 72


def report_error(error: TvmError, where: str = "") -> None:
    lines = [_labelled("error", "1;31", f"{where}: {error.message}" if where else error.message)]
    if error.place and error.place[0].strip():
        lines += _pointer(*error.place)
    if error.hint:
        lines.append(_labelled("hint", "36", error.hint))
    for cure in error.cures:
        lines += [_labelled("hint", "36", cure.meaning), printable(cure.options)]
    _write(lines)


def report_failure(error: Exception) -> None:
    """The last resort, for what is the calculator's fault or the machine's."""
    cause = "there is not enough memory" if isinstance(error, MemoryError) else f"tvmcalc failed with {error!r:.200}"
    report_error(TvmError(cause, "Nothing was changed. Please report this, with what you typed."))


def report_notes(notes: Iterable[str]) -> None:
    _write([_labelled("note", "36", note) for note in notes])


def _pointer(text: str, start: int, end: int) -> list[str]:
    """The text around the fault, with the fault underlined."""
    first = 0 if len(text) <= _WINDOW else max(0, min(start - 24, len(text) - _WINDOW))
    shown = printable(text[first : first + _WINDOW])
    marks = "^" * max(1, min(end, first + _WINDOW) - start)
    before, after = "..." * (first > 0), "..." * (first + _WINDOW < len(text))
    return [f"  {before}{shown}{after}".rstrip(), " " * (2 + len(before) + start - first) + _paint(marks, "1;31")]


def _labelled(label: str, colour: str, text: str) -> str:
    line = f"{label}: {printable(text)}"
    if sys.stderr.isatty():
        import textwrap

        width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        line = textwrap.fill(line, max(width, 30), subsequent_indent="  ", break_on_hyphens=False)
    return _paint(f"{label}:", colour) + line[len(label) + 1 :]


def _paint(text: str, colour: str) -> str:
    # Older Windows consoles would print the escape codes.
    return f"\x1b[{colour}m{text}\x1b[0m" if uses_colour(sys.stderr) and os.name != "nt" else text


def _write(lines: list[str]) -> None:
    if lines:
        sys.stdout.flush()
        print(*lines, sep="\n", file=sys.stderr, flush=True)
