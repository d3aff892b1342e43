"""Arguments that a spreadsheet would take without a word, and that were probably meant otherwise."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import brief
from tvmcalc.language.syntax.dates import looks_like_date

from .slots import ReadAs, Slot
from .syntax import Piece, Shape
from .values import EARLY_SERIAL, Value, as_list, numbered_day

_PERIODS_A_YEAR = (2, 4, 12, 24, 26, 52, 360, 365)


def argument_notes(slot: Slot, piece: Piece, value: Value, in_percent: set[str]) -> Iterator[str]:
    """Notes on a rate or a date that was probably meant otherwise. `in_percent` holds names such as i."""
    if piece.shape is Shape.LIST and isinstance(value, list) and len(value) == len(piece.parts):
        items = list(zip(piece.parts, value, strict=True))
    else:
        items = [(piece, each) for each in as_list(value)]
    for item, number in items:
        if not isinstance(number, Decimal):
            continue
        if slot.read_as is ReadAs.RATE and _looks_like_percent(item, number, in_percent):
            yield _percent_note(slot.name, item, number)
            return
        if slot.read_as is ReadAs.DATE and 0 <= number < EARLY_SERIAL:
            yield f"{brief(number)} is read as the day number of {numbered_day(number)}"
            return


def check_unquoted_date(piece: Piece) -> None:
    """Refuse 1/31/2027 where a date belongs, since it would be a division."""
    for item in piece.parts if piece.shape is Shape.LIST else [piece]:
        if item.shape is Shape.CHAIN and looks_like_date(item.text):
            raise item.blame(BadInput(f"{item.text} would be arithmetic", f'Put a date in quotes: "{item.text}".'))


def check_typed_date(call: Piece, found: date) -> None:
    """Refuse a day that is typed out and does not exist. DATE still carries a sum over into the next month."""
    _, month, day = call.parts
    if month.shape is not Shape.NUMBER:
        return
    if not 1 <= month.number < 13:
        culprit = month
    elif day.shape is Shape.NUMBER and day.number > 28 and int(day.number) != found.day:
        culprit = day
    else:
        return
    hint = f"DATE takes the year, the month and the day. A spreadsheet carries this over to {found}."
    raise culprit.blame(BadInput(f"{call.text} is an impossible date", hint))


def _looks_like_percent(piece: Piece, rate: Decimal, in_percent: set[str]) -> bool:
    """Whether a rate is typed as 6.5, 6.5/12 or the register i."""
    if any(part.shape is Shape.PERCENT for part in piece.walk()):
        return False
    if _is_shared_out(piece):
        rate *= piece.parts[1].number
        piece = piece.parts[0]
    return rate >= 1 or (piece.shape is Shape.NAME and piece.name.lower() in in_percent)


def _is_shared_out(piece: Piece) -> bool:
    return piece.shape is Shape.CHAIN and piece.operators == "/" and piece.parts[1].number in _PERIODS_A_YEAR


def _percent_note(name: str, piece: Piece, rate: Decimal) -> str:
    reading = f"{name} is a fraction, so {brief(rate, 6)} is {brief(100 * rate, 6)} %"
    head = piece.parts[0] if _is_shared_out(piece) else piece
    if head.shape not in (Shape.NUMBER, Shape.NAME, Shape.REFERENCE) or ":" in head.name:
        return reading
    retyped = f"{head.text}%/{piece.parts[1].text}" if _is_shared_out(piece) else f"{head.text}%"
    return f"{reading}; for a percent, type {retyped}"
