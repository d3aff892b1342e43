"""Which payment is meant by a number, a time such as 5y, or a date."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_periods
from tvmcalc.core.limits import check_rows
from tvmcalc.language.times import whole_periods
from tvmcalc.parameters.calendar import When
from tvmcalc.parameters.events import Span

End = Literal["first", "last", "only"]


class Numbering(NamedTuple):
    """Payments `py` times a year, the first of them on `start` if that is known. `name` is the parameter being read."""

    py: Decimal
    start: date | None = None

    def number(self, when: When, name: str, end: End = "only") -> int:
        """What starts at 5y starts with the payment after those five years."""
        if isinstance(when, date):
            return self._by_date(when, name, end)
        number = whole_periods(when, self.py, f"`{name}`", 1)
        return number + 1 if end == "first" and not when.number else number

    def numbers(self, spans: Iterable[Span], name: str) -> list[int]:
        return [number for span in spans for number in self._range(span, name)]

    def date_of(self, number: int) -> date | None:
        return add_periods(self.start, number - 1, self.py) if self.start else None

    def _range(self, span: Span, name: str) -> range:
        first = self.number(span.first, name, "first" if span.is_range else "only") if span.first else 1
        if not span.is_range:
            last = first
        elif span.last:
            last = self.number(span.last, name, "last")
        else:
            raise BadInput(f"the range in `{name}` needs an end")
        check_rows(last, f"`{name}`")
        if last < first:
            raise BadInput(f"the range {first}..{last} runs backwards")
        return range(first, last + 1)

    def _by_date(self, day: date, name: str, end: End) -> int:
        """The first payment on or after the day or, to end a range, the last on or before it."""
        start = self.start
        if start is None:
            raise BadInput(
                f"a date in `{name}` needs the date of the first payment", "Give `start`, or a payment's number."
            )
        if day < start and end != "first":
            raise BadInput(f"{day} in `{name}` is before the first payment, on {start}")
        periods = range(int(max((day - start).days, 0) * self.py / 360) + 2)
        if end == "last":
            return bisect_right(periods, day, key=lambda count: add_periods(start, count, self.py))
        return bisect_left(periods, day, key=lambda count: add_periods(start, count, self.py)) + 1
