"""The toolbar: the five registers, and every setting that is not at its default."""

from collections.abc import Callable

from tvmcalc.core.annuities.problem import FIVE
from tvmcalc.language.state import State
from tvmcalc.output.numbers import restyled
from tvmcalc.session.summary import summary

_GAP = "  "


class Toolbar:
    def __init__(self, state: Callable[[], State]) -> None:
        self._state = state
        self.shown = True
        self.numbers = ""

    def rows(self, width: int) -> list[list[tuple[str, str]]]:
        """The toolbar's rows, as pairs of a style and a text. What does not fit goes on to another row."""
        state = self._state()
        rows: list[list[tuple[str, str]]] = [[]]
        for name, text in summary(state):
            text = restyled(text, self.numbers)
            if name == state.solved and state.stale:
                style = "class:toolbar.stale"
                text = f"[{text} stale]"
            elif name == state.solved:
                style = "class:toolbar.solved"
                text = f"[{text}]"
            else:
                style = "class:toolbar" if name in FIVE else "class:toolbar.setting"
            if rows[-1] and sum(len(piece) for _, piece in rows[-1]) + len(_GAP + text) > width:
                rows.append([])
            rows[-1] += [("class:toolbar", _GAP if rows[-1] else " "), (style, text)]
        return rows

    def text(self, width: int) -> str:
        return "\n".join("".join(piece for _, piece in row) for row in self.rows(width))
