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

    def pieces(self, width: int) -> list[tuple[str, str]]:
        """The toolbar, as pairs of a style and a text. What does not fit goes on to another row."""
        state = self._state()
        pieces: list[tuple[str, str]] = []
        used = 0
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
            gap = _GAP if pieces else " "
            if pieces and used + len(gap + text) > width:
                pieces.append(("", "\n"))
                gap, used = " ", 0
            pieces += [("class:toolbar", gap), (style, text)]
            used += len(gap + text)
        return pieces

    def text(self, width: int) -> str:
        return "".join(text for _, text in self.pieces(width))
