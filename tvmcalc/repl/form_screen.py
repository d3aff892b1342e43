"""A form on the screen: its fields, which scroll if they are many, with the answer live under them."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from prompt_toolkit import layout
from prompt_toolkit.application import Application
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.lexers import DynamicLexer, SimpleLexer

from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Level
from tvmcalc.language.options import Holds
from tvmcalc.output.numbers import display, figure_text, restyled, row_texts
from tvmcalc.output.result import ANSWER, DETAIL, Result
from tvmcalc.output.style import Style
from tvmcalc.output.text import printable, wrapped_within

from .form import YES, Field, Form, nudged
from .preview import Previewer

Rows = list[StyleAndTextTuples]

_KEYS = "Tab moves, PgUp/PgDn nudge, Enter runs, Esc leaves"
_ANSWER_ROWS = 6
_HELP_ROWS = 3


class FormScreen:
    """`like` is the prompt's application, whose terminal and colours it shares. `toolbar` is drawn under it."""

    def __init__(
        self, form: Form, like: Application[str], previewer: Previewer, toolbar: layout.Container, settings: Style
    ) -> None:
        self._form = form
        self._previewer = previewer
        self._toolbar = toolbar
        self._settings = settings
        self._texts = dict(form.start)
        self._label_width = max(len(field.label) for field in form.fields) + 4
        self._top = 0
        self._place = 0
        self._untouched = True
        self._buffer = Buffer(multiline=False, on_text_changed=self._changed)
        self._app: Application[str] = Application(
            layout.Layout(self._screen(), self._buffer),
            like.style,
            key_bindings=self._keys(),
            color_depth=like.color_depth,
            erase_when_done=True,
            input=like.input,
            output=like.output,
        )
        self._app.renderer.cpr_not_supported_callback = None
        self._app.ttimeoutlen = 0.05  # How long Esc waits to see whether it starts an arrow key.

    def run(self) -> str:
        """The form's line once Enter is pressed, or nothing if the form is left."""
        self._go_to(self._form.first_place)
        self._ask()
        try:
            return self._app.run()
        finally:
            self._previewer.rest()

    @property
    def _field(self) -> Field:
        return self._form.fields[self._place]

    def _filled(self) -> dict[str, str]:
        return {name: text.strip() for name, text in self._texts.items() if text.strip()}

    def _changed(self, buffer: Buffer) -> None:
        self._texts[self._field.name] = buffer.text
        self._untouched = False
        self._ask()

    def _ask(self) -> None:
        self._previewer.ask(partial(self._form.answer, self._filled()), self._app.invalidate)

    def _go_to(self, place: int) -> None:
        self._place = place % len(self._form.fields)
        self._buffer.reset(Document(self._texts.get(self._field.name, "")))
        self._untouched = True

    def _is_selected(self) -> bool:
        """Whether typing replaces the field's text, as it does until that has been edited or the cursor moved."""
        return self._untouched and self._buffer.document.is_cursor_at_the_end

    def _type(self, text: str) -> None:
        if self._field.parameter.kind.holds is Holds.FLAG:
            self._buffer.document = Document(
                YES if text.lower() == "y" or (text == " " and not self._buffer.text) else ""
            )
        elif self._is_selected() and text != " ":
            self._buffer.document = Document(text)
        else:
            self._buffer.insert_text(text)
        self._untouched = False

    def _enter(self) -> None:
        """Run the line. If it has an error, go to the field at fault, or else on to the next."""
        error = self._previewer.wait().error
        names = [field.name for field in self._form.fields]
        if not error:
            # Work that was too slow for a preview has not shown that there is a line.
            with suppress(TvmError):
                self._app.exit(result=self._form.line(self._filled()))
        else:
            self._go_to(names.index(error.parameter) if error.parameter in names else self._place + 1)

    def _nudge(self, direction: int) -> None:
        text = self._buffer.text.strip() or self._field.default
        if (changed := nudged(self._field, text, direction)) != text:
            self._buffer.document = Document(changed)

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()

        def bind(action: Callable[[], None], *names: str) -> None:
            for name in names:
                keys.add(name, eager=True)(lambda event: action())

        bind(lambda: self._go_to(self._place + 1), "tab", "down")
        bind(lambda: self._go_to(self._place - 1), "s-tab", "up")
        bind(lambda: self._nudge(1), "pageup")
        bind(lambda: self._nudge(-1), "pagedown")
        bind(self._enter, "enter")
        bind(lambda: self._app.exit(result=""), "escape", "c-c", "c-d", Keys.SIGINT)
        bind(lambda: self._app.suspend_to_background(), "c-z")

        @keys.add(Keys.Any)
        def typed(event: KeyPressEvent) -> None:
            if event.data.isprintable():
                self._type(event.data)

        @keys.add(Keys.BracketedPaste)
        def pasted(event: KeyPressEvent) -> None:
            self._type(printable(" ".join(event.data.split())))

        return keys

    def _screen(self) -> layout.Container:
        def window(rows: Callable[[], Rows], width: int | None = None) -> layout.Window:
            def text() -> StyleAndTextTuples:
                return [piece for row in rows() for piece in (("", "\n"), *row)][1:]

            def height() -> layout.Dimension:
                # On a tiny screen, everything gives way to the field that is being typed in.
                count = len(rows())
                return layout.Dimension(min=0, preferred=count, max=count)

            return layout.Window(layout.FormattedTextControl(text), width=width, height=height)

        placeholder = layout.processors.AfterInput(lambda: [] if self._buffer.text else [self._blank(self._field)])
        selected = SimpleLexer("reverse")
        highlight = DynamicLexer(lambda: selected if self._is_selected() else None)
        editing = [
            window(lambda: [[("class:form.current", f"> {self._field.label}")]], self._label_width),
            layout.Window(
                layout.BufferControl(self._buffer, [placeholder], lexer=highlight),
                width=lambda: self._input_width,
                wrap_lines=True,
                dont_extend_height=True,
                style="class:form.input",
            ),
            window(lambda: [[("", "  "), piece] for piece in self._beside(self._field)]),
        ]
        parts = [window(self._above), layout.VSplit(editing), window(self._below), window(self._answer)]
        return layout.HSplit([*parts, layout.Window(), self._toolbar])

    @property
    def _width(self) -> int:
        return self._app.output.get_size().columns - 1

    @property
    def _input_width(self) -> int:
        return max((self._width - self._label_width) * 2 // 5 - 4, 10)

    def _wrapped(self, style: str, text: str, most: int, width: int = 0) -> StyleAndTextTuples:
        """The text in at most so many rows, each as one piece."""
        return [(style, line) for line in wrapped_within(text, width or self._width - 2, most)]

    def _heading(self) -> Rows:
        is_tall = self._app.output.get_size().rows >= 20
        about = self._wrapped("", self._form.about, 2) if is_tall else []
        return [[piece] for piece in (*self._wrapped("bold", self._form.title, 2), *about, ("class:hint", _KEYS))]

    def _shown(self) -> range:
        """The places of the fields that fit, which follow the cursor."""
        size = self._app.output.get_size()
        toolbar = self._toolbar.preferred_height(size.columns, size.rows).preferred
        # Besides these, two rows count the fields out of sight, and another field's error may take one more.
        room = max(size.rows - len(self._heading()) - _HELP_ROWS - _ANSWER_ROWS - toolbar - 2, 1)
        self._top = max(min(self._top, self._place), self._place - room + 1)
        return range(self._top, min(self._top + room, len(self._form.fields)))

    def _above(self) -> Rows:
        first = self._shown().start
        return [*self._heading(), _more(first, "above"), *self._rows(first, self._place)]

    def _below(self) -> Rows:
        end = self._shown().stop
        return [*self._rows(self._place + 1, end), _more(len(self._form.fields) - end, "below")]

    def _rows(self, start: int, end: int) -> Rows:
        rows: Rows = []
        width = self._input_width
        for field in self._form.fields[start:end]:
            typed = self._texts.get(field.name)
            style, text = ("", typed) if typed else self._blank(field)
            text = text if len(text) <= width else text[: width - 3] + "..."
            lead = [("", f"  {field.label}".ljust(self._label_width)), (style, printable(text).ljust(width + 2))]
            for piece in self._beside(field):
                rows.append([*lead, piece])
                lead = [("", " " * (self._label_width + width + 2))]
        return rows

    def _beside(self, field: Field) -> StyleAndTextTuples:
        """The rows beside a field: its error if it has one, or else its help."""
        error = self._previewer.latest.error
        width = self._width - self._label_width - self._input_width - 2
        is_current = field is self._field
        if error and error.parameter == field.name:
            return self._wrapped("class:preview.error", str(error), _HELP_ROWS if is_current else 2, width)
        style, most = ("", _HELP_ROWS) if is_current else ("class:hint", 1)
        return self._wrapped(style, field.help, most, width) or [("", "")]

    def _blank(self, field: Field) -> tuple[str, str]:
        """What a blank field shows: the value that the calculation found or used for it, or its default."""
        result = self._previewer.latest.result
        if result and (figure := self._form.echo(field, result)):
            with suppress(TvmError), calculating():
                if figure.role == ANSWER:
                    return "class:preview bold", figure_text(figure, self._settings)
                return "class:hint", restyled(display(figure.value, figure.kind), self._settings.numbers)
        return "class:hint", field.default

    def _answer(self) -> Rows:
        found = self._previewer.latest
        pieces: StyleAndTextTuples = []
        if found.result:
            said = sorted(found.result.messages, key=lambda message: message.level is not Level.WARNING)
            style = "class:preview.warning" if found.warning else "class:hint"
            notes = self._wrapped(style, f"{said[0].level.value}: {said[0].text}", 2) if said else []
            if advice := self._form.advice(self._filled()):
                notes = [*self._wrapped("class:preview.warning", advice, 3), *(notes if found.warning else [])]
            # A figure past the limits cannot be written, which Enter will report.
            with suppress(TvmError), calculating():
                for style, text in _figures(found.result, self._settings)[: _ANSWER_ROWS - len(notes)]:
                    pieces += self._wrapped(style, text, 1)
                pieces += notes
        elif found.error and found.error.parameter not in (field.name for field in self._form.fields):
            pieces = self._wrapped("", str(found.error), _ANSWER_ROWS)
        elif found.error:
            pieces = [("class:preview.error", f"The answer waits for {found.error.parameter.lower()} to be corrected.")]
        elif found.reads_files:
            pieces = [("", "Enter reads the file, and gives the answer.")]
        return [[("", "  "), piece] for piece in pieces] + [[]] * (_ANSWER_ROWS - len(pieces))


def _more(count: int, side: str) -> StyleAndTextTuples:
    return [("class:hint", f"  ... {count} more {side}" if count else "")]


def _figures(result: Result, settings: Style) -> list[tuple[str, str]]:
    """The answers and then the details, a row for each. A result without an answer shows the start of its table."""
    figures = [figure for role in (ANSWER, DETAIL) for figure in result.shown_figures if figure.role == role]
    table = result.view or result.table
    if figures and (result.answer or not table):
        styles = ["class:preview bold" if figure.role == ANSWER else "" for figure in figures]
        rows = [[" ".join(figure.label.split()), figure_text(figure, settings)] for figure in figures]
        remarks = [figure.remark for figure in figures]
    elif table:
        rows = [[column.label for column in table.shown_columns]]
        rows += [row_texts(row, table, settings) for row in table.rows[:_ANSWER_ROWS]]
        styles = ["bold", *["class:preview"] * (len(rows) - 1)]
        remarks = [""] * len(rows)
    else:
        return []
    widths = [max(map(len, cells)) for cells in zip(*rows[:_ANSWER_ROWS], strict=True)]
    texts = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
    return [(style, f"{text}  {remark}") for style, text, remark in zip(styles, texts, remarks, strict=True)]
