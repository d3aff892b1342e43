"""Reading .xlsx workbooks.

python-calamine gives the values. It does not say which cells show a percent, and gives errors and formulas that were
never calculated as empty cells, so those three things are looked up in the sheet's XML.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from decimal import Decimal
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.output.result import Native

from .grid import sheet_of_grid
from .header import Wanted
from .sheet import WORKBOOK, Record, Sheet

_BUILT_IN_PERCENTS = ("9", "10")
_PERCENT = "%"
# calamine holds the whole rectangle in memory, however few of its cells are filled.
_MOST_CELLS = 50_000_000
_QUOTED_IN_FORMAT = re.compile(r'"[^"]*"|\\.|_.|\[[^]]*\]')


def read_workbook(content: bytes, name: str, chosen: str, wanted: Wanted, notes: list[str]) -> Sheet:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise BadInput(f"{name} is a zip archive, but not an .xlsx workbook", "Save it as .xlsx or CSV.")
            book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            title = _choose_sheet(book, chosen, notes)
            special = _special_cells(archive, title)
        grid = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
    except (BadInput, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in calamine's Rust is not an Exception.
        raise BadInput(f"{name} is a damaged workbook: {str(error)[:100]}", "Save it again, or as CSV.") from error
    for (row, column), text in special.items():
        if text != _PERCENT:
            grid += [[] for _ in range(row + 1 - len(grid))]
            grid[row] += [""] * (column + 1 - len(grid[row]))
            grid[row][column] = text
    records = (
        Record([_text(value, (row, column) in special) for column, value in enumerate(values)], row + 1)
        for row, values in enumerate(grid)
    )
    return sheet_of_grid(records, wanted, WORKBOOK)


def _choose_sheet(book: CalamineWorkbook, chosen: str, notes: list[str]) -> str:
    names = book.sheet_names
    if chosen:
        by_name = {str(number): name for number, name in enumerate(names, 1)} | {name.lower(): name for name in names}
        if chosen.lower() not in by_name:
            hint = did_you_mean(chosen, [name.lower() for name in names])
            raise BadInput(f"there is no sheet {chosen!r}; the sheets are: {', '.join(names)}", hint)
        return by_name[chosen.lower()]
    visible = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
    ]
    first = next((name for name in visible[:-1] if book.get_sheet_by_name(name).height), (visible or names)[-1])
    if len(visible) > 1:
        notes.append(f"the sheet {first} was read; --sheet picks another of: {', '.join(visible)}")
    return first


def _text(value: object, shows_percent: bool) -> str:
    if isinstance(value, bool):
        return Native(str(value).lower())
    if isinstance(value, int | float):
        digits = repr(value).removesuffix(".0")
        # 7 % is stored as the double nearest 0.07; a spreadsheet shows 15 digits of it.
        return f"{Decimal(f'{value:.15g}').scaleb(2):f}%" if shows_percent else Native(digits)
    if isinstance(value, datetime):
        return str(value.date() if value.time() == time() else value)
    return str(value)


def _special_cells(archive: zipfile.ZipFile, title: str) -> dict[tuple[int, int], str]:
    percent_styles, special = _percent_styles(archive), {}
    height = width = 0
    with archive.open(_sheet_path(archive, title)) as file:
        for place, cell in _cells(ElementTree.iterparse(file)):
            if len(cell):
                height, width = max(height, place[0] + 1), max(width, place[1] + 1)
            if height * width > _MOST_CELLS:
                raise BadInput(
                    f"the sheet {title} spans more than the limit of {_MOST_CELLS:,} cells", "Save it as CSV."
                )
            if cell.get("t") == "e":
                special[place] = cell.findtext("{*}v") or "#ERROR"
            elif len(cell) and cell[0].tag.endswith("}f") and cell.get("t") != "str" and not cell.findtext("{*}v"):
                special[place] = "(a formula that was never calculated)"
            elif cell.get("s", "0") in percent_styles:
                special[place] = _PERCENT
    return special


def _cells(events: Iterator[tuple[str, ElementTree.Element]]) -> Iterator[tuple[tuple[int, int], ElementTree.Element]]:
    row = -1
    for _, element in events:
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                letters = cell.get("r", "").rstrip("0123456789")
                column = (
                    sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1
                    if letters
                    else column + 1
                )
                yield (row, column), cell
            element.clear()


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    shows_percent = dict.fromkeys(_BUILT_IN_PERCENTS, True) | {
        entry.get("numFmtId", ""): "%" in _QUOTED_IN_FORMAT.sub("", entry.get("formatCode", ""))
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(index) for index, style in enumerate(cell_styles) if shows_percent.get(style.get("numFmtId", ""))}


def _sheet_path(archive: zipfile.ZipFile, title: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    sheet = next(sheet for sheet in sheets if sheet.get("name") == title)
    key = next(value for attribute, value in sheet.attrib.items() if attribute.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.get("Target", "") for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
