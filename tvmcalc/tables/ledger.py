"""Reading cash flows, and a fund's deposits and balances, past the guards that each needs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ZERO
from tvmcalc.language.flows import Payment

from . import titles
from .guards import Guards, text_columns
from .header import Wanted, column_spec, has_word
from .kinds import described, repeating_kinds, totals_by
from .ledger_columns import FUND_SIDES, SIDES, ColumnFinder
from .ledger_file import Ledger, LedgerFile
from .quoting import option
from .reader import Reading


def read_flows(
    reading: Reading,
    notes: list[str],
    by: str = "",
    investor: bool = True,
    typed: Sequence[Payment] = (),
    has_py: bool = False,
) -> Ledger:
    """`by` is the column of the groups' labels, if any. Only an `investor` has flows whose signs matter.

    `typed` flows, such as a closing value, will follow the rows. `has_py` says that a period's length was given.
    """
    chosen = {**reading.columns, "label": by} if by else reading.columns
    file = LedgerFile(reading, Wanted(titles.FLOWS, chosen, titles.USUAL_IN_FLOWS, summed=True), notes)
    if file.is_notation:
        if reading.where or reading.paid or reading.received or reading.columns or by:
            raise BadInput("the file is a list of flows, and has no columns to choose from")
        return Ledger(words=file.rows.columns[0])
    places = _finder(file, notes).of_flows(needs_dates=any(isinstance(flow.when, date) for flow in typed))
    file.choose_rows(places)
    ledger = file.ledger(places, "amount", SIDES, counts_periods=not has_py)
    has_signs = bool(reading.paid or reading.received)
    guards = _guards(file, places, ledger.texts["amount"])
    if not reading.all_rows:
        _check_rows(guards, file, reading, ledger)
        if investor and not has_signs:
            guards.check_activities(ledger.in_time(), is_closed=bool(typed) and all(flow.amount > 0 for flow in typed))
        guards.check_unsettled()
    if guards.texts and not has_signs:
        _note_kinds(guards, file.sheet.header, ledger, investor, notes)
    return ledger


def read_fund(reading: Reading, notes: list[str]) -> Ledger:
    """Its `texts` have a balance, and perhaps a flow."""
    file = LedgerFile(reading, Wanted(titles.FUND, reading.columns, titles.USUAL_IN_FUND, summed=True), notes)
    places = _finder(file, notes).of_fund()
    file.choose_rows(places)
    ledger = file.ledger(places, "flow", FUND_SIDES, counts_periods=False)
    if not reading.all_rows:
        flows = ledger.texts.get("flow", [""] * len(ledger.whens))
        guards = _guards(
            file, places, [flow or balance for flow, balance in zip(flows, ledger.texts["balance"], strict=True)]
        )
        _check_rows(guards, file, reading, ledger)
        guards.check_unsettled()
        if "flow" in ledger.texts and not ledger.faults:
            _check_balances(ledger, file.sheet.header[places["balance"]])
    return ledger


def _finder(file: LedgerFile, notes: list[str]) -> ColumnFinder:
    return ColumnFinder(file.sheet, file.rows, file.wanted, [column.title for column in file.computed], notes)


def _guards(file: LedgerFile, places: Mapping[str, int], amounts: Sequence[str]) -> Guards:
    return Guards(file.sheet.header, file.rows, text_columns(file.rows, [*places.values(), *file.money]), amounts)


def _check_rows(guards: Guards, file: LedgerFile, reading: Reading, ledger: Ledger) -> None:
    guards.find_unsettled(reading.conditions)
    # Amounts that are multiplied by an exchange rate are in one currency, whichever they were in.
    converts = len(file.money) > 1 and any(
        has_word(file.sheet.header[index], titles.EXCHANGE_WORDS) for index in file.money
    )
    if not converts:
        guards.check_currencies(file.money, ledger.labels)


def _note_kinds(guards: Guards, header: Sequence[str], ledger: Ledger, investor: bool, notes: list[str]) -> None:
    if found := repeating_kinds(header, guards.texts, guards.telling, guards.sizes):
        index, ledger.kinds = found
        totals = described(totals_by(ledger.kinds, guards.sizes))
        choice = f"{column_spec(index, header)}=..."
        cure = f"{option('--paid', choice)} and --received" if investor else option("--where", choice)
        ledger.advice = f"all rows are counted, and by {header[index]} they total: {totals}. Choose with {cure}"
        notes.append(ledger.advice)


def _check_balances(ledger: Ledger, title: str) -> None:
    """A balance that moves only by the flows is the cash in an account, and not what the account is worth."""
    rows = [
        (flow or ZERO, balance) for flow, balance in zip(ledger.values["flow"], ledger.values["balance"], strict=True)
    ]
    if any(map(_is_running_sum, (rows, rows[::-1], [rows[row] for row in ledger.in_time()]))):
        raise BadInput(
            f"{title} is only the running sum of the flows, so it shows no gain or loss",
            "fund needs the account's whole value. Without that, use irr --file with today's value, as in 52000@today. "
            "If interest is among the flows, drop its rows with --where; --all-rows takes the balances as they stand.",
        )


def _is_running_sum(rows: Iterable[tuple[Decimal, Decimal | None]]) -> bool:
    """With each balance taken before its row's flow, or after it."""
    before, after = [], []
    total = ZERO
    for flow, balance in rows:
        if balance is not None:
            before.append((total, balance))
            after.append((total + flow, balance))
        total += flow
    for sums in (before, after):
        steps = [(last[0] - first[0], last[1] - first[1]) for first, last in pairwise(sums)]
        if any(flowed for flowed, _ in steps) and all(flowed == moved for flowed, moved in steps):
            return True
    return False
