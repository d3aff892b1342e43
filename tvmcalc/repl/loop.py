"""Reading lines and running them until the user leaves. No error ends it."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable

from tvmcalc import __version__
from tvmcalc.calculator.help import EXAMPLE
from tvmcalc.calculator.machine import Host, read_words
from tvmcalc.calculator.session import Session, read_line
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.language.lines import Line
from tvmcalc.language.words import continued, split_lines
from tvmcalc.output.messages import report_error, report_failure, report_notes

from .autosave import Autosave
from .toolbar import Toolbar

PROMPT = "tvm> "
_WELCOME = f"""\
tvmcalc {__version__}. Money received is positive, and money paid is negative.
Try a mortgage:  {EXAMPLE}
help shows more, Tab completes, and Ctrl-D quits."""


def run_repl(session: Session) -> None:
    if session.style.path:
        raise BadInput("--output needs a line or a script to run", "In the REPL, add it to a command.")
    print(_WELCOME)
    toolbar, autosave = Toolbar(lambda: session.machine.state), Autosave(session.machine.state)
    ask = _plain_asker(toolbar)
    if sys.stdout.isatty() and os.environ.get("TERM") != "dumb":
        from .prompt import Prompt

        ask = Prompt(session, toolbar, PROMPT).ask
    stopped = False
    while not session.has_quit:
        try:
            # Said here, where a second Ctrl-C is caught too.
            if stopped:
                print(file=sys.stderr)
                report_notes(["stopped; the registers are as they were"])
                stopped = False
            try:
                _run(session, ask(), toolbar)
            finally:
                autosave.keep(session.machine.state)
        except EOFError:
            return
        except KeyboardInterrupt:
            stopped = True


def _run(session: Session, text: str, toolbar: Toolbar) -> None:
    try:
        for part in split_lines(continued(text)):
            if not session.has_quit:
                written = session.run(line := read_line(part))
                report_notes([f"wrote {written}"] if written else [])
                _follow_up(line, session.host, toolbar)
    except TvmError as error:
        report_error(error)
    except OSError:
        raise  # The terminal has gone.
    except Exception as error:
        report_failure(error)


def _follow_up(line: Line, host: Host, toolbar: Toolbar) -> None:
    """The REPL's own part in `save` and `toolbar`, once the line has run."""
    if line.command not in ("save", "toolbar"):
        return
    options, words = read_words(line, host)
    if "help" in options:
        return
    if line.command == "save":
        report_notes([f"saved; load {words[0].text} opens it"])
    else:
        toolbar.shown = words[0].text.lower() == "on" if words else not toolbar.shown


def _plain_asker(toolbar: Toolbar) -> Callable[[], str]:
    """Where the cursor cannot be moved, the toolbar is printed whenever it changes."""
    printed = toolbar.text(80)

    def ask() -> str:
        nonlocal printed
        if toolbar.shown and printed != toolbar.text(80):
            print(printed := toolbar.text(80), file=sys.stderr)
        sys.stdout.flush()
        print(PROMPT, end="", file=sys.stderr, flush=True)
        if not (data := sys.stdin.buffer.readline()):
            print(file=sys.stderr)
            raise EOFError
        return data.decode(sys.stdin.encoding, "replace").rstrip("\r\n")

    return ask
