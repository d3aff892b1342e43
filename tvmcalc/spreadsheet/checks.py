"""Arguments that a spreadsheet would take without a word, and that were probably meant otherwise."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import brief
from tvmcalc.language.evaluation.rate_checks import ANNUAL_LOOKING, LONG_TERM, PERIODS_A_YEAR
from tvmcalc.language.syntax.dates import looks_like_date
from tvmcalc.language.syntax.readings import grouping_warning

from .percents import Percents
from .slots import Argument, ReadAs, Slot
from .syntax import Piece
from .values import EARLY_SERIAL, BadArgument, Value, as_list, numbered_day


def argument_warning(slot: Slot, piece: Piece, value: Value, percents: Percents) -> str:
    """A warning on a rate or a date that was probably meant otherwise."""
    if piece.shape == "list" and isinstance(value, list) and len(value) == len(piece.parts):
        items = list(zip(piece.parts, value, strict=True))
    else:
        items = [(piece, each) for each in as_list(value)]
    for item, number in items:
        if not isinstance(number, Decimal):
            continue
        if slot.read_as is ReadAs.RATE and (
            warning := _percent_warning(slot.name, item, number, percents.went_into(item))
        ):
            return warning
        if slot.read_as is ReadAs.DATE and 0 <= number < EARLY_SERIAL:
            return f"{brief(number)} is read as the day number of {numbered_day(number)}; for a date, use DATE"
    return ""


def check_unquoted_date(piece: Piece) -> None:
    """Refuse 1/31/2027 where a date belongs, since it would be a division."""
    for item in piece.parts if piece.shape == "list" else [piece]:
        if item.shape == "chain" and looks_like_date(item.text):
            raise item.blame(BadInput(f"{item.text} would be arithmetic", f'Put a date in quotes: "{item.text}".'))


def check_date_order(arguments: Mapping[str, Argument]) -> None:
    """A security is issued, then settled, and matures after that."""
    issue, settlement, maturity = map(arguments.get, ("issue", "settlement", "maturity"))
    if isinstance(settlement, date) and isinstance(maturity, date) and settlement >= maturity:
        raise BadArgument("settlement", f"on {settlement} is on or after maturity on {maturity}")
    if isinstance(issue, date) and isinstance(settlement, date) and issue > settlement:
        raise BadArgument("issue", f"on {issue} is after settlement on {settlement}")


def check_typed_date(call: Piece, found: date) -> None:
    """Refuse a day that is typed out and does not exist. DATE still carries a sum over into the next month."""
    _, month, day = call.parts
    if month.shape != "number":
        return
    if not 1 <= month.number < 13:
        culprit = month
    elif day.shape == "number" and day.number > 28 and int(day.number) != found.day:
        culprit = day
    else:
        return
    hint = f"DATE takes the year, the month and the day. A spreadsheet carries this over to {found}."
    raise culprit.blame(BadInput(f"{call.text} is an impossible date", hint))


def term_warning(pieces: Mapping[str, Piece], arguments: Mapping[str, Argument]) -> str:
    """The warning on a rate for a year beside a term in months, as in PMT(6.5%, 360, …)."""
    rate, periods = arguments.get("rate"), arguments.get("nper")
    if not (isinstance(rate, Decimal) and isinstance(periods, Decimal)):
        return ""
    typed = pieces["rate"]
    if typed.shape == "chain" or periods <= LONG_TERM or not ANNUAL_LOOKING <= 100 * rate < 100:
        return ""
    return (
        f"rate is for one period, so this is {brief(100 * rate, 6)} % in each of {brief(periods)} periods; "
        f"if it is for a year and they are months, type {typed.text}/12"
    )


def comma_warning(piece: Piece, least: int = 1) -> str | None:
    """The warning on 1,500 in a list, or in a call that would still have its `least` arguments if that were one."""
    parts = piece.parts
    if len(parts) <= least or piece.source[parts[0].end : parts[1].start].strip() != ",":
        return None
    items = piece.source[parts[0].start : parts[-1].end]
    # Among a call's arguments, only spaces after the other commas make one stand out.
    is_list = piece.text.startswith("{")
    return grouping_warning(items, are_amounts=is_list) if is_list or ", " in items else None


def _before_division(piece: Piece) -> Piece:
    """The 6.5 of 6.5/12, or the piece itself if it is not divided into periods."""
    is_divided = piece.operators == ("/",) and piece.parts[1].number in PERIODS_A_YEAR
    return piece.parts[0] if is_divided else piece


def _percent_warning(name: str, piece: Piece, rate: Decimal, is_in_percent: bool) -> str:
    """A warning if a rate is typed as 6.5, 6.5/12 or the register i."""
    if any(part.shape == "percent" for part in piece.walk()):
        return ""
    head, yearly, divided = _before_division(piece), rate, ""
    if head is not piece:
        yearly, divided = rate * piece.parts[1].number, f"/{piece.parts[1].text}"
    if yearly < 1 and not is_in_percent:
        return ""
    reading = f"{name} is a fraction, so {brief(rate, 6)} is {brief(100 * rate, 6)} %"
    if head.shape not in ("number", "name", "reference") or ":" in head.name:
        return f"{reading}; for a percent, divide it by 100"
    return f"{reading}; for a percent, type {head.text}%{divided}"
