"""The two right ways to count an export, as a mark on each kind of row, and marks as the options that say the same."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.files.choosing.header import column_spec
from tvmcalc.files.choosing.where import cells_holding

from .kinds import KindColumn, RowKind, plain_activity
from .signs import Side, SignWord, words_of_rows
from .words import Activity

# By the name of each kind that is counted.
RowMarks = Mapping[str, Side]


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


def investors_readings(kinds: Sequence[RowKind]) -> list[Reading]:
    """The readings that the kinds' words allow."""
    cash, trades = _factors(kinds)
    activities = {kind.activity for kind in kinds}
    placed = {*cash, *trades, Activity.EXCHANGE}
    if Activity.BUY not in activities and not any(plain_activity(kind.name) for kind in kinds):
        placed.remove(Activity.INCOME)  # It may have been paid out, as by a private fund.

    def reading(meaning: str, factors: Mapping[Activity, int]) -> Reading:
        marks = _marks(kinds, factors)
        left_out = [kind for kind in kinds if kind.name not in marks]
        return Reading(meaning, marks, [kind.name for kind in left_out if kind.unread or kind.activity not in placed])

    readings = []
    if activities & (cash.keys() - {Activity.WITHDRAWAL}):
        readings.append(
            reading("For deposits and withdrawals, closed by the account's whole value, cash included", cash)
        )
    if Activity.BUY in activities:
        readings.append(reading("For trades and income, closed by the value of the holdings alone", trades))
    return readings


def fund_readings(kinds: Sequence[RowKind]) -> list[Reading]:
    """A fund's flows are its deposits and withdrawals alone."""
    cash = _marks(kinds, _factors(kinds)[0])
    found = [reading for reading in investors_readings(kinds) if reading.marks == cash]
    return [reading._replace(meaning="For the deposits and withdrawals alone") for reading in found]


def signs_fit_words(kinds: Sequence[RowKind], for_fund: bool) -> bool:
    """Whether the kinds that have known words make one reading, with the signs that they have."""
    cash, trades = _factors(kinds)
    known = {kind.activity for kind in kinds if kind.activity}
    if for_fund:
        return all(cash.get(activity) == -1 for activity in known)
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
