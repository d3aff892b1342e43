"""The rules that turn a refused line into lines that may have been meant. One rule's line may need another's."""

import re
from collections.abc import Callable, Collection, Iterator
from difflib import get_close_matches

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.messages import Messages, Suggestion
from tvmcalc.language.evaluation.rate_checks import with_percent_signs
from tvmcalc.language.evaluation.scope import UnknownName
from tvmcalc.language.lines import Line
from tvmcalc.language.options import UnknownOption
from tvmcalc.language.registers import REGISTERS, register_name
from tvmcalc.language.state import State
from tvmcalc.language.syntax.expressions import walk
from tvmcalc.language.syntax.vocabulary import RESERVED
from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS
from tvmcalc.session.arguments import read_line, read_words

from .flows import flow_lines, worksheet_lines
from .phrases import read_value
from .rewrites import NOTATIONS, substituted
from .vocabulary import JOIN, NOTHING, WHOLE_LINES, WORDS
from .writing import problem_lines

Rule = Callable[[str, State, TvmError], Iterator[Suggestion]]


def _line(text: str) -> Suggestion:
    return Suggestion("", line=text)


def _parsed(text: str, state: State) -> Line | None:
    try:
        return read_line(text, state.names)
    except BadInput:
        return None


def _parameters(line: Line | None) -> Collection[str]:
    return find(line.command).parameters if line and line.command in COMMANDS else ()


def _known_to_the_error(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """The lines that the error suggests itself, and the line with the registers' values that it suggests."""
    for suggestion in error.suggestions:
        if suggestion.line:
            yield suggestion
        elif suggestion.added and all(name in REGISTERS for name, _ in suggestion.added):
            line = text
            for name, value in suggestion.added:
                line, count = re.subn(rf"(?i)(?<!\S)(--{name}[ =]|{name} ?= ?)\S+", rf"\g<1>{value}", line)
                line = line if count else f"{name}={value} {line}"
            yield Suggestion(suggestion.meaning, line=line)


def _whole_line(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    words, options = re.split(r"(?= --)|$", re.sub(r"^(?:2nd|f) ", "", text.lower()), maxsplit=1)
    if words in WHOLE_LINES:
        yield _line(WHOLE_LINES[words] + options)
    if words == "explain" and state.solved:
        yield _line(f"solve {state.solved} --explain{options}")


def _formula(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """A spreadsheet's function without its =. A list in square brackets is Python's, whose NPV starts at time 0."""
    from tvmcalc.spreadsheet.functions import SHEET_FUNCTIONS

    called = {name.upper() for name in re.findall(r"(\w+)\([^()]*[,;(]", text)}
    if called & SHEET_FUNCTIONS.keys() and "=" not in text and "[" not in text:
        formula = re.sub(r"^eval (['\"]?)(.*)\1", r"\2", text)
        yield Suggestion("A spreadsheet formula is a line that starts with =.", line=f"={formula}")


def flows(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    yield from worksheet_lines(text, state)
    yield from flow_lines(text, state)


def _notation(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """Other people's notation. A formula and cash flows have their own, in which 300x5 is no product."""
    if not text.startswith("=") and "FLOWS" not in _parameters(_parsed(text, state)):
        yield _line(substituted(text, NOTATIONS))


def _problem(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """Everyday words. A line that is wholly in the grammar failed for another reason, and means what it says."""
    line = _parsed(text, state)
    if line and not line.expression and not isinstance(error, UnknownName | UnknownOption):
        is_listed = bool(re.search(r"\d[a-z%]+,\d|\.\.|,\S*,", text)) and line.command != "sweep"
        if all(register_name(word.text) for word in read_words(line)[1]) and not is_listed:
            return
    yield from problem_lines(text, state)


def _spelling(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """The line with its first near miss put right. Any later word may be a name of the user's own."""
    known = {*state.names, *RESERVED, *COMMANDS, *REGISTERS, *WORDS, *_parameters(_parsed(text, state))}
    for found in re.finditer(r"(?<![\w./\\])[a-zA-Z]{3,}(?![\w./\\])", text):
        if near := _near_miss(found[0].lower(), known):
            yield _line(text[: found.start()] + near + text[found.end() :])
            return


def _near_miss(word: str, known: Collection[str]) -> str:
    """The known word with two letters swapped or one not doubled, or if it is long, with a letter or so changed."""
    if word in known:
        return ""
    swaps = (word[:at] + word[at + 1] + word[at] + word[at + 2 :] for at in range(len(word) - 1))
    near = [each for each in (*swaps, re.sub(r"(.)\1", r"\1", word)) if each in known]
    if len(word) > 4:
        alike = sorted(each for each in known if each[0] == word[0] and abs(len(each) - len(word)) < 2)
        near += get_close_matches(word, alike, n=1, cutoff=0.83)
    return next((each for each in near if WORDS.get(each) not in (NOTHING, JOIN)), "")


def _names_in_arithmetic(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """A variable without its *, or with a percent added; and an everyday name for an amount, as in payment*12."""
    for name in map(re.escape, [*state.variables, "pi"]):
        yield _line(re.sub(rf"(?i)(?<![\w.])([\d.]+)(?={name}\b)|\b({name})(?=\([^,]*$)", r"\1\2*", text))
        # A small one may be a rate, to which points are added.
        if abs(read_value(name, state).size) >= 30:
            yield _line(re.sub(rf"(?i)((?:^|= ?){name}) ?([-+]) ?([\d.]+%)(?=$| [a-z]| --)", r"\1*(1\2\3)", text))
    line = _parsed(text, state)
    if line and line.expression and line.expression.parts and isinstance(error, UnknownName):
        yield _line(re.sub(r"(?i)\bpayment\b", "pmt", re.sub(r"(?i)\b(?:loan|principal)\b", "pv", text)))


def _variables(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """Assignments to new names. Beside a register or a command, such a name was meant to have some effect."""
    assignment = r"(?<!\S)(?<!let )(?<!--)([^\W\d]\w*) ?= ?"
    line = _parsed(re.sub(r"\[.*\]", "0", text), state)
    if not line or not line.changes or line.command:
        return
    names = [change.name.text.lower() for change in line.changes]
    if not any(register_name(name) or re.fullmatch(r"[cf]\d\d", name) for name in names):
        count = sum(change.verb == "set" for change in line.changes)
        yield _line(re.sub(assignment, r"let \1=", text, count=count))


def _equation(text: str, state: State, error: TvmError) -> Iterator[Suggestion]:
    """An equation whose one unknown is not x."""
    line = _parsed(text, state)
    if not line or not (equation := line.expression) or equation.kind != "equation":
        return
    scope = state.scope(Messages())
    names = {part.name for part in walk(equation) if part.kind == "name"}
    unset = {"i", "n"} - {*state.registers, *(change.name.text.lower() for change in line.changes)}
    needs_rate = any(part.kind == "call" for part in walk(equation))
    unknowns = {name for name in names if not scope.has_value(name)} or names & unset
    unknowns = unknowns or (unset - {"n"} if needs_rate else set())
    if len(unknowns) == 1 and "x" not in unknowns:
        where = f"{unknowns.pop()} where {with_percent_signs(equation)}"
        yield _line(text[: equation.start] + where + text[equation.end :])


RULES: tuple[Rule, ...] = (
    _known_to_the_error,
    _whole_line,
    _formula,
    _notation,
    flows,
    _problem,
    _names_in_arithmetic,
    _equation,
    _spelling,
    _variables,
)
