"""Lines of delimited text as records, which may hold quoted line ends or a stray quotation mark."""

import csv
import re
from collections.abc import Sequence
from itertools import repeat
from operator import add

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import RECORD_LENGTH
from tvmcalc.files.sheet import Record, Unwrapped

LINE_END = re.compile("\r\n|\r|\n")


def line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def too_long(number: int) -> BadInput:
    return BadInput(f"the record at line {number} is past the limit of 1 MB", "Look for a quotation mark left open.")


def is_spaced(line: str, delimiter: str) -> bool:
    """Whether a space stands between a delimiter and a quoted cell. Only then do spaces not belong to the cells."""
    return f'{delimiter} "' in line and any(part.endswith(f"{delimiter} ") for part in line.split('"')[:-1:2])


def parse_records(
    lines: list[str], delimiter: str, number: int, final: bool, width: int = 0, ends: Sequence[str] = ()
) -> tuple[list[Record], int]:
    """The records, and how many lines they took. Unless `final`, a quoted cell that is still open is left for later.

    `ends` are the lines' own ends, which a quoted cell keeps. A stray quotation mark costs only its own line.
    """
    records: list[Record] = []
    # The empty line is reached only from within a quoted cell that is still open.
    ended = [*map(add, lines, ends or repeat("\n")), ""]
    used = 0
    while used < len(lines):
        start = used
        spaced = is_spaced(lines[start], delimiter)
        rest = map(ended.__getitem__, range(start, len(ended)))
        reader = csv.reader(rest, delimiter=delimiter, strict=True, skipinitialspace=spaced)
        try:
            for cells in reader:
                if start + reader.line_num > used + 1:
                    if width and len(cells) != width:
                        raise csv.Error
                    if sum(map(len, cells)) > RECORD_LENGTH:
                        raise too_long(number + used)
                records.append(Record(_unwrapped(cells) if '="' in lines[used] else cells, number + used))
                used = start + reader.line_num
                if used == len(lines) or is_spaced(lines[used], delimiter) != spaced:
                    break
        except csv.Error:
            if start + reader.line_num > len(lines) and not final:
                break
            records.append(_lenient_record(lines[used], delimiter, number + used))
            used += 1
    return records, used


def _unwrapped(cells: list[str]) -> list[str]:
    return [Unwrapped(cell[2:-1]) if re.fullmatch('="[^"]*"', cell) else cell for cell in cells]


def _lenient_record(line: str, delimiter: str, number: int) -> Record:
    if len(line) > RECORD_LENGTH:
        raise too_long(number)
    if line.count('"') % 2:
        return Record(line.split(delimiter), number, "a quotation mark is never closed")
    return Record(next(csv.reader([line], delimiter=delimiter, skipinitialspace=is_spaced(line, delimiter))), number)
