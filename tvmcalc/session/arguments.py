"""Reading a line's text, and sorting the words after its command into options and arguments."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import calculating
from tvmcalc.core.wording import joined
from tvmcalc.language.lines import Line, parse_line
from tvmcalc.language.options import COMMON, Holds, Option, Options, UnknownOption, read_options
from tvmcalc.language.syntax.words import Word
from tvmcalc.parameters.command import find
from tvmcalc.parameters.context import Given
from tvmcalc.registry import COMMANDS

# These concern the whole shell command, so they may stand before any command.
_FOR_THE_LAUNCHER = ("keep-going", "version", "help")
_JOINING = ("vs", "then", "inflation", "compare")
IN_PARTS = ("plan", "compare")


def read_line(text: str, variables: Collection[str] = ()) -> Line:
    """The line that this text is. The words that join a line's parts give way to `variables` of their names."""
    with calculating(), naming_owners():
        if may_have_parts(text):
            from .parts import joined_line

            if line := joined_line(text, variables):
                return line
        return parse_line(text)


def may_have_parts(text: str) -> bool:
    """A quick look for a word that could make the line a plan or a comparison."""
    return any(word in text.lower() for word in _JOINING)


def read_words(line: Line) -> tuple[Options, list[Word]]:
    with naming_owners():
        if line.command not in COMMANDS:
            options, words = read_options(line.words, COMMON, equals_is_option=False)
            return line.options | options, words
        if line.command in IN_PARTS:
            from .parts import whole_line_options

            return whole_line_options(line)
        known = _known_options(line)
        for name in line.options:
            if name not in (*_FOR_THE_LAUNCHER, *(option.name for option in known)):
                raise UnknownOption(name, "")
        options, words = read_options(line.words, known, equals_is_option=line.command != "eval")
        return line.options | options, words


def given_arguments(line: Line, words: Sequence[Word]) -> Given:
    """The line's expression, or the words that are no options, by parameter."""
    if line.expression:
        return find("eval").by_argument([line.expression])
    if line.command not in COMMANDS:
        return {}
    if line.command == "plan":
        from tvmcalc.commands.decisions.phases import typed_phases

        return {"PHASES": typed_phases(words)}
    command = find(line.command)
    if not any(argument.kind.many for argument in command.arguments):
        check_count(line.command, words, len(command.arguments))
    return command.by_argument([word.text for word in words])


def _known_options(line: Line) -> list[Option]:
    """A command that is told to run another takes that one's options too."""
    known = find(line.command).options
    naming = [option.name for option in known if option.holds is Holds.COMMAND]
    pieces = [piece.lower() for word in line.words for piece in word.text.split("=") if piece] if naming else []
    for before, other in pairwise(pieces):
        if before.removeprefix("--") in naming and other in COMMANDS:
            return [*find(other).options, *known]
    return known


@contextmanager
def naming_owners() -> Iterator[None]:
    """Has the error on an unknown option name the commands that do take it."""
    try:
        yield
    except UnknownOption as error:
        owners = [name for name in COMMANDS if any(option.name == error.name for option in find(name).options)]
        if error.name == "keep-going":
            error.hint = "Put --keep-going first, or give it to run."
        elif owners:
            error.hint = f"--{error.name} belongs to {joined(owners)}. {error.hint}".strip()
        error.hint = error.hint or "--help lists the options."
        raise


def check_count(command: str, words: Sequence[Word], most: int) -> None:
    if len(words) > most:
        hint = f"A line holds one command; separate lines with ;. help {command} shows what it takes."
        raise words[most].blame(BadInput(f"unexpected {words[most].text[:40]!r} after {command}", hint))
