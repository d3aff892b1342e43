"""The answer or the error, while the line is still being typed. It works on a copy, in a thread of its own."""

import os
import re
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from inspect import CO_GENERATOR
from types import FrameType
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, MissingInput, TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.language.lines import Line
from tvmcalc.language.quantity import described_list
from tvmcalc.language.state import State
from tvmcalc.language.syntax.words import continued, split_lines
from tvmcalc.output.numbers import cell_text, figure_text, restyled, with_unit
from tvmcalc.output.result import ANSWER, Figure, Result
from tvmcalc.output.style import Style
from tvmcalc.output.text import printable
from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.machine import Machine, step
from tvmcalc.session.repl_words import repl_word
from tvmcalc.session.summary import summary

from .settings import after_set, described

# These read or write files, or print by themselves.
_NEVER_RUN = {"save", "worksheets", "help", *(name for name in COMMANDS if COMMANDS[name].nature != "calculation")}
_NEVER_WITH = {"file", "load", "pick", "help"}
_PATIENCE = 2.0
_LONGEST_REMARK = 36
_PACKAGE = os.path.dirname(os.path.dirname(__file__))


class Preview(NamedTuple):
    """What a line would give: its answer in a few words and its `result`, or its `error`. Or nothing is known."""

    text: str = ""
    result: Result | None = None
    error: TvmError | None = None
    warning: str = ""
    reads_files: bool = False


def preview(machine: Machine, text: str, settings: Style | None = None) -> Preview:
    settings = settings or Style()
    before = machine.state
    result = Result()
    warnings = []
    line = Line([], {})
    try:
        for part in filter(str.strip, split_lines(continued(text))):
            if word := repl_word(part, machine.state.names):
                return Preview(described(after_set(settings, part)) if word == "set" else "Enter opens a form")
            if _touches_files(line := read_line(part, machine.state.names)):
                return Preview(reads_files=True)
            machine, result, *_ = step(machine, line)
            warnings += result.warnings
        with calculating():
            answers = _answers(result, settings) if line.command != "show" else []
            if not answers and line.expression and result.table:
                answers = [cell_text(row[-1], result.table.columns[-1], settings) for row in result.table.rows[:40]]
            changes = [restyled(change, settings.numbers) for change in _changes(before, machine.state)]
    except TvmError as error:
        return Preview(error=error)
    return Preview(printable("  ".join(answers or changes)), result, warning=warnings[0] if warnings else "")


def prompt_preview(machine: Machine, text: str, settings: Style) -> Preview:
    """The preview of a typed line. Beside an error it says what Enter leads to: a correction, or a form."""
    found = preview(machine, text, settings)
    if not found.error or repl_word(text, machine.state.names) or re.search(r"\bload\b", text.lower()):
        return found
    from tvmcalc.session.corrections import correct

    text = continued(text)
    error = correct(machine, text, found.error)
    if lacks_input(text, error):
        return Preview("Enter opens its form")
    return Preview(f"Enter offers: {line}" if (line := suggested_line(error)) else "", error=error)


def suggested_line(error: TvmError) -> str:
    return next((suggestion.line for suggestion in error.suggestions if suggestion.line), "")


def lacks_input(text: str, error: TvmError) -> bool:
    """Whether the line was refused because its command lacks an input, which the command's form would ask for."""
    if not isinstance(error, BadInput) or error.parameter or suggested_line(error):
        return False
    try:
        line = read_line(text)
        options, words = read_words(line)
    except TvmError:
        return False
    if line.command not in COMMANDS or error.place or "file" in options:
        return False
    from tvmcalc.session.help_commands import has_form

    if not has_form(line.command):
        return False
    lacks_argument = any(argument.required for argument in find(line.command).arguments[len(words) :])
    return isinstance(error, MissingInput) or lacks_argument or not (line.words or line.changes or options)


def _changes(before: State, after: State) -> list[str]:
    """The registers, variables and lists that a line has set, in a few words each."""
    changes = [text for name, text in summary(after) if (name, text) not in summary(before)]
    for name, value in after.variables.items():
        if value != before.variables.get(name):
            changes.append(f"{name} = {with_unit(value.at(after.registers.py), 'number')}")
    changed_lists = [name for name, flows in after.lists.items() if flows is not before.lists.get(name)]
    return changes + [f"{name}: {described_list(after.lists[name])}" for name in changed_lists]


def _answers(result: Result, settings: Style) -> list[str]:
    """The answers, and the unknowns of a `where`, which show a misspelt name before the line is entered."""
    figures = [figure for figure in result.figures if figure.role == ANSWER]
    if not figures:
        return _compared(result, settings)
    name = next((str(figure.value) for figure in result.figures if figure.key == "solved"), "")
    answers = [
        f"{name if each.key == 'value' else each.key} = {figure_text(each, settings)}".strip() for each in figures
    ]
    if len(figures) == 1 and 0 < len(figures[0].remark) <= _LONGEST_REMARK:
        answers.append(restyled(figures[0].remark, settings.numbers))
    if figures[0].key == "value" and result.solutions and result.view:
        unknowns = ", ".join(f"{name} = {with_unit(value, 'number')}" for name, value in result.solutions[0].items())
        answers.append(f"where {restyled(unknowns, settings.numbers)}")
    return answers


def _compared(result: Result, settings: Style) -> list[str]:
    """A comparison's answer in each case, and what it concludes."""
    answers = []
    count = len(result.table.rows) if result.table else 0
    for _, *cells in result.view.rows if result.view else ():
        if cases := [cell for cell in cells[:count] if isinstance(cell, Figure) and cell.role == ANSWER]:
            answers.append(f"{cases[0].key} = {' vs '.join(figure_text(case, settings) for case in cases)}")
    return [*answers[:1], *result.conclusion[-1:]]


def _touches_files(line: Line) -> bool:
    if line.command == "compare":
        # Its cases are read only as it runs, so any word that could lead to a file counts.
        names = {name for word in line.words for name in re.findall(r"\w+", word.text.lower())}
        return bool(names & (_NEVER_RUN | _NEVER_WITH) - {line.command}) or "-h" in (word.text for word in line.words)
    loads = any(change.verb == "load" for change in line.changes)
    return loads or line.command in _NEVER_RUN or bool(_NEVER_WITH & read_words(line)[0].keys())


class _Request:
    """One piece of work, and its preview once that is ready."""

    def __init__(self, work: Callable[[], Preview] = Preview, redraw: Callable[[], None] = lambda: None) -> None:
        self.work = work
        self.redraw = redraw
        self.found = Preview()
        self.is_done = threading.Event()


class _Abandoned(BaseException):
    pass


class Previewer:
    """Previews the newest text in a thread. Work on an older one, or work that takes too long, is abandoned."""

    def __init__(self) -> None:
        self._wanted = _Request()
        self._asked = threading.Event()
        self._working = threading.Lock()
        threading.Thread(target=self._work, daemon=True).start()

    def ask(self, work: Callable[[], Preview], redraw: Callable[[], None]) -> None:
        self._wanted = _Request(work, redraw)
        self._asked.set()

    def wait(self) -> Preview:
        """The newest preview, once its work has ended or been abandoned."""
        self._wanted.is_done.wait()
        return self.latest

    def rest(self) -> None:
        """Abandon any work, and wait until it has stopped.

        A traced thread can stall until the main thread has handled a signal. If it is importing, and the main thread is
        waiting to import too, Ctrl-C would hang them both.
        """
        self._wanted = _Request()
        with self._working:
            pass

    @property
    def latest(self) -> Preview:
        """The newest text's preview. It is empty until ready, since an older text's would mislead."""
        return self._wanted.found

    def _work(self) -> None:
        while self._asked.wait():
            self._asked.clear()
            with self._working:
                request = self._wanted
                sys.settrace(self._watch(request, time.monotonic() + _PATIENCE))
                # Whatever went wrong will be reported if the line is entered.
                with suppress(_Abandoned, Exception):
                    request.found = request.work()
                sys.settrace(None)
                request.is_done.set()
                # The screen may have closed meanwhile, and its event loop with it.
                with suppress(RuntimeError):
                    request.redraw()

    def _watch(self, request: _Request, deadline: float) -> Callable[[FrameType, str, object], None]:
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
