"""Keeping text safe and readable on any terminal."""

import codecs
import re

_DIRECTION_OVERRIDES = (*range(0x202A, 0x202F), *range(0x2066, 0x206A))
_CONTROLS = dict.fromkeys((*range(32), *range(127, 160), *_DIRECTION_OVERRIDES), "?") | dict.fromkeys(b"\t\n\x1f", " ")
_CONTROLS_BUT_NEWLINE = {code: text for code, text in _CONTROLS.items() if code != ord("\n")}
_ASCII = {"…": "...", "×": "x", "·": "*", "−": "-", "δ": "delta", "ä": "a", "ā": "a", "Σ": "sum", "∞": "inf"}
_ASCII |= {"─": "-", "┄": ".", "┼": "+", "├": "+", "┤": "+", "│": "|", "›": ">"}


def printable(text: str) -> str:
    """On one line, without control characters."""
    return text if text.isprintable() else text.translate(_CONTROLS)


def printable_lines(text: str) -> str:
    return text.translate(_CONTROLS_BUT_NEWLINE)


def wrapped(line: str, width: int) -> list[str]:
    """The line, broken between words. The rest stands under its last column, if it has columns and there is room."""
    if len(line) <= width:
        return [line]
    import textwrap

    starts = [gap.end() for gap in re.finditer(r"  +", line)]
    indent = max((start for start in starts if start <= width // 2), default=0)
    return textwrap.wrap(line, width, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False)


def wrapped_within(text: str, width: int, rows: int) -> list[str]:
    """The text, made printable, in at most so many rows."""
    import textwrap

    return textwrap.wrap(printable(text), max(width, 12), max_lines=rows, placeholder=" ...", break_on_hyphens=False)


def is_unicode(stream: object) -> bool:
    return str(getattr(stream, "encoding", None) or "utf").lower().startswith("utf")


def stand_ins() -> str:
    """The name of an error handler that writes plain stand-ins for what an encoding lacks."""
    codecs.register_error("stand-in", _stand_in)
    return "stand-in"


def _stand_in(error: UnicodeError) -> tuple[bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_ASCII.get(symbol, "?") for symbol in error.object[error.start : error.end]).encode(), error.end
