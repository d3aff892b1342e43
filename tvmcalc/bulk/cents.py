"""Solved amounts rounded to the cent, by size, exactly as their full digits would round."""

from decimal import ROUND_HALF_UP, ROUND_UP
from typing import Literal, TypeAlias

import numpy as np

from tvmcalc.core.errors import TvmError
from tvmcalc.core.precision import round_places

from .arrays import Array
from .ladder import solve_exactly
from .problems import Problems

Direction: TypeAlias = Literal["up", "nearest"]


def in_cents(values: Array, direction: Direction, problems: Problems, target: str) -> list[str]:
    """Each answer of the `problems` as text, or nothing for NaN. Where 12 digits cannot tell, decimals decide."""
    sizes = np.abs(values) * 100
    edges = sizes if direction == "up" else sizes - 0.5
    rounded = np.copysign(np.ceil(edges), values) / 100 + 0.0
    texts = list(map("{:.2f}".format, rounded.tolist()))
    for row in np.flatnonzero(np.isnan(values)).tolist():
        texts[row] = ""
    rows = np.flatnonzero(np.abs(edges - np.rint(edges)) < 1e-12 * sizes)
    rounding = ROUND_UP if direction == "up" else ROUND_HALF_UP
    for row, roots in zip(rows.tolist(), solve_exactly(problems, rows, target), strict=True):
        if not isinstance(roots, TvmError):
            texts[row] = f"{round_places(roots.answer, 2, rounding):f}"
    return texts
