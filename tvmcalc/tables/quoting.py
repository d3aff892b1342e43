"""Text from a user's file, as messages show it and as a shell must get it."""

from collections.abc import Iterable
from itertools import islice

MOST_LISTED = 30


def option(flag: str, value: str) -> str:
    """An option to paste. Inside single quotation marks a shell runs nothing."""
    quoted = value.replace("'", "'\\''")
    return f"{flag} '{quoted}'"


def shortened(text: str, length: int = 40) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 3] + "..."


def listed(texts: Iterable[str], most: int = MOST_LISTED) -> str:
    shown = [shortened(text) for text in islice(filter(str.strip, texts), most + 1)]
    if len(shown) > most:
        shown[-1] = "..."
    return ", ".join(shown) or "none"


def rows_counted(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"
