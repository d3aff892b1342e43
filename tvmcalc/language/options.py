"""Describing options, and reading `--name value` and `name=value` into one spelling."""

from collections import deque
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.language.syntax.scanning import name_at
from tvmcalc.language.syntax.vocabulary import MODE_WORDS, canonical
from tvmcalc.language.syntax.words import Word

from .registers import REGISTERS, register_name

Options = dict[str, list[str]]
"""What was typed for each option, in the order typed. A flag has one empty text."""

_OPERATORS = ("+", "-", "*", "/", "^")


class UnknownOption(BadInput):
    def __init__(self, name: str, hint: str) -> None:
        super().__init__(f"unknown option {name[:40]!r}", hint)
        self.name = name


class Holds(Enum):
    """What the value of an option, an argument or a file's cell is."""

    FLAG = auto()
    WORD = auto()  # one of a few choices
    TEXT = auto()  # a name, or words from a file
    PATH = auto()
    COMMAND = auto()
    NUMBER = auto()
    MONEY = auto()
    RATE = auto()
    FREQUENCY = auto()
    LENGTH = auto()
    DATE = auto()
    MOMENT = auto()  # a date or a length
    FUNCTION = auto()  # an expression in t
    EXPRESSION = auto()
    FLOWS = auto()  # -1000 300x5 500@7
    EVENTS = auto()  # 200@13..60
    RATE_EVENTS = auto()  # 7.5@61
    PARTS = auto()  # a plan's phases, or a comparison's cases
    SPANS = auto()  # 4,5,7..9


class Option(NamedTuple):
    """An option as the parser, the help and completion see it. The `placeholder` stands for its value in the help."""

    name: str
    holds: Holds
    placeholder: str
    help: str
    panel: str = "Options"
    choices: tuple[str, ...] = ()

    @property
    def takes_value(self) -> bool:
        return self.holds is not Holds.FLAG


_REGISTER_VALUES = {
    "length": (Holds.LENGTH, "PERIODS"),
    "rate": (Holds.RATE, "PERCENT"),
    "money": (Holds.MONEY, "AMOUNT"),
    "frequency": (Holds.FREQUENCY, "TIMES"),
    "word": (Holds.WORD, "WORD"),
}


def register_options(names: Iterable[str] = REGISTERS, panel: str = "Registers") -> tuple[Option, ...]:
    options = []
    for name in names:
        register = REGISTERS[name]
        meaning = register.help
        if register.kind == "word":
            meaning += f": {', '.join(register.words)}"
        options.append(Option(name, *_REGISTER_VALUES[register.kind], meaning, panel, register.words))
        if name == "timing":
            options.append(Option("begin", Holds.FLAG, "", "short for --timing begin", panel))
    return tuple(options)


FORMATS = ("table", "plain", "csv", "json", "markdown")
COMMON = (
    Option("format", Holds.WORD, "FORM", ", ".join(FORMATS), "Output", FORMATS),
    Option("json", Holds.FLAG, "", "short for --format json", "Output"),
    Option("digits", Holds.NUMBER, "N", "show N decimal places", "Output"),
    Option("output", Holds.PATH, "FILE", "write a .csv, .json, .md, .txt or .xlsx file", "Output"),
    Option("all", Holds.FLAG, "", "show every row of a long table", "Output"),
    Option("raw", Holds.FLAG, "", "in CSV, put no apostrophe before text that looks like a formula", "Output"),
    Option("strict", Holds.FLAG, "", "stop at a warning, with exit 2 and no figure", "Output"),
    Option("load", Holds.TEXT, "NAME", "start from a saved worksheet", "Output"),
)
GUESS = Option("guess", Holds.NUMBER, "VALUE", "of several answers, take the one nearest this")
EXPLAIN = Option("explain", Holds.FLAG, "", "show the formula, the working and a timeline")
KEEP_GOING = Option("keep-going", Holds.FLAG, "", "go on after a line that fails")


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
        if not option.takes_value and equals:
            raise word.blame(BadInput(f"--{option.name} takes no value"))
        if option.takes_value:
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
    hint = did_you_mean(name, by_name, likeness=0.7, prefix="--") if len(name) > 1 else ""
    if name in ("years", "months") and "n" in by_name:
        hint = "Give the term as --n 30y, or --n 18mo."
    raise word.blame(UnknownOption(name, hint))


def _complete_value(option: Option, value: str, word: Word, pending: deque[Word]) -> str:
    """An expression may be spread over several words, unless a shell argument or quotes completed it."""

    def is_value(index: int) -> bool:
        return len(pending) > index and not _is_option(pending[index])

    if not value:
        if not is_value(0) or (not word.text.startswith("--") and "=" in pending[0].text.partition("(")[0]):
            raise word.blame(BadInput(f"{option.name} has no value", f"Type --{option.name} {option.placeholder}."))
        word = pending.popleft()
        value = word.text
    while option.holds not in (Holds.TEXT, Holds.PATH, Holds.COMMAND) and is_value(0):
        unfinished = value.endswith((*_OPERATORS, ",")) or value.count("(") > value.count(")")
        if not unfinished and (word.sealed or pending[0].text not in _OPERATORS or not is_value(1)):
            break
        word = pending.popleft()
        value += " " + word.text
    return value
