"""Tapes that store every amount with one sign, and the options that turn the right ones."""

from collections.abc import Collection, Sequence

import numpy as np

from tvmcalc.bulk.arrays import Array, pick, spread
from tvmcalc.bulk.problems import Problems
from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.precision import brief
from tvmcalc.files.choosing.header import column_option, negating_option
from tvmcalc.language.registers import Registers

from .register_titles import RegisterPlaces

# In each, the amounts that go one way, against the one that goes the other.
_READINGS = {"loans": ("pmt", "fv"), "savings": ("pv", "pmt")}


class OneWayRows:
    """Counts the rows that have two amounts or more, all of one sign. `shapes` says which amounts those were."""

    def __init__(self) -> None:
        self.count = 0
        self.positive = 0
        self.shapes: set[frozenset[str]] = set()

    def add(self, problems: Problems, rows: Array) -> None:
        amounts = np.array([spread(pick(problems.numbers[name].doubles, rows), len(rows)) for name in AMOUNTS])
        amounts = amounts[:, np.count_nonzero(amounts, axis=0) > 1]
        self.count += amounts.shape[1]
        self.positive += int(np.count_nonzero(amounts.max(axis=0) > 0))
        for code in set((2 ** np.arange(len(AMOUNTS)) @ (amounts != 0)).tolist()):
            self.shapes.add(frozenset(name for place, name in enumerate(AMOUNTS) if code >> place & 1))

    @property
    def description(self) -> str:
        *others, last = (name.upper() for name in AMOUNTS if any(name in shape for shape in self.shapes))
        sign = "positive" if 2 * self.positive > self.count else "negative"
        return f"{', '.join(others)} and {last} are {'both' if len(others) == 1 else 'all'} {sign}"


def sign_suggestions(
    shapes: Collection[frozenset[str]], header: Sequence[str], found: RegisterPlaces, defaults: Registers
) -> list[Suggestion]:
    """A suggestion for each reading that leaves money flowing both ways in every one of the `shapes`."""
    used = frozenset[str]().union(*shapes)
    suggestions = []
    for reading, together in _READINGS.items():
        turned = [name for name in together if name in used]
        if all(shape.intersection(turned) and shape.difference(turned) for shape in shapes):
            titles = " and ".join(header[found.places[name]] if name in found.places else name for name in turned)
            # Once these are named the run is no longer refused, and the tape's other titles would be passed over.
            kept = [name for name in found.usual if name in AMOUNTS and name not in turned]
            options = [option for name in turned for option in _turning(name, header, found, defaults)]
            options += [column_option(name, found.places[name], header) for name in kept]
            suggestions.append(Suggestion(f"If these are {reading}, turn the sign of {titles}:", tuple(options)))
    # Of two amounts, it makes no difference which one is turned.
    return suggestions[-1:] if len(used) == 2 else suggestions


def _turning(name: str, header: Sequence[str], found: RegisterPlaces, defaults: Registers) -> list[SuggestedOption]:
    options = []
    if name in found.places:
        options.append(negating_option(name, found.places[name], header))
    if name in defaults:
        options.append(SuggestedOption(name, brief(-defaults.number(name), 30)))
    return options
