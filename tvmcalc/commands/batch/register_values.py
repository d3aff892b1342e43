"""Registers down many rows, whether from a file, a sweep or arrays, and the problems that they make."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tvmcalc.bulk.arrays import Array, spread
from tvmcalc.bulk.fallback import Solved, solve_all
from tvmcalc.bulk.numbers import MISSING, Numbers, Problems, constant
from tvmcalc.core.limits import calculating
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import DEFAULTS, REGISTERS, Registers, Setting

PLAIN_NUMBER = -1


class RegisterValues(NamedTuple):
    """One register's value in each row: one of a few `settings`, by its index in `chosen`, or one of the `numbers`.

    The setting None leaves the row to the default.
    """

    numbers: Numbers = MISSING
    settings: Sequence[Setting | None] = ()
    chosen: Array = None

    def unset(self) -> Array:
        """Which rows are left to the default, given that there are `settings`."""
        return np.array([*(setting is None for setting in self.settings), False])[self.chosen]


def problems_of(columns: Mapping[str, RegisterValues], defaults: Registers, count: int) -> Problems:
    """The problems of `count` rows, with lengths in periods and the defaults filled in."""
    numbers: dict[str, Numbers] = {}
    words: dict[str, Array] = {}
    with np.errstate(all="ignore"), calculating():
        # Lengths in years or months, and cy, depend on py.
        for name in ("py", *(name for name in REGISTERS if name != "py")):
            column = columns.get(name)
            default = defaults.get(name)
            if REGISTERS[name].kind == "word":
                words[name] = _words(column, str(defaults.value(name)))
                continue
            py = numbers.get("py", MISSING)
            numbers[name] = _default(name, default, py)
            if column is not None:
                numbers[name] = _resolved(column, numbers[name], py)
    return Problems(numbers, words, count)


def solve_problems(problems: Problems, target: str, guess: Numbers = MISSING) -> Solved:
    """Solve every row, after the one check that the core leaves to whoever reads the registers."""
    numbers = dict(problems.numbers)
    faults: dict[int, str] = {}
    for name in ("cy", "py"):
        if (refused := numbers[name].doubles <= 0).any():
            refused = spread(refused, problems.size)
            numbers[name] = numbers[name].overlaid(refused, MISSING)
            faults |= dict.fromkeys(np.flatnonzero(refused).tolist(), f"{name} must be above 0")
    solved = solve_all(problems._replace(numbers=numbers), target, guess)
    solved.reasons |= faults
    return solved


def _words(column: RegisterValues | None, default: str) -> Array:
    if column is None or not column.settings:
        return default
    words = [*(setting or default for setting in column.settings), default]
    return words[0] if len(set(words)) == 1 else np.array(words)[column.chosen]


def _default(name: str, setting: Setting | None, py: Numbers) -> Numbers:
    if isinstance(setting, Quantity):
        return _in_periods([setting], np.intp(0), py)
    if name == "cy":
        return py
    return MISSING if name in ("n", "i") else constant(getattr(DEFAULTS, name))


def _resolved(column: RegisterValues, default: Numbers, py: Numbers) -> Numbers:
    if not column.settings:
        return column.numbers
    numbers = column.numbers
    if any(column.settings):
        numbers = numbers.overlaid(column.chosen != PLAIN_NUMBER, _in_periods(column.settings, column.chosen, py))
    return numbers.overlaid(column.unset(), default)


def _in_periods(settings: Sequence[Setting | None], chosen: Array, py: Numbers) -> Numbers:
    quantities = [setting if isinstance(setting, Quantity) else Quantity(Decimal("nan")) for setting in settings]
    if np.ndim(py.doubles) == 0 or not any(quantity.months for quantity in quantities):
        (frequency,) = py.decimals(np.zeros(1, int))
        values = [quantity.at(frequency) for quantity in quantities]
        texts = np.array([str(value) for value in values], object)
        return Numbers(np.array(values, float)[chosen], lambda rows: texts[_indexes(chosen, rows)].tolist())

    def spell(rows: Array) -> list[str]:
        pairs = zip(_indexes(chosen, rows).tolist(), py.digits(rows), strict=True)
        return [_periods_text(quantities[index], frequency) for index, frequency in pairs]

    number, months = np.array([(quantity.number, quantity.months) for quantity in quantities], float).T
    return Numbers(number[chosen] + months[chosen] * py.doubles / 12, spell)


def _indexes(chosen: Array, rows: Array) -> Array:
    return chosen[rows] if chosen.ndim else np.full(len(rows), chosen)


@lru_cache(maxsize=4096)
def _periods_text(length: Quantity, py: str) -> str:
    return str(length.at(Decimal(py)))
