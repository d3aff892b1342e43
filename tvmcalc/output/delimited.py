"""Results as CSV."""

import re
from collections.abc import Iterator, Sequence

from .numbers import exact
from .result import Block, Column, Result, Table, Texts, cell_value
from .style import Style

_FORMULA_STARTS = "=+-@\t\r"
GUARDED_STARTS = _FORMULA_STARTS + " "
_NUMBER = r"[-+]?(?:[0-9][0-9.,]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?%?"
_ROWS_A_WRITE = 4096


def csv_texts(result: Result, style: Style) -> Iterator[str]:
    table = result.table if result.table and result.piped == "table" else _figures_as_row(result)
    yield _line([_safe(column.key, style.raw) for column in table.columns])
    if table.blocks is not None:
        for block in table.blocks:
            yield _block_text(block, table.columns, style)
    spellings = [(column.places(style.digits), column.kind) for column in table.columns]
    for start in range(0, len(table.rows), _ROWS_A_WRITE):
        yield "".join(
            _line(
                [
                    _safe(cell, style.raw) if isinstance(cell, str) else exact(cell, *spelling)
                    for cell, spelling in zip(row, spellings, strict=True)
                ]
            )
            for row in table.rows[start : start + _ROWS_A_WRITE]
        )


def _figures_as_row(result: Result) -> Table:
    columns = [Column(figure.key, figure.label, figure.kind) for figure in result.figures]
    return Table(columns, [[figure.value for figure in result.figures]])


def _line(cells: Sequence[str]) -> str:
    return ",".join(cells) + "\n"


def _safe(text: str, raw: bool) -> str:
    """Quoted where CSV needs it, and marked as text where a spreadsheet would run it."""
    if not raw and text.lstrip(" ")[:1] in (*_FORMULA_STARTS,) and not re.fullmatch(_NUMBER, text.strip(" ")):
        text = "'" + text
    needs_quotes = "," in text or '"' in text or "\n" in text or "\r" in text
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def _safe_column(texts: Texts, raw: bool) -> Sequence[str]:
    """One look at the whole column spares most columns a look at each cell."""
    if texts.plain or not any(texts.cells):
        return texts.cells
    joined = "\0" + "\0".join(texts.cells)
    if '"' in joined or "\n" in joined or "\r" in joined or (not raw and _may_hold_formula(joined)):
        return [_safe(text, raw) if text else "" for text in texts.cells]
    return [f'"{text}"' if "," in text else text for text in texts.cells] if "," in joined else texts.cells


def _may_hold_formula(joined: str) -> bool:
    return any(start in joined and "\0" + start in joined for start in GUARDED_STARTS)


def _block_text(block: Block, columns: Sequence[Column], style: Style) -> str:
    if block.lines and style.digits is None:
        parts = [block.lines, *(_safe_column(texts, style.raw) for texts in block.rest)]
    else:
        parts = [_shown_column(*pair, style) for pair in zip(columns, block.columns(), strict=True)]
    # One list of every cell and separator joins in half the time of a join for each row.
    stride = 2 * len(parts)
    pieces = ([","] * (stride - 1) + ["\n"]) * len(parts[0])
    for index, part in enumerate(parts):
        pieces[2 * index :: stride] = part
    return "".join(pieces)


def _shown_column(column: Column, texts: Texts, style: Style) -> Sequence[str]:
    if column.places(style.digits) is None or column.kind == "text":
        return _safe_column(texts, style.raw)
    cells = map(cell_value, texts.cells)
    return [_safe(cell, style.raw) if isinstance(cell, str) else exact(cell, style.digits) for cell in cells]
