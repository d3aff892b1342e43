"""Results as Markdown tables."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from .numbers import figure_text, row_texts
from .result import ANSWER, Result, Table
from .style import Style
from .text import printable

_SPECIAL = re.compile(r"[\\`*_|<>\[\]&~$]")


def markdown_texts(result: Result, style: Style) -> Iterator[str]:
    if result.explanation:
        yield "```text\n" + "\n".join(result.explanation) + "\n```\n\n"
    if figures := result.shown_figures:
        yield _line([_escaped(result.title) or "Figure", "Value"]) + _line([":--", "--:"])
    for figure in figures:
        stress = "**" if figure.role == ANSWER else ""
        cells = (figure.label, figure_text(figure, style))
        yield _line(stress + _escaped(cell) + stress for cell in cells)
    if table := result.view or result.table:
        if figures:
            yield "\n"
        yield from _table(table, style)
    for sentence in result.conclusion:
        yield f"\n{_escaped(sentence)}\n"


def _table(table: Table, style: Style) -> Iterator[str]:
    if table.caption:
        yield f"{_escaped(table.caption)}\n\n"
    yield _line(_escaped(column.label) for column in table.shown_columns)
    yield _line(":--" if column.kind == "text" else "--:" for column in table.shown_columns)
    for rows in chain(table.row_groups(), [[table.totals]] if table.totals else []):
        yield "".join(_line(map(_escaped, row_texts(row, table, style))) for row in rows)


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", printable(text))
