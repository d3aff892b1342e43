"""Telling a statement's payments from its other rows, and from the payments that were undone."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from enum import IntEnum, auto
from functools import lru_cache
from statistics import mode
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import counted, listed
from tvmcalc.files.choosing.header import column_spec, folded
from tvmcalc.files.choosing.where import cells_holding, read_row_choice
from tvmcalc.files.reader import FileRequest

from . import titles
from .pipeline import FileTable
from .words import WORD_OR_MARK, Vocabulary, has_word, phrases

_ALL_ROWS = Suggestion("If every row is a payment to the loan:", (SuggestedOption("all-rows"),))
_MOST_ADVANCES = 50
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
# Of these, only single whole words count in a title.
OTHER_MONEY_WORDS = (*filter(str.isalpha, (*_FEES, *_LENT)), "advance", "advances", "charges")
_PAYMENTS = phrases(
    "payment, payments, pmt, pymt, repayment, prepayment, overpayment, paid, autopay, instalment, installment",
    "-zahlung, -tilgung",
    "paiement, versement, remboursement, echeance",
    "pago, cuota",
    "betaling, aflossing",
    "pagamento, rata",
)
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
    (Booking.PAYMENT, _PAYMENTS),
    (Booking.INTEREST, phrases("interest", "-zinsen", "interet, interets", "interes, intereses", "rente", "interessi")),
    (Booking.FEE, phrases("charge, charges, charged, adjustment")),
    (Booking.ADVANCE, phrases("advance, advances, advanced, funding")),
    (Booking.BALANCE, phrases("balance, brought forward", "saldo", "solde")),
)
_VOCABULARIES = [(booking, Vocabulary(words)) for booking, words in _TELLING]
_PAYMENT = Vocabulary(_PAYMENTS)
_AND_MORE = Vocabulary(phrases("incl-, with, and, plus, +, &"))


def _is_payment_and_more(cell: str) -> bool:
    """Whether the cell is like Payment incl. late fee, which neither counts nor can be dropped whole."""
    words = WORD_OR_MARK.findall(folded(cell[:200]))
    payment = _PAYMENT.find(words)
    return bool(payment and _AND_MORE.find(words[payment.stop :]))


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


def only_payments(
    items: Sequence[StatementRow], table: FileTable, request: FileRequest, loan_date: date
) -> list[StatementRow]:
    """The items with their bookings, once it is known that they are payments or undo payments."""
    header = table.header
    telling = {
        index: cells
        for index, cells in enumerate(table.columns)
        if index not in table.places.values() and not _holds_names(header[index])
    }
    choices = [*request.conditions, *(read_row_choice(text, "--paid") for text in request.paid)]
    asked = [word for choice in choices if not choice.drops for word in choice.words]
    told = [_told(item, telling, asked) for item in items]
    _check_bookings(told, header, telling, loan_date)
    return told


def _holds_names(title: str) -> bool:
    return has_word(title, titles.NAME_WORDS) and not has_word(title, titles.KIND_WORDS)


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


def _check_bookings(items: Sequence[StatementRow], header: Sequence[str], texts: _Texts, loan_date: date) -> None:
    others = [item for item in items if item.booking not in (None, Booking.PAYMENT, Booking.REVERSAL)]
    if not others:
        return
    suggestions = []
    advances = [item for item in others if item.booking is Booking.ADVANCE and item.day > loan_date]
    are_parts = len({item.amount > 0 for item in items}) == 1 and all(
        item.booking is Booking.INTEREST for item in others
    )
    has_principal = any(cells_holding("principal", set(texts[column])) for column in {item.column for item in others})
    is_mixed = any(_is_payment_and_more(texts[item.column][item.row]) for item in others)
    options = [] if is_mixed or (are_parts and has_principal) else _dropping(others, items, header, texts)
    if options and len(advances) <= _MOST_ADVANCES:
        options += [SuggestedOption("advance", f"{abs(item.amount):f}@{item.day}") for item in advances]
        meaning = "To count the payments alone"
        if advances:
            meaning += ", and add what was lent later to --pv"
        if any(item.booking is Booking.FEE for item in others):
            meaning += " (fees are then not in the payoff)"
        suggestions.append(Suggestion(f"{meaning}:", tuple(options)))
    if are_parts:
        suggestions.append(
            Suggestion("If those rows are the parts of payments that went to interest:", (SuggestedOption("all-rows"),))
        )
    named = listed(dict.fromkeys(item.phrase for item in others))
    raise BadInput(
        f"the statement has {counted(len(others), 'row')} other than payments: {named}",
        "Choose the payments with `where`; `all-rows` counts every row as one.",
        suggestions,
    )


def _dropping(
    others: Sequence[StatementRow], items: Sequence[StatementRow], header: Sequence[str], texts: _Texts
) -> list[SuggestedOption]:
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
        options.append(SuggestedOption("where", f"{column_spec(column, header)}!={','.join(dict.fromkeys(words))}"))
    return options


def without_reversals(items: Sequence[StatementRow], header: Sequence[str], messages: Messages) -> list[StatementRow]:
    """The payments that were not undone.

    A row of the other sign undoes the last payment of its size. So does one that says so, if it comes soon after.
    A status such as Returned is about its own row.
    """
    signs = [item.amount > 0 for item in items if item.booking is not Booking.REVERSAL]
    usual_sign = mode(signs or [True])
    payments = [item for item in items if (item.amount > 0) == usual_sign]
    left_out = [_undo(item, payments, date.min) for item in items if (item.amount > 0) != usual_sign]
    marked = [item for item in payments if item.booking is Booking.REVERSAL]
    payments = [item for item in payments if item.booking is not Booking.REVERSAL]
    for item in marked:
        if has_word(header[item.column], titles.STATUS_WORDS):
            left_out.append((f"{abs(item.amount):,f} on {item.day}", f"is marked {item.phrase}"))
        else:
            left_out.append(_undo(item, payments, item.day - _TIME_TO_BOUNCE))
    # A message is said only once, so payments that are alike must be counted.
    for (payment, reason), count in Counter(left_out).items():
        if count == 1:
            messages.note(f"the payment of {payment} is left out: it {reason}")
        else:
            messages.note(f"{counted(count, 'payment')} of {payment} are left out: each {reason}")
    return payments


def _undo(item: StatementRow, payments: list[StatementRow], since: date) -> tuple[str, str]:
    """Remove the payment that the item undoes, and say which it was and why."""
    size = abs(item.amount)
    alike = [paid for paid in payments if since <= paid.day <= item.day and abs(paid.amount) == size]
    if not alike:
        raise BadInput(
            f"the row of {item.amount:,f} on {item.day} is no payment, and follows none that it could undo",
            "Drop it with `where`, with any payment that it undoes; if it was lent, give it as `advance`. "
            "Of two columns, `column` amount=HEADER names the payments'.",
            [_ALL_ROWS] if item.booking is not Booking.REVERSAL else [],
        )
    undone = next((paid for paid in alike if paid.booking is Booking.REVERSAL), alike[-1])
    payments.remove(undone)
    return f"{size:,f} on {undone.day}", f"was undone on {item.day}"
