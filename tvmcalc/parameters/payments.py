"""Cash flows as they are typed (-1000 300x5 500@7.5), or as Python holds them."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import groupby

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import NESTING, check_flows, check_input
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import AS_RATE, PERCENT, FlowList, Payment
from tvmcalc.language.syntax.dates import settle_order
from tvmcalc.language.syntax.expressions import Node
from tvmcalc.language.syntax.notation import FlowNode, listed_flows, one_flow, parse_flow, parse_flows, rejoined
from tvmcalc.language.syntax.numbers import thousands_note
from tvmcalc.language.syntax.scanning import marks, split_list, too_deep

from .calendar import read_when
from .context import Context
from .kinds import Kind
from .values import as_node, is_list, is_table, members, wrong_kind

PERCENTAGE = r"-?[0-9.]+ ?%(?:/[0-9]+)?"
FRACTION = r"-?0?\.[0-9]*[1-9][0-9]*(?:/[0-9]+)?"
_PLAIN = re.compile(r"-?(?:[1-9][0-9]{0,30}|0)(?:\.[0-9]{1,30})?")


def read_payments(values: Sequence[object], context: Context) -> list[Payment]:
    """The payments that these values stand for. A lone - stands for standard input, and so for none."""
    if len(values) == 1 and isinstance(values[0], str) and values[0].strip() == "-":
        return []
    has_lists = any(_names_a_list(value, context) for value in values)
    payments = _with_lists(values, context) if has_lists else _typed_payments(values, context)
    context.flow_count = sum(payment.repeats for payment in payments)
    return payments


def _names_a_list(value: object, context: Context) -> bool:
    if not isinstance(value, str):
        return False
    lists = context.scope.lists
    return "[" in value or (bool(lists) and any(name in lists for name in re.findall(r"[^\W\d]\w*", value.lower())))


def _with_lists(values: Sequence[object], context: Context) -> list[Payment]:
    """The payments, where a list stands for its flows as if they were typed in its place."""
    from tvmcalc.language.evaluation.lists import is_flow_list

    words = [str(value) for value in values]
    texts = [
        text for word in rejoined(words) for text in (listed_flows(word) if _names_a_list(word, context) else [word])
    ]
    context.warn(_rate_warning([one_flow(text) for text in texts], context))
    payments: list[Payment] = []
    for has_list, run in groupby(texts, lambda text: _names_a_list(text, context)):
        if not has_list:
            payments += _read_flows([flow for text in run for flow in _flow_nodes(text, context)], context)
            continue
        for text in run:
            flow = one_flow(text)
            node = as_node(flow.amount)
            if not is_flow_list(node, context.scope):
                payments += _read_flows(_flow_nodes(text, context), context)
                continue
            if flow.when is not None or flow.repeats:
                raise BadInput("a list of cash flows has its own times, and takes no @ or x").at(text)
            if payments and text.startswith(("+", "-")):
                context.warn(f"{text[:40]} follows the flows before it; for arithmetic, put a space after its sign")
            payments += read_list(node, context)
            check_flows(len(payments))
    return payments


def read_list(node: Node, context: Context) -> FlowList:
    """The flows that an expression of lists stands for."""
    from tvmcalc.language.evaluation.lists import list_value, written_out
    from tvmcalc.language.syntax.readings import grouping_warning

    def read_literal(literal: Node) -> FlowList:
        text = literal.text.strip("( )")[1:-1]
        if text.count("[") >= NESTING and max(depth for _, _, depth in marks(text, "[]")) >= NESTING:
            raise too_deep()
        if "" in split_list(text)[:-1] or not (texts := listed_flows(text)) or texts == ["-"]:
            raise literal.blame(BadInput("a flow is missing from the list", "Type a list as [-1000, 300x5, 500@7]."))
        context.warn(grouping_warning(text))
        return written_out(read_payments(texts, context), context.scope.py, context.scope)

    return list_value(node, context.scope, read_literal)


def _typed_payments(values: Sequence[object], context: Context) -> list[Payment]:
    flows = [flow for value in values for flow in _flow_nodes(value, context)]
    if not flows:
        raise BadInput("there are no flows")
    if len(flows) == 1 and re.fullmatch(r"[^,(@]+(?:,[^,(@]+){2,}", flows[0].text):
        context.warn(f"{flows[0].text[:40]} is read as one flow; separate flows with spaces")
    context.warn(_rate_warning(flows, context))
    return _read_flows(flows, context)


def _read_flows(flows: Sequence[FlowNode], context: Context) -> list[Payment]:
    """Flows that may be only a part of their series."""
    doubts = (thousands_note(flow.amount) for flow in flows if isinstance(flow.amount, str))
    context.warn(next(filter(None, doubts), None))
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


def _rate_warning(flows: Sequence[FlowNode], context: Context) -> str | None:
    """The warning on a rate before or after the flows, where a spreadsheet's NPV and IRR take one."""
    texts = [flow.amount for flow in flows if isinstance(flow.amount, str)]
    # Flows that are all in percent are parts of a face value.
    if len(flows) < 2 or all(text.endswith("%") or text == "0" for text in texts):
        return None
    for flow in (flows[0], flows[-1]):
        if not isinstance(flow.amount, str) or flow.when or flow.repeats:
            continue
        is_small = re.fullmatch(FRACTION, flow.amount) and _are_large(texts)
        if is_small or looks_like_rate(flow.amount, context.scope):
            return f"{flow.amount} is read as a flow, not as a guess or a rate; give those with `guess` or `i`"
    percent = next((text for text in texts if re.fullmatch(PERCENTAGE, text)), None)
    return percent and f"{percent} is read as a flow, not as a rate; give that with `i`"


def _are_large(amounts: Sequence[str]) -> bool:
    """Whether a fraction stands out among them: some are 10 or more, and none is between 1 and 10."""
    has_tens = any(re.match("-?[1-9][0-9,kKmM]", text) for text in amounts)
    return has_tens and not any(re.fullmatch(r"-?[1-9](?:\.[0-9]*)?", text) for text in amounts)


def looks_like_rate(text: str, scope: Scope) -> bool:
    """Whether it is a percent, or the name of a rate."""
    name = text.lower().removesuffix("%")
    if name in scope.variables:
        return scope.variables[name].kind in (PERCENT, AS_RATE)
    return name in ("i", "rate") or re.fullmatch(PERCENTAGE, text) is not None


def _flow_nodes(value: object, context: Context) -> list[FlowNode]:
    if isinstance(value, Mapping):
        return [parse_flow(amount, when) for when, amount in value.items()]
    if is_table(value):
        from .frames import timed_amounts

        value = timed_amounts(value, context)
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
    node = as_node(value)
    return check_input(context.scope.as_money(node, context.scope.quantity(node)), "a flow")


def _repeats(text: str, context: Context) -> int:
    if not text:
        return 1
    count = context.scope.number(as_node(text))
    if count < 1 or count != count.to_integral_value():
        raise BadInput("a flow repeats a whole number of times, 1 or more")
    return int(count)


PAYMENTS = Kind(Holds.FLOWS, "FLOWS", "Flows", read_payments, many=True, dated=True)
