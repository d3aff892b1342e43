"""`run`, and scripts on standard input."""

from __future__ import annotations

import os
from collections.abc import Iterator

from ..calculator.command import Argument, command
from ..calculator.given import Given
from ..calculator.machine import Machine
from ..calculator.session import Session
from ..calculator.state import State
from ..core.errors import BadInput
from ..core.limits import check_line
from ..language.options import KEEP_GOING, Options
from ..output.result import Result
from ..tables.source import Source, check_stdin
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
