"""What Tab offers, each with a one-line description."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from inspect import get_annotations
from typing import NamedTuple, get_args, get_type_hints

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import brief
from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS, JOINING_WORDS, descriptions
from tvmcalc.language.options import Holds, Option
from tvmcalc.language.quantity import described_list
from tvmcalc.language.registers import REGISTERS, register_name
from tvmcalc.language.state import State
from tvmcalc.language.syntax.vocabulary import MODE_WORDS, PREFIX_WORDS, WORDS, canonical, is_command
from tvmcalc.output.numbers import NUMBER_STYLES
from tvmcalc.output.text import printable
from tvmcalc.parameters.command import Command, find
from tvmcalc.parameters.files import CHOICES, FILE_PANEL, PAIRS
from tvmcalc.parameters.kinds import NAME
from tvmcalc.registry import COMMANDS
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.help import TOPICS
from tvmcalc.session.help_tasks import TASKS
from tvmcalc.session.repl_words import PART_WORDS, REPL_WORDS

from .settings import AUTO, SETTINGS

Offers = Mapping[str, str]
_COMMANDS = {name: listing.summary for name, listing in COMMANDS.items()} | MODE_WORDS | PREFIX_WORDS | WORDS
_LAST_WORD = re.compile(r"""(?:"[^"]*"?|'[^']*'?|[^\s'"])*$""")


class LineCompleter(Completer):
    def __init__(self, state: Callable[[], State]) -> None:
        self._state = state

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        text = document.current_line_before_cursor[-400:]
        if not text.lstrip().startswith("="):
            text = text.rpartition(";")[2]
        found = _LAST_WORD.search(text)
        word = found[0] if found else ""
        typed, offers = self._offers(text[: len(text) - len(word)].split(), word)
        for offer, meaning in offers.items():
            if offer.strip("\"'").lower().startswith(typed.strip("\"'").lower()):
                yield Completion(offer, -len(typed), display=printable(offer), display_meta=meaning)

    def _offers(self, before: list[str], word: str) -> tuple[str, Offers]:
        """The end of `word` that is being completed, and what might stand there."""
        if re.match(r"(eval )?=", " ".join([*before, word]), re.IGNORECASE):
            return re.split(r"\W", word)[-1], _formula_functions() | self._variables()
        if in_call := _in_call(" ".join([*before, word])):
            typed, offers, takes_expression = in_call
            return self._in_expression(typed, offers) if takes_expression and typed else (typed, offers)
        previous = before[-1].lower() if before else ""
        command = _command_of(before)
        if previous in ("load", "save", "--load"):
            return word, _worksheets()
        if before and before[0].lower() in REPL_WORDS and (own := _after_repl_word(before)):
            return word, own
        if command == "help":
            tasks = {name: task.summary for name, task in TASKS.items()}
            return word, descriptions() | JOINING_WORDS | TOPICS | tasks | _COMMANDS | REPL_WORDS
        if command == "toolbar":
            return word, {"on": "show it", "off": "hide it"}
        if command == "compare" and previous == command:
            return word, _calculations()
        if command in COMMANDS and command != "compare":
            return self._after_command(find(command), command, before, word)
        if command and command != "compare":
            return "", {}
        name, equals, value = word.partition("=")
        if equals and (register := register_name(name)) and REGISTERS[register].words:
            words = dict.fromkeys(REGISTERS[register].words, REGISTERS[register].help)
            if REGISTERS[register].kind == "length" and value:
                return self._in_expression(word, words)
            return value, words
        if _wants_value(previous, word):
            return self._in_expression(word)
        if "where" in map(str.lower, before):
            return word, {"and": JOINING_WORDS["and"]}
        assignments = {f"{name}=": register.help for name, register in REGISTERS.items()}
        offers = assignments | _COMMANDS | self._variables() | _functions()
        if before:
            offers |= {"where": JOINING_WORDS["where"], "then": PART_WORDS["then"], "vs": PART_WORDS["vs"]}
        else:
            offers = REPL_WORDS | offers
        return word, offers

    def _after_command(self, command: Command, name: str, before: list[str], word: str) -> tuple[str, Offers]:
        previous = before[-1].lower()
        options = {option.name: option for option in command.options}
        if previous.startswith("--") and (option := options.get(previous[2:])) and option.takes_value:
            return _column(command, option, before[:-1], word) or self._value(option, word)
        key, equals, value = word.removeprefix("--").partition("=")
        if equals and (option := options.get(register_name(key) or key)):
            return _column(command, option, before, value) or self._value(option, value)
        offers = {f"--{option.name}": option.help for option in command.options}
        argument = command.arguments[0] if command.arguments else None
        if word.startswith("-"):
            return word, offers
        if argument and argument.name == "FILE" and previous == name:
            return word, _paths(word)
        if argument and argument.kind.choices and canonical(previous) == name:
            return word, {
                choice: REGISTERS[choice].help if choice in REGISTERS else "" for choice in argument.kind.choices
            }
        if name == "eval":
            follows_value = previous != name and not _wants_value(previous, word)
            return self._in_expression(word, JOINING_WORDS if follows_value else None)
        if name == "plan" and canonical(previous) == "solve":
            return self._value(options["solve"], word)
        if word:
            joining = PART_WORDS if name in ("plan", "solve") else {"vs": PART_WORDS["vs"]}
            named = {f"{option.name}=": option.help for option in command.options if option.takes_value}
            return word, joining | named | self._variables() if argument else joining | named
        return word, offers

    def _value(self, option: Option, word: str) -> tuple[str, Offers]:
        if option.holds is Holds.PATH:
            return word, _paths(word)
        if option.name == "load":
            return word, _worksheets()
        if option.choices or option.holds is Holds.TEXT:
            return word, dict.fromkeys(option.choices, option.help)
        return self._in_expression(word)

    def _in_expression(self, word: str, also: Offers | None = None) -> tuple[str, Offers]:
        typed = re.split(r"\W", word)[-1]
        numbers = {name: register.help for name, register in REGISTERS.items() if register.kind != "word"}
        return typed, {**(also or {}), **self._variables(), **numbers, **_functions()}

    def _variables(self) -> dict[str, str]:
        state = self._state()
        values = state.scope(Messages()).variables
        numbers = {name: f"= {brief(value.at(state.registers.py))}" for name, value in values.items()}
        return numbers | {name: described_list(flows) for name, flows in state.lists.items()}


class _CallOffers(NamedTuple):
    typed: str
    offers: dict[str, str]
    takes_expression: bool = False


def _in_call(text: str) -> _CallOffers | None:
    """What may end `text` in a call to a command: an option, its value, or a key. None if only an expression may."""
    open_calls = []
    closed = ""
    for bracket in re.finditer(r"(\w*)\(|\)", text.lower()):
        if bracket[0] != ")":
            open_calls.append(bracket[1])
        elif open_calls:
            closed = open_calls.pop()
    if closed in CALLABLE_COMMANDS and (key := re.search(r"\)\.(\w*)$", text)):
        return _CallOffers(key[1], _figure_keys(closed))
    if not open_calls or open_calls[-1] not in CALLABLE_COMMANDS:
        return None
    command = find(open_calls[-1])
    options = {each.name: each.option for each in command.parameters.values() if not each.positional}
    if argument := re.search(r"[(,]\s*([^\W\d][\w-]*|)$", text):
        offers = {f"{name}=": option.help for name, option in options.items() if option.holds is not Holds.PATH}
        return _CallOffers(argument[1], offers, bool(command.arguments) and "-" not in argument[1])
    value = re.search(r"([\w-]+)=([\w/.]*)$", text)
    if value and (option := options.get(value[1].replace("_", "-"))) and option.choices:
        return _CallOffers(value[2], dict.fromkeys(option.choices, option.help))
    return None


def _figure_keys(name: str) -> dict[str, str]:
    """The numbers among the fields of the command's reports."""
    returned = get_type_hints(find(name).function)["return"]
    keys = {}
    for report in get_args(returned) or [returned]:
        # Not get_type_hints: a field for the view may name a type that its module never loads.
        for base in reversed(report.__mro__):
            for field, kind in get_annotations(base).items():
                if not field.startswith("_") and {Decimal, int} & {kind, *get_args(kind)}:
                    keys[field.rstrip("_")] = f"a figure of {name}"
    return keys


def _command_of(before: list[str]) -> str:
    """The command whose options these words take. In a comparison it is the one that is compared."""
    words = [canonical(word) for word in before]
    commands = sorted(filter(is_command, words), key=lambda command: command == "compare") or [""]
    return "plan" if "then" in words and commands[0] in ("", "solve", "compare") else commands[0]


def _calculations() -> Offers:
    return {name: each.summary for name, each in COMMANDS.items() if each.nature != "tool" and name != "compare"}


def _after_repl_word(before: list[str]) -> Offers:
    match [word.lower() for word in before]:
        case ["form"]:
            return _calculations()
        case ["set"]:
            return SETTINGS
        case ["set", "digits"]:
            return dict.fromkeys((AUTO, "2", "4", "6"), SETTINGS["digits"])
        case ["set", "numbers"]:
            return dict.fromkeys(NUMBER_STYLES, "show numbers like this")
    return {}


def _wants_value(previous: str, word: str) -> bool:
    return bool(re.search(r"\W", word)) or previous.endswith(tuple("=+-*/^(,<>")) or previous in JOINING_WORDS


def _functions() -> dict[str, str]:
    return {f"{name}(": meaning for name, meaning in descriptions().items()}


def _formula_functions() -> dict[str, str]:
    from tvmcalc.spreadsheet.guide import signatures

    return {f"{name}(": signature.removeprefix(name) for name, signature in signatures().items()}


def _quoted(text: str) -> str:
    return f'"{text}"' if re.search(r"[\s;#']", text) else text


def _column(command: Command, option: Option, before: list[str], word: str) -> tuple[str, Offers] | None:
    """The file's titles, where one is due: after --column amount=, --where and --by."""
    parameter = command.parameters.get(option.name)
    if parameter is None or option.holds is not Holds.TEXT:
        return None
    if parameter.kind is PAIRS and "=" in word:
        return word.partition("=")[2], {_quoted(title): "a column" for title in _titles(before)}
    if parameter.kind is CHOICES and "=" not in word:
        return word, {f"{_quoted(title)}=": "a column" for title in _titles(before)}
    if parameter.kind is NAME and parameter.panel != FILE_PANEL:
        return word, {_quoted(title): "a column" for title in _titles(before)}
    return None


def _titles(before: list[str]) -> list[str]:
    """The titles in the first file that these words name. A pipe or a device is never opened."""
    from tvmcalc.files.choosing.header import Wanted
    from tvmcalc.files.formats.source import Source
    from tvmcalc.files.reader import FileRequest, open_sheet

    with suppress(TvmError):
        options, words = read_words(read_line(" ".join(before)))
        for path in (*options.get("file", ()), *(word.text for word in words)):
            if os.path.isfile(os.path.expanduser(path)):
                request = FileRequest(path, sheet=options.get("sheet", [""])[-1])
                with calculating(), Source(path, options.get("encoding", [""])[-1]) as source:
                    sheet = open_sheet(source, request, Wanted({}), Messages())
                return [title for title in sheet.header if title.strip()] if sheet.named else []
    return []


def _worksheets() -> Offers:
    from tvmcalc.session.worksheets import listing

    with suppress(TvmError):
        return {_quoted(name): f"saved {saved}" for name, saved in listing()}
    return {}


def _paths(word: str) -> Offers:
    """The files and folders that `word` may start, quoted if need be, which prompt_toolkit's completer does not do."""
    folder, start = os.path.split(word.strip("\"'"))
    with suppress(OSError, ValueError), os.scandir(os.path.expanduser(folder) or ".") as entries:
        found = {entry.name: entry.is_dir() for entry in entries if start or not entry.name.startswith(".")}
        offers = {}
        for name, is_folder in sorted(found.items()):
            if is_folder:
                offers[_quoted(os.path.join(folder, name, ""))] = "folder"
            else:
                offers[_quoted(os.path.join(folder, name))] = "file"
        return offers
    return {}
