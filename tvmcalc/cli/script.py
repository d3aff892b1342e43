"""`run`, and scripts on standard input."""

import os
from collections.abc import Iterator
from typing import Annotated

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_line
from tvmcalc.files.formats.source import Source, check_stdin
from tvmcalc.language.options import KEEP_GOING, Options
from tvmcalc.language.state import State
from tvmcalc.output.result import Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import FLAG, PATH
from tvmcalc.session.machine import Machine
from tvmcalc.session.session import Session


def run(
    context: Context,
    *,
    file: Annotated[str, Parameter(PATH, "the script; - or nothing is standard input", positional=True)] = "-",
    keep_going: Annotated[bool, Parameter(FLAG, KEEP_GOING.help)] = False,
) -> None:
    """A script starts from the defaults, or from `load NAME`, and prints one result for each line that asks for one.

    It stops at the first line that fails.
    """
    check_stdin(file, context.stdin_free)
    # In the shell, the state is only what the same command line assigned.
    state = context.state if context.stdin_free or "load" in context.given else State()
    run_script(file, state, {name: [*map(str, texts)] for name, texts in context.given.items()}, keep_going)


@command(run, "run plan.tvm", "run plan.tvm --json --keep-going")
def show_run(nothing: None) -> Result:
    """The script's lines have shown their own results."""
    return Result()


_running: list[str] = []
_DEEPEST = 20


def run_script(path: str, state: State, options: Options, keep_going: bool) -> None:
    if os.path.abspath(path) in _running or len(_running) >= _DEEPEST:
        raise BadInput(f"{path} runs itself, or scripts nest past the limit of {_DEEPEST}")
    _running.append(os.path.abspath(path))
    try:
        with Source(path) as source:
            Session(Machine(state), options).run_script(_lines(source), keep_going)
    finally:
        _running.pop()


def _lines(source: Source) -> Iterator[str]:
    rest = ""
    for text in source.texts():
        *lines, rest = (rest + text).split("\n")
        yield from lines
        check_line(rest)
    yield rest
