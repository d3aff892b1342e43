"""Answers over one or two registers."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from math import prod
from typing import Annotated, Any, NamedTuple

from tvmcalc.bulk.row_loop import attempt_each, other_roots_cell
from tvmcalc.calculations.report import Report
from tvmcalc.calculations.slips import slip_notes
from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.precision import MOST_EXACT
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.ranges import Axes, SweptRegisters
from tvmcalc.parameters.registers import TARGET, RegisterGuess

_BLOCK = 8192


class _Outcome(NamedTuple):
    value: Decimal | None
    note: str


class SweepReport(Report):
    """A row has the swept registers, then the answer, then a note."""

    solved: str
    rows: Sequence[Any]
    _axes: Axes
    _failure: str


def sweep(
    context: Context,
    *,
    target: Annotated[str, Parameter(TARGET, f"one of {', '.join(TARGETS)}", positional=True)],
    guess: RegisterGuess = None,
    swept: SweptRegisters,
) -> SweepReport:
    """Give one or two registers as a list (15y,30y) or a range (5..7:0.5, in steps of 0.5).

    A comma always separates, so type 200k or 200000, not 200,000.
    """
    axes = swept.axes
    if not 1 <= len(axes) <= 2 or target in axes:
        raise BadInput(
            f"{target} is solved, so it cannot be swept" if target in axes else "a sweep varies one or two registers",
            "Give lists or ranges, as in `i 5..7:0.5` `n 15y,30y`.",
        )
    fixed = context.registers.updated(swept.fixed).without(target)
    first = fixed.updated({name: values[0] for name, values in axes.items()})
    first.require(*(name for name in ("n", "i") if name != target))
    context.note(*slip_notes(first, first.problem(), target))
    work_out = _bulk_outcomes if prod(map(len, axes.values())) > MOST_EXACT else _exact_outcomes
    outcomes = list(work_out(fixed, axes, target, guess.at(target, context) if guess else None))
    reasons = [note for value, note in outcomes if value is None]
    failure = f"{len(reasons):,} of {len(outcomes):,} combinations have no answer: {reasons[0]}" if reasons else ""
    if len(axes) == 2 and any(note for value, note in outcomes if value is not None):
        context.note("some combinations have several answers; the column note, in `format csv`, names the others")
    rows = [(*cells, *outcome) for cells, outcome in zip(_combinations(fixed, axes), outcomes, strict=True)]
    return SweepReport(solved=target, rows=rows, _axes=axes, _failure=failure)


def _combinations(fixed: Registers, axes: Axes) -> Iterator[Sequence[Decimal | str | None]]:
    if "py" not in axes:
        return product(
            *([fixed.updated({name: value}).reported(name) for value in values] for name, values in axes.items())
        )
    return ([case.reported(name) for name in axes] for case in _cases(fixed, axes))


def _cases(fixed: Registers, axes: Axes) -> Iterator[Registers]:
    return (fixed.updated(dict(zip(axes, values, strict=True))) for values in product(*axes.values()))


def _exact_outcomes(fixed: Registers, axes: Axes, target: str, guess: Decimal | None) -> Iterator[_Outcome]:
    for found in attempt_each(lambda case: solve(case.problem(), target, guess), _cases(fixed, axes)):
        if isinstance(found, TvmError):
            yield _Outcome(None, found.message)
        else:
            yield _Outcome(found.answer, other_roots_cell(target, (root for root in found.all if root != found.answer)))


def _bulk_outcomes(fixed: Registers, axes: Axes, target: str, guess: Decimal | None) -> Iterator[_Outcome]:
    import numpy as np

    from tvmcalc.bulk.numbers import MISSING, constant
    from tvmcalc.output.progress import Progress
    from tvmcalc.tables.tapes.register_values import RegisterValues, problems_of, solve_problems

    shape = [len(values) for values in axes.values()]
    count = prod(shape)
    with Progress(count) as progress:
        for start in range(0, count, _BLOCK):
            cells = np.arange(start, min(start + _BLOCK, count))
            columns = {}
            for (name, values), places in zip(axes.items(), np.unravel_index(cells, shape), strict=True):
                used, chosen = np.unique(places, return_inverse=True)
                columns[name] = RegisterValues(settings=[values[place] for place in used.tolist()], chosen=chosen)
            problems = problems_of(columns, fixed, len(cells))
            solved = solve_problems(problems, target, MISSING if guess is None else constant(guess))
            for row, value in enumerate(solved.values.tolist()):
                if row in solved.reasons:
                    yield _Outcome(None, solved.reasons[row])
                elif row in solved.other_roots:
                    yield _Outcome(Decimal(repr(value)), other_roots_cell(target, solved.other_roots[row]))
                else:
                    yield _Outcome(Decimal(repr(value)), "")
            progress.show(start + len(cells), start + len(cells))
