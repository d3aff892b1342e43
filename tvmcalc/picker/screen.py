"""A list to move through with the arrows, under a question. It scrolls if the terminal is short."""

import os
import sys
import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from prompt_toolkit.application import Application
from prompt_toolkit.data_structures import Point
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.utils import get_cwidth

from tvmcalc.output.streams import terminal_width
from tvmcalc.output.text import printable

_PAGE = 10
_MOVES = {"up": -1, "k": -1, "down": 1, "j": 1, "pageup": -_PAGE, "pagedown": _PAGE, "home": -999, "end": 999}


class Page(NamedTuple):
    """What is shown. A line has its style and its text, under any `titles`. Enter does nothing unless it `is_ready`."""

    above: Sequence[str]
    lines: Sequence[tuple[str, str]]
    below: Sequence[str]
    titles: str = ""
    is_ready: bool = True


def fitted(text: str, width: int) -> str:
    """The text cut or padded to so many of the terminal's cells."""
    text = printable(text)
    if get_cwidth(text) > width:
        while get_cwidth(text) > width - 3:
            text = text[:-1]
        text += "..."
    return text + " " * (width - get_cwidth(text))


def choose(page: Callable[[], Page], keys: Mapping[str, Callable[[int], int]]) -> int | None:
    """The line at which Enter was pressed, or None for Esc.

    Each of the `keys` acts on a line, and gives the line to go to.
    """
    line = 0
    bindings = KeyBindings()

    def bind(key: str, act: Callable[[int], int]) -> None:
        def pressed(_: KeyPressEvent) -> None:
            nonlocal line
            line = max(0, min(act(line), len(page().lines) - 1))

        bindings.add(key)(pressed)

    for key, act in ({key: step.__add__ for key, step in _MOVES.items()} | dict(keys)).items():
        bind(key, act)
    bindings.add("enter")(lambda event: event.app.exit(result=True) if page().is_ready else None)
    bindings.add("c-c")(lambda event: event.app.exit(exception=KeyboardInterrupt))
    for key in ("escape", "c-d"):
        bindings.add(key, eager=True)(lambda event: event.app.exit(result=False))

    def lines() -> StyleAndTextTuples:
        shown: StyleAndTextTuples = []
        for place, (style, text) in enumerate(page().lines):
            shown.append(
                (f"{style} reverse", f"> {printable(text)}") if place == line else (style, f"  {printable(text)}")
            )
            shown.append(("", "\n"))
        return shown[:-1]

    def paragraph(texts: Callable[[], Sequence[str]]) -> Window:
        control = FormattedTextControl(lambda: "\n".join(map(_wrapped, texts())))
        return Window(control, height=lambda: sum(_wrapped(text).count("\n") + 1 for text in texts()))

    control = FormattedTextControl(lines, focusable=True, show_cursor=False, get_cursor_position=lambda: Point(0, line))
    listing = Window(control, dont_extend_height=True)
    titles = Window(FormattedTextControl(lambda: [("bold", f"  {page().titles}")]), height=1)
    application: Application[bool] = Application(
        Layout(HSplit([paragraph(lambda: page().above), titles, listing, paragraph(lambda: page().below)])),
        key_bindings=bindings,
        erase_when_done=True,
        color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
    )
    # Esc starts other keys too, and this is how long it waits for their rest.
    application.ttimeoutlen = 0.1
    return line if application.run() else None


def _wrapped(text: str) -> str:
    return textwrap.fill(printable(text), terminal_width(sys.stdout) - 1, break_on_hyphens=False)
