"""Columns that --column works out from others, as in pmt=-installment or amount=quantity*price."""

import ast
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import repeat
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import context
from tvmcalc.core.wording import shortened
from tvmcalc.files.cells.marks import Marks
from tvmcalc.files.cells.numbers import cell_number, negated_cell, plain_numbers
from tvmcalc.files.formats.regular import LazyColumns
from tvmcalc.files.sheet import Rows, Sheet
from tvmcalc.output.result import Native

from .header import Wanted, find_column, missing_column, position, same_title

_LONGEST = 500
_CONSTANT = r"[0-9]+(?:\.[0-9]+)?|\.[0-9]+"
_ARITHMETIC = context(60)
_OPERATIONS: dict[type[ast.operator], Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: _ARITHMETIC.add,
    ast.Sub: _ARITHMETIC.subtract,
    ast.Mult: _ARITHMETIC.multiply,
    ast.Div: _ARITHMETIC.divide,
}

# A number, nothing for an empty cell, or the text that says why there is no number.
Outcome = Decimal | str | None


class Computed(NamedTuple):
    """The names in `tree` stand for `operands`, which are columns by index, and for `constants`."""

    title: str
    is_rate: bool
    tree: ast.expr
    operands: Mapping[str, int]
    constants: Mapping[str, Decimal]

    @property
    def only_negates(self) -> bool:
        """Such a column keeps its cells' spelling, so nothing need be read."""
        tree = self.tree
        return isinstance(tree, ast.UnaryOp) and isinstance(tree.op, ast.USub) and isinstance(tree.operand, ast.Name)


def computed_columns(wanted: Wanted, header: Sequence[str]) -> list[Computed]:
    """A title or a position comes first, so a title such as Debit/Credit is no division."""
    specs = {spec.casefold(): (spec, name) for name, spec in wanted.chosen.items()}
    return [
        _parsed(spec, name in wanted.rates, header)
        for spec, name in specs.values()
        if re.search(r"[-+*/]", spec) and not any(same_title(spec, title) for title in header)
    ]


def _parsed(spec: str, is_rate: bool, header: Sequence[str]) -> Computed:
    unreadable = BadInput(
        f"cannot read the arithmetic {spec[:80]!r}", "Use titles, numbers, + - * / and brackets, as in quantity*price."
    )
    if len(spec) > _LONGEST:
        raise unreadable
    text = " ".join(spec.split())
    if text.startswith("-") and position(text[1:]) is not None:
        index = find_column(text[1:], header)
        return Computed(spec, is_rate, ast.UnaryOp(ast.USub(), ast.Name("column")), {"column": index}, {})
    titles = "|".join(map(re.escape, sorted(filter(None, header), key=len, reverse=True)))
    token = re.compile(rf" ?(?:(?P<title>{titles})(?![\w.])|(?P<constant>{_CONSTANT})(?!\w)|(?P<sign>[-+*/()]))", re.I)
    operands: dict[str, int] = {}
    constants: dict[str, Decimal] = {}
    pieces = []
    at = 0
    while at < len(text):
        if not (found := token.match(text, at)):
            unknown = re.split(r"[-+*/]", text[at:])[0].strip()
            raise missing_column(unknown, header, did_you_mean(unknown, map(str.lower, header), unreadable.hint))
        name = f"_{at}"
        if found["title"]:
            operands[name] = find_column(found["title"], header)
        elif found["constant"]:
            constants[name] = Decimal(found["constant"])
        pieces.append(found["sign"] or name)
        at = found.end()
    if not operands:
        raise BadInput(f"{spec[:80]!r} names no column", "In arithmetic, the third untitled column is: column 3.")
    try:
        tree = ast.parse(" ".join(pieces), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise unreadable from None
    if not all(
        isinstance(node, ast.Name | ast.UnaryOp | ast.BinOp) for node in ast.walk(tree) if isinstance(node, ast.expr)
    ):
        raise unreadable
    return Computed(spec, is_rate, tree, operands, constants)


def with_computed(sheet: Sheet, wanted: Wanted, decimal: str, messages: Messages) -> Sheet:
    """The sheet with the columns that are worked out at its end."""
    if not (computed := computed_columns(wanted, sheet.header)):
        return sheet
    numeric = {
        index: column.is_rate for column in computed if not column.only_negates for index in column.operands.values()
    }
    if numeric:
        # The other numeric columns may be the ones that show the decimal mark.
        for index, name in enumerate(map(wanted.meaning, sheet.header)):
            if name not in (None, "date", "label"):
                numeric.setdefault(index, name in wanted.rates)
    marks = Marks(sheet, numeric, decimal, messages)
    only_text = all(column.only_negates for column in computed)

    def blocks() -> Iterator[Rows]:
        for rows in marks.blocks():
            added = [_cells(column, rows, sheet.header, marks) for column in computed]
            if only_text and isinstance(rows.columns, LazyColumns):
                columns = rows.columns.extended(added)
                yield Rows(columns, rows.numbers, {}, columns.text.split("\n") if rows.lines else ())
            else:
                yield Rows([*rows.columns, *added], rows.numbers, rows.faults)

    return sheet._replace(header=[*sheet.header, *(column.title for column in computed)], blocks=blocks())


def _cells(column: Computed, rows: Rows, header: Sequence[str], marks: Marks) -> list[str]:
    if column.only_negates:
        (index,) = column.operands.values()
        return list(map(negated_cell, rows.columns[index]))
    values: dict[str, Sequence[Outcome]] = {
        name: _operand(rows.columns[index], marks[index], header[index], column.is_rate)
        for name, index in column.operands.items()
    }
    values |= {name: [constant] * len(rows.numbers) for name, constant in column.constants.items()}
    return [Native(value) if isinstance(value, Decimal) else value or "" for value in _evaluated(column.tree, values)]


def _operand(cells: Sequence[str], mark: str, title: str, is_rate: bool) -> list[Outcome]:
    """For a rate, 6.5% is 6.5. For anything else it is 0.065."""
    texts, odd = plain_numbers(cells, mark, is_rate)
    values: list[Outcome] = [Decimal(text) if text else None for text in texts]
    for row in odd:
        number = cell_number(cells[row], mark)
        if number and number.unit in ("", "%"):
            places = -2 if number.unit and not is_rate else 0
            values[row] = number.value.scaleb(places, _ARITHMETIC)
        elif cells[row].strip():
            values[row] = f"{title} is {shortened(cells[row])}"
    return values


def _evaluated(node: ast.expr, values: Mapping[str, Sequence[Outcome]]) -> Sequence[Outcome]:
    if isinstance(node, ast.BinOp):
        left, right = _evaluated(node.left, values), _evaluated(node.right, values)
        return list(map(_combined, repeat(type(node.op)), left, right))
    if isinstance(node, ast.UnaryOp):
        operand = _evaluated(node.operand, values)
        if isinstance(node.op, ast.UAdd):
            return operand
        return [_ARITHMETIC.minus(value) if isinstance(value, Decimal) else value for value in operand]
    assert isinstance(node, ast.Name)
    return values[node.id]


def _combined(operator: type[ast.operator], left: Outcome, right: Outcome) -> Outcome:
    """An empty cell adds nothing to a sum, and leaves a product empty."""
    if isinstance(left, str):
        return left
    if isinstance(right, str):
        return right
    if left is None or right is None:
        if operator in (ast.Mult, ast.Div) or left is right:
            return None
        left = left or Decimal(0)
        right = right or Decimal(0)
    if operator is ast.Div and not right:
        return "a division by zero"
    return _OPERATIONS[operator](left, right)
