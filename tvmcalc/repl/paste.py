"""Pasted lines that are waiting for their turn.

Most terminals mark a paste, which then comes as one piece. From the others it comes as keys, all at once, and
prompt_toolkit keeps those after the first Enter as typeahead.
"""

import time
from collections import deque

from prompt_toolkit.input import Input
from prompt_toolkit.input.typeahead import get_typeahead, store_typeahead
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

_LINE_ENDS = (Keys.ControlM, Keys.ControlJ, Keys.BracketedPaste)
_INTERRUPTS = (Keys.ControlC, Keys.SIGINT)


class Paste:
    """The rest of a paste. `lines` follow the first of a marked one, and the last of them has no line end yet."""

    def __init__(self, keyboard: Input) -> None:
        self._keyboard = keyboard
        self.lines: deque[str] = deque()

    def stop_on_ctrl_c(self) -> None:
        """Raise KeyboardInterrupt if Ctrl-C is waiting, as a key, behind the lines that it is to stop."""
        keys = self._take_keys(pause=0)
        store_typeahead(self._keyboard, keys)
        if any(press.key in _INTERRUPTS for press in keys):
            raise KeyboardInterrupt

    def waiting_keys(self) -> list[KeyPress]:
        """The keys that came after the last line's Enter. They stay for the next prompt."""
        keys = get_typeahead(self._keyboard)
        store_typeahead(self._keyboard, keys)
        return keys

    def is_under_way(self) -> bool:
        return any(self.lines) or any(press.key in _LINE_ENDS for press in self.waiting_keys())

    def drop(self, pause: float) -> list[str]:
        """Forget the waiting lines, and return them."""
        keys = self._take_keys(pause)
        typed = "".join(press.data for press in keys if press.key in _LINE_ENDS or len(press.key) == 1)
        dropped = [*self.lines, *typed.splitlines()]
        self.lines.clear()
        return dropped

    def _take_keys(self, pause: float) -> list[KeyPress]:
        """Every key until a pause, if a paste is under way. Otherwise they are the user's typing, and stay."""
        if not self.is_under_way():
            return []
        keys = get_typeahead(self._keyboard)
        with self._keyboard.raw_mode():
            while more := self._keyboard.read_keys():
                keys += more
                time.sleep(pause)
        return keys
