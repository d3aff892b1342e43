"""Chooses a calculator line, a script, the REPL or Typer, and imports only what that needs."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence

from tvmcalc.calculator.machine import Machine, read_words, step
from tvmcalc.calculator.session import Session, read_line
from tvmcalc.commands import HOST
from tvmcalc.core.errors import TvmError
from tvmcalc.language.lines import Line
from tvmcalc.language.words import shell_lines
from tvmcalc.output.messages import report_error, report_failure
from tvmcalc.output.text import prepare_streams

from . import __version__

_INTERRUPTED = 130


def main() -> int:
    # Nothing here multiplies matrices, and starting a thread for each core would slow NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Looking for garbage among freshly imported modules, and again at exit, is time wasted.
    gc.set_threshold(50_000)
    prepare_streams()
    try:
        return exit_code(sys.argv[1:])
    except Exception as error:
        report_failure(error)
        return TvmError.exit_code
    finally:
        gc.freeze()


def exit_code(arguments: Sequence[str]) -> int:
    try:
        run(arguments)
        sys.stdout.flush()
    except TvmError as error:
        report_error(error)
        return error.exit_code
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            report_error(TvmError(f"cannot write the output: {error.strerror}"))
            return TvmError.exit_code
    return 0


def run(arguments: Sequence[str]) -> None:
    lines = [read_line(text) for text in shell_lines(arguments) if text.strip()] or [Line([], {})]
    last = lines[-1]
    if "version" in last.options:
        print(f"tvmcalc {__version__}")
    elif "help" in last.options and not last.command:
        from tvmcalc.commands.app import print_help

        print_help()
    elif any(line.changes or line.command or line.expression for line in lines):
        _run_one_shot(lines)
    elif sys.stdin is not None and sys.stdin.isatty():
        from tvmcalc.repl.loop import run_repl

        run_repl(Session(HOST, step(Machine(), last, HOST).machine, last.options))
    else:
        from tvmcalc.commands.script import run_script

        run_script("-", step(Machine(), last, HOST).machine.state, last.options)


def _run_one_shot(lines: list[Line]) -> None:
    if not any(line.command or line.expression for line in lines):
        assigns = any(change.verb == "set" for line in lines for change in line.changes)
        lines[-1] = lines[-1]._replace(command="solve" if assigns else "show")
    # Output options at either end of several lines are meant for them all.
    shared = lines[0].options | read_words(lines[-1], HOST)[0] if len(lines) > 1 else {}
    session = Session(HOST._replace(stdin_free=True), Machine(), shared)
    keep_going = len(lines) > 1 and any("keep-going" in line.options for line in lines)
    session.run_lines(lines, keep_going)


if __name__ == "__main__":
    sys.exit(main())
