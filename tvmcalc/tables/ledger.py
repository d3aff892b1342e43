"""Files of amounts in time, read whole: cash flows, and a fund's deposits and balances."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ..core.errors import BadInput, TvmError
from ..core.limits import check_flows, check_input, check_periods
from ..language.dates import looks_like_date, read_date, readings, settle_order
from .cells import looks_like_number, plain_numbers, read_number
from .header import Wanted, missing_column
from .marks import Marks
from .reader import Reading, read_sheet
from .sheet import BARE_LIST, Rows, Sheet
from .source import Source

WHEN = {"date": ("dates", "datum", "fecha"), "time": ("t", "period", "year", "years")}
_CALENDAR_YEAR = 1800


class Ledger(NamedTuple):
    """By row. An empty cell is None. `faults` has, by index, why a row cannot be read."""

    values: Mapping[str, Sequence[Decimal | None]]
    whens: Sequence[Decimal | date | None]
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
    places = _places(sheet, rows, wanted, next(iter(amounts)), notes)
    numeric = {name: index for name, index in places.items() if name not in ("date", "label")}
    marks = Marks(sheet._replace(blocks=iter([rows])), dict.fromkeys(numeric.values(), False), reading.decimal, notes)
    list(marks.blocks())
    faults = {row: BadInput(fault) for row, fault in rows.faults.items()}
    values = {name: _numbers(rows.columns[index], marks[index], name, faults) for name, index in numeric.items()}
    whens: Sequence[Decimal | date | None] = [None] * len(rows.numbers)
    if "date" in places:
        whens = _dates(sheet, rows, places["date"], reading.dates, faults)
    elif "time" in places:
        whens = _times(values.pop("time"), sheet.header[places["time"]], faults, notes)
    for row, fault in faults.items():
        faults[row] = BadInput(f"{sheet.place(rows.numbers[row])}: {fault.message}", fault.hint)
    labels = [cell.strip() for cell in rows.columns[places["label"]]] if label else []
    return Ledger(values, whens, labels, faults)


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


def _places(sheet: Sheet, rows: Rows, wanted: Wanted, needed: str, notes: list[str]) -> dict[str, int]:
    """Columns by their names, and where names say nothing, by what they hold."""
    places = wanted.locate(sheet.header)
    samples = [[cell.strip() for cell in column[:50] if cell.strip()] for column in rows.columns]
    dated = [index for index, cells in enumerate(samples) if 2 * sum(map(looks_like_date, cells)) > len(cells)]
    if places.get("time") in dated and "date" not in places:
        places["date"] = places["time"]
    if (
        "date" not in places
        and "time" not in wanted.chosen
        and (dated := [i for i in dated if i not in places.values()])
    ):
        if len(dated) > 1:
            raise missing_column("date", sheet.header)
        places["date"] = dated[0]
        notes += [f"the dates are taken from the column {sheet.header[dated[0]]}"] * sheet.named
    if "time" in wanted.chosen:
        places.pop("date", None)
    elif "date" in places:
        places.pop("time", None)
    rest = [index for index in range(len(sheet.header)) if index not in places.values()]
    if not sheet.named and len(rest) == 2 and not places:
        places["time"] = rest.pop(0)
        notes.append("there is no header, so the columns are taken as times and amounts")
    rest = rest if len(rest) == 1 else [index for index in rest if any(map(looks_like_number, samples[index]))]
    if needed != "amount" and "date" not in places and "time" not in places:
        raise missing_column("time or date", sheet.header, "Name it with --column date=HEADER.")
    if needed not in places:
        if needed != "amount" or len(rest) != 1:
            raise missing_column(needed, sheet.header)
        places[needed] = rest[0]
        notes += [f"the amounts are taken from the column {sheet.header[rest[0]]}"] * sheet.named
    elif rest and "date" not in places and "time" not in places:
        notes.append(f"the flows are taken one period apart; for times, add --column 'time={sheet.header[rest[0]]}'")
    return places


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
) -> Sequence[Decimal | None]:
    for row, time in enumerate(times):
        try:
            if time is None:
                raise BadInput("the row has no time")
            check_periods(time, "the time")
        except BadInput as error:
            faults.setdefault(row, error)
    first = min((time for time in times if time is not None), default=0)
    if first < _CALENDAR_YEAR or not title.lower().startswith("year"):
        return times
    notes.append(f"the year {first} is taken as time 0")
    return [None if time is None else time - first for time in times]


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
