"""Results as Rich tables. Every cell is a `Text`, so nothing a user typed is read as markup."""

import sys
from collections.abc import Iterator
from functools import partial
from typing import TextIO

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from .numbers import figure_text, restyled, row_texts
from .result import ANSWER, DETAIL, Column, Result, Table
from .streams import is_pipe, is_terminal
from .style import ROWS_AT_EACH_END, Style
from .text import is_unicode, printable, wrapped

LONG_TABLE = 48
STREAMED_ROWS = 1000
_ROWS_A_TABLE = 500
_NARROWEST_TEXT = 14
_FILE_WIDTH = 120
_WIDEST_CHART = 100
_TALLEST_CHART = 19
_SHORTEST_CHART = 10
_PROMPT_ROWS = 3
_HOW_TO_SEE_ALL = ": --all shows them, and --output FILE saves them"


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def draw(result: Result, style: Style, file: TextIO) -> None:
    on_terminal = is_terminal(file)
    # FORCE_COLOR is for a pager at the end of a pipe. A file never gets escape codes.
    may_have_colour = on_terminal or (file in (sys.stdout, sys.stderr) and is_pipe(file))
    console = _Console(
        file=file,
        force_terminal=None if may_have_colour else False,
        force_jupyter=False,
        width=None if on_terminal else _FILE_WIDTH,
        markup=False,
        highlight=False,
        emoji=False,
    )
    style = style._replace(every_row=style.every_row or not on_terminal)
    for line in (*result.text, *result.explanation):
        is_heading = line[:1].isupper() and line.endswith(":")
        parts = wrapped(printable(line), console.width) if on_terminal else [printable(line)]
        console.print(Text("\n".join(parts), "bold" if is_heading else ""), soft_wrap=True)
    if result.explanation:
        console.print()
    height = console.height if on_terminal else None
    for part in renderables(result, style, console.width, is_unicode(file), _HOW_TO_SEE_ALL, height):
        console.print(part)


def renderables(
    result: Result, style: Style, width: int, unicode: bool = True, advice: str = "", height: int | None = None
) -> Iterator[RenderableType]:
    """The rows, the figures, the conclusion and the charts. Rows that come as a stream are given as they come.

    `advice` follows the count of rows that were left out. `height` is the screen's, if there is one.
    """
    if table := result.view or result.table:
        yield from _rows(table, style, width, advice)
    if result.shown_figures:
        yield _figures(result, style, width)
    for sentence in result.conclusion:
        yield Text(restyled(printable(sentence), style.numbers))
    if result.charts:
        from .chart import chart_text

        size = (min(width, _WIDEST_CHART), _chart_rows(result, width, height) if height else _TALLEST_CHART)
        for chart in result.charts:
            yield Text.from_ansi(chart_text(chart, size, unicode, style.numbers))


def _chart_rows(result: Result, width: int, height: int) -> int:
    """How tall each chart is, so that they share the screen with the next prompt and, if they can, with the rest."""
    above = sum(len(wrapped(sentence, width)) for sentence in result.conclusion)
    if result.shown_figures:
        above += len(result.shown_figures) + 3
    if (table := result.view or result.table) and len(table.rows) + 4 < height:
        above += len(table.rows) + 4
    alone = (height - _PROMPT_ROWS) // len(result.charts)
    shared = (height - _PROMPT_ROWS - above) // len(result.charts)
    return min(shared if shared > _SHORTEST_CHART else max(alone, _SHORTEST_CHART), _TALLEST_CHART)


def _figures(result: Result, style: Style, room: int) -> RichTable:
    figures = result.shown_figures
    table = RichTable(box=box.ROUNDED, show_header=False, border_style="dim")
    values = [figure_text(figure, style) for figure in figures]
    # Words give way to a number, unless it would leave them no room.
    longest = max(cell_len(value) for value in values)
    table.add_column(overflow="fold")
    table.add_column(justify="right", overflow="fold", no_wrap=longest <= room // 2)
    if remarked := any(figure.remark for figure in figures):
        table.add_column(overflow="fold")
    indent = "  " if result.answer else ""
    for figure, value, before in zip(figures, values, [figures[0], *figures], strict=False):
        if (figure.role == DETAIL) != (before.role == DETAIL):
            table.add_section()
        marker, stress = ("> ", "bold green") if figure.role == ANSWER else (indent, "")
        cells = [marker + figure.label, value]
        if remarked:
            cells.append(restyled(figure.remark, style.numbers))
        table.add_row(*(Text(printable(cell), stress) for cell in cells))
    return table


def _rows(table: Table, style: Style, width: int, advice: str) -> Iterator[RenderableType]:
    columns = table.shown_columns
    texts = partial(row_texts, table=table, style=style)
    if table.caption:
        yield Text(printable(table.caption), "bold")
    totals = texts(table.totals) if table.totals else []
    left_out = 0
    if table.blocks is not None:
        printed = 0
        for rows in table.row_groups():
            kept = rows if style.every_row else rows[: STREAMED_ROWS - printed]
            yield from _pages(columns, [texts(row) for row in kept], [], width)
            printed += len(kept)
            left_out += len(rows) - len(kept)
    elif len(table.rows) > LONG_TABLE and not style.every_row:
        first = [texts(row) for row in table.rows[:ROWS_AT_EACH_END]]
        last = [texts(row) for row in table.rows[-ROWS_AT_EACH_END:]]
        left_out = len(table.rows) - 2 * ROWS_AT_EACH_END
        gap = ["..."] + [""] * (len(columns) - 1)
        yield from _pages(columns, [*first, gap, *last], totals, width)
    else:
        yield from _pages(columns, [texts(row) for row in table.rows], totals, width)
    if left_out:
        yield Text(f"{left_out:,} more rows{advice}.", "dim")


def _pages(columns: list[Column], rows: list[list[str]], totals: list[str], room: int) -> Iterator[RichTable]:
    """The rows as several tables if they are many, since Rich lays out a whole table before it prints any of it."""
    for start in range(0, len(rows), _ROWS_A_TABLE):
        page = rows[start : start + _ROWS_A_TABLE]
        footer = totals if start + _ROWS_A_TABLE >= len(rows) else []
        measured = [*page, footer] if footer else page
        widths = [max(map(cell_len, cells)) for cells in zip(*measured, strict=True)]
        least = [_least_width(column, width) for column, width in zip(columns, widths, strict=True)]
        roomy = [max(width, cell_len(column.label)) for column, width in zip(columns, widths, strict=True)]
        # Without a space inside each edge, a schedule just fits 60 columns.
        is_tight = 0 < 1 + sum(width + 3 for width in least) - room <= 2
        for number, group in enumerate(_column_groups(least, room + 2 if is_tight else room)):
            if number and not any(widths[index] for index in group[1:]):
                continue
            has_room = 1 + sum(roomy[index] + 3 for index in group) <= room
            table = RichTable(box=box.ROUNDED, border_style="dim", show_footer=bool(footer), pad_edge=not is_tight)
            for index in group:
                is_text = columns[index].kind == "text"
                # Short text, such as an amount kept from a file, stays whole like a number.
                may_wrap = is_text and roomy[index] > least[index] >= _NARROWEST_TEXT
                table.add_column(
                    Text(printable(columns[index].label)),
                    Text(footer[index] if footer else ""),
                    justify="left" if is_text else "right",
                    overflow="fold",
                    width=None if has_room or may_wrap else least[index],
                )
            for row in page:
                table.add_row(*(Text(row[index]) for index in group))
            yield table


def _least_width(column: Column, widest_cell: int) -> int:
    """How narrow a column can be. Text may wrap; a number and the words of a heading may not."""
    width = max(widest_cell, *map(cell_len, column.label.split() or [""]))
    return min(width, _NARROWEST_TEXT) if column.kind == "text" else width


def _column_groups(widths: list[int], room: int) -> Iterator[list[int]]:
    """The columns of each table that fits the room, each starting with the first column. No digit is ever cut."""
    group = [0]
    for index in range(1, len(widths)):
        if len(group) > 1 and 1 + sum(widths[member] + 3 for member in (*group, index)) > room:
            yield group
            group = [0]
        group.append(index)
    yield group
