"""An account's history, from a file or from Python's rows."""

import os
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.core.precision import ZERO
from tvmcalc.language.options import Holds

from .calendar import When, read_when
from .context import Context
from .described import Parameter, described
from .kinds import Kind, read_number, read_path
from .ledgers import GivenLedgerOptions
from .values import is_list, members, wrong_kind


class HistoryRow(NamedTuple):
    when: When
    flow: Decimal
    balance: Decimal | None


def _read_history(value: object, context: Context) -> str | list[HistoryRow]:
    if isinstance(value, str | os.PathLike):
        return read_path(value, context)
    rows = []
    for row in members(value):
        if not is_list(row) or len(cells := members(row)) != 3:
            raise wrong_kind(row, "a path, or rows of a time or date, a flow and a balance,")
        flow, balance = (None if cell is None else read_number(cell, context) for cell in cells[1:])
        rows.append(HistoryRow(read_when(cells[0], context), flow or ZERO, balance))
    return rows


_HISTORY = Parameter(
    Kind(Holds.PATH, "FILE", "History", _read_history),
    "the account's history; - or nothing is standard input",
    positional=True,
)


def _history(
    context: Context,
    *,
    file: Annotated[str | list[HistoryRow], _HISTORY] = "-",
    reader: GivenLedgerOptions,
) -> list[HistoryRow]:
    if not isinstance(file, str):
        return file
    from tvmcalc.ledgers.fund import read_fund
    from tvmcalc.ledgers.titles import IN_FUND

    purpose = "Mark the deposits as paid, and the withdrawals as received."
    ledger = reader.read(read_fund, reader.reader.request(context, file, IN_FUND), context, purpose)
    whens = [when for when in ledger.whens if when is not None]
    flows = [flow or ZERO for flow in ledger.amounts]
    return [HistoryRow(*row) for row in zip(whens, flows, ledger.balances, strict=True)]


GivenHistory = Annotated[Sequence[HistoryRow], described(_history)]
