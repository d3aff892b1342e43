"""How dates are spelled: ISO, with month names, or as numbers whose order must be known; and what is a date."""

import re
from collections.abc import Iterable
from datetime import date

from tvmcalc.core.errors import BadInput

ORDERS = ("dmy", "mdy")
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
)
# These are compiled on first use, because most lines need few of them.
_CLOCK = r"(?i)(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]m)?\s*(?:Z|UTC|[-+]\d\d:?\d\d)?$"
_WEEKDAY = r"(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+"
_PART = r"([0-9]{1,4}|[^\W\d_]{3,10})(?:st|nd|rd|th)?"
_THREE_PARTS = rf"(?i){_PART}[-/., ]+{_PART}[-/., ]+([0-9]{{1,4}})\.?"
_YEAR = r"(?:19|20|21)[0-9]{2}"
_DAY = r"(?:0?[1-9]|[12][0-9]|3[01])"
_MONTH = r"(?:0?[1-9]|1[0-2])"
_WORD = r"[^\W\d_]{3,10}"
# No sum is typed with a leading zero, so 01/02/27 is a date although 10/12/30 is not.
_PADDED = r"(?=(?:[0-9]+[-/]){0,2}0[1-9](?![0-9]))"
_SPELLINGS = (
    rf"{_YEAR}(?P<a>[-/.]){_MONTH}(?P=a){_DAY}(?:T[0-9:]+)?",
    rf"{_DAY}(?P<b>[-/.]){_MONTH}(?P=b){_YEAR}",
    rf"{_MONTH}(?P<c>[-/.]){_DAY}(?P=c){_YEAR}",
    rf"{_PADDED}(?:[0-9]{{4}}|[0-9]{{1,2}})(?P<d>[-/])[0-9]{{1,2}}(?P=d)[0-9]{{1,4}}",
    rf"{_DAY}\.{_MONTH}\.[0-9]{{2}}",
    rf"{_YEAR}[-/]0[1-9]|0[1-9][-/]{_YEAR}",
    rf"(?P<named>{_DAY}(?P<e>[-/\s]){_WORD}(?P=e)(?:{_YEAR}|[0-9]{{2}})|{_YEAR}-{_WORD}-{_DAY}"
    rf"|{_WORD}[-/\s]{_DAY}(?:[-/]|,?\s){_YEAR})",
)
_WITHIN_EXPRESSION = rf"(?:{'|'.join(_SPELLINGS)})(?![\w%]|[.,][0-9]{{3}}(?![0-9])|\.[0-9])"
# 2000/4/12 may well be arithmetic, but 2000-10-12 is the standard way to write a date.
_ARITHMETIC = rf"(?!{_YEAR}-1[0-2]-[1-3][0-9]){_YEAR}([-/])(?:1[0-2]|[1-9])\1(?:[12][0-9]|3[01]|[1-9])(?![\w%]|\.[0-9])"
_COUNTING_DAYS = "for the days between two dates, type days(2027-01-01, 2027-03-01)"


def means_date(text: str) -> bool:
    """Whether text that may be a date or a length of time is a date."""
    return text.strip().lower() == "today" or is_compact_date(text) or looks_like_date(text)


def is_compact_date(text: str) -> bool:
    """Whether it is spelled as 20270131, by which nobody means twenty million periods."""
    return len(text) == 8 and re.fullmatch(f"{_YEAR}(0[1-9]|1[0-2])[0-3][0-9]", text) is not None


def looks_like_date(text: str) -> bool:
    """Whether it has a date's three parts, even if there is no such day."""
    parts = _parts(text)
    return parts is not None and all(part.isdigit() or _month(part) for part in parts)


def readings(text: str) -> dict[str, date]:
    """The date under each order of day and month that makes one. Both give the same where the spelling settles it."""
    if len(text) == 10 and text[4] == text[7] == "-":
        try:
            return dict.fromkeys(ORDERS, date.fromisoformat(text))
        except ValueError:
            return {}
    if not (parts := (text[:4], text[4:6], text[6:]) if is_compact_date(text) else _parts(text)):
        return {}
    first, second, third = parts
    if first.isdigit() and len(first) == 4:
        settled = _date(first, second, third)
    elif not first.isdigit():
        settled = _date(third, first, second)
    elif not second.isdigit():
        settled = _date(third, second, first)
    else:
        found = {"dmy": _date(third, second, first), "mdy": _date(third, first, second)}
        return {order: day for order, day in found.items() if day}
    return dict.fromkeys(ORDERS, settled) if settled else {}


def read_date(text: str, order: str | None = None) -> date:
    if text.strip().lower() == "today":
        return date.today()
    found = readings(text.strip())
    if order in found:
        return found[order]
    if order is None and len(set(found.values())) == 1:
        return next(iter(found.values()))
    if len(found) == 2:
        choices = f"{found['dmy']:%d %B} or {found['mdy']:%d %B}"
        raise BadInput(f"{text} could be {choices}", "Say which with `dates dmy` or `dates mdy`.").at(text)
    if found:
        raise BadInput(f"{text} is no date in the order {order}", "Check `dates`.").at(text)
    if looks_like_date(text):
        raise BadInput(f"{text} is an impossible date", "Check the day and the month.").at(text)
    if text.partition(".")[0].isdigit() and len(text.partition(".")[0]) == 5:
        raise BadInput(f"{text[:40]} looks like a spreadsheet's day number", "Format the cells as dates.").at(text)
    raise BadInput(f"cannot read the date {text[:40]!r}", "Write it as 2027-01-31.").at(text)


def settle_order(texts: Iterable[str]) -> str | None:
    """The order of day and month that a set of dates shows, if one does. All of them must then follow it."""
    shown: dict[str, str] = {}
    for text in texts:
        if len(found := readings(text)) == 1:
            shown.setdefault(next(iter(found)), text)
    if len(shown) == 2:
        raise BadInput(
            f"{shown['dmy']} has the day first, but {shown['mdy']} has the month first",
            "Mend one of them; `dates dmy` or `dates mdy` shows which break the order.",
        )
    return next(iter(shown), None)


def _parts(text: str) -> tuple[str, ...] | None:
    found = re.fullmatch(_THREE_PARTS, re.sub(_WEEKDAY, "", re.sub(_CLOCK, "", text))) if len(text) < 60 else None
    return found.groups() if found else None


def _month(text: str) -> int:
    if text.isdigit():
        return int(text) if text.isascii() else 0
    if text.lower() in ("mrt", "mrz"):
        return 3
    months = {
        number
        for names in _MONTH_NAMES
        for number, name in enumerate(names.split(), 1)
        if name.startswith(text.lower())
    }
    return months.pop() if len(months) == 1 else 0


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4):
        return None
    # Two-digit years follow POSIX: 69 to 99 are in the last century.
    if len(year) == 2:
        year = f"19{year}" if year >= "69" else f"20{year}"
    try:
        return date(int(year), _month(month), int(day))
    except ValueError:
        return None


def date_at(text: str, start: int) -> str:
    """The date that starts here in an expression, if one does: 2025-10-15 is one, and 2000/4/12 is arithmetic."""
    if not (found := re.compile(_WITHIN_EXPRESSION).match(text, start)):
        return ""
    if re.fullmatch(_ARITHMETIC, found[0]):
        return ""
    if found["named"]:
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


def date_warning(text: str, start: int) -> str | None:
    """The warning on arithmetic that starts here and spells a date."""
    if not (found := re.compile(_ARITHMETIC).match(text, start)):
        return None
    if text[start - 1 : start] == found[1] and text[start - 2 : start - 1].isdigit():
        return None
    return f"{found[0]} is read as arithmetic, not as a date; {_COUNTING_DAYS}"


def short_date_warning(text: str) -> str | None:
    """The warning on 1/2/27, since a date with a year of two digits cannot be told from two divisions."""
    if text.count("/") != 2 or not re.fullmatch(rf"(?:{_DAY}/{_MONTH}|{_MONTH}/{_DAY})/[0-9]{{2}}", text):
        return None
    return f"{text} is read as two divisions, not as a date; {_COUNTING_DAYS}"
