"""Choosing a form for a result, and sending it to standard output or a file."""

from __future__ import annotations

import sys
from collections.abc import Generator, Iterator, Sequence

from .numbers import exact
from .result import Result
from .style import Style
from .text import printable_lines


def show(result: Result, style: Style) -> None:
    try:
        if style.path:
            write_file([result], style)
        else:
            _print(result, style)
    finally:
        # A stream that was cut short must let go of its file and its progress bar.
        if result.table and isinstance(result.table.blocks, Generator):
            result.table.blocks.close()


def _print(result: Result, style: Style) -> None:
    on_terminal = sys.stdout.isatty()
    form = style.form or ("table" if on_terminal else "plain")
    if form == "table":
        from .terminal import draw

        draw(result, style, sys.stdout)
    else:
        for text in _texts(result, form, style):
            sys.stdout.write(printable_lines(text) if on_terminal else text)
            sys.stdout.flush()
        _beside(result, form)


def write_file(results: Sequence[Result], style: Style) -> None:
    from .atomic import replacing

    with replacing(style.path) as target:
        if style.form == "xlsx":
            from .workbook import write_workbook

            write_workbook(results, style, target)
        else:
            _write_text(results, style, target)
    for result in results:
        _beside(result, style.form)


def _write_text(results: Sequence[Result], style: Style, path: str) -> None:
    with open(path, "w", encoding="utf-8", errors="replace", newline="") as file:
        for result in results:
            if style.form == "table":
                from .terminal import draw

                draw(result, style, file)
            else:
                file.writelines(_texts(result, style.form, style))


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
    """What would spoil data for the program that reads it goes to standard error."""
    if result.explanation and form in ("csv", "xlsx"):
        print(*result.explanation, sep="\n", file=sys.stderr)
    if result.charts and form != "table":
        from .terminal import draw

        draw(Result(charts=result.charts), Style(), sys.stderr)
