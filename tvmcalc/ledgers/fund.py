"""Reading a fund's deposits and balances."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import ZERO
from tvmcalc.files.cells.numbers import NumberColumn
from tvmcalc.files.choosing.header import Wanted
from tvmcalc.files.reader import FileRequest

from .checks import Checks
from .columns import ColumnFinder
from .pipeline import FileTable, Ledger, LedgerForm, read_ledger
from .readings import fund_readings
from .titles import FUND_SIDES, IN_FUND, USUAL_IN_FUND

_FLOW_COLUMNS = ("flow", *FUND_SIDES)


def read_fund(request: FileRequest, messages: Messages) -> Ledger:
    """Read and check a fund's balances and its flows, in which a deposit is positive."""

    def find_columns(table: FileTable) -> dict[str, int]:
        places = ColumnFinder(table, messages).of_fund()
        if request.has_signs and places.keys().isdisjoint(_FLOW_COLUMNS):
            raise BadInput("there is no flow column for `paid` and `received`", "Name it with `column` flow=HEADER.")
        return places

    wanted = Wanted(IN_FUND, request.columns, USUAL_IN_FUND, summed=True)
    ledger = read_ledger(request, LedgerForm(wanted, find_columns, "flow", FUND_SIDES, takes_notation=False), messages)
    if request.has_signs:
        # What the investor pays, the fund gains.
        ledger = ledger._replace(amounts=ledger.amounts.signed([-1] * len(ledger.amounts)))
    has_flows = any(flow is not None for flow in ledger.amounts)
    rows = zip(ledger.amounts.digits, ledger.balances.digits, strict=True)
    checks = Checks(ledger, request, fund_readings, NumberColumn([flow or balance for flow, balance in rows]))
    checks.settle(checks.unchosen_kinds(for_fund=True), messages)
    if has_flows and not request.all_rows and not ledger.faults:
        _check_balances(ledger)
    ledger.raise_first_fault()
    if ledger.table.places.keys().isdisjoint(_FLOW_COLUMNS):
        messages.note("there is no flow column, so nothing is deposited or withdrawn; `column flow=HEADER` names one")
    return ledger


def _check_balances(ledger: Ledger) -> None:
    """Refuse a balance that moves only by the flows: that is an account's cash, and not what it is worth."""
    rows = [(flow or ZERO, balance) for flow, balance in zip(ledger.amounts, ledger.balances, strict=True)]
    order = list(ledger.in_time())
    is_newest_first = order[0] > order[-1]
    if _is_running_sum(rows[::-1] if is_newest_first else rows) or _is_running_sum(rows[row] for row in order):
        title = ledger.table.header[ledger.table.places["balance"]]
        raise BadInput(
            f"{title} is only the running sum of the flows, so it shows no gain or loss",
            "fund needs the account's whole value. Without that, use irr `file` with today's value, as in 52000@today. "
            "If interest is among the flows, choose the others with `paid` and `received`. "
            "`all-rows` takes the balances anyway.",
        )


def _is_running_sum(rows: Iterable[tuple[Decimal, Decimal | None]]) -> bool:
    """Whether the balances follow the flows, each taken before its row's flow, or after it."""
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
