"""The loop over rows that are worked one at a time, in which a failure spoils only its own row. It needs no NumPy."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import SupportsFloat, TypeVar

from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import calculating

Case = TypeVar("Case")
Found = TypeVar("Found")


def attempt_each(calculate: Callable[[Case], Found], cases: Iterable[Case]) -> Iterator[Found | TvmError]:
    for case in cases:
        outcome: Found | TvmError
        try:
            with calculating():
                outcome = calculate(case)
        except TvmError as error:
            # A traceback would keep all of the calculation's values alive.
            outcome = error.with_traceback(None)
        yield outcome


def other_roots_cell(target: str, others: Iterable[SupportsFloat]) -> str:
    listed = " and ".join(f"{float(other):.10g}" for other in others)
    return f"another {target} fits too: {listed}" if listed else ""


@dataclass
class Failures:
    """Counts rows and their failures. `lack` ends the phrase "2 of 9", as in "rows got no answer"."""

    lack: str
    rows: int = 0
    failed: int = 0
    first: str = ""

    def add(self, place: str, reason: str, count: int = 1) -> None:
        """`count` rows failed, and the first of them is at `place`."""
        if not self.failed:
            self.first = f"{place}: {reason[:200]}"
        self.failed += count

    def counts(self) -> str:
        return f"{self.failed:,} of {self.rows:,} {self.lack}"

    def summary(self) -> str:
        return f"{self.counts()}; the first is {self.first}" if self.failed else ""
