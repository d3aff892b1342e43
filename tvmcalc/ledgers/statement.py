"""Reading the payments from a loan's statement."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.loans.schedule import Dated
from tvmcalc.core.messages import Messages
from tvmcalc.core.wording import counted
from tvmcalc.files.cells.numbers import cell_number
from tvmcalc.files.choosing.header import Wanted
from tvmcalc.files.reader import FileRequest

from . import titles
from .bookings import (
    PART_WORDS,
    StatementRow,
    other_rows,
    statement_readings,
    with_bookings,
    without_reversals,
)
from .checks import Checks
from .columns import ColumnFinder
from .pipeline import FileTable, Ledger, LedgerForm, read_ledger
from .statement_checks import NOT_PAID_WORDS, say_what_was_added_up, warn_of_extra_payments, warn_of_other_money
from .words import has_word, phrases

_PAYMENT_TITLES = phrases(
    "total payment, total paid, payment amount, amount paid, payment received, paid, repayment, "
    "instalment, installment",
    "zahlung",
    "paiement, versement, mensualite",
    "pago, cuota",
    "betaling",
    "pagamento, rata",
)
# A payment counts from the day that the lender credits it, and never from the day that it was due.
_PAID_ON_TITLES = phrases("effective date, date paid, paid date, paid on, date received, received date, value date")
_BALANCE_WORDS = phrases("balance, outstanding", "saldo, restschuld", "solde")
_OTHER_BALANCE_WORDS = phrases("opening, beginning, starting, previous, prior, original, escrow, interest, fee, fees")
_NAMES = {**titles.IN_FLOWS, "amount": (*titles.IN_FLOWS["amount"], "payment", "payments")}
COLUMNS = ("amount", "debit", "credit", "date")
_USUAL = {
    **titles.USUAL_IN_FLOWS,
    "amount": (*_PAYMENT_TITLES, *titles.USUAL_IN_FLOWS["amount"]),
    "date": (*_PAID_ON_TITLES, *titles.USUAL_IN_FLOWS["date"]),
}


class StatedBalances(NamedTuple):
    """A statement's own balances: the cells of the column `title` in each day's payments."""

    title: str
    cells: Mapping[date, Sequence[str]]

    def first_difference(self, owed: Mapping[date, Decimal]) -> str | None:
        """A note on the first day whose rows, in either order, do not state what is `owed` after its payments."""
        for day, balance in owed.items():
            cells = self.cells.get(day, ())
            numbers = [number for cell in cells for mark in ".," if (number := cell_number(cell, mark))]
            if numbers and all(abs(number.value) != balance for number in numbers):
                stated = cells[-1].strip()
                return f"the column {self.title} first differs on {day}: it has {stated}, against {balance:,f} here"
        return None


class Statement(NamedTuple):
    """The payments and advances by size or, from a list such as 350x12@2027-02-01, its `notation`."""

    payments: Sequence[Dated] = ()
    advances: Sequence[Dated] = ()
    notation: Sequence[str] = ()
    balances: StatedBalances | None = None


def read_statement(request: FileRequest, opening: Dated, messages: Messages) -> Statement:
    """Read the payments of the loan whose date and amount are `opening`. Rows chosen as `received` are advances."""

    def find_columns(table: FileTable) -> dict[str, int]:
        places = ColumnFinder(table, messages).of_flows(needs_dates=True, part_words=PART_WORDS)
        if "date" not in places:
            raise BadInput("the payments have no dates", "Name their column with `column` date=HEADER.")
        if "repeat" in places:
            raise BadInput("a statement has a row for each payment, and no column of repeats")
        if "amount" in places and "amount" not in request.columns:
            _check_title(table.header[places["amount"]])
        return places

    loan_date, _ = opening
    wanted = Wanted(_NAMES, request.columns, _USUAL, summed=True)
    ledger = read_ledger(request, LedgerForm(wanted, find_columns), messages)
    if ledger.notation:
        return Statement(notation=ledger.notation)
    table = ledger.table
    # A payment that is not made yet has neither an amount nor a date.
    blank = {row for row in ledger.faults.keys() - table.rows.faults if _is_blank(table, row)}
    ledger = ledger._replace(faults={row: fault for row, fault in ledger.faults.items() if row not in blank})
    items = _items(ledger, messages)
    advances = []
    if request.received:
        advances = _later_advances([item for item in items if item.amount > 0], loan_date, messages)
        items = [item for item in items if item.amount < 0]
    if not request.all_rows:
        items = with_bookings(_without_loan(items, opening, messages), table, request)
    checks = Checks(ledger, request, statement_readings)
    checks.settle(other_rows(items, checks, request), messages)
    ledger.raise_first_fault()
    if not request.all_rows:
        items = without_reversals(items, table.header, messages)
        say_what_was_added_up(table, items, request, messages)
        warn_of_extra_payments(table, items, messages)
    warn_of_other_money(table, messages)
    return Statement(
        [(item.day, abs(item.amount)) for item in items], advances, balances=_stated_balances(table, items)
    )


def _is_blank(table: FileTable, row: int) -> bool:
    return not any(table.columns[place][row].strip() for place in table.places.values())


def _check_title(title: str) -> None:
    """Refuse a part of the payments. A file's only column of figures is otherwise taken, whatever its title."""
    if has_word(title, NOT_PAID_WORDS) and not has_word(title, ("payment", "total")):
        raise BadInput(
            f"the statement has no column of whole payments, only {title}",
            "Name the payments with `column` amount=HEADER, or add up their parts: amount=Principal+Interest.",
        )


def _without_loan(items: Sequence[StatementRow], opening: Dated, messages: Messages) -> list[StatementRow]:
    kept = [item for item in items if (item.day, abs(item.amount)) != opening]
    if len(kept) < len(items):
        messages.note(f"the row on {opening[0]} is taken as the loan itself, since it equals `pv`")
    return kept


def _later_advances(items: Sequence[StatementRow], loan_date: date, messages: Messages) -> list[Dated]:
    if first := [item.amount for item in items if item.day == loan_date]:
        messages.note(f"the {sum(first):,f} received on the loan date is taken to be part of `pv`")
    return [(item.day, item.amount) for item in items if item.day != loan_date]


def _items(ledger: Ledger, messages: Messages) -> list[StatementRow]:
    """The rows that have an amount, in order of time."""
    if empty := len(ledger.amounts.empty_rows()):
        messages.note(f"{counted(empty, 'row')} left out for having no amount")
    rows = enumerate(zip(ledger.whens, ledger.amounts, strict=True))
    items = [StatementRow(row, day, amount) for row, (day, amount) in rows if amount and isinstance(day, date)]
    return sorted(items, key=lambda item: item.day)


def _stated_balances(table: FileTable, payments: Sequence[StatementRow]) -> StatedBalances | None:
    for title, column in zip(table.header, table.columns, strict=True):
        if has_word(title, _BALANCE_WORDS) and not has_word(title, _OTHER_BALANCE_WORDS):
            cells: dict[date, list[str]] = {}
            for payment in payments:
                cells.setdefault(payment.day, []).append(column[payment.row])
            return StatedBalances(title, cells)
    return None
