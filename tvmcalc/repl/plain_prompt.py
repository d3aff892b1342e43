"""The prompt where the cursor cannot be moved. The toolbar is printed whenever it changes."""

import sys

from tvmcalc.output.messages import write_aside
from tvmcalc.output.streams import has_arrived, read_some, standard_input

from .toolbar import Toolbar

_WIDTH = 80
_READ_SIZE = 4096


class PlainPrompt:
    def __init__(self, toolbar: Toolbar, prompt: str) -> None:
        self._toolbar = toolbar
        self._prompt = prompt
        self._printed = toolbar.text(_WIDTH)
        self._keyboard = standard_input()
        self._waiting = b""
        self._has_ended = False

    def ask(self) -> str:
        if self._toolbar.shown and self._printed != self._toolbar.text(_WIDTH):
            self._printed = self._toolbar.text(_WIDTH)
            write_aside([self._printed])
        sys.stdout.flush()
        print(self._prompt, end="", file=sys.stderr, flush=True)
        while b"\n" not in self._waiting and not self._has_ended:
            self._read()
        if not self._waiting:
            write_aside([""])
            raise EOFError
        self._gather(pause=0)
        line, _, self._waiting = self._waiting.partition(b"\n")
        return self._decoded(line).rstrip("\r")

    def drop_paste(self, pause: float) -> list[str]:
        """The lines that came together with the one that is running."""
        if self._waiting:
            self._gather(pause)
        dropped = self._decoded(self._waiting).splitlines()
        self._waiting = b""
        return dropped

    def _gather(self, pause: float) -> None:
        while not self._has_ended and has_arrived(self._keyboard, pause):
            self._read()

    def _read(self) -> None:
        data = read_some(self._keyboard, _READ_SIZE)
        self._waiting += data
        self._has_ended = not data

    def _decoded(self, data: bytes) -> str:
        return data.decode(sys.stdin.encoding, "replace")
