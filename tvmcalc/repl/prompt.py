"""The prompt on the screen: the line, the preview under it, the completion menu, the toolbar and the keys."""

import os
import textwrap
from collections.abc import Iterable
from contextlib import suppress

from prompt_toolkit import layout
from prompt_toolkit.application import Application
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.buffer import Buffer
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

from tvmcalc.output.text import printable
from tvmcalc.session.folder import data_folder
from tvmcalc.session.session import Session

from .completer import LineCompleter
from .lexer import STYLE, LineLexer
from .paste import Paste
from .preview import Previewer
from .toolbar import Toolbar

_MENU_ROWS = 8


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
    def __init__(self, session: Session, toolbar: Toolbar, prompt: str) -> None:
        self._session = session
        self._toolbar = toolbar
        self._prompt = prompt
        keyboard = create_input()
        self._paste = Paste(keyboard)
        self._buffer = Buffer(
            history=_History(),
            completer=LineCompleter(lambda: session.machine.state),
            auto_suggest=AutoSuggestFromHistory(),
            enable_history_search=True,
            multiline=False,
            accept_handler=self._accept,
            on_text_changed=lambda buffer: self._previewer.ask(session.machine, buffer.text),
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
        self._previewer = Previewer(self._app.invalidate)

    def ask(self) -> str:
        """The next line, pasted or typed."""
        self._paste.stop_on_ctrl_c()
        pasted = self._paste.lines
        if len(pasted) > 1:
            text = pasted.popleft()
            print(self._prompt + printable(text), flush=True)
            if text.strip():
                self._buffer.history.append_string(text)
            return text
        self._buffer.reset(Document(pasted.pop() if pasted else ""))
        self._previewer.ask(self._session.machine, self._buffer.text)
        try:
            return self._app.run()
        finally:
            self._previewer.rest()

    def drop_paste(self, pause: float) -> list[str]:
        return self._paste.drop(pause)

    def _accept(self, buffer: Buffer) -> bool:
        self._app.exit(result=buffer.text)
        return True

    def _keys(self) -> KeyBindingsBase:
        """The keys that the calculator adds to prompt_toolkit's own."""
        buffer = self._buffer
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
            self._toolbar.shown = not self._toolbar.shown

        @keys.add(Keys.BracketedPaste, filter=typing)
        def paste(event: KeyPressEvent) -> None:
            first, *others = event.data.replace("\r\n", "\n").replace("\r", "\n").split("\n")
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
        toolbar = layout.Window(
            layout.FormattedTextControl(self._toolbar_text), style="class:toolbar", dont_extend_height=True
        )
        rows: list[layout.AnyContainer] = [
            layout.Window(line, wrap_lines=True, dont_extend_height=True),
            search,
            layout.ConditionalContainer(under, ~is_done),
            layout.ConditionalContainer(toolbar, ~is_done & Condition(lambda: self._toolbar.shown)),
        ]
        menu = layout.Float(layout.CompletionsMenu(_MENU_ROWS, scroll_offset=1), xcursor=True, ycursor=True)
        return layout.FloatContainer(layout.HSplit(rows), [menu])

    def _preview(self) -> StyleAndTextTuples:
        text, is_error = self._previewer.latest
        if has_completions() or not text:
            return []
        room = self._app.output.get_size().columns - len(self._prompt) - 1
        lines = textwrap.wrap(text, max(room, 20), max_lines=2, placeholder=" ...")
        indent = " " * len(self._prompt)
        style = "class:preview.error" if is_error else "class:preview"
        return [(style, "\n".join(indent + line for line in lines))]

    def _toolbar_text(self) -> StyleAndTextTuples:
        pieces: StyleAndTextTuples = []
        for row in self._toolbar.rows(self._app.output.get_size().columns - 1):
            if pieces:
                pieces.append(("", "\n"))
            pieces.extend(row)
        return pieces
