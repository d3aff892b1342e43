"""The loop over rows that are worked one at a time, in which a failure spoils only its own row. It needs no NumPy."""

from collections.abc import Callable, Iterable, Iterator
from typing import SupportsFloat, TypeVar

from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import calculating

Case = TypeVar("Case")
Found = TypeVar("Found")


def attempt_each(calculate: Callable[[Case], Found], cases: Iterable[Case]) -> Iterator[Found | TvmError]:
    """Each case's result, or the error that it raised."""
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
