"""Marking each kind of row as paid, received or left out."""

from collections.abc import Callable
from functools import partial

from tvmcalc.core.messages import SuggestedOption
from tvmcalc.core.wording import counted
from tvmcalc.ledgers.checks import Checks
from tvmcalc.ledgers.kinds import KindColumn, RowKind
from tvmcalc.ledgers.pipeline import Ledger
from tvmcalc.ledgers.readings import by_their_signs, options_for
from tvmcalc.ledgers.signs import Side, SignWord, sign_factors

from .memory import recall, remember
from .screen import Page, choose, fitted

# What to say of a ledger whose rows have been chosen, such as its yield.
Outcome = Callable[[Ledger], str]

_SHOWN = {Side.PAID: ("ansiyellow", "paid"), Side.RECEIVED: ("ansigreen", "received"), None: ("", "left out")}
_NEXT = {Side.PAID: Side.RECEIVED, Side.RECEIVED: None, None: Side.PAID}


def _named(column: KindColumn) -> str:
    return f"{column.place}.{column.level}"


class Marking:
    """The state of the screen. `purpose` says what paid and received mean to this command."""

    def __init__(self, checks: Checks, cause: str, purpose: str, outcome: Outcome | None) -> None:
        self._checks = checks
        self._header = checks.ledger.table.header
        self._question = f"{cause} {purpose}".strip()
        self._outcome = outcome
        self._key = "\n".join([purpose, *self._header])
        self._last_column, self._remembered = recall(self._key)
        self._marks: dict[str, Side] = {}
        self._page: Page | None = None
        self._open(next((at for at, column in enumerate(checks.columns) if _named(column) == self._last_column), 0))

    def ask(self) -> tuple[SuggestedOption, ...]:
        """The options for the marks that were accepted, or none if the user left."""
        keys: dict[str, Callable[[int], int]] = {
            "p": partial(self._mark, Side.PAID),
            "r": partial(self._mark, Side.RECEIVED),
            "l": partial(self._mark, None),
            " ": lambda line: self._mark(_NEXT[self._marks.get(self._column.kinds[line].name)], line) - 1,
            "o": self._other_reading,
            "tab": lambda _: self._open(self._at + 1),
        }
        if choose(self._current_page, keys) is None:
            return ()
        earlier = self._remembered if _named(self._column) == self._last_column else {}
        marks = {kind.name: self._marks.get(kind.name) for kind in self._column.kinds}
        remember(self._key, _named(self._column), earlier | marks)
        return options_for(self._marks, self._column, self._header)

    def _open(self, at: int) -> int:
        """Turn to a column, with its first marks: those of last time, or else those that its words suggest."""
        self._at = at % len(self._checks.columns)
        self._column = self._checks.columns[self._at]
        kinds = self._column.kinds
        known = [] if self._column.is_other else self._checks.readings(kinds)
        self._readings = [*known, *by_their_signs(kinds)]
        self._turn = -1
        self._other_reading(0)
        if _named(self._column) == self._last_column:
            marks = {kind.name: self._remembered.get(kind.name, self._marks.get(kind.name)) for kind in kinds}
            self._marks = {name: side for name, side in marks.items() if side}
            self._origin = "As you marked such a file last time"
            self._unplaced = {kind.name for kind in kinds} - self._remembered.keys()
            self._turn = -1
        return 0

    def _other_reading(self, line: int) -> int:
        self._turn = (self._turn + 1) % len(self._readings)
        reading = self._readings[self._turn]
        self._marks = dict(reading.marks)
        self._origin = reading.meaning
        self._unplaced = set(reading.unplaced)
        self._page = None
        return line

    def _mark(self, side: Side | None, line: int) -> int:
        name = self._column.kinds[line].name
        marks = {kind.name: side if kind.name == name else self._marks.get(kind.name) for kind in self._column.kinds}
        self._marks = {name: side for name, side in marks.items() if side}
        self._unplaced.discard(name)
        self._page = None
        return line + 1

    def _current_page(self) -> Page:
        if self._page is None:
            kinds = self._column.kinds
            obstacle = self._obstacle()
            keys = "p paid, r received, l left out, o other first marks"
            if len(self._checks.columns) > 1:
                keys += ", Tab other kinds"
            title = fitted(f"{self._header[self._column.place]} ({counted(len(kinds), 'kind')})", 36)
            self._page = Page(
                [self._question, f"First marks: {self._origin[0].lower()}{self._origin[1:]}."],
                [self._line(kind) for kind in kinds],
                ["", obstacle or self._result(), f"{keys}.", "Arrows move, Enter accepts, Esc leaves."],
                f"{'':11}{title}{'Rows':>8}{'Total':>18}",
                is_ready=not obstacle,
            )
        return self._page

    def _line(self, kind: RowKind) -> tuple[str, str]:
        style, mark = _SHOWN[self._marks.get(kind.name)]
        flag = " ?" if kind.name in self._unplaced or kind.unread else ""
        return style, f"{mark:11}{fitted(kind.name or kind.label, 36)}{kind.rows:>8,}{kind.total:>18,.2f}{flag}"

    def _obstacle(self) -> str:
        """Why these marks cannot be accepted, or nothing."""
        ledger = self._checks.ledger
        if not self._marks:
            return "Mark at least one kind as paid or received."
        for row, fault in sorted(ledger.faults.items()):
            if self._column.by_row[row] in self._marks:
                return f"Leave out its kind, or mend the file: {fault.message}."
        if not options_for(self._marks, self._column, self._header):
            return "No options can say this, since one kind's rows hold another's words."
        return ""

    def _result(self) -> str:
        ledger = self._checks.ledger
        words = {name: SignWord(self._column.place, name, side) for name, side in self._marks.items()}
        factors = sign_factors(list(map(words.get, self._column.by_row)), ledger.amounts.floats(), ledger.in_time())
        paid, received = (
            sum(abs(kind.total) for kind in self._column.kinds if self._marks.get(kind.name) is side) for side in Side
        )
        text = f"Paid {paid:,.2f}, received {received:,.2f}."
        if self._outcome:
            text += " " + self._outcome(ledger._replace(amounts=ledger.amounts.signed(factors)))
        if unsure := sum(kind.name in self._unplaced or kind.unread > 0 for kind in self._column.kinds):
            text += f" Check {counted(unsure, 'kind')} with a ?"
        return text
