"""A spreadsheet's function that is typed without its = gets the line to type."""

from collections.abc import Iterator
from contextlib import contextmanager

from tvmcalc.core.errors import BadInput


@contextmanager
def hinting_at_formulas(text: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        # A call with named options is meant for a command, and has a hint of its own.
        if "(" in text and "=" not in text.partition("(")[2].rpartition(")")[0]:
            from tvmcalc.spreadsheet.guide import typed_without_equals

            error.hint = typed_without_equals(text) or error.hint
        raise
