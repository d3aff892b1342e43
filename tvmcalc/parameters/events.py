"""Things that happen at a payment, or over several: 5000@24, 200@13..60, 102@5,7,9."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.language.options import Holds
from tvmcalc.language.syntax.expressions import split_list

from .calendar import When, is_date, read_when
from .context import Context
from .kinds import Kind, read_money
from .values import is_list, members, wrong_kind


class Span(NamedTuple):
    """One moment, which is then `first`, or a range. An end that was left open is None."""

    first: When | None
    last: When | None = None
    is_range: bool = False


class Event(NamedTuple):
    """Without an @ there is no span."""

    value: Decimal
    span: Span | None


def read_spans(values: Iterable[object], context: Context) -> tuple[Span, ...]:
    return tuple(_span(item, context) for value in values for item in _span_items(value))


def _span_items(value: object) -> Sequence[object]:
    if isinstance(value, range) and value and value.step == 1:
        return [f"{value[0]}..{value[-1]}"]
    if not isinstance(value, str):
        return members(value)
    # Jan 15, 2027 has a comma of its own.
    if re.search("[^\\W\\d]{3}", value) and is_date(value):
        return [value]
    return split_list(value)


def _span(value: object, context: Context) -> Span:
    if not isinstance(value, str) or ".." not in value:
        return Span(read_when(value, context))
    first, last = (read_when(end.strip(), context) if end.strip() else None for end in value.split("..", 1))
    return Span(first, last, is_range=True)


def read_amount(value: object, context: Context) -> Decimal:
    """Money that goes with a loan, where a bare 2% would be two cents."""
    if isinstance(value, str) and re.fullmatch(r"[-+]?[0-9.,]+ ?%", value.strip()):
        raise BadInput(f"{value[:20]} is not an amount", f"For that part of the loan, type 'pv*{value.strip()[:20]}'.")
    return read_money(value, context)


def events_kind(placeholder: str, read_value: Callable[[object, Context], Decimal], is_new_rate: bool = False) -> Kind:
    """An event at several moments is read as several events."""

    def read(values: Sequence[object], context: Context) -> tuple[Event, ...]:
        events = []
        for value, when in (pair for given in values for pair in _pairs(given, context)):
            number = read_value(value, context)
            if is_new_rate and isinstance(value, str) and value.startswith(("+", "-")):
                change = f"i{value[:20].removesuffix('%')}%@{str(when)[:20]}"
                context.note(
                    f"{value[:20]} is read as the new rate; to move the first rate by that much, type {change}"
                )
            if when is None:
                events.append(Event(number, None))
            elif isinstance(when, str) and re.fullmatch("[1-9],[0-9]{3}", when):
                context.note(f"@{when} is read as one number; to name two, give the option twice")
                events.append(Event(number, _span(when, context)))
            else:
                if isinstance(when, str) and re.fullmatch("[5-9],5|[1-9][0-9],5", when):
                    context.note(f"@{when} is read as two moments; for a half, type @{when.replace(',', '.')}")
                events += [Event(number, span) for span in read_spans([when], context)]
        return tuple(events)

    return Kind(Holds.RATE_EVENTS if is_new_rate else Holds.EVENTS, placeholder, "Events", read, many=True, dated=True)


def _pairs(given: object, context: Context) -> list[tuple[object, object]]:
    """Each value with its moment. In Python a tuple is one such pair, and a mapping goes from moment to value."""
    if isinstance(given, Mapping):
        return [(value, when) for when, value in given.items()]
    pairs: list[tuple[object, object]] = []
    for item in [given] if isinstance(given, tuple) and not any(map(is_list, given[:1])) else members(given):
        if isinstance(item, str):
            pairs += _typed_pairs(item, context)
        elif not is_list(item):
            pairs.append((item, None))
        elif len(pair := members(item)) == 2:
            pairs.append((pair[0], pair[1]))
        else:
            raise wrong_kind(item, "a value, or a pair of a value and when it falls,")
    return pairs


def _typed_pairs(text: str, context: Context) -> list[tuple[object, object]]:
    """5,000@24 has a grouping comma, and 100@3,200@5 is a list."""
    listed = split_list(text) if text.count("@") > 1 else [text]
    pairs: list[tuple[object, object]] = []
    for item in listed:
        value, at, when = item.partition("@")
        if at and not when:
            raise BadInput("nothing follows the @").at(item)
        if not at and len(listed) > 1:
            context.note(f"in {text[:40]}, {item[:20]} is read as an amount; give the option again for each amount")
        pairs.append((value, when or None))
    return pairs


SPANS = Kind(Holds.SPANS, "NUMBERS", "Whens", read_spans, many=True, dated=True)
