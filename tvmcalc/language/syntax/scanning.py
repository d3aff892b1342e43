"""The pieces that a line is made of: names, digits, brackets and the items of a list."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import NESTING

# No backslash escapes: Windows paths must come through whole.
QUOTED = r"""'[^']*'|"[^"]*\""""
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


def marks(text: str, wanted: str, start: int = 0) -> Iterator[tuple[str, int, int]]:
    """Each wanted character outside quotation marks, its position, and how many wanted brackets are open before it."""
    depth = 0
    for found in re.compile(f"{QUOTED}|([{re.escape(wanted)}])").finditer(text, start):
        if mark := found[1]:
            yield mark, found.start(), depth
            if mark in "([{":
                depth += 1
            elif depth and mark in ")]}":
                depth -= 1


def item_ends(text: str, start: int) -> Iterator[int]:
    """Where each item in a pair of brackets ends: at a comma outside inner brackets, or at the last )."""
    for mark, position, depth in marks(text, "()[]{},", start):
        if mark in "([{" and depth + 1 >= NESTING:
            raise too_deep().at(text, position, position + 1)
        if not depth and mark in ",)":
            yield position
            if mark == ")":
                return


def split_list(text: str) -> list[str]:
    """The items of a list option: commas outside brackets always separate."""
    if "," not in text:
        return [text.strip()]
    commas = [position for mark, position, depth in marks(text, "()[],") if mark == "," and not depth]
    return [text[before + 1 : after].strip() for before, after in pairwise([-1, *commas, len(text)])]
