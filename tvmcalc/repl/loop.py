"""Reading lines and running them until the user leaves. No error ends it."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING

from tvmcalc import __version__
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.messages import Suggestion
from tvmcalc.core.wording import counted
from tvmcalc.files.folder import data_folder
from tvmcalc.language.lines import Line
from tvmcalc.language.syntax.words import continued, split_lines
from tvmcalc.output.messages import report_error, report_failure, report_notes, write_aside
from tvmcalc.output.printing import show
from tvmcalc.output.result import Result
from tvmcalc.output.streams import is_terminal, terminal_width
from tvmcalc.output.style import Style, read_style
from tvmcalc.output.text import wrapped
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.machine import Machine
from tvmcalc.session.repl_words import repl_word
from tvmcalc.session.session import Session

from .autosave import Autosave, has_work_to_resume
from .plain_prompt import PlainPrompt
from .preview import lacks_input, suggested_line
from .settings import after_set, described
from .toolbar import Toolbar

if TYPE_CHECKING:
    from .prompt import Prompt

PROMPT = "tvm> "
STARTUP = "startup.tvm"
# Seconds. A terminal holds back the rest of a long paste until there is room for it.
_PASTE_PAUSE = 0.03
_WELCOME = f"""\
tvmcalc {__version__}. Money received is positive, and money paid is negative.
Try a mortgage:  n=30y i=6.5 py=12 pv=200k solve pmt
Or type form to be asked. help shows more, Tab completes, and Ctrl-D quits."""
_RESUME = "load last takes up the work that you left."


def run_repl(session: Session) -> None:
    if session.style.path:
        raise BadInput("--output needs a line or a script to run", "In the REPL, add it to a command.")
    for line in (*_WELCOME.splitlines(), *([_RESUME] if has_work_to_resume() else [])):
        print("\n".join(wrapped(line, terminal_width(sys.stdout))))
    _Repl(session).run()


class _Repl:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._settings = Style()
        self._toolbar = Toolbar(lambda: session.machine.state)
        self._plain = PlainPrompt(self._toolbar, PROMPT)
        # Without a full prompt there is no form and no pager. So it is while the start-up file runs.
        self._full: Prompt | None = None
        session.show = self._show

    def run(self) -> None:
        session = self._session
        autosave = self._start_up()
        if is_terminal(sys.stdout) and os.environ.get("TERM") != "dumb":
            from .prompt import Prompt

            self._full = Prompt(session, self._toolbar, PROMPT, lambda: self._settings)
        stopped = False
        while not session.has_quit:
            try:
                # Said here, where a second Ctrl-C is caught too.
                if stopped:
                    not_run = self._end_paste()
                    write_aside([""])
                    report_notes("stopped; the registers are as they were", *not_run)
                    stopped = False
                try:
                    self._run_next()
                finally:
                    autosave.keep(session.machine.state)
            except EOFError:
                return
            except KeyboardInterrupt:
                stopped = True

    def _start_up(self) -> Autosave:
        """Run the start-up file, whose faults never keep the REPL shut. Returns what keeps the work after it."""
        session = self._session
        self._session = Session(Machine(), session.options)
        self._session.show = self._show
        try:
            for number, text in enumerate(_startup_lines(), 1):
                try:
                    self._run(text)
                    self._session.has_quit = False
                except TvmError as error:
                    report_error(error, f"{STARTUP}, line {number}")
                except Exception as error:
                    report_failure(error)
        except KeyboardInterrupt:
            report_notes(f"stopped; the rest of {STARTUP} was not run")
        usual = self._session.machine.state
        self._session = session
        # What the shell's command asked for wins, and undo does not reach back into the file.
        if session.machine == Machine():
            session.machine = Machine(usual)
        return Autosave(session.machine.state, usual)

    def _run_next(self) -> None:
        text = (self._full or self._plain).ask()
        try:
            self._run(text)
        except (OSError, EOFError):
            raise  # The terminal has gone.
        except Exception as error:
            # Before the error shows, so that what is typed in answer to it is not taken for more of the paste.
            not_run = self._end_paste()
            if isinstance(error, TvmError):
                report_error(error)
                if self._full and not not_run:
                    self._full.offer(suggested_line(error))
            else:
                report_failure(error)
            report_notes(*not_run)

    def _end_paste(self) -> list[str]:
        """Drop the rest of a paste, which may build on the line that did not finish. Returns the note that says so."""
        count = sum(1 for line in (self._full or self._plain).drop_paste(_PASTE_PAUSE) if line.strip())
        return [f"{counted(count, 'pasted line')} {'was' if count == 1 else 'were'} not run"] if count else []

    def _run(self, text: str) -> None:
        session = self._session
        parts = split_lines(continued(text))
        for place, part in enumerate(parts):
            if session.has_quit:
                return
            word = repl_word(part, session.machine.state.names)
            if word and "--help" in part.split():
                self._run(f"help {word}")
            elif word == "set":
                self._set(part)
            elif word == "form":
                self._open_form(part)
            else:
                self._run_or_ask(part, parts[place + 1 :])

    def _set(self, text: str) -> None:
        self._settings = after_set(self._settings, text)
        self._toolbar.numbers = self._settings.numbers
        if "digits" in text.lower():
            self._session.options.pop("digits", None)
        if self._full or len(text.split()) == 1:
            report_notes(f"tables show {described(self._settings)}")

    def _open_form(self, text: str) -> None:
        from .form import form_named

        form = form_named(text, self._session.machine)
        if not self._full:
            raise BadInput("a form cannot open here", "It needs a prompt on a terminal that can move its cursor.")
        if line := self._full.fill_in(form):
            self._run_line(line)

    def _run_or_ask(self, text: str, later: list[str]) -> None:
        """Run a line. If it is refused, find its correction or else, if its command lacks an input, open its form."""
        try:
            self._run_line(text)
        except TvmError as refusal:
            from tvmcalc.session.corrections import correct

            error = correct(self._session.machine, ";".join([text, *later]), refusal)
            if not self._full or self._full.is_pasting() or not lacks_input(text, error):
                raise error from None
            from .form import Form

            typed = read_line(text)
            if not (line := self._full.fill_in(Form(typed.command, self._session.machine, typed))):
                raise error from None
            self._run_line(line)

    def _run_line(self, text: str) -> None:
        line = read_line(text)
        if line.options and not (line.command or line.expression or line.changes):
            line = _for_options_alone(line)
        if self._may_page() and any(word.text in ("--help", "-h") for word in line.words):
            from tvmcalc.output.pager import paging

            # Typer prints this help itself.
            with paging():
                self._session.run(line)
            return
        if written := self._session.run(line):
            report_notes(f"wrote {written}")
        self._follow_up(line)

    def _may_page(self) -> bool:
        """A pager would take the rest of a paste for its keys."""
        return self._full is not None and not self._full.is_pasting()

    def _show(self, result: Result, style: Style) -> None:
        if not style.path and style.form in ("", "table") and is_terminal(sys.stdout):
            digits = self._settings.digits if style.digits is None else style.digits
            style = style._replace(digits=digits, numbers=self._settings.numbers)
        if style.path or not self._may_page():
            show(result, style)
            return
        from tvmcalc.output.pager import show_paged

        show_paged(result, style)

    def _follow_up(self, line: Line) -> None:
        """The REPL's own part in `save` and `toolbar`, once the line has run."""
        if line.command not in ("save", "toolbar"):
            return
        options, words = read_words(line)
        if "help" in options:
            return
        if line.command == "save":
            report_notes(f"saved; load {words[0].text} opens it")
        else:
            self._toolbar.shown = words[0].text.lower() == "on" if words else not self._toolbar.shown


def _startup_lines() -> list[str]:
    path = data_folder() / STARTUP
    try:
        return path.read_text("utf-8-sig", "replace").splitlines()
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        report_error(BadInput(f"cannot read {path}: {error.strerror}"))
        return []


def _for_options_alone(line: Line) -> Line:
    """The line to run for one of nothing but options, some of which mean more in the REPL."""
    if "help" in line.options:
        return read_line("help")
    if "version" in line.options:
        print(f"tvmcalc {__version__}")
        return read_line("")
    if "digits" in line.options and "load" not in line.options:
        keeping = Suggestion("To keep it until you quit:", line=f"set digits {read_style(line.options).digits}")
        raise BadInput("--digits applies to one line, and this one has nothing to show", "", [keeping])
    return line
