"""The value of a formula."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import calculating, within_magnitude
from tvmcalc.core.precision import net, settled
from tvmcalc.language.evaluate import Scope
from tvmcalc.language.quantity import RATE
from tvmcalc.language.syntax import parse

from . import slips
from .cells import cell_names
from .functions import Function, function_named
from .parameters import Argument, Parameter, Reading
from .syntax import Form, Term, parse_formula
from .values import EARLY_SERIAL, BadArgument, Noted, Scalar, Value, as_date, as_number, as_scalar, listed, quoted_value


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
def _blaming(term: Term) -> Iterator[None]:
    try:
        with calculating():
            yield
    except TvmError as error:
        raise term.blame(error) from None


class _Evaluator:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._in_percent: set[str] = set()

    def value(self, term: Term) -> Value:
        with _blaming(term):
            match term.form:
                case Form.NUMBER | Form.EMPTY:
                    return term.number
                case Form.TEXT:
                    return quoted_value(term.label)
                case Form.NAME:
                    return self._named(term.label)
                case Form.REFERENCE:
                    cells: list[Scalar] = [self._named(name) for name in cell_names(term.label, self._scope.variables)]
                    return cells if len(cells) > 1 else cells[0]
                case Form.NEGATIVE:
                    return -as_number(self.value(term.parts[0]))
                case Form.PERCENT:
                    return as_number(self.value(term.parts[0])) / 100
                case Form.LIST:
                    return [item for part in term.parts for item in listed(self.value(part))]
                case Form.CHAIN:
                    return self._chain(term)
                case Form.CALL:
                    return self._call(term)

    def _named(self, name: str) -> Decimal:
        if name.lower() in ("true", "false") and name.lower() not in self._scope.variables:
            return Decimal(name.lower() == "true")
        try:
            quantity = self._scope.quantity(parse(name))
        except TvmError as error:
            # Its place is in the name alone, and must be in the formula.
            raise BadInput(error.message, error.hint) from None
        if quantity.kind == RATE:
            self._in_percent.add(name.lower())
        number = quantity.at(self._scope.registers.py)
        if not number.is_finite():
            raise BadInput(f"{name} is infinite, and no number in a spreadsheet is")
        return number

    def _chain(self, term: Term) -> Scalar:
        first, *others = term.parts
        with _blaming(first):
            result = as_scalar(self.value(first))
        for operator, part in zip(term.label, others, strict=True):
            with _blaming(part):
                result = _operate(result, operator, as_scalar(self.value(part)))
        return result

    def _call(self, call: Term) -> Decimal | date:
        function = function_named(call.label)
        terms = _terms_by_parameter(call, function)
        arguments = [self._argument(parameter, terms.get(parameter.name)) for parameter in function.parameters]
        try:
            result = function.calculate(*arguments)
        except BadArgument as error:
            raise terms[error.name].blame(error) from None
        if isinstance(result, Noted):
            self._scope.note(result.note)
            result = result.value
        if not isinstance(result, date):
            return within_magnitude(Decimal(result))
        if call.label == "DATE":
            slips.check_typed_date(call, result)
        return result

    def _argument(self, parameter: Parameter, term: Term | None) -> Argument:
        if term is None:
            return parameter.read(None)
        with _blaming(term):
            if term.form is Form.EMPTY:
                return parameter.read(None)
            if parameter.reading is Reading.DATE:
                slips.check_unquoted_date(term)
            value = self.value(term)
            for note in slips.argument_notes(parameter, term, value, self._in_percent):
                self._scope.note(note)
            return parameter.read(value)


def _terms_by_parameter(call: Term, function: Function) -> dict[str, Term]:
    parameters = function.parameters
    terms = list(call.parts)
    if len(terms) > len(parameters) > 0 and parameters[-1].gathers:
        rest = terms[len(parameters) - 1 :]
        terms[len(parameters) - 1 :] = [Term(Form.LIST, call.source, rest[0].start, rest[-1].end, parts=tuple(rest))]
    least = sum(parameter.default is None for parameter in parameters)
    if not least <= len(terms) <= len(parameters):
        takes = str(least) if least == len(parameters) else f"{least} to {len(parameters)}"
        hint = f"It is {function.signature(call.label)}."
        if any(parameter.is_list for parameter in parameters):
            hint += " A list goes in braces: {-100, 50, 60}."
        culprit = terms[len(parameters)] if len(terms) > len(parameters) else call
        noun = "argument" if takes == "1" else "arguments"
        raise culprit.blame(BadInput(f"{call.label} takes {takes} {noun}, not {len(terms)}", hint))
    return {parameter.name: term for parameter, term in zip(parameters, terms, strict=False)}


def _operate(left: Scalar, operator: str, right: Scalar) -> Scalar:
    first, second = as_number(left), as_number(right)
    if operator in "+-":
        total = net((first, second if operator == "+" else -second))
        moves_a_date = _is_date_and_days(left, right) or (operator == "+" and _is_date_and_days(right, left))
        return as_date(total) if moves_a_date else total
    if operator == "*":
        return within_magnitude(first * second)
    if operator == "^":
        return within_magnitude(_power(first, settled(second)))
    if not second:
        raise BadInput("division by zero")
    return within_magnitude(first / second)


def _is_date_and_days(day: Scalar, days: Scalar) -> bool:
    """A large number is another date's day number, and the difference is then a count."""
    return isinstance(day, date) and isinstance(days, Decimal) and abs(days) < EARLY_SERIAL and not days % 1


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base and exponent <= 0:
        raise BadInput("0 has no power of 0 or less")
    if base < 0 and exponent != exponent.to_integral_value():
        raise BadInput("a negative number has no fractional power", "In a formula, -2^0.5 is (-2)^0.5.")
    return base**exponent
