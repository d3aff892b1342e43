"""Lines that are split at a word: `then` or `inflation` makes a line a plan, and `vs` a comparison."""

import re
from collections.abc import Collection, Iterator, Sequence

from tvmcalc.core.errors import BadInput
from tvmcalc.language.lines import Line, parse_line
from tvmcalc.language.options import COMMON, KEEP_GOING, Option, Options, read_options
from tvmcalc.language.syntax.expressions import Parser
from tvmcalc.language.syntax.vocabulary import canonical, is_command
from tvmcalc.language.syntax.words import Word, split_words
from tvmcalc.parameters.command import find
from tvmcalc.parameters.parts import is_value, take_options
from tvmcalc.registry import COMMANDS

_NAMING_WORDS = ("let", "load", "clear")


def joined_line(text: str, variables: Collection[str] = ()) -> Line | None:
    """The line as a comparison or a plan, if it is one. A word that is a variable's name does not make it so."""
    try:
        words = list(_opened(list(split_words(text))))
    except BadInput:
        return None
    commands = (word for index, word in enumerate(words) if is_command(word.text) and not _is_name(words, index))
    command = next((canonical(word.text) for word in commands), "")
    if command and (command not in COMMANDS or COMMANDS[command].nature == "tool"):
        return None
    if command == "compare" and not _is_expression(text):
        return Line([], {}, command, _without(command, words), text=text)
    taking_values = [option.name for option in known_options(command) if option.takes_value]
    markers = set()
    for index, word in enumerate(words):
        if is_value(words, index, taking_values) or _follows_naming_word(words, index):
            continue
        is_assigned = index + 1 < len(words) and words[index + 1].text.startswith("=")
        if re.match("(--)?inflation(=|$)", word.text.lower()):
            markers.add("inflation")
        elif not is_assigned or word.text.lower() == "vs":
            markers.add(word.text.lower())
    markers -= {*variables, *re.findall(r"\blet\s+(\w+)", text.lower())}
    # A last word real would pass for an expression.
    is_real_plan = markers >= {"inflation", "real"} and "where" not in markers
    if len(words) < 2 or (_is_expression(text) and not is_real_plan):
        return None
    if "vs" in markers:
        return Line([], {}, "compare", tuple(words), text=text)
    if markers & {"then", "inflation"} and command in ("", "solve"):
        return Line([], {}, "plan", tuple(words), text=text)
    return None


def _follows_naming_word(words: Sequence[Word], index: int) -> bool:
    return index > 0 and words[index - 1].text.lower() in _NAMING_WORDS


def _is_name(words: Sequence[Word], index: int) -> bool:
    """Whether this word names a variable or a worksheet, as in `load compare` and `compare = 5`."""
    is_assigned = index + 1 < len(words) and words[index + 1].text == "="
    return is_assigned or _follows_naming_word(words, index) or is_value(words, index, ["load"])


def _opened(words: Sequence[Word]) -> Iterator[Word]:
    """One shell argument may hold several parts, unless it is a value, as in --file 'Rent vs Buy.csv'."""
    taking_values = [option.name for option in COMMON if option.takes_value]
    in_command = False
    for index, word in enumerate(words):
        text = word.source
        is_whole = in_command or word.text.startswith("--") or is_value(words, index, taking_values)
        is_argument = word.sealed and text[word.start : word.end] == word.text
        if is_argument and not is_whole and re.search(r"\s(vs|then)\s", word.text):
            yield from (each._replace(source=text) for each in split_words(text[: word.end], word.start))
        else:
            yield word
        in_command = in_command or (is_command(word.text) and canonical(word.text) not in ("plan", "compare"))


def _without(command: str, words: Sequence[Word]) -> tuple[Word, ...]:
    place = [canonical(word.text) for word in words].index(command)
    return (*words[:place], *words[place + 1 :])


def known_options(command: str) -> Sequence[Option]:
    return find(command).options if command else COMMON


def _is_expression(text: str) -> bool:
    """In `x where x + vs = 3 and vs = 1`, the word is an unknown."""
    try:
        line = parse_line(text)
        if line.command != "eval":
            return line.expression is not None
        _, words = read_options(line.words, known_options("eval"), equals_is_option=False)
        parser = Parser(" ".join(word.text for word in words))
        parser.equation()
        parser.expect_end()
    except BadInput:
        return False
    return True


def whole_line_options(line: Line) -> tuple[Options, list[Word]]:
    """The options of a plan or a comparison that belong to no one part, and the words of its parts."""
    if any(word.text in ("--help", "-h") for word in line.words):
        return {"help": [""]}, []
    whole = [option for option in find(line.command).options if option.panel in ("Options", "Output")]
    options, words = take_options(list(_opened(line.words)), [*whole, KEEP_GOING])
    return line.options | options, words
