"""Expressions, from text to a tree."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import NESTING, check_line
from tvmcalc.core.precision import ZERO

from .numbers import CURRENCIES, MINUS_SIGNS, MONTHS, POWERS_OF_TEN, eaten_by_shell, read_literal

# Joins a shell's arguments into one line. It counts as white space, and shows as a space.
ARGUMENT_END = "\x1f"
_SLASHED_NAMES = ("i/y", "p/y", "c/y")
_DIGITS = frozenset("0123456789")
_OPERATORS = {"×": "*", "·": "*", "÷": "/"} | dict.fromkeys(MINUS_SIGNS, "-")


class Node(NamedTuple):
    """`label` is a number's unit, a name, or a chain's operators, one for each of its parts."""

    kind: str
    source: str
    start: int
    end: int
    label: str = ""
    parts: tuple[Node, ...] = ()
    number: Decimal = ZERO

    @property
    def text(self) -> str:
        return self.source[self.start : self.end].replace(ARGUMENT_END, " ")

    def blame(self, error: TvmError) -> TvmError:
        return error.at(self.source, self.start, self.end)


def name_at(text: str, start: int) -> str:
    """The name that starts here, if one does. Like numbers, names are scanned by hand: `re` is slow to import."""
    end = start
    while end < len(text) and (text[end].isalpha() or text[end] == "_" or (end > start and _continues_name(text[end]))):
        end += 1
    slashed = text[start : start + 3].lower() in _SLASHED_NAMES and not _continues_name(text[start + 3 : start + 4])
    return text[start : start + 3 if slashed else end]


def _continues_name(character: str) -> bool:
    return character.isalnum() or character in ("_", "\u0308")


def _digits_at(text: str, start: int, marks: str) -> tuple[str, str]:
    """The digits that start here, with any of `marks` among them, and their exponent."""
    end = start
    while (character := text[end : end + 1]) in _DIGITS or (
        character and character in marks and text[end + 1 : end + 2] in _DIGITS and (end > start or character == ".")
    ):
        end += 1
    end += end > start and text[end : end + 1] == "." and "." not in text[start:end]
    first = last = end + 1 + (text[end + 1 : end + 2] in ("+", "-"))
    while text[end : end + 1] in ("e", "E") and text[last : last + 1] in _DIGITS:
        last += 1
    return text[start:end], text[end:last] if last > first else ""


def parse(text: str, is_rate: bool = False) -> Node:
    """The whole text as one expression."""
    parser = Parser(text)
    node = parser.expression(is_rate)
    parser.expect_end()
    return node


class Parser:
    """A position in a line. `expression` reads the longest expression there, and leaves the position after it."""

    def __init__(self, text: str) -> None:
        check_line(text)
        self.text = text
        self.position = 0
        self._depth = self._calls = 0
        self._is_rate = self._within_argument = False

    def expression(self, is_rate: bool = False, within_argument: bool = False) -> Node:
        self._is_rate, self._within_argument = is_rate, within_argument
        return self._chain("sum", "+-")

    def equation(self) -> Node:
        """An expression, or two with an equals sign between them."""
        left = self.expression()
        if not self.take("="):
            return left
        return self._node("equation", left.start, "+-", (left, self.expression()))

    def peek(self) -> str:
        """Move to the next character that is not a space, and return it."""
        while self.text[self.position : self.position + 1].isspace():
            self.position += 1
        character = self.text[self.position : self.position + 1]
        return _OPERATORS.get(character, character)

    def take(self, character: str) -> bool:
        found = self.peek() == character
        self.position += found
        return found

    def at_option(self) -> bool:
        after_space = self.position == 0 or self.text[self.position - 1].isspace()
        return after_space and self.text.startswith("--", self.position) and name_at(self.text, self.position + 2) != ""

    def expect_end(self) -> None:
        if character := self.peek():
            word = self.text[self.position :].split()[0][:30]
            hint = "Put an operator, such as *, before it." if character.isalnum() or character == "(" else ""
            raise self.error(f"unexpected {word!r}", hint, len(word))

    def error(self, message: str, hint: str = "", length: int = 1) -> TvmError:
        return BadInput(message, hint).at(self.text, self.position, self.position + length)

    def _node(self, kind: str, start: int, label: str = "", parts: tuple[Node, ...] = ()) -> Node:
        return Node(kind, self.text, start, self.position, label, parts)

    def _operator(self, wanted: str) -> str:
        """Take one of these operators if the expression goes on with it."""
        before = self.position
        operator = self.peek()
        width = 2 if self.text.startswith("**", self.position) else 1
        operator = "^" if width == 2 else operator
        completed = self._within_argument and not self._depth and ARGUMENT_END in self.text[before : self.position]
        if operator and operator in wanted and not completed and not self.at_option():
            self.position += width
            return operator
        self.position = before
        return ""

    def _chain(self, kind: str, wanted: str) -> Node:
        """Flat, so that a sum of thousands of terms needs no deep recursion."""
        operators, parts = [wanted[0]], []
        while operators[-1]:
            parts.append(self._chain("product", "*/") if kind == "sum" else self._signed())
            operators.append(self._operator(wanted))
        return parts[0] if len(parts) == 1 else self._node(kind, parts[0].start, "".join(operators), tuple(parts))

    def _signed(self) -> Node:
        self.peek()
        start, negative = self.position, False
        while (sign := self.peek()) and sign in "+-" + CURRENCIES and not self.at_option():
            negative ^= sign == "-"
            self.position += 1
        node = self._primary()
        if self._operator("%"):
            node = self._node("percent", node.start, parts=(node,))
        if self._operator("^"):
            self._descend()
            node = self._node("power", node.start, parts=(node, self._signed()))
            self._depth -= 1
        return self._node("negative", start, parts=(node,)) if negative else node

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > NESTING:
            raise self.error(f"the expression is past the limit of {NESTING} nested brackets or powers")

    def _primary(self) -> Node:
        character, start = self.peek(), self.position
        if self.take("("):
            self._descend()
            node = self._chain("sum", "+-")
            self._close(start)
            return node._replace(start=start, end=self.position)
        if name := name_at(self.text, start):
            self.position += len(name)
            return self._call(name, start) if self._operator("(") else self._node("name", start, name.lower())
        digits, exponent = _digits_at(self.text, start, "._" if self._calls else "._,")
        if digits:
            return self._number(digits, exponent)
        if character == "," and (remains := _digits_at(self.text, start + 1, ".,")[0]):
            raise eaten_by_shell("," + remains).at(self.text, start, start + 1 + len(remains))
        if not character or self.at_option():
            raise self.error("a value is missing")
        raise self.error(f"expected a number, a name or a bracket, not {character!r}")

    def _close(self, opening: int) -> None:
        if not self.take(")"):
            self.expect_end()
            raise BadInput("this bracket is never closed", "Add a ).").at(self.text, opening, opening + 1)
        self._depth -= 1

    def _call(self, name: str, start: int) -> Node:
        opening, arguments = self.position - 1, list[Node]()
        self._descend()
        self._calls += 1
        while self.peek() != ")" and (not arguments or self.take(",")):
            argument = self._chain("sum", "+-")
            if argument.kind == "name" and self.take("="):
                argument = self._node("keyword", argument.start, argument.label, (self._chain("sum", "+-"),))
            arguments.append(argument)
        self._calls -= 1
        self._close(opening)
        return self._node("call", start, name.lower(), tuple(arguments))

    def _number(self, digits: str, exponent: str) -> Node:
        start = self.position
        unit = name_at(self.text, start + len(digits + exponent))
        self.position, unit = start + len(digits + exponent + unit), unit.lower()
        try:
            if unit and unit not in POWERS_OF_TEN and unit not in MONTHS:
                raise BadInput(
                    f"cannot read the number {self.text[start : self.position][:40]}",
                    f"A number may end in k, m, y or mo. To multiply, type {digits[:20]}*{unit[:20]}.",
                )
            if unit in POWERS_OF_TEN and digits == "0":
                raise eaten_by_shell("0" + unit)
            number = read_literal(digits, exponent, self._is_rate).scaleb(POWERS_OF_TEN.get(unit, 0))
        except TvmError as error:
            raise error.at(self.text, start, self.position) from None
        self.position += self.text.startswith(tuple(CURRENCIES), self.position)
        return Node("number", self.text, start, self.position, unit, (), number)


def split_list(text: str) -> list[str]:
    """The items of a list option: commas outside brackets always separate."""
    items, depth, start = [], 0, 0
    for position, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if character == "," and not depth:
            items.append(text[start:position].strip())
            start = position + 1
    return [*items, text[start:].strip()]
