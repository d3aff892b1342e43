"""Reading .xlsx, .xls and .ods workbooks: choosing the sheet, and giving its cells as text."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from decimal import Decimal
from itertools import islice, pairwise
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.messages import Messages, SuggestedOption
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.choosing.header import Wanted, position
from tvmcalc.files.sheet import WORKBOOK, Record, Sheet, is_empty
from tvmcalc.output.result import Moment, Native, Percent

from .grid import Area, sheet_of_grid
from .title_row import HEAD_ROWS, best_header, is_data
from .workbook_xml import Details, ods_details, xlsx_details


class _Book:
    """Only a zipped workbook `tells_formats`."""

    def __init__(self, content: bytes, name: str) -> None:
        self._archive = ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        self.tells_formats = self._archive is not None
        self._details: dict[str, Details] = {}
        if self._archive and "xl/workbook.xml" not in self._archive.namelist():
            if "content.xml" not in self._archive.namelist():
                raise BadInput(f"{name} is a zip archive, but not a workbook", "Save it as .xlsx, .ods or CSV.")
            self._details = ods_details(self._archive)
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.names = self._book.sheet_names
        self.visible = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]
        self._loaded: dict[str, CalamineSheet] = {}

    def _sheet(self, title: str) -> tuple[CalamineSheet, Details]:
        """The XML comes first, since it says whether the sheet is too large to load."""
        if title not in self._details:
            self._details[title] = xlsx_details(self._archive, title) if self._archive else Details()
        if title not in self._loaded:
            self._loaded = {title: self._book.get_sheet_by_name(title)}
        return self._loaded[title], self._details[title]

    def records(self, title: str) -> Iterator[Record]:
        sheet, details = self._sheet(title)
        grid: list[list[object]] = list(map(list, sheet.to_python(skip_empty_area=False)))
        for (row, column), text in details.bad.items():
            grid += [[] for _ in range(row + 1 - len(grid))]
            grid[row] += [""] * (column + 1 - len(grid[row]))
            grid[row][column] = text
        width = max(map(len, grid), default=0)
        return (
            Record([_text(value, (row, column) in details.percents) for column, value in enumerate(values)], row + 1)
            for row, values in enumerate(values + [""] * (width - len(values)) for values in grid)
        )

    def merged(self, title: str) -> list[Area]:
        sheet, details = self._sheet(title)
        corners = sheet.merged_cell_ranges or ()
        areas = [Area(range(top, bottom + 1), range(left, right + 1)) for (top, left), (bottom, right) in corners]
        return areas or details.merged


def read_workbook(content: bytes, name: str, chosen: str, wanted: Wanted, messages: Messages) -> Sheet:
    with _naming_damage(name):
        book = _Book(content, name)
        title = _named_sheet(book.names, chosen) if chosen else _first_with_data(book, wanted, messages)
        records = book.records(title)
        merged = book.merged(title)
    sheet = sheet_of_grid(records, wanted, WORKBOOK, merged)
    return sheet if book.tells_formats else _with_doubts_noted(sheet, wanted, messages)


@contextmanager
def _naming_damage(name: str) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise BadInput(f"{name} has a password", "Save it without one, or as CSV.") from error
    except BaseException as error:
        # A panic in calamine's Rust is not an Exception.
        is_damage = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, BadInput) or not is_damage:
            raise
        raise BadInput(
            f"{name} is a damaged workbook, or has a password: {str(error)[:100]}", "Save it again, or as CSV."
        ) from error


def _named_sheet(names: Sequence[str], chosen: str) -> str:
    by_name = {str(number): name for number, name in enumerate(names, 1)} | {name.lower(): name for name in names}
    if chosen.lower() not in by_name:
        hint = did_you_mean(chosen, [name.lower() for name in names])
        raise BadInput(f"there is no sheet {chosen!r}; the sheets are: {', '.join(names)}", hint)
    return by_name[chosen.lower()]


def _first_with_data(book: _Book, wanted: Wanted, messages: Messages) -> str:
    """The first visible sheet that holds a table or, if none does, anything."""
    if len(book.visible) < 2:
        return (book.visible or book.names)[-1]
    filled = []
    for title in book.visible:
        head = list(islice((record for record in book.records(title) if not is_empty(record.cells)), HEAD_ROWS))
        if _holds_table(head, wanted):
            break
        if head:
            filled.append(title)
    else:
        title = (filled or book.visible)[0]
    messages.note(f"the sheet {title} was read; --sheet picks another of: {', '.join(book.visible)}")
    return title


def _holds_table(head: Sequence[Record], wanted: Wanted) -> bool:
    """A cover may have numbers too, but under no wanted title, and not in most rows."""
    candidate = best_header(head, wanted)
    body = head[candidate.place + 1 :] if candidate else head
    if candidate and candidate.recognised:
        return any(is_data(cell) for record in body for cell in record.cells)
    with_numbers = [record for record in body if any(map(looks_like_number, record.cells))]
    if not wanted.summed and not wanted.counts_columns:
        return False
    return len(with_numbers) > 1 and 4 * len(with_numbers) > 3 * len(body)


def _text(value: object, shows_percent: bool) -> str:
    if isinstance(value, bool):
        return Native(str(value).lower())
    if isinstance(value, int | float):
        # 7 % is stored as the double nearest 0.07; a spreadsheet shows 15 digits of it.
        if shows_percent:
            return Percent(f"{Decimal(f'{value:.15g}').scaleb(2):f}%")
        return Native(repr(value).removesuffix(".0"))
    if isinstance(value, datetime) and value.time() == time():
        return Moment(value.date())
    return Moment(value) if isinstance(value, date | time) else str(value)


def _with_doubts_noted(sheet: Sheet, wanted: Wanted, messages: Messages) -> Sheet:
    """Note what calamine cannot tell of an .xls file: which cells show a percent, and which hold an error."""
    blocks = list(sheet.blocks)
    numbers = [number for rows in blocks for number in rows.numbers]
    empty = [above + 1 for above, below in pairwise(numbers) if below > above + 1]
    by_position = {position(spec): name for name, spec in wanted.chosen.items()}
    for index, title in enumerate(sheet.header):
        if name := wanted.meaning(title) or by_position.get(index) or wanted.usual_meaning(title):
            cells = [cell for rows in blocks for cell in rows.columns[index]]
            empty += [number for number, cell in zip(numbers, cells, strict=True) if not cell]
            if name in wanted.rates:
                _note_fractions(name, title, cells, messages)
    if empty:
        messages.note(
            f"in an .xls file an error such as #DIV/0! reads as an empty cell, and {sheet.place(min(empty))} has one "
            "that is empty; save the file as .xlsx to be sure"
        )
    return sheet._replace(blocks=iter(blocks))


def _note_fractions(name: str, title: str, cells: Sequence[str], messages: Messages) -> None:
    """A cell that shows 6.5% holds 0.065, and without its format that is a rate of 0.065 %."""
    sizes = [abs(float(cell)) for cell in cells if isinstance(cell, Native) and looks_like_number(cell)]
    if small := [size for size in sizes if 0 < size < 1]:
        suggestion = "save the file as .xlsx"
        if max(sizes) < 1:
            suggestion = f"add {SuggestedOption('column', f'{name}={title}*100')}, or {suggestion}"
        messages.note(
            f"the percent format of {title} cannot be told in an .xls file, so {small[0]:g} is read as "
            f"{small[0]:g} %; if it shows as {100 * small[0]:g}%, {suggestion}"
        )
