"""`sweep`: a table of answers over one or two registers."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from math import prod
from typing import Annotated, Any, NamedTuple

from tvmcalc.bulk.row_loop import attempt_each, other_roots_cell
from tvmcalc.commands.figures import Figures, Plot, trace
from tvmcalc.commands.registers.checks import register_doubts
from tvmcalc.commands.registers.figures import register_format, short_name
from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
from tvmcalc.core.precision import MOST_EXACT, brief
from tvmcalc.language.registers import REGISTERS, Registers, Setting
from tvmcalc.output.numbers import display
from tvmcalc.output.result import Cell, Chart, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.ranges import Axes, SweptRegisters
from tvmcalc.parameters.registers import TARGET, RegisterGuess
from tvmcalc.parameters.report import Report

_BLOCK = 8192
_WIDEST_GRID = 24
_MOST_LINES = 6


class _Outcome(NamedTuple):
    value: Decimal | None
    note: str


class SweepReport(Report):
    """The answers. A row has the swept registers, then the answer, then a note."""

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
    context.messages.add(*register_doubts(first, first.problem(), target))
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

    from .register_values import RegisterValues, problems_of, solve_problems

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


@command(
    sweep, "sweep pmt --i 5..7:0.5 --n 15y,30y --py 12 --pv 200k", "sweep fv --n 10..40:10 --i 5 --pmt -1000 --plot"
)
def show_sweep(report: SweepReport, *, plot: Plot = False) -> Result:
    axes = report._axes
    target = report.solved
    columns = [Column(name, _heading(name), register_format(name), is_input=name != target) for name in (*axes, target)]
    if any(row[-1] for row in report.rows):
        columns.append(Column("note", "Note", "text"))
    table = Table(columns, [row[: len(columns)] for row in report.rows])
    failure = NoAnswer(report._failure) if report._failure else None
    return Result(
        figures=[Figures(report).hidden("solved")],
        piped="table",
        table=table,
        view=_grid(axes, target, [row[2] for row in report.rows]) if len(axes) == 2 else None,
        charts=_charts(axes, target, table) if plot else [],
        failure=lambda: failure,
    )


def _heading(name: str) -> str:
    return f"{short_name(name)} %" if register_format(name) == "rate" else short_name(name)


def _label(setting: Setting) -> str:
    """A setting as it might have been typed."""
    if isinstance(setting, str):
        return setting
    if not setting.months:
        return display(setting.number, "number")
    length = f"{brief(setting.months)}mo" if setting.months % 12 else f"{brief(setting.months / 12)}y"
    if setting.months % 1 and not round(days := setting.months * 365 / 12, 20) % 1:
        length = f"{brief(days)}d"
    return f"{length}{setting.number:+f}" if setting.number else length


def _grid(axes: Axes, target: str, answers: Sequence[Cell]) -> Table | None:
    """The answers as a grid. The first register runs down the side, unless it is much the shorter."""
    (down, down_values), (across, across_values) = axes.items()
    width = len(across_values)
    cells = [list(answers[start : start + width]) for start in range(0, len(answers), width)]
    if width > 5 and width > len(down_values):
        (across, across_values), (down, down_values) = axes.items()
        cells = [list(row) for row in zip(*cells, strict=True)]
    if len(across_values) > _WIDEST_GRID:
        return None
    unit = "%" if register_format(across) == "rate" else ""
    columns = [Column(down, _heading(down), "label")]
    columns += [
        Column("", f"{short_name(across)}={_label(value)}{unit}", register_format(target)) for value in across_values
    ]
    rows = [
        [_label(value), *("none" if cell is None else cell for cell in row)]
        for value, row in zip(down_values, cells, strict=True)
    ]
    return Table(columns, rows, caption=f"{_heading(target)} by {short_name(down)} and {short_name(across)}")


def _charts(axes: Axes, target: str, table: Table) -> list[Chart]:
    """The answers as a chart. The register with the most numbers runs along the bottom; the other makes the lines."""
    names = list(axes)
    numeric = [name for name in names if REGISTERS[name].kind != "word"]
    if not numeric:
        raise BadInput("a chart needs a register that is swept over numbers")
    along = names.index(max(numeric, key=lambda name: len(axes[name])))
    points: dict[str, list[tuple[Decimal, Decimal]]] = {}
    for row, settings in zip(table.rows, product(*axes.values()), strict=True):
        label = f"{short_name(names[1 - along])}={_label(settings[1 - along])}" if len(names) == 2 else target
        x, y = row[along], row[len(names)]
        if isinstance(x, Decimal) and isinstance(y, Decimal) and x.is_finite():
            points.setdefault(label, []).append((x, y))
    if len(points) > _MOST_LINES:
        raise BadInput(f"a chart holds {_MOST_LINES} lines at most, and this has {len(points)}", "Shorten one list.")
    lines = [trace(label, *zip(*sorted(pairs), strict=True)) for label, pairs in points.items()]
    return [Chart(_heading(target), _heading(names[along]), lines)] if lines else []
