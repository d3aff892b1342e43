"""The expressions within a parameter's text, such as the x and the t of x@t, where unknowns may stand."""

from collections.abc import Iterable, Iterator

from tvmcalc.core.errors import BadInput
from tvmcalc.language.evaluation.roles import Input, NameRole
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import WORD_ALIASES
from tvmcalc.language.syntax.dates import means_date
from tvmcalc.language.syntax.expressions import parse
from tvmcalc.language.syntax.notation import RangeNode, parse_events, parse_flows, parse_list, parse_spans
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import Kind
from tvmcalc.parameters.values import members

# What is not listed holds no numbers.
_ROLES = {
    **dict.fromkeys(
        (Holds.NUMBER, Holds.MONEY, Holds.FUNCTION, Holds.EXPRESSION, Holds.FLOWS, Holds.EVENTS), NameRole.AMOUNT
    ),
    **dict.fromkeys((Holds.RATE, Holds.RATE_EVENTS), NameRole.RATE),
    **dict.fromkeys((Holds.FREQUENCY, Holds.LENGTH, Holds.MOMENT, Holds.SPANS), NameRole.COUNT),
}


def inputs_of(parameter: Parameter, values: Iterable[object]) -> Iterator[Input]:
    """The expressions in what a parameter was given. Whatever is wrong with one is reported when it is read."""
    kind = parameter.kind
    if kind.holds not in _ROLES:
        return
    own_role = NameRole.FRACTION if parameter.name in ("force", "accum") else _ROLES[kind.holds]
    words = [*kind.choices, *WORD_ALIASES, "continuous"] if kind.choices else []
    for text in (member for value in values for member in members(value) if isinstance(member, str)):
        for leaf, role in _leaves(kind, text, own_role):
            if means_date(leaf):
                continue
            try:
                node = parse(leaf, is_rate=role is NameRole.RATE or kind.holds is Holds.FUNCTION)
            except BadInput:
                continue
            if node.kind != "name" or node.name not in words:
                is_size = kind.holds is Holds.EVENTS and role is NameRole.AMOUNT
                yield Input(node, role, "t" if kind.holds is Holds.FUNCTION else "", is_size)


def _leaves(kind: Kind, text: str, role: NameRole) -> Iterator[tuple[str, NameRole]]:
    """Each expression in the nodes that this kind reads the text as, with what it is used as."""
    if kind.holds is Holds.FLOWS:
        for flow in parse_flows(text):
            yield str(flow.amount), role
            yield from _item_leaves([flow.when], NameRole.TERM)
    elif kind.holds in (Holds.EVENTS, Holds.RATE_EVENTS):
        for event in parse_events(text):
            yield str(event.value), role
            yield from _item_leaves(event.spans, NameRole.COUNT)
    elif kind.holds is Holds.SPANS:
        yield from _item_leaves(parse_spans(text), role)
    elif kind.many and kind.holds is not Holds.EXPRESSION:
        yield from _item_leaves(parse_list(text), role)
    else:
        yield text, role


def _item_leaves(items: Iterable[object], role: NameRole) -> Iterator[tuple[str, NameRole]]:
    for item in items:
        if isinstance(item, RangeNode):
            # The end and the step decide how many rows there are.
            yield from ((item.first, role), (item.last, NameRole.COUNT), (item.step, NameRole.COUNT))
        elif isinstance(item, str):
            yield item, role
