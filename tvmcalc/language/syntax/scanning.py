"""The pieces that a line is made of: names, digits, and the items of a list."""

import re
from collections.abc import Iterator

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import NESTING

_SLASHED_NAME = r"[ipcIPC]/[yY](?![\w\u0308])"
_NAME = re.compile(rf"{_SLASHED_NAME}|[^\W\d][\w\u0308]*")
_DIGITS = re.compile(r"\.?[0-9]+(?:[._][0-9]+)*")
_DIGITS_AND_COMMAS = re.compile(r"\.?[0-9]+(?:[._,][0-9]+)*")
_EXPONENT = re.compile(r"[eE][-+]?[0-9]+")


def name_at(text: str, start: int) -> str:
    """The name that starts here, if one does."""
    found = _NAME.match(text, start)
    # To `re`, ² and ½ are letters.
    return found[0] if found and (found[0][0].isalpha() or found[0][0] == "_") else ""


def digits_at(text: str, start: int, with_commas: bool) -> tuple[str, str]:
    """The digits that start here, with the marks among them, and their exponent."""
    found = (_DIGITS_AND_COMMAS if with_commas else _DIGITS).match(text, start)
    if not found:
        return "", ""
    end = found.end()
    if "." not in found[0] and text.startswith(".", end) and not text.startswith("..", end):
        end += 1
    exponent = _EXPONENT.match(text, end)
    return text[start:end], exponent[0] if exponent else ""


def too_deep() -> BadInput:
    return BadInput(f"the expression is past the limit of {NESTING} nested brackets or powers")


def item_ends(text: str, start: int) -> Iterator[int]:
    """Where each item in a pair of brackets ends: at a comma outside quotes and inner brackets, or at the last )."""
    depth = 0
    for mark in re.compile(r"""'[^']*'|"[^"]*"|[][(){},]""").finditer(text, start):
        if mark[0] in "([{":
            depth += 1
            if depth >= NESTING:
                raise too_deep().at(text, mark.start(), mark.end())
        elif depth and mark[0] in ")]}":
            depth -= 1
        elif not depth and mark[0] in ",)":
            yield mark.start()
            if mark[0] == ")":
                return
