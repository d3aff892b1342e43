"""Reading the payments from a loan's statement."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.loans.schedule import Dated
from tvmcalc.core.messages import Messages
from tvmcalc.core.wording import counted
from tvmcalc.files.choosing.header import Wanted, has_word
from tvmcalc.files.reader import Reading
from tvmcalc.ledgers import titles
from tvmcalc.ledgers.guards import Guards
from tvmcalc.ledgers.ledger_columns import SIDES
from tvmcalc.ledgers.ledger_file import Ledger, LedgerFile

from .balances import StatedBalances, stated_balances
from .bookings import (
    NOT_PAID_WORDS,
    OTHER_MONEY_WORDS,
    PAID_ON_TITLES,
    PAYMENT_TITLES,
)
from .rows import StatementRow, only_payments, without_reversals

_NAMES = {**titles.IN_FLOWS, "amount": (*titles.IN_FLOWS["amount"], "payment", "payments")}
COLUMNS = ("amount", "debit", "credit", "date")
_USUAL = {
    **titles.USUAL_IN_FLOWS,
    "amount": (*PAYMENT_TITLES, *titles.USUAL_IN_FLOWS["amount"]),
    "date": (*PAID_ON_TITLES, *titles.USUAL_IN_FLOWS["date"]),
}


class Statement(NamedTuple):
    """The payments and advances by size or, from a list in the notation of the command line, its `words`."""

    payments: Sequence[Dated] = ()
    advances: Sequence[Dated] = ()
    words: Sequence[str] = ()
    balances: StatedBalances | None = None


def read_statement(reading: Reading, opening: Dated, messages: Messages) -> Statement:
    """`opening` is the loan's date and amount. Rows that are chosen as `received` are advances."""
    loan_date, _ = opening
    file = LedgerFile(reading, Wanted(_NAMES, reading.columns, _USUAL, summed=True), messages)
    if file.is_notation and not (reading.where or reading.has_signs or reading.columns):
        return Statement(words=file.rows.columns[0])
    places = file.finder().of_flows(needs_dates=True)
    if "date" not in places:
        raise BadInput("the payments have no dates", "Name their column with --column date=HEADER.")
    if "repeat" in places:
        raise BadInput("a statement has a row for each payment, and no column of repeats")
    if "amount" in places and "amount" not in reading.columns:
        _check_title(file.sheet.header, places["amount"])
    file.choose_rows(places)
    ledger = file.ledger(places, "amount", SIDES, counts_periods=False)
    items = _items(ledger, messages)
    advances = []
    if reading.received:
        advances = _later_advances([item for item in items if item.amount > 0], loan_date, messages)
        items = [item for item in items if item.amount < 0]
    if not reading.all_rows:
        guards = Guards(file, places, ledger.texts["amount"])
        guards.check_rows(reading.conditions, ())
        guards.check_unsettled()
        items = _without_loan(items, opening, messages)
        items = only_payments(items, file, places, reading, loan_date)
        items = without_reversals(items, file.sheet.header, messages)
    if not reading.has_signs:
        counted = {item.row for item in items}
        amounts = [amount if row in counted else "" for row, amount in enumerate(ledger.texts["amount"])]
        Guards(file, places, amounts).note_kinds(ledger, messages, signs_matter=False)
    _note_other_money(file, places, messages)
    balances = stated_balances(file.sheet.header, file.rows.columns, items)
    return Statement([(item.day, abs(item.amount)) for item in items], advances, balances=balances)


def _check_title(header: Sequence[str], index: int) -> None:
    """A file's only column of figures is otherwise taken, whatever its title."""
    if has_word(header[index], NOT_PAID_WORDS) and not has_word(header[index], ("payment", "total")):
        raise BadInput(
            f"the statement has no column of whole payments, only {header[index]}",
            "Name the payments with --column amount=HEADER, or add up their parts: amount=Principal+Interest.",
        )


def _without_loan(items: Sequence[StatementRow], opening: Dated, messages: Messages) -> list[StatementRow]:
    kept = [item for item in items if (item.day, abs(item.amount)) != opening]
    if len(kept) < len(items):
        messages.note(f"the row on {opening[0]} is taken as the loan itself, since it equals --pv")
    return kept


def _later_advances(items: Sequence[StatementRow], loan_date: date, messages: Messages) -> list[Dated]:
    if first := [item.amount for item in items if item.day == loan_date]:
        messages.note(f"the {sum(first):,f} received on the loan date is taken to be part of --pv")
    return [(item.day, item.amount) for item in items if item.day != loan_date]


def _items(ledger: Ledger, messages: Messages) -> list[StatementRow]:
    """In order of time."""
    if ledger.faults:
        raise ledger.faults[min(ledger.faults)]
    if empty := ledger.texts["amount"].count(""):
        messages.note(f"{counted(empty, 'row')} left out for having no amount")
    items = []
    for row, (day, amount) in enumerate(zip(ledger.whens, ledger.values["amount"], strict=True)):
        if amount and not isinstance(day, date):
            raise BadInput(f"the payment of {amount} has no date")
        if amount and isinstance(day, date):
            items.append(StatementRow(row, day, amount))
    return sorted(items, key=lambda item: item.day)


def _note_other_money(file: LedgerFile, places: Mapping[str, int], messages: Messages) -> None:
    for index, (title, cells) in enumerate(zip(file.sheet.header, file.rows.columns, strict=True)):
        is_unused = index not in places.values() and index not in file.money
        if is_unused and has_word(title, OTHER_MONEY_WORDS) and re.search("[1-9]", "".join(cells)):
            messages.note(
                f"the column {title} is not read. Give money lent as --advance, "
                "and take anything else out of the payments with --column amount=PAID-OTHER"
            )
