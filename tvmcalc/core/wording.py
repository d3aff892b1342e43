"""How every message words a count, a list and a piece of the user's text."""

from collections.abc import Iterable, Sequence
from itertools import islice

MOST_LISTED = 30


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 row, or 1,200 rows."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def joined(names: Sequence[str], last: str = "and") -> str:
    """Names as a sentence lists them: n, i and pv."""
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else names[0]


def shortened(text: str, length: int = 40) -> str:
    """The text on one line, cut to this length."""
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 3] + "..."


def listed(texts: Iterable[str], most: int = MOST_LISTED) -> str:
    """Texts from a file, which may be long, blank or very many, with commas between."""
    shown = [shortened(text) for text in islice(filter(str.strip, texts), most + 1)]
    if len(shown) > most:
        shown[-1] = "..."
    return ", ".join(shown) or "none"
