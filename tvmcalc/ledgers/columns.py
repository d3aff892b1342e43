"""Which columns of a ledger hold what: by their titles, and where titles say nothing, by their cells."""

import re
from collections.abc import Sequence

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.files.cells.dates import is_date_cell
from tvmcalc.files.cells.numbers import CURRENCY_CODES, looks_like_number, read_either_way
from tvmcalc.files.choosing.header import column_option
from tvmcalc.files.choosing.usual import likely_title, missing_columns, usual_places
from tvmcalc.language.syntax.dates import readings

from .pipeline import FileTable
from .titles import AMOUNT_WORDS, FUND_SIDES, NAME_WORDS, NOT_AMOUNT_WORDS, PRICE_WORDS, QUANTITY_WORDS, SIDES
from .words import has_word


class ColumnFinder:
    """Finds the places of a table's columns, those that will be computed among them."""

    def __init__(self, table: FileTable, messages: Messages) -> None:
        self._named = table.sheet.named
        self._header = [*table.header, *(column.title for column in table.computed)]
        self._wanted = table.wanted
        self._messages = messages
        self._samples = [[cell.strip() for cell in column[:50] if cell.strip()] for column in table.columns]
        self._places = table.wanted.locate(self._header)
        # Each column that is wanted and not found, with a likely title or nothing.
        self._missing: dict[str, str] = {}

    def of_flows(self, needs_dates: bool) -> dict[str, int]:
        """The columns of cash flows: an amount or both SIDES, and dates or times or neither."""
        places = self._places
        has_sides = all(side in places for side in SIDES)
        if "amount" not in self._wanted.chosen and has_sides and not self._wanted.chosen.keys().isdisjoint(SIDES):
            places.pop("amount", None)
        if "amount" in places or not has_sides:
            self._forget(SIDES)
        self._find_dates()
        lacks_dates = needs_dates and self._named and not self._is_timed() and not self._missing
        if lacks_dates and not self._take_usual(["date"], self._free()):
            self._missing["date"] = self._likely("date")
        if not self._named and len(self._free()) == 2 and not places:
            places["time"] = 0
            self._messages.note("there is no header, so the columns are taken as times and amounts")
        if "amount" not in places and "debit" not in places:
            self._find_amounts()
        if self._missing:
            raise self._refusal()
        if "debit" in places:
            debit, credit = (self._header[places[side]] for side in SIDES)
            self._messages.note(f"the amounts are taken as {credit} less {debit}")
        if not self._is_timed() and (unused := [index for index in self._free() if self._samples[index]]):
            self._messages.note(f"the flows are taken one period apart{self._offer(unused)}")
        return places

    def of_fund(self) -> dict[str, int]:
        """The columns of a fund: balances, dates or times, and perhaps a flow or either of FUND_SIDES."""
        places = self._places
        if "flow" not in self._wanted.chosen and not self._wanted.chosen.keys().isdisjoint(FUND_SIDES):
            places.pop("flow", None)
        if "flow" in places:
            self._forget(FUND_SIDES)
        self._find_dates()
        if not self._is_timed() and not self._missing and not self._take_usual(["time"], self._numeric()):
            self._missing["date"] = self._likely("date")
        if "balance" not in places and not self._take_usual(["balance"], self._numeric()):
            self._missing["balance"] = self._likely("balance")
        if self._missing:
            raise self._refusal()
        self._forget([side for side in FUND_SIDES if side in places and not self._may_hold_flows(side)])
        titles = [self._header[places[side]] for side in reversed(FUND_SIDES) if side in places]
        if titles:
            self._messages.note(f"the flows are taken as {' less '.join(titles)}")
        return places

    def _may_hold_flows(self, side: str) -> bool:
        """Whether the column has flows: not words, nor a total to date, which rises from the first balance."""
        cells = self._cells_of(side)
        if side in self._wanted.chosen or not cells:
            return True
        numbers = [number.value for cell in cells if (number := read_either_way(cell))]
        if not numbers:
            return not any(re.search(r"\w", cell) for cell in cells)
        balances = self._cells_of("balance")
        is_to_date = len(cells) == len(balances) > 1 and cells[0] == balances[0] and numbers == sorted(numbers)
        return not (is_to_date and numbers[0] and not all(each in self._places for each in FUND_SIDES))

    def _forget(self, names: Sequence[str]) -> None:
        for name in names:
            self._places.pop(name, None)

    def _free(self) -> list[int]:
        return [index for index in range(len(self._samples)) if index not in self._places.values()]

    def _numeric(self) -> list[int]:
        return [index for index in self._free() if any(map(looks_like_number, self._samples[index]))]

    def _is_timed(self) -> bool:
        return "date" in self._places or "time" in self._places

    def _likely(self, name: str) -> str:
        return likely_title(self._wanted, name, self._header, self._places)

    def _take_usual(self, names: Sequence[str], among: Sequence[int]) -> bool:
        """Take the columns with usual titles for all of these names, or for none."""
        messages = Messages()
        found = usual_places(self._wanted, self._header, self._places, names, messages, among.__contains__)
        if len(found) < len(names):
            return False
        self._places.update(found)
        self._messages.add(*messages)
        return True

    def _find_dates(self) -> None:
        """Leaves dates or times, never both."""
        places = self._places
        if "time" in self._wanted.chosen:
            places.pop("date", None)
            if 2 * sum(map(is_date_cell, self._cells_of("time"))) > len(self._cells_of("time")):
                places["date"] = places.pop("time")
            return
        if "date" not in places:
            counts = {index: sum(map(is_date_cell, cells)) for index, cells in enumerate(self._samples)}
            dated = [index for index, count in counts.items() if 2 * count > len(self._samples[index])]
            # Under a few rows, a long footer can outnumber the dates.
            dated = dated or [
                index for index, count in counts.items() if count > 1 and is_date_cell(self._samples[index][0])
            ]
            free = [index for index in dated if index not in places.values()]
            fullest = [index for index in free if counts[index] == max(map(counts.__getitem__, free))]
            if places.get("time") in dated:
                places["date"] = places["time"]
            elif len(free) == 1:
                self._take_lone("date", free[0])
            elif free and not self._take_usual(["date"], fullest):
                self._missing["date"] = self._header[fullest[0]]
        if "date" in places:
            places.pop("time", None)

    def _cells_of(self, name: str) -> Sequence[str]:
        index = self._places[name]
        return self._samples[index] if index < len(self._samples) else ()

    def _take_lone(self, name: str, index: int) -> None:
        self._places[name] = index
        if self._named:
            self._messages.note(f"the {name}s are taken from the column {self._header[index]}")

    def _find_amounts(self) -> None:
        free = self._free()
        numeric = self._numeric()
        candidates = free if len(free) == 1 else numeric
        if len(candidates) == 1:
            self._take_lone("amount", candidates[0])
        elif not self._take_usual(["amount"], numeric) and not self._take_usual(SIDES, free):
            self._missing["amount"] = self._likely_amounts(numeric)

    def _likely_amounts(self, numeric: Sequence[int]) -> str:
        header = self._header
        plausible = [index for index in numeric if not has_word(header[index], (*NOT_AMOUNT_WORDS, *NAME_WORDS))]
        for index in plausible:
            if self._is_beside_currency(index) or has_word(header[index], AMOUNT_WORDS) or len(plausible) == 1:
                return header[index]
        return ""

    def _is_beside_currency(self, index: int) -> bool:
        """Some exports put the title over the currency, and leave the amounts beside it untitled."""
        if not index or not self._header[index].startswith("column "):
            return False
        holds_codes = all(re.fullmatch(CURRENCY_CODES, cell) for cell in self._samples[index - 1])
        return holds_codes and not has_word(self._header[index - 1], NOT_AMOUNT_WORDS)

    def _refusal(self) -> BadInput:
        error = missing_columns(self._missing, self._header)
        titles = [self._header[index] for index in self._numeric()]
        factors = [
            next((title for title in titles if has_word(title, words)), "") for words in (QUANTITY_WORDS, PRICE_WORDS)
        ]
        if "amount" in self._missing and all(factors) and factors[0] != factors[1] and "".join(factors).isprintable():
            options = [SuggestedOption("column", f"amount={'*'.join(factors)}")]
            if date := self._missing.get("date"):
                options.append(column_option("date", self._header.index(date), self._header))
            error.suggestions += (
                Suggestion(f"If each amount is {' times '.join(factors)}, without fees:", tuple(options)),
            )
        return error

    def _offer(self, unused: Sequence[int]) -> str:
        """How to use a column that might say when the flows fall, such as one of dates like 20270131."""
        for index in unused:
            if all(map(readings, self._samples[index])):
                return f"; for dates, add {column_option('date', index, self._header)}"
        timed = next(iter(self._numeric()), None)
        return "" if timed is None else f"; for times, add {column_option('time', timed, self._header)}"
