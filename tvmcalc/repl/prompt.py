"""The prompt on the screen: the line, the preview under it, the completion menu, the toolbar and the keys."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from prompt_toolkit import layout
from prompt_toolkit.application import Application
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import Completer, DynamicCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, has_completions, has_focus, is_done
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory
from prompt_toolkit.input import create_input
from prompt_toolkit.key_binding import KeyBindings, KeyBindingsBase, KeyPressEvent, merge_key_bindings
from prompt_toolkit.key_binding.bindings.auto_suggest import load_auto_suggest_bindings
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import processors
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.widgets import SearchToolbar

from tvmcalc.files.folder import data_folder
from tvmcalc.output.style import Style
from tvmcalc.output.text import printable, wrapped_within
from tvmcalc.session.session import Session

from .lexer import STYLE, LineLexer, colour
from .paste import Paste
from .preview import Previewer, prompt_preview
from .toolbar import Toolbar

if TYPE_CHECKING:
    from .form import Form

_MENU_ROWS = 8
_OFFERED = "Enter runs it, Left edits it, and typing replaces it."


class _History(FileHistory):
    """The history file. If its folder cannot be read or written, the history lasts only as long as the REPL."""

    def __init__(self) -> None:
        super().__init__(data_folder() / "history")

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError):
            return super().load_history_strings()
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            data_folder().mkdir(parents=True, exist_ok=True)
            super().store_string(string)


class Prompt:
    def __init__(self, session: Session, toolbar: Toolbar, prompt: str, settings: Callable[[], Style]) -> None:
        self._settings = settings
        self._offered = ""
        self._session = session
        self._toolbar = toolbar
        self._prompt = prompt
        keyboard = create_input()
        self._paste = Paste(keyboard)
        self._buffer = Buffer(
            history=_History(),
            completer=DynamicCompleter(self._completer),
            auto_suggest=AutoSuggestFromHistory(),
            enable_history_search=True,
            multiline=False,
            accept_handler=self._accept,
            on_text_changed=lambda buffer: self._ask_preview(),
        )
        self._app: Application[str] = Application(
            layout.Layout(self._screen(), self._buffer),
            STYLE,
            key_bindings=self._keys(),
            color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
            reverse_vi_search_direction=True,
            input=keyboard,
        )
        # Nothing here needs to know where the cursor is, so a terminal that cannot say is no cause for a warning.
        self._app.renderer.cpr_not_supported_callback = None
        self._previewer = Previewer()

    def ask(self) -> str:
        """The next line, pasted or typed."""
        self._paste.stop_on_ctrl_c()
        pasted = self._paste.lines
        if len(pasted) > 1:
            text = pasted.popleft()
            self._echo(text)
            return text
        self._buffer.reset(Document(pasted.pop() if pasted else self._offered))
        self._ask_preview()
        try:
            return self._app.run()
        finally:
            self._offered = ""
            self._previewer.rest()

    def offer(self, line: str) -> None:
        """Have this line waiting at the next prompt, unless the user has already begun another."""
        if not self._paste.waiting_keys():
            self._offered = printable(line)

    def fill_in(self, form: Form) -> str:
        """Show a form. Its line goes into the scrollback and the history, and is returned; nothing if it is left."""
        from .form_screen import FormScreen

        line = FormScreen(form, self._app, self._previewer, self._toolbar_window(), self._settings()).run()
        if line:
            self._echo(line)
        return line

    def is_pasting(self) -> bool:
        return self._paste.is_under_way()

    def drop_paste(self, pause: float) -> list[str]:
        return self._paste.drop(pause)

    def _echo(self, text: str) -> None:
        """Show and remember a line as if it had been typed."""
        self._app.print_text([("class:prompt", self._prompt), *colour(printable(text)), ("", "\n")])
        if text.strip():
            self._buffer.history.append_string(text)

    def _completer(self) -> Completer:
        # It knows every command and function, so loading it would delay the first prompt.
        from .completer import LineCompleter

        return LineCompleter(lambda: self._session.machine.state)

    def _ask_preview(self) -> None:
        if self._buffer.text != self._offered:
            self._offered = ""
        work = partial(prompt_preview, self._session.machine, self._buffer.text, self._settings())
        self._previewer.ask(work, self._app.invalidate)

    def _is_offering(self) -> bool:
        """Whether the line is still as it was offered, with the cursor at its end."""
        return bool(self._offered) and self._buffer.document.is_cursor_at_the_end

    def _accept(self, buffer: Buffer) -> bool:
        self._app.exit(result=buffer.text)
        return True

    def _keys(self) -> KeyBindingsBase:
        """The keys that the calculator adds to prompt_toolkit's own."""
        buffer = self._buffer
        keys = KeyBindings()
        typing = has_focus(buffer)
        offering = typing & Condition(self._is_offering)

        @keys.add(Keys.Any, filter=offering)
        def replace_offer(event: KeyPressEvent) -> None:
            """A space adds to the offered line, and any other character starts a new one."""
            if event.data.isprintable():
                buffer.document = Document(buffer.text + " " if event.data == " " else event.data)

        @keys.add("up", filter=offering)
        def go_back(event: KeyPressEvent) -> None:
            buffer.text = ""
            buffer.history_backward()

        @keys.add("enter", filter=typing)
        def enter(event: KeyPressEvent) -> None:
            buffer.validate_and_handle()

        @keys.add("c-c", filter=typing)
        @keys.add(Keys.SIGINT)
        def drop_line(event: KeyPressEvent) -> None:
            event.app.exit(result="")

        @keys.add("c-d", filter=offering | (typing & Condition(lambda: not buffer.text)))
        def leave(event: KeyPressEvent) -> None:
            event.app.exit(exception=EOFError)

        @keys.add("c-z")
        def suspend(event: KeyPressEvent) -> None:
            event.app.suspend_to_background()

        @keys.add("f2")
        def switch_toolbar(event: KeyPressEvent) -> None:
            self._toolbar.shown = not self._toolbar.shown

        @keys.add(Keys.BracketedPaste, filter=typing)
        def paste(event: KeyPressEvent) -> None:
            first, *others = event.data.replace("\r\n", "\n").replace("\r", "\n").split("\n")
            if offering():
                buffer.text = ""
            buffer.insert_text(first)
            if others:
                self._paste.lines.extend(others)
                buffer.validate_and_handle()

        return merge_key_bindings([load_auto_suggest_bindings(), keys])

    def _screen(self) -> layout.Container:
        search = SearchToolbar(ignore_case=True)
        suggestion = processors.ConditionalProcessor(
            processors.AppendAutoSuggestion(), has_focus(self._buffer) & ~is_done
        )
        line = layout.BufferControl(
            self._buffer,
            [suggestion, processors.BeforeInput(self._prompt, "class:prompt")],
            lexer=LineLexer(),
            search_buffer_control=search.control,
            preview_search=True,
        )
        # Room under the line for the menu, or else for the preview, so that the screen does not jump.
        under = layout.Window(
            layout.FormattedTextControl(self._preview),
            height=lambda: layout.Dimension(min=_MENU_ROWS if self._buffer.complete_state else 1),
            wrap_lines=True,
        )
        rows: list[layout.AnyContainer] = [
            layout.Window(line, wrap_lines=True, dont_extend_height=True),
            search,
            layout.ConditionalContainer(under, ~is_done),
            self._toolbar_window(),
        ]
        menu = layout.Float(layout.CompletionsMenu(_MENU_ROWS, scroll_offset=1), xcursor=True, ycursor=True)
        return layout.FloatContainer(layout.HSplit(rows), [menu])

    def _toolbar_window(self) -> layout.Container:
        text = layout.FormattedTextControl(lambda: [*self._toolbar.pieces(self._app.output.get_size().columns - 1)])
        window = layout.Window(text, style="class:toolbar", dont_extend_height=True)
        return layout.ConditionalContainer(window, ~is_done & Condition(lambda: self._toolbar.shown))

    def _preview(self) -> StyleAndTextTuples:
        if has_completions():
            return []
        found = self._previewer.latest
        said = [
            ("class:preview.error", str(found.error or "")),
            ("class:preview", found.text),
            ("class:preview.warning", f"warning: {found.warning}" if found.warning else ""),
            ("class:hint", _OFFERED if self._is_offering() else ""),
        ]
        room = self._app.output.get_size().columns - len(self._prompt) - 1
        pieces: StyleAndTextTuples = []
        for style, text in said:
            for line in wrapped_within(text, room, 2):
                pieces += [("", "\n"), (style, " " * len(self._prompt) + line)]
        return pieces[1:]
