"""Solving one block of equations: exactly if it is linear, and otherwise by a search over what is not."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import count, product
from typing import NamedTuple

from tvmcalc.core.errors import NoAnswer, Unsettled
from tvmcalc.core.numerics.scan import magnitudes
from tvmcalc.core.numerics.search import Findings, search_from, search_grid, take_if_near
from tvmcalc.core.numerics.system import UNDEFINED, System, Trial
from tvmcalc.core.precision import INFINITY, ONE, ZERO, brief, settled
from tvmcalc.core.wording import joined
from tvmcalc.language.evaluation.arithmetic import steps_in
from tvmcalc.language.evaluation.roles import NameRole
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.syntax.expressions import Node, walk

from .unknowns import Subsystem, Unknown, names_in
from .uses import Linearity

_LARGEST = Decimal("1e15")
_LARGE_COUNTS = (2000, 5000, 12_000)
# The least and the greatest size of a start, and the share of starts that are negative.
_USUAL = {
    NameRole.AMOUNT: (0.02, 200.0, 0.35),
    NameRole.FRACTION: (0.003, 3.0, 0.2),
    NameRole.TERM: (1.0, 200.0, 0.1),
    NameRole.RATE: (0.3, 40.0, 0.15),
    NameRole.COUNT: (1.0, 100.0, 0.0),
}
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)
_BETWEEN_BOUNDS = 40


class _Range(NamedTuple):
    """Where a search looks for an unknown: by what it is used as, and within its inequalities."""

    unknown: Unknown
    low: Decimal = -INFINITY
    high: Decimal = INFINITY
    guess: Decimal | None = None

    @property
    def counts(self) -> bool:
        return self.unknown.role is NameRole.COUNT

    def grid(self) -> list[Decimal]:
        if self.counts:
            sizes = [*range(41), *(round(size) for size in magnitudes(1, 3, 10)), *_LARGE_COUNTS]
            places = [*map(Decimal, sizes), *magnitudes(-2, 0, 2)]
        else:
            positive = [*magnitudes(-9, -3, 1), *magnitudes(-3, 3, 20), *magnitudes(3, 15, 3)]
            places = [ZERO, *positive, *(-size for size in positive)]
        if self.guess is not None:
            places += [self.guess * (1 + Decimal(step) / 200) for step in range(-20, 21)]
        bounds = [bound for bound in (self.low, self.high) if bound.is_finite()]
        if len(bounds) == 2:
            places += [self.low + (self.high - self.low) * step / _BETWEEN_BOUNDS for step in range(_BETWEEN_BOUNDS)]
        return sorted(place for place in {*places, *bounds} if self.low <= place <= self.high) or bounds

    def start(self, size: float, side: float, typed: Sequence[float]) -> Decimal:
        """A start, from two numbers between 0 and 1. Half of an amount's starts range as far as the numbers typed."""
        role = self.unknown.role
        if self.low.is_finite() and self.high.is_finite():
            return self.low + (self.high - self.low) * Decimal(f"{size:.6f}")
        least, most, negative_share = _USUAL[role]
        if role is NameRole.AMOUNT and int(side * 100) % 2:
            least = min([least, *typed])
            most = 3 * max([most, *typed])
        distance = Decimal(f"{least * (most / least) ** size:.6g}")
        start = -distance if side < negative_share else distance
        if start < self.low:
            return self.low + distance
        return self.high - distance if start > self.high else start


def _starts(ranges: Sequence[_Range], typed: Sequence[Decimal]) -> Iterator[list[Decimal]]:
    """Points that spread evenly, and are the same on every run: the multiples of square roots of primes, modulo 1."""
    sizes = [float(number) for number in typed if 1 / _LARGEST < number < _LARGEST]
    for index in count(1):
        shares = [index * math.sqrt(prime) % 1 for prime in _PRIMES]
        start = [each.start(shares[place], shares[-1 - place], sizes) for place, each in enumerate(ranges)]
        if index % 4 == 2:
            start = [value if each.guess is None else each.guess for value, each in zip(start, ranges, strict=True)]
        yield start


def supposed(unknowns: Sequence[Unknown], values: Trial) -> dict[str, Quantity]:
    return {unknown.name: Quantity(value, unknown.sense) for unknown, value in zip(unknowns, values, strict=True)}


def spelled(unknowns: Sequence[Unknown], values: Trial) -> str:
    return ", ".join(f"{unknown.typed}={brief(value)}" for unknown, value in zip(unknowns, values, strict=True))


def _system_of(block: Subsystem, scope: Scope, negative: Collection[str] = ()) -> System:
    """`negative` names the unknowns that an inequality keeps below 0."""
    unknowns = block.unknowns
    steps = sum(map(steps_in, block.equations))
    sizes = [size for each in block.equations for size in _sizes_in(each, scope)]
    signs = [(size, _sign_meant(size, block, scope, negative)) for size in sizes]

    def terms(values: Trial) -> list[list[Decimal]]:
        scope.effort.spend(steps)
        trial = scope.supposing(supposed(unknowns, values), searching=bool(block.searched)).quiet()
        for size, sign in signs:
            if sign and sign * trial.plain(size) < 0:
                raise NoAnswer(f"{size.text} has the wrong sign, which the command would drop")
        return [trial.terms(equation) for equation in block.equations]

    return System(terms, len(block.linear), scope.effort)


def _sizes_in(node: Node, scope: Scope) -> Iterator[Node]:
    """The amounts whose sign a command drops, as in extra=x-800. A branch of `if` may never be worked out."""
    if node.kind == "command" and scope.commands:
        yield from (each.node for each in scope.commands().inputs(node, scope) if each.is_size)
    elif node.kind != "call" or node.name != "if":
        for part in node.parts:
            yield from _sizes_in(part, scope)


def _sign_meant(size: Node, block: Subsystem, scope: Scope, negative: Collection[str]) -> int:
    """1 if the unknowns can make it positive on their side of 0, and -1 for one like -x. 0 if it holds none."""
    names = names_in(size, scope, [unknown.name for unknown in block.searched])
    amounts = []
    for name, distance in product(names, (ZERO, _LARGEST)):
        value = -distance if name in negative else distance
        values = [value if unknown.name == name else ONE for unknown in block.searched]
        with suppress(*UNDEFINED):
            amounts.append(scope.supposing(supposed(block.searched, values), searching=True).plain(size))
    if not any(amounts):
        return 0
    return 1 if max(amounts) > 0 else -1


def solve_linear_block(block: Subsystem, scope: Scope) -> list[Decimal] | None:
    """The solution, or None if it does not fit when it is put back."""
    system = _system_of(block, scope)
    solved = system.solve_linear([])
    if not solved.free:
        return [settled(value) for value in solved.values] if system.fits(solved.values) else None
    names = joined([unknown.typed for unknown in block.linear])
    if len(block.linear) == 1 and any(solved.leftovers):
        raise NoAnswer(f"{names} cancels out, so no value fits")
    if len(block.linear) == 1:
        raise Unsettled(f"{names} cancels out, so every value fits")
    if any(solved.leftovers):
        raise NoAnswer(f"there is no solution: the equations in {names} contradict each other")
    raise Unsettled(f"the equations are not independent, so they do not settle {names}", "One follows from the others.")


class Search:
    """A search for a block's solutions, which stay in `findings` even if its budget runs out.

    `inequalities` hold no unknowns but the block's.
    """

    def __init__(
        self, block: Subsystem, scope: Scope, inequalities: Sequence[Node], guesses: Mapping[str, Decimal]
    ) -> None:
        self.findings = Findings()
        self._block = block
        self._scope = scope
        self._inequalities = inequalities
        self._ranges = [self._range(unknown)._replace(guess=guesses.get(unknown.name)) for unknown in block.searched]

    def run(self) -> None:
        negative = [each.unknown.name for each in self._ranges if each.high <= 0]
        system = _system_of(self._block, self._scope, negative)
        if len(self._ranges) == 1:
            search_grid(system, self._ranges[0].grid(), self._ranges[0].counts, self.findings)
            if self._ranges[0].counts:
                self._round_counts(system)
            return
        typed = [part.number for equation in self._block.equations for part in walk(equation) if part.kind == "number"]
        search_from(system, _starts(self._ranges, typed), self._is_wanted, self.findings)

    def _round_counts(self, system: System) -> None:
        """Round a count that is nearly whole: a total that was typed to the cent may ask for 9.9999 terms."""
        for values in list(self.findings.solutions):
            trial = self._scope.supposing(supposed(self._block.unknowns, values)).quiet()
            try:
                for equation in self._block.equations:
                    trial.terms(equation)
            except UNDEFINED:
                if take_if_near(system, values[-1].to_integral_value(), self.findings):
                    self.findings.solutions.remove(values)

    def searched_note(self) -> str:
        names = joined([unknown.typed for unknown in self._block.searched])
        if len(self._ranges) > 1:
            return f"{names} were searched from many starting points, which could miss a solution"
        reached = self._ranges[0]
        if self.findings.cut_short is not None:
            reached = reached._replace(high=self.findings.cut_short)
        grid = reached.grid()
        low, high = (brief(end, 6).replace("e+", "e") for end in (grid[0], grid[-1]))
        return f"{names} was searched from {low} to {high} on a grid, which could miss a root"

    def notes(self) -> list[str]:
        notes = [self.searched_note()]
        for low, high in self.findings.flats:
            name = self._block.searched[0].typed
            notes.append(f"because of rounding, every {name} from about {brief(low, 8)} to {brief(high, 8)} fits")
        if self.findings.misses:
            miss = brief(max(self.findings.misses), 3)
            notes.append(f"because of rounding, nothing fits exactly; this is the nearest, and is out by {miss}")
        if self.findings.loose:
            loose = spelled(self._block.unknowns, self.findings.loose)
            notes.append(f"a whole range of values fits too, among them {loose}")
        return notes

    def failure(self) -> NoAnswer:
        names = joined([unknown.typed for unknown in self._block.unknowns])
        loose = self.findings.loose and spelled(self._block.unknowns, self.findings.loose)
        single = len(self._block.equations) == 1
        if loose and single:
            return Unsettled(
                f"both sides are equal over a whole range, which holds {loose}, so nothing settles {names}"
            )
        if loose:
            message = f"the equations are not independent, so they do not settle {names}"
            return Unsettled(message, f"A whole range of values fits, among them {loose}.")
        hint = f"Check the signs of the terms{', and the inequalities' if self._inequalities else ''}."
        if self.findings.jumps:
            place = f"{self._block.searched[0].typed}={brief(min(self.findings.jumps, key=abs))}"
            hint = f"The sides jump past each other at {place}."
        if single:
            return NoAnswer(f"no {names} was found that makes both sides equal ({self.searched_note()})", hint)
        return NoAnswer(f"no solution was found for {names} ({self.searched_note()})", hint)

    def _is_wanted(self, values: Trial) -> bool:
        trial = self._scope.supposing(supposed(self._block.unknowns, values), searching=True)
        try:
            return all(map(trial.holds, self._inequalities)) if self._inequalities else min(values) > 0
        except UNDEFINED:
            return False

    def _range(self, unknown: Unknown) -> _Range:
        """The unknown's range, bounded by each inequality that is linear in it alone."""
        found = _Range(unknown)
        names = [each.name for each in self._block.unknowns]
        for inequality in self._inequalities:
            alone = names_in(inequality, self._scope, names) == {unknown.name}
            if not alone or not Linearity(self._scope).is_linear(inequality, [unknown.name]):
                continue
            solved = _system_of(Subsystem([inequality], [unknown], ()), self._scope).solve_linear([])
            if solved.free:
                continue
            bound = settled(solved.values[0])
            if (solved.signed_pivots > ZERO) == inequality.relation.startswith(">"):
                found = found._replace(low=max(found.low, bound))
            else:
                found = found._replace(high=min(found.high, bound))
        return found
