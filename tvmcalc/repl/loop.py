"""Reading lines and running them until the user leaves. No error ends it."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING

from tvmcalc import __version__
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.language.lines import Line
from tvmcalc.language.syntax.words import continued, split_lines
from tvmcalc.output.messages import report_error, report_failure, report_notes, write_aside
from tvmcalc.output.streams import is_terminal
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.help import EXAMPLE
from tvmcalc.session.session import Session

from .autosave import Autosave
from .plain_prompt import PlainPrompt
from .toolbar import Toolbar

if TYPE_CHECKING:
    from .prompt import Prompt

PROMPT = "tvm> "
# Seconds. A terminal holds back the rest of a long paste until there is room for it.
_PASTE_PAUSE = 0.03
_WELCOME = f"""\
tvmcalc {__version__}. Money received is positive, and money paid is negative.
Try a mortgage:  {EXAMPLE}
help shows more, Tab completes, and Ctrl-D quits."""


def run_repl(session: Session) -> None:
    if session.style.path:
        raise BadInput("--output needs a line or a script to run", "In the REPL, add it to a command.")
    print(_WELCOME)
    toolbar = Toolbar(lambda: session.machine.state)
    autosave = Autosave(session.machine.state)
    prompt = _prompt(session, toolbar)
    stopped = False
    while not session.has_quit:
        try:
            # Said here, where a second Ctrl-C is caught too.
            if stopped:
                not_run = _end_paste(prompt)
                write_aside([""])
                report_notes("stopped; the registers are as they were", *not_run)
                stopped = False
            try:
                _run_next(session, prompt, toolbar)
            finally:
                autosave.keep(session.machine.state)
        except EOFError:
            return
        except KeyboardInterrupt:
            stopped = True


def _prompt(session: Session, toolbar: Toolbar) -> Prompt | PlainPrompt:
    if not is_terminal(sys.stdout) or os.environ.get("TERM") == "dumb":
        return PlainPrompt(toolbar, PROMPT)
    from .prompt import Prompt

    return Prompt(session, toolbar, PROMPT)


def _run_next(session: Session, prompt: Prompt | PlainPrompt, toolbar: Toolbar) -> None:
    text = prompt.ask()
    try:
        _run(session, text, toolbar)
    except OSError:
        raise  # The terminal has gone.
    except Exception as error:
        # Before the error shows, so that what is typed in answer to it is not taken for more of the paste.
        not_run = _end_paste(prompt)
        if isinstance(error, TvmError):
            report_error(error)
        else:
            report_failure(error)
        report_notes(*not_run)


def _end_paste(prompt: Prompt | PlainPrompt) -> list[str]:
    """Drop the rest of a paste, which may build on the line that did not finish. Returns the note that says so."""
    count = sum(1 for line in prompt.drop_paste(_PASTE_PAUSE) if line.strip())
    if count == 1:
        return ["1 pasted line was not run"]
    return [f"{count:,} pasted lines were not run"] if count else []


def _run(session: Session, text: str, toolbar: Toolbar) -> None:
    for part in split_lines(continued(text)):
        if session.has_quit:
            return
        line = read_line(part)
        if written := session.run(line):
            report_notes(f"wrote {written}")
        _follow_up(line, toolbar)


def _follow_up(line: Line, toolbar: Toolbar) -> None:
    """The REPL's own part in `save` and `toolbar`, once the line has run."""
    if line.command not in ("save", "toolbar"):
        return
    options, words = read_words(line)
    if "help" in options:
        return
    if line.command == "save":
        report_notes(f"saved; load {words[0].text} opens it")
    else:
        toolbar.shown = words[0].text.lower() == "on" if words else not toolbar.shown
