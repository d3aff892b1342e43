"""Results as JSON: one object on one line, or a line for each row of a stream."""

import json
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from tvmcalc.core.limits import within_magnitude
from tvmcalc.core.precision import brief, round_places

from .result import Column, Native, Result, Table, Texts, cell_value
from .style import Style

_encode = json.JSONEncoder(allow_nan=False, ensure_ascii=False).encode


def json_texts(result: Result, style: Style) -> Iterator[str]:
    table: Table | None = result.table and (result.table.keyed or result.table)
    if table and table.blocks is not None:
        template = "{" + ", ".join(f"{_encode(column.key).replace('%', '%%')}: %s" for column in table.columns) + "}\n"
        for block in table.blocks:
            columns = [_literals(*pair, style.digits) for pair in zip(table.columns, block.columns(), strict=True)]
            yield "".join(map(template.__mod__, zip(*columns, strict=True)))
        return
    whole = {key: _value(value, style.digits) for key, value in result.values.items()}
    if table:
        keys = [(column.key, column.places(style.digits)) for column in table.columns]
        whole["rows"] = [
            {key: _value(cell, digits) for (key, digits), cell in zip(keys, row, strict=True)} for row in table.rows
        ]
    if result.text:
        whole["text"] = list(result.text)
    if result.explanation:
        whole["explanation"] = list(result.explanation)
    yield _encode(whole | {"notes": result.notes, "warnings": result.warnings}) + "\n"


def _value(cell: object, digits: int | None) -> object:
    if isinstance(cell, Decimal):
        if not within_magnitude(cell).is_finite():
            return brief(cell)
        double = float(cell if digits is None else round_places(cell, digits))
        return int(double) if double.is_integer() and abs(double) < 2**53 else double
    if isinstance(cell, Mapping):
        return {key: _value(item, digits) for key, item in cell.items()}
    if isinstance(cell, tuple | list):
        return [_value(item, digits) for item in cell]
    return cell if cell is None or isinstance(cell, int | str) else str(cell)


def _literals(column: Column, texts: Texts, digits: int | None) -> Sequence[str]:
    if column.kind == "text":
        return [(text or "null") if isinstance(text, Native) else _encode(text) for text in texts.cells]
    if (digits := column.places(digits)) is None and texts.plain:
        return [text or "null" for text in texts.cells]
    return [_encode(_value(cell_value(text), digits)) for text in texts.cells]
