"""Rows of a batch that only add up others. Solved like a loan, a total would give a figure without meaning."""

from collections.abc import Iterable, Sequence

import numpy as np

from tvmcalc.bulk.arrays import Array
from tvmcalc.files.sheet import Rows
from tvmcalc.ledgers.words import is_total_label

TOTAL_NOTE = "a total, so nothing is worked out"
# A total may be of amounts that were rounded since.
_TOLERANCE = 1e-3


def is_bare_total(cells: Iterable[str]) -> bool:
    """Whether a cell says Total or Grand total and no more, as against a name such as Total Energies."""
    return any(is_total_label(cell) and is_total_label(cell.split()[-1]) for cell in cells)


def _is_labelled(cells: Sequence[str]) -> bool:
    """Whether a row is labelled as a total. With a longer label and every cell filled, it may be a borrower."""
    return is_bare_total(cells) or (any(map(is_total_label, cells)) and not all(map(str.strip, cells)))


class Totals:
    """Finds totals: rows with a label, whose amount is the sum of the rows above, or of those since the last total."""

    def __init__(self) -> None:
        self._of_all: Array = 0.0
        self._since_last: Array = 0.0

    def find(self, rows: Rows, amounts: Sequence[Array]) -> list[int]:
        """The totals in the next block. Sums are looked at first, so that most blocks are never cut into cells."""
        if not amounts:
            return []
        values = np.array(amounts)
        values[np.isnan(values)] = 0
        found: list[int] = []
        start = 0
        while True:
            matches = (start + row for row in self._adding_up(values[:, start:]))
            total = next((row for row in matches if _is_labelled([cells[row] for cells in rows.columns])), None)
            passed = values[:, start:total].sum(axis=1, keepdims=True)
            self._of_all = self._of_all + passed
            if total is None:
                self._since_last = self._since_last + passed
                return found
            self._since_last = 0.0
            found.append(total)
            start = total + 1

    def _adding_up(self, values: Array) -> list[int]:
        shortfall = 2 * values - np.cumsum(values, axis=1)
        allowed = _TOLERANCE * np.abs(values)
        matches = np.abs(shortfall - self._of_all) < allowed
        if np.any(self._since_last != self._of_all):
            matches |= np.abs(shortfall - self._since_last) < allowed
        rows: list[int] = np.flatnonzero(matches.any(axis=0)).tolist()
        return rows
