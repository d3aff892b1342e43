"""Finding the row of titles among a file's first rows, and a row of units under it."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from tvmcalc.files.cells.dates import is_date_cell
from tvmcalc.files.cells.numbers import CURRENCY_CODES, looks_like_number
from tvmcalc.files.choosing.header import Wanted, position, same_title
from tvmcalc.files.sheet import Record
from tvmcalc.language.syntax.numbers import CURRENCIES

HEAD_ROWS = 100
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!)")
NEVER_CALCULATED = "(a formula that was never calculated)"
_FLOW = re.compile(r"[-+−$(.]*[0-9][-0-9.,;/@xXkm)]*(?:(?<=@)today)?|(?i:today)(?:[,;][-+]?[0-9.,]+)?")
# No title starts with a signed number, or is a number with a stray mark: -1000 (outlay), 1000*, 1O00.
_DAMAGED = re.compile(rf"[-+−(][{CURRENCIES}]?[0-9]{{2}}.*|[-+−]?[{CURRENCIES}]?[0-9][0-9.,]*[^0-9\s]?[0-9.,]*")
# A scale, such as thousands or percent a month, is not among them: passing over it would change the figures.
_UNIT = re.compile(
    rf"(?:in )?(?:(?:US|CA?|AU?|NZ|HK|R)?[{CURRENCIES}]|{CURRENCY_CODES}|dollars|euros?|pounds|currency"
    r"|(?:%|percent|pct)(?: ?(?:p\.? ?a\.?|(?:a|per|/) ?(?:year|yr|annum)))?|(?:per|/) ?(?:year|yr)"
    r"|years?|yrs?|months?|mos?|periods?|payments|count|number|no\.?|#|units?|shares|text|date|-+"
    r"|[dmyjt]{1,4}[-/.][dmyjt]{1,4}[-/.][dmyjt]{1,4})",
    re.I,
)


def is_data(cell: str) -> bool:
    """A number, a date, or a line of flows such as -1000 300x5."""
    is_list = bool(cell.strip()) and all(_FLOW.fullmatch(word) for word in cell[:200].split())
    return is_list or looks_like_number(cell) or is_date_cell(cell)


def is_units(cells: Sequence[str]) -> bool:
    units = [unit for cell in cells if (unit := cell.strip().strip("()[]"))]
    # A lone dash under the titles is how some files write a first value of nothing.
    return units not in ([], ["-"]) and all(map(_UNIT.fullmatch, units))


def _is_damaged(cell: str) -> bool:
    return bool(_DAMAGED.fullmatch(cell) or SPREADSHEET_ERROR.match(cell)) or cell == NEVER_CALCULATED


class Candidate(NamedTuple):
    """A row that may be the header. It has `width` cells that are not empty."""

    recognised: int
    without_data: bool
    width: int
    place: int


def best_header(records: Sequence[Record], wanted: Wanted) -> Candidate | None:
    """The row that names the most wanted columns. Failing that, the last row of names before the first with data."""
    candidates: list[Candidate] = []
    chosen = wanted.chosen.values()
    for index, record in enumerate(records[:HEAD_ROWS]):
        cells = [cell.strip() for cell in record.cells[:200] if cell.strip()]
        if not cells or (candidates and candidates[-1].without_data and len(cells) > 1 and _only_units(cells, wanted)):
            continue
        has_data = any(map(is_data, cells)) or (len(cells) == 1 and _is_damaged(cells[0]))
        recognised = _known_titles(cells, wanted, len(record.cells))
        if not has_data:
            recognised = _with_weaker_titles(recognised, cells, wanted)
        is_far_position = any((position(cell) or 0) >= len(record.cells) for cell in cells if cell in chosen)
        candidates.append(Candidate(len(recognised), is_far_position or not has_data, len(cells), index))
    if named := [candidate for candidate in candidates if candidate.recognised > (0 if candidate.without_data else 1)]:
        return max(named, key=lambda row: (row.recognised, row.without_data, row.width))
    widest = max((candidate.width for candidate in candidates if not candidate.without_data), default=0)
    above_data = takewhile(lambda row: row.without_data or row.width < widest - 1, candidates)
    return max((row for row in above_data if row.without_data), key=lambda row: (row.width, row.place), default=None)


def _only_units(cells: Sequence[str], wanted: Wanted) -> bool:
    """Date and Year may be titles as well as units."""
    return is_units(cells) and not all(map(wanted.meaning, cells))


def _known_titles(cells: Sequence[str], wanted: Wanted, width: int) -> set[str]:
    """A number that was given as a position may turn up in a row of data, so alone it is no title."""
    meanings = {cell: name for cell in cells if (name := wanted.meaning(cell))}
    if all(position(cell) in range(width) for cell in meanings):
        return set()
    return set(meanings.values())


def _with_weaker_titles(known: set[str], cells: Sequence[str], wanted: Wanted) -> set[str]:
    """Usual titles, and those that options mention, are common words: it takes two titles to make them count."""
    found = set(known)
    for cell in cells:
        if name := wanted.usual_meaning(cell):
            found.add(name)
        found.update(title.lower() for title in wanted.mentioned if same_title(title, cell))
        found.update(name for name, spec in wanted.chosen.items() if len(cell) > 2 and cell.lower() in spec.lower())
    return found if len(found) > 1 else known


def header_names(header: Sequence[str], body: Sequence[Record], wanted: Wanted) -> tuple[list[str], list[int]]:
    """The columns' names, and their places.

    A column without a name is kept if the first rows have anything in it, or if positions must stay as they are.
    """
    kept = [
        index
        for index, title in enumerate(header)
        if wanted.counts_columns
        or title.strip()
        or any(index < len(record.cells) and record.cells[index].strip() for record in body)
    ]
    return [" ".join(header[index].split()) or f"column {index + 1}" for index in kept], kept


def dated_rows_above(records: Sequence[Record]) -> Sequence[int]:
    """The numbers of those rows above the header that look like flows, if there are enough to be a table."""
    numbers = [
        record.number
        for record in records
        if any(map(is_date_cell, record.cells[:200])) and any(map(looks_like_number, record.cells[:200]))
    ]
    return numbers if len(numbers) > 1 else ()
