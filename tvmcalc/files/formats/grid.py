"""Rows that are already cut into cells, as in a workbook or a JSON array of arrays."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from tvmcalc.files.choosing.header import Wanted, same_title
from tvmcalc.files.sheet import Record, Rows, Sheet, as_rows, is_empty
from tvmcalc.output.result import Native, Percent

from .title_row import HEAD_ROWS, best_header, dated_rows_above, header_names

_BLOCK = 8192


class Area(NamedTuple):
    """A rectangle of cells, counted from 0."""

    rows: range
    columns: range


def sheet_of_grid(
    records: Iterator[Record],
    wanted: Wanted,
    form: str,
    merged: Sequence[Area] = (),
    blocks_from: Callable[[int], Iterator[Rows]] | None = None,
) -> Sheet:
    """The table among these records. `blocks_from` gives the same rows by column, from a row's number on."""
    records = (record for record in records if not is_empty(record.cells))
    head = list(islice(records, HEAD_ROWS))
    if candidate := best_header(head, wanted):
        above = head[: candidate.place]
        titles = head[candidate.place].cells
        body = head[candidate.place + 1 :]
    else:
        above = []
        titles = [""] * max((len(record.cells) for record in head), default=0)
        body = head
    names, kept = header_names(titles, body, wanted)
    blocks: Iterator[Rows]
    if blocks_from and body and all(area.rows.stop < body[0].number for area in merged):
        blocks = (rows for block in blocks_from(body[0].number) if (rows := _kept_columns(block, kept)))
    else:
        rest = chain(body, records)
        blocks = _blocks(_unmerged(rest, merged, titles, wanted) if merged else rest, kept)
    return Sheet(names, blocks, form, candidate is not None, dated_rows_above(above))


def records_of(rows: Rows) -> Iterator[Record]:
    return map(Record, zip(*rows.columns, strict=True), rows.numbers)


def _kept_columns(rows: Rows, kept: Sequence[int]) -> Rows | None:
    """The block in the `kept` columns. Only one with an empty row or a stray cell is gone through row by row."""
    others = set(range(len(rows.columns))).difference(kept)
    if any(all(map(str.strip, cells)) for cells in rows.columns) and all(
        is_empty(rows.columns[place]) for place in others
    ):
        return Rows([rows.columns[place] for place in kept], rows.numbers)
    return as_rows(list(records_of(rows)), kept)


def _unmerged(
    records: Iterator[Record], merged: Sequence[Area], titles: Sequence[str], wanted: Wanted
) -> Iterator[Record]:
    """A merged cell holds for each of its rows, and a number for each of its columns. An amount is summed only once."""
    starting: dict[int, list[Area]] = {}
    for area in merged:
        starting.setdefault(area.rows.start, []).append(area)
    labels = {index for index, title in enumerate(titles) if _labels_rows(title, wanted)}
    spreading: list[tuple[Area, str]] = []
    for record in records:
        row = record.number - 1
        cells = list(record.cells)
        spreading = [(area, cell) for area, cell in spreading if row in area.rows]
        spreading += [
            (area, cells[area.columns.start]) for area in starting.get(row, ()) if area.columns.start < len(cells)
        ]
        for area, cell in spreading:
            first = area.columns.start
            is_number = isinstance(cell, Native | Percent)
            if is_number and not wanted.summed:
                for column in range(first, min(area.columns.stop, len(cells))):
                    cells[column] = cell
            elif not is_number or first in labels:
                cells[first] = cell
        yield record._replace(cells=cells)


def _labels_rows(title: str, wanted: Wanted) -> bool:
    is_mentioned = any(same_title(title, other) for other in wanted.mentioned)
    return is_mentioned or wanted.meaning(title) in ("time", "date", "label")


def _blocks(records: Iterator[Record], kept: Sequence[int]) -> Iterator[Rows]:
    while rows := as_rows(list(islice(records, _BLOCK)), kept):
        yield rows
