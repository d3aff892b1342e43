"""Solving every row of a sheet: in doubles where they keep 12 digits, and in decimal where they do not."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import orjson

from tvmcalc.bulk.arrays import Array, FloatType
from tvmcalc.bulk.solve import solve_rows
from tvmcalc.core.annuities.problem import AMOUNTS, Problem
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.language.registers import DEFAULTS, REGISTERS, Registers, Setting
from tvmcalc.language.settings import check_registers

from .register_column import RegisterColumn, as_floats
from .sheet import Rows

# Where the processor has a wider type, it rescues most of the rows that doubles cannot vouch for.
_WIDER = [np.longdouble] if np.finfo(np.longdouble).eps < np.finfo(np.float64).eps else []


class Batch:
    """`defaults` are what the options and the registers give. It counts the rows, and those that failed."""

    def __init__(self, target: str, defaults: Registers, guess: Decimal | None) -> None:
        self.target, self.defaults, self.guess = target, defaults.without(target), guess
        self.rows = self.failed = 0
        self.first_failure = (0, "")

    def read(self, rows: Rows, places: Mapping[str, tuple[int, str, str]]) -> dict[str, RegisterColumn]:
        """`places` has each register's column, its decimal mark, and the unit of time that its title gives."""
        with calculating():
            return {name: RegisterColumn(name, rows, *place) for name, place in places.items()}

    def registers(self, columns: Mapping[str, RegisterColumn], row: int) -> Registers:
        return self.defaults.updated({name: cell for name, column in columns.items() if (cell := column.setting(row))})

    def answer(self, rows: Rows, columns: Mapping[str, RegisterColumn]) -> tuple[list[str], list[str]]:
        """Each row's answer and note. A row that is bad or has no answer gets the reason as its note."""
        count, faults = len(rows.numbers), dict(rows.faults)
        for column in columns.values():
            faults = {**column.faults, **faults}
        values, others = self._in_floats(columns, count)
        values[list(faults)] = np.nan
        notes = self._empty_notes(columns, count)
        if self.guess is not None:
            values[~np.isnan(others)] = np.nan
        for row in np.flatnonzero(~np.isnan(others + values)).tolist():
            notes[row] = joined_notes(notes[row], _also(self.target, [others[row]]))
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if row not in faults:
                values[row], note = _exactly(tuple(self.registers(columns, row).items()), self.target, self.guess)
            else:
                note = faults[row]
            if np.isnan(values[row]):
                self.first_failure = self.first_failure if self.failed else (rows.numbers[row], note)
                self.failed += 1
            notes[row] = joined_notes(note, notes[row])
        self.rows += count
        return orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].decode().replace("null", "").split(
            ","
        ), notes

    def _in_floats(self, columns: Mapping[str, RegisterColumn], count: int) -> tuple[Array, Array]:
        with np.errstate(all="ignore"):
            values, others = solve_rows(self._problem(columns, np.float64, None), self.target, count)
            for dtype in _WIDER:
                if len(rows := np.flatnonzero(np.isnan(values))):
                    problem = self._problem(columns, dtype, rows)
                    values[rows], others[rows] = solve_rows(problem, self.target, len(rows), dtype)
        return values, others

    def _problem(self, columns: Mapping[str, RegisterColumn], dtype: FloatType, rows: Array | None) -> Problem:
        fields: dict[str, Array] = {}
        for name in ("py", *(name for name in REGISTERS if name != "py")):
            default, py = getattr(DEFAULTS, name), fields.get("py", 1)
            setting = self.defaults.get(name)
            if isinstance(default, str):
                fields[name] = setting or default
            elif setting is None:
                fields[name] = py if name == "cy" else dtype("nan" if name in ("n", "i") else str(default))
            else:
                number, months = as_floats(setting, dtype)
                fields[name] = number + months * py / 12 if months else number
            if name in columns:
                fields[name] = columns[name].values(fields[name], py, dtype, rows)
        return Problem(**fields)

    def _empty_notes(self, columns: Mapping[str, RegisterColumn], count: int) -> list[str]:
        notes = [""] * count
        for name in AMOUNTS:
            if name in columns and name not in self.defaults:
                note = f"{name} is empty and counted as 0"
                for row in np.flatnonzero(columns[name].empty).tolist():
                    notes[row] = joined_notes(notes[row], note)
        return notes


def joined_notes(first: str, second: str) -> str:
    return f"{first}; {second}" if first and second else first or second


def _also(target: str, others: Sequence[Any]) -> str:
    return f"another {target} fits too: " + " and ".join(f"{float(other):.10g}" for other in others)


@lru_cache(maxsize=1024)
def _exactly(settings: tuple[tuple[str, Setting], ...], target: str, guess: Decimal | None) -> tuple[float, str]:
    registers = Registers(settings)
    try:
        with calculating():
            check_registers(registers)
            if missing := next((name for name in ("n", "i") if name != target and name not in registers), None):
                return np.nan, f"{missing} is empty"
            roots = solve(registers.problem(), target, guess)
    except TvmError as error:
        return np.nan, str(error)
    others = [root for root in roots.all if root != roots.answer]
    return float(roots.answer), _also(target, others) if others else ""
