"""Rows that are already cut into cells, as in a workbook or a JSON array of arrays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from .header import HEAD_ROWS, Wanted, best_header, header_names
from .sheet import Record, Rows, Sheet, as_rows, is_empty

_BLOCK = 8192


def sheet_of_grid(records: Iterator[Record], wanted: Wanted, form: str) -> Sheet:
    records = (record for record in records if not is_empty(record.cells))
    head = list(islice(records, HEAD_ROWS))
    candidate = best_header(head, wanted)
    body = head[candidate.place + 1 :] if candidate else head
    titles = head[candidate.place].cells if candidate else [""] * max((len(record.cells) for record in head), default=0)
    names, kept = header_names(titles, body)
    return Sheet(names, _blocks(chain(body, records), kept), form, named=candidate is not None)


def _blocks(records: Iterator[Record], kept: Sequence[int]) -> Iterator[Rows]:
    while rows := as_rows(list(islice(records, _BLOCK)), kept):
        yield rows
