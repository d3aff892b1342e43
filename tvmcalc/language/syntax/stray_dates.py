"""Telling a date from arithmetic, where a number is wanted: 2025-10-15 is no subtraction, and 1000/12/30 is no date."""

import re

from tvmcalc.core.errors import BadInput

_YEAR = r"(?:19|20|21)[0-9]{2}"
_DAY = r"(?:0?[1-9]|[12][0-9]|3[01])"
_MONTH = r"(?:0?[1-9]|1[0-2])"
_NAME = r"[^\W\d_]{3,10}"
# No sum is typed with a leading zero, so 01/02/27 is a date although 10/12/30 is not.
_PADDED = r"(?=(?:[0-9]+[-/]){0,2}0[1-9](?![0-9]))"
_SPELLINGS = (
    rf"{_YEAR}(?P<a>[-/.]){_MONTH}(?P=a){_DAY}(?:T[0-9:]+)?",
    rf"{_DAY}(?P<b>[-/.]){_MONTH}(?P=b){_YEAR}",
    rf"{_MONTH}(?P<c>[-/.]){_DAY}(?P=c){_YEAR}",
    rf"{_PADDED}(?:[0-9]{{4}}|[0-9]{{1,2}})(?P<d>[-/])[0-9]{{1,2}}(?P=d)[0-9]{{1,4}}",
    rf"{_DAY}\.{_MONTH}\.[0-9]{{2}}",
    rf"{_YEAR}[-/]0[1-9]|0[1-9][-/]{_YEAR}",
    rf"(?P<named>{_DAY}(?P<e>[-/\s]){_NAME}(?P=e)(?:{_YEAR}|[0-9]{{2}})|{_YEAR}-{_NAME}-{_DAY}"
    rf"|{_NAME}[-/\s]{_DAY}(?:[-/]|,?\s){_YEAR})",
)
_DATE = rf"(?:{'|'.join(_SPELLINGS)})(?![\w%]|[.,][0-9]{{3}}(?![0-9])|\.[0-9])"
_COULD_START_ONE = re.compile(r"\w+(?:[-/.\s]\w+,?[-/.\s][0-9]|[-/]0[1-9])|0[1-9][-/]")


def date_at(text: str, start: int) -> str:
    """The date that starts here, if one does."""
    if not _COULD_START_ONE.match(text, start) or not (found := re.compile(_DATE).match(text, start)):
        return ""
    if found["named"]:
        from .dates import looks_like_date

        return found[0] if looks_like_date(" ".join(found[0].split())) else ""
    # 5000-2000-10-15 is one long subtraction.
    sign = text[start - 1] if start > 1 and text[start - 2].isdigit() else ""
    if sign in ("-", "/") and sign in found[0] and not re.search(r"\b0", found[0]):
        return ""
    return found[0]


def not_a_number(date: str) -> BadInput:
    hint = "To count the days between two dates, type days(2027-01-01, 2027-03-01)."
    if sum_like := re.fullmatch(r"([1-9][0-9]*)((?:[-/][1-9][0-9]*)+)", date):
        hint += f" If it is arithmetic, type ({sum_like[1]}){sum_like[2]}."
    return BadInput(f"{' '.join(date.split())} is a date, and a number is needed here", hint)


def short_date_note(text: str) -> str | None:
    """With a year of two digits, a date cannot be told from two divisions."""
    if text.count("/") != 2 or not re.fullmatch(rf"(?:{_DAY}/{_MONTH}|{_MONTH}/{_DAY})/[0-9]{{2}}", text):
        return None
    return f"{text} is read as two divisions, not as a date"
