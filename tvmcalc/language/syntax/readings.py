"""Warnings on text that has a second reading. Each says what to type for that other meaning."""

import re
from collections.abc import Iterator, Mapping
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
    spellings: dict[tuple[str, int], str] = {}
    for name, owner in sorted(_names(node, {})):
        first = spellings.setdefault((name.lower(), owner), name)
        if first != name and len(name) <= 2 and name.lower() not in _ONE_MEANING:
            return f"{first} and {name} are one name, since case is ignored; for two, rename one, as in {first}2"
    return None


def _names(node: Node, indices: Mapping[str, int]) -> Iterator[tuple[str, int]]:
    """Each name as typed, with the place of the sum or integral whose index it is, or -1."""
    if node.kind == "name":
        yield node.text.strip("( )"), indices.get(node.name, -1)
    elif node.kind == "argument":
        yield from ((name, indices.get(name.lower(), -1)) for name in re.findall(rf"{_NAME}(?![\w(=])", node.text))
    parts = node.parts
    if node.kind == "call" and len(parts) == 2 and parts[1].kind == "keyword" and parts[1].parts[0].kind == "range":
        body, index = parts
        yield index.text.partition("=")[0].strip("( )"), node.start
        yield from _names(body, {**indices, index.name: node.start})
        parts = index.parts
    for part in parts:
        yield from _names(part, indices)


def grouping_warning(items: str, are_amounts: bool = True) -> str | None:
    """The warning on 1,500 among the items in brackets, where its comma separates.

    Unless they all `are_amounts`, a single digit may be a count, as in RATE(2,230,-400).
    """
    commas = [place for mark, place, depth in marks(items, "()[]{},") if mark == "," and not depth]
    pieces = [items[before + 1 : after] for before, after in pairwise([-1, *commas, len(items)])]
    # Where spaces part the other items, a comma without one stands out.
    spaced = any(re.match(r"\s|[0-9]+\s+-?[0-9]", piece) and "=" not in piece for piece in pieces[1:])
    # In -12,500,7,250 every second comma looks like one between thousands.
    paired = re.match(r"-?[1-9][0-9]?,[0-9]{3},-?[1-9][0-9]?,[0-9]{3}(?![0-9])", items)
    for index, (before, after) in enumerate(pairwise(pieces)):
        head = re.search(r"(?<![\w.@/^])[1-9][0-9]{0,2}$", before)
        tail = re.match(r"[0-9]{3}(?![0-9])", after)
        starts_item = not index or before[:1].isspace()
        if head and tail and starts_item and (spaced or paired or (are_amounts and len(head[0]) == 1)):
            return f"{head[0]},{tail[0]} is read as two numbers in brackets; for one, type {head[0]}{tail[0]}"
    return None
