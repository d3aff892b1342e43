"""The value of a formula."""

import re
from collections.abc import Container, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import product
from string import ascii_lowercase

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import calculating, within_magnitude
from tvmcalc.core.precision import net, settled
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import AS_RATE
from tvmcalc.language.syntax.expressions import parse

from .checks import argument_note, check_date_order, check_typed_date, check_unquoted_date
from .functions import function_named
from .slots import Argument, ReadAs, SheetFunction, Slot
from .syntax import Piece, parse_formula
from .values import (
    EARLY_SERIAL,
    BadArgument,
    Noted,
    Scalar,
    Value,
    as_list,
    as_number,
    as_scalar,
    numbered_day,
    quoted_value,
)

_CORNER = re.compile(r"([a-z]+)([0-9]+)")


def formula_value(text: str, scope: Scope) -> Decimal | date:
    """What a spreadsheet gives for `text`, which starts with its equals sign. Notes go to the scope."""
    with calculating():
        root, notes = parse_formula(text)
        for note in notes:
            scope.note(note)
        with _blaming(root):
            value = as_scalar(_Evaluator(scope).value(root))
            return value if isinstance(value, date) else within_magnitude(settled(value))


@contextmanager
def _blaming(piece: Piece) -> Iterator[None]:
    try:
        with calculating():
            yield
    except TvmError as error:
        raise piece.blame(error) from None


class _Evaluator:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._in_percent: set[str] = set()

    def value(self, piece: Piece) -> Value:
        with _blaming(piece):
            match piece.shape:
                case "number" | "empty":
                    return piece.number
                case "text":
                    return quoted_value(piece.name)
                case "name":
                    return self._named(piece.name)
                case "reference":
                    cells: list[Scalar] = [self._named(name) for name in _cell_names(piece.name, self._scope.variables)]
                    return cells if len(cells) > 1 else cells[0]
                case "negative":
                    return -as_number(self.value(piece.parts[0]))
                case "percent":
                    return as_number(self.value(piece.parts[0])) / 100
                case "list":
                    return [item for part in piece.parts for item in as_list(self.value(part))]
                case "chain":
                    return self._chain(piece)
                case "call":
                    return self._call(piece)

    def _named(self, name: str) -> Decimal:
        if name.lower() in ("true", "false") and name.lower() not in self._scope.variables:
            return Decimal(name.lower() == "true")
        try:
            quantity = self._scope.quantity(parse(name))
        except TvmError as error:
            # Its place is in the name alone, and must be in the formula.
            raise BadInput(error.message, error.hint, terminal_hint=error.terminal_hint) from None
        if quantity.kind == AS_RATE:
            self._in_percent.add(name.lower())
        number = quantity.at(self._scope.registers.py)
        if not number.is_finite():
            raise BadInput(f"{name} is infinite, and no number in a spreadsheet is")
        return number

    def _chain(self, piece: Piece) -> Scalar:
        first, *others = piece.parts
        with _blaming(first):
            result = as_scalar(self.value(first))
        for operator, part in zip(piece.operators, others, strict=True):
            with _blaming(part):
                result = _operate(result, operator, as_scalar(self.value(part)))
        return result

    def _call(self, call: Piece) -> Decimal | date:
        function = function_named(call.name)
        pieces = _pieces_by_slot(call, function)
        arguments = {slot.name: self._argument(slot, pieces.get(slot.name)) for slot in function.slots}
        try:
            check_date_order(arguments)
            result = function.calculate(*arguments.values())
        except BadArgument as error:
            raise pieces[error.name].blame(error) from None
        if isinstance(result, Noted):
            self._scope.note(result.note)
            result = result.value
        if not isinstance(result, date):
            return within_magnitude(Decimal(result))
        if call.name == "DATE":
            check_typed_date(call, result)
        return result

    def _argument(self, slot: Slot, piece: Piece | None) -> Argument:
        if piece is None:
            return slot.read(None)
        with _blaming(piece):
            if piece.shape == "empty":
                return slot.read(None)
            if slot.read_as is ReadAs.DATE:
                check_unquoted_date(piece)
            value = self.value(piece)
            if note := argument_note(slot, piece, value, self._in_percent):
                self._scope.note(note)
            return slot.read(value)


def _pieces_by_slot(call: Piece, function: SheetFunction) -> dict[str, Piece]:
    slots = function.slots
    pieces = list(call.parts)
    if len(pieces) > len(slots) > 0 and slots[-1].gathers:
        rest = pieces[len(slots) - 1 :]
        pieces[len(slots) - 1 :] = [Piece("list", call.source, rest[0].start, rest[-1].end, parts=tuple(rest))]
    least = sum(slot.default is None for slot in slots)
    if not least <= len(pieces) <= len(slots):
        takes = str(least) if least == len(slots) else f"{least} to {len(slots)}"
        hint = f"It is {function.signature(call.name)}."
        if any(slot.is_list for slot in slots):
            hint += " A list goes in braces: {-100, 50, 60}."
        culprit = pieces[len(slots)] if len(pieces) > len(slots) else call
        noun = "argument" if takes == "1" else "arguments"
        raise culprit.blame(BadInput(f"{call.name} takes {takes} {noun}, not {len(pieces)}", hint))
    return {slot.name: piece for slot, piece in zip(slots, pieces, strict=False)}


def _operate(left: Scalar, operator: str, right: Scalar) -> Scalar:
    first, second = as_number(left), as_number(right)
    if operator in "+-":
        total = net((first, second if operator == "+" else -second))
        moves_a_date = _is_date_and_days(left, right) or (operator == "+" and _is_date_and_days(right, left))
        return numbered_day(total) if moves_a_date else total
    if operator == "*":
        return within_magnitude(first * second)
    if operator == "^":
        return within_magnitude(_power(first, settled(second)))
    if not second:
        raise BadInput("division by zero")
    return within_magnitude(first / second)


def _is_date_and_days(day: Scalar, days: Scalar) -> bool:
    """Whether these are a date and a count of days. A large number is another date's day number."""
    return isinstance(day, date) and isinstance(days, Decimal) and abs(days) < EARLY_SERIAL and not days % 1


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base and exponent <= 0:
        raise BadInput("0 has no power of 0 or less")
    if base < 0 and exponent != exponent.to_integral_value():
        raise BadInput("a negative number has no fractional power", "In a formula, -2^0.5 is (-2)^0.5.")
    return base**exponent


def _cell_names(reference: str, variables: Container[str]) -> Iterator[str]:
    """The variable for each cell of a reference, row by row. There is no sheet, so a cell is a variable."""
    no_sheet = f"{reference} is a cell reference, and there is no sheet here"
    if "!" in reference:
        raise BadInput(no_sheet, "Type its value in its place.")
    corners = reference.replace("$", "").lower().split(":")
    for name in corners if len(corners) == 1 else _between(*corners):
        if name not in variables:
            instead = "its value" if len(corners) == 1 else "its values as a list, {-100, 50, 60},"
            raise BadInput(no_sheet, f"Type {instead} in its place, or set it with let {name}=…")
        yield name


def _between(first: str, last: str) -> Iterator[str]:
    letters, numbers = zip(*_CORNER.findall(f"{first}:{last}"), strict=True)
    columns = ["".join(spelled) for width in (1, 2, 3) for spelled in product(ascii_lowercase, repeat=width)]
    left, right = sorted(map(columns.index, letters))
    top, bottom = sorted(map(int, numbers))
    return (f"{column}{row}" for row in range(top, bottom + 1) for column in columns[left : right + 1])
