"""What stands under a ledger's rows: totals, small print and other tables. A row that could be a flow always stays."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from itertools import compress

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.core.precision import ZERO
from tvmcalc.core.wording import counted, shortened
from tvmcalc.files.cells.coded import distinct_cells
from tvmcalc.files.cells.dates import is_date_cell
from tvmcalc.files.cells.numbers import cell_number, looks_like_number
from tvmcalc.files.choosing.header import Wanted, column_spec, same_title
from tvmcalc.files.choosing.where import cells_holding, kept_rows
from tvmcalc.files.formats.title_row import is_data
from tvmcalc.files.sheet import Rows, Sheet

from .titles import NOT_AMOUNT_WORDS
from .words import has_word, is_balance_label, is_total_label

_DIGIT = re.compile(r"\d")
_STARTS_LIKE_FLOW = re.compile(r"\W*\d+[-/.]\w+[-/.]\d+\W.*\d")


class Footers:
    """Finds where the rows end.

    `places` has the ledger's columns. `money` are those in which a number could be a flow or a balance.
    """

    def __init__(
        self, sheet: Sheet, rows: Rows, wanted: Wanted, places: Mapping[str, int], money: Sequence[int]
    ) -> None:
        self._sheet = sheet
        self._rows = rows
        self._wanted = wanted
        self._money = money
        self._when = places.get("date", places.get("time"))
        self._is_when: Callable[[str], bool] = is_date_cell if "date" in places else looks_like_number
        unsummed = (places.get("balance"), places.get("repeat"))
        self._summed = [index for index in money if index not in unsummed]
        self._outgoing = places.get("debit", places.get("withdrawal"))

    def rows_above(self, messages: Messages) -> Rows:
        rows = self._rows
        idle: set[int] = set()
        end = len(rows.numbers)
        if self._when is not None:
            end = self._second_table(self._when, idle)
        end = self._footer(end, messages)
        if end < len(rows.numbers):
            first = shortened(" ".join(self._cells(end)))
            messages.note(f"a total or a footer is left out, from {self._place(end)} on: {first}".rstrip(": "))
        if idle := {row for row in idle if row < end}:
            where = self._place(min(idle))
            messages.note(f"{counted(len(idle), 'row')} with no date, time or amount left out, first at {where}")
        if end == len(rows.numbers) and not idle:
            return rows
        return kept_rows(rows, [row < end and row not in idle for row in range(len(rows.numbers))])

    def _cells(self, row: int) -> list[str]:
        return [column[row].strip() for column in self._rows.columns]

    def _place(self, row: int) -> str:
        return self._sheet.place(self._rows.numbers[row])

    def _is_timed(self, row: int) -> bool:
        return self._when is not None and self._is_when(self._rows.columns[self._when][row])

    def _has_money(self, row: int) -> bool:
        return any(looks_like_number(self._rows.columns[index][row]) for index in self._money)

    def _second_table(self, when: int, idle: set[int]) -> int:
        """The row where a second table starts. `idle` gains rows that only repeat the titles, or continue a text."""
        column = self._rows.columns[when]
        numbers = self._rows.numbers
        wordy = {cell for cell in distinct_cells(column) if not cell[:1].isdigit() and not _DIGIT.search(cell)}
        if not wordy:
            return len(numbers)
        for row in compress(range(1, len(numbers)), map(wordy.__contains__, column[1:])):
            cells = self._cells(row)
            if any(map(is_data, cells)):
                continue
            follows_flow = self._is_timed(row - 1)
            is_apart = not follows_flow or numbers[row] > numbers[row - 1] + 1
            if follows_flow and all(map(same_title, cells, self._sheet.header)):
                idle.add(row)
            elif is_apart and sum(map(bool, cells)) > 1 and row + 1 < len(numbers) and self._holds_no_flows(row):
                return row
            elif row not in self._rows.faults and not any(cells[index] for index in (when, *self._money)):
                idle.add(row)
        return len(numbers)

    def _holds_no_flows(self, start: int) -> bool:
        """Whether the table whose titles are in this row can be left out."""
        titles = self._cells(start)
        meanings = {self._wanted.meaning(title) or self._wanted.usual_meaning(title) for title in titles}
        names_money = not meanings.isdisjoint(("amount", "debit", "credit", "flow", "deposit", "withdrawal"))
        is_timed = not meanings.isdisjoint(("date", "time"))
        other_numbers = all(has_word(titles[index], NOT_AMOUNT_WORDS) for index in self._money)
        is_like_first = all(same_title(titles[index], self._sheet.header[index]) for index in self._money)
        for row in range(start + 1, len(self._rows.numbers)):
            in_place = self._is_timed(row) and self._has_money(row) and (is_like_first or not other_numbers)
            if not in_place and not (names_money and is_timed and any(map(is_date_cell, self._cells(row)))):
                continue
            if names_money or is_timed:
                raise BadInput(
                    f"a second table starts at {self._place(start)}, and its {self._place(row)} could be a flow",
                    "Move its rows into the first table, or delete it.",
                )
            return False
        return True

    def _footer(self, end: int, messages: Messages) -> int:
        if self._is_timed(0):
            while not self._is_timed(end - 1) and (self._is_text(end - 1) or self._is_summary(end - 1)):
                end -= 1
        if end > 2 and any(map(is_total_label, self._cells(end - 1))):
            is_sum = self._is_sum(end - 1)
            if self._when is None and is_sum:
                return end - 1
            if self._when is None:
                self._warn_of_total(end - 1, "is not the sum of the others, so it counts as a flow", messages)
            elif is_sum and self._is_timed(end - 1) and self._has_money(end - 1) and self._summed:
                self._warn_of_total(end - 1, "is the sum of the others, but has a date or time, so it counts", messages)
        return end

    def _warn_of_total(self, row: int, reason: str, messages: Messages) -> None:
        """Unless an option drops the row. The line to paste is offered only if it drops no other."""
        index, label = next((index, cell) for index, cell in enumerate(self._cells(row)) if is_total_label(cell))
        if any(same_title(title, self._sheet.header[index]) for title in self._wanted.mentioned):
            return
        word = label.split(",")[0]
        is_alone = not cells_holding(word, set(self._rows.columns[index][:row]))
        option = SuggestedOption("where", f"{column_spec(index, self._sheet.header)}!={word}")
        suggestions = [Suggestion("If it is a total:", (option,))] if is_alone else []
        messages.warn(f"{self._place(row)} {reason}", *suggestions)

    def _is_text(self, row: int) -> bool:
        """Small print, as against a row of data that is damaged or has shifted cells."""
        cells = self._cells(row)
        if any(map(_STARTS_LIKE_FLOW.match, cells)) and not any(map(is_date_cell, cells)):
            return False
        if len(" ".join(cells).split()) > max(len(cells), 3) and not any(map(is_data, cells)):
            return True
        is_shifted = any(map(is_date_cell, cells)) and (any(map(looks_like_number, cells)) or row in self._rows.faults)
        money = [cells[index] for index in self._money]
        return not is_shifted and all(not cell or is_date_cell(cell) or len(cell.split()) > 2 for cell in money)

    def _is_summary(self, row: int) -> bool:
        cells = self._cells(row)
        if any(map(is_date_cell, cells)):
            return False
        if any(map(is_total_label, cells)):
            return row > 1 and self._is_sum(row)
        return any(map(is_balance_label, cells))

    def _is_sum(self, row: int) -> bool:
        """Whether the row adds up those above, under either decimal mark. Its prices and balances are no matter."""
        filled = [index for index in self._summed if self._rows.columns[index][row].strip()]
        above = [
            other for other in range(row) if self._when is None or _DIGIT.search(self._rows.columns[self._when][other])
        ]
        for mark in ".,":
            sums = {index: sum((self._value(index, other, mark) for other in above), ZERO) for index in self._summed}
            stated = {index: self._value(index, row, mark) for index in filled}
            if not all(cell_number(self._rows.columns[index][row], mark) for index in filled):
                continue
            if all(stated[index] == sums[index] for index in filled) or sum(stated.values()) == sum(sums.values()):
                return True
        return False

    def _value(self, index: int, row: int, mark: str) -> Decimal:
        number = cell_number(self._rows.columns[index][row], mark)
        value = number.value if number else ZERO
        return -abs(value) if index == self._outgoing else value
