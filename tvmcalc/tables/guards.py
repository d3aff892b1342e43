"""Refusing rows whose plain sum is not what was asked for, each time with the options that would mend it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress
from typing import NoReturn

from tvmcalc.core.errors import BadInput, Cure

from .cells import without_figures
from .choice import Choice, cells_holding
from .currencies import are_several, currency_sources
from .header import column_spec, find_column, has_word
from .kinds import Alike, activity_columns, described, kind_names, kinds_of, sense_of, totals_by
from .quoting import listed, option, rows_counted
from .readings import factors_of_readings, options_for
from .sheet import Rows
from .title_row import is_data
from .titles import STATUS_WORDS
from .words import UNSETTLED, Activity, folded

_UNSETTLED = re.compile(rf"(?<![^\W_])(?:{'|'.join(UNSETTLED)})(?![^\W_])")
_AS_THEY_STAND = "--all-rows counts every row as it stands."
_CASH_READING = "For deposits and withdrawals, closed by the account's whole value, cash included:"
_TRADE_READING = "For trades and income, closed by the value of the holdings alone:"


def text_columns(rows: Rows, used: Sequence[int]) -> dict[int, Sequence[str]]:
    """The columns that hold words, as their first cells show. Free text is mostly alike once its figures are gone."""
    texts = {}
    for index, cells in enumerate(rows.columns):
        if index not in used and (filled := next(filter(str.strip, cells), "")):
            sample = [cell for cell in dict.fromkeys([filled, *cells[:20]]) if cell.strip(" -")]
            if 2 * sum(map(is_data, sample)) < len(sample):
                texts[index] = without_figures(cells) if len(set(cells[:1000])) > 500 else cells
    return texts


class Guards:
    """`texts` are the columns of words, and `amounts` each row's flow as a plain number or nothing.

    Unsettled rows are looked for first, and every later cure drops them too, so that one paste is enough.
    """

    def __init__(
        self, header: Sequence[str], rows: Rows, texts: Mapping[int, Sequence[str]], amounts: Sequence[str]
    ) -> None:
        self._header = header
        self._rows = rows
        self.texts = texts
        self._amounts = amounts
        self._unsettled_cause = ""
        self._unsettled_options: list[str] = []

    @cached_property
    def sizes(self) -> list[float]:
        return [float(amount) if amount else 0.0 for amount in self._amounts]

    @cached_property
    def telling(self) -> list[int]:
        return activity_columns(self._header, self.texts)

    def _refuse(self, cause: str, hint: str, cures: Sequence[Cure]) -> NoReturn:
        causes = ", and ".join(filter(None, (cause, self._unsettled_cause)))
        cures = [cure._replace(options=" ".join([cure.options, *self._unsettled_options]).strip()) for cure in cures]
        raise BadInput(causes, hint, cures)

    def find_unsettled(self, where: Sequence[Choice]) -> None:
        """Rows marked cancelled, failed, rejected or pending, unless they were asked for."""
        asked = {find_column(choice.column, self._header) for choice in where if not choice.drops}
        count = 0
        marks = []
        for index, cells in self.texts.items():
            marked = {} if index in asked else self._unsettled_cells(index, set(cells))
            rows = [row for row, cell in enumerate(cells) if cell in marked and self.sizes[row]] if marked else []
            if rows and not has_word(self._header[index], STATUS_WORDS):
                # Among the kinds, a failed deposit may be the entry that undoes another.
                undone = set(self.sizes)
                if any(-self.sizes[row] in undone and sense_of(cells[row]) for row in rows):
                    continue
            if words := list(dict.fromkeys(marked[cells[row]] for row in rows)):
                self._unsettled_options.append(
                    option("--where", f"{column_spec(index, self._header)}!={','.join(words)}")
                )
                count += len(rows)
                marks += words
            for row in rows:
                self.sizes[row] = 0.0
        if count:
            self._unsettled_cause = f"{rows_counted(count)} {'is' if count == 1 else 'are'} marked {listed(marks)}"

    def _unsettled_cells(self, index: int, cells: set[str]) -> dict[str, str]:
        """Each such cell, with its own words for that. Outside a column of statuses, Patent pending is none."""
        is_status = has_word(self._header[index], STATUS_WORDS)
        if not _UNSETTLED.search(folded("\n".join(cells))):
            return {}
        marked = {}
        for cell in cells:
            words = re.findall(r"[^\W_]+", cell[:200])
            if found := _UNSETTLED.search(plain := " ".join(map(folded, words))):
                start = plain.count(" ", 0, found.start())
                phrase = " ".join(words[start : start + found[0].count(" ") + 1])
                if is_status or found[0] == plain or (len(words) <= 4 and sense_of(cell)):
                    marked[cell] = phrase if cells_holding(phrase, [cell]) else cell.strip()
        return marked

    def check_unsettled(self) -> None:
        if self._unsettled_cause:
            self._refuse("", _AS_THEY_STAND, [Cure("To leave out what did not happen:", "")])

    def check_currencies(self, money: Sequence[int], labels: Sequence[str]) -> None:
        """Within each group, if the rows have `labels`."""
        for index, currencies in currency_sources(self._header, self._rows.columns, self.texts, money):
            if not are_several(set(currencies)):
                continue
            groups: dict[str, dict[str, None]] = {}
            pairs = zip(labels or [""] * len(currencies), currencies, strict=True)
            for label, currency in dict.fromkeys(compress(pairs, self.sizes)):
                groups.setdefault(label, {})[currency.strip()] = None
            for label, found in groups.items():
                if are_several(found):
                    owner = f" of {label[:40]}" if label else ""
                    cures = [
                        self._one_currency(index, currencies, currency) for currency in list(found)[:8] if currency
                    ]
                    self._refuse(
                        f"the amounts{owner} are in several currencies, by {self._header[index]}: {listed(found)}",
                        f"Take one at a time, or convert them, as in --column 'amount=Amount*Rate'. {_AS_THEY_STAND}",
                        [cure for cure in cures if cure],
                    )

    def _one_currency(self, index: int, currencies: Sequence[str], currency: str) -> Cure | None:
        """Only if that word picks out just those rows, as $ does not beside A$."""
        cells = self._rows.columns[index]
        holding = cells_holding(currency, set(cells))
        for cell, own in set(compress(zip(cells, currencies, strict=True), self.sizes)):
            if (cell in holding) == are_several([own, currency]):
                return None
        if "," in currency or not currency.isprintable():
            return None
        choice = f"{column_spec(index, self._header)}={currency}"
        return Cure(f"For the rows in {currency}, with any typed flows in {currency} too:", option("--where", choice))

    def check_activities(self, in_time: Iterable[int], is_closed: bool) -> None:
        """`is_closed` says that a positive closing value was typed, which makes the signs the investor's."""
        if not self.telling:
            return
        columns = {index: self.texts[index] for index in self.telling}
        kinds = kinds_of(columns, self.sizes)
        totals = totals_by((kind.activity for kind in kinds), (kind.total for kind in kinds))
        buys, sales, deposits = (totals.get(each, 0) for each in (Activity.BUY, Activity.SELL, Activity.DEPOSIT))
        inward = ""
        if deposits > 0:
            inward = "deposits are positive"
        elif not deposits and totals.get(Activity.WITHDRAWAL, 0) < 0 and (buys or sales):
            inward = "withdrawals are negative"
        elif not deposits and Activity.TRANSFER in totals and self._first_transfer(columns, in_time) > 0:
            inward = "transfers in are positive"
        if inward and (buys or sales):
            cause = f"{inward} beside the trades that they belong to, so the same money would count twice"
        elif buys * sales > 0:
            cause = "buys and sales have the same sign"
        elif is_closed and (inward or buys > 0):
            cause = f"{inward or 'buys are positive'} like the closing value, though they are money paid"
        else:
            return
        self._refuse_with_readings(cause, kinds)

    def _first_transfer(self, columns: Mapping[int, Sequence[str]], in_time: Iterable[int]) -> float:
        for row in in_time:
            senses = (sense for cells in columns.values() if (sense := sense_of(cells[row])))
            if self.sizes[row] and (sense := next(senses, None)) and sense.activity is Activity.TRANSFER:
                return self.sizes[row]
        return 0.0

    def _refuse_with_readings(self, cause: str, kinds: Sequence[Alike]) -> NoReturn:
        cash, trades = factors_of_readings(kinds)
        activities = {kind.activity for kind in kinds}
        cures = []
        if activities & {Activity.DEPOSIT, Activity.TRANSFER} & cash.keys():
            cures.append(Cure(_CASH_READING, options_for(cash, kinds, self._header)))
        if Activity.BUY in activities:
            cures.append(Cure(_TRADE_READING, options_for(trades, kinds, self._header)))
        hint = (
            "An export has two right readings: the deposits and withdrawals, or the trades and income. "
            "Choose the rows with --paid and --received; --all-rows is only for rows that are your own flows already."
        )
        if not all(cure.options for cure in cures):
            hint += " For one reading, the rows' words do not tell money paid from money received."
        if unknown := [kind for kind in kinds if kind.activity not in (*cash, *trades, Activity.EXCHANGE)]:
            cells = [kind.cells[kind.column] for kind in unknown]
            names = kind_names(cells) or {}
            found = totals_by([names.get(cell, "others") for cell in cells], [kind.total for kind in unknown])
            hint += f" No cure counts these kinds, so add any that belong: {described(found)}."
        self._refuse(cause, hint, [cure for cure in cures if cure.options])
