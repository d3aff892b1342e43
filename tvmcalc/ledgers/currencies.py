"""The currency of each amount in a ledger, where its file says."""

import re
from collections.abc import Iterable, Mapping, Sequence

from tvmcalc.files.cells.numbers import CURRENCY_CODES, currency_marks
from tvmcalc.files.choosing.header import folded
from tvmcalc.language.syntax.numbers import CURRENCIES

from .titles import AMOUNT_WORDS, CONVERTED_WORDS, CURRENCY_WORDS, OWN_CURRENCY_WORDS, UNCONVERTED_WORDS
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


def are_several(currencies: Iterable[str]) -> bool:
    """$ beside USD is one currency."""
    marks = [mark for currency in currencies if (mark := folded(currency).strip(" .-").upper())]
    marks = [mark for mark in marks if mark not in ("N/A", "NA", "NONE") and not is_total_label(mark)]
    codes = [set(_CODES_OF_SIGN.get(mark, mark).split()) for mark in marks]
    return len(codes) > 1 and not set.intersection(*codes)


def currency_sources(
    header: Sequence[str], columns: Sequence[Sequence[str]], texts: Mapping[int, Sequence[str]], money: Sequence[int]
) -> list[tuple[int, Sequence[str]]]:
    """Each column that gives the amounts' own currency, with that currency by row."""
    sources: list[tuple[int, Sequence[str]]] = [
        (index, marks) for index in money if (marks := currency_marks(columns[index]))
    ]
    if not any(_NAMES_CURRENCY.search(header[index].replace("_", " ")) for index in money):
        ranks = {index: rank for index in texts if (rank := _rank(index, header, texts[index], money))}
        if ranks:
            best = max(ranks, key=lambda index: (ranks[index], -min(abs(index - other) for other in money)))
            sources.append((best, texts[best]))
    return sources


def _rank(index: int, header: Sequence[str], cells: Sequence[str], money: Sequence[int]) -> int:
    """How surely this column has the amounts' own currency, and not an asset's or a price's; 0 if it has not."""
    title = header[index]
    if not has_word(title, (*CURRENCY_WORDS, "buchungswahrung", "kontowahrung")):
        is_untitled = any(header[place].startswith("column ") for place in (index, *money))
        is_beside = any(abs(index - other) == 1 for other in money)
        holds_codes = all(re.fullmatch(f"{CURRENCY_CODES}|", cell.strip()) for cell in cells[:50])
        return 1 if is_untitled and is_beside and holds_codes else 0
    others = set(title_words(title)).difference(CURRENCY_WORDS)
    if any(others == set(title_words(header[other])) for other in money) and others:
        return 5
    if not others.issubset(OWN_CURRENCY_WORDS):
        return 0
    if not others:
        return 0 if _are_converted(header, money) else 3
    # An account's currency is the amounts' unless a plainer column says otherwise.
    return 2 if others & {"account", "compte", "cuenta", "conto", "kontowahrung"} else 4


def _are_converted(header: Sequence[str], money: Sequence[int]) -> bool:
    """A plain Currency is then that of another column of amounts."""
    if any(has_word(header[index], UNCONVERTED_WORDS) for index in money):
        return False
    if any(has_word(header[index], CONVERTED_WORDS) for index in money):
        return True
    return any(has_word(title, UNCONVERTED_WORDS) and has_word(title, AMOUNT_WORDS) for title in header)
