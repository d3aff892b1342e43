"""Solving one block of equations: exactly if it is linear, and otherwise by a search over what is not."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from tvmcalc.core.errors import NoAnswer, Unsettled
from tvmcalc.core.messages import Messages
from tvmcalc.core.numerics.search import Findings, search_from, search_grid, take_if_near
from tvmcalc.core.numerics.system import UNDEFINED, System, Trial
from tvmcalc.core.precision import ZERO, brief, settled
from tvmcalc.core.wording import joined
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.syntax.expressions import Node, walk

from .ranges import Range, starts
from .unknowns import Subsystem, Unknown, names_in
from .uses import Linearity


def supposed(unknowns: Sequence[Unknown], values: Trial) -> dict[str, Quantity]:
    return {unknown.name: unknown.at(value) for unknown, value in zip(unknowns, values, strict=True)}


def spelled(unknowns: Sequence[Unknown], values: Trial) -> str:
    return ", ".join(f"{unknown.typed}={brief(value)}" for unknown, value in zip(unknowns, values, strict=True))


def system_of(block: Subsystem, scope: Scope) -> System:
    unknowns = block.unknowns

    def terms(values: Trial) -> list[list[Decimal]]:
        scope.effort.check()
        trial = scope.supposing(supposed(unknowns, values), searching=bool(block.searched)).with_messages(Messages())
        return [trial.terms(equation) for equation in block.equations]

    return System(terms, len(block.linear), scope.effort)


def solve_exactly(block: Subsystem, scope: Scope) -> list[Decimal]:
    solved = system_of(block, scope).solve_linear([])
    if not solved.free:
        return [settled(value) for value in solved.values]
    names = joined([unknown.typed for unknown in block.linear])
    if len(block.linear) == 1 and any(solved.leftovers):
        raise NoAnswer(f"{names} cancels out, so no value fits")
    if len(block.linear) == 1:
        raise Unsettled(f"{names} cancels out, so every value fits")
    if any(solved.leftovers):
        raise NoAnswer(f"there is no solution: the equations in {names} contradict each other")
    raise Unsettled(f"the equations are not independent, so they do not settle {names}", "One follows from the others.")


class Search:
    """`inequalities` hold no unknowns but the block's. What is found stays in `findings` if time runs out."""

    def __init__(
        self, block: Subsystem, scope: Scope, inequalities: Sequence[Node], guesses: Mapping[str, Decimal]
    ) -> None:
        self.findings = Findings()
        self._block = block
        self._scope = scope
        self._inequalities = inequalities
        self._ranges = [self._range(unknown)._replace(guess=guesses.get(unknown.name)) for unknown in block.searched]

    def run(self) -> None:
        system = system_of(self._block, self._scope)
        if len(self._ranges) == 1:
            search_grid(system, self._ranges[0].grid(), self._ranges[0].counts, self.findings)
            if self._ranges[0].counts:
                self._round_counts(system)
            return
        typed = [part.number for equation in self._block.equations for part in walk(equation) if part.kind == "number"]
        search_from(system, starts(self._ranges, typed), self._is_wanted, self.findings)

    def _round_counts(self, system: System) -> None:
        """A sum of 9.9999 terms has no value, but is what a total that was typed to the cent asks for."""
        for values in list(self.findings.solutions):
            trial = self._scope.supposing(supposed(self._block.unknowns, values)).with_messages(Messages())
            try:
                for equation in self._block.equations:
                    trial.terms(equation)
            except UNDEFINED:
                if take_if_near(system, values[-1].to_integral_value(), self.findings):
                    self.findings.solutions.remove(values)

    def searched_note(self) -> str:
        if self.findings.cut_short is not None:
            return self._ranges[0]._replace(high=self.findings.cut_short).searched_note()
        if len(self._ranges) == 1:
            return self._ranges[0].searched_note()
        names = joined([unknown.typed for unknown in self._block.searched])
        return f"{names} were searched from many starting points, which could miss a solution"

    def notes(self) -> list[str]:
        notes = [self.searched_note()]
        for low, high in self.findings.flats:
            name = self._block.searched[0].typed
            notes.append(f"because of rounding, every {name} from about {brief(low, 8)} to {brief(high, 8)} fits")
        if self.findings.misses:
            miss = brief(max(self.findings.misses), 3)
            notes.append(f"because of rounding, nothing fits exactly; this is the nearest, and is out by {miss}")
        if self.findings.loose:
            notes.append(f"a whole range of values fits too, among them {self._loose()}")
        return notes

    def failure(self) -> NoAnswer:
        names = joined([unknown.typed for unknown in self._block.unknowns])
        single = len(self._block.equations) == 1
        if self.findings.loose and single:
            return Unsettled(
                f"both sides are equal over a whole range, which holds {self._loose()}, so nothing settles {names}"
            )
        if self.findings.loose:
            message = f"the equations are not independent, so they do not settle {names}"
            return Unsettled(message, f"A whole range of values fits, among them {self._loose()}.")
        hint = "Check the signs of the terms."
        if self._inequalities:
            hint = "Check the signs of the terms, and the inequalities."
        if self.findings.jumps:
            place = f"{self._block.searched[0].typed}={brief(min(self.findings.jumps, key=abs))}"
            hint = f"The sides jump past each other at {place}."
        if single:
            return NoAnswer(f"no {names} was found that makes both sides equal ({self.searched_note()})", hint)
        return NoAnswer(f"no solution was found for {names} ({self.searched_note()})", hint)

    def _loose(self) -> str:
        return spelled(self._block.unknowns, self.findings.loose or [])

    def _is_wanted(self, values: Trial) -> bool:
        trial = self._scope.supposing(supposed(self._block.unknowns, values), searching=True)
        try:
            return all(map(trial.holds, self._inequalities)) if self._inequalities else min(values) > 0
        except UNDEFINED:
            return False

    def _range(self, unknown: Unknown) -> Range:
        """An inequality that is linear in this unknown alone bounds the search."""
        found = Range(unknown)
        names = [each.name for each in self._block.unknowns]
        for inequality in self._inequalities:
            alone = names_in(inequality, self._scope, names) == {unknown.name}
            if not alone or not Linearity(self._scope).is_linear(inequality, [unknown.name]):
                continue
            solved = system_of(Subsystem([inequality], [unknown], ()), self._scope).solve_linear([])
            if solved.free:
                continue
            bound = settled(solved.values[0])
            if (solved.signed_pivots > ZERO) == inequality.relation.startswith(">"):
                found = found._replace(low=max(found.low, bound))
            else:
                found = found._replace(high=min(found.high, bound))
        return found
