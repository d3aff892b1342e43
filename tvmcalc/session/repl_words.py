"""Words that are not in the grammar, such as the REPL's own, and so give way to a user's variable."""

import re
from collections.abc import Container

from tvmcalc.core.errors import BadInput

REPL_WORDS = {
    "form": "fill in the registers in plain words; form COMMAND for any calculation",
    "set": "how the REPL's tables show numbers: set digits 4, set numbers 1.234,56",
}
# These join or qualify the parts of a line anywhere. The REPL colours and completes them, and help explains them.
PART_WORDS = {
    "then": "start the next phase of a plan",
    "real": "this phase's amounts are in today's money",
    "vs": "compare with the same line, with these inputs changed",
}


def repl_word(text: str, variables: Container[str]) -> str:
    """The REPL's word that this line starts with, if any. In `set*2` and `set where set^2 = 4` it is a name."""
    first, *rest = text.lower().split() or [""]
    if first not in REPL_WORDS:
        return ""
    if not rest or rest[0].startswith("--"):
        return "" if first in variables else first
    return first if re.match(r"[^\W\d]", rest[0]) and not re.match(r"where\b", rest[0]) else ""


def check_not_repl_word(text: str, variables: Container[str]) -> None:
    """Explain a refused line that only the REPL could have run."""
    word = repl_word(text, variables)
    if word == "form":
        raise BadInput("form works only in the REPL", "Open it with tvmcalc alone, on a terminal, and type form there.")
    if word == "set":
        raise BadInput("set works only in the REPL", "Here, --digits 4 sets the places, and i=5 sets a register.")
