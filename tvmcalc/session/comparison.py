"""A line with `vs` in it, as the cases of a comparison."""

from collections.abc import Sequence

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.language.lines import Line
from tvmcalc.language.options import UnknownOption, read_options
from tvmcalc.language.state import State
from tvmcalc.language.syntax.expressions import ARGUMENT_END
from tvmcalc.language.syntax.vocabulary import canonical
from tvmcalc.language.syntax.words import Word
from tvmcalc.parameters.command import find
from tvmcalc.parameters.context import Given
from tvmcalc.parameters.parts import Part, naming, split_at, take_options
from tvmcalc.registry import COMMANDS

from .arguments import given_arguments, naming_owners, read_line, read_words
from .changes import changed
from .parts import joined_line, known_options


def read_comparison(words: Sequence[Word], state: State, messages: Messages) -> tuple[State, Given]:
    """What `compare` is given, and the state that its cases run in. The first case is a line of its own."""
    first, *later = _case_words(words)
    with naming("case 1"):
        names = {*state.names, "vs"}
        line = read_line(_text_of(first), names)
        # The word then or inflation makes the cases plans, whichever of them it stands in.
        if line.command in ("", "solve") and (joined := joined_line(_text_of(words), names)):
            line = joined._replace(words=tuple(first))
        name = "eval" if line.expression else line.command or "solve"
        options, arguments = read_words(line)
        state = changed(state, line, options, messages)
        cases = [Part({**options, **given_arguments(line, arguments)})]
    if name not in COMMANDS:
        raise BadInput(f"{name} is no calculation, so it has nothing to compare")
    cases += [_later_case(name, number, own) for number, own in enumerate(later, 2)]
    # A file that any case reads must not be written over.
    files = [path for case in cases for key in ("file", "FILE") for path in case.get(key, ())]
    return state, {"COMMAND": [name], "CASES": cases, "file": files}


def _case_words(words: Sequence[Word]) -> list[list[Word]]:
    """The words of each case of a comparison."""
    command = next((canonical(word.text) for word in words if canonical(word.text) in COMMANDS), "")
    cases = split_at("vs", words, known_options(command))
    for number, case in enumerate(cases, 1):
        if not case:
            raise BadInput(f"case {number} is empty", "Type a calculation, then vs and the inputs that change.")
    return cases


def _text_of(words: Sequence[Word]) -> str:
    """The words as they were typed."""
    pieces = []
    for word in words:
        is_argument = word.source[word.start - 1 : word.start] == ARGUMENT_END and word.sealed
        pieces += [ARGUMENT_END if is_argument else " ", word.source[word.start : word.end]]
    return "".join(pieces[1:])


def _with_whole_brackets(words: Sequence[Word]) -> list[Word]:
    """The words, where a call such as a(10, i=6) is one, so that its i= is no option."""
    whole: list[Word] = []
    for word in words:
        if whole and not whole[-1].sealed and whole[-1].text.count("(") > whole[-1].text.count(")"):
            whole[-1] = whole[-1]._replace(text=f"{whole[-1].text} {word.text}", end=word.end)
        else:
            whole.append(word)
    return whole


def _later_case(name: str, number: int, words: Sequence[Word]) -> Part:
    """The inputs that a later case changes. It may say its command again, or `pmt?` for `solve pmt`."""
    command = find(name)
    if canonical(words[0].text) == name:
        words = words[1:]
    with naming(f"case {number}"), naming_owners():
        if name == "plan":
            options, words = take_options(words, [each for each in command.options if each.panel == "Options"])
            return Part({**options, **given_arguments(Line([], {}, name), words)})
        words = _with_whole_brackets(words)
        try:
            options, others = read_options(words, command.options)
        except UnknownOption:
            if name != "eval":
                raise
            options, others = read_options(words, command.options, equals_is_option=False)
        if name == "solve":
            others = [word._replace(text=word.text.rstrip("?")) for word in others if canonical(word.text) != name]
        if len(others) > len(command.arguments) and not any(argument.kind.many for argument in command.arguments):
            extra = others[len(command.arguments)]
            hint = f"Every case is run by {name}. After vs, type only the inputs that change."
            raise extra.blame(BadInput(f"unexpected {extra.text[:40]!r}", hint))
        return Part({**options, **command.by_argument([word.text for word in others])})
