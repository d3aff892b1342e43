"""Keeping the REPL's state under `last` as it goes."""

from tvmcalc.core.errors import TvmError
from tvmcalc.language.state import State
from tvmcalc.output.messages import report_notes

LAST = "last"
BEFORE_LAST = "before-last"


class Autosave:
    def __init__(self, state: State) -> None:
        self._seen = state
        self._written: State | None = None
        self._has_warned = False

    def keep(self, state: State) -> None:
        """Save a changed state as `last`. What another REPL left there moves to `before-last`."""
        before = self._seen
        self._seen = state
        # A sum worked out in a fresh REPL is not worth replacing the last one's registers for.
        if state == before or not (self._written or state.registers or state.variables):
            return
        from tvmcalc.session import worksheets

        try:
            if worksheets.exists(LAST) and (found := worksheets.load(LAST)) not in (self._written, state):
                worksheets.save(BEFORE_LAST, found)
            worksheets.save(LAST, state)
            self._written = state
        except TvmError as error:
            if not self._has_warned:
                report_notes(f"this state is not being kept as {LAST}: {error}")
            self._has_warned = True
