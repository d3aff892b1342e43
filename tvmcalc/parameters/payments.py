"""Cash flows as they are typed (-1000 300x5 500@7.5), or as Python holds them."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_input
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Payment
from tvmcalc.language.syntax.dates import settle_order
from tvmcalc.language.syntax.notation import FlowNode, parse_flow, parse_flows
from tvmcalc.language.syntax.numbers import thousands_note

from .calendar import read_when
from .context import Context
from .kinds import Kind
from .values import as_node, is_list, members, wrong_kind

_PLAIN = re.compile(r"-?(?:[1-9][0-9]{0,30}|0)(?:\.[0-9]{1,30})?")


def read_payments(values: Sequence[object], context: Context) -> list[Payment]:
    """The payments that these values stand for. A lone - stands for standard input, and so for none."""
    if len(values) == 1 and isinstance(values[0], str) and values[0].strip() == "-":
        return []
    flows = [flow for value in values for flow in _flow_nodes(value, context)]
    if not flows:
        raise BadInput("there are no flows")
    if len(flows) == 1 and re.fullmatch(r"[^,(@]+(?:,[^,(@]+){2,}", flows[0].text):
        context.note(f"{flows[0].text[:40]} is read as one flow; separate flows with spaces")
    doubts = (thousands_note(flow.amount) for flow in flows if isinstance(flow.amount, str))
    context.note(next(filter(None, doubts), None))
    order = context.date_order or settle_order({flow.when for flow in flows if isinstance(flow.when, str)})
    payments = []
    for flow in flows:
        try:
            when = None if flow.when is None else read_when(flow.when, context, order)
            payments.append(Payment(_amount(flow.amount, context), when, _repeats(flow.repeats, context)))
        except TvmError as error:
            error.place = (flow.text, 0, len(flow.text))
            raise
    return payments


def _flow_nodes(value: object, context: Context) -> list[FlowNode]:
    if isinstance(value, Mapping):
        return [parse_flow(amount, when) for when, amount in value.items()]
    if getattr(getattr(value, "index", None), "inferred_type", "") in ("date", "datetime", "datetime64"):
        context.note("the dates in the series' index are not used; give its to_dict() to use them")
    flows: list[FlowNode] = []
    for item in members(value):
        if isinstance(item, str):
            flows += parse_flows(item)
        elif not is_list(item):
            flows.append(FlowNode(item))
        elif 1 <= len(pair := members(item)) <= 2:
            flows.append(parse_flow(pair[0], pair[1] if len(pair) == 2 else None))
        else:
            raise wrong_kind(item, "an amount, or a pair of an amount and its time or date,")
    return flows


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
