"""The value of an expression's tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal, Overflow

from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.core.interest.rates import EFFECTIVE
from tvmcalc.core.limits import too_large, within_magnitude
from tvmcalc.core.precision import GUARD_DIGITS, INFINITY, ONE, WORKING_DIGITS, ZERO, brief, context, net

from .numbers import MONTHS
from .quantity import IN_MONTHS, MIXED, PERCENT, PLAIN, RATE, Quantity
from .registers import REGISTERS, Registers, register_name
from .syntax import Node

CONSTANTS: dict[str, Callable[[], Decimal]] = {
    "inf": lambda: INFINITY,
    "e": lambda: ONE.exp(),
    "pi": lambda: Decimal("3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"),
}
_STORED = context(WORKING_DIGITS - GUARD_DIGITS)
# Rates in this range, typed without a percent sign, were probably meant as fractions.
FRACTION_LIKE = (Decimal("0.001"), Decimal("0.3"))


def walk(node: Node, into_calls: bool = True) -> Iterator[Node]:
    pending = [node]
    while pending:
        yield (node := pending.pop())
        if into_calls or node.kind != "keyword":
            pending += node.parts


def fraction_note(rate: Decimal) -> str | None:
    if not FRACTION_LIKE[0] <= abs(rate) <= FRACTION_LIKE[1]:
        return None
    return f"{brief(rate)} is read as {brief(rate)} %; type {brief(100 * rate)} for {brief(100 * rate)} %"


class Scope:
    """What names stand for while expressions are evaluated. Likely slips are added to `notes`."""

    def __init__(self, registers: Registers, variables: Mapping[str, Quantity], notes: list[str]) -> None:
        self.registers, self.variables, self.notes = registers, variables, notes
        self._bound: dict[str, Decimal] = {}
        self._forces: dict[Decimal | None, Decimal] = {}

    def quantity(self, node: Node) -> Quantity:
        """The value without its guard digits, so that 1/3*3 is 1."""
        number, kind, months = self._value(node, False)
        try:
            return Quantity(within_magnitude(_STORED.plus(number)), kind, within_magnitude(_STORED.plus(months)))
        except TvmError as error:
            raise node.blame(error) from None

    def number(self, node: Node) -> Decimal:
        return self.quantity(node).at(self.registers.py)

    def length(self, node: Node) -> Quantity:
        for part in walk(node):
            if part.kind == "number" and part.label == "m":
                typed = part.text.strip("()")[:-1]
                raise part.blame(BadInput(f"{typed}m would be millions", f"For months, type {typed}mo."))
        in_months = any(part.kind == "number" and MONTHS.get(part.label) == 1 for part in walk(node))
        return self.quantity(node)._replace(kind=IN_MONTHS if in_months else PLAIN)

    def rate(self, node: Node) -> Decimal:
        """In percent. An expression that holds a percent sign is worked in fractions."""
        if any(map(self._holds_percent, walk(node, into_calls=False))):
            return _STORED.plus(self._plain(node, True).scaleb(2))
        rate = _STORED.plus(self._plain(node, False))
        if all(part.kind in ("number", "negative") for part in walk(node)):
            self.note(fraction_note(rate))
        return rate

    def curve(self, node: Node, name: str) -> Callable[[Decimal], Decimal]:
        """The expression as a function of one name."""

        def value_at(argument: Decimal) -> Decimal:
            self._bound[name] = argument
            return self._plain(node, False)

        return value_at

    def note(self, note: str | None) -> None:
        if note and note not in self.notes:
            self.notes.append(note)

    def _holds_percent(self, node: Node) -> bool:
        if node.kind == "name" and node.label in self.variables and node.label not in self._bound:
            return self.variables[node.label].holds_percent
        return node.kind == "percent"

    def _plain(self, node: Node, in_fractions: bool) -> Decimal:
        return self._value(node, in_fractions).at(self.registers.py)

    def _value(self, node: Node, in_fractions: bool) -> Quantity:
        try:
            if node.kind == "number":
                if node.label in MONTHS:
                    return Quantity(ZERO, PLAIN, node.number * MONTHS[node.label])
                return Quantity(node.number)
            if node.kind == "name":
                found = self._look_up(node.label)
                return _as_fraction(found) if in_fractions else found
            if node.kind == "call":
                return self._call(node, in_fractions)
            # i% is the rate as a fraction already.
            inner = in_fractions and node.kind != "percent"
            parts = [self._value(part, inner) for part in node.parts]
            return self._combine(node, parts, in_fractions)
        except TvmError as error:
            raise node.blame(error) from None
        except Overflow:
            raise node.blame(too_large()) from None
        except ArithmeticError:
            raise node.blame(BadInput("this has no value")) from None

    def _look_up(self, name: str) -> Quantity:
        if name in self._bound:
            return Quantity(self._bound[name], MIXED)
        if name in self.variables:
            return self.variables[name]
        if register := register_name(name):
            if REGISTERS[register].kind == "word":
                raise BadInput(f"{register} is a word, not a number")
            return Quantity(self.registers.number(register), RATE if REGISTERS[register].kind == "rate" else PLAIN)
        if name in CONSTANTS:
            return Quantity(CONSTANTS[name]())
        if name == "ans":
            raise BadInput("there is no result yet for ans to stand for")
        raise unknown_name(name, self.variables)

    def _combine(self, node: Node, parts: list[Quantity], in_fractions: bool) -> Quantity:
        if node.kind == "negative":
            return Quantity(-parts[0].number, parts[0].kind, -parts[0].months)
        if node.kind in ("sum", "equation"):
            return _sum(node, parts)
        values = [part.at(self.registers.py) for part in parts]
        if node.kind == "percent":
            return Quantity(values[0].scaleb(-2), PERCENT)
        if node.kind == "power":
            self.note(None if in_fractions else _whole_percent_note(node.parts[0]))
            return Quantity(_power(*values), _joint_kind(parts))
        return _product(node, parts, values, in_fractions)

    def _call(self, node: Node, in_fractions: bool) -> Quantity:
        from . import functions

        name = functions.function_name(node.label)
        if name in functions.ORDINARY:
            if keyword := next((part for part in node.parts if part.kind == "keyword"), None):
                raise keyword.blame(BadInput(f"{name} takes no named arguments"))
            parts = [self._value(part, in_fractions) for part in node.parts]
            values = [part.at(self.registers.py) for part in parts]
            return Quantity(functions.ordinary(name, values), _joint_kind(parts))
        arguments: dict[str, Decimal] = {}
        for index, part in enumerate(node.parts):
            key, value = (part.label, part.parts[0]) if part.kind == "keyword" else ("" if index else "n", part)
            if key not in functions.FACTOR_KEYWORDS or key in arguments:
                raise part.blame(BadInput(f"{name} takes a term, then i=, m= or defer=", f"Try {name}(10, i=5)."))
            arguments[key] = self.rate(value) if key == "i" else self._plain(value, False)
        if "n" not in arguments:
            raise BadInput(f"{name} needs a number of periods", f"Try {name}(10).")
        return Quantity(functions.actuarial(name, arguments, self._force(arguments.get("i"), name)))

    def _force(self, rate: Decimal | None, function: str) -> Decimal:
        if rate not in self._forces:
            if rate is not None:
                self._forces[rate] = EFFECTIVE.checked_force(rate)
            elif "i" in self.registers:
                self._forces[rate] = self.registers.convention.checked_force(self.registers.number("i"))
            else:
                raise BadInput(f"{function} needs a rate, and i is not set", f"Set i, or type {function}(10, i=5).")
        return self._forces[rate]


def _whole_percent_note(base: Node) -> str | None:
    """For (1+i)^n and (1+i/12)^n, as a textbook has them."""
    if base.kind != "sum" or len(base.parts) != 2 or base.parts[0].number != 1:
        return None
    rate = base.parts[1]
    if rate.kind == "product" and rate.label == "*/" and 0 < rate.parts[1].number < 100:
        rate = rate.parts[0]
    if rate.kind != "name" or register_name(rate.label) not in ("i", "g"):
        return None
    return f"{rate.label} is in percent here; for the fraction, type {rate.label}%"


def unknown_name(name: str, variables: Mapping[str, Quantity]) -> BadInput:
    from .vocabulary import RESERVED, STRAY_WORDS

    if name in STRAY_WORDS:
        return BadInput(f"unknown name {name!r}", STRAY_WORDS[name])
    otherwise = f"To make a variable, type let {name[:40]}=…"
    # Every short name is near one of the one-letter registers.
    known = [*variables, *REGISTERS, *sorted(RESERVED)] if len(name) > 1 else []
    return BadInput(f"unknown name {name[:40]!r}", did_you_mean(name, known, otherwise))


def _as_fraction(part: Quantity) -> Quantity:
    return Quantity(part.number.scaleb(-2), PERCENT) if part.kind == RATE else part


def _joint_kind(parts: list[Quantity]) -> str:
    return MIXED if any(part.holds_percent for part in parts) else PLAIN


def _sum(node: Node, parts: list[Quantity]) -> Quantity:
    kind = _joint_kind(parts)
    if any(part.kind == PERCENT for part in parts) and node.kind == "sum":
        parts = [_as_fraction(part) for part in parts]
        for part, typed in zip(parts, node.parts, strict=True):
            if part.kind == PLAIN and (part.months or abs(part.number) not in (0, 1)):
                points = f"To add points, type {typed.text[:30]}% too. " * (typed.kind == "number")
                raise BadInput(
                    "a percent is added to a plain number", f"{points}To scale, type {typed.text[:30]}*(1+…%)."
                )
        kind = PERCENT if all(part.kind == PERCENT for part in parts) else MIXED
    signs = [-1 if operator == "-" else 1 for operator in node.label]
    number = net(sign * part.number for sign, part in zip(signs, parts, strict=True))
    return Quantity(number, kind, sum((sign * part.months for sign, part in zip(signs, parts, strict=True)), ZERO))


def _product(node: Node, parts: list[Quantity], values: list[Decimal], in_fractions: bool) -> Quantity:
    timed = [index for index, part in enumerate(parts) if part.months]
    scaled = timed[0] if len(timed) == 1 and node.label[timed[0]] == "*" else None
    product = ONE
    for index, (operator, value) in enumerate(zip(node.label, values, strict=True)):
        if operator == "/" and not value:
            raise node.parts[index].blame(BadInput("division by zero"))
        if index != scaled:
            product = product * value if operator == "*" else product / value
    # In a rate, a multiple of a percent is still one. Elsewhere it is usually a share of an amount.
    still_percent = in_fractions and [part.kind for part in parts if part.holds_percent] == [PERCENT]
    kind = PERCENT if still_percent else _joint_kind(parts)
    if scaled is None:
        return Quantity(product, kind)
    return Quantity(product * parts[scaled].number, kind, product * parts[scaled].months)


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base and exponent < 0:
        raise BadInput("division by zero")
    if base < 0 and exponent != exponent.to_integral_value():
        raise BadInput("a negative number has no fractional power")
    if exponent.is_finite() and exponent.adjusted() > 300:
        raise too_large("the power")
    return base**exponent if exponent else ONE
