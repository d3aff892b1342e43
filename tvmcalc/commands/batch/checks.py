"""Checks on how a whole file of loans or savings was made: its units, its unused columns and its signs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

import numpy as np

from tvmcalc.bulk.arrays import Array, pick, spread
from tvmcalc.bulk.numbers import Problems
from tvmcalc.commands.registers.checks import register_doubts
from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.precision import ONE, brief
from tvmcalc.core.wording import joined
from tvmcalc.files.cells.numbers import read_either_way
from tvmcalc.files.choosing.header import column_option, column_spec, months_in_column, negating_option
from tvmcalc.files.sheet import Sheet
from tvmcalc.language.evaluation.rate_checks import fraction_note
from tvmcalc.language.evaluation.settings import check_registers
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Registers

from .cells import SPREADSHEET_TIMINGS
from .register_column import RegisterColumn
from .titles import LOAN_TITLES, LOOK_ALIKES, RegisterPlaces, is_titled

_SET_PY = "for monthly payments add --py 12"
# A term this long, where every term is whole half years, is more likely months than years.
_MONTHS_LOOKING = 36
# In each, the amounts that go one way, against the one that goes the other.
_READINGS = {"loans": ("pmt", "fv"), "savings": ("pv", "pmt")}


class FirstRows:
    """Checks a file by the registers of its first `rows`, and by the `samples` of each column's first cells."""

    def __init__(
        self,
        sheet: Sheet,
        found: RegisterPlaces,
        defaults: Registers,
        rows: Sequence[Registers],
        samples: Sequence[Sequence[str]],
    ) -> None:
        self._sheet = sheet
        self._found = found
        self._defaults = defaults
        self._rows = rows
        self._samples = samples
        self._header = sheet.header
        self._inputs = found.inputs

    def notes(self, columns: Mapping[str, RegisterColumn], chosen: Collection[str]) -> list[str | None]:
        """What is to be said of the file. `chosen` are the registers that --column names."""
        months = self._months(columns)
        # With py set, the first row does not repeat what was said of the whole column.
        first = self._rows[0].updated({"py": Quantity(ONE)} if months else {})
        notes = [months, self._fractions(), self._growing_loans(chosen), self._replaced(), *self._unused()]
        with suppress(BadInput, ArithmeticError):
            check_registers(first)
            notes += [
                f"in the first row, {doubt.text}"
                for doubt in register_doubts(first, first.problem(), self._found.target)
            ]
        return notes

    def _fractions(self) -> str | None:
        if "i" not in self._inputs or any("%" in cell for cell in self._samples[self._inputs["i"]]):
            return None
        notes = [fraction_note(row.number("i")) for row in self._rows if "i" in row and row.number("i")]
        if not notes or not all(notes):
            return None
        scaled = SuggestedOption("column", f"i={column_spec(self._inputs['i'], self._header)}*100")
        is_titled_plainly = self._header[self._inputs["i"]].replace(" ", "").replace("_", "").isalpha()
        return f"in the column i, {notes[0]}, or add {scaled}" if is_titled_plainly else f"in the column i, {notes[0]}"

    def _replaced(self) -> str | None:
        """Name a column that the answers replace, lest they be taken for the file's own figures."""
        place = self._found.places.get(self._found.target)
        if place is None or not self._samples[place]:
            return None
        return f"the answers replace the column {self._header[place]}; to see both, give that column another title"

    def _months(self, columns: Mapping[str, RegisterColumn]) -> str | None:
        if "n" not in self._inputs or "py" in (*self._inputs, *self._defaults):
            return None
        place = self._inputs["n"]
        column = columns["n"]
        title = self._header[place]
        if any(isinstance(term, Quantity) and term.months for term in column.values.settings):
            if term := next((text for text in column.texts.cells if text.endswith("mo")), None):
                return f"py is not set, so payments are yearly, though {title} has {term}; {_SET_PY}"
            return None
        if months_in_column(self._sheet, place) == 1:
            return f"{title} counts months, and py is not set, so i is a rate a month; for a rate a year add --py 12"
        terms = [row.number("n") for row in self._rows if "n" in row and row.number("n").is_finite()]
        is_term = "term" in title.lower() or "n" in self._found.usual
        if is_term and terms and max(terms) >= _MONTHS_LOOKING and not any(term % 6 for term in terms):
            return f"py is not set, so {brief(max(terms))} in {title} is that many years; {_SET_PY}"
        return None

    def _growing_loans(self, chosen: Collection[str]) -> str | None:
        """Notice payments with their loan's sign. They add to it and, unlike a rate, that balance has an answer."""
        found = self._found
        titles = {name: self._header[self._inputs[name]] for name in ("pv", "pmt") if name in self._inputs}
        if found.target != "fv" or len(titles) < 2:
            return None
        if not any(is_titled(title, LOAN_TITLES[name]) for name, title in titles.items()):
            return None
        products = [product for row in self._rows if (product := row.number("pv") * row.number("pmt"))]
        if not products or min(products) < 0:
            return None
        cause = f"{titles['pv']} and {titles['pmt']} have one sign, so the payments add to the balance"
        (suggestion,) = sign_suggestions([frozenset(titles)], self._header, found, self._defaults)
        if "pmt" in chosen or not titles.keys() & found.usual:
            return f"{cause}; if they repay it, add {suggestion.options}"
        as_they_are = tuple(column_option(name, self._inputs[name], self._header) for name in titles)
        raise BadInput(cause, suggestions=[suggestion, Suggestion("If they do add to it:", as_they_are)])

    def _unused(self) -> Iterator[str]:
        found = self._found
        known = (*found.places, *self._defaults, found.target)
        free = [place for place in range(len(self._header)) if place not in found.places.values()]
        for name, titles in {**LOAN_TITLES, **LOOK_ALIKES}.items():
            if name in known:
                continue
            alike = [place for place in free if is_titled(self._header[place], titles) and self._fits(name, place)]
            if alike:
                title = self._header[alike[0]]
                use = self._use(name, alike[0])
                yield f"the column {title} is not used; if it holds {name}, add {use}"
            elif free and name in ("pv", "pmt"):
                yield f"there is no column for {name}, so it is 0; --column {name}=HEADER names one"

    def _fits(self, name: str, place: int) -> bool:
        cells = {cell.strip().lower() for cell in self._samples[place]}
        return name != "timing" or cells <= {*SPREADSHEET_TIMINGS, *REGISTERS[name].words}

    def _use(self, name: str, place: int) -> SuggestedOption:
        """The option that uses a column. Payments and a balloon go against the loan, whatever their sign."""
        numbers = map(read_either_way, self._samples[place])
        size = next((Decimal(number.text) for number in numbers if number and Decimal(number.text)), 0)
        other = "pmt" if name == "pv" else "pv"
        if name in AMOUNTS and any(size * row.number(other) > 0 for row in self._rows):
            return negating_option(name, place, self._header)
        return column_option(name, place, self._header)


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
        names = [name.upper() for name in AMOUNTS if any(name in shape for shape in self.shapes)]
        sign = "positive" if 2 * self.positive > self.count else "negative"
        return f"{joined(names)} are {'both' if len(names) == 2 else 'all'} {sign}"


def sign_suggestions(
    shapes: Collection[frozenset[str]], header: Sequence[str], found: RegisterPlaces, defaults: Registers
) -> list[Suggestion]:
    """A suggestion for each reading that leaves money flowing both ways in every one of the `shapes`."""
    used = frozenset[str]().union(*shapes)
    suggestions = []
    for reading, together in _READINGS.items():
        turned = [name for name in together if name in used]
        if all(shape.intersection(turned) and shape.difference(turned) for shape in shapes):
            titles = joined([header[found.places[name]] if name in found.places else name for name in turned])
            # Once these are named the run is no longer refused, and the file's other titles would be passed over.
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
