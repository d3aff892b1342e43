"""Keeping text safe and readable on any terminal."""

import codecs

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
