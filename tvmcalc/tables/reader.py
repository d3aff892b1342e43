"""The one reader behind `batch`, `fund` and the cash-flow commands."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import NamedTuple

from tvmcalc.core.errors import BadInput

from .header import Wanted
from .sheet import Sheet
from .source import Source

_ZIP, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Reading(NamedTuple):
    """The options that settle what a file cannot."""

    path: str
    sheet: str = ""
    decimal: str = ""
    dates: str | None = None
    encoding: str = ""
    columns: Mapping[str, str] = {}


def read_sheet(source: Source, reading: Reading, wanted: Wanted, notes: list[str]) -> Sheet:
    """The form is told from the content, never from the file's name."""
    if source.head.startswith(_OLD_WORKBOOK):
        raise BadInput(f"{source.name} is an old .xls workbook, or has a password", "Save it as .xlsx or CSV.")
    if source.head.startswith(_ZIP):
        from .workbook import read_workbook

        return read_workbook(source.everything(), source.name, reading.sheet, wanted, notes)
    if reading.sheet:
        raise BadInput(f"{source.name} is not a workbook, so it has no sheets", "Leave out --sheet.")
    texts, first = _noting_code_page(source, notes), ""
    while len(first.strip()) < 2 and "\n" not in first.lstrip() and (more := next(texts, None)):
        first += more
    if not first.strip():
        raise BadInput(f"{source.name} is empty")
    if _starts_like_json(first):
        from .json_rows import read_json

        again = _once_more(reading) if source.size > source.done and reading.path != "-" else None
        return read_json(first, texts, wanted, again)
    from .delimited import read_delimited

    return read_delimited(chain([first], texts), wanted)


def _starts_like_json(text: str) -> bool:
    """A title such as [Draft] does not."""
    opening = "".join(text[:4096].split())[:2]
    return opening[:1] in ("{", "[") and opening[1:] in '{["]}-0123456789'


def _once_more(reading: Reading) -> Iterator[str]:
    with Source(reading.path, reading.encoding) as source:
        yield from source.texts()


def _noting_code_page(source: Source, notes: list[str]) -> Iterator[str]:
    yield from source.texts()
    if source.guessed_code_page:
        notes.append(f"{source.name} is not UTF-8, so it was read as Windows-1252; --encoding names another")
