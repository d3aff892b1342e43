"""A spreadsheet's function that is typed without its = gets the line to type."""

from collections.abc import Iterator
from contextlib import contextmanager

from tvmcalc.core.errors import BadInput


@contextmanager
def hinting_at_formulas(text: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        # A call with named options is meant for a command, and pv(1+2) for a product. Each has a hint of its own.
        arguments = text.partition("(")[2].rpartition(")")[0]
        if ("," in arguments or ";" in arguments) and "=" not in arguments:
            from tvmcalc.spreadsheet.guide import typed_without_equals

            if hint := typed_without_equals(text):
                error.hint = hint
                error.terminal_hint = ""
        raise
