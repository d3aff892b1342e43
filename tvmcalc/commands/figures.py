"""A report's fields as figures and tables. A key is the name of the field that holds its value."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any

from tvmcalc.core.annuities.solve import Roots
from tvmcalc.core.precision import ZERO, brief
from tvmcalc.core.wording import counted
from tvmcalc.language.options import EXPLAIN
from tvmcalc.output.result import DETAIL, HIDDEN, INPUT, Cell, Column, Figure, Format, Role, Table, Trace
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import FLAG
from tvmcalc.parameters.spelling import keyword_for

_MOST_ROOTS_SHOWN = 5
_MOST_NAMED = 8


class Figures:
    """Makes a report's figures. Calling it gives the figure for one key."""

    def __init__(self, report: Any) -> None:
        self._report = report

    def __call__(self, key: str, label: str, kind: Format = "money", role: Role = DETAIL, remark: str = "") -> Figure:
        value = getattr(self._report, keyword_for(key))
        return Figure(key, label, value, kind, role, "" if value is None else remark)

    def hidden(self, key: str, kind: Format = "text") -> Figure:
        return self(key, "", kind, HIDDEN)

    def roots(self, kind: Format = "rate") -> Figure:
        shown = 1 < len(self._report.roots) <= _MOST_ROOTS_SHOWN
        return self("roots", "All answers", kind, DETAIL if shown else HIDDEN)

    def rate_or_none(self, key: str, label: str, role: Role = DETAIL, remark: str = "") -> Figure:
        figure = self(key, label, "rate", role, remark)
        return figure._replace(role=DETAIL, remark="none") if figure.value is None else figure

    def flows(self) -> list[Figure]:
        py = self("py", "Periods a year", "periods", HIDDEN if self._report.py == 1 else INPUT)
        return [self("flows", "Cash flows", "count", INPUT), py]

    def durations(self, unit: str) -> list[Figure]:
        return [
            self("macaulay", "Macaulay duration", "periods", remark=unit),
            self("modified", "Modified duration", "periods", remark=unit),
            self("convexity", "Convexity", "periods"),
        ]

    def macaulay_convexity(self) -> Figure:
        """The Macaulay convexity. It stands apart from the durations, as the last column of a pipe's figures."""
        return self("macaulay_convexity", "Macaulay convexity", "periods")


def table_of(rows: Sequence[Sequence[Any]], columns: Sequence[Column], summed: Collection[str]) -> Table:
    """A table of rows that have a cell for each column, with a total under the `summed` ones."""
    totals: list[Cell] = ["Total"]
    for index, column in enumerate(columns[1:], 1):
        totals.append(sum((row[index] for row in rows), ZERO) if column.key in summed else None)
    return Table(columns, rows, totals)


Explain = Annotated[bool, Parameter(FLAG, EXPLAIN.help)]
Plot = Annotated[bool, Parameter(FLAG, "draw a chart in the terminal")]


def trace(label: str, xs: Iterable[Decimal | int], ys: Iterable[Decimal]) -> Trace:
    return Trace(label, [float(x) for x in xs], [float(y) for y in ys])


def years_and_months(months: int) -> str:
    parts = zip(divmod(months, 12), ("year", "month"), strict=True)
    return " ".join(counted(count, unit) for count, unit in parts if count)


def titled(sections: Mapping[str, Sequence[str]]) -> list[str]:
    """The lines of an explanation: each section's title, and its lines indented."""
    return [line for title, lines in sections.items() for line in (f"{title}:", *(f"  {line}" for line in lines))]


def other_roots_note(name: str, roots: Roots, unit: str = "") -> str | None:
    notes = []
    if others := [brief(root) + unit for root in roots.all if root != roots.answer]:
        listed = ", ".join(others[:_MOST_NAMED])
        if len(others) > _MOST_NAMED:
            listed += f" and {len(others) - _MOST_NAMED} more"
        notes.append(f"{name} has {len(roots.all)} answers: also {listed}; `guess` picks the nearest")
    if roots.past_limit:
        notes.append(f"{roots.past_limit} more lies past the limit of 1e300")
    return "; ".join(notes) or None
