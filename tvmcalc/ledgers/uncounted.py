"""Value that an export's amounts may leave out: fees in a column of their own, and shares that were transferred."""

import re
from collections.abc import Collection, Sequence

from tvmcalc.core.wording import counted, listed
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.choosing.header import has_word

from .kinds import sense_of
from .titles import FEE_WORDS, NET_WORDS, QUANTITY_WORDS
from .words import Activity

_SAMPLE_ROWS = 1000
_MOVES = (Activity.TRANSFER, Activity.DEPOSIT, Activity.WITHDRAWAL)


def fees_note(header: Sequence[str], columns: Sequence[Sequence[str]], money: Collection[int]) -> str:
    """`money` are the columns that the amounts come from."""
    if any(has_word(header[index], (*NET_WORDS, *FEE_WORDS)) for index in money):
        return ""
    fees = [
        title
        for title, cells in zip(header, columns, strict=True)
        if has_word(title, FEE_WORDS) and any(map(_is_figure, cells[:_SAMPLE_ROWS]))
    ]
    if not fees:
        return ""
    return f"the fees in {listed(fees)} are not added; if the amounts are before fees, --column takes sums of titles"


def transfers_note(header: Sequence[str], columns: Sequence[Sequence[str]], amount: int) -> str:
    """`amount` is the column of the amounts."""
    quantity = next((index for index, title in enumerate(header) if has_word(title, QUANTITY_WORDS)), None)
    if quantity is None:
        return ""
    kinds = []
    for row, (money, units) in enumerate(zip(columns[amount], columns[quantity], strict=True)):
        if not re.search("[1-9]", money) and _is_figure(units):
            kinds += [column[row] for column in columns if _is_move(column[row])][:1]
    if not kinds:
        return ""
    return (
        f"shares move without an amount in {counted(len(kinds), 'row')} of {listed(dict.fromkeys(kinds), 3)}; "
        "unless you type their value as a flow, -VALUE@DATE for those that came in, they count as a gain or a loss"
    )


def _is_move(cell: str) -> bool:
    sense = sense_of(cell)
    return sense is not None and sense.activity in _MOVES


def _is_figure(cell: str) -> bool:
    return bool(re.search("[1-9]", cell)) and looks_like_number(cell.strip())
