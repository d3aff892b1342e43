"""Reading .xlsx, .xls and .ods workbooks: choosing the sheet, and giving its cells as text."""

import io
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from itertools import chain, islice, pairwise, product
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.choosing.header import Wanted, position
from tvmcalc.files.sheet import WORKBOOK, Record, Rows, Sheet, is_empty
from tvmcalc.output.result import Moment, Native, Percent

from .grid import Area, records_of, sheet_of_grid
from .title_row import HEAD_ROWS, best_header, is_data
from .workbook_xml import Archive, Details, StoredZero, ods_details, xlsx_details

_BLOCK_CELLS = 1 << 16
# Records of an .xls file: a cell's style with its number format, a format's pattern, and an error as a value or result.
_XLS_STYLE = re.compile(rb"\xe0\x00\x14\x00..(..)(.)", re.S)
_XLS_FORMAT = re.compile(rb"\x1e\x04(.)\x00(?=(..)(.{0,255}))", re.S)
_XLS_ERROR = re.compile(rb"\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02\x00.\x00\x00\x00\xff\xff", re.S)
# As a fraction, this is a payday loan's 500 %.
_HIGHEST_FRACTION = 5


class _Book:
    """A workbook's sheets, one of which is held in memory at a time."""

    def __init__(self, content: bytes, name: str) -> None:
        self._archive = Archive(content) if content.startswith(b"PK") else None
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
        self._loaded: dict[str, _Cells] = {}

    def cells(self, title: str) -> "_Cells":
        """A sheet's cells. The XML is read first, since it says whether the sheet is too large to load."""
        if title not in self._details:
            self._details[title] = xlsx_details(self._archive, title) if self._archive else Details()
        if title not in self._loaded:
            self._loaded = {title: _Cells(self._book.get_sheet_by_name(title), self._details[title])}
        return self._loaded[title]


class _Cells:
    """A sheet's cells, which become text a block at a time, and a whole column at once."""

    def __init__(self, sheet: CalamineSheet, details: Details) -> None:
        self._percents = details.percents
        self._grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        width = max([*map(len, self._grid[:1]), *(column + 1 for column in details.replaced)], default=0)
        height = max((max(rows) + 1 for rows in details.replaced.values()), default=0)
        self._grid += [[] for _ in range(height - len(self._grid))]
        if details.replaced:
            for values in self._grid:
                values += [""] * (width - len(values))
        for column, texts in details.replaced.items():
            for row, text in texts.items():
                self._grid[row][column] = text
        self._block_rows = _BLOCK_CELLS // max(width, 1) + 1
        corners = sheet.merged_cell_ranges or ()
        areas = [Area(range(top, bottom + 1), range(left, right + 1)) for (top, left), (bottom, right) in corners]
        self.merged = areas or details.merged
        self.has_stored_zeros = any(StoredZero in map(type, texts.values()) for texts in details.replaced.values())

    def blocks(self, first_number: int, size: int = 0) -> Iterator[Rows]:
        """The rows from this number on, empty ones too."""
        size = size or self._block_rows
        for start in range(first_number - 1, len(self._grid), size):
            block = self._grid[start : start + size]
            rows = range(start, start + len(block))
            columns = enumerate(zip(*block, strict=True))
            texts = [_texts(values, rows, self._percents.get(column, ())) for column, values in columns]
            yield Rows(texts, range(rows.start + 1, rows.stop + 1))

    def records(self) -> Iterator[Record]:
        return chain.from_iterable(map(records_of, self.blocks(1, HEAD_ROWS)))


def read_workbook(content: bytes, name: str, chosen: str, wanted: Wanted, messages: Messages) -> Sheet:
    with _naming_damage(name):
        book = _Book(content, name)
        title = _named_sheet(book.names, chosen) if chosen else _first_with_data(book, wanted, messages)
        cells = book.cells(title)
    sheet = sheet_of_grid(cells.records(), wanted, WORKBOOK, cells.merged, cells.blocks)
    if not chosen:
        sheet = sheet._replace(sheets=list(dict.fromkeys([title, *book.visible])))
    if content.startswith(b"PK") and not cells.has_stored_zeros:
        return sheet
    blocks = list(sheet.blocks)
    if cells.has_stored_zeros:
        _doubt_zeros(sheet, blocks, wanted, messages)
    else:
        _doubt_xls(content, sheet, blocks, wanted, messages)
    return sheet._replace(blocks=iter(blocks))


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
        head = list(islice((record for record in book.cells(title).records() if not is_empty(record.cells)), HEAD_ROWS))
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


def _texts(values: Sequence[Any], rows: range, percents: Collection[int]) -> Sequence[str]:
    """The cells of one column in these rows. `percents` are the rows that show one."""
    types = set(map(type, values))
    if types == {str}:
        return values
    if types == {float} and not percents:
        return list(map(Native, f"{'|'.join(map(repr, values))}|".replace(".0|", "|").split("|")[:-1]))
    return list(map(_text, values, map(percents.__contains__, rows)))


@lru_cache(maxsize=8192, typed=True)
def _text(value: object, shows_percent: bool) -> str:
    if isinstance(value, str):
        return value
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


def _meanings(header: Sequence[str], wanted: Wanted) -> dict[int, str]:
    """What each column that may be used would be taken for, by its place."""
    by_position = {position(spec): name for name, spec in wanted.chosen.items()}
    found = (
        wanted.meaning(title) or by_position.get(place) or wanted.usual_meaning(title)
        for place, title in enumerate(header)
    )
    return {place: name for place, name in enumerate(found) if name}


def _doubt_zeros(sheet: Sheet, blocks: Sequence[Rows], wanted: Wanted, messages: Messages) -> None:
    """Warn of the first formula that is stored as 0, unless its column is sure not to be used."""
    meanings = _meanings(sheet.header, wanted)
    # Arithmetic may name any column, and flows may be taken from a column of any title.
    may_use_any = wanted.chosen.keys() - meanings.values() or (wanted.summed and "amount" not in meanings.values())
    for rows, place in product(blocks, range(len(sheet.header)) if may_use_any else meanings):
        for number, cell in zip(rows.numbers, rows.columns[place], strict=True):
            if isinstance(cell, StoredZero):
                messages.warn(
                    f"in {sheet.place(number)}, the formula for {sheet.header[place]} is stored as 0, and the workbook "
                    "asks to be recalculated; if 0 is not its result, open and save the workbook in a spreadsheet"
                )
                return


def _doubt_xls(content: bytes, sheet: Sheet, blocks: Sequence[Rows], wanted: Wanted, messages: Messages) -> None:
    """Say what calamine cannot tell of an .xls file: which cells show a percent, and which hold an error."""
    numbers = [number for rows in blocks for number in rows.numbers]
    empty = [above + 1 for above, below in pairwise(numbers) if below > above + 1]
    for place, name in _meanings(sheet.header, wanted).items():
        cells = [cell for rows in blocks for cell in rows.columns[place]]
        empty += [number for number, cell in zip(numbers, cells, strict=True) if not cell]
        if name in wanted.rates:
            highest = _HIGHEST_FRACTION if _xls_shows_percents(content) else 1
            _doubt_fractions(name, sheet.header[place], cells, highest, messages)
    if empty:
        say = messages.warn if _XLS_ERROR.search(content) else messages.note
        say(
            f"in an .xls file an error such as #DIV/0! reads as an empty cell, and {sheet.place(min(empty))} has one "
            "that is empty; save the file as .xlsx to be sure"
        )


def _xls_shows_percents(content: bytes) -> bool:
    """Whether any cell's style has a percent format. A named style, which has bit 2 set, may be unused."""
    own = [key for length, key, rest in _XLS_FORMAT.findall(content) if b"%" in rest[3 : length[0] - 2]]
    return any(key in (b"\x09\x00", b"\x0a\x00", *own) and not kind[0] & 4 for key, kind in _XLS_STYLE.findall(content))


def _doubt_fractions(name: str, title: str, cells: Sequence[str], highest: float, messages: Messages) -> None:
    """Warn of a rate below `highest`. A cell that shows 6.5% holds 0.065, which without its format is 0.065 %."""
    sizes = [abs(float(cell)) for cell in cells if isinstance(cell, Native) and looks_like_number(cell)]
    if small := [size for size in sizes if 0 < size < highest]:
        scaled = Suggestion("If the whole column shows percents:", (SuggestedOption("column", f"{name}={title}*100"),))
        messages.warn(
            f"the percent format of {title} cannot be told in an .xls file, so {small[0]:g} is read as "
            f"{small[0]:g} %; if it shows as {100 * small[0]:g}%, save the file as .xlsx",
            *([scaled] if max(sizes) < highest else []),
        )
