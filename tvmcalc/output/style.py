"""The output options, read once."""

import os
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import DECIMAL_PLACES
from tvmcalc.language.options import FORMATS, Options

_ENDINGS = {
    ".csv": "csv",
    ".json": "json",
    ".jsonl": "json",
    ".md": "markdown",
    ".markdown": "markdown",
    ".txt": "table",
    ".xlsx": "xlsx",
}

# What is shown of a table that is too long.
ROWS_AT_EACH_END = 12


class Style(NamedTuple):
    """How and where results are written. Without a `form`, a terminal gets tables and a pipe gets plain text."""

    form: str = ""
    digits: int | None = None
    path: str = ""
    every_row: bool = False
    raw: bool = False
    numbers: str = ""  # one of NUMBER_STYLES, for a table


def read_style(options: Options) -> Style:
    form = _named_form(options)
    path = options.get("output", ["-"])[-1]
    path = "" if path == "-" else os.path.expanduser(path)
    if path:
        form = _file_form(path, form)
    return Style(form, _digits(options), path, "all" in options, "raw" in options)


def _named_form(options: Options) -> str:
    if "format" not in options:
        return "json" if "json" in options else ""
    form = options["format"][-1].lower()
    if form == "md":
        return "markdown"
    if form and form not in FORMATS:
        hint = did_you_mean(form, FORMATS, f"It is one of {', '.join(FORMATS)}. For a workbook: --output FILE.xlsx.")
        raise BadInput(f"unknown format {form[:40]!r}", hint)
    return form


def _file_form(path: str, named: str) -> str:
    from .destination import is_stream

    by_ending = _ENDINGS.get(os.path.splitext(path)[1].lower(), "")
    if by_ending == "xlsx":
        return by_ending
    if form := named or by_ending:
        return form
    if is_stream(path):
        return "plain"
    raise BadInput(f"cannot tell the form of {path} from its ending", f"Use {', '.join(_ENDINGS)}, or add --format.")


def _digits(options: Options) -> int | None:
    if "digits" not in options:
        return None
    text = options["digits"][-1]
    if not (text.isdecimal() and len(text) < 5 and int(text) <= DECIMAL_PLACES):
        raise BadInput(f"--digits takes a whole number from 0 to the limit of {DECIMAL_PLACES}, not {text[:20]!r}")
    return int(text)
