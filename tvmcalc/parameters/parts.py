"""The parts of a line that is split at a word: a plan's phases at `then`, and a comparison's cases at `vs`."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.language.options import Option, Options, read_options
from tvmcalc.language.syntax.words import Word

from .described import Parameter
from .spelling import keyword_for
from .values import wrong_kind

_UNFINISHED = ("=", "+", "-", "*", "/", "^", "(", ",", "[")


class Part(dict[str, Sequence[object]]):
    """What was given in one part, by parameter."""


def is_value(words: Sequence[Word], index: int, taking_values: Collection[str]) -> bool:
    """Whether this word belongs to the one before it: an option with one of these names, or an operator."""
    before = words[index - 1].text.lower() if index else ""
    if before.startswith("--"):
        return before[2:] in taking_values
    return before.endswith(_UNFINISHED) and before != "-"


def split_at(marker: str, words: Sequence[Word], known: Sequence[Option]) -> list[list[Word]]:
    """The words between the markers. An option's value is no marker."""
    taking_values = {option.name for option in known if option.takes_value}
    parts: list[list[Word]] = [[]]
    for index, word in enumerate(words):
        if word.text.lower() == marker and not is_value(words, index, taking_values):
            parts.append([])
        else:
            parts[-1].append(word)
    return parts


def take_options(words: Sequence[Word], wanted: Sequence[Option]) -> tuple[Options, list[Word]]:
    """The `wanted` options, which hold for the whole line wherever they stand, and the other words."""
    by_name = {option.name: option for option in wanted}
    taken: list[Word] = []
    others: list[Word] = []
    wants_value = False
    for word in words:
        found = re.match(r"--([a-z-]+)(=?)|([a-z-]+)=", word.text.lower())
        option = by_name.get(found[1] or found[3]) if found else None
        (taken if option or wants_value else others).append(word)
        wants_value = bool(option and option.takes_value and not word.text.partition("=")[2])
    return read_options(taken, wanted)[0], others


def part_of(value: object, parameters: Mapping[str, Parameter]) -> Part:
    """A part as it was typed, or from Python's mapping of keywords to values."""
    if isinstance(value, Part):
        return value
    if not isinstance(value, Mapping):
        raise wrong_kind(value, "a mapping of inputs, such as {'n': 10},")
    names = {keyword_for(name): name for name in parameters}
    for keyword in value:
        if keyword not in names:
            raise BadInput(f"unknown argument {keyword!r}", did_you_mean(str(keyword), names))
    return Part({names[keyword]: [given] for keyword, given in value.items() if given is not None})


@contextmanager
def naming(part: str) -> Iterator[None]:
    """Puts the name of a part before the message of any error in it."""
    try:
        yield
    except TvmError as error:
        error.message = f"{part}: {error.message}"
        raise
