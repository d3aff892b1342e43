"""The titles of a ledger's columns. Usual ones come best first, by language as in `words`."""

from .words import phrases

# The columns that amounts may come from in place of one: outgoing, and incoming.
SIDES = ("debit", "credit")
FUND_SIDES = ("withdrawal", "deposit")

_IN_TIME = {"date": ("dates", "datum", "fecha"), "time": ("t", "period", "year", "years", "time (years)")}
IN_FLOWS = {
    "amount": ("amounts", "cash flow", "cash flows", "cashflow", "flow", "flows", "net cash flow", "net amount", "cf"),
    "repeat": ("repeats",),
    "debit": ("debits", "paid out", "money out", "outflow", "outflows"),
    "credit": ("credits", "paid in", "money in", "inflow", "inflows"),
    **_IN_TIME,
}
IN_FUND = {
    "balance": ("value", "market value", "fund value"),
    "flow": ("flows", "cash flow", "cashflow", "amount", "net flow"),
    "deposit": ("deposits", "contribution", "contributions", "paid in", "money in", "inflow", "inflows", "additions"),
    "withdrawal": ("withdrawals", "paid out", "money out", "outflow", "outflows", "redemptions"),
    **_IN_TIME,
}

_DATES = phrases(
    "trade date, trade date time, "
    "transaction date, activity date, run date, execution date, date time, timestamp, transaction time, "
    "transaction time (cet), date (utc), time (utc), completed date, payment date, effective date, booking date, "
    "posting date, posted date, post date, process date, order date, value date, settlement date, settle date",
    "handelstag, ausfuhrungstag, ausfuhrungsdatum, buchungstag, buchungsdatum, buchung, wertstellung, valutadatum",
    "date d'operation, date de l'operation, date operation, date de transaction, date d'execution, date comptable, "
    "date de valeur, date de reglement",
    "fecha de operacion, fecha operacion, fecha de la operacion, fecha contable, fecha valor, fecha de valor",
    "transactiedatum, boekdatum, boekingsdatum, rentedatum",
    "data, data operazione, data contabile, data valuta",
)
_AMOUNTS = phrases(
    "net cash, net total, net value, total amount, transaction amount, booked amount, cash amount, settlement amount, "
    "total trade value, total, total (inclusive of fees and/or spread), payment amount, amount paid",
    "nettobetrag, betrag, gesamtbetrag, endbetrag, ausmachender betrag, umsatz",
    "montant net, montant, montant total, montant de l'operation",
    "importe neto, importe, importe total, monto",
    "nettobedrag, bedrag, totaalbedrag, waarde (netto), mutatie, totaal",
    "importo netto, importo, importo totale, controvalore, totale",
)
USUAL_IN_FLOWS = {
    "date": _DATES,
    "amount": _AMOUNTS,
    "debit": phrases("debit amount", "soll, belastung", "debit", "debe, cargo", "af", "dare, addebiti, uscite"),
    "credit": phrases(
        "credit amount", "haben, gutschrift", "credit", "haber, abono", "bij", "avere, accrediti, entrate"
    ),
}
USUAL_IN_FUND = {
    "date": ("valuation date", "statement date", "as of date", "period end", "stichtag", *_DATES),
    "time": ("months", "month", "time (months)"),
    "balance": phrases(
        "portfolio value, account value, total value, valuation, account balance",
        "depotwert, marktwert, wert, saldo",
        "valorisation, valeur, solde",
        "valoracion, valor",
        "portefeuillewaarde, waarde",
        "controvalore, valore",
    ),
}

# Columns that say what happened in a row, and those that do not, whatever words they hold.
KIND_WORDS = phrases(
    "type, action, transaction, activity, category, kind, code, event, side, operation, buy",
    "typ, art, transaktion, transaktionstyp, buchungsart, umsatzart, vorgang, aktion",
    "nature, sens",
    "tipo, operacion, concepto",
    "soort, transactietype",
    "operazione, causale",
)
NAME_WORDS = phrases(
    "name, symbol, ticker, isin, cusip, security, instrument, asset, product, fund, stock, account, portfolio, "
    "venue, id",
    "wertpapier, wertpapiername, wkn, konto, depot",
    "nom, symbole, titre, produit, actif, compte",
    "nombre, producto, activo, cuenta",
    "naam, fonds, rekening, portefeuille",
    "nome, titolo, prodotto, strumento, conto",
)
STATUS_WORDS = phrases("status, state", "zustand, orderstatus", "statut, etat", "estado", "stato, esito")
CURRENCY_WORDS = phrases(
    "currency, ccy, curr", "wahrung, waehrung", "devise, monnaie", "moneda, divisa", "valuta, munt"
)
# Beside one of those, these say that the currency is the amounts' own.
OWN_CURRENCY_WORDS = phrases(
    "amount, total, net, cash, transaction, settlement, payment, account, code, of, primary",
    "betrag, buchungswahrung, kontowahrung",
    "montant, compte, du, de, l, operation",
    "importe, cuenta, la, del, operacion",
    "bedrag, mutatie",
    "importo, conto, operazione",
)
EXCHANGE_WORDS = phrases("fx, rate, exchange", "wechselkurs, devisenkurs", "taux, change", "cambio", "wisselkoers")
AMOUNT_WORDS = phrases(
    "amount, total, value", "betrag, wert", "montant, valeur", "importe", "bedrag, waarde", "importo"
)
QUANTITY_WORDS = phrases("quantity, qty, shares, units", "stuck, anzahl", "quantite", "titulos", "aantal", "quantita")
PRICE_WORDS = phrases("price", "kurs, preis", "prix, cours", "precio", "koers", "prezzo")
NOT_AMOUNT_WORDS = (*QUANTITY_WORDS, *PRICE_WORDS, "rate", "balance", "saldo", "solde")
FEE_WORDS = phrases(
    "fee, fees, commission, commissions, brokerage",
    "gebuhr, gebuhren, provision",
    "frais, courtage",
    "comision, comisiones",
    "kosten, transactiekosten",
    "commissione, commissioni",
)
# An amount with such a title is after its fees.
NET_WORDS = phrases(
    "net, total", "nettobetrag, gesamtbetrag, endbetrag", "neto", "nettobedrag, totaal", "netto, totale"
)
