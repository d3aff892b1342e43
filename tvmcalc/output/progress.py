"""A progress bar on a terminal's standard error, for runs that turn out to be long."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .streams import is_terminal

if TYPE_CHECKING:
    from rich.progress import Progress as Bar

_PATIENCE = 0.5


class Progress:
    """`total` is 0 where the size of the job is not known."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._started = time.monotonic()
        self._wanted = is_terminal(sys.stderr) and os.environ.get("TERM") != "dumb"
        self._bar: Bar | None = None

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self._hide()

    def _hide(self) -> None:
        if self._bar and self._bar.live.is_started:
            self._bar.stop()

    def show(self, done: int, rows: int) -> None:
        if not self._wanted or time.monotonic() - self._started < _PATIENCE:
            return
        if self._bar is None:
            self._bar = _new_bar()
            self._bar.add_task("", total=self._total or None, rows=rows)
        self._bar.update(self._bar.task_ids[0], completed=done, rows=rows)
        self._bar.start()
        self._bar.refresh()

    @contextmanager
    def paused(self, done: int, rows: int) -> Iterator[None]:
        """For writing results: the bar makes way if they go to a terminal too."""
        if is_terminal(sys.stdout):
            self._hide()
        yield
        self.show(done, rows)


def _new_bar() -> Bar:
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[rows]:,} rows"),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
