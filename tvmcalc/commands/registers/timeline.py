"""A timeline of payments, in text."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import endings
from tvmcalc.core.precision import ZERO, brief
from tvmcalc.output.numbers import display

AmountsByName = Mapping[str, Mapping[Decimal, Decimal]]
"""For each row's name, its amounts by time."""

_WIDTH = 76
_MARGIN = 5
_NEVER = Decimal("inf")


def payment_marks(problem: Problem) -> dict[Decimal, Decimal]:
    """The first two payments and the last. Continuous ones are marked where their period starts."""
    if not (problem.pmt or problem.q) or not problem.n:
        return {}
    ending = endings(problem)
    marks = {problem.payment_time(index): problem.payment(index) for index in (0, 1) if index < ending.payments}
    if problem.endless:
        return marks | {_NEVER: _NEVER}
    last = problem.payment(ending.payments - 1) if ending.drop is None else ending.drop
    return marks | {problem.payment_time(ending.payments - 1): last}


def timeline(marks: AmountsByName) -> list[str]:
    times = sorted({ZERO, *(time for amounts in marks.values() for time in amounts)})
    cells = {name: [_amount(amounts.get(time)) for time in times] for name, amounts in marks.items() if amounts}
    cells = {"time": ["∞" if time.is_infinite() else brief(time, 7) for time in times], **cells}
    widths = [max(len(row[index]) for row in cells.values()) + 2 for index in range(len(times))]
    spare = max(0, min(_WIDTH - _MARGIN - sum(widths), 4 * len(times))) // len(times)
    if spare:
        # An odd width has a middle for the tick.
        widths = [(width + spare) | 1 for width in widths]
    rows = [(name.ljust(_MARGIN) + "".join(map(str.center, row, widths))).rstrip() for name, row in cells.items()]
    # A dotted stretch skips periods.
    links = [
        " ",
        *("─" if later - earlier <= 1 else "┄" for earlier, later in pairwise(times)),
        " ",
    ]
    axis = "".join(
        links[index] * (width // 2) + "┼" + links[index + 1] * ((width - 1) // 2) for index, width in enumerate(widths)
    )
    return [rows[0], (" " * _MARGIN + axis).rstrip(), *rows[1:]]


def _amount(value: Decimal | None) -> str:
    return "…" if value is not None and value.is_infinite() else display(value, "money")
