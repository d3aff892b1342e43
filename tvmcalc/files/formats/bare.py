"""Text without a header: a list of numbers, or columns of dates or times and amounts."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import FLOWS, check_flows
from tvmcalc.files.cells.dates import is_date_cell
from tvmcalc.files.cells.numbers import cell_number, looks_like_number
from tvmcalc.files.sheet import BARE_LIST, Record, Rows, Sheet, as_rows

from .records import parse_records
from .title_row import SPREADSHEET_ERROR

# Far more than the most flows could take, so that an endless pipe is not read for ever.
_MOST_CHARACTERS = 100 * FLOWS


def read_bare(texts: Iterator[str], number: int, delimiters: str) -> Sheet:
    pieces = []
    size = line_count = 0
    for text in texts:
        pieces.append(text)
        size += len(text)
        line_count += text.count("\n")
        check_flows(max(line_count // 2, size * FLOWS // _MOST_CHARACTERS))
    numbered = [
        (place, line.strip())
        for place, line in enumerate("".join(pieces).split("\n"), number)
        if line.strip().strip(" \t,;") and not _is_comment(line.lstrip())
    ]
    for delimiter in (*delimiters[::-1], " "):
        if sheet := _as_columns(numbered, delimiter):
            return sheet
    lines = [(place, line, _words(line, len(numbered) == 1)) for place, line in numbered]
    _check_commas(lines)
    records = [Record([word], place) for place, _, words in lines for word in words]
    return untitled(1, [as_rows(records, [0])], BARE_LIST)


def _is_comment(line: str) -> bool:
    return line.startswith("#") and not SPREADSHEET_ERROR.match(line)


def _check_commas(lines: list[tuple[int, str, list[str]]]) -> None:
    """A bare comma cannot separate amounts on one line and stand inside an amount on another."""
    separated = next((place for place, line, words in lines if len(words) > 1 and ",".join(words) in line), None)
    inside = next(
        ((place, line) for place, line, words in lines if words == [line.strip(",;")] and "," in words[0]), None
    )
    if separated and inside:
        raise BadInput(
            f"{inside[1][:40]} (line {inside[0]}) could be one amount or, as on line {separated}, several",
            "Separate amounts with spaces, or put one on each line.",
        )


def untitled(width: int, blocks: Iterable[Rows | None], form: str) -> Sheet:
    return Sheet([f"column {index + 1}" for index in range(width)], filter(None, blocks), form, named=False)


def _as_columns(numbered: list[tuple[int, str]], delimiter: str) -> Sheet | None:
    """Lines are rows if each has a date, or if they are pairs that start with rising times."""
    if len(numbered) < 2 or not all(delimiter in line for _, line in numbered[:2]):
        return None
    lines = [" ".join(line.split()) if delimiter == " " else line for _, line in numbered]
    records = parse_records(lines, delimiter, 0, final=True)[0]
    records = [record._replace(number=numbered[record.number][0]) for record in records]
    width = len(records[0].cells)
    if not any(map(is_date_cell, records[0].cells)):
        times = [cell_number(record.cells[0], "," if delimiter == ";" else ".") for record in records]
        values = [float(time.text) for time in times if time]
        rising = (
            len(values) == len(records) and 0 <= values[0] < values[-1] and all(a <= b for a, b in pairwise(values))
        )
        if not rising or any(len(record.cells) != 2 for record in records):
            return None
        if all(map(looks_like_number, lines)):
            raise BadInput(
                f"{lines[0]} (line {numbered[0][0]}) could be one amount, or a time and an amount",
                "Put a header line above it: amount, or time,amount.",
            )
    return untitled(width, [as_rows(records, range(width))], delimiter)


def _words(line: str, is_only_line: bool) -> list[str]:
    unquoted = line.strip(",;").strip('"')
    if not is_only_line and looks_like_number(unquoted):
        if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}( [1-9][0-9]{2})+", unquoted):
            raise BadInput(f"{line} could be one amount or several", "Put one on each line, without grouping.")
        return [unquoted]
    words = [word for word in re.split(r",?[ \t;]+", line.rstrip(",;")) if word]
    words = line.rstrip(",").split(",") if len(words) == 1 and "@" not in line else words
    if eaten := next((word for word in words if re.match("0[0-9]", word)), None):
        raise BadInput(f"{eaten} looks like a part of a grouped number", "Put one amount on each line.")
    return words
