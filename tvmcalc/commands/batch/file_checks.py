"""Slips in how a whole file was made, which its first rows show."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from tvmcalc.commands.registers.checks import slip_notes
from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.precision import brief
from tvmcalc.files.cells.numbers import read_either_way
from tvmcalc.files.choosing.header import column_option, column_spec, months_in_column, negating_option
from tvmcalc.language.evaluation.rate_checks import fraction_note
from tvmcalc.language.evaluation.settings import check_registers
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS

from .one_way import sign_suggestions
from .register_column import SPREADSHEET_TIMINGS
from .register_titles import LOAN_TITLES, LOOK_ALIKES, SAMPLE_ROWS, is_titled
from .solver import Batch, ReadBlock

_SET_PY = "for monthly payments add --py 12"
# A term this long, where every term is whole half years, is more likely months than years.
_MONTHS_LOOKING = 36


class TapeSlips:
    """`samples` are each column's first cells."""

    def __init__(self, batch: Batch, block: ReadBlock, samples: Sequence[Sequence[str]]) -> None:
        self._batch = batch
        self._block = block
        self._samples = samples
        self._header = batch.sheet.header
        self._inputs = batch.found.inputs
        self._rows = [block.registers(row, batch.defaults) for row in range(len(block.rows.numbers))[:SAMPLE_ROWS]]

    def notes(self, chosen: Collection[str]) -> list[str]:
        """`chosen` are the registers that --column names."""
        months = self._months()
        in_first_row = [note for note in self._first_row() if not (months and note.startswith("py is 1"))]
        notes = [months, self._fractions(), self._growing_loans(chosen), self._replaced(), *self._unused()]
        return [*filter(None, notes), *(f"in the first row, {note}" for note in in_first_row)]

    def _first_row(self) -> list[str]:
        first = self._rows[0]
        with suppress(BadInput, ArithmeticError):
            check_registers(first)
            return list(slip_notes(first, first.problem(), self._batch.found.target))
        return []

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
        """Someone who is checking a tape would take the answers for its own figures."""
        place = self._batch.found.places.get(self._batch.found.target)
        if place is None or not self._samples[place]:
            return None
        return f"the answers replace the column {self._header[place]}; to see both, give that column another title"

    def _months(self) -> str | None:
        if "n" not in self._inputs or "py" in (*self._inputs, *self._batch.defaults):
            return None
        place = self._inputs["n"]
        column = self._block.columns["n"]
        title = self._header[place]
        if any(isinstance(term, Quantity) and term.months for term in column.values.settings):
            if term := next((text for text in column.texts.cells if text.endswith("mo")), None):
                return f"py is not set, so payments are yearly, though {title} has {term}; {_SET_PY}"
            return None
        if months_in_column(self._batch.sheet, place) == 1:
            return f"{title} counts months, and py is not set, so i is a rate a month; for a rate a year add --py 12"
        terms = [row.number("n") for row in self._rows if "n" in row and row.number("n").is_finite()]
        is_term = "term" in title.lower() or "n" in self._batch.found.usual
        if is_term and terms and max(terms) >= _MONTHS_LOOKING and not any(term % 6 for term in terms):
            return f"py is not set, so {brief(max(terms))} in {title} is that many years; {_SET_PY}"
        return None

    def _growing_loans(self, chosen: Collection[str]) -> str | None:
        """A loan's payments with the sign of the loan add to it. Unlike a rate, such a balance has an answer."""
        found = self._batch.found
        titles = {name: self._header[self._inputs[name]] for name in ("pv", "pmt") if name in self._inputs}
        if found.target != "fv" or len(titles) < 2:
            return None
        if not any(is_titled(title, LOAN_TITLES[name]) for name, title in titles.items()):
            return None
        products = [product for row in self._rows if (product := row.number("pv") * row.number("pmt"))]
        if not products or min(products) < 0:
            return None
        cause = f"{titles['pv']} and {titles['pmt']} have one sign, so the payments add to the balance"
        (suggestion,) = sign_suggestions([frozenset(titles)], self._header, found, self._batch.defaults)
        if "pmt" in chosen or not titles.keys() & found.usual:
            return f"{cause}; if they repay it, add {suggestion.options}"
        as_they_are = tuple(column_option(name, self._inputs[name], self._header) for name in titles)
        raise BadInput(cause, suggestions=[suggestion, Suggestion("If they do add to it:", as_they_are)])

    def _unused(self) -> Iterator[str]:
        found = self._batch.found
        known = (*found.places, *self._batch.defaults, found.target)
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
        """A loan's payments and its balloon go against the loan, whatever sign the file gives them."""
        numbers = map(read_either_way, self._samples[place])
        size = next((Decimal(number.text) for number in numbers if number and Decimal(number.text)), 0)
        other = "pmt" if name == "pv" else "pv"
        if name in AMOUNTS and any(size * row.number(other) > 0 for row in self._rows):
            return negating_option(name, place, self._header)
        return column_option(name, place, self._header)
