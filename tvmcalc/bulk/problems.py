"""Many problems, by column."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from tvmcalc.core.annuities.problem import Problem

from .arrays import Array, FloatType, pick
from .numbers import Numbers


class Problems(NamedTuple):
    """Each field of a `Problem` is among the `numbers` or the `words`, for every row or as one value for all."""

    numbers: Mapping[str, Numbers]
    words: Mapping[str, Array]
    size: int

    def floats(self, rows: Array, dtype: FloatType = np.float64) -> Any:
        """One problem whose fields are arrays."""
        fields = {name: column.floats(rows, dtype) for name, column in self.numbers.items()}
        return Problem(**fields, **{name: pick(column, rows) for name, column in self.words.items()})

    def decimals(self, rows: Array) -> list[Problem]:
        fields = {name: column.decimals(rows) for name, column in self.numbers.items()}
        for name, column in self.words.items():
            fields[name] = np.broadcast_to(pick(column, rows), len(rows)).tolist()
        return list(map(Problem, *(fields[name] for name in Problem._fields)))
