"""The value of a formula."""

import operator
import re
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import product
from string import ascii_lowercase

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import calculating, check_terms, within_magnitude
from tvmcalc.core.precision import TRUSTED, ZERO, net, settled
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import AS_RATE, FlowList
from tvmcalc.language.syntax.expressions import parse

from .checks import (
    argument_warning,
    check_date_order,
    check_typed_date,
    check_unquoted_date,
    comma_warning,
    term_warning,
)
from .everyday import power
from .functions import function_named
from .percents import Percents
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
    date_orders,
    numbered_day,
    quoted_value,
)

_CORNER = re.compile(r"([a-z]+)([0-9]+)")
_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def formula_value(text: str, scope: Scope) -> Scalar:
    """What a spreadsheet gives for `text`, which starts with its equals sign. Messages go to the scope."""
    with calculating():
        root, warnings = parse_formula(text)
        for warning in warnings:
            scope.warn(warning)
        with _blaming(root):
            value = as_scalar(_Evaluator(root, scope).used(root))
            if isinstance(value, date) or (isinstance(value, str) and root.shape == "call"):
                return value
            return within_magnitude(settled(as_number(value)))


@contextmanager
def _blaming(piece: Piece) -> Iterator[None]:
    try:
        with calculating():
            yield
    except TvmError as error:
        raise piece.blame(error) from None


class _Evaluator:
    def __init__(self, root: Piece, scope: Scope) -> None:
        self._date_orders = date_orders(piece.name for piece in root.walk() if piece.shape == "text")
        self._scope = scope
        self._percents = Percents(scope.messages)

    def used(self, piece: Piece, function: str = "") -> Value:
        """The value of the whole formula, or of an argument of this function."""
        value = self.value(piece)
        self._percents.use(piece, function)
        return value

    def value(self, piece: Piece) -> Value:
        with _blaming(piece):
            match piece.shape:
                case "number" | "empty":
                    return piece.number
                case "text":
                    return quoted_value(piece.name, self._date_orders)
                case "name" if flows := self._scope.lists.get(piece.name.lower()):
                    return _amounts(piece.name, flows)
                case "name":
                    return self._named(piece.name, piece)
                case "reference":
                    names = _cell_names(piece.name, self._scope.variables)
                    cells: list[Scalar] = [self._named(name, piece) for name in names]
                    return cells if len(cells) > 1 else cells[0]
                case "negative":
                    negated = _each(lambda item: -as_number(item), self.value(piece.parts[0]))
                    self._percents.follow_sign(piece)
                    return negated
                case "percent":
                    return _each(lambda item: as_number(item) / 100, self.value(piece.parts[0]))
                case "list":
                    self._scope.warn(comma_warning(piece))
                    return [item for part in piece.parts for item in as_list(self.used(part))]
                case "chain":
                    return self._chain(piece)
                case "call":
                    return self._call(piece)

    def _named(self, name: str, piece: Piece) -> Decimal:
        if name.lower() in ("true", "false") and name.lower() not in self._scope.variables:
            return Decimal(name.lower() == "true")
        try:
            quantity = self._scope.quantity(parse(name))
        except TvmError as error:
            # Its place is in the name alone, and must be in the formula.
            raise BadInput(error.message, error.hint, terminal_hint=error.terminal_hint) from None
        if quantity.kind == AS_RATE:
            self._percents.keep(piece, quantity._replace(origin=name))
        number = quantity.at(self._scope.registers.py)
        if not number.is_finite():
            raise BadInput(f"{name} is infinite, and no number in a spreadsheet is")
        return number

    def _chain(self, piece: Piece) -> Value:
        first, *others = piece.parts
        result = self.value(first)
        values = [result]
        for sign, part in zip(piece.operators, others, strict=True):
            check_terms(len(as_list(result)) * len(others))
            with _blaming(part):
                values.append(self.value(part))
                result = _each(partial(_operate, sign), result, values[-1])
        self._percents.follow_chain(piece, values)
        return result

    def _call(self, call: Piece) -> Scalar:
        function = function_named(call.name)
        pieces = _pieces_by_slot(call, function)
        self._scope.warn(comma_warning(call, function.least))
        arguments = {slot.name: self._argument(call.name, slot, pieces.get(slot.name)) for slot in function.slots}
        try:
            check_date_order(arguments)
            result = function.calculate(*arguments.values())
        except BadArgument as error:
            if error.place:  # It is from a call within an argument that was left until later.
                raise
            raise pieces[error.name].blame(error) from None
        self._scope.warn(term_warning(pieces, arguments))
        if isinstance(result, Noted):
            self._scope.messages.add(result.message)
            result = result.value
        if isinstance(result, Decimal | int):
            return within_magnitude(Decimal(result))
        if call.name == "DATE" and isinstance(result, date):
            check_typed_date(call, result)
        return result

    def _argument(self, function: str, slot: Slot, piece: Piece | None) -> Argument:
        if slot.read_as is ReadAs.LATER:
            return lambda: as_scalar(self.used(piece)) if piece else ZERO
        if piece is None:
            return slot.read(None)
        with _blaming(piece):
            if piece.shape == "empty":
                return slot.read(None)
            if slot.read_as is ReadAs.DATE:
                check_unquoted_date(piece)
            value = self.used(piece, function)
            self._scope.warn(argument_warning(slot, piece, value, self._percents))
            return slot.read(value)


def _amounts(name: str, flows: FlowList) -> list[Scalar]:
    """A named list as a spreadsheet's, whose items have no times."""
    if any(flow.when is not None for flow in flows):
        raise BadInput(
            f"{name} has times or dates, and a formula's list has none", f"Type irr {name}, or npv {name} i=8."
        )
    return [flow.amount for flow in flows]


def _pieces_by_slot(call: Piece, function: SheetFunction) -> dict[str, Piece]:
    slots = function.slots
    pieces = list(call.parts)
    if len(pieces) > len(slots) > 0 and slots[-1].gathers:
        rest = pieces[len(slots) - 1 :]
        pieces[len(slots) - 1 :] = [Piece("list", call.source, rest[0].start, rest[-1].end, parts=tuple(rest))]
    least = function.least
    if not least <= len(pieces) <= len(slots):
        takes = str(least) if least == len(slots) else f"{least} to {len(slots)}"
        hint = f"It is {function.signature(call.name)}."
        if any(slot.is_list for slot in slots):
            hint += " A list goes in braces: {-100, 50, 60}."
        culprit = pieces[len(slots)] if len(pieces) > len(slots) else call
        noun = "argument" if takes == "1" else "arguments"
        raise culprit.blame(BadInput(f"{call.name} takes {takes} {noun}, not {len(pieces)}", hint))
    return {slot.name: piece for slot, piece in zip(slots, pieces, strict=False)}


def _each(calculate: Callable[..., Scalar], *operands: Value) -> Value:
    """An operator works on lists item by item, and a single value goes with every item: 1+{5%, 7%}."""
    lists = [as_list(operand) for operand in operands]
    length = max(map(len, lists))
    if any(len(items) not in (1, length) for items in lists):
        raise BadInput(f"these lists have unequal lengths: {len(lists[0])} and {len(lists[1])}")
    results = list(map(calculate, *(items * (length // len(items)) for items in lists)))
    return results if length > 1 else results[0]


def _operate(sign: str, left: Scalar, right: Scalar) -> Scalar:
    first, second = as_number(left), as_number(right)
    if sign in _COMPARISONS:
        return Decimal(_COMPARISONS[sign](TRUSTED.plus(first), TRUSTED.plus(second)))
    if sign in "+-":
        total = net((first, second if sign == "+" else -second))
        moves_a_date = _is_date_and_days(left, right) or (sign == "+" and _is_date_and_days(right, left))
        return numbered_day(total) if moves_a_date else total
    if sign == "*":
        return within_magnitude(first * second)
    if sign == "^":
        return within_magnitude(power(first, settled(second)))
    if not second:
        raise BadInput("division by zero")
    return within_magnitude(first / second)


def _is_date_and_days(day: Scalar, days: Scalar) -> bool:
    """Whether these are a date and a count of days. A large number is another date's day number."""
    return isinstance(day, date) and isinstance(days, Decimal) and abs(days) < EARLY_SERIAL and not days % 1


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
