"""Files of amounts in time, read whole: cash flows, and a fund's deposits and balances."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_flows, check_input, check_periods
from tvmcalc.core.precision import ZERO
from tvmcalc.language.dates import read_date, readings, settle_order
from tvmcalc.language.quantity import Quantity

from .cells import plain_numbers, read_number
from .header import Wanted, is_data, months_in_unit
from .ledger_columns import find_columns
from .marks import Marks
from .reader import Reading, read_sheet
from .sheet import BARE_LIST, Rows, Sheet
from .source import Source

WHEN = {"date": ("dates", "datum", "fecha"), "time": ("t", "period", "year", "years", "time (years)")}
_CALENDAR_YEAR = 1800
_TOTAL = re.compile(r"\s*(?:grand |net |transactions? )?(?:totals?|summe?|gesamt)\b", re.I)


class Ledger(NamedTuple):
    """By row. An empty cell is None. `faults` has, by index, why a row cannot be read."""

    values: Mapping[str, Sequence[Decimal | None]]
    whens: Sequence[Quantity | date | None]
    labels: Sequence[str]
    faults: Mapping[int, BadInput]
    words: Sequence[str] = ()


def read_ledger(reading: Reading, amounts: Mapping[str, Sequence[str]], label: str, notes: list[str]) -> Ledger:
    """The first of `amounts` must be there. `label` is the header of a text column to keep, if any.

    A list in the notation of the command line comes back as `words`.
    """
    wanted = Wanted({**amounts, **WHEN}, {**reading.columns, **({"label": label} if label else {})})
    with Source(reading.path, reading.encoding) as source:
        sheet = read_sheet(source, reading, wanted, notes)
        rows = _whole(sheet, source.name)
    if (
        sheet.form == BARE_LIST
        and "amount" in amounts
        and re.search("@|[0-9]x[0-9]", " ".join(rows.columns[0]).lower())
    ):
        return Ledger({}, [], [], {}, rows.columns[0])
    places = find_columns(sheet, rows, wanted, next(iter(amounts)), notes)
    numeric = {name: index for name, index in places.items() if name not in ("date", "label")}
    marks = Marks(sheet._replace(blocks=iter([rows])), dict.fromkeys(numeric.values(), False), reading.decimal, notes)
    list(marks.blocks())
    faults = {row: BadInput(fault) for row, fault in rows.faults.items()}
    values = {name: _numbers(rows.columns[index], marks[index], name, faults) for name, index in numeric.items()}
    if "debit" in values:
        values["amount"] = list(map(_net, values.pop("debit"), values.pop("credit")))
    whens: Sequence[Quantity | date | None] = [None] * len(rows.numbers)
    if "date" in places:
        whens = _dates(sheet, rows, places["date"], reading.dates, faults)
    elif "time" in places:
        whens = _times(values.pop("time"), sheet.header[places["time"]], faults, notes)
    end = _end_of_data(sheet, rows, values, whens, notes)
    faults = {
        row: BadInput(f"{sheet.place(rows.numbers[row])}: {fault.message}", fault.hint)
        for row, fault in faults.items()
        if row < end
    }
    labels = [cell.strip() for cell in rows.columns[places["label"]][:end]] if label else []
    return Ledger({name: column[:end] for name, column in values.items()}, whens[:end], labels, faults)


def _net(debit: Decimal | None, credit: Decimal | None) -> Decimal | None:
    """Some banks sign their debits, and some do not."""
    return None if debit is None and credit is None else (credit or ZERO) - abs(debit or ZERO)


def _end_of_data(
    sheet: Sheet,
    rows: Rows,
    values: Mapping[str, Sequence[Decimal | None]],
    whens: Sequence[Quantity | date | None],
    notes: list[str],
) -> int:
    """Where a footer starts: a total that adds up, or lines of text under rows that have dates or times."""
    end = len(rows.numbers)
    while whens[0] is not None and whens[end - 1] is None and _is_remark([cells[end - 1] for cells in rows.columns]):
        end -= 1
    amounts = values.get("amount", ())
    if amounts and end > 2 and whens[end - 1] is None and any(_TOTAL.match(cells[end - 1]) for cells in rows.columns):
        if amounts[end - 1] == sum(filter(None, amounts[: end - 1])):
            end -= 1
        elif whens[0] is None:
            notes.append(f"{sheet.place(rows.numbers[end - 1])} is not the sum of the others, so it counts as a flow")
    if end < len(rows.numbers):
        notes.append(f"a total or a footer is left out, from {sheet.place(rows.numbers[end])} on")
    return end


def _is_remark(cells: Sequence[str]) -> bool:
    """A sentence, as against a row of data that is damaged."""
    return len(" ".join(cells).split()) > max(len(cells), 3) and not any(map(is_data, cells))


def _whole(sheet: Sheet, name: str) -> Rows:
    columns: list[list[str]] = [[] for _ in sheet.header]
    numbers: list[int] = []
    faults: dict[int, str] = {}
    for rows in sheet.blocks:
        faults |= {len(numbers) + row: fault for row, fault in rows.faults.items()}
        numbers += rows.numbers
        check_flows(len(numbers))
        for column, cells in zip(columns, rows.columns, strict=True):
            column += cells
    if not numbers:
        raise BadInput(f"{name} has no rows of data")
    return Rows(columns, numbers, faults)


def _numbers(cells: Sequence[str], mark: str, name: str, faults: dict[int, BadInput]) -> list[Decimal | None]:
    texts, odd = plain_numbers(cells, mark, is_rate=False)
    values = [Decimal(text) if text else None for text in texts]
    for row in odd:
        try:
            number = read_number(cells[row], mark)
            if cells[row].strip() and (number is None or number.unit):
                raise BadInput(f"cannot read the {name} {cells[row].strip()[:40]!r}")
            values[row] = check_input(Decimal(number.text), f"the {name}") if number else None
        except BadInput as error:
            faults.setdefault(row, error)
    return values


def _times(
    times: Sequence[Decimal | None], title: str, faults: dict[int, BadInput], notes: list[str]
) -> list[Quantity | None]:
    for row, time in enumerate(times):
        try:
            if time is None:
                raise BadInput("the row has no time")
            check_periods(time, "the time")
        except BadInput as error:
            faults.setdefault(row, error)
    first = min((time for time in times if time is not None), default=0)
    if months_in_unit(title) != 12 and not title.lower().startswith("year"):
        return [None if time is None else Quantity(time) for time in times]
    origin = first if first >= _CALENDAR_YEAR else 0
    notes += [f"the year {first} is taken as time 0"] * bool(origin)
    return [None if time is None else Quantity(ZERO, months=12 * (time - origin)) for time in times]


def _dates(sheet: Sheet, rows: Rows, index: int, order: str | None, faults: dict[int, BadInput]) -> list[date | None]:
    cells = [cell.strip() for cell in rows.columns[index]]
    distinct = dict.fromkeys(cells)
    order = order or settle_order(distinct)
    days: dict[str, date | TvmError] = {}
    for text in distinct:
        try:
            days[text] = read_date(text, order) if text else BadInput("the row has no date")
        except TvmError as error:
            if len(readings(text)) == 2:
                where = sheet.place(rows.numbers[cells.index(text)])
                raise BadInput(f"{where}: {error.message}, and no other date settles it", error.hint) from None
            days[text] = error
    found = list(map(days.__getitem__, cells))
    for row, day in enumerate(found):
        if isinstance(day, TvmError):
            faults.setdefault(row, BadInput(day.message, day.hint))
    return [day if isinstance(day, date) else None for day in found]
