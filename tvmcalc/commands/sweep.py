"""`sweep`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice, product
from math import prod

from tvmcalc.calculator.command import Argument, command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import register_kind, register_value
from tvmcalc.calculator.slips import slip_notes
from tvmcalc.calculator.solving import read_guess, read_target
from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import ONE, ZERO, brief
from tvmcalc.language.options import GUESS, register_options
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Registers, Setting
from tvmcalc.output.result import HIDDEN, Cell, Column, Figure, Result, Table

from .charts import PLOT
from .sweep_views import Answer, Axes, charts, grid, heading

# Larger tables go through the bulk solver, which keeps 12 digits.
MOST_EXACT = 2000
_BLOCK = 8192


@command(
    Argument("TARGET", f"one of {', '.join(TARGETS)}", required=True, choices=TARGETS),
    GUESS,
    PLOT,
    *register_options(),
    examples=[
        "sweep pmt --i 5..7:0.5 --n 15y,30y --py 12 --pv 200k",
        "sweep fv --n 10..40:10 --i 5 --pmt -1000 --plot",
    ],
)
def sweep(given: Given) -> Result:
    """Give one or two registers as a list (15y,30y) or a range (5..7:0.5, in steps of 0.5).

    A comma always separates, so type 200k or 200000, not 200,000.
    """
    target = read_target(given.arguments[0])
    names = [name for name in given.options if name in REGISTERS and _varies(given, name)]
    if not 1 <= len(names) <= 2 or target in names:
        raise BadInput(
            f"{target} is solved, so it cannot be swept" if target in names else "a sweep varies one or two registers",
            "Give lists or ranges, as in --i 5..7:0.5 --n 15y,30y.",
        )
    fixed = given.registers(given.state.registers, [name for name in REGISTERS if name not in names]).without(target)
    ranges = {name: [_values(given, name, item, fixed.py) for item in given.items(name)] for name in names}
    check_rows(prod(sum(count for count, _ in parts) for parts in ranges.values()), "the sweep")
    axes = {name: [value for _, values in parts for value in values] for name, parts in ranges.items()}
    first = fixed.updated({name: values[0] for name, values in axes.items()})
    first.require(*(name for name in ("n", "i") if name != target))
    for note in slip_notes(first, first.problem(), target):
        given.note(note)
    answers = _answers(fixed, axes, target, read_guess(given, target))
    reasons = [note for value, note in answers if value is None]
    failure = f"{len(reasons):,} of {len(answers):,} combinations have no answer: {reasons[0]}" if reasons else ""
    columns = [Column(name, heading(name), register_kind(name), is_input=name != target) for name in (*names, target)]
    rows = [(*cells, *answer) for cells, answer in zip(_combinations(fixed, axes), answers, strict=True)]
    if any(note for _, note in answers):
        columns.append(Column("note", "Note", "text"))
    table = Table(columns, [row[: len(columns)] for row in rows])
    if len(names) == 2 and any(note for value, note in answers if value is not None):
        given.note("some combinations have several answers; --format csv names the others")
    return Result(
        figures=[Figure("solved", "", target, "text", HIDDEN)],
        piped="table",
        table=table,
        view=grid(axes, target, answers) if len(names) == 2 else None,
        charts=charts(axes, target, table) if "plot" in given else [],
        failure=lambda: failure,
    )


def _varies(given: Given, name: str) -> bool:
    return len(given.items(name)) > 1 or ".." in given.text(name)


def _values(given: Given, name: str, item: str, py: Decimal) -> tuple[int, Iterable[Setting]]:
    """How many values an item of a list stands for, and the values, which are made only if that is not too many."""
    if ".." not in item:
        return 1, [given.setting(name, item)]
    span, _, stride = item.partition(":")
    # A small start or step is no rate typed as a fraction; only the far end can show that.
    quiet = Given(given.state, given.options)
    quiet.use(given.scope.registers)
    start, stop = (reader.setting(name, end) for reader, end in zip((quiet, given), span.split("..", 1), strict=True))
    if isinstance(start, str) or isinstance(stop, str) or not (start.number + stop.number).is_finite():
        raise BadInput(f"the range {item[:40]} needs a number at each end")
    in_time = bool(start.months or stop.months) and not (start.number or stop.number)
    step = (
        quiet.setting(name, stride.lstrip("-"))
        if stride
        else Quantity(ZERO, months=Decimal(12))
        if in_time
        else Quantity(ONE)
    )
    if isinstance(step, str) or not step.at(py) or not step.number.is_finite():
        raise BadInput(f"the range {item[:40]} needs a step other than 0")
    steps = (stop.at(py) - start.at(py)) / step.at(py)
    check_rows(abs(steps) + 1, "the sweep")
    count = int(abs(steps) + ONE.scaleb(-30)) + 1
    indexes = range(count) if steps > 0 else range(0, -count, -1)
    number, kind, months, _ = start
    return count, (Quantity(number + k * step.number, kind, months + k * step.months) for k in indexes)


def _combinations(fixed: Registers, axes: Axes) -> Iterator[Sequence[Cell]]:
    if "py" not in axes:
        return product(
            *([register_value(fixed.updated({name: value}), name) for value in values] for name, values in axes.items())
        )
    cases = (fixed.updated(dict(zip(axes, values, strict=True))) for values in product(*axes.values()))
    return ([register_value(case, name) for name in axes] for case in cases)


def _answers(fixed: Registers, axes: Axes, target: str, guess: Decimal | None) -> list[Answer]:
    if prod(map(len, axes.values())) > MOST_EXACT:
        return _bulk_answers(fixed, axes, target, guess)
    answers: list[Answer] = []
    for values in product(*axes.values()):
        try:
            roots = solve(fixed.updated(dict(zip(axes, values, strict=True))).problem(), target, guess)
            others = " and ".join(brief(root) for root in roots.all if root != roots.answer)
            answers.append((roots.answer, f"another {target} fits too: {others}" * bool(others)))
        except TvmError as error:
            answers.append((None, error.message))
    return answers


def _bulk_answers(fixed: Registers, axes: Axes, target: str, guess: Decimal | None) -> list[Answer]:
    from tvmcalc.output.progress import Progress
    from tvmcalc.tables.batch import Batch
    from tvmcalc.tables.sheet import Rows

    solver, answers = Batch(target, fixed, guess), list[Answer]()
    cases = product(*([_as_cell(value, fixed.py) for value in values] for values in axes.values()))
    with Progress(prod(map(len, axes.values()))) as progress:
        while block := list(islice(cases, _BLOCK)):
            rows = Rows(list(zip(*block, strict=True)), range(len(block)))
            texts, notes = solver.answer(
                rows, solver.read(rows, {name: (index, ".", "") for index, name in enumerate(axes)})
            )
            answers += [(Decimal(text) if text else None, note) for text, note in zip(texts, notes, strict=True)]
            progress.show(len(answers), len(answers))
    return answers


def _as_cell(setting: Setting, py: Decimal) -> str:
    if isinstance(setting, str):
        return setting
    return f"{setting.months:f}mo" if setting.months and not setting.number else brief(setting.at(py), 60)
