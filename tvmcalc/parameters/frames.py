"""A Series or a frame of pandas or polars, read without importing either."""

import re
from collections.abc import Sequence
from itertools import pairwise
from numbers import Real
from typing import Any

from tvmcalc.core.errors import BadInput
from tvmcalc.core.wording import listed
from tvmcalc.language.syntax.dates import looks_like_date

from .context import Context
from .values import as_date

_TIME_TITLES = ("t", "time", "times", "period", "periods", "year", "years", "when")
# How pandas writes a year, a month, a quarter and a length of time.
_SPAN_OF_TIME = r"\d{4}($|[-Q/])|\d+ days"
_UNUSED_INDEX = "the index is not used, so the amounts have no times of their own"
_SHAPES = "Give a column of amounts, alone or with one of dates or one titled time."


def timed_amounts(table: Any, context: Context) -> Sequence[object]:
    """The amounts, each paired with its date or time if the table gives those."""
    is_series = type(table).__name__ != "LazyFrame" and len(table.shape) == 1
    columns = {"": list(table)} if is_series else _columns(table)
    if len(columns) == 1:
        (amounts,) = columns.values()
        if _are_dates(amounts):
            raise BadInput("the table has dates and no amounts", _SHAPES)
        return _by_index(amounts, table.index, context) if hasattr(table, "iloc") else amounts
    timing = [title for title, cells in columns.items() if _are_dates(cells) or title.strip().lower() in _TIME_TITLES]
    has_dated_index = hasattr(table, "iloc") and _are_dates(list(table.index))
    if len(columns) != 2 or len(timing) != 1 or (has_dated_index and not _are_dates(columns[timing[0]])):
        raise BadInput(f"cannot tell the flows in a frame with the columns {listed(columns, 8)}", _SHAPES)
    whens = columns.pop(timing[0])
    (amounts,) = columns.values()
    return _paired(amounts, whens)


def _columns(frame: Any) -> dict[str, list[object]]:
    """A frame's columns, by their titles."""
    if type(frame).__name__ != "DataFrame" and not hasattr(frame, "iloc"):
        raise BadInput(f"a {type(frame).__name__} cannot be read", "Give a DataFrame of pandas or polars.")
    titles = list(frame.columns)
    if len(set(map(str, titles))) < len(titles):
        raise BadInput("two of the frame's columns have the same title")
    return {str(title): list(frame[title]) for title in titles}


def _by_index(amounts: Sequence[object], index: Any, context: Context) -> Sequence[object]:
    labels = list(index)
    if _are_dates(labels):
        return _paired(amounts, labels)
    if index.nlevels > 1 and any(map(_are_dates, zip(*labels, strict=True))):
        raise BadInput("the index has dates among several levels", "Keep the dates alone, with droplevel().")
    if all(isinstance(label, Real) for label in labels):
        if any(b - a != 1 for a, b in pairwise(labels)):
            context.warn(f"{_UNUSED_INDEX}; for times, give zip(amounts, amounts.index)")
    elif not _are_years_in_turn(labels) and all(re.match(_SPAN_OF_TIME, str(label)) for label in labels):
        context.warn(f"{_UNUSED_INDEX}; for dates, give an index of dates, such as to_timestamp() makes")
    return amounts


def _are_years_in_turn(labels: Sequence[object]) -> bool:
    years = [str(label) for label in labels]
    return all(map(str.isdecimal, years)) and all(int(b) - int(a) == 1 for a, b in pairwise(years))


def _paired(amounts: Sequence[object], whens: Sequence[object]) -> Sequence[object]:
    if any(when is None for when in whens):
        raise BadInput("a flow's date or time is missing")
    return list(zip(amounts, whens, strict=True))


def _are_dates(cells: Sequence[object]) -> bool:
    first = next((cell for cell in cells if cell is not None), None)
    return looks_like_date(first) if isinstance(first, str) else as_date(first) is not None
