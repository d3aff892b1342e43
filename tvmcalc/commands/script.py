"""`run`, and scripts on standard input."""

from __future__ import annotations

import os
from collections.abc import Iterator

from tvmcalc.calculator.command import Argument, command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.machine import Machine
from tvmcalc.calculator.session import Session
from tvmcalc.calculator.state import State
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_line
from tvmcalc.language.options import KEEP_GOING, Options
from tvmcalc.output.result import Result
from tvmcalc.tables.source import Source, check_stdin

from . import HOST


@command(
    Argument("FILE", "the script; - or nothing is standard input"),
    KEEP_GOING,
    examples=["run plan.tvm", "run plan.tvm --json --keep-going"],
)
def run(given: Given) -> Result:
    """A script starts from the defaults, or from --load NAME, and prints one result for each line that asks for one.

    It stops at the first line that fails.
    """
    path = given.arguments[0] if given.arguments else "-"
    check_stdin(path, given.stdin_free)
    # In the shell, the state is only what the same command line assigned.
    run_script(path, given.state if given.stdin_free or "load" in given else State(), given.options)
    return Result()


_running: list[str] = []
_DEEPEST = 20


def run_script(path: str, state: State, options: Options) -> None:
    if os.path.abspath(path) in _running or len(_running) >= _DEEPEST:
        raise BadInput(f"{path} runs itself, or scripts nest past the limit of {_DEEPEST}")
    _running.append(os.path.abspath(path))
    try:
        with Source(path) as source:
            Session(HOST, Machine(state), options).run_script(_lines(source), "keep-going" in options)
    finally:
        _running.pop()


def _lines(source: Source) -> Iterator[str]:
    rest = ""
    for text in source.texts():
        *lines, rest = (rest + text).split("\n")
        yield from lines
        check_line(rest)
    yield rest
