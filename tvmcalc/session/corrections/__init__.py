"""Corrections: for a refused line whose meaning is plain, the line to type in its place.

Rules propose lines, and one is offered only once it has run on a copy of the machine. The grammar knows none of this.
"""

import re
import shlex
from collections.abc import Iterator, Sequence
from itertools import islice

from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Suggestion
from tvmcalc.language.evaluation.scope import UnknownName
from tvmcalc.language.lines import Line
from tvmcalc.language.registers import REGISTERS
from tvmcalc.language.syntax.expressions import ARGUMENT_END, NEEDS_OPERATOR
from tvmcalc.language.syntax.scanning import QUOTED
from tvmcalc.language.syntax.vocabulary import RESERVED, is_command
from tvmcalc.language.syntax.words import split_lines
from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS
from tvmcalc.session.arguments import check_count, given_arguments, read_line, read_words
from tvmcalc.session.machine import Machine, step
from tvmcalc.session.repl_words import check_not_repl_word

from .flows import flow_lines
from .phrases import NotPlain
from .rules import Refusal
from .vocabulary import WORDS

_NAME = r"(?<![^\W\d])[^\W\d]\w*+(?!\()"
_LONGEST_LINE = 400
_MOST_TRIALS = 12
_MOST_SUGGESTIONS = 2
_WAYS_TO_ASK = (
    "For lines to copy, type help mortgage, help retirement or help project. In the REPL, form asks for each value."
)


def correct(machine: Machine, text: str, error: TvmError, before: Sequence[str] = ()) -> TvmError:
    """The error that `text` gave on this machine, with lines to try in place of its hints if there are any.

    `text` may hold several lines. A suggestion replaces them all, and starts with those that ran `before` them.
    """
    text = as_typed(text)
    if len(text) > _LONGEST_LINE or not text.isprintable():
        return error
    try:
        lines = [line.strip() for line in split_lines(text) if line.strip()]
    except BadInput:
        return error
    try:
        with calculating():
            found = list(islice(_corrected(machine, lines, error), _MOST_SUGGESTIONS))
    except BadInput as only_in_the_repl:
        return only_in_the_repl
    if found:
        error.hint = error.terminal_hint = ""
        error.suggestions = tuple(each._replace(line="; ".join([*map(as_typed, before), each.line])) for each in found)
    elif _is_in_words(text, error, machine):
        error.hint, error.terminal_hint = "", _WAYS_TO_ASK
    return error


def _is_in_words(text: str, error: TvmError, machine: Machine) -> bool:
    """Whether the line speaks of a problem in everyday words, so that a hint on arithmetic would mislead."""
    is_arithmetic = re.search(r"[*^(]|[a-z] ?[-+/] ?\d", text)
    if is_arithmetic or not (isinstance(error, UnknownName) or error.hint == NEEDS_OPERATOR):
        return False
    words = set(re.findall(_NAME, text.lower())) - {*RESERVED, *REGISTERS, *machine.state.names}
    return any(word in WORDS and (WORDS[word].key or WORDS[word].side) for word in words)


def as_typed(text: str) -> str:
    """A shell's arguments as one typed line. After a command, each stays one word."""
    words = []
    after_command = False
    for argument in text.split(ARGUMENT_END):
        needs_quotes = after_command and re.search(r"[\s;#'\"`]|\$\D|^$", argument)
        words.append(shlex.quote(argument) if needs_quotes else argument)
        after_command = after_command or is_command(argument)
    return " ".join(words).strip()


def _corrected(machine: Machine, lines: Sequence[str], error: TvmError) -> Iterator[Suggestion]:
    """Each way to make all the lines run. The first of them to fail must be the one that gave the error."""
    for place, line in enumerate(lines):
        outcome = error if place == len(lines) - 1 else _trial(machine, line)
        if isinstance(outcome, Machine):
            machine = outcome
            continue
        check_not_repl_word(line, machine.state.names)
        found = _search(machine, line, outcome, {line})
        if found and _is_at_fault(machine, line, error):
            for suggestion, after in found:
                if (rest := _completed(after, lines[place + 1 :])) is not None:
                    yield suggestion._replace(line="; ".join([*lines[:place], suggestion.line, *rest]))
        return


def _is_at_fault(machine: Machine, text: str, error: TvmError) -> bool:
    """Whether this line gave the error, and not an earlier one's file, `--strict` or the writing of a result."""
    if isinstance(outcome := _trial(machine, text), TvmError):
        return outcome.message == error.message
    # In a shell, a line of assignments is solved too, which a trial does not do.
    return isinstance(error, NoAnswer) or _uses_file(machine, text)


def _completed(machine: Machine, lines: Sequence[str]) -> list[str] | None:
    """The lines that follow a corrected one, each corrected if it needs to be. None if one cannot be."""
    completed = []
    for line in lines:
        if not (found := _runnable(machine, Suggestion("", line=line), {line})):
            return None
        suggestion, machine = found[0]
        completed.append(suggestion.line)
    return completed


def _search(machine: Machine, text: str, error: TvmError, seen: set[str]) -> list[tuple[Suggestion, Machine]]:
    """The lines of the first rule that leads to any that run, each with the machine that it leaves."""
    # No trial shows whether a line that uses a file is mended, so only a rate among its flows is moved.
    state = machine.state
    for proposed in [flow_lines(text, state)] if _uses_file(machine, text) else Refusal(text, state, error).rules():
        try:
            suggestions = [Suggestion("", line=each) if isinstance(each, str) else each for each in proposed]
        except (NotPlain, TvmError, ArithmeticError):  # The rule cannot read the line either.
            continue
        found = []
        for suggestion in suggestions:
            line = suggestion.line
            if line not in seen and len(seen) <= _MOST_TRIALS and _keeps_own_words(text, line, machine):
                seen.add(line)
                found += _runnable(machine, suggestion, seen)
        if found:
            return found
    return []


def _runnable(machine: Machine, suggestion: Suggestion, seen: set[str]) -> list[tuple[Suggestion, Machine]]:
    """The suggestion if it runs, or else its own corrections. No machine runs the REPL's setting."""
    if re.fullmatch(r"set digits \d", suggestion.line):
        return [(suggestion._replace(meaning="In the REPL:"), machine)]
    outcome = _trial(machine, suggestion.line)
    return [(suggestion, outcome)] if isinstance(outcome, Machine) else _search(machine, suggestion.line, outcome, seen)


def _keeps_own_words(typed: str, line: str, machine: Machine) -> bool:
    """Whether the user's variables and quoted texts are all still in the line."""
    lost = set(re.findall(_NAME, typed.lower())) - set(re.findall(_NAME, line.lower()))
    texts = {text[1:-1] for text in re.findall(QUOTED, typed)} - {"begin", "end"}
    return lost.isdisjoint(machine.state.names) and all(text in line for text in texts)


def _trial(machine: Machine, text: str) -> Machine | TvmError:
    """The machine after this line, or its error. A line that would use a file or print is only read."""
    try:
        for part in split_lines(text):
            line = read_line(part, machine.state.names)
            machine = machine if _is_only_read(line) else step(machine, line).machine
    except TvmError as error:
        return error
    return machine


def _uses_file(machine: Machine, text: str) -> bool:
    try:
        return _is_only_read(read_line(text, machine.state.names))
    except TvmError:
        return False


def _is_only_read(line: Line) -> bool:
    options, words = read_words(line)
    given = given_arguments(line, words)
    if line.command in ("save", "worksheets"):
        check_count(line.command, words, 1 if line.command == "save" else 0)
        return True
    if line.command not in COMMANDS:
        return "help" in options or (line.command == "help" and any(word.text.lower() in COMMANDS for word in words))
    if any(argument.required and argument.name not in given for argument in find(line.command).arguments):
        raise BadInput(f"{line.command} lacks an argument")
    names_file = any(re.match(r"(--)?file\b", word.text.lower()) for word in line.words)
    run = {line.command}
    if line.command == "compare":
        run = {word.text.lower() for word in line.words} - run
    may_read = any(COMMANDS[name].nature != "calculation" for name in run if name in COMMANDS)
    return names_file or may_read or "help" in options
