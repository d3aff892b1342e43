"""The value of an expression's tree."""

import operator
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal, Overflow
from typing import TYPE_CHECKING, NamedTuple, Protocol

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_terms, too_large, within_magnitude
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import GUARD_DIGITS, WORKING_DIGITS, ZERO, context, net
from tvmcalc.language.quantity import AS_RATE, IN_MONTHS, MIXED, PERCENT, PLAIN, Quantity
from tvmcalc.language.registers import REGISTERS, Registers, register_name
from tvmcalc.language.syntax.dates import short_date_note
from tvmcalc.language.syntax.expressions import Node, walk
from tvmcalc.language.syntax.numbers import MONTHS

from . import arithmetic
from .rate_checks import typed_fraction_note, whole_percent_note

if TYPE_CHECKING:
    from tvmcalc.core.interest.growth import GrowthLaw
    from tvmcalc.core.numerics.effort import Effort

    from .roles import Input

from collections.abc import Collection, Iterable

from tvmcalc.core.errors import did_you_mean
from tvmcalc.core.precision import INFINITY, ONE
from tvmcalc.language.syntax.dates import not_a_number
from tvmcalc.language.syntax.vocabulary import RESERVED, STRAY_WORDS

_STORED = context(WORKING_DIGITS - GUARD_DIGITS)
_TESTS = {"=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Commands(Protocol):
    """The calculating commands, which lie in a layer above."""

    def value(self, call: Node, scope: "Scope") -> Quantity: ...

    def inputs(self, call: Node, scope: "Scope") -> Sequence["Input"]: ...


class Growth(NamedTuple):
    """A growth law for the factors to follow. It is built when needed, because its inputs may hold unknowns.

    `given` are the options that it came from, for commands that take a law.
    """

    build: Callable[["Scope"], "GrowthLaw"]
    inputs: Sequence["Input"]
    given: Mapping[str, Sequence[object]]


class Scope:
    """What names stand for while expressions are evaluated. Likely mistakes are added to `messages`.

    `commands` loads them, once one is called.
    """

    def __init__(
        self,
        registers: Registers,
        variables: Mapping[str, Quantity],
        messages: Messages,
        commands: Callable[[], Commands] | None = None,
    ) -> None:
        self.registers = registers
        self.variables = variables
        self.messages = messages
        self.commands = commands
        self.growth: Growth | None = None
        self.searching = False
        self.py = registers.py
        self._unknowns: Mapping[str, Quantity] = {}
        self._indices: Mapping[str, Decimal] = {}
        self._force: Decimal | None = None
        # The law, once it is built. Scopes that differ only in their indices share it.
        self._built: list[GrowthLaw] = []
        # The effort, once something open-ended has asked for it. Every copy of this scope shares it.
        self._efforts: list[Effort] = []

    @property
    def effort(self) -> "Effort":
        if not self._efforts:
            from tvmcalc.core.numerics.effort import Effort

            self._efforts.append(Effort())
        return self._efforts[0]

    def with_registers(self, registers: Registers) -> "Scope":
        scope = self._copy()
        scope.registers = registers
        scope.py = registers.py
        scope._force = None
        scope._built = []
        return scope

    def with_growth(self, growth: Growth | None) -> "Scope":
        scope = self.with_registers(self.registers)
        scope.growth = growth
        return scope

    def with_messages(self, messages: Messages) -> "Scope":
        scope = self._copy()
        scope.messages = messages
        return scope

    def supposing(self, unknowns: Mapping[str, Quantity], searching: bool = False) -> "Scope":
        """This scope with values for unknowns, which may be registers. What a search tries gets no notes."""
        settings = {name: Quantity(value.number) for name, value in unknowns.items() if name in REGISTERS}
        scope = self.with_registers(self.registers.updated(settings))
        scope._unknowns = {**self._unknowns, **unknowns}
        if searching:
            scope.searching = True
            scope.messages = Messages()
        return scope

    def indexed(self, values: Mapping[str, Decimal]) -> "Scope":
        """This scope with values for the indices of sums. An index i hides the register, but is no factor's rate."""
        scope = self._copy()
        scope._indices = {**self._indices, **values}
        return scope

    def has_value(self, name: str) -> bool:
        return self._is_bound(name) or name in self.variables or name in CONSTANTS or bool(register_name(name))

    def is_unknown(self, name: str) -> bool:
        return (register_name(name) or name) in self._unknowns

    def varies(self, node: Node) -> bool:
        return self.searching or any(part.kind == "name" and self._is_bound(part.name) for part in walk(node))

    def law(self) -> "GrowthLaw | None":
        if self.growth and not self._built:
            outer = self.with_growth(None)
            outer._indices = {}
            self._built.append(self.growth.build(outer))
        return self._built[0] if self._built else None

    def force(self) -> Decimal | None:
        """The factors' force a period, if there is a rate and it is constant."""
        if law := self.law():
            return None if law.constant_force is None else law.constant_force / self.py
        if self._force is None and "i" in self.registers:
            self._force = arithmetic.force_of(self.registers.convention, self.registers.number("i"))
        return self._force

    def quantity(self, node: Node) -> Quantity:
        self.check(node)
        found = self.value(node)
        try:
            number = within_magnitude(self._stored(found.number))
            return Quantity(number, found.kind, within_magnitude(_STORED.plus(found.months)), found.divisor)
        except TvmError as error:
            raise node.blame(error) from None

    def number(self, node: Node) -> Decimal:
        return self.quantity(node).at(self.py)

    def length(self, node: Node) -> Quantity:
        for part in walk(node):
            if part.unit == "m":
                typed = part.text.strip("()")[:-1]
                raise part.blame(BadInput(f"{typed}m would be millions", f"For months, type {typed}mo."))
        in_months = any(MONTHS.get(part.unit) == 1 for part in walk(node))
        return self.quantity(node)._replace(kind=IN_MONTHS if in_months else PLAIN)

    def rate(self, node: Node) -> Decimal:
        """A rate in percent. An expression that holds a percent sign is worked in fractions."""
        return self.rate_quantity(node).number

    def rate_quantity(self, node: Node) -> Quantity:
        self.check(node)
        in_fractions = self.holds_percent(node)
        found = self.value(node, in_fractions)
        rate = self._stored(found.at(self.py).scaleb(2 if in_fractions else 0))
        if not in_fractions and found.kind != AS_RATE and not self.varies(node):
            self.note(typed_fraction_note(node, rate))
        return Quantity(rate, divisor=found.divisor)

    def plain(self, node: Node, in_fractions: bool = False) -> Decimal:
        return self.value(node, in_fractions).at(self.py)

    def curve(self, node: Node, name: str, in_fractions: bool = False) -> Callable[[Decimal], Decimal]:
        """The expression as a function of one name."""
        scope = self._copy()
        indices = {**self._indices, name: ZERO}
        scope._indices = indices
        effort = self.effort

        def value_at(argument: Decimal) -> Decimal:
            effort.check()
            indices[name] = argument
            return scope.value(node, in_fractions).at(scope.py)

        return value_at

    def terms(self, relation: Node) -> list[Decimal]:
        """The terms of both sides, with signs such that they add up to the left side less the right."""
        sides = [self._addends(side, False) for side in relation.parts]
        for index, side in enumerate(relation.parts):
            other = relation.parts[1 - index]
            is_rate = [term.kind for term in sides[index]] == [AS_RATE]
            # irr(…) = 8% is read as i=8% is. In an equation for x, i is the plain number that it is elsewhere.
            if is_rate and (relation.kind == "relation" or side.kind == "command") and self.holds_percent(other):
                sides = [self._addends(part, True) for part in relation.parts]
                if arithmetic.total(sides[1 - index]).kind != PERCENT:
                    self.note(f"{other.text[:40]} holds a % and is set against a rate, so it is worked in fractions")
                break
        return [*(term.at(self.py) for term in sides[0]), *(-term.at(self.py) for term in sides[1])]

    def holds(self, relation: Node) -> bool:
        return bool(_TESTS[relation.relation](self.plain(relation), 0))

    def holds_percent(self, node: Node) -> bool:
        for part in walk(node, into_calls=False):
            is_variable = part.kind == "name" and part.name in self.variables and not self._is_bound(part.name)
            if part.kind == "percent" or (is_variable and self.variables[part.name].holds_percent):
                return True
        return False

    def check(self, node: Node) -> None:
        """What can be said of an expression before it is worked out."""
        if node.kind == "product":
            self.note(short_date_note(node.text))
        if node.parts and not self._indices and any(part.kind == "range" for part in walk(node)):
            from .series import count_terms

            self.effort.start_counting()
            try:
                check_terms(count_terms(node, self))
            except TvmError as error:
                raise node.blame(error) from None

    def note(self, text: str | None) -> None:
        self.messages.note(text)

    def _copy(self) -> "Scope":
        scope = Scope(self.registers, self.variables, self.messages)
        vars(scope).update(vars(self))
        return scope

    def _is_bound(self, name: str) -> bool:
        return name in self._indices or self.is_unknown(name)

    def _stored(self, value: Decimal) -> Decimal:
        """The value without guard digits, so that 1/3*3 is 1. Further work keeps an integral's last digits."""
        stored = _STORED.plus(value)
        if self._unknowns or self._indices or not self._efforts:
            return stored
        return self.effort.trusted(stored)

    def value(self, node: Node, in_fractions: bool = False) -> Quantity:
        """The value of a node with its guard digits, for further work."""
        kind = node.kind
        try:
            if kind == "number":
                if node.unit in MONTHS:
                    return Quantity(ZERO, PLAIN, node.number * MONTHS[node.unit])
                return Quantity(node.number)
            if kind == "name" or kind == "command":
                found = self._look_up(node.name) if kind == "name" else self._command(node)
                return found.as_fraction() if in_fractions else found
            if kind == "call":
                from .applying import call_value

                return call_value(node, self, in_fractions)
            if kind == "sum":
                return arithmetic.total(self._addends(node, in_fractions))
            if kind == "equation" or kind == "relation":
                return Quantity(net(self.terms(node)))
            if kind == "percent":
                # i% is the rate as a fraction already.
                return Quantity(self.plain(node.parts[0]).scaleb(-2), PERCENT)
            if kind not in ("negative", "product", "power"):
                hint = "help functions shows what each one takes."
                raise BadInput(f"a {kind} cannot stand for a number here", terminal_hint=hint)
            return self._combine(node, [self.value(part, in_fractions) for part in node.parts], in_fractions)
        except TvmError as error:
            raise node.blame(error) from None
        except Overflow:
            raise node.blame(too_large()) from None
        except ArithmeticError:
            raise node.blame(BadInput("this has no value")) from None

    def _look_up(self, name: str) -> Quantity:
        if name in self._indices:
            return Quantity(self._indices[name], MIXED)
        if name in self._unknowns and name not in REGISTERS:
            return self._unknowns[name]
        if name in self.variables:
            return self.variables[name]
        if register := register_name(name):
            if REGISTERS[register].kind == "word":
                raise BadInput(f"{register} is a word, not a number")
            return Quantity(self.registers.number(register), AS_RATE if REGISTERS[register].kind == "rate" else PLAIN)
        if name in CONSTANTS:
            return Quantity(CONSTANTS[name]())
        raise unknown_name(name, self.variables)

    def _addends(self, node: Node, in_fractions: bool) -> list[Quantity]:
        if node.kind != "sum":
            return [self.value(node, in_fractions)]
        try:
            return arithmetic.addends(node, [self.value(part, in_fractions) for part in node.parts])
        except TvmError as error:
            raise node.blame(error) from None

    def _combine(self, node: Node, parts: list[Quantity], in_fractions: bool) -> Quantity:
        if node.kind == "negative":
            return arithmetic.negative_of(parts[0])
        try:
            if node.kind == "product":
                return arithmetic.product(node, parts, self.py, in_fractions)
            if not in_fractions and "i" not in self._indices:
                self.note(whole_percent_note(node.parts[0]))
            power = arithmetic.power(node, parts[0].at(self.py), parts[1].at(self.py))
            return Quantity(power, arithmetic.joint_kind(parts))
        except arithmetic.DivisionByZero as error:
            names = [part.name for part in walk(error.divisor) if part.kind == "name" and not self._is_bound(part.name)]
            raise error.divisor.blame(unset_divisor(names, self.registers) or error) from None

    def _command(self, call: Node) -> Quantity:
        if not self.commands:
            raise BadInput(f"{call.name} cannot be called here", "Work it out on a line of its own, and use ans.")
        self.effort.check()
        return self.commands().value(call, self)


CONSTANTS: dict[str, Callable[[], Decimal]] = {
    "inf": lambda: INFINITY,
    "e": lambda: ONE.exp(),
    "pi": lambda: Decimal("3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"),
}
# These are never unknowns, even where they have no value.
NOT_UNKNOWNS = ("ans", "today")


class UnknownName(BadInput):
    """A name that is no variable, register or constant."""


def unknown_name(name: str, variables: Collection[str]) -> BadInput:
    if name == "ans":
        return BadInput("there is no result yet for ans to stand for")
    if name == "today":
        return not_a_number(name)
    if name in STRAY_WORDS:
        return UnknownName(f"unknown name {name!r}", STRAY_WORDS[name])
    otherwise = f"To make a variable, type let {name[:40]}=…"
    # Every short name is near one of the one-letter registers.
    known = [*variables, *REGISTERS, *sorted(RESERVED)] if len(name) > 1 else []
    return UnknownName(f"unknown name {name[:40]!r}", did_you_mean(name, known, otherwise))


def unset_divisor(names: Iterable[str], registers: Registers) -> BadInput | None:
    """The cause of a division by zero, if it is a register that is 0 only because it was never set."""
    for name in filter(None, map(register_name, names)):
        if name not in registers and not registers.value(name):
            example = "1000" if REGISTERS[name].kind == "money" else "2"
            return BadInput(
                f"{name} is not set, so it is 0 and cannot divide", f"Give it a value, such as {name}={example}."
            )
    return None
