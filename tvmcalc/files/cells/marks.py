"""Settling the decimal mark of each column, never cell by cell, and holding rows back until that is done."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.files.formats.regular import LazyColumns
from tvmcalc.files.sheet import BARE_LIST, Rows, Sheet
from tvmcalc.language.syntax.numbers import OTHER_MARK
from tvmcalc.output.result import Native, Percent

from .coded import PlainColumn
from .numbers import cell_number, holds_stored_numbers, narrowed, shapes

MARKS = {"point": ".", "comma": ","}
_NAMES = {mark: name for name, mark in MARKS.items()}
_EITHER = "?"
_FIRST_LOOK = 100


@lru_cache(maxsize=8192)
def _evidence(cell_shape: bytes, is_rate: bool) -> str:
    """The mark that a cell shows, `_EITHER` if it reads differently under each, or nothing."""
    text = cell_shape.decode()
    point, comma = (cell_number(text, mark) for mark in ".,")
    if point == comma:
        return ""
    if point is None or comma is None:
        return "," if point is None else "."
    # No rate is in the thousands.
    return re.findall("[.,]", text)[-1] if is_rate or point.unit == "%" else _EITHER


def _either_mark(*meanings: str) -> list[Suggestion]:
    return [
        Suggestion(meaning, (SuggestedOption("decimal", name),)) for meaning, name in zip(meanings, MARKS, strict=True)
    ]


@dataclass
class _Column:
    """A column's mark. `witness` is the cell that settled it or, until it is `proven`, the first that needed one."""

    title: str
    is_rate: bool
    mark: str = ""
    proven: bool = False
    witness: str = ""
    place: str = ""


class Marks:
    """The decimal mark of each column. `numeric` gives their places, and whether each holds rates."""

    def __init__(self, sheet: Sheet, numeric: Mapping[int, bool], chosen: str, messages: Messages) -> None:
        self._sheet = sheet
        self._chosen = MARKS.get(chosen, "")
        self._messages = messages
        self._columns = {index: _Column(sheet.header[index], is_rate) for index, is_rate in numeric.items()}

    def __getitem__(self, index: int) -> str:
        return self._chosen or self._columns[index].mark or "."

    @property
    def proven(self) -> str:
        """The name of the mark, if cells have shown one and no other."""
        shown = {column.mark for column in self._columns.values() if column.proven}
        return _NAMES[shown.pop()] if len(shown) == 1 else ""

    def blocks(self, with_doubles: Callable[[Rows, Mapping[int, str]], Rows] = lambda rows, _: rows) -> Iterator[Rows]:
        """The sheet's blocks, each once the marks that it needs are known.

        `with_doubles` is tried first with the marks so far. Cells that fit those need no closer look.
        """
        for count, rows in enumerate(self._sheet.blocks):
            is_plain = bool(rows.lines)
            if not is_plain:
                rows = with_doubles(rows, {index: self._chosen or each.mark for index, each in self._columns.items()})
            elif all(self[index] == "." for index in self._columns):
                rows = with_doubles(rows, dict.fromkeys(self._columns, "."))
            if rows.doubles and is_plain and count:
                self._assume_points(rows)
                yield rows
            elif (rows.doubles and not is_plain) or self._chosen or self._settle(rows):
                yield rows
            else:
                yield from self._held_back(rows)

    def _assume_points(self, rows: Rows) -> None:
        """These cells are not looked at one by one, so a decimal comma after them must count as a conflict."""
        unmarked = [column for column in self._columns.values() if not column.mark]
        if unmarked and "." in "".join(rows.lines):
            for column in unmarked:
                column.mark = "."
                column.witness = "each number"
                column.place = f"from {self._sheet.place(rows.numbers[0])}"

    def _held_back(self, first: Rows) -> Iterator[Rows]:
        """The deciding cell may be millions of rows away, so the rows before it wait on disk."""
        import pickle
        import tempfile

        with tempfile.SpooledTemporaryFile(1 << 22) as spool:
            pickle.dump(first, spool)
            for rows in self._sheet.blocks:
                pickle.dump(rows, spool)
                if self._settle(rows):
                    break
            else:
                self._settle_at_end()
            end = spool.tell()
            spool.seek(0)
            while spool.tell() < end:
                yield pickle.load(spool)

    def _settle(self, rows: Rows) -> bool:
        for index, column in self._columns.items():
            if column.proven and column.mark == "." and rows.lines:
                continue  # Plain comma-separated cells hold no comma.
            cells = rows.columns[index]
            if not column.proven and len(cells) > _FIRST_LOOK:
                # Once the first cells show the mark, the rest need only be searched for the other.
                self._observe(column, rows, cells[:_FIRST_LOOK])
            self._observe(column, rows, cells)
        shown = {column.mark for column in self._columns.values() if column.proven}
        for column in self._waiting():
            if len(shown) == 1:
                column.mark = next(iter(shown))
            elif self._sheet.form == "," and "." in column.witness and "," not in shown:
                column.mark = "."
        return not self._waiting()

    def _waiting(self) -> list[_Column]:
        return [column for column in self._columns.values() if column.witness and not column.mark]

    def _settle_at_end(self) -> None:
        for column in self._waiting():
            point, comma = (number.text for mark in ".," if (number := cell_number(column.witness, mark)))
            cell = f"{column.witness} ({column.place}, {column.title})"
            if self._sheet.form not in (",", BARE_LIST):
                raise BadInput(
                    f"{cell} could be {point} or {comma}, and no other cell settles it",
                    suggestions=_either_mark(f"If it is {point}:", f"If it is {comma}:"),
                )
            column.mark = "."
            self._messages.note(f"{cell} is read as {point}; --decimal comma reads it as {comma}")

    def _observe(self, column: _Column, rows: Rows, cells: Sequence[str]) -> None:
        if isinstance(cells, PlainColumn) and column.proven and column.mark == ".":
            return
        if cells and type(cells[0]) in (Native, Percent) and set(map(type, cells)) <= {Native, Percent}:
            return  # A workbook's numbers say nothing of the mark.
        joined = "".join(cells)
        marks = OTHER_MARK[column.mark] if column.proven else ".,"
        if joined.isascii() and not any(mark in joined for mark in marks):
            return
        if rows.faults or (not isinstance(rows.columns, LazyColumns) and holds_stored_numbers(cells)):
            cells = [
                "" if isinstance(cell, Native | Percent) or row in rows.faults else cell
                for row, cell in enumerate(cells)
            ]
        if joined != narrowed(joined):
            cells = list(map(narrowed, cells))
        found = shapes(cells)
        first: dict[str, bytes] = {}
        for cell_shape in dict.fromkeys(found):
            first.setdefault(_evidence(cell_shape, column.is_rate), cell_shape)
        first.pop("", None)
        for evidence in sorted(first, key=lambda evidence: evidence == _EITHER):
            row = found.index(first[evidence])
            self._weigh(column, evidence, cells[row].strip(), self._sheet.place(rows.numbers[row]))

    def _weigh(self, column: _Column, evidence: str, cell: str, place: str) -> None:
        if evidence != _EITHER and column.mark not in ("", evidence):
            raise BadInput(
                f"in the column {column.title}, {cell} ({place}) has a decimal {_NAMES[evidence]}, "
                f"but {column.witness} ({column.place}) was read with a decimal {_NAMES[column.mark]}",
                suggestions=_either_mark("If the decimal mark is a point:", "If it is a comma:"),
            )
        if not column.witness or (evidence != _EITHER and not column.proven):
            column.witness = cell
            column.place = place
        if evidence != _EITHER:
            column.mark = evidence
            column.proven = True
