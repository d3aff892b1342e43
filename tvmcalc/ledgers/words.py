"""The usual words of exports, and how they are found in a cell or a title.

Each list has a line for English, German, French, Spanish, Dutch and Italian, in lower case and without accents.
"""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import cache

from tvmcalc.files.choosing.header import folded

# A mark or a second space counts as a word, so that no phrase is found across it.
WORD_OR_MARK = re.compile(r"\w+|[^\w ]| (?= )")


class Vocabulary:
    """Finds phrases among folded words. -gebuhr stands for every word with that ending, and capitaliz- likewise."""

    def __init__(self, phrases: Iterable[str]) -> None:
        longest_first = sorted(phrases, key=len, reverse=True)
        self._endings = tuple(phrase[1:] for phrase in longest_first if phrase.startswith("-"))
        self._beginnings = tuple(phrase[:-1] for phrase in longest_first if phrase.endswith("-"))
        self._by_first_word: dict[str, list[list[str]]] = {}
        for words in map(str.split, longest_first):
            self._by_first_word.setdefault(words[0], []).append(words)

    def phrase_at(self, words: list[str], start: int) -> str:
        """The longest phrase that starts at this word, as the vocabulary spells it, or nothing."""
        word = words[start]
        for phrase in self._by_first_word.get(word, ()):
            if words[start : start + len(phrase)] == phrase:
                return " ".join(phrase)
        if word.endswith(self._endings):
            return "-" + next(filter(word.endswith, self._endings))
        if word.startswith(self._beginnings):
            return next(filter(word.startswith, self._beginnings)) + "-"
        return ""

    def find(self, words: list[str]) -> slice | None:
        """Which of the words are the first phrase among them."""
        for start in range(len(words)):
            if phrase := self.phrase_at(words, start):
                return slice(start, start + len(phrase.split()))
        return None


_vocabulary_of = cache(Vocabulary)


def title_words(title: str) -> list[str]:
    """A title's folded words. assetType is two, as Asset Type is."""
    return re.findall(r"[^\W\d_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:80])))


def has_word(title: str, words: Iterable[str]) -> bool:
    return _vocabulary_of(tuple(words)).find(title_words(title)) is not None


class Activity(Enum):
    DEPOSIT = auto()
    WITHDRAWAL = auto()
    TRANSFER = auto()  # into the account or out of it, as its sign says
    BUY = auto()
    SELL = auto()
    INCOME = auto()
    COST = auto()
    ADJUSTMENT = auto()  # belongs with the trades, and goes as its sign says
    EXCHANGE = auto()  # cash that only changes its currency or its place within the account


def phrases(*languages: str) -> tuple[str, ...]:
    return tuple(", ".join(languages).split(", "))


ACTIVITIES = {
    Activity.DEPOSIT: phrases(
        "deposit, deposits, deposited, contribution, contributions, top up, topup, funding, wire received, wire in, "
        "funds received, check received, cheque received, transfer received, transfer in, incoming transfer, cash in, "
        "money in, paid in, pay in, payment in, payment received, inbound transfer, add funds, adding funds, "
        "card payment received, debit card payment, incoming client payment, incoming payment, capital call",
        "-einzahlung, einzahlungen, einlage, -eingang",
        "depot, investissement especes, versement, versements, apport, cotisation, "
        "virement recu, virement entrant, transfert recu",
        "deposito, ingreso, aportacion, aporte, transferencia recibida",
        "storting, stortingen, inleg, bijschrijving",
        "versamento, conferimento, ricarica, bonifico in entrata, bonifico ricevuto",
    ),
    Activity.WITHDRAWAL: phrases(
        "withdrawal, withdrawals, withdraw, withdrawn, wire sent, wire out, funds paid, transfer paid, transfer out, "
        "outgoing transfer, cash out, money out, paid out, payment out, outbound transfer, disbursement, "
        "payment to client, wdr, normal distribution, early distribution, ira distribution",
        "auszahlung, auszahlungen, entnahme, abhebung, -ausgang",
        "retrait, retraits, desinvestissement especes, virement emis, virement sortant",
        "retirada, retiro, transferencia emitida, transferencia enviada",
        "opname, opnames, onttrekking, terugstorting",
        "prelievo, prelevamento, bonifico in uscita",
    ),
    Activity.TRANSFER: phrases(
        "transfer, transfers, transferred, wire, ach, eft, moneylink, faster payment, bacs, standing order, "
        "payment to, payment from",
        "-uberweisung, ueberweisung, ubertrag, lastschrift, dauerauftrag",
        "virement, transfert",
        "transferencia, traspaso",
        "overboeking, overschrijving",
        "bonifico, giroconto",
    ),
    Activity.BUY: phrases(
        "buy, buys, bought, purchase, purchases, purchased, savings plan, open position, bto",
        "-kauf, kaufe, sparplan, sparplanausfuhrung, zeichnung",
        "achat, achats, ach cpt, souscription",
        "compra, compras, suscripcion",
        "koop, aankoop, gekocht",
        "acquisto, acquisti, sottoscrizione",
    ),
    Activity.SELL: phrases(
        "sell, sells, sold, sale, sales, redemption, position closed, stc, sto",
        "-verkauf, verkaufe, rucknahme",
        "vente, ventes, vte cpt, rachat, cession",
        "venta, ventas, reembolso",
        "verkoop, verkocht",
        "vendita, vendite, rimborso",
    ),
    Activity.INCOME: phrases(
        "dividend, dividends, div, cdiv, int, interest, interests, coupon, distribution, distributions, income, "
        "contribution margin, cap gain, capital gain, capital gains, return of capital, "
        "in lieu, payment in lieu, stock lending",
        "-dividende, dividenden, -zinsen, zins, -ausschuttung, ertrag, ertrage, kupon, zinsgutschrift",
        "dividendes, interet, interets, coupons",
        "dividendo, dividendos, interes, intereses, cupon",
        "rente, dividenduitkering, couponrente",
        "dividendi, interessi, cedola, cedole, provento, proventi",
    ),
    Activity.COST: phrases(
        "fee, fees, commission, commissions, charge, charges, cost, costs, expense, expenses, tax, taxes, withholding, "
        "fch, stamp duty, margin interest, debit interest",
        "-gebuhr, -gebuhren, -gebuehr, -gebuehren, -steuer, -steuern, -entgelt, -kosten, provision, spesen, "
        "vorabpauschale, sollzinsen",
        "frais, courtage, impot, impots, taxe, retenue, droits de garde, prelevements sociaux",
        "comision, comisiones, gastos, costes, impuesto, impuestos, retencion",
        "-belasting, provisie, tarieven, bewaarloon",
        "commissione, commissioni, spese, costi, imposta, imposte, ritenuta, rit, bollo, tassa, tasse",
    ),
    Activity.ADJUSTMENT: phrases(
        "reinvest, reinvested, reinvestment, refund, rebate, security deposit, tenant deposit, rent deposit, "
        "rental deposit, deposit refund, deposit refunded, deposit returned, return of deposit",
        "wiederanlage, -erstattung",
        "reinvestissement, depot de garantie",
        "reinversion",
        "herbelegging",
        "reinvestimento, compravendita, deposito cauzionale",
    ),
    Activity.EXCHANGE: phrases(
        "forex, fx, fxbuy, currency conversion, currency exchange, sweep",
        "wahrungswechsel, wahrungstausch",
        "operation de change",
        "cambio de divisa",
        "valuta creditering, valuta debitering",
        "cambio valuta",
    ),
}
# What an account's own export calls its rows, and hardly anything else does.
PLAIN = {
    Activity.DEPOSIT: phrases("deposit, deposits", "einzahlung", "depot", "deposito", "storting", "versamento"),
    Activity.WITHDRAWAL: phrases("withdrawal, withdrawals", "auszahlung", "retrait", "retirada", "opname", "prelievo"),
    Activity.BUY: phrases("buy, bought", "kauf", "achat", "compra", "koop, aankoop", "acquisto"),
    Activity.SELL: phrases("sell, sold", "verkauf", "vente", "venta", "verkoop", "vendita"),
}
CANCELLED = phrases(
    "cancelled, canceled",
    "storniert",
    "annule, annulee",
    "cancelado, cancelada, anulado, anulada",
    "geannuleerd",
    "annullato, annullata",
)
UNSETTLED = CANCELLED + phrases(
    "failed, rejected, pending, declined, denied, expired, void, voided, reverted, unsuccessful",
    "abgebrochen, fehlgeschlagen, abgelehnt, ausstehend, vorgemerkt, abgelaufen, gestrichen",
    "echoue, echouee, echec, rejete, rejetee, refuse, refusee, en attente",
    "fallido, fallida, rechazado, rechazada, pendiente",
    "mislukt, geweigerd, afgewezen, in behandeling, in afwachting",
    "fallito, fallita, rifiutato, rifiutata, respinto, revocato, in attesa, in sospeso",
)
_TOTALS = phrases(
    "total, totals, subtotal, sum",
    "summe, gesamt, gesamtsumme, insgesamt",
    "totaux, somme",
    "totales, suma",
    "totaal",
    "totale, totali",
)
_BALANCES = phrases("balance", "saldo, kontostand, endsaldo, endbestand", "solde", "eindsaldo")


def _words_before(cell: str, labels: tuple[str, ...]) -> list[str] | None:
    """The words that stand before the first of these labels, if the cell has one."""
    words = WORD_OR_MARK.findall(re.sub(r"^\W+", "", folded(cell[:80])))
    found = _vocabulary_of(labels).find(words)
    return words[: found.start] if found else None


def may_hold_total_label(cells: Iterable[str]) -> bool:
    """A quick look at many cells, which is never wrong when it says no."""
    text = folded("\n".join(cells))
    return any(label in text for label in _TOTALS)


def is_total_label(cell: str) -> bool:
    return _words_before(cell, _TOTALS) in ([], ["grand"], ["net"], ["transaction"], ["transactions"])


def is_balance_label(cell: str) -> bool:
    before = _words_before(cell, _BALANCES)
    return before is not None and len(before) <= 2 and not re.search(r"\W", "".join(before))
