"""Which columns of a ledger hold what: by their names, and where names say nothing, by their cells."""

from __future__ import annotations

from collections.abc import Sequence

from tvmcalc.language.dates import looks_like_date, readings

from .cells import looks_like_number
from .header import Wanted, missing_column
from .sheet import Rows, Sheet

SIDES = ("debit", "credit")


def find_columns(sheet: Sheet, rows: Rows, wanted: Wanted, needed: str, notes: list[str]) -> dict[str, int]:
    """It has the column `needed`, or both SIDES in place of amounts."""
    places = wanted.locate(sheet.header)
    if needed in places or not all(side in places for side in SIDES):
        places = {name: index for name, index in places.items() if name not in SIDES}
    samples = [[cell.strip() for cell in column[:50] if cell.strip()] for column in rows.columns]
    _find_dates(sheet, samples, wanted, places, notes)
    rest = [index for index in range(len(sheet.header)) if index not in places.values()]
    if not sheet.named and len(rest) == 2 and not places:
        places["time"] = rest.pop(0)
        notes.append("there is no header, so the columns are taken as times and amounts")
    numeric = [index for index in rest if any(map(looks_like_number, samples[index]))]
    is_timed = "date" in places or "time" in places
    if needed != "amount" and not is_timed:
        raise missing_column("time or date", sheet.header, "Name it with --column date=HEADER.")
    if "debit" in places:
        debit, credit = (sheet.header[places[side]] for side in SIDES)
        notes.append(f"the amounts are taken as {credit} less {debit}")
    elif needed not in places:
        candidates = rest if len(rest) == 1 else numeric
        if needed != "amount" or len(candidates) != 1:
            raise missing_column(needed, sheet.header)
        places[needed] = candidates[0]
        notes += [f"the amounts are taken from the column {sheet.header[candidates[0]]}"] * sheet.named
    if not is_timed and (unused := [index for index in rest if index not in places.values() and samples[index]]):
        notes.append(f"the flows are taken one period apart{_offer(sheet, samples, unused, numeric)}")
    return places


def _find_dates(
    sheet: Sheet, samples: list[list[str]], wanted: Wanted, places: dict[str, int], notes: list[str]
) -> None:
    """Leaves `places` with dates or with times, never both."""
    if "time" in wanted.chosen:
        places.pop("date", None)
        return
    dated = [index for index, cells in enumerate(samples) if 2 * sum(map(looks_like_date, cells)) > len(cells)]
    if "date" not in places and places.get("time") in dated:
        places["date"] = places["time"]
    if "date" not in places and (dated := [index for index in dated if index not in places.values()]):
        if len(dated) > 1:
            raise missing_column("date", sheet.header)
        places["date"] = dated[0]
        notes += [f"the dates are taken from the column {sheet.header[dated[0]]}"] * sheet.named
    if "date" in places:
        places.pop("time", None)


def _offer(sheet: Sheet, samples: list[list[str]], unused: Sequence[int], numeric: Sequence[int]) -> str:
    """How to use a column that might say when the flows fall, such as one of dates like 20270131."""
    for index in unused:
        if all(map(readings, samples[index])):
            return f"; for dates, add --column 'date={sheet.header[index]}'"
    timed = next((index for index in unused if index in numeric), None)
    return "" if timed is None else f"; for times, add --column 'time={sheet.header[timed]}'"
