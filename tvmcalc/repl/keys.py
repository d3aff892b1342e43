"""The keys that the calculator adds to prompt_toolkit's own."""

from collections import deque

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import Condition, has_focus
from prompt_toolkit.key_binding import KeyBindings, KeyBindingsBase, KeyPressEvent, merge_key_bindings
from prompt_toolkit.key_binding.bindings.auto_suggest import load_auto_suggest_bindings
from prompt_toolkit.keys import Keys

from .toolbar import Toolbar


def key_bindings(buffer: Buffer, toolbar: Toolbar, pasted: deque[str]) -> KeyBindingsBase:
    """`pasted` receives the lines of a paste after the first. The last of them has no line end yet."""
    keys = KeyBindings()
    typing = has_focus(buffer)

    @keys.add("enter", filter=typing)
    def enter(event: KeyPressEvent) -> None:
        buffer.validate_and_handle()

    @keys.add("c-c", filter=typing)
    @keys.add(Keys.SIGINT)
    def drop_line(event: KeyPressEvent) -> None:
        event.app.exit(result="")

    @keys.add("c-d", filter=typing & Condition(lambda: not buffer.text))
    def leave(event: KeyPressEvent) -> None:
        event.app.exit(exception=EOFError)

    @keys.add("c-z")
    def suspend(event: KeyPressEvent) -> None:
        event.app.suspend_to_background()

    @keys.add("f2")
    def switch_toolbar(event: KeyPressEvent) -> None:
        toolbar.shown = not toolbar.shown

    @keys.add(Keys.BracketedPaste, filter=typing)
    def paste(event: KeyPressEvent) -> None:
        first, *others = event.data.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        buffer.insert_text(first)
        if others:
            pasted.extend(others)
            buffer.validate_and_handle()

    return merge_key_bindings([load_auto_suggest_bindings(), keys])
