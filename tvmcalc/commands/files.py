"""The options for reading a file, shared by every command that reads one."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.language.options import Option
from tvmcalc.language.registers import register_name

from .calendar import DATE_ORDER, date_order

if TYPE_CHECKING:
    from tvmcalc.tables.reader import Reading

_PANEL = "Reading a file"
FILE_OPTIONS = (
    Option("column", "NAME=COLUMN", "which column holds what, as in pv=Principal", _PANEL),
    Option("sheet", "NAME", "the sheet of a workbook (default: the first)", _PANEL),
    Option("decimal", "comma|point", "the decimal mark, where the file cannot settle it", _PANEL),
    DATE_ORDER._replace(panel=_PANEL),
    Option("encoding", "NAME", "such as utf-8, utf-16 or cp1252", _PANEL, ("utf-8", "utf-16", "cp1252")),
)


def reading(given: Given, path: str, names: Collection[str], hint: str = "Name a file.") -> Reading:
    from tvmcalc.tables.reader import Reading
    from tvmcalc.tables.source import check_stdin

    check_stdin(path, given.stdin_free, hint)
    columns = {}
    for text in given.options.get("column", []):
        typed, _, header = (part.strip() for part in text.partition("="))
        name = typed.lower() if typed.lower() in names else register_name(typed) or ""
        if name not in names or not header:
            hint = f"Type --column NAME=HEADER, where NAME is one of {', '.join(names)}."
            raise BadInput(f"cannot read --column {text[:40]}", did_you_mean(typed, names, hint) if header else hint)
        columns[name] = header
    decimal = given.choice("decimal", ("comma", "point"))
    return Reading(path, given.text("sheet"), decimal, date_order(given), given.text("encoding"), columns)
