"""What solving gives. It stands apart, so that a plain expression loads no solver."""

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.quantity import Quantity

Solution = dict[str, Decimal]


class Solved(NamedTuple):
    """The `value` that was asked for at the first of the `solutions`, which have the unknowns' names as typed.

    `values` holds it for every solution, ascending. `rates` are the unknowns that are in percent. `scope` has the
    first solution's values, and `searched` are the notes that say which unknowns were searched.
    """

    value: Quantity
    values: tuple[Decimal, ...]
    solutions: tuple[Solution, ...]
    rates: list[str]
    scope: Scope
    searched: list[str]
