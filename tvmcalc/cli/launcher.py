"""Chooses a calculator line, a script, the REPL or the help, and imports only what that needs."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from tvmcalc import __version__
from tvmcalc.core.errors import TvmError
from tvmcalc.language.lines import Line, as_variable
from tvmcalc.language.syntax.words import shell_lines
from tvmcalc.output.streams import is_terminal
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.machine import Machine, step
from tvmcalc.session.session import Session, corrected


def launch(arguments: Sequence[str]) -> None:
    texts = [text for text in shell_lines(arguments) if text.strip()]
    with _correcting(texts):
        lines = [read_line(text) for text in texts] or [Line([], {})]
    last = lines[-1]
    if "version" in last.options:
        print(f"tvmcalc {__version__}")
    elif "help" in last.options and not last.command:
        from tvmcalc.commands.typer_app import ask_typer

        ask_typer("", ["--help"])
    elif any(line.changes or line.command or line.expression for line in lines):
        run_one_shot(lines)
    elif is_terminal(sys.stdin):
        from tvmcalc.repl.loop import run_repl

        run_repl(Session(step(Machine(), last).machine, last.options, may_ask=True))
    else:
        from .script import run_script

        run_script("-", step(Machine(), last).machine.state, last.options, "keep-going" in last.options)


def run_one_shot(lines: list[Line]) -> None:
    if not any(line.command or line.expression for line in lines):
        assigns = any(change.verb == "set" for line in lines for change in line.changes)
        lines[-1] = lines[-1]._replace(command="solve" if assigns else "show")
    shared = {}
    if len(lines) > 1:
        # Output options at either end of several lines are meant for them all.
        with _correcting([line.text for line in lines]):
            shared = lines[0].options | read_words(as_variable(lines[-1]) or lines[-1])[0]
    keep_going = len(lines) > 1 and any("keep-going" in line.options for line in lines)
    Session(Machine(), shared, stdin_free=True, may_ask=True).run_lines(lines, keep_going)


@contextmanager
def _correcting(texts: Sequence[str]) -> Iterator[None]:
    """Correct the lines if one is refused before any has run."""
    try:
        yield
    except TvmError as error:
        raise corrected(Machine(), texts, error) from None
