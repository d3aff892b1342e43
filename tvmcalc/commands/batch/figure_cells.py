"""A command's figures as the cells of one row."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from inspect import get_annotations
from types import UnionType
from typing import NamedTuple, get_args, get_origin

from tvmcalc.output.numbers import exact
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, Figure, Native, Result
from tvmcalc.parameters.command import Command


class RowFigures(NamedTuple):
    """By key, each figure that has a value, and that value as text."""

    figures: Mapping[str, Figure] = {}
    texts: Mapping[str, str] = {}
    note: str = ""

    def cell(self, key: str) -> str:
        # In JSON, this empty cell is null.
        return self.texts.get(key, Native())


def row_figures(result: Result) -> RowFigures:
    if result.failure and (failure := result.failure()):
        raise failure
    figures = {figure.key: figure for figure in result.figures if figure.value is not None}
    return RowFigures(figures, {key: _text(figure) for key, figure in figures.items()}, "; ".join(result.notes))


def _text(figure: Figure) -> str:
    if isinstance(figure.value, tuple):
        return Native(f"[{','.join(map(exact, figure.value))}]")
    if isinstance(figure.value, bool):
        return Native(exact(figure.value))
    return exact(figure.value, None, figure.kind)


def figure_keys(command: Command) -> dict[str, bool]:
    """Every key that a row may have, whatever its options, and whether it holds a number. Tables are left out."""
    returned = command.function.__annotations__["return"]
    report = (get_args(returned) or [returned])[0]
    keys = {}
    for base in reversed(report.__mro__):
        for name, annotation in get_annotations(base).items():
            types = get_args(annotation) if isinstance(annotation, UnionType) else (annotation,)
            members = {get_args(each)[0] for each in types if get_origin(each) in (tuple, Sequence)}
            if not name.startswith("_") and members <= {Decimal}:
                keys[name.removesuffix("_")] = Decimal in types or int in types
    return keys


def figure_columns(keys: Mapping[str, bool], first: Sequence[RowFigures], inputs: Collection[str]) -> list[Figure]:
    """A figure for each key, of the kind that the first rows show. Those that only repeat an option are HIDDEN."""
    columns = []
    any_answer = any(row.figures for row in first)
    for key, is_number in keys.items():
        seen = [row.figures[key] for row in first if key in row.figures]
        column = Figure(key, key, None, "number" if is_number else "text")
        if is_number and seen and seen[0].kind != "text":
            column = column._replace(kind=seen[0].kind)
        if any_answer and key not in inputs and not any(figure.role in (ANSWER, DETAIL) for figure in seen):
            column = column._replace(role=HIDDEN)
        columns.append(column)
    return columns
