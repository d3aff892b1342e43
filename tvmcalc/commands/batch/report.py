"""What both kinds of batch return."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from tvmcalc.core.errors import TvmError
from tvmcalc.output.result import Block, Figure
from tvmcalc.parameters.report import Report

if TYPE_CHECKING:
    from tvmcalc.files.formats.source import Source


class BatchReport(Report):
    """The rows are worked out as `_blocks` is read. Python gets them in `rows`.

    `_figures` stand for the columns that a command's figures fill, and `_registers` are those that hold registers.
    """

    solved: str | None
    rows: Sequence[Any] = ()
    _names: Sequence[str]
    _registers: Sequence[str]
    _figures: Sequence[Figure]
    _blocks: Iterator[Block]
    _failure: Callable[[], TvmError | None]


def streamed(blocks: Iterable[Block], source: "Source") -> Iterator[Block]:
    """Shows progress through the file, and closes it at the end."""
    from tvmcalc.output.progress import Progress

    rows = 0
    with source, Progress(source.size) as progress:
        for block in blocks:
            rows += len(block.rest[-1].cells)
            with progress.paused(source.done, rows):
                yield block
