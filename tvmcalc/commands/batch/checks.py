"""Checks on how a whole file of loans or savings was made: its units, its unused columns and its signs."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

import numpy as np

from tvmcalc.bulk.arrays import Array, pick, spread
from tvmcalc.bulk.numbers import Problems
from tvmcalc.commands.registers.checks import register_doubts
from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Message, Messages, SuggestedOption, Suggestion
from tvmcalc.core.precision import ONE, brief
from tvmcalc.core.wording import joined
from tvmcalc.files.cells.numbers import read_either_way
from tvmcalc.files.choosing.header import column_option, column_spec, months_in_column, negating_option
from tvmcalc.files.sheet import Sheet
from tvmcalc.language.evaluation.rate_checks import ANNUAL_LOOKING, fraction_note
from tvmcalc.language.evaluation.settings import check_registers
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Registers

from .cells import SPREADSHEET_TIMINGS
from .register_column import RegisterColumn
from .titles import LOAN_TITLES, LOOK_ALIKES, SAMPLE_ROWS, RegisterPlaces, is_titled

_MONTHLY = Suggestion("For monthly payments, at a rate a year:", (SuggestedOption("py", "12"),))
# A term this long, where every term is whole half years, is more likely months than years.
_MONTHS_LOOKING = 36
# A rate for a month that is below this is more likely a fraction than a percent.
_LOWEST_MONTHLY = Decimal("0.05")
# In each, the amounts that go one way, against the one that goes the other.
_READINGS = {"loans": ("pmt", "fv"), "savings": ("pv", "pmt")}


class FirstRows:
    """Checks a file by the registers' `columns` in its first block, and by the `samples` of every column's cells."""

    def __init__(
        self,
        sheet: Sheet,
        found: RegisterPlaces,
        defaults: Registers,
        columns: Mapping[str, RegisterColumn],
        samples: Sequence[Sequence[str]],
        messages: Messages,
    ) -> None:
        self._sheet = sheet
        self._found = found
        self._defaults = defaults
        self._columns = columns
        self._samples = samples
        self._messages = messages
        self._header = sheet.header
        self._inputs = found.inputs
        count = len(next(iter(columns.values())).texts.cells)
        self._rows = [
            defaults.updated({name: cell for name, column in columns.items() if (cell := column.setting(row))})
            for row in range(min(count, SAMPLE_ROWS))
        ]

    def check(self, chosen: Collection[str]) -> None:
        """Warn of what was probably meant otherwise. `chosen` are the registers that --column names."""
        if months := self._months():
            self._messages.warn(months, _MONTHLY)
        if self._is_rate_a_month():
            self._warn_of_monthly_rate()
        else:
            self._check_fractions()
        self._check_growing_loans(chosen)
        self._check_unused()

    def check_first_row(self) -> None:
        """Say what `solve` would of the first row's registers."""
        # With py set, the first row does not repeat what was said of the whole column.
        first = self._rows[0].updated({"py": Quantity(ONE)} if self._months() else {})
        with suppress(BadInput, ArithmeticError):
            check_registers(first)
            for doubt in register_doubts(first, first.problem(), self._found.target):
                self._messages.add(Message(f"in the first row, {doubt.text}", doubt.level))

    def _fraction_doubt(self) -> str | None:
        if "i" not in self._inputs or any("%" in cell for cell in self._samples[self._inputs["i"]]):
            return None
        doubts = [fraction_note(row.number("i")) for row in self._rows if "i" in row and row.number("i")]
        return doubts[0] if doubts and all(doubts) else None

    def _check_fractions(self) -> None:
        if not (doubt := self._fraction_doubt()):
            return
        place = self._inputs["i"]
        suggestions = []
        if self._header[place].replace(" ", "").replace("_", "").isalpha():
            scaled = SuggestedOption("column", f"i={column_spec(place, self._header)}*100")
            suggestions.append(Suggestion("If the rates are fractions:", (scaled,)))
        self._messages.warn(f"in the column i, {doubt}", *suggestions)

    def _is_rate_a_month(self) -> bool:
        """Whether the column of rates says that it is monthly, beside monthly payments, and its rates are that low."""
        title = self._header[self._inputs["i"]] if "i" in self._inputs else ""
        is_low = all(row.py == 12 and "i" in row and abs(row.number("i")) < ANNUAL_LOOKING for row in self._rows)
        return is_low and bool(re.search("(?i)monthly|per month", title)) and not re.search(r"(?i)\*|compound", title)

    def _warn_of_monthly_rate(self) -> None:
        title = self._header[self._inputs["i"]]
        are_fractions = self._fraction_doubt() and all(row.number("i") < _LOWEST_MONTHLY for row in self._rows)
        yearly = SuggestedOption("column", f"i={title}*{1200 if are_fractions else 12}")
        self._messages.warn(f"{title} is read as a percent a year", Suggestion("If it is for a month:", (yearly,)))

    def _months(self) -> str | None:
        """Why the terms look like months, if they do and py is not set."""
        if "n" not in self._inputs or "py" in (*self._inputs, *self._defaults):
            return None
        place = self._inputs["n"]
        column = self._columns["n"]
        title = self._header[place]
        if any(isinstance(term, Quantity) and term.months for term in column.values.settings):
            if term := next((text for text in column.texts.cells if text.endswith("mo")), None):
                return f"py is not set, so payments are yearly, though {title} has {term}"
            return None
        if months_in_column(self._sheet, place) == 1:
            return f"{title} counts months, and py is not set, so i is a rate a month"
        terms = [row.number("n") for row in self._rows if "n" in row and row.number("n").is_finite()]
        is_term = "term" in title.lower() or "n" in self._found.usual
        if is_term and terms and max(terms) >= _MONTHS_LOOKING and not any(term % 6 for term in terms):
            return f"py is not set, so {brief(max(terms))} in {title} is that many years"
        return None

    def _check_growing_loans(self, chosen: Collection[str]) -> None:
        """Notice payments with their loan's sign. They add to it and, unlike a rate, that balance has an answer."""
        found = self._found
        titles = {name: self._header[self._inputs[name]] for name in ("pv", "pmt") if name in self._inputs}
        if found.target != "fv" or len(titles) < 2:
            return
        if not any(is_titled(title, LOAN_TITLES[name]) for name, title in titles.items()):
            return
        products = [product for row in self._rows if (product := row.number("pv") * row.number("pmt"))]
        if not products or min(products) < 0:
            return
        cause = f"{titles['pv']} and {titles['pmt']} have one sign, so the payments add to the balance"
        (turning,) = sign_suggestions([frozenset(titles)], self._header, found, self._defaults)
        turning = turning._replace(meaning="If they repay it:")
        is_unsigned = all(row.number("pv") >= 0 for row in self._rows)
        if is_unsigned and "pmt" not in chosen and titles.keys() & found.usual:
            as_they_are = tuple(column_option(name, self._inputs[name], self._header) for name in titles)
            raise BadInput(cause, suggestions=[turning, Suggestion("If they do add to it:", as_they_are)])
        self._messages.warn(cause, turning)

    def _check_unused(self) -> None:
        found = self._found
        known = (*found.places, *self._defaults, found.target)
        free = [place for place in range(len(self._header)) if place not in found.places.values()]
        for name, titles in {**LOAN_TITLES, **LOOK_ALIKES}.items():
            if name in known:
                continue
            alike = (place for place in free if is_titled(self._header[place], titles) and self._fits(name, place))
            if (place := next(alike, None)) is not None:
                # Once the run has enough amounts, the titles that it took for want of any are passed over.
                kept = [
                    column_option(each, found.places[each], self._header) for each in found.usual if each in AMOUNTS
                ]
                use = Suggestion(f"If it holds {name}:", (self._use(name, place), *kept))
                self._messages.warn(f"the column {self._header[place]} is not used", use)
            elif free and name in ("pv", "pmt"):
                self._messages.note(f"there is no column for {name}, so it is 0; --column {name}=HEADER names one")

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
