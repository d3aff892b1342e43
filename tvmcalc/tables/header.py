"""Finding the header among title rows, and the columns that a command wants among its names."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.language.dates import looks_like_date
from tvmcalc.language.numbers import CURRENCIES

from .cells import CURRENCY_CODES, looks_like_number
from .sheet import Record

HEAD_ROWS = 100
_FLOW = re.compile(r"[-+−$(.]*[0-9][-0-9.,;/@xXkm)]*")
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!)")
# No title starts with a signed number, or is a number with a stray mark: -1000 (outlay), 1000*, 1O00.
_DAMAGED = re.compile(rf"[-+−(][{CURRENCIES}]?[0-9]{{2}}.*|[-+−]?[{CURRENCIES}]?[0-9][0-9.,]*[^0-9\s]?[0-9.,]*")
_TIME_UNIT = re.compile(r"(?:^|[(\[ _])(?:(year|yr)|month)s?[)\]]?$", re.I)
_UNIT = re.compile(
    rf"[(\[]\s*(?:in )?(?:%|% p\.?a\.?|percent|[{CURRENCIES}]|{CURRENCY_CODES})\s*[)\]]|[%{CURRENCIES}*:]", re.I
)


def _plain(name: str) -> str:
    return " ".join(_UNIT.sub(" ", name.lower()).replace("_", " ").replace("-", " ").split())


def months_in_unit(title: str) -> int:
    """12 if a column's title says that it counts years, 1 if months, and otherwise 0."""
    unit = _TIME_UNIT.search(title.strip())
    return 0 if not unit else 12 if unit[1] else 1


class Wanted(NamedTuple):
    """For each column that a command can use, its other names; and the headers chosen with --column."""

    names: Mapping[str, Sequence[str]]
    chosen: Mapping[str, str] = {}

    def meaning(self, header: str) -> str | None:
        for name, chosen in self.chosen.items():
            if header.strip().lower() == chosen.lower():
                return name
        plain = _plain(header[:80])
        for name, others in self.names.items():
            spellings = (name, *others)
            if name not in self.chosen and plain.removesuffix(f" ({name})") in spellings:
                return name
        return None

    def locate(self, header: Sequence[str]) -> dict[str, int]:
        """The place of each wanted column that the header has."""
        found: dict[str, list[int]] = {}
        for index, title in enumerate(header):
            if name := self.meaning(title):
                found.setdefault(name, []).append(index)
        for name, chosen in self.chosen.items():
            if name not in found:
                raise missing_column(chosen, header, did_you_mean(chosen, [title.lower() for title in header]))
        return {name: _the_one(name, places, header) for name, places in found.items()}


def _the_one(name: str, places: list[int], header: Sequence[str]) -> int:
    exact = [index for index in places if _plain(header[index]) == name] or places
    if len(exact) > 1:
        first, second = (header[index] for index in exact[:2])
        raise BadInput(
            f"the columns {first!r} and {second!r} could both be {name}",
            f"Rename one, or choose with --column '{name}={second}'.",
        )
    return exact[0]


def missing_column(name: str, header: Sequence[str], hint: str = "") -> BadInput:
    found = ", ".join(title[:40] for title in header[:30] if title) + ", ..." * (len(header) > 30)
    return BadInput(
        f"there is no column for {name}; the columns found are: {found or 'none'}",
        hint or f"Name it with --column {name}=HEADER.",
    )


def is_data(cell: str) -> bool:
    """A number, a date, or a line of flows such as -1000 300x5."""
    is_list = bool(cell.strip()) and all(_FLOW.fullmatch(word) for word in cell[:200].split())
    return is_list or looks_like_number(cell) or looks_like_date(cell.strip())


def _is_damaged(cell: str) -> bool:
    return bool(_DAMAGED.fullmatch(cell) or SPREADSHEET_ERROR.match(cell))


class Candidate(NamedTuple):
    """A row that may be the header. Candidates compare by how likely that is."""

    recognised: int
    without_data: bool
    width: int
    earliness: int

    @property
    def place(self) -> int:
        return -self.earliness


def best_header(records: Sequence[Record], wanted: Wanted) -> Candidate | None:
    """The row that names the most wanted columns. Failing that, the last row of names before the first with data."""
    candidates = []
    for index, record in enumerate(records[:HEAD_ROWS]):
        cells = [cell for cell in record.cells[:200] if cell.strip()]
        recognised = len({wanted.meaning(cell) for cell in cells} - {None})
        has_data = any(map(is_data, cells)) or (len(cells) == 1 and _is_damaged(cells[0].strip()))
        if cells:
            candidates.append(Candidate(recognised, not has_data, len(cells), -index))
    if named := [candidate for candidate in candidates if candidate.recognised > (not candidate.without_data)]:
        return max(named)
    widest = max((candidate.width for candidate in candidates if not candidate.without_data), default=0)
    titles = []
    for candidate in candidates:
        if not candidate.without_data and candidate.width >= widest - 1:
            break
        titles.append(candidate)
    return max(
        (title for title in titles if title.without_data), key=lambda title: (title.width, title.place), default=None
    )


def header_names(header: Sequence[str], body: Sequence[Record]) -> tuple[list[str], list[int]]:
    """The columns' names, and their places. A column without a name is kept if the first rows have anything in it."""
    kept = [
        index
        for index, title in enumerate(header)
        if title.strip() or any(index < len(record.cells) and record.cells[index].strip() for record in body)
    ]
    return [" ".join(header[index].split()) or f"column {index + 1}" for index in kept], kept
