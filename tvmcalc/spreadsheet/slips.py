"""Arguments that a spreadsheet would take without a word, and that were probably meant otherwise."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import brief
from tvmcalc.language.dates import looks_like_date

from .parameters import Parameter, Reading
from .syntax import Form, Term
from .values import EARLY_SERIAL, Value, as_date, listed

_PERIODS_A_YEAR = (2, 4, 12, 24, 26, 52, 360, 365)


def argument_notes(parameter: Parameter, term: Term, value: Value, in_percent: set[str]) -> Iterator[str]:
    """`in_percent` holds the names, such as i, whose values are in percent."""
    if term.form is Form.LIST and isinstance(value, list) and len(value) == len(term.parts):
        items = list(zip(term.parts, value, strict=True))
    else:
        items = [(term, each) for each in listed(value)]
    for item, number in items:
        if not isinstance(number, Decimal):
            continue
        if parameter.reading is Reading.RATE and _looks_like_percent(item, number, in_percent):
            yield _percent_note(parameter.name, item, number)
            return
        if parameter.reading is Reading.DATE and 0 <= number < EARLY_SERIAL:
            yield f"{brief(number)} is read as the day number of {as_date(number)}"
            return


def check_unquoted_date(term: Term) -> None:
    """Where a date belongs, 1/31/2027 is no division."""
    for item in term.parts if term.form is Form.LIST else [term]:
        if item.form is Form.CHAIN and looks_like_date(item.text):
            raise item.blame(BadInput(f"{item.text} would be arithmetic", f'Put a date in quotes: "{item.text}".'))


def check_typed_date(call: Term, found: date) -> None:
    """DATE carries a sum over into the next month or year, but a day that is typed out must exist."""
    _, month, day = call.parts
    if month.form is not Form.NUMBER:
        return
    if not 1 <= month.number < 13:
        culprit = month
    elif day.form is Form.NUMBER and day.number > 28 and int(day.number) != found.day:
        culprit = day
    else:
        return
    hint = f"DATE takes the year, the month and the day. A spreadsheet carries this over to {found}."
    raise culprit.blame(BadInput(f"{call.text} is an impossible date", hint))


def _looks_like_percent(term: Term, rate: Decimal, in_percent: set[str]) -> bool:
    """6.5, 6.5/12, or the register i."""
    if any(part.form is Form.PERCENT for part in term.walk()):
        return False
    if _is_shared_out(term):
        rate *= term.parts[1].number
        term = term.parts[0]
    return rate >= 1 or (term.form is Form.NAME and term.label.lower() in in_percent)


def _is_shared_out(term: Term) -> bool:
    return term.form is Form.CHAIN and term.label == "/" and term.parts[1].number in _PERIODS_A_YEAR


def _percent_note(name: str, term: Term, rate: Decimal) -> str:
    reading = f"{name} is a fraction, so {brief(rate, 6)} is {brief(100 * rate, 6)} %"
    head = term.parts[0] if _is_shared_out(term) else term
    if head.form not in (Form.NUMBER, Form.NAME, Form.REFERENCE) or ":" in head.label:
        return reading
    retyped = f"{head.text}%/{term.parts[1].text}" if _is_shared_out(term) else f"{head.text}%"
    return f"{reading}; for a percent, type {retyped}"
