"""Finding the unknowns of a system, and the order in which they can be solved."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import MOST_UNKNOWNS
from tvmcalc.core.wording import counted, joined
from tvmcalc.language.evaluation.roles import NameRole
from tvmcalc.language.evaluation.scope import CONSTANTS, NOT_UNKNOWNS, Scope, unknown_name
from tvmcalc.language.quantity import AS_RATE, MIXED, PERCENT, Quantity, Sense
from tvmcalc.language.registers import REGISTERS
from tvmcalc.language.syntax.expressions import Node
from tvmcalc.language.syntax.readings import case_warning

from .uses import Linearity, Need, Use, uses

_REGISTER_ROLES = {"rate": NameRole.RATE, "length": NameRole.TERM, "frequency": NameRole.TERM}


class Unknown(NamedTuple):
    """A name to be solved for.

    `name` is a register's own if `typed` is an alias. A rate in percent has the `sense` of one.
    """

    name: str
    typed: str
    role: NameRole
    sense: Sense = MIXED


class Subsystem(NamedTuple):
    """Equations that must be solved together, for as many unknowns."""

    equations: Sequence[Node]
    linear: Sequence[Unknown]
    searched: Sequence[Unknown]

    @property
    def unknowns(self) -> list[Unknown]:
        return [*self.linear, *self.searched]


def describe(name: str, found: Sequence[Use]) -> Unknown:
    own = [use for use in found if use.name == name]
    typed = next((use.typed for use in own if use.need is Need.TYPED), name)
    role = max(use.role for use in own)
    if name in REGISTERS:
        role = max(role, _REGISTER_ROLES.get(REGISTERS[name].kind, NameRole.AMOUNT))
    is_rate = any(use.whole and use.role is NameRole.RATE for use in own)
    return Unknown(name, typed, role, AS_RATE if is_rate else MIXED)


def unknowns_of(where: Node, equations: Sequence[Node], scope: Scope) -> list[Unknown]:
    found = list(uses(where, scope))
    wanted = {use.name for use in uses(where.parts[0], scope) if use.need is Need.TYPED}
    unset = [use for use in found if _is_unset(use.name, scope)]
    for use in unset:
        if use.name in NOT_UNKNOWNS:
            raise where.blame(unknown_name(use.name, scope.variables))
    used = list(dict.fromkeys(use.name for use in unset if use.need is not Need.POSSIBLE))
    # An unset pv, pmt or fv is 0 elsewhere, and stays so here unless it is asked for or an equation is to spare.
    defaulted = [name for name in used if name in REGISTERS and name not in ("n", "i", *wanted)]
    names = [name for name in used if name not in defaulted]
    if len(used) <= len(equations):
        names = used
        defaulted = []
    if len(names) + 1 == len(equations) and "i" not in names and any(use.name == "i" for use in unset):
        names.append("i")
    unknowns = [describe(name, found) for name in names]
    if len(unknowns) > MOST_UNKNOWNS:
        typed = ", ".join(unknown.typed[:20] for unknown in unknowns[: MOST_UNKNOWNS + 1])
        raise where.blame(BadInput(f"there are more unknowns than the limit of {MOST_UNKNOWNS}: {typed}"))
    if len(unknowns) != len(equations):
        valued = [use.typed for use in found if use.need is not Need.POSSIBLE and not _is_unset(use.name, scope)]
        error = _miscount(unknowns, len(equations), list(dict.fromkeys(valued)))
        if doubt := case_warning(where):
            error.hint = f"{doubt}."
        raise where.blame(error)
    for name in defaulted:
        if name not in AMOUNTS:  # An unset amount gets a warning where it is read.
            scope.note(f"{name} is not set, so it is taken as {scope.registers.value(name)} and is not solved")
    return _with_defined_senses(unknowns, equations, found, scope)


def _with_defined_senses(
    unknowns: Sequence[Unknown], equations: Sequence[Node], found: Sequence[Use], scope: Scope
) -> list[Unknown]:
    """Give each name that an equation defines, as j = 5% does, the unit that `let` would give it."""
    by_name = {unknown.name: unknown for unknown in unknowns}
    defined: dict[str, Quantity] = {}
    definitions = [sides for each in equations for sides in (each.parts, each.parts[::-1]) if sides[0].kind == "name"]
    # One definition may use another that is typed after it.
    for name, value in [(left.name, right) for left, right in definitions] * len(definitions):
        if name not in by_name or name in defined or name in REGISTERS:
            continue
        if names_in(value, scope, by_name) <= defined.keys():
            with suppress(TvmError):
                defined[name] = scope.supposing(defined).quiet().quantity(value)
    for name, quantity in defined.items():
        unknown = by_name[name]
        # What stands only as a rate, beside its definition, is in percent either way and is shown so.
        if unknown.sense == AS_RATE and sum(use.name == name and use.role is not NameRole.RATE for use in found) == 1:
            continue
        if quantity.kind in (PERCENT, AS_RATE):
            by_name[name] = unknown._replace(sense=quantity.kind)
        elif quantity.holds_percent and unknown.role is NameRole.RATE:
            by_name[name] = unknown._replace(sense=PERCENT)
    return list(by_name.values())


def _is_unset(name: str, scope: Scope) -> bool:
    if name in REGISTERS:
        return name not in scope.registers and REGISTERS[name].kind != "word"
    return not scope.has_value(name)


def _miscount(unknowns: Sequence[Unknown], equations: int, valued: Sequence[str]) -> BadInput:
    names = [unknown.typed[:20] for unknown in unknowns]
    found = f"{counted(len(names), 'unknown')} ({', '.join(names)})" if names else "no unknowns"
    message = f"{found} for {counted(equations, 'equation') if equations else 'no equations'}"
    if len(names) > equations:
        hint = "Check the names' spelling, or add an equation with and."
        if "i" in names:
            hint += " If the rate is known, set i."
        return BadInput(f"too few equations: {message}", hint)
    hint = "Leave out an equation."
    if variables := [name[:20] for name in valued if name not in CONSTANTS and name != "ans"]:
        hint = f"A name with a value is no unknown: {', '.join(variables[:MOST_UNKNOWNS])}. To solve for one, clear it."
    if "e" in valued:
        hint += " e is the number 2.718…, so an unknown needs another name."
    return BadInput(f"too many equations: {message}", hint)


def names_in(node: Node, scope: Scope, among: Collection[str]) -> set[str]:
    return {use.name for use in uses(node, scope) if use.name in among}


def blocks(equations: Sequence[Node], unknowns: Sequence[Unknown], scope: Scope) -> Iterator[Subsystem]:
    """The smallest groups of equations, each of which can be solved once those before it are."""
    names = [unknown.name for unknown in unknowns]
    pending = [(equation, names_in(equation, scope, names)) for equation in equations]
    for unknown in unknowns:
        if not any(unknown.name in held for _, held in pending):
            raise BadInput(f"the unknown {unknown.typed[:20]} is in no equation", "Check the names' spelling.")
    linearity = Linearity(scope)
    while pending:
        group, held = _smallest_group(pending)
        own = [unknown for unknown in unknowns if unknown.name in held]
        if len(own) < len(group):
            hint = f"The unknowns are {joined([unknown.typed[:20] for unknown in unknowns])}."
            raise group[-1].blame(
                BadInput("the equations are not independent: this has no unknown left to settle", hint)
            )
        yield _split_block(group, own, linearity)
        pending = [(equation, rest - held) for equation, rest in pending if equation not in group]


def _smallest_group(pending: Sequence[tuple[Node, set[str]]]) -> tuple[list[Node], set[str]]:
    for size in range(1, len(pending) + 1):
        for group in combinations(pending, size):
            held = set[str]().union(*(names for _, names in group))
            if len(held) <= size:
                return [equation for equation, _ in group], held
    raise AssertionError("there are as many equations as unknowns")


def _split_block(equations: Sequence[Node], unknowns: Sequence[Unknown], linearity: Linearity) -> Subsystem:
    """The block of these equations, with as many of its unknowns linear as can be."""
    for size in range(len(unknowns), 0, -1):
        for linear in combinations(unknowns, size):
            if all(linearity.is_linear(equation, [each.name for each in linear]) for equation in equations):
                return Subsystem(equations, linear, [unknown for unknown in unknowns if unknown not in linear])
    return Subsystem(equations, (), unknowns)
