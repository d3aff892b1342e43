"""Exports whose column Amount counts shares or coins, and not money."""

from collections.abc import Sequence
from math import isclose

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Suggestion
from tvmcalc.files.cells.numbers import read_number
from tvmcalc.files.choosing.header import column_option, has_word

from .titles import AMOUNT_WORDS, PRICE_WORDS

_SAMPLE_ROWS = 50
# A total may include a fee.
_TOLERANCE = 0.02


def check_not_quantity(index: int, header: Sequence[str], columns: Sequence[Sequence[str]]) -> None:
    """Refuses the column at `index` if, times a price, it gives a column with a title such as Total."""
    others = [place for place in range(len(columns)) if place != index]
    prices = [
        place for place in others if has_word(header[place], PRICE_WORDS) and not has_word(header[place], ["index"])
    ]
    totals = [place for place in others if has_word(header[place], (*AMOUNT_WORDS, "cost")) and place not in prices]
    for price in prices:
        for total in totals:
            rows = list(zip(*(columns[place][:_SAMPLE_ROWS] for place in (index, price, total)), strict=True))
            if any(_are_products(rows, mark) for mark in ".,"):
                raise BadInput(
                    f"{header[index]} times {header[price]} is {header[total]}, so it counts units, not money",
                    f"If it is money all the same, name it with {column_option('amount', index, header)}.",
                    [Suggestion(f"If the money is in {header[total]}:", (column_option("amount", total, header),))],
                )


def _are_products(rows: Sequence[Sequence[str]], mark: str) -> bool:
    """A price near 1, as of a money market fund, shows nothing."""
    sizes = [[abs(float(number.text)) for cell in row if (number := read_number(cell, mark))] for row in rows]
    telling = [row for row in sizes if len(row) == 3 and all(row) and not isclose(row[1], 1, rel_tol=0.1)]
    return bool(telling) and all(isclose(units * price, total, rel_tol=_TOLERANCE) for units, price, total in telling)
