"""What the words in a loan's statement say that a row is. The lists are by language, as in `words`."""

import re
from enum import IntEnum, auto
from functools import lru_cache

from tvmcalc.files.choosing.header import folded
from tvmcalc.ledgers.words import phrases


class Booking(IntEnum):
    """Of several that a row may be, the first holds."""

    FEE = auto()
    INTEREST = auto()
    REVERSAL = auto()
    ADVANCE = auto()
    BALANCE = auto()
    PAYMENT = auto()


PAYMENT_TITLES = phrases(
    "total payment, total paid, payment amount, amount paid, payment received, paid, repayment, "
    "instalment, installment",
    "zahlung",
    "paiement, versement, mensualite",
    "pago, cuota",
    "betaling",
    "pagamento, rata",
)
# A payment counts from the day that the lender credits it, and never from the day that it was due.
PAID_ON_TITLES = phrases("effective date, date paid, paid date, paid on, date received, received date, value date")
# The titles of columns that hold a part of a payment, or no payment at all.
BALANCE_WORDS = phrases("balance, outstanding", "saldo, restschuld", "solde")
OTHER_BALANCE_WORDS = phrases("opening, beginning, starting, previous, prior, original, escrow, interest, fee, fees")
NOT_PAID_WORDS = phrases("balance, principal, interest, owed, outstanding", "saldo, tilgung, zinsen", "solde, capital")
_FEES = phrases(
    "fee, fees, late charge, late charges, service charge, penalty, escrow, insurance",
    r"\w*gebuhr, \w*gebuhren, \w*entgelt",
    "frais, assurance",
    "comision, seguro",
    "kosten, boete",
    "commissione, spese",
)
_LENT = phrases(
    "disbursement, disbursements, disbursed, drawdown, draw, funded, origination, new loan, loan amount, loan opened",
    r"\w*auszahlung",
    "deblocage",
    "desembolso",
    "opname",
    "erogazione",
)
OTHER_MONEY_WORDS = (*_FEES, *_LENT, "advance", "advances", "charges")
_PAYMENTS = phrases(
    "payment, payments, pmt, pymt, repayment, prepayment, overpayment, paid, autopay, instalment, installment",
    r"\w*zahlung, \w*tilgung",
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
        phrases("interest charged?, interest added, finance charges?, accrued, accrual, capitali[sz]\\w*"),
    ),
    (
        Booking.REVERSAL,
        phrases(
            "reversal, reversed, returned, return, bounced, nsf, dishonou?red, unpaid, refund",
            "storno, rucklastschrift",
            "impaye",
            "devolucion",
        ),
    ),
    (Booking.ADVANCE, _LENT),
    (Booking.PAYMENT, phrases("principal (?:and|&|\\+) interest")),
    (Booking.PAYMENT, _PAYMENTS),
    (Booking.INTEREST, phrases("interest", r"\w*zinsen", "interets?", "interes, intereses", "rente", "interessi")),
    (Booking.FEE, phrases("charge, charges, charged, adjustment")),
    (Booking.ADVANCE, phrases("advance, advances, advanced, funding")),
    (Booking.BALANCE, phrases("balance, brought forward", "saldo", "solde")),
)
_PATTERNS = [(booking, re.compile(rf"\b(?:{'|'.join(words)})\b")) for booking, words in _TELLING]
_JOINED = re.compile(rf"\b(?:{'|'.join(_PAYMENTS)})\b.*(?:\b(?:incl\w*|with|and|plus)\b|[+&])")


def is_payment_and_more(cell: str) -> bool:
    """As in Payment incl. late fee, which neither counts nor can be dropped whole."""
    return bool(_JOINED.search(folded(cell[:200])))


@lru_cache(maxsize=1 << 12)
def booking_of(cell: str) -> tuple[Booking, str] | None:
    """What a cell says that its row is, and its own words for that."""
    words = cell[:200].replace("_", " ")
    plain = folded(words)
    for booking, pattern in _PATTERNS:
        if found := pattern.search(plain):
            return booking, words[found.start() : found.end()] if len(plain) == len(words) else words.strip()
    return None
