"""What python-calamine does not tell of a sheet, from the XML of an .xlsx or .ods file.

It does not say which cells show a percent, gives errors and formulas that were never calculated as empty or as 0, and
expands a sheet in memory however large that turns out.
"""

import io
import posixpath
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from tvmcalc.core.errors import BadInput
from tvmcalc.output.result import Native

from .grid import Area
from .title_row import NEVER_CALCULATED, SPREADSHEET_ERROR

_BUILT_IN_PERCENTS = ("9", "10")
# calamine holds the whole rectangle in memory, however few of its cells are filled, and a copy of each cell's text.
_MOST_CELLS = 50_000_000
_CELL_BYTES = 32
# What a filled cell of an .ods file may take besides, once each repeat has its own details.
_FILLED_BYTES = 200
_ALLOWED_MB = 600
_ALLOWED_GROWTH = 200
_QUOTED_IN_FORMAT = re.compile(r'"[^"]*"|\\.|_.|\[[^]]*\]')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"

# An .xlsx sheet is searched with patterns, in a tenth of the time that parsing it takes.
_CELL_START = rb'<c r="([A-Z]+)([0-9]+)"'
_FILLED = re.compile(_CELL_START + rb"[^>]*(?<!/)>\s*<(?!/)")
_FORMULA = rb"<f\b([^>]*?)(?:/>|>[^<]*</f>)\s*"
_STORED = rb"(?:<v\b[^>]*>([^<]*)</v>)?"
_SPELT_OTHERWISE = re.compile(rb'<c(?! r="[A-Z]+[0-9]+")[\s>/]')


class StoredZero(Native):
    """A formula's result of 0, which may only stand in for one that was never worked out."""

    __slots__ = ()


@dataclass
class Details:
    """By column: the rows that show `percents`, and the texts that are `replaced` for what calamine gives."""

    percents: dict[int, set[int]] = field(default_factory=lambda: defaultdict(set))
    replaced: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    merged: list[Area] = field(default_factory=list)


class Archive(ZipFile):
    """A zipped workbook, which is refused before it expands out of all proportion to its size."""

    def __init__(self, content: bytes) -> None:
        super().__init__(io.BytesIO(content))
        self.allowed = max(_ALLOWED_MB * 10**6, _ALLOWED_GROWTH * len(content))
        self.check_size("the workbook", 0, max((part.file_size for part in self.infolist()), default=0))

    def admits(self, cells: int, text_bytes: int) -> bool:
        return cells <= _MOST_CELLS and _CELL_BYTES * cells + text_bytes <= self.allowed

    def check_size(self, what: str, cells: int, text_bytes: int, hint: str = "Save it as CSV.") -> None:
        if cells > _MOST_CELLS:
            raise BadInput(f"{what} spans more than the limit of {_MOST_CELLS:,} cells", hint)
        if not self.admits(cells, text_bytes):
            limit = f"{_ALLOWED_MB} MB, or {_ALLOWED_GROWTH} times the file's size"
            raise BadInput(f"{what} would expand past the limit of {limit}", hint)


def xlsx_details(archive: Archive, title: str) -> Details:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    xml = archive.read(_sheet_path(archive, book, title))
    if b"<c " not in xml or b"<!" in xml or _SPELT_OTHERWISE.search(xml):
        xml = b"".join(_usual_spelling(xml))
    _check_xlsx_size(archive, title, xml)
    details = Details()
    if styles := _percent_styles(archive):
        for letters, number in re.findall(_CELL_START + _has_style(styles), xml):
            details.percents[_column_index(letters)].add(int(number) - 1)
    if b"<f" in xml:
        # A writer that cannot calculate stores 0 for each formula, and asks the next program to work them all out.
        is_stale = any(entry.get("fullCalcOnLoad") in ("1", "true") for entry in book.iterfind("{*}calcPr"))
        _replace_missing_results(details, xml, is_stale)
    if b't="e"' in xml:
        errors = _CELL_START + rb'[^>]* t="e"[^>]*(?<!/)>\s*(?:' + _FORMULA + b")?" + _STORED
        for letters, number, _, error in re.findall(errors, xml):
            details.replaced[_column_index(letters)][int(number) - 1] = error.decode(errors="replace") or "#ERROR"
    return details


def _usual_spelling(xml: bytes) -> Iterator[bytes]:
    """The filled cells as Excel writes them, from XML that has prefixes, other quotation marks or no references."""
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}row"):
            row = int(element.get("r", row + 1))
            column = -1
            for cell in element:
                reference = cell.get("r")
                column = _column_index(reference.upper().rstrip("0123456789").encode()) if reference else column + 1
                if len(cell):
                    start = f'<c r="{_letters(column)}{row}" s="{cell.get("s", 0)}" t="{cell.get("t", "n")}">'
                    formulas = [f'<f t="{each.get("t")}" ref="{each.get("ref")}"/>' for each in cell.iterfind("{*}f")]
                    yield f"{start}{''.join(formulas)}<v>{cell.findtext('{*}v') or ''}</v></c>".encode()
            element.clear()


def _check_xlsx_size(archive: Archive, title: str, xml: bytes) -> None:
    """Most sheets are small even by a rough bound, and are spared a look at each cell."""
    lengths = _shared_lengths(archive)
    height = max(map(int, re.findall(rb'<row r="([0-9]+)', xml)), default=_MOST_CELLS)
    width = 2**14 if re.search(rb'<c r="[A-Z]{2}', xml) else 26
    if archive.admits(height * width, max(lengths, default=0) * xml.count(b't="s"')):
        return
    used = map(int, re.findall(rb't="s"[^>]*>\s*<v>([0-9]+)', xml))
    text_bytes = sum(lengths[index] for index in used if index < len(lengths))
    height = width = 0
    for cell in _FILLED.finditer(xml):
        height, width = max(height, int(cell[2])), max(width, _column_index(cell[1]) + 1)
    _check_span(archive, title, height, width, text_bytes)


def _check_span(archive: Archive, title: str, height: int, width: int, other_bytes: int) -> None:
    if not archive.admits(height * width, other_bytes):
        what = f"the sheet {title}, up to {_letters(width - 1)}{height},"
        archive.check_size(what, height * width, other_bytes, "Delete any cells far from the table, or save it as CSV.")


def _shared_lengths(archive: Archive) -> list[int]:
    """About how long each of the texts is that the cells refer to by number."""
    names = [name for name in archive.namelist() if name.lower() == "xl/sharedstrings.xml"]
    return [len(text) for name in names for text in re.split(rb"<(?:\w+:)?si\b", archive.read(name))[1:]]


def _has_style(styles: Collection[str]) -> bytes:
    """The rest of a cell's opening tag, if it has one of these styles. A cell that names none has the first."""
    named = rb'[^>]* s="(?:%b)"' % "|".join(styles).encode()
    return rb"(?:%b|(?![^>]* s=))" % named if "0" in styles else named


def _replace_missing_results(details: Details, xml: bytes, is_stale: bool) -> None:
    """Mark each formula without a result. A stale 0 is none, unless another formula shows that results were stored."""
    has_arrays = b't="array"' in xml
    cells = _CELL_START + rb"([^>]*)(?<!/)>\s*(?=<[fv])(" + _FORMULA + (b")?" if has_arrays else b")") + _STORED
    arrays: list[Area] = []
    zeros = []
    has_results = False
    for found in re.finditer(cells, xml):
        letters, number, attributes, formula, settings, stored = found.groups(b"")
        row, column = int(number) - 1, _column_index(letters)
        if has_arrays and b't="array"' in settings and (span := re.search(rb'ref="(\w+):(\w+)"', settings)):
            arrays = [*(area for area in arrays if row < area.rows.stop), _area(span[1], span[2])]
        if not formula and not any(row in area.rows and column in area.columns for area in arrays):
            continue
        if stored and not (is_stale and stored in (b"0", b"0.0")):
            has_results = True
        elif re.search(rb't="(?:str|inlineStr|b)"', attributes):
            continue
        elif stored and formula:
            zeros.append((row, column))
        else:
            details.replaced[column][row] = NEVER_CALCULATED
    for row, column in zeros:
        details.replaced[column][row] = StoredZero("0") if has_results else NEVER_CALCULATED


@lru_cache(maxsize=1024)
def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = 26 * index + letter - ord("A") + 1
    return index - 1


def _letters(column: int) -> str:
    return "" if column < 0 else _letters(column // 26 - 1) + chr(ord("A") + column % 26)


def _area(first: bytes, last: bytes) -> Area:
    top, bottom = (int(re.sub(b"[A-Z]", b"", corner)) for corner in (first, last))
    left, right = (_column_index(corner.rstrip(b"0123456789")) for corner in (first, last))
    return Area(range(top - 1, bottom), range(left, right + 1))


def _percent_styles(archive: ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    shows_percent = dict.fromkeys(_BUILT_IN_PERCENTS, True) | {
        entry.get("numFmtId", ""): "%" in _QUOTED_IN_FORMAT.sub("", entry.get("formatCode", ""))
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(index) for index, style in enumerate(cell_styles) if shows_percent.get(style.get("numFmtId", ""))}


def _sheet_path(archive: ZipFile, book: ElementTree.Element, title: str) -> str:
    sheet = next(sheet for sheet in book.iterfind("{*}sheets/{*}sheet") if sheet.get("name") == title)
    key = next(value for attribute, value in sheet.attrib.items() if attribute.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.get("Target", "") for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def ods_details(archive: Archive) -> dict[str, Details]:
    """The details of every sheet, since calamine loads all at once, and so their sum must be within the limit."""
    sheets: dict[str, Details] = {}
    title = ""
    row = height = width = other_bytes = 0
    with archive.open("content.xml") as file:
        for event, element in ElementTree.iterparse(file, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                title = element.get(f"{_TABLE}name", "")
                sheets[title] = Details()
                other_bytes += _CELL_BYTES * height * width
                row = height = width = 0
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                for columns, cell in _filled_ods_cells(element):
                    height, width = rows.stop, max(width, columns.stop)
                    other_bytes += len(rows) * len(columns) * (_FILLED_BYTES + _text_length(cell))
                    _check_span(archive, title, height, width, other_bytes)
                    _add_ods_cell(sheets[title], Area(rows, columns), cell)
                row = rows.stop
                element.clear()
    return sheets


def _text_length(cell: ElementTree.Element) -> int:
    """How long a cell's text and formula are. A run of spaces is stored as its count."""
    spaces = sum(int(run.get(f"{_TEXT}c", 1)) for run in cell.iter(f"{_TEXT}s"))
    return spaces + sum(map(len, (*cell.itertext(), *cell.attrib.values())))


def _filled_ods_cells(row: ElementTree.Element) -> Iterator[tuple[range, ElementTree.Element]]:
    column = 0
    for cell in row:
        columns = range(column, column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
            yield columns, cell
        column = columns.stop


def _add_ods_cell(details: Details, area: Area, cell: ElementTree.Element) -> None:
    kind = cell.get(f"{_OFFICE}value-type")
    if cell.get(f"{_TABLE}formula"):
        shown = "".join(cell.itertext()).strip()
        missing = NEVER_CALCULATED if not kind and not len(cell) else ""
        if cell.get(f"{_CALC}value-type") == "error" or SPREADSHEET_ERROR.match(shown):
            missing = shown or "#ERROR"
        for column in area.columns if missing else ():
            details.replaced[column] |= dict.fromkeys(area.rows, missing)
    if kind == "percentage":
        for column in area.columns:
            details.percents[column].update(area.rows)
    height, width = (int(cell.get(f"{_TABLE}number-{side}-spanned", 1)) for side in ("rows", "columns"))
    if height * width > 1:
        details.merged += [
            Area(range(top, top + height), range(left, left + width)) for top, left in product(area.rows, area.columns)
        ]
