"""Answers over one or two registers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice, product
from math import prod
from typing import Annotated, Any, NamedTuple

from tvmcalc.calculations.report import Report, for_view
from tvmcalc.calculations.slips import slip_notes
from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.precision import brief
from tvmcalc.language.registers import Registers, Setting
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.ranges import Axes, SweptRegisters
from tvmcalc.parameters.registers import TARGET, RegisterGuess

# Larger tables go through the bulk solver, which keeps 12 digits.
MOST_EXACT = 2000
_BLOCK = 8192


class _Outcome(NamedTuple):
    value: Decimal | None
    note: str


@dataclass(frozen=True, kw_only=True)
class SweepReport(Report):
    """A row has the swept registers, then the answer, then a note."""

    solved: str
    rows: Sequence[Any]
    _axes: Axes = for_view()
    _failure: str = for_view()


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
    outcomes = _outcomes(fixed, axes, target, guess.at(target, context) if guess else None)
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
    cases = (fixed.updated(dict(zip(axes, values, strict=True))) for values in product(*axes.values()))
    return ([case.reported(name) for name in axes] for case in cases)


def _outcomes(fixed: Registers, axes: Axes, target: str, guess: Decimal | None) -> list[_Outcome]:
    if prod(map(len, axes.values())) > MOST_EXACT:
        return _bulk_outcomes(fixed, axes, target, guess)
    outcomes = []
    for values in product(*axes.values()):
        try:
            roots = solve(fixed.updated(dict(zip(axes, values, strict=True))).problem(), target, guess)
            others = " and ".join(brief(root) for root in roots.all if root != roots.answer)
            outcomes.append(_Outcome(roots.answer, f"another {target} fits too: {others}" if others else ""))
        except TvmError as error:
            outcomes.append(_Outcome(None, error.message))
    return outcomes


def _bulk_outcomes(fixed: Registers, axes: Axes, target: str, guess: Decimal | None) -> list[_Outcome]:
    from tvmcalc.output.progress import Progress
    from tvmcalc.tables.batch import Batch
    from tvmcalc.tables.sheet import Rows

    solver = Batch(target, fixed, guess)
    outcomes: list[_Outcome] = []
    cases = product(*([_as_cell(value, fixed.py) for value in values] for values in axes.values()))
    with Progress(prod(map(len, axes.values()))) as progress:
        while block := list(islice(cases, _BLOCK)):
            rows = Rows(list(zip(*block, strict=True)), range(len(block)))
            texts, notes = solver.answer(
                rows, solver.read(rows, {name: (index, ".", "") for index, name in enumerate(axes)})
            )
            outcomes += map(_Outcome, (Decimal(text) if text else None for text in texts), notes)
            progress.show(len(outcomes), len(outcomes))
    return outcomes


def _as_cell(setting: Setting, py: Decimal) -> str:
    if isinstance(setting, str):
        return setting
    return f"{setting.months:f}mo" if setting.months and not setting.number else brief(setting.at(py), 60)
