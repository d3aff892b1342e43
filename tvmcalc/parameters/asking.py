"""Whether a terminal is asked what a file means, in place of a refusal."""

import os
import sys
from collections.abc import Callable, Sequence
from datetime import date
from typing import TYPE_CHECKING, TypeVar

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.messages import Messages
from tvmcalc.language.quantity import Payment, Quantity
from tvmcalc.output.streams import is_terminal

from .context import Context

if TYPE_CHECKING:
    from tvmcalc.files.reader import FileRequest
    from tvmcalc.ledgers.pipeline import Ledger

Read = TypeVar("Read")


def read_or_ask(
    read: Callable[["FileRequest", Messages], Read],
    request: "FileRequest",
    context: Context,
    purpose: str,
    outcome: Callable[["Ledger"], str] | None = None,
) -> Read:
    """What `read` gives for the file. A picker shows its `purpose`, and the `outcome` of the rows that are marked."""
    has_terminal = all(map(is_terminal, (sys.stdin, sys.stdout, sys.stderr))) and os.environ.get("TERM") != "dumb"
    if context.may_ask and has_terminal and not request.no_input:
        from tvmcalc.picker.dialogue import read_with_questions

        return read_with_questions(read, request, context.messages, purpose, outcome)
    from tvmcalc.ledgers.pipeline import Question

    if request.pick:
        context.warn("`pick` asks nothing here, for want of a terminal; choose the rows with `paid` and `received`")
    try:
        return read(request._replace(pick=False), context.messages)
    except Question as question:
        # It holds the whole file, which a caller in Python has no use for.
        raise BadInput(question.message, question.hint, question.suggestions) from None


def yield_so_far(typed: Sequence[Payment], basis: str, ledger: "Ledger") -> str:
    """The effective yield of the rows that have an amount and the typed flows, or why there is none."""
    from tvmcalc.core.cashflows.flows import netted
    from tvmcalc.core.cashflows.yields import find_yields
    from tvmcalc.core.interest.daycount import year_fraction
    from tvmcalc.core.precision import ONE

    flows = [
        Payment(amount, when) for amount, when in zip(ledger.amounts, ledger.whens, strict=True) if amount is not None
    ]
    flows += typed
    days = [flow.when for flow in flows if isinstance(flow.when, date)]
    if ledger.repeats or any(flow.repeats > 1 for flow in typed) or len(days) not in (0, len(flows)):
        return ""
    first = min(days, default=date.min)
    pairs = []
    time = -ONE
    for amount, when, _ in flows:
        if isinstance(when, date):
            time = year_fraction(first, when, basis)
        else:
            time = when.at(ONE) if isinstance(when, Quantity) else time + 1
        pairs.append((time, amount))
    try:
        return f"Yield {find_yields(netted(pairs)).answer:,.4f} % a {'year' if days else 'period'}."
    except TvmError:
        return "No yield." if typed else "No yield: is the closing value missing?"
