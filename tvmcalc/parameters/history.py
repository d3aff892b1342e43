"""An account's history, from a file or from Python's rows."""

import os
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.core.precision import ZERO

from .calendar import When, read_when
from .context import Context
from .described import Parameter, described
from .files import GivenFileOptions
from .kinds import Kind, read_number, read_path
from .values import is_list, members, wrong_kind

_COLUMNS = {
    "balance": ("value", "market value", "fund value"),
    "flow": ("flows", "cash flow", "cashflow", "amount", "deposit", "deposits", "contribution", "net flow"),
}


class Posting(NamedTuple):
    when: When
    flow: Decimal
    balance: Decimal | None


def _read_history(value: object, context: Context) -> str | list[Posting]:
    if isinstance(value, str | os.PathLike):
        return read_path(value, context)
    postings = []
    for row in members(value):
        if not is_list(row) or len(cells := members(row)) != 3:
            raise wrong_kind(row, "a path, or rows of a time or date, a flow and a balance,")
        flow, balance = (None if cell is None else read_number(cell, context) for cell in cells[1:])
        postings.append(Posting(read_when(cells[0], context), flow or ZERO, balance))
    return postings


_HISTORY = Parameter(
    Kind("FILE", "History", _read_history), "the account's history; - or nothing is standard input", positional=True
)


def _postings(
    context: Context, *, file: Annotated[str | list[Posting], _HISTORY] = "-", reader: GivenFileOptions
) -> list[Posting]:
    if not isinstance(file, str):
        return file
    from tvmcalc.tables.ledger import read_ledger

    ledger = read_ledger(reader.reading(context, file, [*_COLUMNS, "date", "time"]), _COLUMNS, "", context.notes)
    if ledger.faults:
        raise ledger.faults[min(ledger.faults)]
    if "flow" not in ledger.values:
        context.note("there is no flow column, so nothing is deposited or withdrawn; `column flow=HEADER` names one")
    whens = [when for when in ledger.whens if when is not None]
    flows = [flow or ZERO for flow in ledger.values.get("flow", [None] * len(whens))]
    return [Posting(*row) for row in zip(whens, flows, ledger.values["balance"], strict=True)]


GivenHistory = Annotated[Sequence[Posting], described(_postings)]
