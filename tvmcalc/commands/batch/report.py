"""What both kinds of batch give: the input's columns, then those worked out, then the note; and a count of failures."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from tvmcalc.core.errors import NoAnswer, TvmError
from tvmcalc.files.formats.regular import LazyColumns
from tvmcalc.files.sheet import Rows, Unwrapped
from tvmcalc.output.result import Block, Column, Table, Texts
from tvmcalc.parameters.report import Report

if TYPE_CHECKING:
    from tvmcalc.files.formats.source import Source

_NOTE = "note"


class BatchReport(Report):
    """A batch's rows, which are worked out as `_table` is read. Python gets them in `rows`."""

    solved: str | None
    rows: Sequence[Any] = ()
    _table: Table
    _failure: Callable[[], TvmError | None]


def streamed(blocks: Iterable[Block], source: "Source") -> Iterator[Block]:
    """Pass the blocks on, show progress through the file, and close it at the end."""
    from tvmcalc.output.progress import Progress

    rows = 0
    with source, Progress(source.size) as progress:
        for block in blocks:
            rows += len(block.rest[-1].cells)
            with progress.paused(source.done, rows):
                yield block


class Layout:
    """The output's columns. `named` renames some of the input's, and an `added` one among those is written over.

    None of the input's titles is left alike to one of those, when both are compared by `fold`.
    """

    def __init__(
        self, header: Sequence[str], named: Mapping[str, int], added: Sequence[str], fold: Callable[[str], str] = str
    ) -> None:
        self._fold = fold
        self._width = len(header)
        self._places = dict(named)
        lowered = [title.lower() for title in header]
        if _NOTE in lowered and lowered.index(_NOTE) not in named.values():
            self._places[_NOTE] = lowered.index(_NOTE)
        appended = [name for name in (*added, _NOTE) if name not in self._places]
        self._places |= {name: index for index, name in enumerate(appended, self._width)}
        own = {index: name for name, index in self._places.items()}
        self._reserved = set(map(fold, self._places))
        self._taken: dict[str, str] = {}
        self._names = [own.get(index) or self._distinct(header[index]) for index in range(self._width + len(appended))]

    def _distinct(self, title: str) -> str:
        name = self._taken.get(title, title)
        while name in self._taken or self._fold(name) in self._reserved:
            name += "_2"
        # The next column of this title starts from here.
        self._taken[title] = self._taken[name] = name
        return name

    def columns(self, worked_out: Iterable[Column]) -> list[Column]:
        """Every column in order. Those that are not `worked_out` are text."""
        known = {column.key: column for column in worked_out}
        return [known.get(name, Column(name, name, "text", is_input=True)) for name in self._names]

    def block(
        self, rows: Rows, added: Mapping[str, Texts], notes: Sequence[str], respelt: Callable[[], Mapping[str, Texts]]
    ) -> Block:
        """The rows with what was `added`. `respelt` gives named columns in a new spelling, which CSV may not need."""
        if self._places[_NOTE] < self._width:
            notes = list(map(joined_notes, rows.columns[self._places[_NOTE]], notes))
        written = {**added, _NOTE: Texts(notes)}

        def every_column() -> list[Texts]:
            texts = dict(enumerate(map(Texts, _as_written(rows.columns))))
            texts |= {self._places[name]: column for name, column in {**respelt(), **written}.items()}
            return [texts[index] for index in range(len(texts))]

        only_appends = all(self._places[name] >= self._width for name in written)
        return Block(every_column, rows.lines if rows.doubles and only_appends else (), list(written.values()))


def _as_written(columns: Sequence[Sequence[str]]) -> Iterator[Sequence[str]]:
    """The columns with each cell such as ="007" as its file had it. Regular lines hold none."""
    for cells in columns:
        if not isinstance(columns, LazyColumns) and Unwrapped in set(map(type, cells)):
            cells = [f'="{cell}"' if isinstance(cell, Unwrapped) else cell for cell in cells]
        yield cells


def joined_notes(first: str, second: str) -> str:
    return f"{first}; {second}" if first and second else first or second


class Failures:
    """Counts the rows, and those that got no answer."""

    def __init__(self) -> None:
        self.rows = 0
        self.failed = 0
        self._first = ""

    def add(self, place: str, reason: str, count: int = 1) -> None:
        """Count rows that failed, the first of which is at `place`."""
        if not self.failed:
            self._first = f"{place}: {reason[:200]}"
        self.failed += count

    def counts(self) -> str:
        return f"{self.failed:,} of {self.rows:,} rows got no answer"

    def error(self) -> NoAnswer | None:
        return NoAnswer(f"{self.counts()}; the first is {self._first}") if self.failed else None
