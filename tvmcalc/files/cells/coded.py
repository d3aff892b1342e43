"""Long columns that are kept on arrays, and the work on a column that need not visit each of their rows."""

from collections.abc import Callable, Hashable, Iterator, MutableSequence, Sequence
from itertools import compress
from typing import Any, TypeVar

Held = TypeVar("Held", bound=Hashable)
Mapped = TypeVar("Mapped", bound=Hashable)


class Coded(Sequence[Held]):
    """Row by row, the NumPy array `codes` has places among the `cells`, which are in order of first use."""

    def __init__(self, cells: Sequence[Held], codes: Any) -> None:
        self.cells = cells
        self.codes = codes

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(Coded(self.cells, self.codes[index]))
        return self.cells[self.codes[index]]

    def __iter__(self) -> Iterator[Held]:
        return map(self.cells.__getitem__, self.codes.data)


class PlainColumn(Sequence[str]):
    """Cells that are all like -1264.14, as NumPy arrays of their bytes and of their values."""

    def __init__(self, spellings: Any, doubles: Any) -> None:
        self._spellings = spellings
        self.doubles = doubles

    def __len__(self) -> int:
        return len(self.doubles)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(PlainColumn(self._spellings[index], self.doubles[index]))
        return self._spellings[index].decode()

    def __iter__(self) -> Iterator[str]:
        return map(bytes.decode, self._spellings.tolist())


def distinct_cells(cells: Sequence[Held]) -> dict[Held, None]:
    """The distinct cells, in the order of the rows."""
    return dict.fromkeys(cells.cells if isinstance(cells, Coded) else cells)


def mapped(read: Callable[[Held], Mapped], cells: Sequence[Held]) -> Sequence[Mapped]:
    if isinstance(cells, Coded):
        return Coded(list(map(read, cells.cells)), cells.codes)
    return list(map(read, cells))


def signs_of(sizes: Sequence[float]) -> tuple[Sequence[int], MutableSequence[int]]:
    """Each row's sign, and 1 for each row that is not 0."""
    if isinstance(sizes, memoryview):
        import numpy as np

        array: Any = np.sign(sizes).astype(np.int8)
        return array.data, abs(array).data
    signs = [(size > 0) - (size < 0) for size in sizes]
    return signs, list(map(abs, signs))


def totals_by(keys: Sequence[str], sizes: Sequence[float], counted: Sequence[bool] = ()) -> dict[str, float]:
    """The sum of each key's sizes: in every row, or in those that are `counted`."""
    if isinstance(keys, Coded):
        import numpy as np

        factors = np.take(counted.cells, counted.codes) if isinstance(counted, Coded) else counted or 1
        return totals_by(keys.cells, np.bincount(keys.codes, np.multiply(sizes, factors)).tolist())
    rows = zip(keys, sizes, strict=True)
    totals: dict[str, float] = {}
    for key, size in compress(rows, counted) if counted else rows:
        totals[key] = totals.get(key, 0.0) + size
    return totals
