"""Times that are more likely dates than counts of periods."""

from collections.abc import Collection, Iterable
from datetime import date, timedelta
from decimal import Decimal

from tvmcalc.core.interest.daycount import DAY_ZERO
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.times import is_compact_date
from tvmcalc.parameters.flows import CashFlows

# A spreadsheet's day numbers, from 1954 to 2091.
_DAY_NUMBERS = range(20_000, 70_000)
_YEARS = range(1900, 2200)


def _numbers(whens: Iterable[Quantity | date | None]) -> list[Decimal]:
    """The times, if the first flow has one and all are as large as years."""
    numbers = []
    for when in whens:
        if isinstance(when, Quantity) and when.number >= _YEARS.start:
            numbers.append(when.number)
        elif when or not numbers:
            return []
    return numbers


def _all_in(numbers: Collection[Decimal], span: range) -> bool:
    return bool(numbers) and span.start <= min(numbers) and max(numbers) < span.stop


def dates_as_times_note(whens: Iterable[Quantity | date | None]) -> str | None:
    if not (numbers := _numbers(whens)) or min(numbers) < _DAY_NUMBERS.start:
        return None
    first = min(numbers)
    if _all_in(numbers, _DAY_NUMBERS):
        meaning = f"a spreadsheet's day number, write it as {DAY_ZERO + timedelta(int(first))}"
    elif all(is_compact_date(f"{number}01") for number in numbers):
        meaning = f"a year and a month, write it as {first // 100}-{first % 100:02}-01"
    elif all(is_compact_date(str(number)) for number in numbers):
        meaning = "a date, name its column with `column date=HEADER`"
    else:
        return None
    return f"the time {first} is taken as that many periods; if it is {meaning}"


def times_note(given: CashFlows, counts_from_zero: bool) -> str | None:
    """A note on times that look like dates. Calendar years matter only where the flows count from zero."""
    whens = [payment.when for payment in given.payments]
    if counts_from_zero and _all_in(numbers := _numbers(whens), _YEARS):
        first = min(numbers)
        return f"the first flow is {first} periods after time 0; if that is a year, count from it, with 0 for {first}"
    return dates_as_times_note(whens)
