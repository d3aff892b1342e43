"""A sweep as a terminal shows it: a grid, or lines on a chart."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import product

from tvmcalc.calculator.report import register_kind, short_name
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import brief
from tvmcalc.language.registers import REGISTERS, Setting
from tvmcalc.output.numbers import display
from tvmcalc.output.result import Chart, Column, Table

from .charts import line

_WIDEST_GRID, _MOST_LINES = 24, 6

Axes = Mapping[str, Sequence[Setting]]
Answer = tuple[Decimal | None, str]


def heading(name: str) -> str:
    return short_name(name) + " %" * (register_kind(name) == "rate")


def _label(setting: Setting) -> str:
    """As it might have been typed."""
    if isinstance(setting, str) or not setting.months:
        return setting if isinstance(setting, str) else display(setting.number, "number")
    length = f"{brief(setting.months)}mo" if setting.months % 12 else f"{brief(setting.months / 12)}y"
    return length + f"{setting.number:+f}" * bool(setting.number)


def grid(axes: Axes, target: str, answers: Sequence[Answer]) -> Table | None:
    """The first register runs down the side, unless it is much the shorter."""
    (down, down_values), (across, across_values) = axes.items()
    width = len(across_values)
    cells = [[value for value, _ in answers[start : start + width]] for start in range(0, len(answers), width)]
    if width > 5 and width > len(down_values):
        down, down_values, across, across_values = across, across_values, down, down_values
        cells = [list(row) for row in zip(*cells, strict=True)]
    if len(across_values) > _WIDEST_GRID:
        return None
    unit = "%" * (register_kind(across) == "rate")
    columns = [Column(down, heading(down), "label")]
    columns += [
        Column("", f"{short_name(across)}={_label(value)}{unit}", register_kind(target)) for value in across_values
    ]
    rows = [
        [_label(value), *("none" if cell is None else cell for cell in row)]
        for value, row in zip(down_values, cells, strict=True)
    ]
    return Table(columns, rows, caption=f"{heading(target)} by {short_name(down)} and {short_name(across)}")


def charts(axes: Axes, target: str, table: Table) -> list[Chart]:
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
    lines = [line(label, *zip(*sorted(pairs), strict=True)) for label, pairs in points.items()]
    return [Chart(heading(target), heading(names[along]), lines)] if lines else []
