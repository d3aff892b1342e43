"""Solving every row of a sheet for one register, a block at a time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np
import orjson

from tvmcalc.bulk.numbers import MISSING, constant
from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.limits import calculating
from tvmcalc.language.registers import Registers

from .register_column import RegisterColumn
from .register_values import problems_of, solve_problems
from .sheet import Rows


class Batch:
    """`defaults` are what the options and the registers give. It counts the rows, and those that failed."""

    def __init__(self, target: str, defaults: Registers, guess: Decimal | None) -> None:
        self.target = target
        self.defaults = defaults.without(target)
        self.guess = MISSING if guess is None else constant(guess)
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
            faults = column.faults | faults
        problems = problems_of({name: column.values for name, column in columns.items()}, self.defaults, count)
        solved = solve_problems(problems, self.target, self.guess)
        solved.values[list(faults)] = np.nan
        reasons = solved.reasons | faults
        notes = [""] * count
        for row, others in solved.other_roots.items():
            notes[row] = _also(self.target, others)
        for row, reason in reasons.items():
            notes[row] = reason
        for name in AMOUNTS:
            if name in columns and name not in self.defaults:
                for row in columns[name].empty_rows:
                    notes[row] = joined_notes(notes[row], f"{name} is empty and counted as 0")
        if reasons and not self.failed:
            self.first_failure = (rows.numbers[min(reasons)], reasons[min(reasons)])
        self.failed += len(reasons)
        self.rows += count
        listed = orjson.dumps(solved.values, option=orjson.OPT_SERIALIZE_NUMPY).decode()
        return listed[1:-1].replace("null", "").split(","), notes


def joined_notes(first: str, second: str) -> str:
    return f"{first}; {second}" if first and second else first or second


def _also(target: str, others: Sequence[float]) -> str:
    return f"another {target} fits too: " + " and ".join(f"{other:.10g}" for other in others)
