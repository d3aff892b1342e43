"""The value of an expression's tree."""

import operator
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal, Overflow, getcontext
from typing import TYPE_CHECKING, NamedTuple, Protocol

from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.core.interest.rates import EFFECTIVE
from tvmcalc.core.limits import check_input, check_terms, too_large, within_magnitude
from tvmcalc.core.messages import Messages, Suggestion
from tvmcalc.core.precision import GUARD_DIGITS, INFINITY, ONE, WORKING_DIGITS, ZERO, brief, context, net
from tvmcalc.core.wording import shortened
from tvmcalc.language.quantity import AS_RATE, IN_MONTHS, MIXED, PERCENT, PLAIN, FlowList, Quantity
from tvmcalc.language.registers import REGISTERS, Registers, register_name
from tvmcalc.language.syntax.expressions import Node, walk
from tvmcalc.language.syntax.numbers import DAYS, MONTHS, mixed_number_warning, range_warning
from tvmcalc.language.syntax.vocabulary import RESERVED, STRAY_WORDS

from . import arithmetic
from .rate_checks import factor_rate_note, in_percent_warning, is_hundreds, typed_fraction_note

if TYPE_CHECKING:
    from tvmcalc.core.interest.growth import GrowthLaw
    from tvmcalc.core.numerics.effort import Effort

    from .functions import Function
    from .roles import Input

_STORED = context(WORKING_DIGITS - GUARD_DIGITS)
_STEPS_OF_A_COMMAND = 200
_MAKING_A_LIST = "To make one, type let mill = [-1000, 300x5]."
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

    `commands` loads them, once one is called. `solved` is the register that holds the last answer, which is
    `stale` once an input has changed.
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
        self.solved = ""
        self.stale = False
        self.lists: Mapping[str, FlowList] = {}
        self.py = registers.py
        self._unknowns: Mapping[str, Quantity] = {}
        self._indices: dict[str, Decimal] = {}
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
        if registers.get(self.solved) != self.registers.get(self.solved):
            scope.solved = ""
        scope.registers = registers
        scope.py = registers.py
        scope._force = None
        scope._built = []
        return scope

    def with_growth(self, growth: Growth | None) -> "Scope":
        scope = self.with_registers(self.registers)
        scope.growth = growth
        return scope

    def quiet(self) -> "Scope":
        """This scope with messages of its own, which the line does not show."""
        scope = self._copy()
        scope.messages = Messages()
        return scope

    def without_stale(self) -> "Scope":
        scope = self._copy()
        scope.stale = False
        return scope

    def supposing(self, unknowns: Mapping[str, Quantity], searching: bool = False) -> "Scope":
        """This scope with values for unknowns, which may be registers. What a search tries gets no notes."""
        settings = {name: Quantity(value.number) for name, value in unknowns.items() if name in REGISTERS}
        scope = self.with_registers(self.registers.updated(settings))
        scope._unknowns = {**self._unknowns, **unknowns}
        if self.solved in unknowns:
            scope.solved = ""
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
        is_variable = name in self.variables or name in self.lists
        return is_variable or self._is_bound(name) or name in CONSTANTS or bool(register_name(name))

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
            self._force = arithmetic.force_of(self.registers.convention, self.registers.number("i"), getcontext().prec)
        return self._force

    def quantity(self, node: Node) -> Quantity:
        self.check(node)
        found = self._used(self.value(node))
        try:
            number = within_magnitude(self._stored(found.number))
            months = within_magnitude(_STORED.plus(found.months))
            bare = self._bare(node) if found.kind == MIXED else ZERO
            return Quantity(number, found.kind, months, found.divisor, bare)
        except TvmError as error:
            raise node.blame(error) from None

    def number(self, node: Node) -> Decimal:
        return self.quantity(node).at(self.py)

    def as_money(self, node: Node, found: Quantity) -> Decimal:
        """The quantity of this node as a sum of money, which no multiple of a rate is."""
        if found.kind == AS_RATE and node.operators:
            self.warn(in_percent_warning(self.value(node).origin))
        return found.at(self.py)

    def length(self, node: Node) -> Quantity:
        for part in walk(node):
            if part.unit == "m":
                typed = part.text.strip("()")[:-1]
                raise part.blame(BadInput(f"{typed}m would be millions", f"For months, type {typed}mo."))
        in_months = any(MONTHS.get(part.unit) == 1 for part in walk(node))
        # As a whole length, 30y has one meaning whatever y is.
        scope = self.quiet() if node.unit and node.unit != "k" else self
        return scope.quantity(node)._replace(kind=IN_MONTHS if in_months else PLAIN)

    def rate(self, node: Node) -> Quantity:
        """A rate in percent."""
        self.check(node)
        self.warn(mixed_number_warning(node.text) or range_warning(node.text))
        holds_percent = self.holds_percent(node)
        in_fractions = holds_percent and self._is_fraction(node)
        found = self.value(node, in_fractions)
        rate = self._stored(found.at(self.py).scaleb(2 if in_fractions else 0))
        if in_fractions and node.kind != "percent" and not self.varies(node):
            from .units import fractions_warning

            self.warn(fractions_warning(node, rate, self._bare(node)))
        elif not holds_percent and found.kind != AS_RATE and not self.varies(node):
            self.warn(typed_fraction_note(node, Quantity(rate, divisor=found.divisor)))
        return Quantity(rate, divisor=found.divisor)

    def plain(self, node: Node, in_fractions: bool = False) -> Decimal:
        return self._used(self.value(node, in_fractions)).at(self.py)

    def curve(self, node: Node, name: str, in_fractions: bool = False) -> Callable[[Decimal], Decimal]:
        """The expression as a function of one name."""
        scope = self.indexed({name: ZERO})
        effort = self.effort
        steps = arithmetic.steps_in(node)

        def value_at(argument: Decimal) -> Decimal:
            effort.spend(steps)
            scope._indices[name] = argument
            return scope.plain(node, in_fractions)

        return value_at

    def terms(self, relation: Node) -> list[Decimal]:
        """The terms of both sides, with signs such that they add up to the left side less the right."""
        sides = [self._addends(side, False) for side in relation.parts]
        totals = [terms[0] if len(terms) == 1 else self._total(terms) for terms in sides]
        for index, (side, found) in enumerate(zip(relation.parts, totals, strict=True)):
            other, across = relation.parts[1 - index], totals[1 - index]
            # In k = j + 1 the sum goes back into a rate.
            if across.kind != AS_RATE or other.kind != "name" or not self.is_unknown(other.name):
                self._used(found)
            # irr(…) = 8% is read as i=8% is. In an equation for x, i is the plain number that it is elsewhere.
            if found.kind != AS_RATE or side.kind == "sum" or (relation.kind == "equation" and side.kind != "command"):
                continue
            if self.holds_percent(other) and self._is_fraction(other):
                sides = [self._addends(part, True) for part in relation.parts]
                if arithmetic.total(sides[1 - index]).kind != PERCENT:
                    self.note(f"{other.text[:40]} holds a % and is set against a rate, so it is worked in fractions")
                break
            if relation.relation == "=" and across.kind == PLAIN and not across.origin and not self.varies(other):
                self.warn(typed_fraction_note(other, across) or mixed_number_warning(other.text))
        return [*(term.at(self.py) for term in sides[0]), *(-term.at(self.py) for term in sides[1])]

    def holds(self, relation: Node) -> bool:
        return bool(_TESTS[relation.relation](self.plain(relation), 0))

    def holds_percent(self, node: Node) -> bool:
        for part in walk(node, into_calls=False):
            named = None
            if part.kind == "name" and part.name not in self._indices:
                named = self._unknowns.get(part.name) or self.variables.get(part.name)
            # An unknown is MIXED only so that it may stand beside a percent.
            is_held = named and (named.kind == PERCENT if part.name in self._unknowns else named.holds_percent)
            if part.kind == "percent" or is_held:
                return True
        return False

    def check(self, node: Node) -> None:
        """What can be said of an expression before it is worked out."""
        if node.parts and not self.searching:
            self._check_spelling(node)
        if node.parts and not self._indices and any(part.kind == "range" for part in walk(node)):
            self.effort.start_counting()
            try:
                check_terms(self._count_terms(node))
            except TvmError as error:
                raise node.blame(error) from None

    def note(self, text: str | None) -> None:
        self.messages.note(text)

    def warn(self, text: str | None, *suggestions: Suggestion) -> None:
        self.messages.warn(text, *suggestions)

    def _check_spelling(self, node: Node) -> None:
        if node.kind in ("negative", "percent") and not node.parts[0].parts:
            return
        from tvmcalc.language.syntax.readings import second_readings

        for warning in second_readings(node):
            self.warn(warning)

    def _bare(self, node: Node) -> Decimal:
        from .units import bare_value

        def named(name: str) -> Quantity | None:
            if self._is_bound(name):
                return None
            register = register_name(name)
            if register and register in self.registers and REGISTERS[register].kind != "word":
                return self._register(register)
            return self.variables.get(name)

        return bare_value(node, named)

    def _is_fraction(self, rate: Node) -> bool:
        """Whether a rate that holds a percent is a fraction. It is in percent if it only scales a number of them."""
        bare = ZERO if rate.kind == "percent" else abs(self._bare(rate))
        if bare == 1:
            # 1*(1-30%) scales a rate of 1, but 1-95% is a fraction.
            return rate.kind != "product" or not any(part.kind == "number" for part in rate.parts)
        return bare < 1

    def _used(self, found: Quantity) -> Quantity:
        """A value that is used as it stands, so that nothing can now turn a percent within it into a fraction."""
        if found.origin and found.in_doubt:
            self.warn(in_percent_warning(found.origin))
        return found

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
                return self._with_unit(node) if node.unit else Quantity(node.number)
            if kind == "name" or kind == "command":
                found = self._look_up(node.name) if kind == "name" else self._command(node)
                if found.kind != AS_RATE:
                    return found
                origin = node.name if kind == "name" else shortened(node.text)
                return found.as_fraction() if in_fractions else found._replace(origin=origin)
            if kind == "call":
                return self._call(node, in_fractions)
            if kind == "sum":
                return self._total(self._addends(node, in_fractions))
            if kind == "equation" or kind == "relation":
                return Quantity(net(self.terms(node)))
            if kind == "percent":
                # i% is the rate as a fraction already.
                return Quantity(self.value(node.parts[0]).at(self.py).scaleb(-2), PERCENT)
            if kind == "item":
                number = item_number(node.name, node.parts[0], self)
                return Quantity(self.lists[node.name][number].amount)
            if kind not in ("negative", "product", "power"):
                hint = "help functions shows what each one takes."
                raise BadInput(f"a {kind} cannot stand for a number here", terminal_hint=hint)
            if in_fractions and node.operators.startswith("*/") and node.parts[0].kind == "name":
                # i/100 is a fraction already, and so is i/1200.
                in_fractions = not is_hundreds(node.parts[1].number)
            return self._combine(node, [self.value(part, in_fractions) for part in node.parts], in_fractions)
        except TvmError as error:
            raise node.blame(error) from None
        except Overflow:
            raise node.blame(too_large()) from None
        except ArithmeticError:
            raise node.blame(BadInput("this has no value")) from None

    def _with_unit(self, node: Node) -> Quantity:
        unit = node.unit
        if unit in self.variables or unit in self.lists or unit in self._indices or unit in self._unknowns:
            typed = node.text.strip("()")
            meaning = "a length of time" if unit in MONTHS or unit in DAYS else f"{node.number:,f}"
            self.warn(f"{typed} is read as {meaning}; to multiply by {unit}, type {typed[: -len(unit)]}*{unit}")
        if unit in DAYS:
            return Quantity(ZERO, PLAIN, node.number * 12 / 365)
        return Quantity(ZERO, PLAIN, node.number * MONTHS[unit]) if unit in MONTHS else Quantity(node.number)

    def _look_up(self, name: str) -> Quantity:
        if name in self._indices:
            return Quantity(self._indices[name], MIXED)
        if name in self._unknowns and name not in REGISTERS:
            return self._unknowns[name]
        if name in self.variables:
            return self.variables[name]
        if name in self.lists:
            hint = f"Type {name}[0] for its first flow, or npv({name}, i=8) for its value."
            raise BadInput(f"{name} is a list of cash flows, and a number is needed here", hint)
        if register := register_name(name):
            if REGISTERS[register].kind == "word":
                raise BadInput(f"{register} is a word, not a number")
            if self.stale and register == self.solved:
                self.warn(f"{register} was solved before an input changed; for its new value, type solve {register}")
            elif register in ("pv", "pmt", "fv") and register not in self.registers:
                self.warn(f"{register} is not set, so it is read as 0; give it a value, or type solve {register} first")
            return self._register(register)
        if name in CONSTANTS:
            return Quantity(CONSTANTS[name]())
        raise unknown_name(name, [*self.variables, *self.lists])

    def _register(self, name: str) -> Quantity:
        return Quantity(self.registers.number(name), AS_RATE if REGISTERS[name].kind == "rate" else PLAIN)

    def _total(self, terms: Sequence[Quantity]) -> Quantity:
        found = arithmetic.total(terms)
        for term in terms:
            if term.origin:
                from .units import among_peers

                return among_peers(found, terms)
        return found

    def _addends(self, node: Node, in_fractions: bool) -> list[Quantity]:
        if node.kind != "sum":
            return [self.value(node, in_fractions)]
        return arithmetic.addends(node, [self.value(part, in_fractions) for part in node.parts])

    def _combine(self, node: Node, parts: list[Quantity], in_fractions: bool) -> Quantity:
        if node.kind == "negative":
            return arithmetic.negative_of(parts[0])
        origin = ""
        for part in parts:
            origin = origin or part.origin
        if "/" in node.operators:
            for place, operation in enumerate(node.operators):
                if operation == "/" and not parts[place].at(self.py):
                    raise self._division_by_zero(node.parts[place])
        if node.kind == "product":
            found = arithmetic.product(node, parts, self.py, in_fractions)
            if not origin:
                return found
            from .units import has_amount, of_product

            if with_unit := of_product(found, node.operators, parts, has_amount(node, parts, self._is_bound)):
                return with_unit
            self.warn(in_percent_warning(origin))
            return found
        if origin:
            self.warn(in_percent_warning(origin))
        base, exponent = parts[0].at(self.py), parts[1].at(self.py)
        if not base and exponent < 0:
            raise self._division_by_zero(node.parts[0])
        return Quantity(arithmetic.power(base, exponent), arithmetic.joint_kind(parts))

    def _division_by_zero(self, divisor: Node) -> TvmError:
        """The error, which names any register that is 0 only because it was never set."""
        for part in walk(divisor):
            name = register_name(part.name) if part.kind == "name" and not self._is_bound(part.name) else None
            if name and name not in self.registers and not self.registers.value(name):
                hint = f"Give it a value, such as {name}={1000 if REGISTERS[name].kind == 'money' else 2}."
                return divisor.blame(BadInput(f"{name} is not set, so it is 0 and cannot divide", hint))
        return divisor.blame(BadInput("division by zero"))

    def _call(self, call: Node, in_fractions: bool) -> Quantity:
        from .functions import Bends, Form, check_arguments, factor_arguments, function_of, series_arguments

        function = function_of(call, self.has_value(call.name))
        if function.form is Form.FACTOR:
            return Quantity(self._factor(function, factor_arguments(call)))
        if function.form in (Form.SUM, Form.INTEGRAL):
            from .series import Series, add_up, integral

            typed = series_arguments(call)
            term = self.curve(typed.body, typed.index_name, in_fractions)
            series = Series(typed, term, self.curve, self.law, self.effort, self.searching)
            ends = self.plain(typed.first), self.plain(typed.last)
            number = add_up(series, *ends) if function.form is Form.SUM else integral(series, *ends, self.py)
            return Quantity(number, MIXED if self.holds_percent(typed.body) else PLAIN)
        check_arguments(function, call)
        if function.apply:
            parts = [self.value(part, in_fractions) for part in call.parts]
            found = Quantity(function.apply(*[part.at(self.py) for part in parts]), arithmetic.joint_kind(parts))
            if not any(part.origin for part in parts):
                return found
            from .units import among_peers, origin_of

            if function.bends is not Bends.NEVER:
                return among_peers(found, parts if function.bends is Bends.AT_TIES else parts[:1])
            self.warn(in_percent_warning(origin_of(parts)))
            return found
        conditions, then, otherwise = call.parts
        return self.value(then if all(map(self.holds, conditions.parts)) else otherwise, in_fractions)

    def _factor(self, function: "Function", arguments: Mapping[str, Node]) -> Decimal:
        from tvmcalc.core.annuities.factors import discount, factor_value

        name, factor = function.name, function.factor
        n = self.plain(arguments["n"])
        defer = self.plain(arguments["defer"]) if "defer" in arguments else ZERO
        m = check_input(self.plain(arguments["m"]), "m") if "m" in arguments else ONE
        force = self._own_force(arguments["i"]) if "i" in arguments else self.force()
        if force is not None:
            return factor_value(factor, n, force, m, defer) if factor else discount(n + defer, force)
        if not (law := self.law()):
            raise BadInput(f"{name} needs a rate, and i is not set", f"Set i, or type {name}(10, i=5).")
        from tvmcalc.core.annuities.law_factors import law_discount, law_factor_value

        if not factor:
            return law_discount(law, (n + defer) / self.py, self.effort)
        if factor.accumulated:
            self.note(f"{name}(n) is its present value over v(n), so a payment at time t grows by v(t)/v(n)")
        return law_factor_value(factor, n, m, defer, law, self.py, self.effort)

    def _own_force(self, node: Node) -> Decimal:
        rate = self.rate(node)
        if not self.varies(node):
            self.warn(factor_rate_note(rate, self.py))
        return arithmetic.force_of(EFFECTIVE, rate.number, getcontext().prec)

    def _count_terms(self, node: Node) -> Decimal:
        """The terms of an expression's sums, nested ones multiplied, as far as their ends are known beforehand."""
        from .functions import series_arguments

        if node.kind != "call" or node.name != "sum":
            return sum(map(self._count_terms, node.parts), ZERO)
        series = series_arguments(node)
        try:
            first, last = self.plain(series.first), self.plain(series.last)
        except TvmError:
            return ZERO
        if first.is_infinite() or last.is_infinite():
            return self._count_terms(series.body)
        # An inner sum that ends at the outer index has its mean length at the middle.
        inner = self.indexed({series.index_name: (first + last) / 2})._count_terms(series.body)
        return max(last - first + 1, ZERO) * max(inner, ONE)

    def _command(self, call: Node) -> Quantity:
        if not self.commands:
            raise BadInput(f"{call.name} cannot be called here", "Work it out on a line of its own, and use ans.")
        self.effort.spend(_STEPS_OF_A_COMMAND)
        return self.commands().value(call, self)


CONSTANTS: dict[str, Callable[[], Decimal]] = {
    "inf": lambda: INFINITY,
    "e": lambda: ONE.exp(),
    "pi": lambda: Decimal("3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"),
}
# These are never unknowns, even where they have no value.
NOT_UNKNOWNS = ("ans", "today")


def item_number(name: str, index: Node, scope: Scope, may_add: bool = False) -> int:
    """The place in a list that the index names. A negative one counts from the end."""
    if name not in scope.lists:
        if scope.has_value(name):
            raise BadInput(f"{name} is not a list of cash flows", "To multiply, use * and round brackets.")
        raise BadInput(f"there is no list named {name[:40]}", did_you_mean(name, scope.lists, _MAKING_A_LIST))
    count = len(scope.lists[name])
    number = scope.plain(index)
    if not -count <= number < count + may_add or number % 1:
        hint = f"Its flows are numbered 0 to {count - 1}" + (f", and {name}[{count}] adds one." if may_add else ".")
        raise index.blame(BadInput(f"{name} has no flow number {brief(number)}", hint))
    return int(number) + count if number < 0 else int(number)


class UnknownName(BadInput):
    """A name that is no variable, register or constant."""


def unknown_name(name: str, variables: Collection[str]) -> BadInput:
    if name == "ans":
        return BadInput("there is no result yet for ans to stand for")
    if name == "today":
        from tvmcalc.language.syntax.dates import not_a_number

        return not_a_number(name)
    if name in STRAY_WORDS:
        return UnknownName(f"unknown name {name!r}", STRAY_WORDS[name])
    otherwise = f"To make a variable, type let {name[:40]}=…"
    # Every short name is near one of the one-letter registers.
    known = [*variables, *REGISTERS, *sorted(RESERVED)] if len(name) > 1 else []
    return UnknownName(f"unknown name {name[:40]!r}", did_you_mean(name, known, otherwise, likeness=0.75))
