"""Results as a formatted .xlsx workbook. Text is always written as text, never as a formula or a link."""

import tempfile
from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import chain
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import XlsxWriterException

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import within_magnitude

from .numbers import exact
from .result import ANSWER, Cell, Moment, Native, Percent, Result, Table, cell_value
from .style import Style

_SHEET_ROWS = 1_048_576
_SHEET_COLUMNS = 16_384
_CELL_LENGTH = 32_767
_NUMBER_FORMATS = {"money": "#,##0.00", "rate": "0.0000####", "factor": "0.000000", "date": "yyyy-mm-dd"}
_MOMENT_FORMATS = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm:ss", time: "hh:mm:ss"}


def write_workbook(results: Sequence[Result], style: Style, path: str) -> None:
    # Rows wait in temporary files, which a failed run must not leave behind.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = _Book(xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": scratch}), style.digits)
        for result in results:
            if result.table:
                book.add_table(result.table)
            if result.shown_figures or result.text or result.conclusion:
                book.add_figures(result)
        try:
            book.workbook.close()
        except XlsxWriterException as error:
            raise BadInput(f"cannot write {style.path}: {error}") from error


def _native_value(text: Native) -> Cell:
    """A number with more digits than a workbook can hold, as JSON may have, stays text."""
    if text in ("true", "false"):
        return text == "true"
    value = cell_value(text)
    if not isinstance(value, Decimal) or value != Decimal(repr(float(value))):
        return text
    return int(value) if value == value.to_integral_value() and abs(value) < 10**21 else value


class _Book:
    def __init__(self, workbook: Any, digits: int | None) -> None:
        self.workbook = workbook
        self._digits = digits
        self._formats: dict[tuple[str, bool], Any] = {}

    def add_figures(self, result: Result) -> None:
        sheet = self._sheet("Summary")
        sheet.set_column(0, 0, 36)
        sheet.set_column(1, 2, 20)
        for row, figure in enumerate(result.shown_figures):
            label = f"{figure.label} (%)" if figure.kind == "rate" else figure.label
            for column, cell in enumerate((label, figure.value, figure.remark)):
                self._write(sheet, row, column, cell, figure.kind, figure.role == ANSWER)
        for row, line in enumerate([*result.text, *result.conclusion, *result.notes], len(result.shown_figures) + 1):
            self._write(sheet, row, 0, line, "text")

    def add_table(self, table: Table) -> None:
        if len(table.columns) > _SHEET_COLUMNS:
            raise BadInput(f"the table is past a workbook's limit of {_SHEET_COLUMNS:,} columns", "Write a .csv file.")
        sheet = self._headed_sheet(table)
        number = 1
        for row in chain.from_iterable(table.row_groups()):
            if number == _SHEET_ROWS:
                sheet = self._headed_sheet(table)
                number = 1
            for index, (cell, column) in enumerate(zip(row, table.columns, strict=True)):
                self._write(sheet, number, index, cell, column.kind)
            number += 1

    def _sheet(self, name: str) -> Any:
        taken = sum(sheet.name.startswith(name) for sheet in self.workbook.worksheets())
        return self.workbook.add_worksheet(f"{name} {taken + 1}" if taken else name)

    def _headed_sheet(self, table: Table) -> Any:
        sheet = self._sheet("Rows")
        sheet.freeze_panes(1, 0)
        for index, column in enumerate(table.columns):
            sheet.set_column(index, index, min(max(len(column.key) + 2, 20 if column.kind == "text" else 16), 40))
            align = "left" if column.kind == "text" else "right"
            sheet.write_string(
                0, index, column.key, self.workbook.add_format({"bold": True, "bottom": 1, "align": align})
            )
        return sheet

    def _format(self, kind: str, bold: bool) -> Any:
        if self._digits is not None and kind not in ("text", "date", "count", "label"):
            return self._pattern(("#,##0." + "0" * min(self._digits, 30)).rstrip("."), bold)
        return self._pattern(_NUMBER_FORMATS.get(kind, "General"), bold)

    def _pattern(self, pattern: str, bold: bool = False) -> Any:
        if (pattern, bold) not in self._formats:
            self._formats[pattern, bold] = self.workbook.add_format({"num_format": pattern, "bold": bold})
        return self._formats[pattern, bold]

    def _write(self, sheet: Any, row: int, column: int, cell: Cell, kind: str, bold: bool = False) -> None:
        if isinstance(cell, Native):
            cell = _native_value(cell)
        if isinstance(cell, Percent):
            places = min(len(cell.partition(".")[2].rstrip("%")), 30)
            pattern = "0." + "0" * max(places, 2) + "%"
            sheet.write_number(row, column, float(cell[:-1] + "e-2"), self._pattern(pattern))
        elif isinstance(cell, Moment) and getattr(cell.value, "year", 1901) > 1900:
            sheet.write_datetime(row, column, cell.value, self._pattern(_MOMENT_FORMATS[type(cell.value)]))
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell)
        elif isinstance(cell, int) and kind == "text":
            # General would show a long account number as 1.23457E+14.
            sheet.write_number(row, column, cell, self._pattern("0"))
        elif isinstance(cell, int) or (isinstance(cell, Decimal) and within_magnitude(cell).is_finite()):
            sheet.write_number(row, column, float(cell), self._format(kind, bold))
        elif isinstance(cell, date) and cell.year > 1900:
            sheet.write_datetime(row, column, cell, self._format("date", bold))
        elif text := exact(cell):
            # A workbook counts UTF-16 units, and XlsxWriter would cut the rest off.
            if len(text.encode("utf-16-le", "replace")) > 2 * _CELL_LENGTH:
                raise BadInput(
                    f"a cell is past a workbook's limit of {_CELL_LENGTH:,} characters", "Write a .csv file."
                )
            sheet.write_string(row, column, text, self._format("text", bold))
