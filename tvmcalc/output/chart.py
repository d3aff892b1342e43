"""Charts as lines of text, drawn by plotext."""

from __future__ import annotations

import math
from collections.abc import Sequence

import plotext

from .result import Chart, Trace

_HEIGHT = 17
_MOST_POINTS = 400
# The terminal's own palette, so that they suit a light or a dark background.
_COLOURS = ("blue", "red", "green", "magenta", "cyan", "orange")
# Lines differ in shape too, for terminals without colour.
_MARKERS = ("braille", "•", "+", "x", "o", "#")
_ASCII_MARKERS = ("*", "o", "+", "x", "=", "#")
_ASCII_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def chart_text(chart: Chart, width: int, unicode: bool) -> str:
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.theme("colorless")
    figure.plot_size(width, _HEIGHT)
    legend = []
    for index, line in enumerate(chart.lines):
        symbol, sample = _marker(line, index, unicode)
        pixel = plotext.pixel(foreground=_COLOURS[index % len(_COLOURS)])
        signal = figure.signal(_thinned(line.xs), _thinned(line.ys), marker=plotext.marker(symbol, pixel))
        figure.draw(signal.lines(not line.points_only))
        legend.append(f"{plotext.colorize(sample, pixel).string()} {line.label}")
    _set_ticks(figure.ruler("x"), [x for line in chart.lines for x in line.xs], 8)
    _set_ticks(figure.ruler("y"), [y for line in chart.lines for y in line.ys], 6)
    if any(line.points_only for line in chart.lines):
        figure.line(0, pixel=plotext.pixel())
    figure.title(chart.title)
    figure.label(chart.x_label, "x")
    text: str = figure.build().string().rstrip("\n")
    if len(legend) > 1:
        text += "".join("\n  " + "   ".join(legend[start : start + 3]) for start in range(0, len(legend), 3))
    return text if unicode else text.translate(_ASCII_FRAME)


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


def _set_ticks(ruler: plotext.ruler, values: list[float], most: int) -> None:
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
    ruler.ticks(ticks, [f"{tick:,.12g}" for tick in ticks])
