"""Telling a property, a project or a loan from an account, though both speak of purchases and of payments received."""

from collections.abc import Sequence
from datetime import date, timedelta

from .words import Activity

# A trade may be paid for some days after it is made.
_TIME_TO_SETTLE = timedelta(days=10)
_MOST_TIMES_RETURNED = 3


def starts_with_outlay(rows: Sequence[tuple[object, float, Activity | None]]) -> bool:
    """Whether a large sum goes out before any comes in, so that what comes in pays for no purchase.

    `rows` have their date or time, amount and activity, in order of time.
    """
    first_inflow = next((place for place, (_, amount, _) in enumerate(rows) if amount > 0), 0)
    outlay = -sum(amount for _, amount, _ in rows[:first_inflow])
    if not outlay or sum(amount for _, amount, _ in rows if amount > 0) > _MOST_TIMES_RETURNED * outlay:
        return False
    received = rows[first_inflow][0]
    for place, (when, amount, activity) in enumerate(rows):
        is_just_before = isinstance(when, date) and isinstance(received, date) and received - when <= _TIME_TO_SETTLE
        if activity is Activity.BUY and amount < 0 and (place > first_inflow or is_just_before):
            return False
    return True
