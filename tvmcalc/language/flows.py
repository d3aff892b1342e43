"""Cash flows as they are typed: -1000 300x5 500@7.5, or with dates."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from tvmcalc.core.cashflows.flows import Flows, netted
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.interest.daycount import add_periods, year_fraction
from tvmcalc.core.limits import check_flows, check_input, check_periods
from tvmcalc.core.precision import ONE

from .dates import looks_like_date, read_date, settle_order
from .evaluate import Scope
from .quantity import Quantity
from .syntax import parse

_REPEAT = re.compile(r"(.*[0-9)kKmM%.])[xX×](-?[0-9][0-9_,.]*[kKmM]?|[0-9]+e[0-9]+)")
_PLAIN = re.compile(r"-?(?:[1-9][0-9]{0,30}|0)(?:\.[0-9]{1,30})?")


class Payment(NamedTuple):
    """An amount at a time or on a date, or with neither, one period after the one before."""

    amount: Decimal
    when: Quantity | date | None = None
    repeats: int = 1


class Series(NamedTuple):
    """Flows, with their dates if they have them; time 0 is then the earliest date."""

    flows: Flows
    dates: Sequence[date] = ()


def read_payments(words: Sequence[str], scope: Scope, order: str | None) -> list[Payment]:
    pieces = [_split(word.rstrip(",")) for word in words]
    order = order or settle_order({when for _, when, _ in pieces if when})
    if len(words) == 1 and re.fullmatch(r"[^,(@]+(?:,[^,(@]+){2,}", words[0]):
        scope.note(f"{words[0][:40]} is read as one flow; separate flows with spaces")
    payments = []
    for word, (amount, when, repeats) in zip(words, pieces, strict=True):
        try:
            payments.append(Payment(_amount(amount, scope), _when(when, scope, order), _repeats(repeats, scope)))
        except TvmError as error:
            error.place = (word, 0, len(word))
            raise
    return payments


def _split(word: str) -> tuple[str, str | None, str]:
    amount, at, when = word.partition("@")
    if repeated := _REPEAT.fullmatch(amount):
        return repeated[1], when if at else None, repeated[2]
    if repeated := _REPEAT.fullmatch(when):
        return amount, repeated[1], repeated[2]
    return amount, when if at else None, ""


def _amount(text: str, scope: Scope) -> Decimal:
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    if re.search(r"\.(?:csv|tsv|txt|jsonl?|xlsx)$", text, re.IGNORECASE):
        raise BadInput(f"{text} is not a cash flow", f"To read a file, type --file {text}.")
    return check_input(scope.number(parse(text)), "a flow")


def read_when(text: str, scope: Scope, order: str | None) -> Quantity | date:
    """A date, or a time. Years and months are kept as such, since the flows' py may not be the registers'."""
    if looks_like_date(text) or text.lower() == "today":
        return read_date(text, order)
    if re.fullmatch(r"[0-9]{4}[-/][0-9]{1,2}", text):
        raise BadInput(f"the date {text} has no day", "Write it as 2027-01-31.")
    return scope.length(parse(text))


def in_periods(time: Quantity, py: Decimal) -> Decimal:
    periods = check_input(time.at(py), "a time")
    check_periods(periods, "a time")
    return periods


def _when(text: str | None, scope: Scope, order: str | None) -> Quantity | date | None:
    return None if text is None else read_when(text, scope, order)


def _repeats(text: str, scope: Scope) -> int:
    count = scope.number(parse(text)) if text else ONE
    if count < 1 or count != count.to_integral_value():
        raise BadInput("a flow repeats a whole number of times, 1 or more")
    return int(count)


def place(payments: Sequence[Payment], start: Decimal, py: Decimal, basis: str) -> Series:
    """Give every payment its time, and net those that fall together."""
    check_flows(sum(payment.repeats for payment in payments))
    dated = [(payment, payment.when) for payment in payments if isinstance(payment.when, date)]
    if not dated:
        pairs, time = list[tuple[Decimal, Decimal]](), start
        for amount, when, repeats in payments:
            time = in_periods(when, py) if isinstance(when, Quantity) else time
            pairs += [(time + step, amount) for step in range(repeats)]
            time += repeats
        return Series(netted(pairs, py))
    if len(dated) < len(payments):
        raise BadInput("dates are mixed with times", "Give every flow a date, or none.")
    days = [
        (add_periods(day, step, py) if step else day, payment.amount)
        for payment, day in dated
        for step in range(payment.repeats)
    ]
    distinct = sorted({day for day, _ in days})
    times = {day: year_fraction(distinct[0], day, basis) for day in distinct}
    # A 30-day basis can give two dates one time.
    labels = [next(same) for _, same in groupby(distinct, times.get)]
    return Series(netted([(times[day], amount) for day, amount in days]), labels)
