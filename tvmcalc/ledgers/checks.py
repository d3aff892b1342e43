"""Whether a ledger's rows can be added up as they stand. A proof that they cannot refuses them, and a doubt warns."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from itertools import accumulate, compress
from typing import Any, NamedTuple

from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.core.precision import ONE
from tvmcalc.core.wording import counted, listed, shortened
from tvmcalc.files.cells.coded import distinct_cells, mapped, totals_by
from tvmcalc.files.cells.numbers import NumberColumn
from tvmcalc.files.choosing.header import column_spec, find_column, folded, negating_option
from tvmcalc.files.choosing.where import cells_holding
from tvmcalc.files.reader import FileRequest
from tvmcalc.language.quantity import Payment, Quantity

from .currencies import are_several, currency_sources
from .kinds import KindColumn, RowKind, activity_of, holds_names, kind_columns, plain_activity, text_columns
from .pipeline import Ledger, Question
from .readings import Reading, ready_suggestions, signs_fit_words
from .titles import STATUS_WORDS
from .words import CANCELLED, UNSETTLED, Activity, Vocabulary, has_word

NEVER_OUT = "the running sum is never negative, so no money was ever out to earn the closing value"
_ALL_ROWS = Suggestion("To count every row anyway:", (SuggestedOption("all-rows"),))
_UNSETTLED = Vocabulary(UNSETTLED)
_HALF_A_CENT = 0.005


class Doubt(NamedTuple):
    """A reason not to add up the rows, and what to do about it."""

    cause: str
    advice: str
    suggestions: Sequence[Suggestion] = ()
    is_proof: bool = False


class RowsQuestion(Question):
    """Which kinds of row count is for the user to say. The `checks` have the kinds, and the likely readings."""

    def __init__(self, checks: "Checks", message: str, hint: str = "", suggestions: Sequence[Suggestion] = ()) -> None:
        super().__init__(message, hint, suggestions)
        self.checks = checks


class Checks:
    """The checks on a ledger. `readings` gives the likely ways to count its kinds."""

    def __init__(
        self,
        ledger: Ledger,
        request: FileRequest,
        readings: Callable[[Sequence[RowKind]], list[Reading]],
        amounts: NumberColumn | None = None,
    ) -> None:
        table = ledger.table
        self.ledger = ledger
        self.readings = readings
        self._request = request
        self._header = table.header
        self._labels = ledger.labels or [""] * len(ledger.whens)
        self._amounts = amounts or ledger.amounts
        self._texts = text_columns(table.columns, {*table.places.values(), *table.money})
        self._chosen = {find_column(choice.column, table.header) for choice in request.conditions if not choice.drops}

    @cached_property
    def _sizes(self) -> Sequence[float]:
        return self._amounts.floats()

    @cached_property
    def columns(self) -> list[KindColumn]:
        """The columns that could tell the kinds, the likeliest first."""
        if not self._texts:
            return []
        sizes = self.ledger.amounts.floats()
        return kind_columns(self._header, self.ledger.table.columns, self._texts, sizes, self.ledger.faults)

    @property
    def column(self) -> KindColumn | None:
        return self.columns[0] if self.columns and not self.columns[0].is_other else None

    def settle(self, kinds: Doubt | None, messages: Messages) -> None:
        """Refuse the rows on any proof, and otherwise warn of each doubt. `kinds` is the one about their kinds."""
        statuses = None if self._request.all_rows else self._unsettled()
        currencies = None if self._request.all_rows else self._several_currencies()
        doubts = [doubt for doubt in (statuses, currencies, kinds) if doubt]
        proofs = [doubt for doubt in doubts if doubt.is_proof]
        if self._request.pick and self.columns and proofs in ([], [kinds]):
            raise RowsQuestion(self, proofs[0].cause if proofs else "")
        if not proofs:
            for doubt in doubts:
                messages.warn(
                    f"{doubt.cause}. {doubt.advice} If every row should count, add `all-rows`", *doubt.suggestions
                )
            return
        # A terminal asks one thing at a time, but one paste should be enough.
        main = next((proof for proof in proofs if proof is not statuses), proofs[0])
        dropping = statuses.suggestions[0].added if statuses and main is not statuses else ()
        suggestions = [each._replace(added=(*each.added, *dropping)) for each in main.suggestions]
        cause = ", and ".join(proof.cause for proof in proofs)
        hint = f"{main.advice} To count every row anyway, add `all-rows`."
        if proofs == [kinds] and self.column and not self._request.has_signs:
            raise RowsQuestion(self, cause, hint, suggestions)
        raise Question(cause, hint, suggestions, [*proofs[0].suggestions, _ALL_ROWS] if proofs[0].suggestions else ())

    def _unsettled(self) -> Doubt | None:
        """Rows that may not have happened. A cell that says only Cancelled proves it."""
        options = []
        marked: dict[int, str] = {}
        is_proof = False
        for index, cells in self._texts.items():
            title = self._header[index]
            if index in self._chosen or (holds_names(title) and not has_word(title, STATUS_WORDS)):
                continue
            if not (marks := _unsettled_marks(distinct_cells(cells))):
                continue
            if rows := {row: cell for row, cell in enumerate(cells) if cell in marks and self._sizes[row]}:
                words = ",".join(dict.fromkeys(map(marks.__getitem__, rows.values())))
                options.append(SuggestedOption("where", f"{column_spec(index, self._header)}!={words}"))
                marked |= {row: marks[cell] for row, cell in rows.items()}
                is_proof |= any(folded(cell).strip() in CANCELLED for cell in rows.values())
        if not marked:
            return None
        total = sum(map(self._sizes.__getitem__, marked))
        verb = "is" if len(marked) == 1 else "are"
        cause = f"{counted(len(marked), 'row')} of {total:,.2f} {verb} marked {listed(dict.fromkeys(marked.values()))}"
        suggestion = Suggestion("To leave out what did not happen:", tuple(options))
        return Doubt(cause, "Such rows may have moved no money.", [suggestion], is_proof)

    def _several_currencies(self) -> Doubt | None:
        for index, currencies, is_sure in currency_sources(self.ledger.table, self._texts):
            if not are_several(distinct_cells(currencies)):
                continue
            groups: dict[str, list[str]] = {}
            for label, currency in dict.fromkeys(compress(zip(self._labels, currencies, strict=True), self._sizes)):
                groups.setdefault(label, []).append(currency)
            for label, found in groups.items():
                if are_several(found):
                    owner = f" of {shortened(label)}" if label else ""
                    is_proof = is_sure and are_several(found, only_known=True)
                    verb = "are" if is_proof else "may be"
                    names = list(dict.fromkeys(filter(None, map(str.strip, found))))
                    suggestions = [self._one_currency(index, currencies, name) for name in names[:8]]
                    return Doubt(
                        f"the amounts{owner} {verb} in several currencies, by {self._header[index]}: {listed(names)}",
                        "Take one at a time, or convert them, as in `column 'amount=Amount*Rate'`.",
                        list(filter(None, suggestions)),
                        is_proof,
                    )
        return None

    def _one_currency(self, index: int, currencies: Sequence[str], currency: str) -> Suggestion | None:
        """Only if that word picks out just those rows, as $ does not beside A$."""
        cells = self.ledger.table.columns[index]
        holding = cells_holding(currency, set(cells))
        pairs = set(compress(zip(cells, currencies, strict=True), self._sizes))
        if "," in currency or any((cell in holding) == are_several([own, currency]) for cell, own in pairs):
            return None
        option = SuggestedOption("where", f"{column_spec(index, self._header)}={currency}")
        return Suggestion(f"For the rows in {currency}, with any typed flows in {currency} too:", (option,))

    def how_to_choose(self, column: KindColumn) -> str:
        choice = SuggestedOption("paid", f"{column_spec(column.place, self._header)}=...")
        return (
            f"{column.described(self._header)}. "
            f"Choose the kinds that are your own flows with {choice} and `received`, or on a terminal with `pick`."
        )

    def suggestions(self) -> list[Suggestion]:
        """The options for each reading that places every kind or, if there are no kinds, for the other signs."""
        column = self.column
        table = self.ledger.table
        first = next(filter(self._sizes.__getitem__, self.ledger.in_time()), None)
        if first is None:
            return []
        if column and (column.is_likely or any(kind.activity for kind in column.kinds)):
            # No account starts with a withdrawal, but a lender's books do. A fund has a balance to take it from.
            if activity_of(column.by_row[first]) is Activity.WITHDRAWAL and "balance" not in table.places:
                return []
            return ready_suggestions(self.readings(column.kinds), column, self._header)
        if self._sizes[first] < 0 or not table.sheet.named or "amount" not in table.places:
            return []
        meaning = "If the rows are only deposits, as positive amounts, and withdrawals:"
        return [Suggestion(meaning, (negating_option("amount", table.places["amount"], table.header),))]

    def unchosen_kinds(self, is_never_out: bool = False, for_fund: bool = False) -> Doubt | None:
        """The doubt about rows whose signs nobody chose."""
        if self._request.has_signs or self._request.all_rows:
            return None
        column = self.column
        advice = self.how_to_choose(column) if column else "Money paid must be negative: choose it with `paid`."
        if cause := (column and self._plain_proof(column, for_fund)) or (NEVER_OUT if is_never_out else ""):
            return Doubt(cause, advice, self.suggestions(), is_proof=True)
        if not column:
            return None
        is_unknown = column.is_likely and column.place not in self._chosen and not all(k.activity for k in column.kinds)
        if is_unknown or not signs_fit_words(column.kinds, for_fund):
            return Doubt("all rows are added up, which may count money twice or the wrong way", advice)
        return None

    def _plain_proof(self, column: KindColumn, for_fund: bool) -> str:
        """What whole cells in plain words prove, within any one group."""
        plain = {cell: plain_activity(cell) for cell in column.names}
        if len(set(plain.values()) - {None}) < 2:
            return ""
        sizes = self.ledger.amounts.floats()
        moves = []
        for activity in (Activity.DEPOSIT, Activity.WITHDRAWAL, Activity.BUY, Activity.SELL):
            cells = {cell for cell in plain if plain[cell] is activity}
            counted_rows = mapped(cells.__contains__, self._texts[column.place])
            moves.append(totals_by(self._labels, sizes, counted_rows) if cells else {})
        for label in distinct_cells(self._labels):
            deposits, withdrawals, buys, sales = [totals.get(label, 0) for totals in moves]
            owner = f" in {shortened(label)}" if label else ""
            if buys and (deposits > 0 or (deposits and for_fund)):
                return f"deposits{owner} stand beside the buys that they paid for, so the same money would count twice"
            if buys * sales > 0:
                return f"buys and sales{owner} have the same sign"
            if deposits * withdrawals > 0:
                return f"deposits and withdrawals{owner} have the same sign"
        return ""

    def groups_never_out(self, closings: Sequence[tuple[str, Payment]]) -> set[str]:
        """The proof from structure: the groups that have something left at the end, though money was never out.

        `closings` are the typed flows, each with its group.
        """
        ledger = self.ledger
        last = {label: payment.amount for label, payment in closings}
        flows: dict[str, list[tuple[object, float]]] = {label: [] for label, amount in last.items() if amount > 0}
        has_repeats = ledger.repeats or any(payment.repeats > 1 for _, payment in closings)
        if not flows or has_repeats or self._request.has_signs or self._request.all_rows:
            return set()
        for label, when, size in zip(self._labels, ledger.whens, self._sizes, strict=True):
            if label in flows and size:
                flows[label].append((when, size))
        for label, payment in closings:
            flows.get(label, []).append((payment.when, float(payment.amount)))
        return {label for label, own in flows.items() if len(own) > 1 and _lowest_sum(own) > -_HALF_A_CENT}


def _lowest_sum(flows: Sequence[tuple[object, float]]) -> float:
    """The lowest running sum, day by day. Flows without times of one sort are taken in their order."""
    is_timed = len({type(when) for when, _ in flows}) == 1 and flows[0][0] is not None
    totals: dict[Any, float] = {}
    for place, (when, size) in enumerate(flows):
        time = (when.at(ONE) if isinstance(when, Quantity) else when) if is_timed else place
        totals[time] = totals.get(time, 0) + size
    return min(accumulate(totals[time] for time in sorted(totals)))


def _unsettled_marks(cells: Collection[str]) -> dict[str, str]:
    """Those of these distinct cells that say cancelled, failed or pending, each with its own words for that."""
    text = folded("\n".join(cells))
    marks = {}
    for cell in cells if any(phrase.split()[-1] in text for phrase in UNSETTLED) else ():
        words = re.findall(r"[^\W_]+", cell[:200])
        if found := _UNSETTLED.find(list(map(folded, words))):
            phrase = " ".join(words[found])
            marks[cell] = phrase if cells_holding(phrase, [cell]) else words[found][-1]
    return marks
