"""Reading a fund's deposits and balances."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import ZERO
from tvmcalc.files.cells.numbers import negated
from tvmcalc.files.choosing.header import Wanted
from tvmcalc.files.reader import Reading

from .guards import Guards
from .ledger_columns import FUND_SIDES
from .ledger_file import Ledger, LedgerFile
from .titles import IN_FUND, USUAL_IN_FUND


def read_fund(reading: Reading, messages: Messages) -> Ledger:
    """Its `texts` have a balance, and perhaps a flow, in which a deposit is positive."""
    file = LedgerFile(reading, Wanted(IN_FUND, reading.columns, USUAL_IN_FUND, summed=True), messages)
    places = file.finder().of_fund()
    if reading.has_signs and places.keys().isdisjoint(("flow", *FUND_SIDES)):
        raise BadInput("there is no flow column for --paid and --received", "Name it with --column flow=HEADER.")
    file.choose_rows(places)
    ledger = file.ledger(places, "flow", FUND_SIDES, counts_periods=False)
    flows = ledger.texts.get("flow", [""] * len(ledger.whens))
    if reading.has_signs:
        # What the investor pays, the fund gains.
        flows = ledger.texts["flow"] = list(map(negated, flows))
    if not reading.all_rows:
        amounts = [flow or balance for flow, balance in zip(flows, ledger.texts["balance"], strict=True)]
        guards = Guards(file, places, amounts)
        guards.check_rows(reading.conditions, ())
        guards.check_unsettled()
        if any(flows) and not ledger.faults:
            _check_balances(ledger, file.sheet.header[places["balance"]])
    if any(flows) and not reading.has_signs:
        guards = Guards(file, places, flows)
        if not reading.all_rows:
            guards.check_fund_activities()
        guards.note_kinds(ledger, messages)
    return ledger


def _check_balances(ledger: Ledger, title: str) -> None:
    """A balance that moves only by the flows is the cash in an account, and not what the account is worth."""
    rows = [
        (flow or ZERO, balance) for flow, balance in zip(ledger.values["flow"], ledger.values["balance"], strict=True)
    ]
    if any(map(_is_running_sum, (rows, rows[::-1], [rows[row] for row in ledger.in_time()]))):
        raise BadInput(
            f"{title} is only the running sum of the flows, so it shows no gain or loss",
            "fund needs the account's whole value. Without that, use irr --file with today's value, as in 52000@today. "
            "If interest is among the flows, choose the others with --paid and --received. "
            "--all-rows takes the balances as they stand.",
        )


def _is_running_sum(rows: Iterable[tuple[Decimal, Decimal | None]]) -> bool:
    """With each balance taken before its row's flow, or after it."""
    before = []
    after = []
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
