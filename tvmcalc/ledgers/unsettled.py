"""Rows that are marked as cancelled, failed, rejected or pending."""

import re
from collections.abc import Sequence

from tvmcalc.files.cells.coded import distinct
from tvmcalc.files.choosing.header import folded, has_word
from tvmcalc.files.choosing.where import cells_holding

from .kinds import sense_of
from .titles import STATUS_WORDS
from .words import UNSETTLED, Activity

_UNSETTLED = rf"(?<![^\W_])(?:{'|'.join(UNSETTLED)})(?![^\W_])"


def unsettled_rows(title: str, cells: Sequence[str], sizes: Sequence[float]) -> dict[int, str]:
    """Each such row that has an amount, with this column's own words for that."""
    values = distinct(cells)
    text = folded("\n".join(values))
    if not any(phrase.split()[-1] in text for phrase in UNSETTLED):
        return {}
    is_status = has_word(title, STATUS_WORDS)
    marks = {cell: mark for cell in values if (mark := _mark(cell, is_status))}
    rows = {row: marks[cell] for row, cell in enumerate(cells) if cell in marks and sizes[row]}
    if not is_status:
        # Among the kinds, a failed deposit may be the entry that undoes another.
        undone = set(sizes)
        if any(-sizes[row] in undone and sense_of(cells[row]) for row in rows):
            return {}
    return rows


def _mark(cell: str, is_status: bool) -> str:
    """Outside a column of statuses, Patent pending is none, nor is Failed payment fee."""
    words = re.findall(r"[^\W_]+", cell[:200])
    plain = " ".join(map(folded, words))
    found = re.search(_UNSETTLED, plain)
    if not found or not (is_status or found[0] == plain or (len(words) <= 4 and _names_what_failed(cell))):
        return ""
    start = plain.count(" ", 0, found.start())
    phrase = " ".join(words[start : start + found[0].count(" ") + 1])
    return phrase if cells_holding(phrase, [cell]) else cell.strip()


def _names_what_failed(cell: str) -> bool:
    """A cost or a refund is what followed a failure, and was really paid."""
    last = sense_of(cell.split()[-1])
    return sense_of(cell) is not None and not (last and last.activity in (Activity.COST, Activity.ADJUSTMENT))
