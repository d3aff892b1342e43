"""Small linear systems, by Gauss-Jordan elimination in decimal."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.precision import ONE, ZERO


class Elimination(NamedTuple):
    """`values` solve the rows that were used, with 0 for an unknown that is left `free`.

    `leftovers` are what the other rows then come to. Those rows, and their signs, depend on the choice of pivots.
    """

    values: list[Decimal]
    free: list[int]
    leftovers: list[Decimal]
    signed_pivots: Decimal

    @property
    def determinant(self) -> Decimal:
        """For one row more than unknowns: that of all the rows, which is 0 where they agree and has no poles."""
        return ZERO if self.free else self.signed_pivots * self.leftovers[0]


def eliminate(given: Sequence[Sequence[Decimal]], noise: Decimal) -> Elimination:
    """Each row is a₁ … aₖ, b, for a·x + b = 0. What cancels to `noise` of its parts is 0."""
    rows = [list(row) for row in given]
    unknowns = len(rows[0]) - 1
    columns: list[int] = []
    signed_pivots = ONE
    for column in range(unknowns):
        top = len(columns)
        candidates = [index for index in range(top, len(rows)) if rows[index][column]]
        if not candidates:
            continue
        if len(rows) > unknowns:
            # Rows without a constant would give only zeros, which say nothing of how near the others are to agreeing.
            candidates = [index for index in candidates if rows[index][-1]] or candidates
        best = max(candidates, key=lambda index: abs(rows[index][column]) / sum(map(abs, rows[index]), ZERO))
        if best != top:
            rows[top], rows[best] = rows[best], rows[top]
            signed_pivots = -signed_pivots
        pivot = rows[top]
        signed_pivots *= pivot[column]
        for index, row in enumerate(rows):
            if index != top and row[column]:
                ratio = row[column] / pivot[column]
                rows[index] = [_less(own, ratio * other, noise) for own, other in zip(row, pivot, strict=True)]
                rows[index][column] = ZERO
        columns.append(column)
    values = [ZERO] * unknowns
    for row, column in zip(rows, columns, strict=False):
        values[column] = -row[-1] / row[column]
    free = [column for column in range(unknowns) if column not in columns]
    return Elimination(values, free, [row[-1] for row in rows[len(columns) :]], signed_pivots)


def _less(one: Decimal, other: Decimal, noise: Decimal) -> Decimal:
    difference = one - other
    return difference if abs(difference) > noise * abs(one) else ZERO
