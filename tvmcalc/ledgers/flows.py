"""Reading and checking a file of cash flows."""

import re
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from itertools import chain, islice
from math import inf, isclose

from tvmcalc.core.cashflows.flows import netted
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.interest.daycount import year_fraction
from tvmcalc.core.messages import Messages, Suggestion
from tvmcalc.core.precision import ONE
from tvmcalc.core.wording import counted, listed
from tvmcalc.files.cells.numbers import cell_number, looks_like_number
from tvmcalc.files.choosing.header import Wanted, column_option
from tvmcalc.files.reader import FileRequest
from tvmcalc.language.quantity import Payment

from .checks import NEVER_OUT, Checks, RowsQuestion
from .columns import ColumnFinder
from .kinds import activity_of
from .pipeline import FileTable, Ledger, LedgerForm, read_ledger
from .readings import by_their_signs, investors_readings
from .titles import AMOUNT_WORDS, FEE_WORDS, IN_FLOWS, NET_WORDS, PRICE_WORDS, QUANTITY_WORDS, SIDES, USUAL_IN_FLOWS
from .words import Activity, has_word, is_balance_label

_NEAREST_COLUMNS = 8
_PRODUCT_ROWS = 50
_FEE_ROWS = 1000
# A total may include a fee.
_TOLERANCE = 0.02
_MOVES = (Activity.TRANSFER, Activity.DEPOSIT, Activity.WITHDRAWAL)


def read_flow_file(
    request: FileRequest,
    messages: Messages,
    by: str = "",
    investor: bool = True,
    typed: Sequence[Payment] = (),
    has_py: bool = False,
    closings: Sequence[tuple[str, Payment]] = (),
    for_yield: bool = False,
) -> Ledger:
    """Read and check cash flows, labelled by the column `by` if any. Only an `investor` has flows whose signs matter.

    `typed` flows, such as a closing value, will follow the rows. `has_py` says that a period's length was given.
    If a yield is wanted, `closings` are those same flows, each with its group. One `for_yield` needs money paid.
    """

    def find_columns(table: FileTable) -> dict[str, int]:
        if table.is_notation:
            raise BadInput("the file is a list of flows, and has no columns to choose from")
        places = ColumnFinder(table, messages).of_flows(needs_dates=any(isinstance(flow.when, date) for flow in typed))
        if "amount" in places and "amount" not in request.columns and not request.all_rows:
            _check_not_quantity(places["amount"], table.header, table.columns)
        if investor and "amount" in places and places["amount"] < len(table.header):
            messages.warn(_transfers_warning(table.header, table.columns, places["amount"]))
        if closings and not by and not request.all_rows and all(flow.amount > 0 for flow in typed):
            messages.warn(_opening_warning(table, places))
        return places

    chosen = {**request.columns, "label": by} if by else request.columns
    wanted = Wanted(IN_FLOWS, chosen, USUAL_IN_FLOWS, summed=True)
    ledger = read_ledger(request, LedgerForm(wanted, find_columns, counts_periods=not has_py), messages)
    if ledger.notation:
        return ledger
    table = ledger.table
    checks = Checks(ledger, request, investors_readings if investor else by_their_signs)
    never_out = checks.groups_never_out(closings)
    is_all = bool(never_out) and never_out == {label for label, _ in closings}
    checks.settle(checks.unchosen_kinds(is_all) if investor else None, messages)
    may_choose = request.may_ask and checks.column and not (request.has_signs or request.all_rows)
    if may_choose and for_yield and not typed and min(ledger.amounts.floats()) >= 0:
        raise RowsQuestion(checks, "every amount is positive, and a yield needs money that was paid")
    if never_out:
        # Beside groups that are sound, such a group spoils only itself.
        fault = BadInput(NEVER_OUT, "Money paid must be negative: choose it with `paid`.")
        rows = [row for row, label in enumerate(ledger.labels) if label in never_out]
        ledger = ledger._replace(faults={**dict.fromkeys(rows, fault), **ledger.faults})
    if investor:
        messages.note(_fees_note(table.header, table.columns, table.money))
    if investor and not request.has_signs:
        ledger = ledger._replace(suggestions=checks.suggestions)
        if checks.column and checks.column.is_likely:
            advice = f"Every row was counted. {checks.how_to_choose(checks.column)}"
            ledger = ledger._replace(kinds=checks.column.by_row, advice=advice)
    if any(row not in ledger.faults for row in ledger.amounts.empty_rows()):
        messages.note("an empty amount is counted as 0")
    return ledger


def yield_so_far(typed: Sequence[Payment], basis: str, ledger: Ledger) -> str:
    """The effective yield of the rows that have an amount and the typed flows, or why there is none."""
    rows = zip(ledger.amounts, ledger.whens, strict=True)
    flows = [*(Payment(amount, when) for amount, when in rows if amount is not None), *typed]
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
            time = when.at(ONE) if when else time + 1
        pairs.append((time, amount))
    try:
        return f"Yield {find_yields(netted(pairs)).answer:,.4f} % a {'year' if days else 'period'}."
    except TvmError:
        return "No yield." if typed else "No yield: is the closing value missing?"


def _check_not_quantity(index: int, header: Sequence[str], columns: Sequence[Sequence[str]]) -> None:
    """Refuses the column at `index` if, times a price, it gives a column with a title such as Total."""
    others = sorted(set(range(len(columns))) - {index}, key=lambda place: abs(place - index))
    prices = [
        place for place in others if has_word(header[place], PRICE_WORDS) and not has_word(header[place], ["index"])
    ]
    totals = [place for place in others if has_word(header[place], (*AMOUNT_WORDS, "cost"))]
    totals = [place for place in totals if not has_word(header[place], PRICE_WORDS)]
    for price in prices[:_NEAREST_COLUMNS]:
        for total in totals[:_NEAREST_COLUMNS]:
            rows = list(zip(*(columns[place][:_PRODUCT_ROWS] for place in (index, price, total)), strict=True))
            if any(_are_products(rows, mark) for mark in ".,"):
                raise BadInput(
                    f"{header[index]} times {header[price]} is {header[total]}, so it counts units, not money",
                    f"If it is money all the same, name it with {column_option('amount', index, header)}.",
                    [Suggestion(f"If the money is in {header[total]}:", (column_option("amount", total, header),))],
                )


def _are_products(rows: Sequence[Sequence[str]], mark: str) -> bool:
    """A price near 1, as of a money market fund, shows nothing."""
    sizes = [[abs(float(number.text)) for cell in row if (number := cell_number(cell, mark))] for row in rows]
    telling = [row for row in sizes if len(row) == 3 and all(row) and not isclose(row[1], 1, rel_tol=0.1)]
    return bool(telling) and all(isclose(units * price, total, rel_tol=_TOLERANCE) for units, price, total in telling)


def _fees_note(header: Sequence[str], columns: Sequence[Sequence[str]], money: Collection[int]) -> str:
    """The note on fees that stand apart from the columns of `money`, or nothing."""
    if any(has_word(header[index], (*NET_WORDS, *FEE_WORDS)) for index in money):
        return ""
    fees = [
        title
        for title, cells in zip(header, columns, strict=True)
        if has_word(title, FEE_WORDS) and any(map(_is_figure, cells[:_FEE_ROWS]))
    ]
    if not fees:
        return ""
    return f"the fees in {listed(fees)} are not added; if the amounts are before fees, `column` takes sums of titles"


def _transfers_warning(header: Sequence[str], columns: Sequence[Sequence[str]], amount: int) -> str:
    """The warning on shares that move with nothing in the column `amount`, or nothing."""
    quantity = next((index for index, title in enumerate(header) if has_word(title, QUANTITY_WORDS)), None)
    if quantity is None:
        return ""
    kinds = []
    for row, (money, units) in enumerate(zip(columns[amount], columns[quantity], strict=True)):
        if not re.search("[1-9]", money) and _is_figure(units):
            kinds += [column[row] for column in columns if activity_of(column[row]) in _MOVES][:1]
    if not kinds:
        return ""
    return (
        f"shares move without an amount in {counted(len(kinds), 'row')} of {listed(dict.fromkeys(kinds), 3)}; "
        "unless you type their value as a flow, -VALUE@DATE for those that came in, they count as a gain or a loss"
    )


def _opening_warning(table: FileTable, places: Mapping[str, int]) -> str:
    """The warning on a running balance that never starts from 0, or nothing."""
    money = [table.columns[places[name]] for name in ("amount", *SIDES) if places.get(name, inf) < len(table.header)]
    for title, balances in zip(table.header, table.columns, strict=True):
        if not is_balance_label(title) or not money:
            continue
        for mark in ".,":
            # Each row's balance and amount, by size.
            rows = (
                (abs(balance.value), sum(abs(number.value) for cell in cells if (number := cell_number(cell, mark))))
                for balance_cell, *cells in zip(balances, *money, strict=True)
                if (balance := cell_number(balance_cell, mark))
            )
            first = list(islice(rows, 2))
            is_running = len(first) == 2 and 0 < abs(first[1][0] - first[0][0]) in (first[0][1], first[1][1])
            if is_running and not any(balance in (0, amount) for balance, amount in chain(first, rows)):
                return (
                    f"by the column {title}, the account held money before these rows; unless you type its value "
                    "then as a flow, -VALUE@DATE, that counts as a gain. If it is no matter, add `all-rows`"
                )
    return ""


def _is_figure(cell: str) -> bool:
    return bool(re.search("[1-9]", cell)) and looks_like_number(cell.strip())
