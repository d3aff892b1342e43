"""The two right ways to count an export, as options in its own words. Each is tried out before it is offered."""

import re
from collections.abc import Iterator, Mapping, Sequence
from math import copysign

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.wording import listed
from tvmcalc.files.choosing.header import column_spec
from tvmcalc.files.choosing.where import cells_holding

from .kinds import Alike, Telling, taken_as, totals_by, unknown_names
from .signs import Side, SignWord, turned_words, words_of_rows
from .words import Activity

_MOST_WORDS = 40
_FEW_CELLS = 25
_FEW_NAMES = 2
_MONEY_IN = {Activity.DEPOSIT, Activity.TRANSFER}
_BY_CASH = "For deposits and withdrawals, closed by the account's whole value, cash included"
_BY_TRADES = "For trades and income, closed by the value of the holdings alone"

# For each activity that is counted, what its amounts are multiplied by.
Factors = Mapping[Activity | None, int]


def counting_suggestions(kinds: Sequence[Alike], header: Sequence[str]) -> list[Suggestion]:
    """A suggestion for each way of counting that the kinds allow. It has no options if no words can choose them."""
    cash, trades = cash_and_trade_factors(kinds)
    activities = {kind.activity for kind in kinds}
    unknown = dict.fromkeys(unknown_names(kinds).values())
    without = f" (without {listed(unknown, 3)})" if unknown else ""
    suggestions = []
    if activities & _MONEY_IN & cash.keys():
        suggestions.append(Suggestion(f"{_BY_CASH}{without}:", options_for(cash, kinds, header)))
    if Activity.BUY in activities:
        suggestions.append(Suggestion(f"{_BY_TRADES}{without}:", options_for(trades, kinds, header)))
    elif (
        suggestions
        and not unknown
        and (income := sum(kind.total for kind in kinds if kind.activity is Activity.INCOME))
    ):
        # Where other rows have signs, positive income has stayed in the account.
        may_be_paid_out = income < 0 or all(kind.total > 0 for kind in kinds)
        options = options_for({**cash, Activity.INCOME: int(copysign(1, income))}, kinds, header)
        if may_be_paid_out and options:
            suggestions[0] = suggestions[0]._replace(meaning=f"{_BY_CASH}, if its income stayed in it:")
            suggestions.append(Suggestion("If its income was paid out to you:", options))
    return suggestions


def suggestions_with_unknown(kinds: Sequence[Alike], header: Sequence[str]) -> list[Suggestion]:
    """Among signed rows, a few kinds that no word tells may belong to either way of counting."""
    names = unknown_names(kinds)
    if not 0 < len(set(names.values())) <= _FEW_NAMES:
        return []
    cash, trades = cash_and_trade_factors(kinds)
    rows = f"the rows of {listed(dict.fromkeys(names.values()))}"

    def options(factors: Factors, activity: Activity) -> tuple[SuggestedOption, ...]:
        if activity not in factors:
            return ()
        return options_for(factors, taken_as(kinds, {cell: Telling(activity, names[cell]) for cell in names}), header)

    suggestions = []
    has_signed_trades = Activity.ADJUSTMENT in trades
    if has_signed_trades or all(kind.total < 0 for kind in kinds if not kind.sense):
        suggestions.append(
            Suggestion(f"For deposits and withdrawals, if {rows} are among them:", options(cash, Activity.TRANSFER))
        )
    if any(kind.activity in _MONEY_IN for kind in kinds):
        suggestions.append(
            Suggestion(f"For trades and income, if {rows} are among them:", options(trades, Activity.ADJUSTMENT))
        )
    return [suggestion for suggestion in suggestions if suggestion.options]


def guessed_suggestions(kinds: Sequence[Alike], first_cell: str, header: Sequence[str]) -> list[Suggestion]:
    """For rows without a yield. If no word tells the earliest, it is likely to be how money came in."""
    names = unknown_names(kinds)
    if first_cell not in names or len(set(names.values())) > _FEW_NAMES:
        return []
    senses = {
        cell: Telling(Activity.DEPOSIT if name == names[first_cell] else Activity.WITHDRAWAL, name)
        for cell, name in names.items()
    }
    condition = f"If {names[first_cell]} is money that you paid in"
    if others := set(names.values()) - {names[first_cell]}:
        condition += f", and {others.pop()} is money that you took out"
    suggestions = counting_suggestions(taken_as(kinds, senses), header)
    return [Suggestion(f"{condition}. {meaning}", options) for meaning, options, _ in suggestions if options]


def cash_and_trade_factors(kinds: Sequence[Alike]) -> tuple[Factors, Factors]:
    """For the deposits and withdrawals, and for the trades and income."""
    totals = totals_by((kind.activity for kind in kinds), (kind.total for kind in kinds))

    def toward(activity: Activity, side: Side) -> int:
        return side * int(copysign(1, totals.get(activity, 1)))

    buys, sales = totals.get(Activity.BUY, 0), totals.get(Activity.SELL, 0)
    is_signed = buys <= 0 <= sales
    cash: dict[Activity | None, int] = {
        Activity.DEPOSIT: toward(Activity.DEPOSIT, Side.PAID),
        Activity.WITHDRAWAL: toward(Activity.WITHDRAWAL, Side.RECEIVED),
    }
    if is_signed and totals.get(Activity.WITHDRAWAL, 0) <= 0:
        cash[Activity.TRANSFER] = -1
    trades: dict[Activity | None, int] = {
        Activity.BUY: toward(Activity.BUY, Side.PAID),
        Activity.SELL: toward(Activity.SELL, Side.RECEIVED),
        Activity.INCOME: 1,
        Activity.COST: toward(Activity.COST, Side.PAID),
    }
    if is_signed and buys:
        trades |= {Activity.COST: 1, Activity.ADJUSTMENT: 1}
    elif sales < 0:
        trades[Activity.INCOME] = toward(Activity.INCOME, Side.RECEIVED)
    return cash, trades


def options_for(factors: Factors, kinds: Sequence[Alike], header: Sequence[str]) -> tuple[SuggestedOption, ...]:
    """--paid, --received and --where that count each kind by its activity's factor; nothing if no words can."""
    search = _Search(factors, kinds)
    if not search.cover() or not search.is_right():
        return ()
    options = []
    for side in Side:
        for column in dict.fromkeys(word.column for word in search.words if word.side is side):
            texts = [word.text for word in search.words if word.side is side and word.column == column]
            options.append(SuggestedOption(side.flag[2:], f"{column_spec(column, header)}={','.join(texts)}"))
    options += [
        SuggestedOption("where", f"{column_spec(column, header)}!={text}") for column, text in search.exclusions
    ]
    return tuple(options)


class _Search:
    """Kinds are known by their place in the list."""

    def __init__(self, factors: Factors, kinds: Sequence[Alike]) -> None:
        self._kinds = kinds
        self._targets = [factors.get(kind.activity, 0) for kind in kinds]
        self._columns = {column: [kind.cells[column] for kind in kinds] for column in kinds[0].cells}
        self._holders: dict[tuple[int, str], set[int]] = {}
        self._sides: dict[int, Side] = {}
        self._excluded: set[int] = set()
        self.words: list[SignWord] = []
        self.exclusions: list[tuple[int, str]] = []

    def cover(self) -> bool:
        """Costs come last, since Dividend takes Dividend tax along."""

        def order(place: int) -> tuple[bool, int]:
            kind = self._kinds[place]
            return kind.activity in (Activity.COST, Activity.ADJUSTMENT), len(kind.cells[kind.column])

        for place in sorted(range(len(self._kinds)), key=order):
            if self._targets[place] and place not in self._sides:
                tries = ((text, may_exclude) for may_exclude in (False, True) for text in self._phrases(place))
                if len(self.words) == _MOST_WORDS or not any(self._take(place, *each) for each in tries):
                    return False
        return bool(self.words)

    def _phrases(self, place: int) -> Iterator[str]:
        """The cell's words up to a number or a comma, and its known words alone; in free text those come first."""
        kind = self._kinds[place]
        cell = kind.cells[kind.column]
        known = " ".join(kind.sense.phrase.split()) if kind.sense else ""
        pieces = [" ".join(piece.split()).strip(":@-(#") for piece in re.split(r",|\S*\d\S*", cell[:200])]
        label = next((piece.strip() for piece in pieces if known in piece and piece), "")
        is_short = len(label.split()) <= 3 and len(set(self._columns[kind.column][:500])) <= _FEW_CELLS
        for text in (label, known) if is_short and label == cell.strip() else (known, label):
            if text and text.isprintable() and "," not in text:
                yield text

    def _holding(self, column: int, text: str) -> set[int]:
        if (column, text) not in self._holders:
            cells = cells_holding(text, set(self._columns[column]))
            self._holders[column, text] = {place for place, cell in enumerate(self._columns[column]) if cell in cells}
        return self._holders[column, text]

    def _take(self, place: int, text: str, may_exclude: bool) -> bool:
        column = self._kinds[place].column
        target = self._targets[place]
        holding = self._holding(column, text) - self._excluded
        strays = {other for other in holding if not self._targets[other]}
        counted = holding - strays
        side = Side.PAID if target * sum(self._kinds[other].total for other in counted) <= 0 else Side.RECEIVED
        if place not in counted or (strays and not may_exclude):
            return False
        if any(self._targets[other] != target or self._sides.get(other, side) != side for other in counted):
            return False
        if not all(map(self._exclude, sorted(strays))):
            return False
        # A word that takes in all the rows of an earlier one stands for it.
        self.words = [word for word in self.words if not self._holding(word.column, word.text) <= holding]
        self.words.append(SignWord(column, text, side))
        self._sides |= dict.fromkeys(counted, side)
        return True

    def _exclude(self, place: int) -> bool:
        if place in self._excluded:
            return True
        column = self._kinds[place].column
        for text in self._phrases(place):
            holding = self._holding(column, text)
            if (
                len(self.exclusions) < _MOST_WORDS
                and place in holding
                and not any(map(self._targets.__getitem__, holding))
            ):
                self.exclusions.append((column, text))
                self._excluded |= holding
                return True
        return False

    def is_right(self) -> bool:
        """Whether the options, applied as they will be, give every kind its factor."""
        places = [place for place in range(len(self._kinds)) if place not in self._excluded]
        columns = {column: [cells[place] for place in places] for column, cells in self._columns.items()}
        try:
            held = dict(zip(places, words_of_rows(self.words, columns, str), strict=True))
        except BadInput:
            return False
        words = {place: word for place, word in held.items() if word}
        turned = turned_words(list(words.values()), [self._kinds[place].total for place in words], range(len(words)))
        factors = {place: -1 if word in turned else 1 for place, word in words.items()}
        return all(factors.get(place, 0) == target for place, target in enumerate(self._targets))
