"""Choosing rows by the words in a column, before any cell is read as a number or a date."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, islice
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.core.wording import MOST_LISTED, listed
from tvmcalc.files.formats.regular import LazyColumns
from tvmcalc.files.sheet import Rows, Sheet

from .header import find_column

_DECIMAL = re.compile(r"[0-9]+[.,][0-9]+ ?%?")


class Choice(NamedTuple):
    """COLUMN=a,b or, if it `drops`, COLUMN!=a,b. An empty word stands for an empty cell."""

    column: str
    words: tuple[str, ...]
    drops: bool = False

    def __str__(self) -> str:
        return f"{self.column}{'!=' if self.drops else '='}{','.join(self.words)}"


def read_row_choice(text: str, flag: str) -> Choice:
    column, equals, rest = text.partition("=")
    drops = column.endswith("!")
    column = column.removesuffix("!").strip()
    if not equals or not column or column.endswith(("<", ">")) or rest.startswith("="):
        raise BadInput(f"cannot read {flag} {text[:40]}", f"Give a column and its words, as in {flag} 'Type=buy,sell'.")
    words = [word for part in rest.split(",") if (word := " ".join(part.split()))]
    return Choice(column, tuple(dict.fromkeys(words)) or ("",), drops)


def _comparable(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=1024)
def _pattern(word: str) -> re.Pattern[str]:
    """An underscore parts words, and a sign such as $ needs no space around it."""
    word = _comparable(word)
    if not word:
        return re.compile(r"\A\Z")
    start = r"(?<![^\W_])" if word[0].isalnum() else ""
    end = r"(?![^\W_])" if word[-1].isalnum() else ""
    return re.compile(start + re.escape(word) + end)


def cells_holding(word: str, cells: Iterable[str]) -> set[str]:
    """Those of the distinct `cells` that hold this whole word or phrase, in any letter case."""
    search = _pattern(word).search
    found = {cell for cell in cells if search(_comparable(cell))}
    if word.isdecimal():
        # 5 is no word of 5.25, though 2024 is one of 15.01.2024.
        decimals = {cell for cell in found if _DECIMAL.fullmatch(cell.strip())}
        return found - {cell for cell in decimals if not re.fullmatch(rf"{word}[.,]0+ ?%?", cell.strip())}
    return found


def no_match(flag: str, choice: Choice, values: Iterable[str]) -> str:
    return f"no row matches {flag} {str(choice)[:80]!r}; the values in {choice.column} are: {listed(values)}"


def kept_rows(rows: Rows, keep: Sequence[bool]) -> Rows:
    """The rows to `keep`. Regular lines stay uncut, so that they can still be read in bulk."""
    if all(keep):
        return rows
    columns: Sequence[Sequence[str]]
    if isinstance(rows.columns, LazyColumns) and any(keep):
        text = "\n".join(compress(rows.columns.text.split("\n"), keep))
        columns = LazyColumns(text, rows.columns.delimiter, len(rows.columns))
    else:
        columns = [list(compress(column, keep)) for column in rows.columns]
    old_rows = compress(range(len(keep)), keep) if rows.faults else ()
    faults = {new: rows.faults[old] for new, old in enumerate(old_rows) if old in rows.faults}
    return Rows(columns, list(compress(rows.numbers, keep)), faults, list(compress(rows.lines, keep)))


class _Condition:
    """One --where. It remembers which words it has met, and a few values to show if it meets none."""

    def __init__(self, choice: Choice, header: Sequence[str]) -> None:
        self.choice = choice
        self.index = find_column(choice.column, header)
        self.met: set[str] = set()
        self.values: dict[str, None] = {}

    def keeps(self, rows: Rows) -> list[bool]:
        cells = rows.columns[self.index]
        if rows.faults and not self.choice.drops:
            # The cells of a ragged row may have shifted, and a row that was asked for must not be lost.
            cells = list(cells)
            for row in rows.faults:
                cells[row] = " ".join([*(column[row] for column in rows.columns), rows.faults[row].partition(":")[2]])
        distinct = dict.fromkeys(cells)
        if len(self.values) <= MOST_LISTED:
            self.values |= dict.fromkeys(map(str.strip, islice(distinct, MOST_LISTED + 2)))
        holding: set[str] = set()
        for word in self.choice.words:
            if found := cells_holding(word, distinct):
                self.met.add(word)
                holding |= found
        kept = distinct.keys() - holding if self.choice.drops else holding
        return list(map(kept.__contains__, cells))


def chosen_rows(sheet: Sheet, where: Sequence[Choice], messages: Messages) -> Sheet:
    """The rows for which every choice holds, block by block."""
    if not where:
        return sheet
    conditions = [_Condition(choice, sheet.header) for choice in where]
    return sheet._replace(blocks=_chosen_blocks(sheet.blocks, conditions, messages))


def _chosen_blocks(blocks: Iterator[Rows], conditions: Sequence[_Condition], messages: Messages) -> Iterator[Rows]:
    any_kept = False
    for rows in blocks:
        keep = list(map(all, zip(*(condition.keeps(rows) for condition in conditions), strict=True)))
        if any(keep):
            any_kept = True
            yield kept_rows(rows, keep)
    for condition in conditions:
        choice = condition.choice
        if not condition.met and not choice.drops:
            raise BadInput(no_match("--where", choice, condition.values), "It looks for whole words.")
        if unmet := [word for word in choice.words if word not in condition.met]:
            messages.note(f"no row has {listed(unmet)} in {choice.column}; its values are: {listed(condition.values)}")
    if not any_kept:
        found = "; ".join(f"the values in {each.choice.column} are: {listed(each.values)}" for each in conditions)
        raise BadInput(f"--where leaves no row; {found}", "Every --where must hold; for either word, type COLUMN=a,b.")
