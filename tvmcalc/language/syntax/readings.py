"""Warnings on text that has a second reading. Each says what to type for that other meaning."""

import re
from collections.abc import Iterator
from itertools import pairwise

from .dates import date_warning, short_date_warning
from .expressions import COULD_START_DATE, Node, walk
from .scanning import marks

_NAME = r"(?<![\w.])[^\W\d]\w*"
# Capitals are the usual way to write these, and nobody means two things by them.
_ONE_MEANING = ("pv", "fv", "py", "cy")


def second_readings(node: Node) -> Iterator[str | None]:
    """The warnings on an expression as it is spelled, whatever its values."""
    for part in walk(node):
        if part.kind == "number" and COULD_START_DATE.match(part.source, part.start):
            yield date_warning(part.source, part.start)
        elif part.kind == "command" or (part.kind == "call" and part.name in ("min", "max")):
            yield grouping_warning(part.text.lstrip("( ").partition("(")[2])
    if node.kind == "product":
        yield short_date_warning(node.text)
    yield case_warning(node)


def case_warning(node: Node) -> str | None:
    """The warning on T beside t, which a textbook means as two names. Two spellings of a word are one to anybody."""
    names: list[str] = []
    for part in walk(node):
        if part.kind == "name" or (part.kind == "keyword" and part.parts[0].kind == "range"):
            names += re.findall(_NAME, part.text)[:1]
        elif part.kind == "argument":
            names += re.findall(rf"{_NAME}(?![\w(=])", part.text)
    spellings: dict[str, str] = {}
    for name in sorted(names):
        first = spellings.setdefault(name.lower(), name)
        if first != name and len(name) <= 2 and name.lower() not in _ONE_MEANING:
            return f"{first} and {name} are one name, since case is ignored; for two, rename one, as in {first}2"
    return None


def grouping_warning(items: str) -> str | None:
    """The warning on 1,500 among the items in brackets, where its comma separates."""
    commas = [place for mark, place, depth in marks(items, "()[]{},") if mark == "," and not depth]
    pieces = [items[before + 1 : after] for before, after in pairwise([-1, *commas, len(items)])]
    # Where spaces part the other items, a comma without one stands out.
    spaced = any(re.match(r"\s|[0-9]+\s+-?[0-9]", piece) and "=" not in piece for piece in pieces[1:])
    for index, (before, after) in enumerate(pairwise(pieces)):
        head = re.search(r"(?<![\w.@])[1-9][0-9]{0,2}$", before)
        tail = re.match(r"[0-9]{3}(?![0-9])", after)
        starts_item = not index or before[:1].isspace()
        if head and tail and starts_item and (spaced or len(head[0]) == 1):
            return f"{head[0]},{tail[0]} is read as two numbers in brackets; for one, type {head[0]}{tail[0]}"
    return None
