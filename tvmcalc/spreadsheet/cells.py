"""Cell references. There is no sheet, so a cell is the variable of its name."""

import re
from collections.abc import Container, Iterator
from itertools import product
from string import ascii_lowercase

from tvmcalc.core.errors import BadInput

_CORNER = re.compile(r"([a-z]+)([0-9]+)")


def cell_names(reference: str, variables: Container[str]) -> Iterator[str]:
    """The variable for each cell of a reference or a range, row by row."""
    if "!" in reference:
        raise BadInput(f"{reference} is a cell reference, and there is no sheet here", "Type its value in its place.")
    corners = reference.replace("$", "").lower().split(":")
    for name in corners if len(corners) == 1 else _between(*corners):
        if name not in variables:
            instead = "its value" if len(corners) == 1 else "its values as a list, {-100, 50, 60},"
            raise BadInput(
                f"{reference} is a cell reference, and there is no sheet here",
                f"Type {instead} in its place, or set it with let {name}=…",
            )
        yield name


def _between(first: str, last: str) -> Iterator[str]:
    letters, numbers = zip(*_CORNER.findall(f"{first}:{last}"), strict=True)
    columns = ["".join(spelled) for width in (1, 2, 3) for spelled in product(ascii_lowercase, repeat=width)]
    left, right = sorted(map(columns.index, letters))
    top, bottom = sorted(map(int, numbers))
    return (f"{column}{row}" for row in range(top, bottom + 1) for column in columns[left : right + 1])
