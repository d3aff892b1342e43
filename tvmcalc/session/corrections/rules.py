"""The rules that turn a refused line into lines that may have been meant. One rule's line may need another's."""

import re
from collections.abc import Collection, Iterator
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

from .flows import flow_lines
from .phrases import read_value
from .rewrites import NOTATIONS, substituted
from .vocabulary import JOIN, NOTHING, WHOLE_LINES, WORDS
from .writing import problem_lines

# In $100,200 the comma may part two arguments, so that is left alone.
_SUM_OF_MONEY = r"[$€£](\d{1,3}(?:,\d{3})*,0\d\d|\d,\d{3}|\d+)(?!\d|,\d{3}\b)"

Lines = Iterator[str | Suggestion]


class Refusal:
    """A line's `text` and the `error` that it gave. `line` is what the grammar made of it, if anything."""

    def __init__(self, text: str, state: State, error: TvmError) -> None:
        self.text, self.state, self.error = text, state, error
        self.line = _parsed(text, state)
        self.parameters = find(self.line.command).parameters if self.line and self.line.command in COMMANDS else ()

    def rules(self) -> Iterator[Lines]:
        """What each rule proposes, the surest rule first."""
        yield from (self._known_to_the_error(), self._whole_line(), self._formula(), self._notation())
        yield from (flow_lines(self.text, self.state), self._problem(), self._names_in_arithmetic())
        yield from (self._equation(), self._spelling(), self._variables())

    def _known_to_the_error(self) -> Lines:
        """The lines that the error suggests itself, and the line with the registers' values that it suggests."""
        for suggestion in self.error.suggestions:
            if suggestion.line:
                yield suggestion
            elif suggestion.added and all(name in REGISTERS for name, _ in suggestion.added):
                line = self.text
                for name, value in suggestion.added:
                    line, count = re.subn(rf"(?i)(?<!\S)(--{name}[ =]|{name} ?= ?)\S+", rf"\g<1>{value}", line)
                    line = line if count else f"{name}={value} {line}"
                yield Suggestion(suggestion.meaning, line=line)

    def _whole_line(self) -> Lines:
        words, options = re.split(r"(?= --)|$", re.sub(r"[][]", "", self.text.lower()), maxsplit=1)
        typed = {words, re.sub(r"^(?:2nd|f) |(?<= )(\w+)\?$", r"\1", words)}
        yield from (line + options for line, spellings in WHOLE_LINES.items() if typed & {*spellings.split(", ")})
        if words == "explain" and self.state.solved:
            yield f"solve {self.state.solved} --explain{options}"

    def _formula(self) -> Lines:
        """A spreadsheet's function without its =, or with sums of money as a sheet shows them.

        A list in square brackets is Python's, whose NPV starts at time 0.
        """
        from tvmcalc.spreadsheet.functions import SHEET_FUNCTIONS

        text = self.text
        if text.startswith("="):
            yield re.sub(_SUM_OF_MONEY, lambda found: found[1].replace(",", ""), text)
        if (call := re.fullmatch(r"(\w+)\(([^()]*=[^()]*)\)", text)) and call[1].upper() in SHEET_FUNCTIONS:
            slots = [slot.name.lower() for slot in SHEET_FUNCTIONS[call[1].upper()].slots]
            text = f"{call[1]}({_by_position(call[2], slots)})"
        # A rate of 1 or more is a percent, and perhaps one for a year beside a term in months.
        is_percent = re.search(r"(?i)\b(?:[ip]?pmt|[pf]v|nper|npv|effect|nominal)\([1-9][\d.]*[,;]", text)
        called = {name.upper() for name in re.findall(r"(\w+)\([^()]*[,;(]", text)}
        if called & SHEET_FUNCTIONS.keys() and not (is_percent or "=" in text or "[" in text):
            formula = re.sub(r"^eval (['\"]?)(.*)\1", r"\2", text)
            yield Suggestion("A spreadsheet formula is a line that starts with =.", line=f"={formula}")

    def _notation(self) -> Lines:
        """Other people's notation. A formula and cash flows have their own, in which 300x5 is no product."""
        if not self.text.startswith("=") and "FLOWS" not in self.parameters:
            yield substituted(self.text, NOTATIONS)

    def _problem(self) -> Lines:
        """Everyday words. A line that is wholly in the grammar failed for another reason, and means what it says."""
        if self.line and not self.line.expression and not isinstance(self.error, UnknownName | UnknownOption):
            is_listed = bool(re.search(r"\d[a-z%]+,\d|\.\.|,\S*,|=\[", self.text)) and self.line.command != "sweep"
            if all(register_name(word.text) for word in read_words(self.line)[1]) and not is_listed:
                return
        yield from problem_lines(self.text, self.state)

    def _names_in_arithmetic(self) -> Lines:
        """A variable without its *, or with a percent added; and an everyday name for an amount, as in payment*12."""
        for name in map(re.escape, [*self.state.variables, "pi"]):
            yield re.sub(rf"(?i)(?<![\w.])([\d.]+)(?={name}\b)|\b({name})(?=\([^,]*$)", r"\1\2*", self.text)
            # A small one may be a rate, to which points are added.
            if abs(read_value(name, self.state).size) >= 30:
                yield re.sub(rf"(?i)((?:^|= ?){name}) ?([-+]) ?([\d.]+%)(?=$| [a-z]| --)", r"\1*(1\2\3)", self.text)
        if self.line and self.line.expression and self.line.expression.parts and isinstance(self.error, UnknownName):
            yield substituted(self.text, ((r"\bpayment\b", "pmt"), (r"\b(?:loan|principal)\b", "pv")))

    def _equation(self) -> Lines:
        """An equation whose one unknown is not x."""
        if not self.line or not (equation := self.line.expression) or equation.kind != "equation":
            return
        scope = self.state.scope(Messages())
        names = {part.name for part in walk(equation) if part.kind == "name"}
        unset = {"i", "n"} - {*self.state.registers, *(change.name.text.lower() for change in self.line.changes)}
        needs_rate = any(part.kind == "call" for part in walk(equation))
        unknowns = {name for name in names if not scope.has_value(name)} or names & unset
        unknowns = unknowns or (unset - {"n"} if needs_rate else set())
        if len(unknowns) == 1 and "x" not in unknowns:
            where = f"{unknowns.pop()} where {with_percent_signs(equation)}"
            yield self.text[: equation.start] + where + self.text[equation.end :]

    def _spelling(self) -> Lines:
        """The line with its first near miss put right. Any later word may be a name of the user's own."""
        known = {*self.state.names, *RESERVED, *COMMANDS, *REGISTERS, *" ".join(WORDS).split(), *self.parameters}
        for found in re.finditer(r"(?<![\w./\\])[a-zA-Z]{3,}(?![\w./\\])", self.text):
            if found[0].lower() not in known and (near := _near_miss(found[0].lower(), known)):
                yield self.text[: found.start()] + near + self.text[found.end() :]
                return

    def _variables(self) -> Lines:
        """Assignments to new names. Beside a register or a command, such a name was meant to have some effect."""
        line = _parsed(re.sub(r"\[.*\]", "0", self.text), self.state)
        changes = line.changes if line and not line.command else ()
        names = [change.name.text.lower() for change in changes]
        if names and not any(register_name(name) or re.fullmatch(r"[cf]\d\d|cf\d+", name) for name in names):
            count = sum(change.verb == "set" for change in changes)
            yield re.sub(r"(?<!\S)(?<!let )(?<!--)([^\W\d]\w*) ?= ?", r"let \1=", self.text, count=count)


def _parsed(text: str, state: State) -> Line | None:
    try:
        return read_line(text, state.names)
    except BadInput:
        return None


def _by_position(arguments: str, slots: list[str]) -> str:
    """Python's arguments, some of them named, in a spreadsheet's order. They are left alone if any does not fit."""
    parts = [each.rpartition("=") for each in arguments.replace(" ", "").replace("when=", "type=").split(",")]
    given = {name or slot: value for slot, (name, _, value) in zip(slots, parts, strict=False)}
    if len(given.keys() & slots) < len(parts):
        return arguments
    return ", ".join(given.get(slot, "") for slot in slots).rstrip(", ")


def _near_miss(word: str, known: Collection[str]) -> str:
    """The known word with two letters swapped or one not doubled, or if it is long, with a letter or so changed."""
    swaps = (word[:at] + word[at + 1] + word[at] + word[at + 2 :] for at in range(len(word) - 1))
    near = [each for each in (*swaps, re.sub(r"(.)\1", r"\1", word)) if each in known]
    if len(word) > 4:
        alike = sorted(each for each in known if each[0] == word[0] and abs(len(each) - len(word)) < 2)
        near += get_close_matches(word, alike, n=1, cutoff=0.83)
    return next((each for each in near if WORDS.get(each) not in (NOTHING, JOIN)), "")
