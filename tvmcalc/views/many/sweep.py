"""`sweep`: on a terminal, a grid or lines on a chart."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import product

from tvmcalc.calculations.many.sweep import SweepReport, sweep
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.precision import brief
from tvmcalc.language.registers import REGISTERS, Setting
from tvmcalc.output.numbers import display
from tvmcalc.output.result import Cell, Chart, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.parameters.ranges import Axes
from tvmcalc.views.charts import Plot, trace
from tvmcalc.views.figures import Figures
from tvmcalc.views.registers import register_format, short_name

_WIDEST_GRID = 24
_MOST_LINES = 6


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
    """As it might have been typed."""
    if isinstance(setting, str):
        return setting
    if not setting.months:
        return display(setting.number, "number")
    length = f"{brief(setting.months)}mo" if setting.months % 12 else f"{brief(setting.months / 12)}y"
    return f"{length}{setting.number:+f}" if setting.number else length


def _grid(axes: Axes, target: str, answers: Sequence[Cell]) -> Table | None:
    """The first register runs down the side, unless it is much the shorter."""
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
    """The register with the most numbers runs along the bottom, and the other makes the lines."""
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
