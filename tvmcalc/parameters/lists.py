"""Named cash flows: making, changing, storing and showing one."""

from collections.abc import Sequence
from datetime import date

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ONE, brief, net
from tvmcalc.core.wording import shortened
from tvmcalc.language.evaluation.lists import is_flow_list, moments, written_out
from tvmcalc.language.evaluation.scope import item_number
from tvmcalc.language.lines import check_variable_name
from tvmcalc.language.quantity import FlowList, Payment, Quantity
from tvmcalc.language.syntax.expressions import Node
from tvmcalc.language.syntax.scanning import name_at
from tvmcalc.output.result import Column, Result, Table

from .calendar import When, read_when
from .context import Context
from .kinds import read_number
from .payments import read_list
from .spelling import as_flags


def edited(name: str, index: Node, amount: Node, when: str, context: Context) -> FlowList:
    """The list with one item changed or added. The item keeps its time unless `when` gives another."""
    number = item_number(name, index, context.scope, may_add=True)
    flows = list(context.scope.lists[name])
    flow = Payment(read_number(amount, context), read_when(when, context) if when else None)
    if number == len(flows):
        flows.append(flow)
    else:
        if flow.when and number + 1 < len(flows):
            # The flows after it stay where they are.
            flows[number + 1] = flows[number + 1]._replace(when=moments(tuple(flows))[number + 1])
        flows[number] = flow._replace(when=flow.when or flows[number].when)
    if isinstance(flows[0].when, date) and flows[number].when is None:
        example = f"{name}[{number}] = {shortened(amount.text)}@{flows[number - 1].when}"
        raise BadInput(f"the flows of {name} have dates, so a new one needs a date too", f"Type one, as in {example}.")
    return written_out(flows, ONE, context.scope)


def store(name: str, payments: Sequence[Payment], start: When | None, context: Context) -> None:
    """Keep a command's flows under this name. The command's state then holds them, unless the command fails."""
    if context.spell is not as_flags:
        raise BadInput("`store` needs a line of its own, since a call keeps no variables")
    if not name or name_at(name, 0) != name:
        raise BadInput(f"{shortened(name)!r} cannot name a variable", "Use letters, digits and _, as in `store mill`.")
    check_variable_name(name)
    if not payments:
        raise BadInput("there are no flows to store")
    if isinstance(start, Quantity) and payments[0].when is None:
        payments = [payments[0]._replace(when=start), *payments[1:]]
    flows = written_out(payments, context.scope.py if "py" in context.given else ONE, context.scope)
    context.state = context.state.named(name.lower(), flows)


def listing(expression: Node, context: Context) -> Result | None:
    """The flows that a line's expression stands for, numbered from 0. None if it is no list."""
    if not is_flow_list(expression, context.scope):
        return None
    flows = read_list(expression, context)
    py = context.scope.py
    whens = [when if isinstance(when, date) else when.at(py) for when in moments(flows)]
    if py != 1 and any(isinstance(flow.when, Quantity) and flow.when.months for flow in flows):
        context.note(f"years and months are shown as periods at py={brief(py)}; give irr or npv that py too")
    timing = Column("date", "Date", "date") if isinstance(whens[0], date) else Column("time", "Time", "number")
    columns = [Column("number", "No.", "label"), timing._replace(is_input=True), Column("amount", "Amount")]
    rows = [(number, when, flow.amount) for number, (when, flow) in enumerate(zip(whens, flows, strict=True))]
    totals = ["Total", None, net([flow.amount for flow in flows])]
    return Result(piped="table", table=Table(columns, rows, totals))
