"""What a value is used as, which tells a search where to look for it."""

from enum import IntEnum, auto
from typing import NamedTuple

from tvmcalc.language.syntax.expressions import Node


class NameRole(IntEnum):
    """Where a name has several, the later outweighs the earlier."""

    AMOUNT = auto()
    FRACTION = auto()  # the r of (1 + r)^n
    TERM = auto()
    RATE = auto()
    COUNT = auto()  # of terms or rows, each of which takes time to work out


class Input(NamedTuple):
    """An expression within the text of an option. `own_name` is not the user's, as t in a force of interest.

    If it `is_size`, the command drops its sign.
    """

    node: Node
    role: NameRole = NameRole.AMOUNT
    own_name: str = ""
    is_size: bool = False
