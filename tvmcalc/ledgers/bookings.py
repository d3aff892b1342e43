"""Telling a statement's payments from its other rows, and from the payments that were undone."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from enum import IntEnum, auto
from functools import lru_cache
from statistics import mode
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import counted, listed
from tvmcalc.files.choosing.header import folded
from tvmcalc.files.choosing.where import cells_holding, read_row_choice
from tvmcalc.files.reader import FileRequest

from . import titles
from .checks import Checks, Doubt
from .kinds import RowKind, holds_names
from .pipeline import FileTable
from .readings import Reading, ready_suggestions
from .signs import Side
from .words import WORD_OR_MARK, Vocabulary, has_word, phrases

_ALL_ROWS = Suggestion("If every row is a payment to the loan:", (SuggestedOption("all-rows"),))
_TIME_TO_BOUNCE = timedelta(days=14)
_Texts = Mapping[int, Sequence[str]]


class Booking(IntEnum):
    """What a statement's row is. Of several that it may be, the first holds."""

    FEE = auto()
    INTEREST = auto()
    REVERSAL = auto()
    ADVANCE = auto()
    BALANCE = auto()
    PAYMENT = auto()


_FEES = phrases(
    "fee, fees, late charge, late charges, service charge, penalty, escrow, insurance",
    "-gebuhr, -gebuhren, -entgelt",
    "frais, assurance",
    "comision, seguro",
    "kosten, boete",
    "commissione, spese",
)
_LENT = phrases(
    "disbursement, disbursements, disbursed, drawdown, draw, funded, origination, new loan, loan amount, loan opened",
    "-auszahlung",
    "deblocage",
    "desembolso",
    "opname",
    "erogazione",
)
# Of these, only single words count in a title.
OTHER_MONEY_WORDS = (*(phrase for phrase in (*_FEES, *_LENT) if " " not in phrase), "advance", "advances", "charges")
PAYMENT_WORDS = phrases(
    "payment, payments, pmt, pymt, repayment, prepayment, overpayment, paid, autopay, instalment, installment",
    "-zahlung, -tilgung",
    "paiement, versement, remboursement, echeance",
    "pago, cuota",
    "betaling, aflossing",
    "pagamento, rata",
)
_PRINCIPAL = phrases("principal", "tilgung", "capital")
INTEREST_WORDS = phrases("interest", "zinsen", "interet, interets")
PART_WORDS = (*_PRINCIPAL, *INTEREST_WORDS)
# In the order that they are tried: a late fee payment is a fee, but an interest payment is a payment.
_TELLING = (
    (Booking.FEE, _FEES),
    (
        Booking.INTEREST,
        phrases(
            "interest charge, interest charged, interest added, finance charge, finance charges, accrued, accrual, "
            "capitalis-, capitaliz-"
        ),
    ),
    (
        Booking.REVERSAL,
        phrases(
            "reversal, reversed, returned, return, bounced, nsf, dishonored, dishonoured, unpaid, refund",
            "storno, rucklastschrift",
            "impaye",
            "devolucion",
        ),
    ),
    (Booking.ADVANCE, _LENT),
    (Booking.PAYMENT, phrases("principal and interest, principal & interest, principal + interest")),
    (Booking.PAYMENT, PAYMENT_WORDS),
    (Booking.INTEREST, phrases("interest", "-zinsen", "interet, interets", "interes, intereses", "rente", "interessi")),
    (Booking.FEE, phrases("charge, charges, charged, adjustment")),
    (Booking.ADVANCE, phrases("advance, advances, advanced, funding")),
    (Booking.BALANCE, phrases("balance, brought forward", "saldo", "solde")),
)
_VOCABULARIES = [(booking, Vocabulary(words)) for booking, words in _TELLING]


@lru_cache(maxsize=1 << 12)
def _booking_of(cell: str) -> tuple[Booking, str] | None:
    """What a cell says that its row is, and its own words for that."""
    text = cell[:200].replace("_", " ")
    plain = folded(text)
    spans = list(WORD_OR_MARK.finditer(plain))
    words = [span[0] for span in spans]
    for booking, vocabulary in _VOCABULARIES:
        if found := vocabulary.find(words):
            start, end = spans[found.start].start(), spans[found.stop - 1].end()
            return booking, text[start:end] if len(plain) == len(text) else text.strip()
    return None


class StatementRow(NamedTuple):
    """A row with an amount. `phrase`, in `column`, tells its `booking`, if anything does."""

    row: int
    day: date
    amount: Decimal
    booking: Booking | None = None
    column: int = 0
    phrase: str = ""


def with_bookings(items: Sequence[StatementRow], table: FileTable, request: FileRequest) -> list[StatementRow]:
    telling = {
        index: cells
        for index, cells in enumerate(table.columns)
        if index not in table.places.values() and not holds_names(table.header[index])
    }
    choices = [*request.conditions, *(read_row_choice(text, "--paid") for text in request.paid)]
    asked = [word for choice in choices if not choice.drops for word in choice.words]
    return [_told(item, telling, asked) for item in items]


def statement_readings(kinds: Sequence[RowKind]) -> list[Reading]:
    """The payments, with any that undo them, and the advances. A kind without known words may be anything."""
    sides = {Booking.PAYMENT: Side.PAID, Booking.REVERSAL: Side.PAID, Booking.ADVANCE: Side.RECEIVED}
    bookings = {kind.name: found[0] for kind in kinds if (found := _booking_of(kind.name))}
    marks = {kind.name: side for kind in kinds if (side := sides.get(bookings.get(kind.name, Booking.PAYMENT)))}
    paid = [name for name in marks if marks[name] is Side.PAID]
    unplaced = [kind.name for kind in kinds if kind.unread and kind.name not in marks]
    if len(paid) > 1:
        unplaced += [name for name in paid if name not in bookings]
    if all(has_word(name, _PRINCIPAL) and not has_word(name, INTEREST_WORDS) for name in paid):
        # Beside rows of principal, the interest is the rest of each payment.
        unplaced += [name for name in bookings if bookings[name] is Booking.INTEREST]
    return [Reading("To count only the payments and advances, and no fees", marks, unplaced)]


def are_payments(cells: Iterable[str]) -> bool:
    """Whether every cell's words say that it is a payment or a part of one, or that one was undone."""
    wholes = (_booking_of(cell) for cell in cells if not has_word(cell, PART_WORDS))
    return all(found and found[0] in (Booking.PAYMENT, Booking.REVERSAL) for found in wholes)


def _told(item: StatementRow, texts: _Texts, asked: Sequence[str]) -> StatementRow:
    """Of what a row's columns say, the most serious counts. A charge that was `asked` for by its word is a payment."""
    told = []
    for column, cells in texts.items():
        if found := _booking_of(cells[item.row]):
            booking, phrase = found
            if booking is not Booking.REVERSAL and any(cells_holding(phrase, asked)):
                booking = Booking.PAYMENT
            told.append((booking, column, phrase))
    return StatementRow(*item[:3], *min(told)) if told else item


def other_rows(items: Sequence[StatementRow], checks: Checks, request: FileRequest) -> Doubt | None:
    """The doubt about rows whose words say that they are no payments.

    It is proof if they have the other sign, or if their column calls other rows payments, and not them.
    """
    others = [item for item in items if item.booking not in (None, Booking.PAYMENT, Booking.REVERSAL)]
    if not others:
        return None
    table = checks.ledger.table
    cells = table.columns
    paying = {item.column for item in items if item.booking is Booking.PAYMENT}
    mixed = {cell for cell in {cells[item.column][item.row] for item in others} if has_word(cell, PAYMENT_WORDS)}
    signs = {item.amount > 0 for item in items if item.booking in (None, Booking.PAYMENT)}
    is_proof = any(
        signs == {item.amount < 0} or (item.column in paying and cells[item.column][item.row] not in mixed)
        for item in others
    )
    suggestions: list[Suggestion] = []
    # A row such as Payment incl. late fee cannot be left out whole.
    for column in () if mixed or request.has_signs else checks.columns:
        (reading,) = statement_readings(column.kinds)
        left_out = [item for item in items if reading.marks.get(column.by_row[item.row]) is not Side.PAID]
        if left_out == others and len(others) < len(items) and not suggestions:
            suggestions = ready_suggestions([reading], column, table.header)
    named = listed(dict.fromkeys(item.phrase for item in others))
    total = sum(abs(item.amount) for item in others)
    cause = f"the statement has {counted(len(others), 'row')} other than payments: {named}, {total:,f} in all"
    advice = "Choose the payments with `where` or `paid`."
    if checks.column and not suggestions:
        advice = f"{checks.column.described(table.header)}. {advice}"
    return Doubt(cause, advice, suggestions, is_proof)


def without_reversals(items: Sequence[StatementRow], header: Sequence[str], messages: Messages) -> list[StatementRow]:
    """The payments that were not undone.

    A row of the other sign undoes the last payment of its size. So does one that says so, if it comes soon after.
    A status such as Returned is about its own row.
    """
    signs = [item.amount > 0 for item in items if item.booking is not Booking.REVERSAL]
    usual_sign = mode(signs or [True])
    payments = [item for item in items if (item.amount > 0) == usual_sign]
    payments, left_out = _undone([item for item in items if (item.amount > 0) != usual_sign], payments, timedelta.max)
    marked = [item for item in payments if item.booking is Booking.REVERSAL]
    is_status = {column: has_word(header[column], titles.STATUS_WORDS) for column in {item.column for item in marked}}
    left_out += [
        (f"{abs(item.amount):,f} on {item.day}", f"is marked {item.phrase}")
        for item in marked
        if is_status[item.column]
    ]
    payments, bounced = _undone(
        [item for item in marked if not is_status[item.column]],
        [item for item in payments if item.booking is not Booking.REVERSAL],
        _TIME_TO_BOUNCE,
    )
    if bounced:
        words = listed(dict.fromkeys(item.phrase for item in marked if not is_status[item.column]))
        messages.warn(f"a row that says {words} is taken to undo an earlier payment, so neither counts", _ALL_ROWS)
    # A message is said only once, so payments that are alike must be counted.
    for (payment, reason), count in Counter(left_out + bounced).items():
        if count == 1:
            messages.note(f"the payment of {payment} is left out: it {reason}")
        else:
            messages.note(f"{counted(count, 'payment')} of {payment} are left out: each {reason}")
    return payments


def _undone(
    undoing: Sequence[StatementRow], payments: Sequence[StatementRow], within: timedelta
) -> tuple[list[StatementRow], list[tuple[str, str]]]:
    """The payments that are left, and what to say of each other one. Both lists are in order of time."""
    waiting = deque(payments)
    # By size: those that are marked as returned, which are undone first, and the others.
    made: dict[Decimal, tuple[deque[StatementRow], list[StatementRow]]] = defaultdict(lambda: (deque(), []))
    gone = set()
    reasons = []
    for item in undoing:
        while waiting and waiting[0].day <= item.day:
            paid = waiting.popleft()
            made[abs(paid.amount)][paid.booking is not Booking.REVERSAL].append(paid)
        marked, others = made[abs(item.amount)]
        if not marked and (not others or item.day - others[-1].day > within):
            raise BadInput(
                f"the row of {item.amount:,f} on {item.day} is no payment, and follows none that it could undo",
                "Drop it with `where`, with any payment that it undoes; if it was lent, give it as `advance`. "
                "Of two columns, `column` amount=HEADER names the payments'.",
                [_ALL_ROWS] if item.booking is not Booking.REVERSAL else [],
            )
        undone = marked.popleft() if marked else others.pop()
        gone.add(undone.row)
        reasons.append((f"{abs(item.amount):,f} on {undone.day}", f"was undone on {item.day}"))
    return [paid for paid in payments if paid.row not in gone], reasons
