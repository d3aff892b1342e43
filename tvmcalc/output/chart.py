"""Charts as lines of text, drawn by plotext."""

from __future__ import annotations

import math
from collections.abc import Sequence

import plotext

from .numbers import restyled
from .result import Chart, Trace
from .text import printable

_FEWEST_ROWS = 9
# A shorter chart names its x axis in its title, to save a row.
_ROOMY = 14
_MOST_POINTS = 400
# The terminal's own palette. Its blue is often lost on a dark background, and its yellow on a light one.
_COLOURS = ("cyan", "red", "green", "magenta", "default", "blue+")
# Lines differ in shape too, for terminals without colour.
_MARKERS = ("braille", "•", "+", "x", "o", "#")
_ASCII_MARKERS = ("*", "o", "+", "x", "=", "#")
_ASCII_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def chart_text(chart: Chart, size: tuple[int, int], unicode: bool, numbers: str = "") -> str:
    """The chart with its title and legend, in so many columns and rows."""
    width, height = size
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.theme("colorless")
    xs = [x for line in chart.lines for x in line.xs]
    ys = [y for line in chart.lines for y in line.ys]
    if min(ys) < 0 <= max(ys):
        # plotext's own ruled line always has a white background.
        zero = figure.signal([min(xs), max(xs)], [0, 0], marker=plotext.marker("─", plotext.pixel()))
        figure.draw(zero.lines(True))
    entries = []
    for index, line in enumerate(chart.lines):
        symbol, sample = _marker(line, index, unicode)
        pixel = plotext.pixel(foreground=_COLOURS[index % len(_COLOURS)])
        signal = figure.signal(_thinned(line.xs), _thinned(line.ys), marker=plotext.marker(symbol, pixel))
        figure.draw(signal.lines(not line.points_only))
        entries.append(f"{plotext.colorize(sample, pixel).string()} {restyled(printable(line.label), numbers)}")
    legend = _legend(entries, width) if len(entries) > 1 else []
    height = max(height - len(legend), _FEWEST_ROWS)
    figure.plot_size(width, height)
    _set_ticks(figure.ruler("x"), xs, min(8, max(width // 9, 2)), numbers)
    _set_ticks(figure.ruler("y"), ys, min(6, (height - 4) // 2), numbers)
    figure.title(f"{chart.title} (across: {chart.x_label})" if height < _ROOMY else chart.title)
    if height >= _ROOMY:
        figure.label(chart.x_label, "x")
    text = "\n".join([figure.build().string().rstrip("\n"), *legend])
    return text if unicode else text.translate(_ASCII_FRAME)


def _legend(entries: list[str], width: int) -> list[str]:
    """The entries in as few rows as hold them."""
    rows = [""]
    for entry in entries:
        if rows[-1] and len(plotext.uncolorize(f"{rows[-1]}   {entry}")) > width:
            rows.append("")
        rows[-1] += f"   {entry}"
    return rows


def _marker(line: Trace, index: int, unicode: bool) -> tuple[str, str]:
    """What plotext draws the line with, and how the legend shows that."""
    if line.points_only:
        point = "●" if unicode else "O"
        return point, point
    markers = _MARKERS if unicode else _ASCII_MARKERS
    symbol = markers[index % len(markers)]
    return symbol, "⠒⠒" if symbol == "braille" else symbol * 2


def _thinned(values: Sequence[float]) -> list[float]:
    return [*values[: -1 : len(values) // _MOST_POINTS + 1], values[-1]]


def _set_ticks(ruler: plotext.ruler, values: list[float], most: int, numbers: str) -> None:
    """Ticks at round numbers."""
    low, high = min(values), max(values)
    if high - low <= 1e-9 * abs(high) + 1e-200:
        margin = max(abs(low) / 10, 1)
        low -= margin
        high += margin
    unit = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(unit * size for size in (1, 2, 2.5, 5, 10, 20) if (high - low) / (unit * size) <= most)
    if 0 < low < step / 2:
        low = 0
    ticks = [step * index for index in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
    ruler.lim(low, high)
    ruler.ticks(ticks, [restyled(f"{tick:,.12g}", numbers) for tick in ticks])
