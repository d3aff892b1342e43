"""The currency of each amount in a ledger, where its file says."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from tvmcalc.files.cells.numbers import CURRENCY_CODES, currency_marks, looks_like_number
from tvmcalc.files.choosing.header import folded
from tvmcalc.language.syntax.numbers import CURRENCIES

from .pipeline import FileTable
from .titles import CURRENCY_WORDS, EXCHANGE_WORDS, OWN_CURRENCY_WORDS
from .words import has_word, is_total_label, title_words

_NAMES_CURRENCY = re.compile(rf"[{CURRENCIES}]|\b(?:{CURRENCY_CODES}|euros?)\b", re.I)
_CODES_OF_SIGN = {
    "$": "USD CAD AUD NZD HKD SGD MXN",
    "US$": "USD",
    "C$": "CAD",
    "CA$": "CAD",
    "A$": "AUD",
    "AU$": "AUD",
    "NZ$": "NZD",
    "HK$": "HKD",
    "R$": "BRL",
    "€": "EUR",
    "£": "GBP",
    "¥": "JPY CNY",
    "₹": "INR",
    "KR": "SEK NOK DKK",
    "ZŁ": "PLN",
    "KC": "CZK",
    "EURO": "EUR",
    "EUROS": "EUR",
    "US DOLLAR": "USD",
    "US DOLLARS": "USD",
    "STERLING": "GBP",
    "POUND STERLING": "GBP",
}


def are_several(currencies: Iterable[str], only_known: bool = False) -> bool:
    """$ beside USD is one currency. A name that is not known may be another's, as RMB is."""
    marks = [mark for currency in currencies if (mark := folded(currency).strip(" .-").upper())]
    marks = [mark for mark in marks if mark not in ("N/A", "NA", "NONE") and not is_total_label(mark)]
    if only_known:
        marks = [mark for mark in marks if mark in _CODES_OF_SIGN or _NAMES_CURRENCY.fullmatch(mark)]
    codes = [set(_CODES_OF_SIGN.get(mark, mark).split()) for mark in marks]
    return len(codes) > 1 and not set.intersection(*codes)


def currency_sources(table: FileTable, texts: Mapping[int, Sequence[str]]) -> Iterator[tuple[int, Sequence[str], bool]]:
    """Each column that gives a currency, with that by row, and whether it is surely the amounts' own."""
    header, money = table.header, table.money
    if not money or (len(money) > 1 and any(has_word(header[index], EXCHANGE_WORDS) for index in money)):
        return  # Amounts that are multiplied by an exchange rate are in one currency.
    for index in money:
        if marks := currency_marks(table.columns[index]):
            yield index, marks, True
    if any(_NAMES_CURRENCY.search(header[index].replace("_", " ")) for index in money):
        return
    own_words = {word for index in money for word in title_words(header[index])}
    ranks = {}
    for index, cells in texts.items():
        others = set(title_words(header[index])).difference(CURRENCY_WORDS)
        distance = min(abs(index - other) for other in money)
        is_titled = has_word(header[index], (*CURRENCY_WORDS, "buchungswahrung", "kontowahrung"))
        is_untitled = any(header[place].startswith("column ") for place in (index, *money))
        if is_titled and others <= own_words.union(OWN_CURRENCY_WORDS):
            ranks[index] = (bool(others & own_words), -distance)
        elif (
            distance == 1
            and is_untitled
            and all(re.fullmatch(f"{CURRENCY_CODES}|", cell.strip()) for cell in cells[:50])
        ):
            ranks[index] = (False, -distance)
    if ranks:
        best = max(ranks, key=ranks.__getitem__)
        # It may belong to any other column of numbers, from which the amounts were converted.
        used = {*texts, *money, *table.places.values()}
        rivals = (cell for index, cells in enumerate(table.columns) if index not in used for cell in cells[:20])
        yield best, texts[best], ranks[best][0] or not any(map(looks_like_number, rivals))
