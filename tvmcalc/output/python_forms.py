"""A result inside a Python program: in a Rich console, and in a notebook. What a user gave stays text."""

from collections.abc import Iterable, Sequence
from html import escape

from tvmcalc.core.limits import calculating

from .numbers import row_texts, with_unit
from .result import ANSWER, Cell, Result, Table
from .style import ROWS_AT_EACH_END, Style
from .text import printable

_MOST_ROWS = 60


def rich_parts(result: Result, width: int) -> list[object]:
    from rich.text import Text

    from .terminal import renderables

    with calculating():
        tables = list(renderables(result, Style(), width))
    notes = [Text(f"{each.level.value}: {printable(each.text)}") for each in result.messages]
    return [*map(Text, result.explanation), *tables, *notes]


def html_text(result: Result) -> str:
    parts = []
    if result.explanation:
        parts.append("<pre>" + "\n".join(map(_escaped, result.explanation)) + "</pre>")
    with calculating():
        if result.shown_figures:
            rows = [
                _row((figure.label, with_unit(figure.value, figure.kind), figure.remark), figure.role == ANSWER)
                for figure in result.shown_figures
            ]
            parts.append(f"<table>{''.join(rows)}</table>")
        if table := result.view or result.table:
            parts.append(_table(table))
    parts += [f"<p>{_escaped(sentence)}</p>" for sentence in result.conclusion]
    parts += [f"<p>{each.level.value}: {_escaped(each.text)}</p>" for each in result.messages]
    return "\n".join(parts)


def _table(table: Table) -> str:
    def row(cells: Sequence[Cell], stressed: bool = False) -> str:
        return _row(row_texts(cells, table, Style()), stressed)

    rows = [_row((column.label for column in table.shown_columns), stressed=True)]
    if len(table.rows) > _MOST_ROWS:
        rows += map(row, table.rows[:ROWS_AT_EACH_END])
        rows.append(_row("…" for _ in table.shown_columns))
        rows += map(row, table.rows[-ROWS_AT_EACH_END:])
    else:
        rows += map(row, table.rows)
    if table.totals:
        rows.append(row(table.totals, stressed=True))
    return f"<table><caption>{_escaped(table.caption)}</caption>{''.join(rows)}</table>"


def _row(texts: Iterable[str], stressed: bool = False) -> str:
    tag = "th" if stressed else "td"
    return "<tr>" + "".join(f"<{tag}>{_escaped(text)}</{tag}>" for text in texts) + "</tr>"


def _escaped(text: str) -> str:
    # A notebook would typeset what stands between two dollar signs.
    return escape(printable(text)).replace("$", "<span>$</span>")
