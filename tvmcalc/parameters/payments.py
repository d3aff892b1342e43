"""Cash flows as they are typed (-1000 300x5 500@7.5), or as Python holds them."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_input
from tvmcalc.language.flows import Payment
from tvmcalc.language.options import Holds
from tvmcalc.language.syntax.dates import settle_order
from tvmcalc.language.syntax.numbers import thousands_note

from .calendar import read_when
from .context import Context
from .kinds import Kind
from .values import as_node, is_list, members, wrong_kind

_REPEAT = r"(.*[0-9)kKmM%.]|today)[xX×](-?[0-9][0-9_,.]*[kKmM]?|[0-9]+e[0-9]+)"
_PLAIN = re.compile(r"-?(?:[1-9][0-9]{0,30}|0)(?:\.[0-9]{1,30})?")


class _Unread(NamedTuple):
    amount: object
    when: object = None
    repeats: str = ""
    typed: str = ""


def read_payments(values: Sequence[object], context: Context) -> list[Payment]:
    """A lone - stands for standard input, and so for no typed flows."""
    if len(values) == 1 and isinstance(values[0], str) and values[0].strip() == "-":
        return []
    flows = [flow for value in values for flow in _unread_flows(value, context)]
    if not flows:
        raise BadInput("there are no flows")
    if len(flows) == 1 and re.fullmatch(r"[^,(@]+(?:,[^,(@]+){2,}", flows[0].typed):
        context.note(f"{flows[0].typed[:40]} is read as one flow; separate flows with spaces")
    doubts = (thousands_note(flow.amount) for flow in flows if isinstance(flow.amount, str))
    context.note(next(filter(None, doubts), None))
    order = context.date_order or settle_order({flow.when for flow in flows if isinstance(flow.when, str)})
    payments = []
    for flow in flows:
        try:
            when = None if flow.when is None else read_when(flow.when, context, order)
            payments.append(Payment(_amount(flow.amount, context), when, _repeats(flow.repeats, context)))
        except TvmError as error:
            error.place = (flow.typed, 0, len(flow.typed))
            raise
    return payments


def _unread_flows(value: object, context: Context) -> list[_Unread]:
    if isinstance(value, Mapping):
        return [_pair(amount, when) for when, amount in value.items()]
    if getattr(getattr(value, "index", None), "inferred_type", "") in ("date", "datetime", "datetime64"):
        context.note("the dates in the series' index are not used; give its to_dict() to use them")
    flows: list[_Unread] = []
    for item in members(value):
        if isinstance(item, str):
            flows += map(_typed, _words(item))
        elif not is_list(item):
            flows.append(_Unread(item))
        elif 1 <= len(pair := members(item)) <= 2:
            flows.append(_pair(*pair))
        else:
            raise wrong_kind(item, "an amount, or a pair of an amount and its time or date,")
    return flows


def _pair(amount: object, when: object = None) -> _Unread:
    if isinstance(when, str) and (repeated := re.fullmatch(_REPEAT, when)):
        return _Unread(amount, repeated[1], repeated[2])
    if isinstance(amount, str) and (repeated := re.fullmatch(_REPEAT, amount)):
        return _Unread(repeated[1], when, repeated[2])
    return _Unread(amount, when)


def _words(argument: str) -> list[str]:
    """Several flows may come in one quoted argument; an expression or a date with spaces is one flow."""
    words = argument.split()
    several = all(word.lstrip("-+−$(.")[:1].isdigit() for word in words)
    return words if several else [argument]


def _typed(word: str) -> _Unread:
    amount, at, when = word.rstrip(",").partition("@")
    return _pair(amount, when if at else None)._replace(typed=word)


def _amount(value: object, context: Context) -> Decimal:
    if isinstance(value, str):
        if _PLAIN.fullmatch(value):
            return Decimal(value)
        if re.search(r"\.(?:csv|tsv|txt|jsonl?|xlsx?|ods)$", value, re.IGNORECASE):
            raise BadInput(f"{value} is not a cash flow", f"To read a file, type `file {value}`.")
    return check_input(context.scope.number(as_node(value)), "a flow")


def _repeats(text: str, context: Context) -> int:
    if not text:
        return 1
    count = context.scope.number(as_node(text))
    if count < 1 or count != count.to_integral_value():
        raise BadInput("a flow repeats a whole number of times, 1 or more")
    return int(count)


PAYMENTS = Kind(Holds.FLOWS, "FLOWS", "Flows", read_payments, many=True, dated=True)
