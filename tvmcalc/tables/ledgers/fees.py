"""Exports that keep each row's fee in a column of its own, which the amount may or may not include."""

import re
from collections.abc import Collection, Sequence

from tvmcalc.tables.cells.numbers import looks_like_number
from tvmcalc.tables.choosing.header import has_word
from tvmcalc.tables.quoting import listed

from .titles import FEE_WORDS, NET_WORDS

_SAMPLE_ROWS = 1000


def fees_note(header: Sequence[str], columns: Sequence[Sequence[str]], money: Collection[int]) -> str:
    """`money` are the columns that the amounts come from."""
    if any(has_word(header[index], (*NET_WORDS, *FEE_WORDS)) for index in money):
        return ""
    fees = [
        title
        for title, cells in zip(header, columns, strict=True)
        if has_word(title, FEE_WORDS) and any(map(_is_charge, cells[:_SAMPLE_ROWS]))
    ]
    if not fees:
        return ""
    return f"the fees in {listed(fees)} are not added; if the amounts are before fees, --column takes sums of titles"


def _is_charge(cell: str) -> bool:
    return looks_like_number(cell.strip()) and bool(re.search("[1-9]", cell))
