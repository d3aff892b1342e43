"""Which payment is meant by a number, a time such as 5y, or a date."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_rows
from tvmcalc.core.loans.due_dates import DueDates, due_dates
from tvmcalc.core.loans.schedule import ByPayment
from tvmcalc.core.precision import ZERO
from tvmcalc.language.quantity import whole_periods
from tvmcalc.parameters.calendar import When
from tvmcalc.parameters.events import Event, Span

End = Literal["first", "last", "only"]


class Numbering(NamedTuple):
    """Payments `py` times a year, on `dates` if those are known. `name` is the parameter being read."""

    py: Decimal
    dates: DueDates | None = None

    def number(self, when: When, name: str, end: End = "only") -> int:
        """The number of the payment that is meant. What starts at 5y starts with the payment after those five years."""
        if isinstance(when, date):
            return self._by_date(when, name, end)
        number = whole_periods(when, self.py, f"`{name}`", 1)
        return number + 1 if end == "first" and not when.number else number

    def numbers(self, spans: Iterable[Span], name: str, final: int | None) -> set[int]:
        """The numbers of all the payments in the spans. A range that was left open runs to payment `final`."""
        return {number for span in spans for number in self._range(span, name, final)}

    def amounts(self, events: Iterable[Event], name: str) -> ByPayment:
        """The events' sizes, by payment. One that names no payment comes with all of them."""
        once: dict[int, Decimal] = {}
        onward: dict[int, Decimal] = {}
        stepped: dict[tuple[int, int], Decimal] = {}
        for amount, given in events:
            span = given or Span(None, is_range=True)
            if not span.is_range or span.last is not None:
                for number in self._range(span, name, None):
                    once[number] = once.get(number, ZERO) + abs(amount)
                continue
            first, step = self._first(span, name), self._step(span, name)
            if amount and step == 1:
                onward[first] = onward.get(first, ZERO) + abs(amount)
            elif amount:
                stepped[first, step] = stepped.get((first, step), ZERO) + abs(amount)
        return ByPayment(once, onward, stepped)

    def date_of(self, number: int) -> date | None:
        return self.dates.of(number) if self.dates else None

    def dates_meant(self, events: Iterable[Event], name: str) -> Iterator[tuple[date, date | None]]:
        """Each single date among the events, with that of the payment that it stands for."""
        for _, span in events:
            if span and not span.is_range and isinstance(span.first, date):
                yield span.first, self.date_of(self.number(span.first, name, "first"))

    def _first(self, span: Span, name: str) -> int:
        if span.first is None:
            return 1
        return self.number(span.first, name, "first" if span.is_range else "only")

    def _step(self, span: Span, name: str) -> int:
        return 1 if span.step is None else whole_periods(span.step, self.py, f"the step in `{name}`", 1)

    def _range(self, span: Span, name: str, final: int | None) -> range:
        first = self._first(span, name)
        if not span.is_range:
            last = first
        elif span.last is not None:
            last = self.number(span.last, name, "last")
        elif final is not None:
            last = max(final, first)
        else:
            raise BadInput(f"the range in `{name}` needs an end, since the loan has no term", "Give one, or set n.")
        check_rows(last, f"`{name}`")
        if last < first:
            raise BadInput(f"the range {first}..{last} runs backwards")
        return range(first, last + 1, self._step(span, name))

    def _by_date(self, day: date, name: str, end: End) -> int:
        """The first payment on or after the day or, to end a range, the last on or before it."""
        if self.dates is None:
            raise BadInput(
                f"a date in `{name}` needs the date of the first payment", "Give `start`, or a payment's number."
            )
        start = self.dates.of(1)
        if day < start and end != "first":
            raise BadInput(f"{day} in `{name}` is before the first payment, on {start}")
        numbers = range(1, int(max((day - start).days, 0) * self.py / 360) + 3)
        if end == "last":
            return bisect_right(numbers, day, key=self.dates.of)
        return bisect_left(numbers, day, key=self.dates.of) + 1


def numbering_of(
    terms: Problem, start: date | None, loan_date: date | None = None, due_day: int | None = None
) -> Numbering:
    if start is None and loan_date is None and due_day is None:
        return Numbering(terms.py)
    return Numbering(terms.py, due_dates(terms, start, loan_date, due_day))
