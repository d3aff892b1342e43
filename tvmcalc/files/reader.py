"""The one reader behind every command that takes a file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.files.choosing.arithmetic import with_computed
from tvmcalc.files.choosing.header import Wanted
from tvmcalc.files.choosing.where import Choice, chosen_rows, kept_rows, read_row_choice
from tvmcalc.files.formats.records import line_feeds
from tvmcalc.files.formats.source import NoInput, Source
from tvmcalc.files.formats.title_row import is_units

from .sheet import BARE_LIST, Sheet

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# How each starts. A row of titles such as <DATE>,<AMOUNT> is none of them.
_OTHER_FORMATS = {
    "an OFX": r"OFXHEADER|<OFX>|<\?xml[^>]*>\s*<\??OFX",
    "a QIF": r"!(?:Type:|Account\s|Option:)",
    "an HTML": r"<(?:!doctype html|html|table)\b",
    "an XML": r"<[?!]|<[\w:]+ [\w:]+=|<\w+> *[\r\n]\s*<|<(\w+)>.*</\w+>",
}


class FileRequest(NamedTuple):
    """A file, and the options as they were typed: those that settle what it cannot, and those that choose its rows.

    With `pick`, its kinds of row are a question in any case. `may_ask` says that a terminal can answer one.
    """

    path: str
    sheet: str = ""
    decimal: str = ""
    dates: str | None = None
    encoding: str = ""
    columns: Mapping[str, str] = {}
    where: Sequence[str] = ()
    paid: Sequence[str] = ()
    received: Sequence[str] = ()
    all_rows: bool = False
    pick: bool = False
    may_ask: bool = False

    @property
    def has_signs(self) -> bool:
        return bool(self.paid or self.received)

    @property
    def mentioned(self) -> list[str]:
        """The columns that rows are chosen by."""
        return [text.partition("=")[0].rstrip("! ") for text in (*self.where, *self.paid, *self.received)]

    @property
    def conditions(self) -> list[Choice]:
        return [read_row_choice(text, "--where") for text in self.where]


def read_sheet(source: Source, request: FileRequest, wanted: Wanted, messages: Messages) -> Sheet:
    """The chosen rows as they arrive, with the columns that are worked out from others at the end."""
    sheet = chosen_rows(open_sheet(source, request, wanted, messages), request.conditions, messages)
    return with_computed(sheet, wanted, request.decimal, messages)


def open_sheet(source: Source, request: FileRequest, wanted: Wanted, messages: Messages) -> Sheet:
    """Every row under the titles and their units."""
    sheet = _in_any_form(source, request, wanted._replace(mentioned=request.mentioned), messages)
    if sheet.passed_over:
        first, *_, last = sheet.passed_over
        messages.note(f"another table above the titles is left out, from {sheet.place(first)} to {last}")
    if not sheet.named or sheet.form == BARE_LIST or (rows := next(sheet.blocks, None)) is None:
        return sheet
    cells = [column[0] for column in rows.columns]
    if 0 in rows.faults or not is_units(cells):
        return sheet._replace(blocks=chain([rows], sheet.blocks))
    messages.note(f"{sheet.place(rows.numbers[0])} is taken as the columns' units")
    rest = kept_rows(rows, [row > 0 for row in range(len(rows.numbers))])
    return sheet._replace(blocks=chain([rest] if rest.numbers else [], sheet.blocks), units=dict(enumerate(cells)))


def _in_any_form(source: Source, request: FileRequest, wanted: Wanted, messages: Messages) -> Sheet:
    """Open a workbook, JSON or delimited text. The form is told from the content, never from the file's name."""
    if source.head.startswith(_WORKBOOK_STARTS):
        from tvmcalc.files.formats.workbook import read_workbook

        return read_workbook(source.everything(), source.name, request.sheet, wanted, messages)
    if source.head.startswith(b"%PDF"):
        raise _other_format(source, "a PDF")
    if request.sheet:
        raise BadInput(f"{source.name} is not a workbook, so it has no sheets", "Leave out --sheet.")
    texts = _noting_code_page(source, messages)
    first = ""
    while len(first.strip()) < 2 and "\n" not in first.lstrip() and (more := next(texts, None)):
        first += more
    if not first.strip():
        raise NoInput(f"{source.name} is empty")
    for name, start in _OTHER_FORMATS.items():
        if re.match(start, first.lstrip()[:1000], re.I | re.S):
            raise _other_format(source, name)
    if _starts_like_json(first):
        from tvmcalc.files.formats.json_rows import read_json

        again = _once_more(request) if source.size > source.done and request.path != "-" else None
        return read_json(line_feeds(first), map(line_feeds, texts), wanted, again)
    from tvmcalc.files.formats.delimited import read_delimited

    return read_delimited(chain([first], texts), wanted)


def _other_format(source: Source, name: str) -> BadInput:
    return BadInput(f"{source.name} is {name} file, which cannot be read", "Export the same rows as CSV or .xlsx.")


def _starts_like_json(text: str) -> bool:
    """A title such as [Draft] does not."""
    opening = "".join(text[:4096].split())[:2]
    return opening[:1] in ("{", "[") and opening[1:] in '{["]}-0123456789'


def _once_more(request: FileRequest) -> Iterator[str]:
    with Source(request.path, request.encoding) as source:
        yield from source.texts()


def _noting_code_page(source: Source, messages: Messages) -> Iterator[str]:
    yield from source.texts(keep_line_ends=True)
    if source.guessed_code_page:
        messages.note(f"{source.name} is not UTF-8, so it was read as Windows-1252; --encoding names another")
