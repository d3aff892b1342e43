"""Cutting text into lines, and what follows a command into words, as a shell would."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_line

from .expressions import ARGUMENT_END
from .scanning import QUOTED, marks
from .vocabulary import is_command


class Word(NamedTuple):
    """A word, and where it stands in its line. A `sealed` one was quoted, or was one shell argument."""

    text: str
    source: str
    start: int
    end: int
    sealed: bool = False

    def blame(self, error: TvmError) -> TvmError:
        return error.at(self.source, self.start, self.end)


def split_lines(text: str) -> list[str]:
    """The lines between semicolons, without the comment. Within brackets, a semicolon is a formula's own."""
    check_line(text)
    if ";" not in text and "#" not in text:
        return [text]
    lines: list[str] = []
    start = 0
    last_closed = max(text.rfind(")"), text.rfind("}"))
    for mark, position, depth in marks(text, ";#(){}"):
        if mark == "#":
            return [*lines, text[start:position]]
        if mark == ";" and (not depth or position > last_closed):
            lines.append(text[start:position])
            start = position + 1
    return [*lines, text[start:]]


def shell_lines(arguments: Sequence[str]) -> list[str]:
    """A shell's arguments as lines. After a command an argument is one word, which may hold ; and #."""
    lines: list[list[str]] = [[]]
    after_command = False
    for argument in arguments:
        if argument == "#" or argument.startswith("# "):
            break
        if after_command:
            pieces = [argument[:-1], ""] if argument.endswith(";") else [argument]
        else:
            pieces = [piece for row in argument.split("\n") for piece in split_lines(row)]
        for index, piece in enumerate(pieces):
            if index:
                lines.append([])
                after_command = False
            if piece or (after_command and not argument):
                lines[-1].append(piece)
            after_command = after_command or is_command(piece)
    return [ARGUMENT_END.join(line) for line in lines]


def formula_end(line: str, start: int) -> int:
    """A spreadsheet formula runs to the end of its line, or to the first option."""
    for mark in re.finditer(rf"{QUOTED}|\s--[^\W\d]", line[start:]):
        if mark[0][0].isspace():
            return start + mark.start()
    return len(line)


def split_words(line: str, position: int = 0) -> Iterator[Word]:
    while position < len(line):
        start = position
        if line[position] == ARGUMENT_END:
            position = line.find(ARGUMENT_END, start + 1)
            if position < 0:
                position = len(line)
            yield Word(line[start + 1 : position], line, start + 1, position, True)
        elif line[position].isspace():
            position += 1
        else:
            text, position = _unquoted(line, start)
            yield Word(text, line, start, position, text != line[start:position])


def _unquoted(line: str, position: int) -> tuple[str, int]:
    """The word that starts here, without its quotation marks, and where it ends."""
    pieces = []
    while position < len(line) and not (character := line[position]).isspace():
        end = line.find(character, position + 1) if character in "'\"" else position
        if end < 0:
            raise BadInput("a quotation mark is never closed").at(line, position)
        pieces.append(line[position + 1 : end] if end > position else character)
        position = end + 1
    return "".join(pieces), position


def continued(text: str) -> str:
    """The REPL's line in full: *, / or ^ goes on from the last result, and a pasted example loses its prompt."""
    text = text.removeprefix("$ tvmcalc ").removeprefix("tvmcalc ")
    return "ans" + text.lstrip() if text.lstrip().startswith(("*", "/", "^", "×", "÷")) else text
