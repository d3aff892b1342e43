"""What python-calamine does not tell of a sheet, from the XML of an .xlsx or .ods file.

It does not say which cells show a percent, and gives errors and formulas that were never calculated as empty or as 0.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from tvmcalc.core.errors import BadInput

from .grid import Area
from .title_row import NEVER_CALCULATED, SPREADSHEET_ERROR

Place = tuple[int, int]

_BUILT_IN_PERCENTS = ("9", "10")
# calamine holds the whole rectangle in memory, however few of its cells are filled.
_MOST_CELLS = 50_000_000
_QUOTED_IN_FORMAT = re.compile(r'"[^"]*"|\\.|_.|\[[^]]*\]')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


@dataclass
class Details:
    """What the XML tells of one sheet. `bad` has the text for each cell that holds no value."""

    percents: set[Place] = field(default_factory=set)
    bad: dict[Place, str] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)


def _check_size(title: str, height: int, width: int) -> None:
    if height * width > _MOST_CELLS:
        raise BadInput(f"the sheet {title} spans more than the limit of {_MOST_CELLS:,} cells", "Save it as CSV.")


def xlsx_details(archive: ZipFile, title: str) -> Details:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    # A writer that cannot calculate stores 0 for each formula, and asks the next program to work them all out.
    is_stale = any(entry.get("fullCalcOnLoad") in ("1", "true") for entry in book.iterfind("{*}calcPr"))
    percent_styles = _percent_styles(archive)
    details = Details()
    arrays: list[Area] = []
    height = width = 0
    with archive.open(_sheet_path(archive, book, title)) as file:
        for (row, column), cell in _xlsx_cells(ElementTree.iterparse(file)):
            if not len(cell):
                continue
            if row >= height or column >= width:
                height, width = max(height, row + 1), max(width, column + 1)
                _check_size(title, height, width)
            has_formula = cell[0].tag.endswith("}f")
            if has_formula and cell[0].get("t") == "array" and ":" in cell[0].get("ref", ""):
                arrays = [*(area for area in arrays if row < area.rows.stop), _area(cell[0].get("ref", ""))]
            if arrays and not has_formula:
                has_formula = any(row in area.rows and column in area.columns for area in arrays)
            if cell.get("t") == "e":
                details.bad[row, column] = cell.findtext("{*}v") or "#ERROR"
            elif has_formula and _lacks_result(cell, is_stale):
                details.bad[row, column] = NEVER_CALCULATED
            elif cell.get("s", "0") in percent_styles:
                details.percents.add((row, column))
    return details


def _lacks_result(cell: ElementTree.Element, is_stale: bool) -> bool:
    if cell.get("t") in ("str", "inlineStr", "b"):
        return False
    stored = cell.findtext("{*}v")
    return not stored or (is_stale and stored in ("0", "0.0"))


def _column_index(reference: str) -> int:
    index = 0
    for letter in reference.rstrip("0123456789"):
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1


def _area(reference: str) -> Area:
    first, last = reference.split(":")
    top, bottom = (int(re.sub("[A-Z]", "", corner)) for corner in (first, last))
    return Area(range(top - 1, bottom), range(_column_index(first), _column_index(last) + 1))


def _xlsx_cells(events: Iterator[tuple[str, ElementTree.Element]]) -> Iterator[tuple[Place, ElementTree.Element]]:
    row = -1
    for _, element in events:
        if element.tag.endswith("}row"):
            row = int(element.get("r", row + 2)) - 1
            column = -1
            for cell in element:
                reference = cell.get("r")
                column = _column_index(reference) if reference else column + 1
                yield (row, column), cell
            element.clear()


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


def ods_details(archive: ZipFile) -> dict[str, Details]:
    """For every sheet, since calamine loads them all at once, and so all must be within the limit."""
    sheets: dict[str, Details] = {}
    title = ""
    row = width = 0
    with archive.open("content.xml") as file:
        for event, element in ElementTree.iterparse(file, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                title = element.get(f"{_TABLE}name", "")
                sheets[title] = Details()
                row = width = 0
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                for columns, cell in _filled_ods_cells(element):
                    width = max(width, columns.stop)
                    _check_size(title, rows.stop, width)
                    _add_ods_cell(sheets[title], Area(rows, columns), cell)
                row = rows.stop
                element.clear()
    return sheets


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
        if cell.get(f"{_CALC}value-type") == "error" or SPREADSHEET_ERROR.match(shown):
            details.bad |= dict.fromkeys(product(area.rows, area.columns), shown or "#ERROR")
        elif not kind and not len(cell):
            details.bad |= dict.fromkeys(product(area.rows, area.columns), NEVER_CALCULATED)
    if kind == "percentage":
        details.percents.update(product(area.rows, area.columns))
    height, width = (int(cell.get(f"{_TABLE}number-{side}-spanned", 1)) for side in ("rows", "columns"))
    if height * width > 1:
        details.merged += [
            Area(range(top, top + height), range(left, left + width)) for top, left in product(area.rows, area.columns)
        ]
