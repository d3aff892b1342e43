"""Flows, events, spans and lists, from text to nodes, which a kind evaluates and a call searches for unknowns.

    flows  = flow {" " flow}                            -1000 300x5 500@7.5
    flow   = value [repeat] ["@" moment]                300x5@2
           | value "@" moment repeat                    300@2x5
    listed = "[" flow {("," | " ") flow} "]"            [-1000, 300x5 500@7.5]
    repeat = ("x" | "×") number
    events = event {"," event}                          100@3,200@5
    event  = value ["@" spans]                          102@5,7,9
    spans  = span {"," span}                            4,5,7..9
    span   = moment | [moment] ".." [moment] [step]     13..   12..:12
    list   = item {"," item}                            15y,30y
    item   = value | value ".." value [step]            5..7:0.5
    step   = ":" value
    moment = date | value
    value  = expression

Spaces separate flows only if each word starts as a number does. Commas separate events only if there are two or more
@, and never separate within brackets. Values and moments stay as text, since the kind knows whether they are rates,
amounts or lengths. Where Python gave a value, a node holds that in place of text.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .scanning import marks, split_list

_REPEATED = r"(.*[0-9)\]kKmM%.]|today)[xX×](-?[0-9][0-9_,.]*[kKmM]?|[0-9]+e[0-9]+)"
_OPERATORS = ("+", "-", "*", "/", "^", "×", "−")


class FlowNode(NamedTuple):
    """An amount, perhaps at a moment and perhaps repeated. `text` is all of it as typed."""

    amount: object
    when: object = None
    repeats: str = ""
    text: str = ""


class RangeNode(NamedTuple):
    """From `first` to `last`. A part that was left out is empty."""

    first: str
    last: str
    step: str
    text: str


class EventNode(NamedTuple):
    """A value and what follows its @: `when` as given, and as `spans`, each a moment or a RangeNode."""

    value: object
    when: object = None
    spans: Sequence[object] = ()


def parse_flows(text: str) -> list[FlowNode]:
    """The flows in one argument. An expression or a date with spaces is one flow."""
    words = text.split()
    if not all(word.lstrip("-+−$(.")[:1].isdigit() for word in words):
        words = [text]
    return [one_flow(word) for word in words]


def one_flow(text: str) -> FlowNode:
    """The flow that all of the text spells. An @ in square brackets is a list's, and not this flow's."""
    flow = text.rstrip(",")
    place = flow.find("@")
    if "[" in flow:
        place = next((place for mark, place, depth in marks(flow, "[]@") if mark == "@" and not depth), -1)
    return parse_flow(flow, None, text) if place < 0 else parse_flow(flow[:place], flow[place + 1 :], text)


def listed_flows(text: str) -> list[str]:
    """The text of each flow between square brackets."""
    flows = []
    for item in split_list(text):
        if item.count("@") == 1 and " " in item.partition("@")[2] and _is_date(item.partition("@")[2]):
            flows.append(item)
        else:
            flows += rejoined(item.split())
    return flows


def rejoined(words: Iterable[str]) -> list[str]:
    """The words, with those of one expression put together again: shop - mill, or [1, 2]."""
    groups: list[list[str]] = []
    depth = 0
    for word in words:
        if groups and (depth > 0 or groups[-1][-1].endswith(_OPERATORS) or word in _OPERATORS or word[:1] in "*/"):
            groups[-1].append(word)
        else:
            groups.append([word])
        depth += sum(1 if mark in "([" else -1 for mark, _, _ in marks(word, "()[]"))
    return [" ".join(group) for group in groups]


def parse_flow(amount: object, when: object = None, text: str = "") -> FlowNode:
    """The flow with these two sides of an @, either of which may end in a repeat."""
    if isinstance(when, str) and (repeated := re.fullmatch(_REPEATED, when)):
        return FlowNode(amount, repeated[1], repeated[2], text)
    if isinstance(amount, str) and (repeated := re.fullmatch(_REPEATED, amount)):
        return FlowNode(repeated[1], when, repeated[2], text)
    return FlowNode(amount, when, "", text)


def parse_events(text: str) -> list[EventNode]:
    """The events in one option. 5,000@24 has a grouping comma, and 100@3,200@5 is a list."""
    events = []
    for item in split_list(text) if text.count("@") > 1 else [text]:
        value, at, when = item.partition("@")
        events.append(parse_event(value, when) if at else EventNode(value))
    return events


def parse_event(value: object, when: str) -> EventNode:
    """The event with these two sides of an @. In @1,200 the comma groups digits."""
    return EventNode(value, when, [when] if re.fullmatch("[1-9],[0-9]{3}", when) else parse_spans(when))


def parse_spans(text: str) -> list[str | RangeNode]:
    """Moments and ranges of them. Jan 15, 2027 has a comma of its own."""
    if re.search(r"[^\W\d]{3}", text) and _is_date(text):
        return [text]
    return parse_list(text)


def _is_date(text: str) -> bool:
    from .dates import means_date

    return means_date(text)


def parse_list(text: str) -> list[str | RangeNode]:
    """Values, and ranges of them."""
    return [parse_range(item) for item in split_list(text)]


def parse_range(text: str) -> str | RangeNode:
    """The range that the text spells, or the text if it is one value."""
    first, dots, rest = text.partition("..")
    if not dots:
        return text
    # A date may end in a time of day.
    last, _, step = (rest, "", "") if ":" in rest and _is_date(rest) else rest.partition(":")
    return RangeNode(first.strip(), last.strip(), step, text)
