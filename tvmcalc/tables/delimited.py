"""Delimited text: finding its delimiter and header, and cutting it into blocks of rows."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import RECORD_LENGTH

from .header import HEAD_ROWS, Candidate, Wanted, best_header, header_names, is_data
from .regular import regular_rows
from .sheet import ONE_COLUMN, Record, Rows, Sheet, as_rows, is_empty

DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1e"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)


def read_delimited(texts: Iterator[str], wanted: Wanted) -> Sheet:
    csv.field_size_limit(2 * RECORD_LENGTH)
    head, delimiters = "", DELIMITERS
    for text in chain(texts, [None]):
        head += text or "\n"
        lines = head.split("\n", HEAD_ROWS)[:-1]
        if lines and (stated := _SEP_LINE.fullmatch(lines[0].strip(" "))) and stated[1] != '"':
            delimiters, lines[0] = stated[1], ""
        enough = text is None or len(lines) == HEAD_ROWS or len(head) > 2 * RECORD_LENGTH
        delimiter, records, candidate = _layout(lines, delimiters, wanted)
        if enough or (candidate and _is_settled(candidate, records)):
            break
    skipped = int(len(delimiters) == 1)
    if candidate is None or (not candidate.recognised and candidate.width == 1):
        from .bare import read_bare

        skipped = records[candidate.place].number if candidate else skipped
        sheet = read_bare(head.split("\n", skipped)[-1], texts, skipped + 1, delimiters)
        if candidate and len(sheet.header) == 1:
            return sheet._replace(header=[" ".join(records[candidate.place].cells).strip()], named=True)
        return sheet
    header = records[candidate.place]
    names, kept = header_names(header.cells, records[candidate.place + 1 :])
    skipped = header.number + sum(cell.count("\n") for cell in header.cells)
    body = chain([head.split("\n", skipped)[-1]], texts)
    if len(header.cells) == 1:
        return Sheet(names, split_blocks(body, _NO_DELIMITER, 1, kept, skipped + 1), ONE_COLUMN)
    return Sheet(names, split_blocks(body, delimiter, len(header.cells), kept, skipped + 1), delimiter)


def _width(records: Sequence[Record]) -> int:
    return max(len(record.cells) for record in records)


def _layout(lines: list[str], delimiters: str, wanted: Wanted) -> tuple[str, list[Record], Candidate | None]:
    layouts = []
    for delimiter in [mark for mark in delimiters if any(mark in line for line in lines)] or delimiters[0]:
        records = parse_records(lines, delimiter, 1, final=True)[0]
        layouts.append((delimiter, records, best_header(records, wanted)))
    # A wrong delimiter leaves the rows whole, and a whole row looks like a title.
    return max(
        layouts,
        key=lambda layout: (
            (layout[2].recognised, _width(layout[1]) > 1, layout[2].width) if layout[2] else (0, True, 1.5)
        ),
    )


def _is_settled(candidate: Candidate, records: Sequence[Record]) -> bool:
    """A pipe may be slow, so the header is taken as soon as a row of data stands under it."""
    below = [record.cells for record in records[candidate.place + 1 :] if not is_empty(record.cells)]
    width = len(records[candidate.place].cells)
    return bool(candidate.recognised and below) and len(below[-1]) <= width and any(map(is_data, below[-1]))


def split_blocks(texts: Iterator[str], delimiter: str, width: int, kept: Sequence[int], number: int) -> Iterator[Rows]:
    """`number` is that of the first line."""
    pending = ""
    for text in chain(texts, [None]):
        complete, line_end, pending = (pending + (text or "\n" * (text is None))).rpartition("\n")
        lines = complete.split("\n") if line_end else []
        if len(complete) > RECORD_LENGTH and max(map(len, lines)) > RECORD_LENGTH:
            raise _too_long(number + lines.index(max(lines, key=len)))
        used = len(lines)
        if lines and (rows := regular_rows(complete, lines, delimiter, width, kept, number)):
            yield rows
        elif lines:
            records, used = parse_records(lines, delimiter, number, text is None, width)
            pending = "\n".join([*lines[used:], pending])
            if rows := as_rows(records, kept):
                yield rows
        number += used
        if len(pending) > RECORD_LENGTH:
            raise _too_long(number)


def _too_long(number: int) -> BadInput:
    return BadInput(f"the record at line {number} is past the limit of 1 MB", "Look for a quotation mark left open.")


def parse_records(
    lines: list[str], delimiter: str, number: int, final: bool, width: int = 0
) -> tuple[list[Record], int]:
    """The records, and how many lines they took. Unless `final`, a quoted cell that is still open is left for later.

    A stray quotation mark costs only its own line.
    """
    records: list[Record] = []
    used, spaced = 0, any(f'{delimiter} "' in line for line in lines)
    while used < len(lines):
        start, ended = used, list[bool]()
        reader = csv.reader(_from(lines, start, ended), delimiter=delimiter, strict=True, skipinitialspace=spaced)
        try:
            for cells in reader:
                if start + reader.line_num > used + 1:
                    if width and len(cells) != width:
                        raise csv.Error
                    if sum(map(len, cells)) > RECORD_LENGTH:
                        raise _too_long(number + used)
                records.append(Record(cells, number + used))
                used = start + reader.line_num
        except csv.Error:
            if ended and not final:
                break
            records.append(_lenient_record(lines[used], delimiter, number + used))
            used += 1
    return records, used


def _from(lines: list[str], start: int, ended: list[bool]) -> Iterator[str]:
    for index in range(start, len(lines)):
        yield lines[index] + "\n"
    ended.append(True)


def _lenient_record(line: str, delimiter: str, number: int) -> Record:
    if len(line) > RECORD_LENGTH:
        raise _too_long(number)
    if line.count('"') % 2:
        return Record(line.split(delimiter), number, "a quotation mark is never closed")
    return Record(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)), number)
