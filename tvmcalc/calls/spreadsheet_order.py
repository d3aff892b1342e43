"""npv, irr and mirr share their names with a spreadsheet's functions, whose rates must not pass for cash flows."""

import re
from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.core.errors import BadInput
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.syntax.expressions import Node

_PERCENT = r"-?[0-9.]+ ?%(?:/[0-9]+)?"
_FRACTION = r"-?0?\.[0-9]*[1-9][0-9]*(?:/[0-9]+)?"
_WHOLE_AMOUNT = r"-?[0-9]+(?:\.[0-9]*)?"
_LARGE_BESIDE_A_RATE = 10


def check_flow_order(call: Node, scope: Scope) -> None:
    """For a call to a command that takes flows."""
    arguments = [part for part in call.parts if part.kind == "argument"]
    flows = [part for part in arguments if not part.name]
    named = [part for part in arguments if part.name]
    if named:
        flows = [part for part in flows if part.start < named[0].start]
    for flow in flows:
        rate_first = call.name == "npv" and not named and flow is flows[0] and _is_rate(flow.text, scope)
        if rate_first or re.fullmatch(_PERCENT, flow.text):
            hint = "A spreadsheet takes rates among the flows. Here they are named, as in npv(0, 500, 300, i=8)."
            raise flow.blame(BadInput(f"{flow.text[:40]} looks like a rate, where a cash flow belongs", hint))
        if "{" in flow.text:
            raise flow.blame(BadInput("braces belong in a spreadsheet formula", "Here the flows stand alone."))
    if named or not flows:
        return
    if call.name != "npv" and re.fullmatch(_FRACTION, flows[-1].text) and _has_large(flows):
        scope.note(f"{flows[-1].text} is read as a flow, not as a guess or a rate")
    if call.text.lstrip("( ").startswith("NPV"):
        scope.note("the first flow is at time 0; a spreadsheet's NPV is typed =NPV(rate, …)")


def _is_rate(text: str, scope: Scope) -> bool:
    name = text.lower().removesuffix("%")
    if name in scope.variables:
        return scope.variables[name].kind in ("percent", "rate") or 0 < abs(scope.variables[name].number) < 1
    return name in ("i", "rate") or re.fullmatch(_FRACTION, text) is not None


def _has_large(flows: Sequence[Node]) -> bool:
    amounts = [Decimal(flow.text) for flow in flows if re.fullmatch(_WHOLE_AMOUNT, flow.text)]
    return any(abs(amount) > _LARGE_BESIDE_A_RATE for amount in amounts)
