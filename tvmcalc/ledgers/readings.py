"""The two right ways to count an export, as a mark on each kind of row, and marks as the options that say the same."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.files.choosing.header import column_spec
from tvmcalc.files.choosing.where import cells_holding

from .kinds import KindColumn, RowKind
from .signs import Side, SignWord, words_of_rows
from .words import ACTIVITIES, PLAIN, Activity, has_word

# By the name of each kind that is counted.
RowMarks = Mapping[str, Side]
# Cash may be short by this share of the buys, through fees or a deposit that is not yet booked.
_SHORTFALL = 0.05


class Reading(NamedTuple):
    """A way to count the rows. Whether it is right about the `unplaced` kinds, only the user can tell."""

    meaning: str
    marks: RowMarks
    unplaced: Sequence[str] = ()


def _factors(kinds: Sequence[RowKind]) -> tuple[dict[Activity, int], dict[Activity, int]]:
    """What makes each activity's amounts the investor's flows: among deposits and withdrawals, and among trades."""
    totals = {activity: sum(kind.total for kind in kinds if kind.activity is activity) for activity in Activity}

    def toward(side: Side, *activities: Activity) -> dict[Activity, int]:
        return {activity: -side if totals[activity] < 0 else side for activity in activities}

    cash = toward(Side.PAID, Activity.DEPOSIT) | toward(Side.RECEIVED, Activity.WITHDRAWAL)
    trades = toward(Side.PAID, Activity.BUY, Activity.COST) | toward(Side.RECEIVED, Activity.SELL, Activity.INCOME)
    has_signs = totals[Activity.BUY] <= 0 <= totals[Activity.SELL]
    if has_signs and totals[Activity.WITHDRAWAL] <= 0 <= totals[Activity.DEPOSIT]:
        cash[Activity.TRANSFER] = -1
    if has_signs and totals[Activity.BUY]:
        trades = dict.fromkeys([*trades, Activity.ADJUSTMENT], 1)
    return cash, trades


def _marks(kinds: Sequence[RowKind], factors: Mapping[Activity, int]) -> RowMarks:
    return {
        kind.name: Side.RECEIVED if kind.total * factors[kind.activity] > 0 else Side.PAID
        for kind in kinds
        if kind.activity is not None and kind.activity in factors
    }


def by_their_signs(kinds: Sequence[RowKind]) -> list[Reading]:
    marks = {kind.name: Side.RECEIVED if kind.total > 0 else Side.PAID for kind in kinds}
    return [Reading("For every row, with the sign that it has", marks)]


def _is_account(kinds: Sequence[RowKind], cash: Mapping[Activity, int], has_signs: bool) -> bool:
    """Whether the rows are one account's. In other books a deposit may be part of a price, and interest a cost."""
    buys = [kind for kind in kinds if kind.activity is Activity.BUY]
    deposits = [kind for kind in kinds if kind.activity and kind.total * cash.get(kind.activity, 0) < 0]
    if not buys:
        return bool(deposits) and all(has_word(kind.name, PLAIN[Activity.DEPOSIT]) for kind in deposits)
    is_paid_for = sum(abs(kind.total) for kind in deposits) >= sum(abs(kind.total) for kind in buys)
    return has_signs or is_paid_for or any(has_word(kind.name, PLAIN[Activity.BUY]) for kind in buys)


def _lacks_cash(kinds: Sequence[RowKind], cash: Mapping[Activity, int], trades: Mapping[Activity, int]) -> bool:
    """Whether more was bought than the other rows paid for, as in an export that starts after its account did."""
    left = sum(kind.total * trades.get(kind.activity, -cash.get(kind.activity, 0)) for kind in kinds if kind.activity)
    bought = sum(abs(kind.total) for kind in kinds if kind.activity is Activity.BUY)
    return 0 < _SHORTFALL * bought < -left


def _goes_against_its_word(kind: RowKind, kinds: Sequence[RowKind]) -> bool:
    """Whether a purchase brings much money in, or income takes it out, as a distribution to the owner does."""
    if kind.activity not in (Activity.BUY, Activity.INCOME) or has_word(kind.name, ACTIVITIES[Activity.ADJUSTMENT]):
        return False
    bought = sum(abs(each.total) for each in kinds if each.activity is Activity.BUY)
    return (kind.total if kind.activity is Activity.BUY else -kind.total) > _SHORTFALL * bought


def investors_readings(kinds: Sequence[RowKind], has_opening_value: bool = False) -> list[Reading]:
    """The readings that the kinds' words allow. Each leaves rows out, which is right only within one account."""
    cash, trades = _factors(kinds)
    activities = {kind.activity for kind in kinds}
    has_buys = Activity.BUY in activities
    has_signs = has_buys and set(trades.values()) == {1}
    is_account = _is_account(kinds, cash, has_signs)
    lacks_cash = not has_opening_value and _lacks_cash(kinds, cash, trades)

    def is_placed(kind: RowKind, is_counted: bool) -> bool:
        if (kind.unread and not is_counted) or (has_signs and _goes_against_its_word(kind, kinds)):
            return False
        if kind.activity is Activity.INCOME:
            # Without signs, income tax would pass for income. Interest that is paid out stays in no account.
            other = Activity.COST if is_counted and not has_signs else Activity.WITHDRAWAL
            return is_account and not has_word(kind.name, ACTIVITIES[other])
        if is_counted or kind.activity is Activity.EXCHANGE:
            return True
        if kind.activity in trades:
            # A fee that is signed against the deposits came out of the account, and not out of the owner's pocket.
            is_charged = kind.total * cash[Activity.DEPOSIT] > 0
            return not lacks_cash and (is_account or has_buys or is_charged)
        return is_account and kind.activity in cash

    def reading(meaning: str, factors: Mapping[Activity, int]) -> Reading:
        marks = _marks(kinds, factors)
        return Reading(meaning, marks, [kind.name for kind in kinds if not is_placed(kind, kind.name in marks)])

    readings = []
    if activities & (cash.keys() - {Activity.WITHDRAWAL}):
        readings.append(
            reading("For deposits and withdrawals, closed by the account's whole value, cash included", cash)
        )
    if has_buys:
        readings.append(reading("For trades and income, closed by the value of the holdings alone", trades))
    return readings


def fund_readings(kinds: Sequence[RowKind]) -> list[Reading]:
    """A fund's flows are its deposits and withdrawals alone."""
    cash = _marks(kinds, _factors(kinds)[0])
    found = [reading for reading in investors_readings(kinds, has_opening_value=True) if reading.marks == cash]
    return [reading._replace(meaning="For the deposits and withdrawals alone") for reading in found]


def signs_fit_words(kinds: Sequence[RowKind], for_fund: bool) -> bool:
    """Whether the kinds that have known words make one reading, with the signs that they have."""
    cash, trades = _factors(kinds)
    known = {kind.activity for kind in kinds if kind.activity}
    if for_fund:
        return all(cash.get(activity) == -1 for activity in known)
    # Income that is only ever paid may be a reinvested dividend, which is no new money.
    if sum(kind.total for kind in kinds if kind.activity is Activity.INCOME) < 0:
        return False
    return any(all(factors.get(activity) == 1 for activity in known) for factors in (cash, trades))


def ready_suggestions(readings: Sequence[Reading], column: KindColumn, header: Sequence[str]) -> list[Suggestion]:
    """The options for each reading that accounts for every kind."""
    lines = ((each.meaning, options_for(each.marks, column, header)) for each in readings if not each.unplaced)
    return [Suggestion(f"{meaning}:", options) for meaning, options in lines if options]


def options_for(marks: RowMarks, column: KindColumn, header: Sequence[str]) -> tuple[SuggestedOption, ...]:
    """The options that give each kind its mark, and leave out the others. Nothing, if words cannot part the kinds."""
    names = column.names
    # Deposit would take Deposit fee along.
    taken = set().union(*(cells_holding(name, names) for name in marks))
    dropped = [
        name for name in dict.fromkeys(name for cell, name in names.items() if cell in taken) if name not in marks
    ]
    gone = set().union(*(cells_holding(name, names) for name in dropped))
    kept = [cell for cell in names if cell not in gone]
    try:
        held = words_of_rows([SignWord(0, name, side) for name, side in marks.items()], [kept], str)
    except BadInput:
        return ()
    sides = {cell: word.side for cell, word in zip(kept, held, strict=False) if word}
    if any(sides.get(cell) != marks.get(name) for cell, name in names.items()):
        return ()
    spec = column_spec(column.place, header)
    options = []
    for side in Side:
        options += _choices(side.name.lower(), f"{spec}=", [name for name in marks if marks[name] is side])
    return (*options, *_choices("where", f"{spec}!=", dropped))


def _choices(option: str, start: str, names: Sequence[str]) -> list[SuggestedOption]:
    """An empty cell can be named only by itself."""
    texts = [",".join(filter(None, names))] if any(names) else []
    return [SuggestedOption(option, start + text) for text in ([*texts, ""] if "" in names else texts)]
