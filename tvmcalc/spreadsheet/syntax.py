"""A formula, from text to a tree, with a spreadsheet's precedence and separators.

    formula = "=" test
    test    = sum {("=" | "<>" | "<" | "<=" | ">" | ">=") sum}
    sum     = product {("+" | "-") product}
    product = power {("*" | "/") power}
    power   = signed {"^" signed}
    signed  = {"+" | "-"} primary ["%"]
    primary = number | text | reference | name | call | list | "(" test ")"
    call    = name "(" [[test] {separator [test]}] ")"
    list    = "{" row {";" row} "}"
    row     = test {("," | "\\") test}

The separator is a comma, or a semicolon. With semicolons a comma is a decimal mark, and a row has backslashes.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_input, check_line, too_large
from tvmcalc.core.precision import ZERO
from tvmcalc.language.syntax.numbers import MINUS_SIGNS

_SPELLINGS = str.maketrans({"×": "*", "÷": "/"} | dict.fromkeys(MINUS_SIGNS, "-") | dict.fromkeys("“”„", '"'))
_QUOTED = re.compile(r'"[^"]*"')
_LIST = re.compile(r"\{[^{}]*\}")
_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}(?![\w(])"
_REFERENCE = re.compile(rf"(?:'[^']*'!|\w+!)?{_CELL}(?::{_CELL})?")
_NAME = re.compile(r"[^\W\d][\w.]*")
_NUMBER = r"(?:[0-9]+(?:{0}[0-9]+|\.)?|{0}[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NUMBERS = {",": re.compile(_NUMBER.format(r"\.")), ";": re.compile(_NUMBER.format("[.,]"))}
_BARE_DATE = re.compile(r"(?:19|2[01])[0-9]{2}-[01][0-9]-[0-3][0-9](?![0-9.])")
_GROUP_OF_THOUSANDS = re.compile(r"(?<=[0-9],)0[0-9]{2}(?![0-9])")
_POINT_FOR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]")
# From the loosest to the tightest. All of them group from the left, and a sign binds tighter still.
_OPERATORS = (("<>", "<=", ">=", "=", "<", ">"), ("+", "-"), ("*", "/"), ("^",))
_MOST_NESTED = 64  # as in Excel


Shape = Literal["number", "text", "name", "reference", "empty", "negative", "percent", "chain", "list", "call"]


class Piece(NamedTuple):
    """One construct of a formula, with its place in the `source` and the constructs within it."""

    shape: Shape
    source: str
    start: int
    end: int
    parts: tuple[Piece, ...] = ()
    name: str = ""  # of a name, a reference or a call; of a text, what is quoted
    operators: tuple[str, ...] = ()  # of a chain: one for each part after the first
    number: Decimal = ZERO

    @property
    def text(self) -> str:
        return " ".join(self.source[self.start : self.end].split())

    def blame(self, error: TvmError) -> TvmError:
        return error.at(self.source, self.start, max(self.end, self.start + 1))

    def walk(self) -> Iterator[Piece]:
        yield self
        for part in self.parts:
            yield from part.walk()


def parse_formula(text: str) -> tuple[Piece, list[str]]:
    """The tree of a formula, which starts with its equals sign, and warnings on spellings with two meanings."""
    check_line(text)
    unquoted = _QUOTED.sub('""', text.translate(_SPELLINGS))
    outside_lists = _LIST.sub("", unquoted)
    if ";" in outside_lists:
        return _Parser(text, ";").formula()
    if ";" not in unquoted or "," not in unquoted:
        return _Parser(text, ",").formula()
    # Semicolons in lists alone may part rows or numbers, so only the commas can show which is meant.
    try:
        with_decimal_commas = _Parser(text, ";").formula()
    except BadInput:
        return _Parser(text, ",").formula()
    try:
        _Parser(text, ",").formula()
    except BadInput:
        return with_decimal_commas
    raise BadInput(
        "these commas could be decimal marks, or could separate numbers",
        "Write decimals with a point, and separate the list with commas alone.",
    ).at(text, text.index("{"), text.rindex("}") + 1)


class _Parser:
    """A position in a formula whose arguments are parted by `separator`."""

    def __init__(self, source: str, separator: str) -> None:
        self._source = source
        self._text = source.translate(_SPELLINGS)
        self._separator = separator
        self._position = 0
        self._depth = 0
        self._warnings: list[str] = []

    def formula(self) -> tuple[Piece, list[str]]:
        if not self._take("="):
            raise self._error("a formula starts with =")
        root = self._chain()
        self._expect_end()
        return root, self._warnings

    def _peek(self) -> str:
        """Move to the next character that is not a space, and return it."""
        while self._text[self._position : self._position + 1].isspace():
            self._position += 1
        return self._text[self._position : self._position + 1]

    def _take(self, wanted: Sequence[str]) -> str:
        """Move past the first of these characters or operators that comes next, if one does."""
        before = self._position
        self._peek()
        for sign in wanted:
            if self._text.startswith(sign, self._position):
                self._position += len(sign)
                return sign
        self._position = before
        return ""

    def _match(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self._text, self._position)
        return found[0] if found else ""

    def _piece(self, shape: Shape, start: int, *parts: Piece, name: str = "", operators: Sequence[str] = ()) -> Piece:
        return Piece(shape, self._source, start, self._position, parts, name, tuple(operators))

    def _error(self, message: str, hint: str = "", length: int = 1) -> TvmError:
        return BadInput(message, hint).at(self._source, self._position, self._position + length)

    def _expect_end(self) -> None:
        character = self._peek()
        if not character:
            return
        word = self._match(_NAME)[:30] or character
        if character == "&":
            hint = "A formula here has the operators + - * / ^ %, and comparisons."
        elif character == ",":
            hint = "Numbers have no separators of thousands. A comma is a decimal mark only where ; parts arguments."
        elif character.isalnum() or character == "(":
            hint = "Put an operator or a separator before it. Numbers in a formula have no k, m or y."
        else:
            hint = ""
        raise self._error(f"unexpected {word!r}", hint, len(word))

    def _chain(self, level: int = 0) -> Piece:
        """Operands with the operators of one level, kept flat so that a long sum needs no deep recursion."""
        operators = []
        parts = []
        while True:
            parts.append(self._chain(level + 1) if level + 1 < len(_OPERATORS) else self._signed())
            if not (operator := self._take(_OPERATORS[level])):
                break
            operators.append(operator)
        return self._piece("chain", parts[0].start, *parts, operators=operators) if operators else parts[0]

    def _signed(self) -> Piece:
        self._peek()
        start = self._position
        signs = ""
        while sign := self._take("+-"):
            signs += sign
        piece = self._primary()
        if signs.count("-") % 2:
            piece = self._piece("negative", start, piece)
        if self._take("%"):
            piece = self._piece("percent", start, piece)
        return piece

    def _primary(self) -> Piece:
        character = self._peek()
        start = self._position
        if character == "(":
            self._open()
            inner = self._chain()
            self._close(start, ")")
            return inner._replace(start=start, end=self._position)
        if character == "{":
            return self._list()
        if character == '"':
            return self._quoted()
        if reference := self._match(_REFERENCE):
            self._position += len(reference)
            return self._piece("reference", start, name=reference)
        if name := self._match(_NAME):
            self._position += len(name)
            named = self._piece("name", start, name=name)
            return self._call(name, start) if self._peek() == "(" else named
        if digits := self._match(_NUMBERS[self._separator]):
            return self._number(digits)
        if not character or character in ",;)}":
            raise self._error("a value is missing")
        hints = {"'": 'Text goes in double quotes: "2027-01-31".', "$": "Numbers in a formula have no currency sign."}
        raise self._error(f"expected a number, a name or a bracket, not {character!r}", hints.get(character, ""))

    def _open(self) -> None:
        self._depth += 1
        if self._depth > _MOST_NESTED:
            raise self._error(f"the formula is past the limit of {_MOST_NESTED} nested brackets")
        self._position += 1

    def _close(self, opening: int, bracket: str) -> None:
        if not self._take(bracket):
            self._expect_end()
            raise BadInput("this bracket is never closed", f"Add a {bracket}.").at(self._source, opening, opening + 1)
        self._depth -= 1

    def _call(self, name: str, start: int) -> Piece:
        opening = self._position
        self._open()
        arguments: list[Piece] = []
        if self._peek() != ")":
            arguments.append(self._argument())
            while self._take(self._separator):
                arguments.append(self._argument())
        self._close(opening, ")")
        # A workbook's file gives the newer functions this prefix.
        return self._piece("call", start, *arguments, name=name.upper().removeprefix("_XLFN."))

    def _argument(self) -> Piece:
        if self._peek() in (self._separator, ")"):
            return self._piece("empty", self._position)
        return self._chain()

    def _list(self) -> Piece:
        """A list in braces, whose rows are read one after another."""
        start = self._position
        self._open()
        within_row = "," if self._separator == "," else "\\"
        rows = [[self._chain()]]
        while separator := self._take(within_row + ";"):
            if separator == ";":
                rows.append([])
            rows[-1].append(self._chain())
        self._close(start, "}")
        whole = self._piece("list", start, *(item for row in rows for item in row))
        if len(set(map(len, rows))) > 1:
            raise whole.blame(BadInput("the rows of this list have unequal lengths", "Use one kind of separator."))
        return whole

    def _quoted(self) -> Piece:
        start = self._position
        if not (quoted := self._match(_QUOTED)):
            raise self._error("this quotation mark is never closed", 'Add a ".')
        self._position += len(quoted)
        return self._piece("text", start, name=" ".join(quoted[1:-1].split()))

    def _number(self, digits: str) -> Piece:
        if day := self._match(_BARE_DATE):
            raise self._error(f"{day} would be a subtraction", f'Put a date in quotes: "{day}".', len(day))
        if self._match(_GROUP_OF_THOUSANDS):
            hint = "In a formula a comma separates, so type 200000 for 200,000."
            raise self._error(f"{digits} looks like a part of the number before it", hint, len(digits))
        if self._separator == ";" and _POINT_FOR_THOUSANDS.fullmatch(digits):
            hint = f"for thousands, type {digits.replace('.', '')}"
            if _DECIMAL_COMMA.search(self._text):
                raise self._error(f"{digits} has a point, among decimal commas", f"Use a comma; {hint}.", len(digits))
            self._warnings.append(f"the point in {digits} is read as a decimal mark; {hint}")
        start = self._position
        self._position += len(digits)
        piece = self._piece("number", start)
        try:
            return piece._replace(number=check_input(+Decimal(digits.replace(",", ".")), "the number"))
        except ArithmeticError:
            raise piece.blame(too_large("the number")) from None
        except TvmError as error:
            raise piece.blame(error) from None
