"""The answer or the error, while the line is still being typed. It works on a copy, in a thread of its own."""

import os
import sys
import threading
import time
from collections.abc import Callable
from inspect import CO_GENERATOR
from types import FrameType
from typing import NamedTuple

from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.language.lines import Line
from tvmcalc.language.syntax.words import continued, split_lines
from tvmcalc.output.numbers import with_unit
from tvmcalc.output.result import ANSWER, Result
from tvmcalc.output.text import printable
from tvmcalc.registry import COMMANDS
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.machine import Machine, step
from tvmcalc.session.summary import summary

# These read or write files, or print by themselves.
_NEVER_RUN = {"save", "worksheets", "help", *(name for name in COMMANDS if COMMANDS[name].nature != "calculation")}
_NEVER_WITH = {"file", "load", "help"}
_PATIENCE = 2.0
_PACKAGE = os.path.dirname(os.path.dirname(__file__))


class Preview(NamedTuple):
    text: str = ""
    is_error: bool = False


def preview(machine: Machine, text: str) -> Preview:
    try:
        before = machine.state
        result = Result()
        for part in filter(str.strip, split_lines(continued(text))):
            if _touches_files(line := read_line(part)):
                return Preview()
            machine, result, *_ = step(machine, line)
        with calculating():
            answers = _answers(result) if result.answer and line.command != "show" else []
        changes = [entry for name, entry in summary(machine.state) if (name, entry) not in summary(before)]
        return Preview(printable("  ".join(answers or changes)))
    except TvmError as error:
        return Preview(printable(str(error)), is_error=True)


def _answers(result: Result) -> list[str]:
    """The answers, and the unknowns of a `where`, which show a misspelt name before the line is entered."""
    figures = [figure for figure in result.figures if figure.role == ANSWER]
    answers = [f"{figure.key} = {with_unit(figure.value, figure.kind)}".removeprefix("value ") for figure in figures]
    if figures[0].key == "value" and result.solutions and result.view:
        unknowns = ", ".join(f"{name} = {with_unit(value, 'number')}" for name, value in result.solutions[0].items())
        answers.append(f"where {unknowns}")
    return answers


def _touches_files(line: Line) -> bool:
    loads = any(change.verb == "load" for change in line.changes)
    return loads or line.command in _NEVER_RUN or bool(_NEVER_WITH & read_words(line)[0].keys())


class _Abandoned(BaseException):
    pass


class Previewer:
    """Previews the newest text in a thread. Work on an older one, or work that takes too long, is abandoned."""

    def __init__(self, redraw: Callable[[], None]) -> None:
        self._redraw = redraw
        self._wanted = (Machine(), "")
        self._ready = (self._wanted, Preview())
        self._asked = threading.Event()
        self._working = threading.Lock()
        threading.Thread(target=self._work, daemon=True).start()

    def ask(self, machine: Machine, text: str) -> None:
        self._wanted = (machine, text)
        self._asked.set()

    def rest(self) -> None:
        """Abandon any work, and wait until it has stopped.

        A traced thread can stall until the main thread has handled a signal. If it is importing, and the main thread is
        waiting to import too, Ctrl-C would hang them both.
        """
        self._wanted = (Machine(), "")
        with self._working:
            pass

    @property
    def latest(self) -> Preview:
        """The newest text's preview. It is empty until ready, since an older text's would mislead."""
        request, found = self._ready
        return found if request is self._wanted else Preview()

    def _work(self) -> None:
        while self._asked.wait():
            self._asked.clear()
            with self._working:
                request = self._wanted
                sys.settrace(self._watch(request, time.monotonic() + _PATIENCE))
                try:
                    found = preview(*request)
                except (_Abandoned, Exception):  # Whatever went wrong will be reported if the line is entered.
                    found = Preview()
                sys.settrace(None)
            self._ready = (request, found)
            self._redraw()

    def _watch(self, request: tuple[Machine, str], deadline: float) -> Callable[[FrameType, str, object], None]:
        """A trace function that gives up on stale or slow work, since a thread cannot be stopped from outside."""

        def on_call(frame: FrameType, event: str, argument: object) -> None:
            if (request is not self._wanted or time.monotonic() > deadline) and _can_stop(frame):
                raise _Abandoned

        return on_call


def _can_stop(frame: FrameType) -> bool:
    """Whether work may stop here: not in a library, a generator's clean-up or an import, which might be left broken."""
    code = frame.f_code
    if not code.co_filename.startswith(_PACKAGE) or code.co_flags & CO_GENERATOR or code.co_name.startswith("__"):
        return False
    outer: FrameType | None = frame
    while outer and outer.f_code.co_name != "<module>":
        outer = outer.f_back
    return outer is None
