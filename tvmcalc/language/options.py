"""Describing options, and reading `--name value` and `name=value` into one spelling."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean

from .registers import REGISTERS, register_name
from .scanning import name_at
from .vocabulary import MODE_WORDS, canonical
from .words import Word

Options = dict[str, list[str]]
"""What was typed for each option, in the order typed. A flag has one empty text."""

_OPERATORS = ("+", "-", "*", "/", "^")


class UnknownOption(BadInput):
    def __init__(self, name: str, hint: str) -> None:
        super().__init__(f"unknown option {name[:40]!r}", hint)
        self.name = name


class Option(NamedTuple):
    """`value` names what it takes: nothing for a flag, `a|b` for a choice, FILE for a path."""

    name: str
    value: str
    help: str
    panel: str = "Options"
    suggestions: tuple[str, ...] = ()

    @property
    def choices(self) -> tuple[str, ...]:
        return tuple(self.value.split("|")) if "|" in self.value else self.suggestions

    @property
    def takes_text(self) -> bool:
        """As against an expression, which may run over several words."""
        return self.value in ("FILE", "NAME", "COLUMN", "COMMAND") or "=" in self.value


def register_options(names: Iterable[str] = REGISTERS, panel: str = "Registers") -> tuple[Option, ...]:
    values = {"length": "PERIODS", "rate": "PERCENT", "money": "AMOUNT", "frequency": "TIMES", "word": "WORD"}
    options = []
    for name in names:
        register = REGISTERS[name]
        meaning = register.help
        if register.kind == "word":
            meaning += f": {', '.join(register.words)}"
        options.append(Option(name, values[register.kind], meaning, panel, register.words))
        if name == "timing":
            options.append(Option("begin", "", "short for --timing begin", panel))
    return tuple(options)


FORMATS = ("table", "plain", "csv", "json", "markdown")
COMMON = (
    Option("format", "FORM", ", ".join(FORMATS), "Output", FORMATS),
    Option("json", "", "short for --format json", "Output"),
    Option("digits", "N", "show N decimal places", "Output"),
    Option("output", "FILE", "write a .csv, .json, .md, .txt or .xlsx file", "Output"),
    Option("all", "", "show every row of a long table", "Output"),
    Option("raw", "", "do not guard CSV text against spreadsheets", "Output"),
    Option("load", "NAME", "start from a saved worksheet", "Output"),
)
GUESS = Option("guess", "VALUE", "of several answers, take the one nearest this")
EXPLAIN = Option("explain", "", "show the formula, the working and a timeline")
KEEP_GOING = Option("keep-going", "", "go on after a line that fails")


def read_options(
    words: Iterable[Word], known: Sequence[Option], equals_is_option: bool = True
) -> tuple[Options, list[Word]]:
    """The options and the other words. A negative number is never taken for an option."""
    options: Options = {}
    others: list[Word] = []
    by_name = {option.name: option for option in known}
    pending = deque(words)
    while pending:
        word = pending.popleft()
        if word.text == "--":
            return options, [*others, *pending]
        if word.text in ("--help", "-h"):
            return {"help": [""]}, []
        if _is_option(word):
            typed, equals, value = word.text[2:].partition("=")
        elif equals_is_option and "timing" in by_name and canonical(word.text) in MODE_WORDS:
            typed = "timing"
            equals = "="
            value = word.text
        elif equals_is_option and _starts_assignment(word, pending):
            assignment = word.text if "=" in word.text else word.text + pending.popleft().text
            typed, equals, value = assignment.partition("=")
        else:
            others.append(word)
            continue
        option = _find(typed.strip(), by_name, word)
        if not option.value and equals:
            raise word.blame(BadInput(f"--{option.name} takes no value"))
        if option.value:
            value = _complete_value(option, value, word, pending)
        if option.name == "begin":
            options.setdefault("timing", []).append("begin")
        else:
            options.setdefault(option.name, []).append(value)
    return options, others


def _is_option(word: Word) -> bool:
    return word.text.startswith("--") and name_at(word.text, 2) != ""


def _starts_assignment(word: Word, pending: deque[Word]) -> bool:
    name, equals, _ = word.text.partition("=")
    if not equals and not (pending and pending[0].text.startswith("=")):
        return False
    plain = name.strip().replace("-", "_")
    return plain != "" and name_at(plain, 0) == plain and not name.startswith("-")


def _find(typed: str, by_name: dict[str, Option], word: Word) -> Option:
    name = typed.lower().replace("_", "-")
    if option := by_name.get(name) or by_name.get(register_name(name) or ""):
        return option
    hint = did_you_mean(name, by_name, likeness=0.7).replace("mean ", "mean --") if len(name) > 1 else ""
    if name in ("years", "months") and "n" in by_name:
        hint = "Give the term as --n 30y, or --n 18mo."
    raise word.blame(UnknownOption(name, hint))


def _complete_value(option: Option, value: str, word: Word, pending: deque[Word]) -> str:
    """An expression may be spread over several words, unless a shell argument or quotes completed it."""

    def is_value(index: int) -> bool:
        return len(pending) > index and not _is_option(pending[index])

    if not value:
        if not is_value(0) or (not word.text.startswith("--") and "=" in pending[0].text.partition("(")[0]):
            raise word.blame(BadInput(f"{option.name} has no value", f"Type --{option.name} {option.value}."))
        word = pending.popleft()
        value = word.text
    while not option.takes_text and is_value(0):
        unfinished = value.endswith((*_OPERATORS, ",")) or value.count("(") > value.count(")")
        if not unfinished and (word.sealed or pending[0].text not in _OPERATORS or not is_value(1)):
            break
        word = pending.popleft()
        value += " " + word.text
    return value
