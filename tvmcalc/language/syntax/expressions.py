"""Expressions, from text to a tree.

    equation   = sum ["=" sum | "where" conditions]
    conditions = comparison {"and" comparison}
    comparison = sum relation sum {relation sum}
    relation   = "=" | "==" | "<" | "<=" | ">" | ">="
    sum        = product {("+" | "-") product}
    product    = signed {("*" | "/") signed}
    signed     = {"+" | "-" | currency} primary ["%"] [("^" | "**") signed]
    primary    = number | name | call | command | item | list | "(" sum ")"
    item       = name "[" sum "]"
    list       = "[" text "]"
    number     = digits [exponent] [unit] [currency]
    call       = name "(" [operand {"," operand}] ")"
    operand    = sum | name "=" sum [".." sum]
    command    = name "(" [argument {"," argument}] ")" {"." key}
    argument   = [name "="] text

The first operand of `if` is conditions. A command reads the text of its own arguments, as notation.py describes.
Digits may hold commas, except within a call. A date is refused, unless it is as likely to be arithmetic.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import NESTING, check_line
from tvmcalc.core.precision import ZERO

from .numbers import CURRENCIES, DAYS, MINUS_SIGNS, MONTHS, POWERS_OF_TEN, eaten_by_shell, read_literal
from .scanning import digits_at, item_ends, marks, name_at, too_deep
from .vocabulary import is_command

# Joins a shell's arguments into one line. It counts as white space, and shows as a space.
ARGUMENT_END = "\x1f"
_OPERATORS = {"×": "*", "·": "*", "÷": "/"} | dict.fromkeys(MINUS_SIGNS, "-")
_RELATIONS = {"<=": "<=", ">=": ">=", "≤": "<=", "≥": ">=", "<": "<", ">": ">", "==": "=", "=": "="}
COULD_START_DATE = re.compile(r"\w+(?:[-/.\s]\w+,?[-/.\s][0-9]|[-/]0[1-9])|0[1-9][-/]")
NEEDS_OPERATOR = "Put an operator, such as *, before it."
_WHERE_FORM = "Put what is wanted first, as in: x where x + y = 3 and x > y and x*y = 2."

NodeKind = Literal[
    "number",
    "name",
    "negative",
    "percent",
    "power",
    "product",
    "sum",
    "call",
    "keyword",  # i=5 in a call
    "range",  # 1..10, the value of a keyword
    "command",  # its parts are arguments, and then perhaps a key
    "argument",  # text that the command reads for itself; it has a name if it is an option
    "key",  # .price
    "item",  # mill[2]; its part is the number
    "list",  # cash flows in square brackets, left as text
    "equation",  # a whole line, to be solved for x
    "relation",
    "conditions",  # relations that must all hold
    "formula",  # a spreadsheet's, left as text
    "where",  # an expression, and its conditions
]


class Node(NamedTuple):
    """One construct of an expression, with its place in the `source` and the constructs within it."""

    kind: NodeKind
    source: str
    start: int
    end: int
    parts: tuple["Node", ...] = ()
    name: str = ""  # of a name, a call, a keyword, a command, an argument, a key or an item
    operators: str = ""  # of a sum or a product: one for each part, and the first is + or *
    relation: str = ""  # of a relation or an equation: =, <, <=, > or >=
    number: Decimal = ZERO
    unit: str = ""  # of a number: k, m, y, mo or d

    @property
    def text(self) -> str:
        return self.source[self.start : self.end].replace(ARGUMENT_END, " ")

    def blame(self, error: TvmError) -> TvmError:
        return error.at(self.source, self.start, self.end)


def walk(node: Node, into_calls: bool = True) -> Iterator[Node]:
    pending = [node]
    while pending:
        yield (node := pending.pop())
        if into_calls or node.kind not in ("keyword", "conditions"):
            pending += node.parts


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
        self._depth = 0
        self._calls = 0
        self._is_rate = False
        self._within_argument = False

    def expression(self, is_rate: bool = False, within_argument: bool = False) -> Node:
        self._is_rate = is_rate
        self._within_argument = within_argument
        return self._chain("sum", "+-")

    def equation(self) -> Node:
        """An expression, perhaps with `where` and conditions; or two with an equals sign between them."""
        left = self.expression()
        if self._take_word("where"):
            return self._node("where", left.start, left, self._conditions())
        if not self.take("="):
            return left
        return self._node("equation", left.start, left, self.expression(), relation="=")

    def peek(self) -> str:
        """Move to the next character that is not a space, and return it."""
        while self.text[self.position : self.position + 1].isspace():
            self.position += 1
        character = self.text[self.position : self.position + 1]
        return _OPERATORS.get(character, character)

    def take(self, character: str) -> bool:
        if self.peek() != character:
            return False
        self.position += 1
        return True

    def at_option(self) -> bool:
        after_space = self.position == 0 or self.text[self.position - 1].isspace()
        return after_space and self.text.startswith("--", self.position) and name_at(self.text, self.position + 2) != ""

    def expect_end(self) -> None:
        if character := self.peek():
            word = self.text[self.position :].split()[0][:30]
            raise self.error(f"unexpected {word!r}", self._leftover_hint(character, word.lower()), len(word))

    def _leftover_hint(self, character: str, word: str) -> str:
        before = self.text[: self.position].lower().split()
        if before == ["where"]:
            return _WHERE_FORM
        if before[-1:] == ["where"]:
            return "where cannot follow an assignment. Type x where … first, and then assign ans."
        if character in "<>≤≥":
            return f"To compare A and B, type A - B, or if(A {character} B, 1, 0). A condition goes after where."
        if word in ("where", "and"):
            return _WHERE_FORM
        if character == "," and "where" in self.text.lower().split():
            return f"{_WHERE_FORM} Every unknown is then listed, in a table or with --json."
        if character.isalnum() or character == "(":
            return NEEDS_OPERATOR
        return ""

    def error(self, message: str, hint: str = "", length: int = 1) -> TvmError:
        return BadInput(message, hint).at(self.text, self.position, self.position + length)

    def _node(
        self, kind: NodeKind, start: int, *parts: Node, name: str = "", operators: str = "", relation: str = ""
    ) -> Node:
        return Node(kind, self.text, start, self.position, parts, name, operators, relation)

    def _take_word(self, word: str) -> bool:
        """Take `where` or `and` if it is next. No name follows a whole expression, so it hides no variable."""
        before = self.position
        self.peek()
        if name_at(self.text, self.position).lower() != word:
            self.position = before
            return False
        self.position += len(word)
        return True

    def _take_relation(self) -> str:
        before = self.position
        self.peek()
        for typed, relation in _RELATIONS.items():
            if self.text.startswith(typed, self.position):
                self.position += len(typed)
                return relation
        self.position = before
        return ""

    def _conditions(self) -> Node:
        """Relations joined by `and`. 0 < x < 5 is two of them."""
        relations: list[Node] = []
        while not relations or self._take_word("and"):
            left = self._chain("sum", "+-")
            if not (relation := self._take_relation()):
                if self.peek().isalnum() and name_at(self.text, self.position).lower() != "and":
                    self.expect_end()
                raise left.blame(BadInput("this is not a condition", "Compare two sides with =, <, <=, > or >=."))
            while relation:
                right = self._chain("sum", "+-")
                relations.append(self._node("relation", left.start, left, right, relation=relation))
                left = right
                relation = self._take_relation()
        return self._node("conditions", relations[0].start, *relations)

    def _operator(self, wanted: str) -> str:
        """Take one of these operators if the expression goes on with it."""
        before = self.position
        operator = self.peek()
        width = 1
        if self.text.startswith("**", self.position):
            operator = "^"
            width = 2
        completed = self._within_argument and not self._depth and ARGUMENT_END in self.text[before : self.position]
        if operator and operator in wanted and not completed and not self.at_option():
            self.position += width
            return operator
        self.position = before
        return ""

    def _chain(self, kind: NodeKind, wanted: str) -> Node:
        """A sum or a product. It is flat, so that a sum of thousands of terms needs no deep recursion."""
        operators = [wanted[0]]
        parts = []
        while operators[-1]:
            parts.append(self._chain("product", "*/") if kind == "sum" else self._signed())
            operators.append(self._operator(wanted))
        return parts[0] if len(parts) == 1 else self._node(kind, parts[0].start, *parts, operators="".join(operators))

    def _signed(self) -> Node:
        self.peek()
        start = self.position
        negative = False
        while (sign := self.peek()) and sign in "+-" + CURRENCIES and not self.at_option():
            if sign == "-":
                negative = not negative
            self.position += 1
        node = self._primary()
        if self._operator("%"):
            node = self._node("percent", node.start, node)
        if self._operator("^"):
            self._descend()
            node = self._node("power", node.start, node, self._signed())
            self._depth -= 1
        return self._node("negative", start, node) if negative else node

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > NESTING:
            raise self.error(too_deep().message)

    def _primary(self) -> Node:
        character = self.peek()
        start = self.position
        if self.take("("):
            self._descend()
            node = self._chain("sum", "+-")
            self._close(start)
            return node._replace(start=start, end=self.position)
        if character == "[":
            return self._list()
        if COULD_START_DATE.match(self.text, start):
            from .dates import date_at, not_a_number

            if date := date_at(self.text, start):
                raise not_a_number(date).at(self.text, start, start + len(date))
        if name := name_at(self.text, start):
            self.position += len(name)
            if self.text.startswith("[", self.position):
                return self._item(name.lower(), start)
            if not self._operator("("):
                return self._node("name", start, name=name.lower())
            return self._command(name.lower(), start) if is_command(name) else self._call(name.lower(), start)
        digits, exponent = digits_at(self.text, start, with_commas=not self._calls)
        if digits:
            return self._number(digits, exponent)
        if character == "," and (remains := digits_at(self.text, start + 1, with_commas=True)[0]):
            raise eaten_by_shell("," + remains).at(self.text, start, start + 1 + len(remains))
        if not character or self.at_option():
            raise self.error("a value is missing")
        raise self.error(f"expected a number, a name or a bracket, not {character!r}")

    def _list(self) -> Node:
        start = self.position
        ends = (place for mark, place, depth in marks(self.text, "[]", start) if mark == "]" and depth == 1)
        self.position = next(ends, len(self.text))
        self._descend()
        self._close(start, "]")
        return self._node("list", start)

    def _item(self, name: str, start: int) -> Node:
        opening = self.position
        self.position += 1
        self._descend()
        index = self._chain("sum", "+-")
        self._close(opening, "]")
        return self._node("item", start, index, name=name)

    def _close(self, opening: int, bracket: str = ")") -> None:
        if not self.take(bracket):
            self.expect_end()
            raise BadInput("this bracket is never closed", f"Add a {bracket}.").at(self.text, opening, opening + 1)
        self._depth -= 1

    def _call(self, name: str, start: int) -> Node:
        opening = self.position - 1
        arguments: list[Node] = []
        self._descend()
        self._calls += 1
        while self.peek() != ")" and (not arguments or self.take(",")):
            argument = self._conditions() if name == "if" and not arguments else self._chain("sum", "+-")
            if argument.kind == "name" and self.take("="):
                argument = self._node("keyword", argument.start, self._value_or_range(), name=argument.name)
            arguments.append(argument)
        self._calls -= 1
        self._close(opening)
        return self._node("call", start, *arguments, name=name)

    def _value_or_range(self) -> Node:
        first = self._chain("sum", "+-")
        self.peek()
        if not self.text.startswith("..", self.position):
            return first
        self.position += 2
        if self.text.startswith(".", self.position):
            raise self.error("a range has two dots", "Type 1..5, or 0..0.5.")
        return self._node("range", first.start, first, self._chain("sum", "+-"))

    def _command(self, name: str, start: int) -> Node:
        """A call to a command. Its arguments may be flows, dates or words, so here they are only cut apart."""
        opening = self.position - 1
        parts: list[Node] = []
        self._descend()
        for end in item_ends(self.text, self.position):
            if parts:
                self.position += 1
            self.peek()
            option = re.compile(r"(?:--)?([^\W\d][\w/-]*)\s*=\s*").match(self.text, self.position, end)
            first = option.end() if option else self.position
            last = first + len(self.text[first:end].rstrip())
            if last > first:
                parts.append(Node("argument", self.text, first, last, name=option[1].lower() if option else ""))
            elif parts or option or self.text[end] == ",":
                raise self.error("a value is missing")
            self.position = end
        if not self.text.startswith(")", self.position):
            self.position = len(self.text)
        self._close(opening)
        if key := re.compile(r"\.([^\W\d]\w*(?:\.-?\w+)*)").match(self.text, self.position):
            self.position = key.end()
            parts.append(self._node("key", key.start(), name=key[1].lower()))
        return self._node("command", start, *parts, name=name)

    def _number(self, digits: str, exponent: str) -> Node:
        start = self.position
        self.position += len(digits + exponent)
        unit = name_at(self.text, self.position)
        self.position += len(unit)
        unit = unit.lower()
        try:
            if unit and unit not in POWERS_OF_TEN and unit not in MONTHS and unit not in DAYS:
                raise BadInput(
                    f"cannot read the number {self.text[start : self.position][:40]}",
                    f"A number may end in k, m, y, mo or d. To multiply, type {digits[:20]}*{unit[:20]}.",
                )
            if unit in POWERS_OF_TEN and digits == "0":
                raise eaten_by_shell("0" + unit)
            number = read_literal(digits, exponent, self._is_rate).scaleb(POWERS_OF_TEN.get(unit, 0))
        except TvmError as error:
            raise error.at(self.text, start, self.position) from None
        if self.text.startswith(tuple(CURRENCIES), self.position):
            self.position += 1
        return Node("number", self.text, start, self.position, number=number, unit=unit)
