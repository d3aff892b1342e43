"""Delimited text: finding its delimiter and header, and cutting it into blocks of rows."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import add
from typing import NamedTuple

from tvmcalc.core.limits import RECORD_LENGTH
from tvmcalc.files.choosing.header import Wanted
from tvmcalc.files.sheet import ONE_COLUMN, Record, Rows, Sheet, as_rows, is_empty

from .bare import read_bare, untitled
from .records import LINE_END, line_feeds, parse_records, too_long
from .regular import regular_rows
from .title_row import HEAD_ROWS, Candidate, best_header, dated_rows_above, header_names, is_data

DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1e"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)


class _Head(NamedTuple):
    """The first lines as one delimiter cuts them."""

    delimiter: str
    records: list[Record]
    candidate: Candidate | None

    @property
    def width(self) -> int:
        return max((len(record.cells) for record in self.records), default=0)

    @property
    def likelihood(self) -> tuple[int, bool, float]:
        """A wrong delimiter leaves the rows whole, and a whole row looks like a title."""
        if self.candidate is None:
            return 0, True, 1.5
        return self.candidate.recognised, self.width > 1, self.candidate.width

    @property
    def is_settled(self) -> bool:
        """A pipe may be slow, so the header is taken as soon as a row of data stands under it."""
        if self.candidate is None or not self.candidate.recognised:
            return False
        header, *below = (record.cells for record in self.records[self.candidate.place :] if not is_empty(record.cells))
        return bool(below) and len(below[-1]) <= len(header) and any(map(is_data, below[-1]))


def read_delimited(texts: Iterator[str], wanted: Wanted) -> Sheet:
    csv.field_size_limit(2 * RECORD_LENGTH)
    head = ""
    delimiters = DELIMITERS
    for text in chain(texts, [None]):
        head += text or "\n"
        lines = LINE_END.split(head, HEAD_ROWS)[:-1]
        if lines and (stated := _SEP_LINE.fullmatch(lines[0].strip(" "))) and stated[1] != '"':
            delimiters = stated[1]
            lines[0] = ""
        layouts = _layouts(lines, delimiters, wanted)
        layout = max(layouts, key=lambda layout: layout.likelihood)
        if text is None or len(lines) == HEAD_ROWS or len(head) > 2 * RECORD_LENGTH or layout.is_settled:
            break
    if wanted.counts_columns and not (layout.candidate and layout.candidate.recognised):
        layout = max(layouts, key=_steady_width)
    delimiter, records, candidate = layout

    def after(skipped: int) -> Iterator[str]:
        return chain([LINE_END.split(head, skipped)[-1] if skipped else head], texts)

    if candidate is None or (not candidate.recognised and candidate.width == 1):
        skipped = 1 if len(delimiters) == 1 else 0
        if candidate:
            skipped = records[candidate.place].number
        if wanted.counts_columns and layout.width > 1:
            # A row that is wider than most has a fault, and must not pass for whole.
            width = max(_steady_width(layout)[2], 1)
            return untitled(width, split_blocks(after(skipped), delimiter, width, range(width), skipped + 1), delimiter)
        title = " ".join(records[candidate.place].cells).strip() if candidate else ""
        sheet = read_bare(map(line_feeds, after(skipped)), skipped + 1, delimiters)
        return sheet._replace(header=[title], named=True) if title and len(sheet.header) == 1 else sheet
    header = records[candidate.place]
    names, kept = header_names(header.cells, records[candidate.place + 1 :], wanted)
    skipped = header.number + sum(cell.count("\n") for cell in header.cells)
    if len(header.cells) == 1:
        return Sheet(names, split_blocks(after(skipped), _NO_DELIMITER, 1, kept, skipped + 1), ONE_COLUMN)
    blocks = split_blocks(after(skipped), delimiter, len(header.cells), kept, skipped + 1)
    return Sheet(names, blocks, delimiter, passed_over=dated_rows_above(records[: candidate.place]))


def _layouts(lines: list[str], delimiters: str, wanted: Wanted) -> list[_Head]:
    layouts = []
    for delimiter in [mark for mark in delimiters if any(mark in line for line in lines)] or delimiters[0]:
        records = parse_records(lines, delimiter, 1, final=True)[0]
        layouts.append(_Head(delimiter, records, best_header(records, wanted)))
    return layouts


def _steady_width(layout: _Head) -> tuple[bool, bool, int]:
    """The true delimiter is in most lines. Commas may be there too, as decimal marks."""
    widths = sorted(len(record.cells) for record in layout.records if not is_empty(record.cells)) or [0]
    usual = widths[len(widths) // 2]
    return usual > 1, layout.delimiter != ",", usual


def split_blocks(texts: Iterator[str], delimiter: str, width: int, kept: Sequence[int], number: int) -> Iterator[Rows]:
    """Cut the texts into rows, from line `number` on. No text ends between a carriage return and its line feed."""
    pending = ""
    for text in chain(texts, [None]):
        raw = pending + ("\n" if text is None else text)
        complete, line_end, pending = line_feeds(raw).rpartition("\n")
        lines = complete.split("\n") if line_end else []
        if len(complete) > RECORD_LENGTH and max(map(len, lines)) > RECORD_LENGTH:
            raise too_long(number + lines.index(max(lines, key=len)))
        used = len(lines)
        if lines and (rows := regular_rows(complete, lines, delimiter, width, kept, number)):
            yield rows
        elif lines:
            ends = LINE_END.findall(raw)
            records, used = parse_records(lines, delimiter, number, text is None, width, ends)
            pending = "".join(map(add, lines[used:], ends[used:])) + pending
            if rows := as_rows(records, kept):
                yield rows
        number += used
        if len(pending) > RECORD_LENGTH:
            raise too_long(number)
