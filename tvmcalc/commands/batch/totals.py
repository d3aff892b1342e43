"""Rows of a batch that only add up others. Solved like a loan, a total would give a figure without meaning."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from tvmcalc.bulk.arrays import Array
from tvmcalc.core.messages import Messages
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.ledgers.words import is_total_label, may_hold_total_label

TOTAL_NOTE = "a total, so nothing is worked out"
# A total may be of amounts that were rounded since.
_TOLERANCE = 1e-3
_SHORT_BLOCK = 1000
_WORD = re.compile(r"[^\W\d]{3}")


class Totals:
    """Finds the rows that are proved to be totals, and warns of one in doubt. `inputs` are the columns in use."""

    def __init__(self, sheet: Sheet, inputs: Collection[int], messages: Messages) -> None:
        self._sheet = sheet
        self._inputs = inputs
        self._messages = messages
        self._rows_above = self._found = 0
        self._first = self._doubted = ""
        # The amounts' sums over all the rows so far, and over those before the last total.
        self._sums: Array = 0.0
        self._totalled: Array = 0.0

    def find(self, rows: Rows, amounts: Sequence[Array], unanswered: Collection[int]) -> list[int]:
        """The totals in the next block."""
        values = np.array(amounts).reshape(len(amounts), len(rows.numbers))
        values[np.isnan(values)] = 0
        totals = []
        start = 0
        for row, label in self._labels(rows, values):
            self._sums = self._sums + values[:, start:row].sum(axis=1)
            start = row
            if self._is_total(rows, row, label, values[:, row], row in unanswered):
                totals.append(row)
                self._first = self._first or self._sheet.place(rows.numbers[row])
                self._totalled = self._sums
                start += 1
        self._sums = self._sums + values[:, start:].sum(axis=1)
        self._rows_above += len(rows.numbers)
        self._found += len(totals)
        return totals

    def finish(self) -> None:
        if self._found:
            more = f", like {self._found - 1:,} more" if self._found > 1 else ""
            self._messages.note(f"{self._first} is a total, so it is not solved{more}")

    def _labels(self, rows: Rows, values: Array) -> list[tuple[int, str]]:
        """Each row with a label. Cutting a long block into cells is slow, so its ends and its sums are tried first."""
        among = range(len(rows.numbers))
        if len(among) > _SHORT_BLOCK and not self._found:
            above = np.cumsum(values, axis=1) - values + np.reshape(self._sums, (-1, 1))
            likely = [0, *among[-5:], *np.flatnonzero(_agree(values, above).any(axis=0))]
            if not any(is_total_label(cell) for row in likely for cell in _roughly_cut(rows, row)):
                return []
        columns = filter(may_hold_total_label, rows.columns)
        worded = ((row, cell) for cells in columns for row, cell in enumerate(cells) if _WORD.search(cell))
        return sorted({row: cell for row, cell in worded if is_total_label(cell)}.items())

    def _is_total(self, rows: Rows, row: int, label: str, amounts: Array, is_unanswered: bool) -> bool:
        """Proof is a sum, or a bare label such as Grand total, beside gaps; or both, if it is a sum of several rows."""
        is_bare = is_total_label(label.split()[-1])
        is_sum = bool(np.any(_agree(amounts, self._sums) | _agree(amounts, self._sums - self._totalled)))
        gaps = sum(not rows.columns[place][row].strip() for place in self._inputs) if is_unanswered else 0
        if (is_sum and gaps) or (is_bare and 2 * gaps >= len(self._inputs)):
            return True
        adds_several = is_sum and self._rows_above + row > 1
        if is_bare != adds_several and not (self._doubted or is_unanswered):
            self._doubted = self._sheet.place(rows.numbers[row])
            reason = "is not the sum of several rows" if is_bare else "may be a name, though its amount is a sum"
            self._messages.warn(
                f"{self._doubted} is solved, since {label.strip()[:40]!r} {reason}; if it is a total, delete that row"
            )
        return is_bare and adds_several


def _roughly_cut(rows: Rows, row: int) -> list[str]:
    return rows.lines[row].split(",") if rows.lines else [cells[row] for cells in rows.columns]


def _agree(amounts: Array, sums: Array) -> Array:
    return np.abs(amounts - sums) < _TOLERANCE * np.abs(amounts)
