"""Warnings on rates that are worked out as typed, but were probably meant otherwise."""

from decimal import Decimal

from tvmcalc.core.precision import brief
from tvmcalc.core.wording import shortened
from tvmcalc.language.quantity import PERCENT, Quantity
from tvmcalc.language.registers import Registers, register_name
from tvmcalc.language.syntax.expressions import Node, walk

# Rates in this range, typed without a percent sign, were probably meant as fractions.
FRACTION_LIKE = (Decimal("0.001"), Decimal("0.3"))
ANNUAL_LOOKING = 2
# A term above this is more likely months than years.
LONG_TERM = 100
PERIODS_A_YEAR = (1, 2, 3, 4, 6, 12, 13, 24, 26, 52, 360, 365)


def fraction_note(rate: Decimal) -> str | None:
    if not FRACTION_LIKE[0] <= abs(rate) <= FRACTION_LIKE[1]:
        return None
    return f"{brief(rate)} is read as {brief(rate)} %; type {brief(100 * rate)} for {brief(100 * rate)} %"


def typed_fraction_note(node: Node, rate: Quantity) -> str | None:
    """The warning on a rate that looks like a fraction. That for a period, such as 3/12, is judged by the year's."""
    note = fraction_note(rate.number * rate.divisor if rate.divisor in PERIODS_A_YEAR else rate.number)
    unsigned = node.parts[0] if node.kind == "negative" else node
    if not note or unsigned.kind == "number":
        return note
    typed = node.text if len(node.text) <= 40 else "…"
    scaled = f"100*({typed})" if node.kind == "sum" else f"100*{typed}"
    return f"{typed} is read as {brief(rate.number, 6)} %; type {scaled} for {brief(100 * rate.number, 6)} %"


def divided_twice_note(registers: Registers) -> str | None:
    rate = registers.get("i")
    py = registers.py
    if not isinstance(rate, Quantity) or py <= 1 or rate.divisor != py or not rate.number:
        return None
    return (
        f"i is a rate a year, which py={brief(py)} divides again; "
        f"for {brief(rate.number, 6)} % a period, type i={brief(rate.number * py)}"
    )


def factor_rate_note(rate: Quantity, py: Decimal) -> str | None:
    if py <= 1 or rate.divisor == py or rate.number < ANNUAL_LOOKING:
        return None
    typed = brief(rate.number)
    return (
        f"i={typed} in a factor is {typed} % a period, and py is {brief(py)}; "
        f"for a nominal {typed} % a year, type i={typed}/{brief(py)}"
    )


def is_hundreds(divisor: Decimal) -> bool:
    """Whether it turns a percent into a fraction, as 100 does for a year and 1200 for a month."""
    return 100 <= divisor <= 36_600 and not divisor % 100


def in_percent_warning(origin: str) -> str:
    return f"{origin} is in percent here; for the fraction, type {origin}%"


def percent_amount_warning(node: Node, value: Quantity) -> str | None:
    if value.kind != PERCENT:
        return None
    typed = shortened(node.text)
    return f"{typed} is read as the amount {brief(value.number)}; for a part of pv, type pv*{typed}"


def with_percent_signs(node: Node) -> str:
    """Its text, with (1+i%)^n for each (1+i)^n."""
    rates = [_textbook_rate(part.parts[0]) for part in walk(node) if part.kind == "power"]
    text = node.text
    for end in sorted((rate.end - node.start for rate in rates if rate), reverse=True):
        text = f"{text[:end]}%{text[end:]}"
    return text


def _textbook_rate(base: Node) -> Node | None:
    """The i of (1+i)^n and (1+i/12)^n."""
    if base.kind != "sum" or len(base.parts) != 2 or base.parts[0].number != 1:
        return None
    rate = base.parts[1]
    if rate.kind == "product" and rate.operators == "*/" and 0 < rate.parts[1].number < 100:
        rate = rate.parts[0]
    return rate if rate.kind == "name" and register_name(rate.name) in ("i", "g") else None
