"""A list to move through with the arrows, under a question. It scrolls if the terminal is short."""

import os
import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from prompt_toolkit.application import Application, get_app
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import FormattedTextControl, Layout, Window

from tvmcalc.output.text import printable

_MOVES = {"up": -1, "k": -1, "down": 1, "j": 1, "pageup": -10, "pagedown": 10, "home": -999, "end": 999}


class Page(NamedTuple):
    """Paragraphs around some `lines`, each with a colour. Enter does nothing unless the page `is_ready`."""

    above: Sequence[str]
    lines: Sequence[tuple[str, str]]
    below: Sequence[str]
    is_ready: bool = True


def _drawn(page: Page, line: int) -> StyleAndTextTuples:
    rows, columns = get_app().output.get_size()
    above, below = (
        [("", part) for text in texts for part in textwrap.wrap(printable(text), max(columns - 1, 20))]
        for texts in (page.above, page.below)
    )
    room = max(rows - len(above) - len(below) - 2, 1)
    top = max(min(line - room // 2, len(page.lines) - room), 0)
    shown = []
    for place, (colour, text) in enumerate(page.lines[top : top + room], top):
        style = "" if os.environ.get("NO_COLOR") else colour
        shown.append((f"{style} reverse", f"> {text}") if place == line else (style, f"  {text}"))
    position = f"  ({line + 1} of {len(page.lines)})" if len(page.lines) > room else ""
    return [(style, printable(text) + "\n") for style, text in (*above, *shown, ("", position), *below)]


def choose(page: Callable[[], Page], keys: Mapping[str, Callable[[int], int]]) -> int | None:
    """The line at which Enter was pressed, or None for Esc. Each of the `keys` acts on a line, and gives the next."""
    line = 0

    def press(act: Callable[[int], int], _: KeyPressEvent) -> None:
        nonlocal line
        line = max(0, min(act(line), len(page().lines) - 1))

    bindings = KeyBindings()
    for key, act in ({key: step.__add__ for key, step in _MOVES.items()} | dict(keys)).items():
        bindings.add(key)(partial(press, act))
    bindings.add("enter")(lambda event: event.app.exit(result=True) if page().is_ready else None)
    bindings.add("c-c")(lambda event: event.app.exit(exception=KeyboardInterrupt))
    for key in ("escape", "c-d"):
        bindings.add(key, eager=True)(lambda event: event.app.exit(result=False))
    window = Window(FormattedTextControl(lambda: _drawn(page(), line), show_cursor=False), dont_extend_height=True)
    application: Application[bool] = Application(Layout(window), key_bindings=bindings, erase_when_done=True)
    # Esc starts other keys too, and this is how long it waits for their rest.
    application.ttimeoutlen = 0.1
    return line if application.run() else None
