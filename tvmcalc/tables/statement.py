"""Reading the payments from a loan's statement, and refusing to count its other rows as payments."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from statistics import mode
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, Cure
from tvmcalc.core.loans.schedule import Dated

from . import titles
from .choice import cells_holding, read_choice
from .guards import Guards
from .header import Wanted, column_spec, has_word
from .ledger_columns import SIDES
from .ledger_file import Ledger, LedgerFile
from .quoting import listed, option, rows_counted
from .reader import Reading
from .statement_words import (
    NOT_PAID_WORDS,
    OTHER_MONEY_WORDS,
    PAID_ON_TITLES,
    PAYMENT_TITLES,
    Booking,
    booking_of,
    is_payment_and_more,
)

_NAMES = {**titles.FLOWS, "amount": (*titles.FLOWS["amount"], "payment", "payments")}
COLUMNS = ("amount", "debit", "credit", "date")
_USUAL = {
    **titles.USUAL_IN_FLOWS,
    "amount": (*PAYMENT_TITLES, *titles.USUAL_IN_FLOWS["amount"]),
    "date": (*PAID_ON_TITLES, *titles.USUAL_IN_FLOWS["date"]),
}
_ALL_ROWS = Cure("If every row is a payment to the loan:", "--all-rows")
_MOST_ADVANCES = 50
_TIME_TO_BOUNCE = timedelta(days=14)
_Texts = Mapping[int, Sequence[str]]


class Statement(NamedTuple):
    """The payments and advances by size or, from a list in the notation of the command line, its `words`."""

    payments: Sequence[Dated] = ()
    advances: Sequence[Dated] = ()
    words: Sequence[str] = ()


class _Item(NamedTuple):
    """A row with an amount. `phrase`, in `column`, tells its `booking`, if anything does."""

    row: int
    day: date
    amount: Decimal
    booking: Booking | None = None
    column: int = 0
    phrase: str = ""


def read_statement(reading: Reading, opening: Dated, notes: list[str]) -> Statement:
    """`opening` is the loan's date and amount. Rows that are chosen as `received` are advances."""
    loan_date, _ = opening
    file = LedgerFile(reading, Wanted(_NAMES, reading.columns, _USUAL, summed=True), notes)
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
    items = _items(ledger)
    advances = []
    if reading.received:
        advances = _later_advances([item for item in items if item.amount > 0], loan_date, notes)
        items = [item for item in items if item.amount < 0]
    if not reading.all_rows:
        guards = Guards(file, places, ledger.texts["amount"])
        guards.check_rows(reading.conditions, ())
        guards.check_unsettled()
        items = _without_loan(items, opening, notes)
        items = _only_payments(items, file, places, reading, loan_date)
        items = _without_reversals(items, file.sheet.header, notes)
    if not reading.has_signs:
        counted = {item.row for item in items}
        amounts = [amount if row in counted else "" for row, amount in enumerate(ledger.texts["amount"])]
        Guards(file, places, amounts).note_kinds(ledger, notes, signs_matter=False)
    _note_other_money(file, places, notes)
    return Statement([(item.day, abs(item.amount)) for item in items], advances)


def _check_title(header: Sequence[str], index: int) -> None:
    """A file's only column of figures is otherwise taken, whatever its title."""
    if has_word(header[index], NOT_PAID_WORDS) and not has_word(header[index], ("payment", "total")):
        raise BadInput(
            f"the statement has no column of whole payments, only {header[index]}",
            "Name the payments with --column amount=HEADER, or add up their parts: amount=Principal+Interest.",
        )


def _without_loan(items: Sequence[_Item], opening: Dated, notes: list[str]) -> list[_Item]:
    kept = [item for item in items if (item.day, abs(item.amount)) != opening]
    if len(kept) < len(items):
        notes.append(f"the row on {opening[0]} is taken as the loan itself, since it equals --pv")
    return kept


def _later_advances(items: Sequence[_Item], loan_date: date, notes: list[str]) -> list[Dated]:
    if first := [item.amount for item in items if item.day == loan_date]:
        notes.append(f"the {sum(first):,f} received on the loan date is taken to be part of --pv")
    return [(item.day, item.amount) for item in items if item.day != loan_date]


def _only_payments(
    items: Sequence[_Item], file: LedgerFile, places: Mapping[str, int], reading: Reading, loan_date: date
) -> list[_Item]:
    """The items with their bookings, once it is known that they are payments or undo payments."""
    header = file.sheet.header
    telling = {
        index: cells
        for index, cells in enumerate(file.rows.columns)
        if index not in places.values() and not _holds_names(header[index])
    }
    choices = [*reading.conditions, *(read_choice(text, "--paid") for text in reading.paid)]
    asked = [word for choice in choices if not choice.drops for word in choice.words]
    told = [_told(item, telling, asked) for item in items]
    _check_bookings(told, header, telling, loan_date)
    return told


def _holds_names(title: str) -> bool:
    return has_word(title, titles.NAME_WORDS) and not has_word(title, titles.KIND_WORDS)


def _items(ledger: Ledger) -> list[_Item]:
    """In order of time."""
    if ledger.faults:
        raise ledger.faults[min(ledger.faults)]
    items = []
    for row, (day, amount) in enumerate(zip(ledger.whens, ledger.values["amount"], strict=True)):
        if amount and not isinstance(day, date):
            raise BadInput(f"the payment of {amount} has no date")
        if amount and isinstance(day, date):
            items.append(_Item(row, day, amount))
    return sorted(items, key=lambda item: item.day)


def _told(item: _Item, texts: _Texts, asked: Sequence[str]) -> _Item:
    """Of what a row's columns say, the most serious counts. A charge that was `asked` for by its word is a payment."""
    told = []
    for column, cells in texts.items():
        if found := booking_of(cells[item.row]):
            booking, phrase = found
            if booking is not Booking.REVERSAL and any(cells_holding(phrase, asked)):
                booking = Booking.PAYMENT
            told.append((booking, column, phrase))
    return _Item(*item[:3], *min(told)) if told else item


def _check_bookings(items: Sequence[_Item], header: Sequence[str], texts: _Texts, loan_date: date) -> None:
    others = [item for item in items if item.booking not in (None, Booking.PAYMENT, Booking.REVERSAL)]
    if not others:
        return
    cures = []
    advances = [item for item in others if item.booking is Booking.ADVANCE and item.day > loan_date]
    are_parts = len({item.amount > 0 for item in items}) == 1 and all(
        item.booking is Booking.INTEREST for item in others
    )
    has_principal = any(cells_holding("principal", set(texts[column])) for column in {item.column for item in others})
    is_mixed = any(is_payment_and_more(texts[item.column][item.row]) for item in others)
    options = [] if is_mixed or (are_parts and has_principal) else _dropping(others, items, header, texts)
    if options and len(advances) <= _MOST_ADVANCES:
        options += [f"--advance {abs(item.amount):f}@{item.day}" for item in advances]
        meaning = "To count the payments alone"
        if advances:
            meaning += ", and add what was lent later to --pv"
        if any(item.booking is Booking.FEE for item in others):
            meaning += " (fees are then not in the payoff)"
        cures.append(Cure(f"{meaning}:", " ".join(options)))
    if are_parts:
        cures.append(Cure("If those rows are the parts of payments that went to interest:", "--all-rows"))
    phrases = listed(dict.fromkeys(item.phrase for item in others))
    raise BadInput(
        f"the statement has {rows_counted(len(others))} other than payments: {phrases}",
        "Choose the payments with --where; --all-rows counts every row as one.",
        cures,
    )


def _dropping(others: Sequence[_Item], items: Sequence[_Item], header: Sequence[str], texts: _Texts) -> list[str]:
    """The options that drop these rows and no other, or none if words cannot part them."""
    dropped = {item.row for item in others}
    options = []
    for column in sorted({item.column for item in others}):
        cells = texts[column]
        kept = {cells[item.row] for item in items if item.row not in dropped}
        words = []
        for phrase, cell in dict.fromkeys((item.phrase, cells[item.row]) for item in others if item.column == column):
            whole = " ".join(cell.split(",")[0].split())
            word = next((word for word in (phrase, whole) if word and not cells_holding(word, kept)), None)
            if word is None or not kept or not word.isprintable():
                return []
            words.append(word)
        options.append(option("--where", f"{column_spec(column, header)}!={','.join(dict.fromkeys(words))}"))
    return options


def _without_reversals(items: Sequence[_Item], header: Sequence[str], notes: list[str]) -> list[_Item]:
    """A row of the other sign undoes the last payment of its size. So does one that says so, if it comes soon after.

    A status such as Returned is about its own row.
    """
    signs = [item.amount > 0 for item in items if item.booking is not Booking.REVERSAL]
    usual_sign = mode(signs or [True])
    payments = [item for item in items if (item.amount > 0) == usual_sign]
    for item in items:
        if (item.amount > 0) != usual_sign:
            _undo(item, payments, date.min, notes)
    marked = [item for item in payments if item.booking is Booking.REVERSAL]
    payments = [item for item in payments if item.booking is not Booking.REVERSAL]
    for item in marked:
        if has_word(header[item.column], titles.STATUS_WORDS):
            notes.append(f"the payment of {abs(item.amount):,f} on {item.day} is left out: it is marked {item.phrase}")
        else:
            _undo(item, payments, item.day - _TIME_TO_BOUNCE, notes)
    return payments


def _undo(item: _Item, payments: list[_Item], since: date, notes: list[str]) -> None:
    size = abs(item.amount)
    alike = [paid for paid in payments if since <= paid.day <= item.day and abs(paid.amount) == size]
    if not alike:
        raise BadInput(
            f"the row of {item.amount:,f} on {item.day} is no payment, and follows none that it could undo",
            "Drop it with --where, with any payment that it undoes; if it was lent, give it as --advance. "
            "Of two columns, --column amount=HEADER names the payments'.",
            [_ALL_ROWS] if item.booking is not Booking.REVERSAL else [],
        )
    undone = next((paid for paid in alike if paid.booking is Booking.REVERSAL), alike[-1])
    payments.remove(undone)
    notes.append(f"the payment of {size:,f} on {undone.day} is left out: it was undone on {item.day}")


def _note_other_money(file: LedgerFile, places: Mapping[str, int], notes: list[str]) -> None:
    for index, (title, cells) in enumerate(zip(file.sheet.header, file.rows.columns, strict=True)):
        is_unused = index not in places.values() and index not in file.money
        if is_unused and has_word(title, OTHER_MONEY_WORDS) and re.search("[1-9]", "".join(cells)):
            notes.append(
                f"the column {title} is not read. Give money lent as --advance, "
                "and take anything else out of the payments with --column amount=PAID-OTHER"
            )
