"""Marking each kind of row as paid, received or left out."""

from collections.abc import Callable
from functools import partial

from prompt_toolkit.utils import get_cwidth

from tvmcalc.core.messages import SuggestedOption
from tvmcalc.core.wording import counted, shortened
from tvmcalc.ledgers.checks import Checks
from tvmcalc.ledgers.kinds import RowKind
from tvmcalc.ledgers.pipeline import Ledger
from tvmcalc.ledgers.readings import Reading, by_their_signs, options_for
from tvmcalc.ledgers.signs import Side, SignWord, sign_factors

from .memory import recall, remember
from .screen import Page, choose

_NAME_WIDTH = 34
_SHOWN = {Side.PAID: ("ansiyellow", "paid"), Side.RECEIVED: ("ansigreen", "received"), None: ("", "left out")}
_KEYS = (
    "p paid, r received, l left out; o other suggestion, Tab other column.",
    "Arrows move, Enter accepts, Esc leaves.",
)


class Marking:
    """The state of the screen. `purpose` says what the marks mean, and `outcome` what the marked rows come to."""

    def __init__(self, checks: Checks, cause: str, purpose: str, outcome: Callable[[Ledger], str] | None) -> None:
        self._checks = checks
        self._header = checks.ledger.table.header
        self._question = f"{cause} {purpose}".strip()
        self._outcome = outcome
        self._memory = recall()
        self._keys = [f"{purpose} {self._header} {column.place} {column.level}" for column in checks.columns]
        self._open(next((self._keys.index(key) for key in reversed(self._memory) if key in self._keys), 0))

    def ask(self) -> tuple[SuggestedOption, ...]:
        """The options for the marks that were accepted, or none if the user left."""
        keys: dict[str, Callable[[int], int]] = {
            word[0]: partial(self._mark, side) for side, (_, word) in _SHOWN.items()
        }
        keys |= {"o": self._next_reading, "tab": lambda _: self._open(self._at + 1)}
        if choose(self._current_page, keys) is None:
            return ()
        remember(self._keys[self._at], {kind.name: self._marks.get(kind.name) for kind in self._column.kinds})
        return options_for(self._marks, self._column, self._header)

    def _open(self, at: int) -> int:
        """Turn to a column. Its first marks are those of last time, or else those that its words suggest."""
        self._at = at % len(self._keys)
        self._column = self._checks.columns[self._at]
        kinds = self._column.kinds
        self._readings = [*([] if self._column.is_other else self._checks.readings(kinds)), *by_their_signs(kinds)]
        if last := self._memory.get(self._keys[self._at]):
            marks = {kind.name: side for kind in kinds if (side := last.get(kind.name))}
            new = [kind.name for kind in kinds if kind.name not in last]
            self._readings.insert(0, Reading("As you marked such a file last time", marks, new))
        return self._next_reading(0)

    def _next_reading(self, line: int) -> int:
        self._readings.append(self._readings.pop(0))
        self._marks = dict(self._readings[-1].marks)
        self._unplaced = set(self._readings[-1].unplaced)
        self._page: Page | None = None
        return line

    def _mark(self, side: Side | None, line: int) -> int:
        name = self._column.kinds[line].name
        self._marks.pop(name, None)
        if side:
            self._marks[name] = side
        self._unplaced.discard(name)
        self._page = None
        return line + 1

    def _current_page(self) -> Page:
        if self._page is None:
            kinds = self._column.kinds
            obstacle = self._obstacle()
            title = f"{self._readings[-1].meaning}, by {shortened(self._header[self._column.place])}:"
            lines = list(map(self._line, kinds))
            self._page = Page([self._question, title], lines, [obstacle or self._result(), *_KEYS], not obstacle)
        return self._page

    def _line(self, kind: RowKind) -> tuple[str, str]:
        colour, mark = _SHOWN[self._marks.get(kind.name)]
        label = shortened(kind.label, _NAME_WIDTH)
        while get_cwidth(label) > _NAME_WIDTH:  # Some scripts take two cells for each character.
            label = shortened(label, len(label) - 1)
        label += " " * (_NAME_WIDTH - get_cwidth(label))
        flag = "?" if kind.name in self._unplaced else " "
        return colour, f"{mark:8} {flag} {label}{counted(kind.rows, 'row'):>13}{kind.total:>18,.2f}"

    def _obstacle(self) -> str:
        """Why these marks cannot be accepted, or nothing."""
        if not self._marks:
            return "Mark at least one kind as paid or received."
        for row, fault in self._checks.ledger.faults.items():
            if self._column.by_row[row] in self._marks:
                return f"Leave out its kind, or mend the file: {fault.message}."
        if not options_for(self._marks, self._column, self._header):
            return "No options can say this, since one kind's rows hold another's words."
        return ""

    def _result(self) -> str:
        ledger, column = self._checks.ledger, self._column
        paid, received = (
            sum(abs(kind.total) for kind in column.kinds if self._marks.get(kind.name) is side) for side in Side
        )
        text = f"Paid {paid:,.2f}, received {received:,.2f}."
        if self._outcome:
            words = {name: SignWord(column.place, name, side) for name, side in self._marks.items()}
            factors = sign_factors(list(map(words.get, column.by_row)), ledger.amounts.floats(), ledger.in_time())
            text += " " + self._outcome(ledger._replace(amounts=ledger.amounts.signed(factors)))
        return f"{text} To check (?): {len(self._unplaced)}." if self._unplaced else text
