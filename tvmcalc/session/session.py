"""A machine together with its output: running lines one after another, and scripts."""

import sys
from collections.abc import Iterable, Sequence

from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Level, Message
from tvmcalc.core.wording import counted, joined
from tvmcalc.language.lines import Line
from tvmcalc.language.options import Options
from tvmcalc.language.syntax.words import split_lines
from tvmcalc.output.messages import report_error, report_messages, report_notes
from tvmcalc.output.printing import show, write_file
from tvmcalc.output.result import Result
from tvmcalc.output.streams import is_terminal
from tvmcalc.output.style import read_style
from tvmcalc.parameters.context import Given

from .arguments import read_line
from .machine import Machine, step

OUTPUT_OPTIONS = ("format", "json", "digits", "output", "all", "raw", "strict")


class Session:
    """`options` are output options for every line. With `--output`, results wait until the last line.

    A shell command and the REPL `may_ask` questions; a script never does.
    """

    def __init__(self, machine: Machine, options: Options, stdin_free: bool = False, may_ask: bool = False) -> None:
        self.machine = machine
        self._stdin_free = stdin_free
        self._may_ask = may_ask
        self.options = {name: options[name] for name in OUTPUT_OPTIONS if name in options}
        self.style = read_style(self.options)
        self.has_quit = False
        self.show = show  # The REPL puts its own here, which pages and follows its settings.
        self._waiting: list[Result] = []

    def run(self, line: Line) -> str:
        """A line that fails, even in writing its result, changes nothing. Returns the file written, if any."""
        inherited = self.options if line.command == "run" else {}
        machine, result, options, given = step(
            self.machine, line._replace(options=inherited | line.options), self._stdin_free, self._may_ask
        )
        style = read_style(self.options | options)
        for path in {style.path, self.style.path} - {""}:
            _protect_input(path, given)
        if not (line.command or line.expression or line.changes):
            result = result._replace(messages=self._idle_options(line))
        is_strict = "strict" in self.options | options
        if is_strict:
            _stop_at_warnings(result)
        has_output = bool(result.figures or result.table or result.text)
        waits = has_output and bool(style.path) and style.path == self.style.path
        if waits:
            self._waiting.append(result)
        elif has_output:
            with calculating():
                self.show(result, style)
        if result.remarked and style.form in ("", "table") and not style.path and is_terminal(sys.stdout):
            result = result._replace(messages=[each for each in result.messages if each.text not in result.remarked])
        if not (waits and _is_streamed(result)):
            _conclude(result, is_strict)
        self.machine = machine
        self.has_quit = line.command == "quit"
        return style.path if has_output else ""

    def _idle_options(self, line: Line) -> list[Message]:
        """The warnings on a line of nothing but options. At either end of a shell command they are for every line."""
        idle = [name for name, texts in line.options.items() if texts != self.options.get(name)]
        cause = "does nothing on a line of its own; put it on the line that it is for"
        return [Message(f"--{name} {cause}", Level.WARNING) for name in idle if name not in ("load", "keep-going")]

    def run_lines(self, lines: Sequence[Line], keep_going: bool) -> None:
        """The lines of one shell command."""
        failed = 0
        for number, line in enumerate(lines, 1):
            try:
                if not self.has_quit:
                    self.run(line)
            except TvmError as error:
                if not keep_going:
                    texts = [each.text for each in lines]
                    raise corrected(self.machine, texts[number - 1 :], error, texts[: number - 1]) from None
                failed += _fail(corrected(self.machine, [line.text], error), number, keep_going)
        self._finish(failed)

    def run_script(self, texts: Iterable[str], keep_going: bool) -> None:
        """Without `keep_going` the first failure is raised, naming its line."""
        failed = 0
        is_empty = True
        for number, text in enumerate(texts, 1):
            is_empty = is_empty and not text.strip()
            try:
                parts = split_lines(text.rstrip("\r\n"))
            except TvmError as error:
                failed += _fail(error, number, keep_going)
                continue
            for place, part in enumerate(parts):
                try:
                    if not self.has_quit:
                        self.run(read_line(part))
                except TvmError as error:
                    failed += _fail(corrected(self.machine, parts[place:], error, parts[:place]), number, keep_going)
            if self.has_quit:
                break
        if is_empty and self.options:
            report_notes(f"no line was given for {joined([f'--{name}' for name in self.options])} to apply to")
        self._finish(failed)

    def _finish(self, failed: int) -> None:
        if self._waiting:
            with calculating():
                write_file(self._waiting, self.style)
        for result in filter(_is_streamed, self._waiting):
            try:
                _conclude(result, "strict" in self.options)
            except TvmError as error:
                report_error(error)
                failed += 1
        if failed:
            raise NoAnswer(f"{counted(failed, 'line')} failed")


def corrected(machine: Machine, texts: Sequence[str], error: TvmError, before: Sequence[str] = ()) -> TvmError:
    """The error of these lines, with what to try in their place. Only a line that fails loads the corrections."""
    from .corrections import as_typed, correct

    return correct(machine, "; ".join(map(as_typed, texts)), error, before)


def _protect_input(path: str, given: Given) -> None:
    from tvmcalc.output.destination import check_sheets_are_kept

    check_sheets_are_kept(path, ["-", *map(str, given.get("FILE", ())), *map(str, given.get("file", ()))])


def _is_streamed(result: Result) -> bool:
    """Such rows are worked out as they are written, so only then are their notes and failures known."""
    return result.table is not None and result.table.blocks is not None


def _stop_at_warnings(result: Result) -> None:
    if result.warnings:
        report_messages(result.messages)
        raise BadInput(f"--strict stops at {counted(len(result.warnings), 'warning')}")


def _conclude(result: Result, is_strict: bool) -> None:
    if is_strict:
        _stop_at_warnings(result)
    report_messages(result.messages)
    if result.failure and (failure := result.failure()):
        raise failure


def _fail(error: TvmError, number: int, keep_going: bool) -> int:
    if not keep_going:
        error.message = f"line {number}: {error.message}"
        raise error
    report_error(error, f"line {number}")
    return 1
