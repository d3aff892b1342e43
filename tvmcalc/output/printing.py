"""Choosing a form for a result, and sending it to standard output or a file."""

import sys
from collections.abc import Generator, Iterator, Sequence
from typing import TextIO

from .messages import write_aside
from .numbers import exact
from .result import Result
from .streams import is_terminal
from .style import Style
from .text import printable_lines


def show(result: Result, style: Style) -> None:
    """Write the result where the style says."""
    try:
        if style.path:
            write_file([result], style)
        else:
            form = style.form or ("table" if is_terminal(sys.stdout) else "plain")
            _write(result, style._replace(form=form), sys.stdout)
            _beside(result, form)
    finally:
        # A stream that was cut short must let go of its file and its progress bar.
        if result.table and isinstance(result.table.blocks, Generator):
            result.table.blocks.close()


def write_file(results: Sequence[Result], style: Style) -> None:
    from .destination import seekable_file, text_file

    if style.form == "xlsx":
        from .workbook import write_workbook

        with seekable_file(style.path) as target:
            write_workbook(results, style, target)
    else:
        with text_file(style.path) as file:
            for result in results:
                _write(result, style, file)
    for result in results:
        _beside(result, style.form)


def _write(result: Result, style: Style, file: TextIO) -> None:
    if style.form == "table":
        from .terminal import draw

        draw(result, style, file)
        return
    on_terminal = is_terminal(file)
    for text in _texts(result, style.form, style):
        file.write(printable_lines(text) if on_terminal else text)
        file.flush()


def _texts(result: Result, form: str, style: Style) -> Iterator[str]:
    if form == "json":
        from .json_lines import json_texts

        yield from json_texts(result, style)
    elif result.text:
        yield "\n".join(result.text) + "\n"
    elif form == "markdown":
        from .markdown import markdown_texts

        yield from markdown_texts(result, style)
    else:
        if form == "plain" and result.explanation:
            yield "\n".join(result.explanation) + "\n\n"
        if form == "plain" and result.piped == "answer" and result.answer:
            yield exact(result.answer.value, style.digits) + "\n"
        else:
            from .delimited import csv_texts

            yield from csv_texts(result, style)


def _beside(result: Result, form: str) -> None:
    """Send the working and the charts to standard error, where they cannot spoil data for a program."""
    if result.explanation and form in ("csv", "xlsx"):
        write_aside(result.explanation)
    if result.charts and form != "table":
        from .terminal import draw

        draw(Result(charts=result.charts), Style(), sys.stderr)
