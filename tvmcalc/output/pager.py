"""Output that is taller than the terminal goes to a pager."""

import io
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TextIO

from .printing import show
from .result import Result
from .style import Style

# Colours pass, Ctrl-C leaves, and the last row says which keys to press. The user's own $LESS follows, and wins.
_FOR_LESS = "-R -K -Ps Space or the arrows move, and q returns to the calculator $"
_CANNOT_RUN = (126, 127)


class _Held(io.StringIO):
    """Text on its way to standard output. It passes for that terminal, so that it is given the same colours."""

    encoding = ""

    def __init__(self, terminal: TextIO) -> None:
        super().__init__()
        self._terminal = terminal
        self.encoding = terminal.encoding

    def isatty(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._terminal.fileno()

    def is_tall(self) -> bool:
        return 0 < os.get_terminal_size(self.fileno()).lines <= self.getvalue().count("\n")


def show_paged(result: Result, style: Style) -> None:
    """Show a result. After rows that fill the screen, the rest follows the pager, so that leaving it hides nothing."""
    if style.form not in ("", "table"):
        with paging():
            show(result, style)
        return
    rows = result._replace(figures=(), conclusion=(), charts=())
    rest = result._replace(text=(), explanation=(), table=None, view=None)
    with paging() as held:
        show(rows, style)
        if not held.is_tall():
            show(rest, style)
            return
    show(rest, style)


@contextmanager
def paging() -> Iterator[_Held]:
    """Hold what is written to standard output, which must be a terminal, and page it if it is tall.

    The pager starts only once all is written, so a progress bar has the terminal until then.
    """
    held = _Held(sys.stdout)
    try:
        with redirect_stdout(held):
            yield held
    except Exception:
        sys.stdout.write(held.getvalue())
        raise
    if not (held.is_tall() and _page(held.getvalue())):
        sys.stdout.write(held.getvalue())


def _page(text: str) -> bool:
    """Show the text in the user's pager. False if there is none, or it cannot be run."""
    command = os.environ.get("PAGER", "less -RFX" if shutil.which("less") else "")
    if not command.strip():
        return False
    environment = os.environ | {"LESS": f"{_FOR_LESS} {os.environ.get('LESS', '')}"}
    sys.stdout.flush()
    # As for man and git, $PAGER is a shell command. The text reaches it only on its standard input.
    pager = subprocess.Popen(command, shell=True, stdin=subprocess.PIPE, env=environment)
    with suppress(KeyboardInterrupt):
        pager.communicate(text.encode(sys.stdout.encoding, sys.stdout.errors or "replace"))
    # Ctrl-C is the pager's to answer, and the prompt must not take the terminal back before it has left.
    while pager.returncode is None:
        with suppress(KeyboardInterrupt, OSError):
            if pager.stdin:
                pager.stdin.close()
        with suppress(KeyboardInterrupt):
            pager.wait()
    return pager.returncode not in _CANNOT_RUN
