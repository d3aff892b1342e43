"""Refusing rows whose plain sum is not what was asked for, each time with the options that would mend it."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property, partial
from itertools import compress
from typing import NoReturn

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import counted, listed
from tvmcalc.files.cells.coded import distinct_cells
from tvmcalc.files.cells.numbers import NumberColumn, without_figures
from tvmcalc.files.choosing.header import column_spec, find_column, folded
from tvmcalc.files.choosing.where import Choice, cells_holding
from tvmcalc.files.formats.title_row import is_data
from tvmcalc.files.sheet import Rows

from .currencies import are_several, currency_sources
from .kinds import Alike, activity_columns, kind_names, kinds_of, listed_totals, repeating_kinds, sense_of, totals_by
from .pipeline import FileTable, Ledger
from .suggestions import (
    cash_and_trade_factors,
    counting_suggestions,
    guessed_suggestions,
    options_for,
    suggestions_with_unknown,
)
from .titles import EXCHANGE_WORDS, SECURITY_WORDS, STATUS_WORDS
from .words import PLAIN_CASH, UNSETTLED, Activity, Vocabulary, has_word

_MOVES = (Activity.BUY, Activity.SELL, Activity.DEPOSIT, Activity.WITHDRAWAL)
_AS_THEY_STAND = "--all-rows counts every row as it stands."
_UNSETTLED = Vocabulary(UNSETTLED)
# A trade may be paid for some days after it is made.
_TIME_TO_SETTLE = timedelta(days=10)
_MOST_TIMES_RETURNED = 3


def _text_columns(rows: Rows, used: Sequence[int]) -> dict[int, Sequence[str]]:
    """The columns that hold words, as their first cells show. Free text is mostly alike once its figures are gone."""
    texts = {}
    for index, cells in enumerate(rows.columns):
        if index not in used and (filled := next(filter(str.strip, cells), "")):
            sample = [cell for cell in dict.fromkeys([filled, *cells[:20]]) if cell.strip(" -")]
            if 2 * sum(map(is_data, sample)) < len(sample):
                texts[index] = without_figures(cells) if len(set(cells[:1000])) > 500 else cells
    return texts


class Guards:
    """The checks on a table whose rows have these `amounts`.

    Unsettled rows are looked for first, and every later suggestion drops them too, so that one paste is enough.
    """

    def __init__(self, table: FileTable, amounts: NumberColumn) -> None:
        self._header = table.header
        self._rows = table.rows
        self._money = table.money
        self._texts = _text_columns(table.rows, [*table.places.values(), *table.money])
        self._amounts = amounts
        self._unsettled_cause = ""
        self._unsettled_options: list[SuggestedOption] = []

    @cached_property
    def _sizes(self) -> list[float]:
        return self._amounts.floats()

    @cached_property
    def _telling(self) -> list[int]:
        return activity_columns(self._header, self._texts)

    def _refuse(self, cause: str, hint: str, suggestions: Sequence[Suggestion]) -> NoReturn:
        causes = ", and ".join(filter(None, (cause, self._unsettled_cause)))
        suggestions = [
            suggestion._replace(added=(*suggestion.added, *self._unsettled_options)) for suggestion in suggestions
        ]
        raise BadInput(causes, hint, suggestions)

    def check_rows(self, where: Sequence[Choice], labels: Sequence[str]) -> None:
        """Refuses several currencies within a group, and finds the unsettled rows, unless they were asked for."""
        asked = {find_column(choice.column, self._header) for choice in where if not choice.drops}
        marks: list[str] = []
        for index, cells in self._texts.items():
            if index not in asked and (rows := _unsettled_rows(self._header[index], cells, self._sizes)):
                words = ",".join(dict.fromkeys(rows.values()))
                self._unsettled_options.append(SuggestedOption("where", f"{column_spec(index, self._header)}!={words}"))
                marks += rows.values()
                for row in rows:
                    self._sizes[row] = 0.0
        if marks:
            verb = "is" if len(marks) == 1 else "are"
            self._unsettled_cause = f"{counted(len(marks), 'row')} {verb} marked {listed(dict.fromkeys(marks))}"
        # Amounts that are multiplied by an exchange rate are in one currency, whichever they were in.
        if len(self._money) == 1 or not any(has_word(self._header[index], EXCHANGE_WORDS) for index in self._money):
            self._check_currencies(labels)

    def check_unsettled(self) -> None:
        if self._unsettled_cause:
            self._refuse("", _AS_THEY_STAND, [Suggestion("To leave out what did not happen:")])

    def _check_currencies(self, labels: Sequence[str]) -> None:
        for index, currencies in currency_sources(self._header, self._rows.columns, self._texts, self._money):
            if not are_several(distinct_cells(currencies)):
                continue
            groups: dict[str, dict[str, None]] = {}
            pairs = zip(labels or [""] * len(currencies), currencies, strict=True)
            for label, currency in dict.fromkeys(compress(pairs, self._sizes)):
                groups.setdefault(label, {})[currency.strip()] = None
            for label, found in groups.items():
                if are_several(found):
                    owner = f" of {label[:40]}" if label else ""
                    suggestions = [
                        self._one_currency(index, currencies, currency) for currency in list(found)[:8] if currency
                    ]
                    self._refuse(
                        f"the amounts{owner} are in several currencies, by {self._header[index]}: {listed(found)}",
                        f"Take one at a time, or convert them, as in --column 'amount=Amount*Rate'. {_AS_THEY_STAND}",
                        [suggestion for suggestion in suggestions if suggestion],
                    )

    def _one_currency(self, index: int, currencies: Sequence[str], currency: str) -> Suggestion | None:
        """Only if that word picks out just those rows, as $ does not beside A$."""
        cells = self._rows.columns[index]
        holding = cells_holding(currency, set(cells))
        for cell, own in set(compress(zip(cells, currencies, strict=True), self._sizes)):
            if (cell in holding) == are_several([own, currency]):
                return None
        if "," in currency or not currency.isprintable():
            return None
        choice = f"{column_spec(index, self._header)}={currency}"
        return Suggestion(
            f"For the rows in {currency}, with any typed flows in {currency} too:", (SuggestedOption("where", choice),)
        )

    @cached_property
    def _kinds(self) -> list[Alike]:
        return kinds_of({index: self._texts[index] for index in self._telling}, self._sizes) if self._telling else []

    def _total(self, activity: Activity) -> float:
        return sum(kind.total for kind in self._kinds if kind.activity is activity)

    def check_fund_activities(self) -> None:
        """A fund's flows are its deposits and withdrawals alone, so they can be counted in only one way."""
        buys, sales, deposits, withdrawals = map(self._total, _MOVES)
        # A redemption that leaves the fund is a withdrawal.
        if deposits and (buys or sales * deposits > 0):
            cause = "the flows hold trades beside the deposits that paid for them"
        elif deposits * withdrawals > 0:
            cause = "deposits and withdrawals have the same sign"
        else:
            return
        options = options_for(cash_and_trade_factors(self._kinds)[0], self._kinds, self._header)
        suggestions = [Suggestion("To count only the deposits and withdrawals:", options)] if options else []
        self._refuse(cause, f"Choose the flows with --paid and --received. {_AS_THEY_STAND}", suggestions)

    def check_activities(self, ledger: Ledger, typed: Sequence[Decimal]) -> None:
        """The last `typed` amount, if positive, is a closing value, which makes the signs the investor's."""
        buys, sales, deposits, withdrawals = map(self._total, _MOVES)
        is_closed = bool(typed) and typed[-1] > 0
        inward = ""
        if deposits > 0:
            inward = "deposits are positive"
        elif not deposits and withdrawals < 0 and (buys or sales):
            inward = "withdrawals are negative"
        elif not deposits and self._first_size(ledger, [Activity.TRANSFER]) > 0:
            inward = "transfers in are positive"
        if inward and (buys or sales):
            cause = f"{inward} beside the trades that they belong to, so the same money would count twice"
        elif buys * sales > 0 and not (sales < 0 and any(kind.total > 0 for kind in self._kinds if not kind.sense)):
            # Beside positive revenue, a row such as Sales and marketing is a cost.
            cause = "buys and sales have the same sign"
        elif deposits < 0 and withdrawals < 0:
            cause = "deposits and withdrawals have the same sign"
        elif is_closed and (inward or buys > 0) and not (min(typed) > 0 and self._is_payers_account(ledger)):
            cause = f"{inward or 'buys are positive'} like the closing value, though they are money paid"
        else:
            return
        # Money that leaves under both words has no sign of its own, whatever the rows start with.
        lacks_signs = sales < 0 or (deposits < 0 and withdrawals < 0)
        if lacks_signs or not self._is_own_project(ledger):
            self._refuse_with_suggestions(cause)

    def _is_own_project(self, ledger: Ledger) -> bool:
        has_plain_words = any(folded(kind.cells[kind.column]).strip() in PLAIN_CASH for kind in self._kinds)
        if has_plain_words or any(has_word(title, SECURITY_WORDS) for title in self._header):
            return False
        rows = [row for row in ledger.in_time() if self._sizes[row]]
        return _starts_with_outlay([(ledger.whens[row], self._sizes[row], self._activity(row)) for row in rows])

    def _activity(self, row: int) -> Activity | None:
        senses = (sense for index in self._telling if (sense := sense_of(self._texts[index][row])))
        return next((sense.activity for sense in senses), None)

    def _is_payers_account(self, ledger: Ledger) -> bool:
        """An investment cannot start with a large withdrawal: that left the investor's own account."""
        is_large = 0 < self._total(Activity.DEPOSIT) < -2 * self._total(Activity.WITHDRAWAL)
        return is_large and self._first_size(ledger, [Activity.DEPOSIT, Activity.WITHDRAWAL]) < 0

    def _first_size(self, ledger: Ledger, activities: Sequence[Activity]) -> float:
        if all(kind.activity not in activities for kind in self._kinds):
            return 0.0
        for row in ledger.in_time():
            if self._sizes[row] and self._activity(row) in activities:
                return self._sizes[row]
        return 0.0

    def _refuse_with_suggestions(self, cause: str) -> NoReturn:
        kinds = self._kinds
        cash, trades = cash_and_trade_factors(kinds)
        suggestions = counting_suggestions(kinds, self._header)
        hint = (
            "An export has two right readings: the deposits and withdrawals, or the trades and income. "
            "Choose the rows with --paid and --received; --all-rows is only for rows that are your own flows already."
        )
        if not all(suggestion.options for suggestion in suggestions):
            hint += " For one request, the rows' words do not tell money paid from money received."
        if unknown := [kind for kind in kinds if kind.activity not in (*cash, *trades, Activity.EXCHANGE)]:
            cells = [kind.cells[kind.column] for kind in unknown]
            names = kind_names(cells) or {}
            found = totals_by([names.get(cell, "others") for cell in cells], [kind.total for kind in unknown])
            hint += f" These kinds are not known, so add any that belong: {listed_totals(found)}."
        self._refuse(
            cause,
            hint,
            [suggestion for suggestion in suggestions if suggestion.options]
            + suggestions_with_unknown(kinds, self._header),
        )

    def _guessed_suggestions(self, ledger: Ledger, index: int) -> list[Suggestion]:
        """For when the rows turn out to have no yield. `index` is their column of kinds."""
        first = next((row for row in ledger.in_time() if self._sizes[row]), None)
        if first is None or self._sizes[first] < 0:
            return []
        kinds = kinds_of({column: self._texts[column] for column in (index, *self._telling)}, self._sizes)
        return guessed_suggestions(kinds, self._texts[index][first], self._header)

    def with_kinds(self, ledger: Ledger, messages: Messages, signs_matter: bool = True) -> Ledger:
        """The ledger with its rows' kinds, whose totals are noted, since a guard may not know their words."""
        found = self._texts and repeating_kinds(self._header, self._texts, self._telling, self._sizes)
        if not found:
            return ledger
        index, kinds = found
        totals = listed_totals(totals_by(kinds, self._sizes))
        choice = f"{column_spec(index, self._header)}=..."
        options = (
            f"{SuggestedOption('paid', choice)} and --received" if signs_matter else SuggestedOption("where", choice)
        )
        advice = f"all rows are counted, and by {self._header[index]} they total: {totals}. Choose with {options}"
        messages.note(advice)
        return ledger._replace(
            kinds=kinds, advice=advice, suggestions=partial(self._guessed_suggestions, ledger, index)
        )


def _starts_with_outlay(rows: Sequence[tuple[object, float, Activity | None]]) -> bool:
    """Whether a large sum goes out before any comes in, so that what comes in pays for no purchase.

    `rows` have their date or time, amount and activity, in order of time.
    """
    first_inflow = next((place for place, (_, amount, _) in enumerate(rows) if amount > 0), 0)
    outlay = -sum(amount for _, amount, _ in rows[:first_inflow])
    if not outlay or sum(amount for _, amount, _ in rows if amount > 0) > _MOST_TIMES_RETURNED * outlay:
        return False
    received = rows[first_inflow][0]
    for place, (when, amount, activity) in enumerate(rows):
        is_just_before = isinstance(when, date) and isinstance(received, date) and received - when <= _TIME_TO_SETTLE
        if activity is Activity.BUY and amount < 0 and (place > first_inflow or is_just_before):
            return False
    return True


def _unsettled_rows(title: str, cells: Sequence[str], sizes: Sequence[float]) -> dict[int, str]:
    """Each cancelled, failed or pending row that has an amount, with this column's own words for that."""
    values = distinct_cells(cells)
    text = folded("\n".join(values))
    if not any(phrase.split()[-1] in text for phrase in UNSETTLED):
        return {}
    is_status = has_word(title, STATUS_WORDS)
    marks = {cell: mark for cell in values if (mark := _mark(cell, is_status))}
    rows = {row: marks[cell] for row, cell in enumerate(cells) if cell in marks and sizes[row]}
    if not is_status:
        # Among the kinds, a failed deposit may be the entry that undoes another.
        undone = set(sizes)
        if any(-sizes[row] in undone and sense_of(cells[row]) for row in rows):
            return {}
    return rows


def _mark(cell: str, is_status: bool) -> str:
    """Outside a column of statuses, Patent pending is none, nor is Failed payment fee."""
    words = re.findall(r"[^\W_]+", cell[:200])
    found = _UNSETTLED.find(list(map(folded, words)))
    if not found or not (is_status or words[found] == words or (len(words) <= 4 and _names_what_failed(cell))):
        return ""
    phrase = " ".join(words[found])
    return phrase if cells_holding(phrase, [cell]) else cell.strip()


def _names_what_failed(cell: str) -> bool:
    """A cost or a refund is what followed a failure, and was really paid."""
    last = sense_of(cell.split()[-1])
    return sense_of(cell) is not None and not (last and last.activity in (Activity.COST, Activity.ADJUSTMENT))
