"""Things that happen at a payment, or over several: 5000@24, 200@13..60, 102@5,7,9."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.syntax.notation import EventNode, RangeNode, parse_event, parse_events, parse_range, parse_spans

from .calendar import When, read_when
from .context import Context
from .kinds import Kind, read_length, read_money
from .values import is_list, is_table, members, wrong_kind


class Span(NamedTuple):
    """One moment, which is then `first`, or a range. An end that was left open is None, and so is no `step`."""

    first: When | None
    last: When | None = None
    is_range: bool = False
    step: Quantity | None = None


class Event(NamedTuple):
    """An amount or a rate, and when it applies. Without an @ there is no span."""

    value: Decimal
    span: Span | None


def _read_spans(values: Iterable[object], context: Context) -> tuple[Span, ...]:
    return tuple(_span(node, context) for value in values for node in _span_nodes(value))


def _span_nodes(value: object) -> Sequence[object]:
    if isinstance(value, range) and value and value.step == 1:
        value = f"{value[0]}..{value[-1]}"
    if isinstance(value, str):
        return parse_spans(value)
    return [parse_range(member) if isinstance(member, str) else member for member in members(value)]


def _span(node: object, context: Context) -> Span:
    if not isinstance(node, RangeNode):
        return Span(read_when(node, context))
    first, last = (read_when(end, context) if end else None for end in (node.first, node.last))
    return Span(first, last, is_range=True, step=read_length(node.step, context) if node.step else None)


def read_amount(value: object, context: Context) -> Decimal:
    """Money that goes with a loan, where a bare 2% would be two cents."""
    if isinstance(value, str) and re.fullmatch(r"[-+]?[0-9.,]+ ?%", value.strip()):
        raise BadInput(f"{value[:20]} is not an amount", f"For that part of the loan, type 'pv*{value.strip()[:20]}'.")
    return read_money(value, context)


def events_kind(placeholder: str, read_value: Callable[[object, Context], Decimal], is_new_rate: bool = False) -> Kind:
    """The kind for events whose values `read_value` reads. An event at several moments is read as several events."""

    def read(values: Sequence[object], context: Context) -> tuple[Event, ...]:
        events = []
        for node in (node for given in values for node in _event_nodes(given, context)):
            number = read_value(node.value, context)
            context.warn(_signed_rate_warning(node) if is_new_rate else None)
            context.warn(_comma_warning(node))
            if node.when is None:
                events.append(Event(number, None))
            events += [Event(number, _span(span, context)) for span in node.spans]
        return tuple(events)

    return Kind(Holds.RATE_EVENTS if is_new_rate else Holds.EVENTS, placeholder, "Events", read, many=True, dated=True)


def _signed_rate_warning(event: EventNode) -> str | None:
    if not isinstance(event.value, str) or not event.value.startswith(("+", "-")):
        return None
    change = f"i{event.value[:20].removesuffix('%')}%@{str(event.when)[:20]}"
    return f"{event.value[:20]} is read as the new rate; to move the first rate by that much, type {change}"


def _comma_warning(event: EventNode) -> str | None:
    when = event.when
    if not isinstance(when, str) or not re.fullmatch("[0-9]+,[0-9]+", when):
        return None
    if len(event.spans) == 1:
        return f"@{when} is read as one number; to name two, give the option twice"
    if re.fullmatch("[5-9],5|[1-9][0-9],5", when):
        return f"@{when} is read as two moments; for a half, type @{when.replace(',', '.')}"
    return None


def _event_nodes(given: object, context: Context) -> list[EventNode]:
    """The events in one value. In Python a tuple is a value and its moment, and a mapping goes from moment to value."""
    if isinstance(given, Mapping):
        given = [(value, when) for when, value in given.items()]
    elif is_table(given):
        from .frames import timed_amounts

        given = timed_amounts(given, context)
    nodes = []
    for item in [given] if isinstance(given, tuple) and not any(map(is_list, given[:1])) else members(given):
        if isinstance(item, str):
            nodes += _typed_events(item, context)
        elif not is_list(item):
            nodes.append(EventNode(item))
        elif len(pair := members(item)) == 2:
            nodes.append(_paired(*pair))
        else:
            raise wrong_kind(item, "a value, or a pair of a value and when it falls,")
    return nodes


def _typed_events(text: str, context: Context) -> list[EventNode]:
    events = parse_events(text)
    for event in events:
        value = str(event.value)
        if event.when == "":
            raise BadInput("nothing follows the @").at(f"{value}@")
        if event.when is None and len(events) > 1:
            context.warn(f"in {text[:40]}, {value[:20]} is read as an amount; give the option again for each amount")
    return events


def _paired(value: object, when: object) -> EventNode:
    if isinstance(when, str):
        return parse_event(value, when)
    return EventNode(value, when, () if when is None else _span_nodes(when))


SPANS = Kind(Holds.SPANS, "NUMBERS", "Whens", _read_spans, many=True, dated=True)
