"""Equations of value: one equation in x, and `EXPR where CONDITION and …` in any unknowns."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

from tvmcalc.core.errors import BadInput, NoAnswer, TvmError, Unsettled
from tvmcalc.core.limits import MOST_UNKNOWNS, within_magnitude
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.numerics.effort import OutOfWork, stopped
from tvmcalc.core.numerics.primitives import log1p
from tvmcalc.core.numerics.roots import preferred
from tvmcalc.core.precision import INFINITY, TRUSTED_DIGITS, ZERO, brief, context, settled
from tvmcalc.core.wording import joined
from tvmcalc.language.evaluation.rate_checks import with_percent_signs
from tvmcalc.language.evaluation.roles import NameRole
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import AS_RATE, MIXED, PLAIN, Quantity
from tvmcalc.language.registers import REGISTERS
from tvmcalc.language.syntax.expressions import Node, walk

from .blocks import Search, solve_linear_block, spelled, supposed
from .solved import Solution, Solved
from .unknowns import Subsystem, Unknown, blocks, describe, names_in, unknowns_of
from .uses import Need, Use, uses

_SEARCHED = context(TRUSTED_DIGITS + 2)
_TIE = context(12)
_MOST_NAMED = 4


def solve_equation(equation: Node, scope: Scope, guess: Decimal | None) -> Solved:
    found = [use for use in uses(equation, scope) if use.need is not Need.POSSIBLE]
    unset = [use.name for use in found if use.name in ("i", "n") and use.name not in scope.registers]
    if unset or not any(use.name == "x" for use in found):
        raise equation.blame(_not_in_x(equation, found, scope))
    unknown = describe("x", found)
    # x has always been a plain number beside a percent, even where it is a rate.
    solver = _Solver([equation], [], [unknown._replace(sense=MIXED)], scope, {} if guess is None else {"x": guess})
    solutions = {solver.trusted(solution["x"], "x"): solution for solution in solver.solutions()}
    roots = sorted(solutions)
    if guess is not None:
        sizes = [root - guess for root in roots]
    elif unknown.sense == AS_RATE and roots[0] > -100:
        sizes = [log1p(root / 100) for root in roots]
    else:
        sizes = roots
    answer = preferred(roots, sizes)
    solver.gather_notes(solutions[answer])
    at_answer = solver.at(solutions[answer])
    if unknown.sense == AS_RATE:
        # Taken as a rate, x shows whether it is also used as a fraction.
        with suppress(TvmError):
            scope.supposing({"x": Quantity(solutions[answer]["x"], AS_RATE)}).terms(equation)
    others = [root for root in roots if root != answer]
    possible = [root for root in others if _is_possible(unknown, root)]
    if guess is None and not answer and possible:
        _warn_of_zero("x", min(possible, key=lambda root: (root < 0, abs(root))), scope)
    listed = tuple({"x": root} for root in (answer, *others))
    return Solved(
        Quantity(answer), tuple(roots), listed, ["x"] if _is_rate(unknown) else [], at_answer, solver.searched
    )


def _is_possible(unknown: Unknown, value: Decimal) -> bool:
    """Whether it is a value other than 0 that could be meant. No rate loses more than everything."""
    return value != 0 and value > {NameRole.RATE: -100, NameRole.FRACTION: -1}.get(unknown.role, -INFINITY)


def _warn_of_zero(name: str, other: Decimal, scope: Scope) -> None:
    """An equation that was multiplied through by its unknown gains a root of 0."""
    scope.warn(
        f"{name} = 0 fits, but may do so only because both sides were multiplied by {name}",
        Suggestion(f"For the answer {brief(other)}, add:", (SuggestedOption("guess", brief(other)),)),
    )


def _not_in_x(equation: Node, found: Sequence[Use], scope: Scope) -> BadInput:
    """The error for an equation without x, or with more unknowns than x."""
    unset = {use.name: use.typed for use in found if use.name in REGISTERS and use.name not in scope.registers}
    needed = [typed for name, typed in unset.items() if name in ("i", "n")]
    free = list(dict.fromkeys(use.typed for use in found if not scope.has_value(use.name)))
    text = with_percent_signs(equation) if len(equation.text) <= 200 else "…"
    if needed and any(use.name == "x" for use in found):
        example = "n=30y" if needed[0] == "n" else "i=6.5"
        hint = f"Give it a value, such as {example}. To solve for it too, type x where {text} and a second equation."
        return BadInput(f"{needed[0]} is not set", hint)
    names = [*free, *needed] or list(unset.values())[:1]
    if len(names) > 1:
        hint = f"Give all but one of them values. Then, to solve for {names[0]}, type {names[0]} where {text}"
        return BadInput(f"the equation has no unknown x, and {joined(names[:MOST_UNKNOWNS])} have no values", hint)
    if names:
        return BadInput("the equation has no unknown x", f"To solve for {names[0]}, type {names[0]} where {text}")
    # An x may be hidden in what a command cannot read, which is then the better thing to say.
    if any(part.kind == "command" for part in walk(equation)):
        scope.terms(equation)
    return BadInput("the equation has no unknown", "Call the unknown x.")


def solve_where(where: Node, scope: Scope, guess: Decimal | None) -> Solved:
    """Solve the conditions, and work out the expression there. `guess` is for the expression's value."""
    expression, conditions = where.parts
    equations = [part for part in conditions.parts if part.relation == "="]
    inequalities = [part for part in conditions.parts if part.relation != "="]
    unknowns = unknowns_of(where, equations, scope)
    scope.check(where)
    guesses = {each.name: guess for each in unknowns if guess is not None and each.typed == expression.name}
    solver = _Solver(equations, inequalities, unknowns, scope, guesses)
    solutions = sorted(solver.solutions(), key=lambda solution: _rank(unknowns, solution))
    valued = [(each, _value_at(expression, solver, each) if len(solutions) > 1 else None) for each in solutions]
    if guess is not None:
        valued.sort(key=lambda pair: INFINITY if pair[1] is None else abs(pair[1] - guess))
    first = valued[0][0]
    solver.gather_notes(first)
    at_first = solver.at(first)
    found = at_first.quantity(expression)
    # An unknown may stand beside a percent, but its value is a plain number.
    kind = PLAIN if found.kind == MIXED and not at_first.holds_percent(expression) else found.kind
    value = Quantity(solver.trusted(found.at(at_first.registers.py), "the result"), kind)
    typed = [{each.typed: solver.trusted(found[each.name], each.typed) for each in unknowns} for found, _ in valued]
    if others := [spelled(unknowns, list(solution.values())) for solution in typed[1:]]:
        more = f"; and {len(others) - _MOST_NAMED} more" if len(others) > _MOST_NAMED else ""
        scope.note(f"also a solution: {'; '.join(others[:_MOST_NAMED])}{more}; an inequality chooses among them")
    zeros = [name for name, number in typed[0].items() if not number]
    without_zeros = [
        other
        for solution, other in valued[1:]
        if other is not None and all(_is_possible(each, solution[each.name]) for each in unknowns)
    ]
    if zeros and without_zeros and guess is None and not inequalities and without_zeros[0] != value.number:
        _warn_of_zero(zeros[0], without_zeros[0], scope)
    values = tuple(sorted({value.number, *(other for _, other in valued[1:] if other is not None)}))
    rates = [unknown.typed for unknown in unknowns if _is_rate(unknown)]
    return Solved(value, values, tuple(typed), rates, at_first, solver.searched)


def _is_rate(unknown: Unknown) -> bool:
    return unknown.sense == AS_RATE or (unknown.name in REGISTERS and REGISTERS[unknown.name].kind == "rate")


def _rank(unknowns: Sequence[Unknown], solution: Solution) -> tuple[bool, list[Decimal], list[Decimal]]:
    """A sort key: all positive first, then the nearest 0, in the rates before the rest; on a tie, the higher."""
    rates_first = sorted(unknowns, key=lambda unknown: unknown.role not in (NameRole.RATE, NameRole.FRACTION))
    values = [solution[unknown.name] for unknown in rates_first]
    return any(value <= 0 for value in values), [_TIE.abs(value) for value in values], [-value for value in values]


def _value_at(expression: Node, solver: "_Solver", solution: Solution) -> Decimal | None:
    try:
        return solver.trusted(solver.at(solution).quiet().number(expression), "the result")
    except TvmError:
        return None


class _Solver:
    """Solves the blocks in turn, once for each solution of those before."""

    def __init__(
        self,
        equations: Sequence[Node],
        inequalities: Sequence[Node],
        unknowns: Sequence[Unknown],
        scope: Scope,
        guesses: Mapping[str, Decimal],
    ) -> None:
        self._equations = equations
        self._unknowns = {unknown.name: unknown for unknown in unknowns}
        self._inequalities = [(node, names_in(node, scope, self._unknowns)) for node in inequalities]
        self._scope = scope
        self._guesses = guesses
        self._blocks = list(blocks(equations, unknowns, scope))
        self._failures: list[TvmError] = []
        self.searched: list[str] = []

    def at(self, solution: Solution) -> Scope:
        return self._scope.supposing(supposed([self._unknowns[name] for name in solution], list(solution.values())))

    def gather_notes(self, solution: Solution) -> None:
        """What the equations have to say at this solution, and at no other."""
        for equation in self._equations:
            self.at(solution).terms(equation)

    def trusted(self, value: Decimal, name: str) -> Decimal:
        if self.searched:
            value = _SEARCHED.plus(value)
        return within_magnitude(self._scope.effort.trusted(settled(value) if value else ZERO), name)

    def solutions(self) -> list[Solution]:
        for equation in self._equations:
            self._scope.check(equation)
        found: list[Solution] = []
        with self._scope.effort.budgeted("the search"):
            try:
                for solution in self._extended({}, self._blocks):
                    found.append(solution)
            except OutOfWork:
                if not found:
                    raise
                self._scope.note(stopped("the search"))
        if not found:
            raise self._failures[0]
        if unsettled := next((failure for failure in self._failures if isinstance(failure, Unsettled)), None):
            self._scope.note(f"on another branch, {unsettled.message}")
        return found

    def _extended(self, known: Solution, pending: Sequence[Subsystem]) -> Iterator[Solution]:
        try:
            self._check(known, is_whole=not pending)
            if not pending:
                yield known
                return
            names = [unknown.name for unknown in pending[0].unknowns]
            for values in self._solve(pending[0], known):
                yield from self._extended(known | dict(zip(names, values, strict=True)), pending[1:])
        except TvmError as error:
            self._failures.append(error)

    def _check(self, known: Solution, is_whole: bool) -> None:
        """Raises if the values break an inequality, or are of a kind that only a search may try."""
        scope = self.at(known).quiet()
        values = spelled([self._unknowns[name] for name in known], list(known.values()))
        for inequality, names in self._inequalities:
            if names <= known.keys() and not scope.holds(inequality):
                hint = f"The equations give {values}." if known else ""
                raise inequality.blame(NoAnswer(f"no solution has {inequality.text[:40]}", hint))
        for equation in self._equations if is_whole else ():
            try:
                scope.terms(equation)
            except TvmError as error:
                raise equation.blame(NoAnswer(f"there is no solution: at {values}, {error.message}")) from None

    def _solve(self, block: Subsystem, known: Solution) -> Iterator[Sequence[Decimal]]:
        scope = self.at(known)
        if not block.searched:
            if values := solve_linear_block(block, scope):
                yield values
                return
            block = Subsystem(block.equations, (), block.linear)
        own = {unknown.name for unknown in block.unknowns}
        inequalities = [node for node, names in self._inequalities if names & own and names <= own | known.keys()]
        search = Search(block, scope, inequalities, self._guesses)
        try:
            search.run()
        except OutOfWork:
            if not search.findings.solutions:
                raise
            self._scope.effort.allow_finishing()
            self._scope.note(stopped("the search"))
        if not search.findings.solutions:
            raise search.failure()
        self.searched.append(search.searched_note())
        for note in search.notes():
            self._scope.note(note)
        yield from search.findings.solutions
