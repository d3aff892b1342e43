"""Lists of cash flows, and arithmetic on them. A list is scaled by a number, and two are added by time or date."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_periods
from tvmcalc.core.limits import check_flows, check_input
from tvmcalc.core.precision import ONE, ZERO, brief, net
from tvmcalc.language.quantity import FlowList, Payment, Quantity
from tvmcalc.language.syntax.expressions import Node

from .scope import Scope

_MIXED = ("dates are mixed with times", "Give every flow a date, or none.")


def is_flow_list(node: Node, scope: Scope) -> bool:
    if node.kind in ("negative", "sum", "product"):
        return any(is_flow_list(part, scope) for part in node.parts)
    return node.kind == "list" or (node.kind == "name" and node.name in scope.lists)


def list_value(node: Node, scope: Scope, read_literal: Callable[[Node], FlowList]) -> FlowList:
    """The flows that an expression stands for. `read_literal` reads those in square brackets."""
    if node.kind == "list":
        return read_literal(node)
    if node.kind == "name":
        return scope.lists[node.name]
    lists: dict[int, FlowList] = {}
    for place, part in enumerate(node.parts):
        if is_flow_list(part, scope):
            lists[place] = list_value(part, scope, read_literal)
            check_flows(sum(map(len, lists.values())))
    if node.kind == "negative":
        return _scaled(lists[0], -ONE)
    if node.kind == "sum":
        if len(lists) < len(node.parts):
            hint = "Put it in square brackets, with its time: [200@3]."
            number = next(part for place, part in enumerate(node.parts) if place not in lists)
            raise number.blame(BadInput("a number is added to a list of cash flows", hint))
        signed = [_scaled(lists[place], -ONE if sign == "-" else ONE) for place, sign in enumerate(node.operators)]
        if len({isinstance(flows[0].when, date) for flows in signed}) > 1:
            raise node.blame(BadInput(*_MIXED))
        return _added(signed, scope.py)
    (place, flows), *others = lists.items()
    if others or node.operators[place] == "/":
        raise node.blame(BadInput("a list of cash flows is multiplied or divided only by a number"))
    one = node.parts[place]._replace(kind="number", parts=(), number=ONE)
    return _scaled(flows, scope.number(node._replace(parts=(*node.parts[:place], one, *node.parts[place + 1 :]))))


def _scaled(flows: FlowList, factor: Decimal) -> FlowList:
    return tuple(Payment(check_input(flow.amount * factor + 0, "a flow"), flow.when) for flow in flows)


def _added(lists: Sequence[FlowList], py: Decimal) -> FlowList:
    together: dict[Decimal | date, tuple[Quantity | date, list[Decimal]]] = {}
    for flows in lists:
        for flow, when in zip(flows, moments(flows), strict=True):
            together.setdefault(when if isinstance(when, date) else when.at(py), (when, []))[1].append(flow.amount)
    added = []
    following: Quantity | None = Quantity(ZERO)
    for _, (when, amounts) in sorted(together.items()):
        # A flow that merely follows the one before keeps no time, so `start` moves it as it would a typed one.
        added.append(Payment(net(amounts), None if when == following else when))
        following = None if isinstance(when, date) else _after(when)
    return tuple(added)


def moments(flows: FlowList) -> list[Quantity | date]:
    """Each flow's time or date. One that has neither comes a period after the one before."""
    found: list[Quantity | date] = []
    following = Quantity(ZERO)
    for flow in flows:
        found.append(when := flow.when or following)
        if isinstance(when, Quantity):
            following = _after(when)
    return found


def _after(time: Quantity) -> Quantity:
    return Quantity(time.number + 1, months=time.months)


def written_out(payments: Sequence[Payment], py: Decimal, scope: Scope) -> FlowList:
    """The payments as a list, which has an item for each repeat. Dated ones repeat `py` times a year."""
    check_flows(sum(payment.repeats for payment in payments))
    if len({isinstance(payment.when, date) for payment in payments}) > 1:
        raise BadInput(*_MIXED)
    flows = []
    for amount, when, repeats in payments:
        flows.append(Payment(amount, when))
        if not isinstance(when, date):
            flows += [Payment(amount)] * (repeats - 1)
        elif repeats > 1:
            scope.note(
                f"dated flows in a list repeat py times a year, and py is {brief(py)}; for another, set it first"
            )
            flows += [Payment(amount, add_periods(when, step, py)) for step in range(1, repeats)]
    return tuple(flows)
