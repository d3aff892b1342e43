"""How numbers are spelled, on the command line and in files."""

import re
from decimal import Decimal, InvalidOperation

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import check_input, too_large

MINUS_SIGNS = "-−–"
CURRENCIES = "$€£¥₹"
GROUP_SPACES = " \u00a0\u202f\u2009'’_"
POWERS_OF_TEN = {"k": 3, "m": 6}
MONTHS = dict.fromkeys(("y", "yr", "yrs", "year", "years"), 12) | dict.fromkeys(("mo", "month", "months"), 1)
DAYS = ("d", "day", "days")
OTHER_MARK = {".": ",", ",": "."}


def digits_pattern(mark: str) -> str:
    """A regular expression for digits with this decimal mark, grouped in threes or in the Indian way."""
    gap = f"[{OTHER_MARK[mark]}{GROUP_SPACES}]"
    grouped = rf"[1-9][0-9]{{0,2}}(?:{gap}[0-9]{{3}})+|[1-9][0-9]?(?:{gap}[0-9]{{2}})+{gap}[0-9]{{3}}"
    return rf"(?:(?:[0-9]++|{grouped})(?:[{mark}][0-9]*+)?|[{mark}][0-9]++)"


def plain_digits(digits: str, mark: str) -> str | None:
    """The digits without grouping and with a decimal point, or None if they do not fit this decimal mark."""
    if not re.fullmatch(digits_pattern(mark), digits):
        return None
    return re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")


def read_literal(digits: str, exponent: str, comma_is_decimal: bool) -> Decimal:
    """A typed number, which keeps its trailing zeros: they say how many digits it was given to."""
    digits = digits.replace("_", "")
    if (digits[0] == "0" and digits[1:2].isdigit()) or (digits.startswith("0,000") and not comma_is_decimal):
        raise eaten_by_shell(digits)
    plain: str | None = digits
    if "," in digits or digits.count(".") > 1:
        first, second = ",." if comma_is_decimal else ".,"
        plain = plain_digits(digits, first) or plain_digits(digits, second)
    if plain is None:
        raise BadInput(f"cannot read the number {digits}", "Group digits in threes, as in 1,234.56 or 1.234,56.")
    try:
        return check_input(+Decimal(plain + exponent), "the number")
    except InvalidOperation:
        raise too_large("the number") from None


def eaten_by_shell(remains: str) -> BadInput:
    return BadInput(
        f"{remains} looks like what is left of a larger number",
        "In a list or a function, commas separate.",
        terminal_hint="A shell eats $2 from $200000: quote it, or leave out the $.",
    )


def mixed_number_warning(text: str) -> str | None:
    """The warning on 6-3/8, as American lenders write six and three eighths."""
    found = re.fullmatch(r"([1-9][0-9]*)-([0-9]{1,2})/(2|4|8|16|32|64)", text) if "/" in text else None
    if not found or int(found[2]) >= int(found[3]):
        return None
    return f"{text} is read as a subtraction; for {found[1]} and {found[2]}/{found[3]}, type {text.replace('-', '+')}"


def range_warning(text: str) -> str | None:
    """The warning on a rate such as 5-7, which is negative as a subtraction and rises as a range."""
    found = re.fullmatch(r"([1-9][0-9]?(?:\.[0-9]+)?)(%?)-([0-9]{1,2}(?:\.[0-9]+)?)\2", text) if "-" in text else None
    if not found or Decimal(found[1]) >= Decimal(found[3]):
        return None
    return f"{text} is read as a subtraction; for each rate in that range, use sweep with {text.replace('-', '..')}"


def thousands_note(amount: str) -> str | None:
    """The warning on an amount such as 200.000, whose third place of 0 suggests a point between thousands."""
    typed = amount.strip().lstrip("-+" + MINUS_SIGNS + CURRENCIES)
    whole, _, places = typed.partition(".")
    if not (whole + places).isdigit() or whole[:1] in "0" or len(whole) > 3 or len(places) != 3 or places[2] != "0":
        return None
    return f"{typed} is read as {typed.rstrip('0').rstrip('.')}; if the point separates thousands, type {whole}{places}"
