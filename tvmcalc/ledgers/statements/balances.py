"""A statement's own balances, to set beside those that are worked out."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.files.cells.numbers import read_number
from tvmcalc.files.choosing.header import has_word

from .bookings import BALANCE_WORDS, OTHER_BALANCE_WORDS
from .rows import StatementRow


class StatedBalances(NamedTuple):
    """The cells of the column `title` in each day's payments."""

    title: str
    cells: Mapping[date, Sequence[str]]

    def first_difference(self, owed: Mapping[date, Decimal]) -> str | None:
        """`owed` is the balance after each day's payments. A day's rows may be in either order."""
        for day, balance in owed.items():
            cells = self.cells.get(day, ())
            numbers = [number for cell in cells for mark in ".," if (number := read_number(cell, mark))]
            if numbers and all(abs(Decimal(number.text)) != balance for number in numbers):
                stated = cells[-1].strip()
                return f"the column {self.title} first differs on {day}: it has {stated}, against {balance:,f} here"
        return None


def stated_balances(
    header: Sequence[str], columns: Sequence[Sequence[str]], payments: Sequence[StatementRow]
) -> StatedBalances | None:
    for title, column in zip(header, columns, strict=True):
        if has_word(title, BALANCE_WORDS) and not has_word(title, OTHER_BALANCE_WORDS):
            cells: dict[date, list[str]] = {}
            for payment in payments:
                cells.setdefault(payment.day, []).append(column[payment.row])
            return StatedBalances(title, cells)
    return None
