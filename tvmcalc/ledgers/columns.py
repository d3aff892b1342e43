"""Which columns of a ledger hold what: by their titles, and where titles say nothing, by their cells."""

import re
from collections.abc import Sequence
from itertools import pairwise, permutations

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import shortened
from tvmcalc.files.cells.dates import is_date_cell
from tvmcalc.files.cells.numbers import CURRENCY_CODES, looks_like_number, read_either_way
from tvmcalc.files.choosing.header import column_option
from tvmcalc.files.choosing.usual import likely_title, missing_columns, usual_places
from tvmcalc.language.syntax.dates import is_compact_date

from .pipeline import FileTable, Question
from .titles import (
    AMOUNT_WORDS,
    FEE_WORDS,
    FUND_SIDES,
    NAME_WORDS,
    NOT_AMOUNT_WORDS,
    PRICE_WORDS,
    QUANTITY_WORDS,
    SIDES,
)
from .words import has_word

_MOST_CANDIDATES = 30
_MOST_PAIRED = 4


class ColumnFinder:
    """Finds the places of a table's columns, those that will be computed among them."""

    def __init__(self, table: FileTable, messages: Messages) -> None:
        self._named = table.sheet.named
        self._header = [*table.header, *(column.title for column in table.computed)]
        self._wanted = table.wanted
        self._columns = table.columns
        self._messages = messages
        self._samples = [[cell.strip() for cell in column[:50] if cell.strip()] for column in table.columns]
        self._places = table.wanted.locate(self._header)
        self._missing: list[str] = []
        self._part_words: Sequence[str] = ()

    def of_flows(self, needs_dates: bool, part_words: Sequence[str] = ()) -> dict[str, int]:
        """The columns of cash flows: an amount or both SIDES, and dates or times or neither.

        Columns with `part_words` in their titles may add up to the amount.
        """
        self._part_words = part_words
        places = self._places
        has_sides = all(side in places for side in SIDES)
        if "amount" not in self._wanted.chosen and has_sides and not self._wanted.chosen.keys().isdisjoint(SIDES):
            places.pop("amount", None)
        if "amount" in places or not has_sides:
            self._forget(SIDES)
        self._find_dates()
        lacks_dates = needs_dates and self._named and not self._is_timed() and not self._missing
        if lacks_dates and not self._take_usual(["date"], self._free()):
            self._missing.append("date")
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
            self._say_untimed(unused)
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
            self._missing.append("date")
        if "balance" not in places and not self._take_usual(["balance"], self._numeric()):
            self._missing.append("balance")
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
                self._missing.append("date")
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
            self._missing.append("amount")

    def _is_beside_currency(self, index: int) -> bool:
        """Some exports put the title over the currency, and leave the amounts beside it untitled."""
        if not index or not self._header[index].startswith("column "):
            return False
        holds_codes = all(re.fullmatch(CURRENCY_CODES, cell) for cell in self._samples[index - 1])
        return holds_codes and not has_word(self._header[index - 1], NOT_AMOUNT_WORDS)

    def _refusal(self) -> BadInput:
        """Its lines to paste vary one missing column at a time, and take the likeliest for any other."""
        error = missing_columns(dict.fromkeys(self._missing, ""), self._header)
        candidates = [self._candidates(name)[:_MOST_CANDIDATES] for name in self._missing]
        if not all(candidates):
            return error
        likeliest = [found[0] for found in candidates]
        lines = [[*likeliest[:at], each, *likeliest[at + 1 :]] for at, found in enumerate(candidates) for each in found]
        suggestions = dict.fromkeys(map(_together, lines))
        return Question(error.message, error.hint, list(suggestions), [_together([each]) for each in candidates[0]])

    def _candidates(self, name: str) -> list[Suggestion]:
        """The columns that could be this one, the likeliest first."""
        likely = likely_title(self._wanted, name, self._header, self._places)
        dated = sorted(filter(self._dates_in, self._free()), key=lambda index: -self._dates_in(index))
        numeric = sorted(set(self._numeric()).difference(dated), key=self._money_rank)
        places = dated if name == "date" else numeric
        if name != "amount":
            places.sort(key=lambda index: self._header[index] != likely)
        found = [
            Suggestion(
                f"the {name}s are in {shortened(self._header[index], 30)} ({'; '.join(self._samples[index][:2])[:44]})",
                (column_option(name, index, self._header),),
            )
            for index in places[:_MOST_CANDIDATES]
        ]
        return self._with_formulas(found, numeric) if name == "amount" else found

    def _dates_in(self, index: int) -> int:
        """How many of a column's first cells are dates, those like 20270131 included, if the very first is."""
        are_dates = [is_date_cell(cell) or is_compact_date(cell) for cell in self._samples[index]]
        return sum(are_dates) if any(are_dates[:1]) or 2 * sum(are_dates) > len(are_dates) else 0

    def _money_rank(self, index: int) -> tuple[bool, bool, bool, float, int]:
        """Amounts come first. Whatever their title's language, they tend to have both signs, and to be large."""
        title = self._header[index]
        sizes = [float(number.text) for cell in self._samples[index] if (number := read_either_way(cell))]
        is_other = has_word(title, (*NOT_AMOUNT_WORDS, *NAME_WORDS, *FEE_WORDS))
        is_named = self._is_beside_currency(index) or has_word(title, AMOUNT_WORDS)
        return is_other, not min(sizes) < 0 < max(sizes), not is_named, -max(map(abs, sizes)), index

    def _with_formulas(self, columns: list[Suggestion], numeric: Sequence[int]) -> list[Suggestion]:
        """The `columns` that could be the amounts, with the ways to work them out from several."""
        header = self._header

        def titled(words: Sequence[str]) -> list[str]:
            return [header[index] for index in sorted(numeric) if has_word(header[index], words)]

        def formula(meaning: str, spec: str) -> list[Suggestion]:
            return [Suggestion(meaning, (SuggestedOption("column", f"amount={spec}"),))] if spec.isprintable() else []

        first, last = [], []
        parts = [title for title in titled(self._part_words) if not has_word(title, NOT_AMOUNT_WORDS)]
        if len(parts) > 1:
            first += formula(f"each amount is {' plus '.join(parts)}", "+".join(parts))
        elif self._part_words and len(numeric) == 2:
            last += formula("each amount is the sum of both", "+".join(header[index] for index in sorted(numeric)))
        elif self._are_categories(numeric):
            last += formula("each amount is the sum of its row", "+".join(header[index] for index in sorted(numeric)))
        for pair in permutations(numeric[:_MOST_PAIRED], 2):
            cells = zip(*(self._columns[index][:50] for index in pair), strict=True)
            if not any(all(re.search("[1-9]", cell) for cell in row) for row in cells):
                options = tuple(column_option(side, index, header) for side, index in zip(SIDES, pair, strict=True))
                last.append(Suggestion(f"{header[pair[0]]} is money paid, and {header[pair[1]]} received", options))
        factors = [*titled(QUANTITY_WORDS)[:1], *titled(PRICE_WORDS)[:1]]
        if len(set(factors)) == 2:
            product = formula(f"each amount is {' times '.join(factors)}, without fees", "*".join(factors))
            (first if self._money_rank(numeric[0])[0] else last).extend(product)
        return [*first, *columns, *last]

    def _are_categories(self, numeric: Sequence[int]) -> bool:
        """Whether the columns are rent, repairs and so on: each has gaps, so none is the whole, and they have signs."""
        columns = [self._columns[index][:50] for index in numeric]
        has_gaps = not any(all(map(str.strip, cells)) for cells in columns)
        has_signs = any(cell.lstrip().startswith(("-", "(")) for cells in columns for cell in cells)
        return len(numeric) > 1 and has_gaps and has_signs and not any(self._money_rank(each)[0] for each in numeric)

    def _say_untimed(self, unused: Sequence[int]) -> None:
        """Point to a column that might say when the flows fall. One of dates like 20270131 very likely does."""
        text = "the flows are taken one period apart"
        if dated := [index for index in unused if all(map(is_compact_date, self._samples[index]))]:
            self._messages.warn(
                text, Suggestion("If they have dates:", (column_option("date", dated[0], self._header),))
            )
        elif uneven := [index for index in unused if _are_uneven_periods(self._samples[index])]:
            self._messages.warn(
                f"{text}, though those in {self._header[uneven[0]]} are not; give each row a date, or add rows of 0"
            )
        elif numeric := self._numeric():
            self._messages.note(f"{text}; for times, add {column_option('time', numeric[0], self._header)}")
        else:
            self._messages.note(text)


def _are_uneven_periods(cells: Sequence[str]) -> bool:
    """Whether the cells are months such as 2027-01, or tax years such as 2026/27, and are not evenly spaced."""
    found = [match for cell in cells if (match := re.fullmatch(r"((?:19|20)\d\d)[-/](\d\d)", cell))]
    are_months = all(1 <= int(match[2]) <= 12 for match in found)
    times = [12 * int(match[1]) + (int(match[2]) if are_months else 0) for match in found]
    return len(found) == len(cells) and len({later - earlier for earlier, later in pairwise(times)}) > 1


def _together(parts: Sequence[Suggestion]) -> Suggestion:
    options = tuple(option for part in parts for option in part.added)
    return Suggestion(f"If {', and '.join(part.meaning for part in parts)}:", options)
