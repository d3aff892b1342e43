"""Percents against fractions: the unit that arithmetic gives a value, and the unit of a rate as it is typed.

A value in percent names its `origin`, and so does whatever is worked out from it. Sums and multiples of rates are
rates. Any other value that still has an origin treats a percent as a fraction. That is in doubt until it is divided
by 100 or goes into a rate, and at once where no division could mend it, as in a power.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal
from math import prod

from tvmcalc.core.precision import ONE, ZERO, brief
from tvmcalc.language.quantity import AS_RATE, PLAIN, Quantity
from tvmcalc.language.syntax.expressions import Node

from .rate_checks import FRACTION_LIKE, is_hundreds

_QUARTER_POINT = Decimal("0.25")
_HUNDREDTH = Decimal("0.01")
_PERIODS_A_YEAR = (12, 24, 26, 52, 360, 365)
_DOUBLING_RULES = (69, Decimal("69.3"), 70, 72)


def origin_of(parts: Sequence[Quantity]) -> str:
    return next((part.origin for part in parts if part.origin), "")


def among_peers(found: Quantity, parts: Sequence[Quantity]) -> Quantity:
    """`found` with its unit, where it is the sum of the parts or a choice among them."""
    sizes = [abs(part.number) for part in parts if not part.origin]
    no_points = any(size == 1 or 0 < size < _QUARTER_POINT or size > 100 for size in sizes)
    if no_points or any(part.in_doubt for part in parts):
        return found._replace(origin=origin_of(parts))
    return found._replace(kind=AS_RATE, origin=origin_of(parts)) if found.kind == PLAIN else found


def of_product(found: Quantity, operators: str, parts: Sequence[Quantity], by_amount: bool) -> Quantity | None:
    """`found` with its unit, or None if it can have none. `by_amount` says that a factor is no mere multiple."""
    pairs = list(zip(operators, parts, strict=True))
    rates = [operator for operator, part in pairs if part.origin]
    times = [part.number for operator, part in pairs if operator == "*" and not part.origin]
    over = [part.number for operator, part in pairs if operator == "/" and not part.origin]
    in_doubt = any(part.in_doubt for part in parts)
    degree = rates.count("*") - rates.count("/")
    if degree > 0:
        degree = max(degree - sum(map(is_hundreds, over)) - times.count(_HUNDREDTH), 0)
    elif degree == -1 and times:
        # pmt*100/i turns the rate into a fraction, and 72/i is the rule of 72.
        is_meant = 100 in times if len(times) > 1 else times[0] in _DOUBLING_RULES
        degree += is_meant
    if degree not in (0, 1) or (in_doubt and len(rates) > 1):
        return None
    if not degree:
        return found
    multiple = abs(prod(times, start=ONE) / prod(over, start=ONE)) if all(over) else ZERO
    is_rate = not (in_doubt or by_amount or found.months) and (multiple < 100 or multiple in _PERIODS_A_YEAR)
    return found._replace(kind=AS_RATE if is_rate else found.kind, origin=origin_of(parts))


def bare_value(node: Node, named: Callable[[str], Quantity | None]) -> Decimal:
    """The plain number that percents only scale: 7 of 7*(1-30%). It is 0 if there is none, as in (1+5%)^2-1.

    `named` gives a variable's value.
    """
    try:
        bare = _bare(node, named)
    except (ArithmeticError, LookupError):
        return ZERO
    return bare if bare.is_finite() and abs(bare.adjusted()) < 30 else ZERO


def _bare(node: Node, named: Callable[[str], Quantity | None]) -> Decimal:
    if node.kind == "number":
        return node.number
    if node.kind == "percent":
        return ZERO
    if node.kind == "name" and (value := named(node.name)):
        return value.number if value.kind == PLAIN else value.bare
    if node.kind not in ("negative", "power", "product", "sum"):
        raise LookupError("its unit is not known")
    parts = [_bare(part, named) for part in node.parts]
    if node.kind == "negative":
        return -parts[0]
    if node.kind == "power":
        return parts[0] ** parts[1]
    pairs = zip(node.operators, parts, strict=True)
    if node.kind == "product":
        return prod((part if operator == "*" else 1 / part for operator, part in pairs), start=ONE)
    total = sum((part if operator == "+" else -part for operator, part in pairs), ZERO)
    # Only beside 1 does a percent scale. Beside anything else it is a fraction, and so is the sum.
    return total if total == 1 or all(parts) else ZERO


def fractions_warning(node: Node, rate: Decimal, bare: Decimal) -> str | None:
    """The warning on a rate that was worked in fractions, if its plain numbers look like percents."""
    if FRACTION_LIKE[1] < abs(bare) or (abs(rate) >= 100 and _has_free_number(node)):
        typed = node.text if len(node.text) <= 40 else "…"
        return f"{typed} is read as {brief(rate, 6)} %; for {brief(rate / 100, 6)} %, type ({typed})%"
    return None


def _has_free_number(node: Node) -> bool:
    if node.kind == "number":
        return node.number > 1 and node.number not in _PERIODS_A_YEAR
    if node.kind not in ("sum", "product"):
        return False
    return any(_has_free_number(part) for sign, part in zip(node.operators, node.parts, strict=True) if sign != "/")
