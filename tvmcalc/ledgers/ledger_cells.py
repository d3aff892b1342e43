"""A ledger's columns of numbers and of times. What cannot be read is a fault of its row."""

from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input, check_periods
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import ZERO
from tvmcalc.files.cells.coded import PlainColumn
from tvmcalc.files.cells.numbers import negated, plain_numbers, read_number
from tvmcalc.language.quantity import Quantity

_CALENDAR_YEAR = 1800


def read_numbers(cells: Sequence[str], mark: str, name: str, faults: dict[int, BadInput]) -> Sequence[str]:
    """Each as a plain number, or nothing."""
    if isinstance(cells, PlainColumn) and mark == ".":
        return cells
    texts, odd = plain_numbers(cells, mark, is_rate=False)
    for row in odd:
        try:
            number = read_number(cells[row], mark)
            if cells[row].strip() and (number is None or number.unit):
                raise BadInput(f"cannot read the {name} {cells[row].strip()[:40]!r}")
            if number:
                check_input(Decimal(number.text), f"the {name}")
                texts[row] = number.text
        except BadInput as error:
            faults.setdefault(row, error)
    return texts


def sizes_of(amounts: Sequence[str]) -> list[float]:
    if isinstance(amounts, PlainColumn):
        return list(amounts.doubles.data)
    return list(map(float, amounts if all(amounts) else [amount or "0" for amount in amounts]))


def netted(outgoing: str, incoming: str) -> str:
    """Some banks sign their debits, and some do not."""
    if not outgoing:
        return incoming
    outgoing = negated(outgoing.lstrip("-"))
    return str(Decimal(incoming) + Decimal(outgoing)) if incoming else outgoing


def read_times(
    texts: Sequence[str], months: int, faults: dict[int, BadInput], messages: Messages
) -> list[Quantity | None]:
    """`months` are those in the column's unit, or 0 if it counts periods."""
    numbers = {text: Decimal(text) for text in set(texts) if text}
    errors = {"": BadInput("the row has no time")}
    for text, number in numbers.items():
        try:
            check_periods(number, "the time")
        except BadInput as error:
            errors[text] = error
    for row, text in enumerate(texts):
        if text in errors:
            faults.setdefault(row, errors[text])
    origin = min(numbers.values(), default=ZERO)
    if months == 12 and origin >= _CALENDAR_YEAR:
        messages.note(f"the year {origin} is taken as time 0")
    else:
        origin = ZERO
    times = {
        text: Quantity(ZERO, months=months * (number - origin)) if months else Quantity(number)
        for text, number in numbers.items()
    }
    return list(map(times.get, texts))
