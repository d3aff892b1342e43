"""Dates as exports write them, read a column at a time."""

import re
from collections.abc import Callable, Sequence
from datetime import date

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.language.syntax.dates import looks_like_date, read_date, readings, settle_order

from .coded import distinct_cells, mapped
from .numbers import narrowed

# A broker's "06/17/2024 as of 06/14/2024" was booked on its first date.
_AS_OF = re.compile(r"\s+\(?as of\b.*", re.I)
_ZONE = re.compile(r"(?<=:\d\d)((?: ?[AP]M)?) (?![AP]M)[A-Z]{2,4}(?:[-+]\d\d?(?::?\d\d)?)?$")
_ISO_AND_CLOCK = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?Z?")
# 6,607.50 has three parts too.
_GROUPED_NUMBER = re.compile(r"\d{1,3}[., ]\d{3}[., ]\d+")
_EAST_ASIAN = re.compile(r"(\d{4})年 ?(\d\d?)月 ?(\d\d?)日")


def date_text(cell: str) -> str:
    """Without what a file adds to a date."""
    text = cell.strip()
    if not text.isascii():
        text = _EAST_ASIAN.sub(r"\1/\2/\3", narrowed(text))
    if 10 < len(text) < 100:
        text = _ZONE.sub(r"\1", _AS_OF.sub("", text))
    return text


def is_date_cell(cell: str) -> bool:
    text = date_text(cell)
    return (looks_like_date(text) and not _GROUPED_NUMBER.fullmatch(text)) or text.lower() == "today"


def order_shown(cells: Sequence[str]) -> str | None:
    """The order of day and month, if some cell shows it and none contradicts it."""
    return settle_order(date_text(cell) for cell in distinct_cells(cells) if cell[4:5] != "-")


def read_dates(
    cells: Sequence[str], order: str | None, place: Callable[[int], str], faults: dict[int, BadInput]
) -> Sequence[date | None]:
    """Each distinct cell is read once. `place` says where a row is, and `faults` gains the rows without a date."""
    if cells and _ISO_AND_CLOCK.match(cells[0]):
        # Timestamps are all distinct, and their days are few.
        cells = mapped(lambda cell: cell[:10] if _ISO_AND_CLOCK.fullmatch(cell) else cell, cells)
    texts = {cell: date_text(cell) for cell in distinct_cells(cells)}
    order = order or settle_order(texts.values())
    days: dict[str, date] = {}
    errors: dict[str, BadInput] = {}
    for cell, text in texts.items():
        try:
            if not text:
                raise BadInput("the row has no date")
            days[cell] = read_date(text, order)
        except TvmError as error:
            if len(found := readings(text)) == 2:
                message = f"{place(cells.index(cell))}: {error.message}, and no other date settles it"
                suggestions = [
                    Suggestion(f"If it is {day:%d %B %Y}:", (SuggestedOption("dates", name),))
                    for name, day in found.items()
                ]
                raise BadInput(message, suggestions=suggestions) from None
            errors[cell] = BadInput(error.message, error.hint)
    if errors:
        faults |= {row: errors[cell] for row, cell in enumerate(cells) if cell in errors and row not in faults}
    return mapped(days.get, cells)
