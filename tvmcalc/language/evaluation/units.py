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
from tvmcalc.language.syntax.expressions import Node, walk

from .functions import is_factor
from .rate_checks import FRACTION_LIKE, PERIODS_A_YEAR, is_hundreds

_EIGHTH = Decimal("0.125")
_DAYS_A_MONTH = Decimal(31)
_HUNDREDTH = Decimal("0.01")
_DOUBLING_RULES = (69, Decimal("69.3"), 70, 72)


def origin_of(parts: Sequence[Quantity]) -> str:
    return next((part.origin for part in parts if part.origin), "")


def among_peers(found: Quantity, parts: Sequence[Quantity]) -> Quantity:
    """`found` with its unit, where it is the sum of the parts or a choice among them."""
    if any(part.in_doubt if part.origin else not _may_be_points(abs(part.number)) for part in parts):
        return found._replace(origin=origin_of(parts))
    return found._replace(kind=AS_RATE, origin=origin_of(parts)) if found.kind == PLAIN else found


def _may_be_points(size: Decimal) -> bool:
    """Whether a plain number beside a rate is in percent too. The 1 of 1+i is not, nor are 0.03 and an amount."""
    return size in (0, _EIGHTH) or (2 * _EIGHTH <= size <= 100 and size != 1)


def of_product(found: Quantity, operators: str, parts: Sequence[Quantity], by_amount: bool) -> Quantity | None:
    """`found` with its unit, or None if it can have none. `by_amount` says that a factor is money."""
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
    # A multiple of a rate is the rate for a longer period, or a part of it, as in i*90/360.
    multiple = abs(prod(times, start=ONE))
    is_multiple = multiple in PERIODS_A_YEAR or multiple <= max(_DAYS_A_MONTH, abs(prod(over, start=ONE)))
    is_rate = is_multiple and not (in_doubt or by_amount or found.months)
    return found._replace(kind=AS_RATE if is_rate else found.kind, origin=origin_of(parts))


def has_amount(node: Node, parts: Sequence[Quantity], varies: Callable[[str], bool]) -> bool:
    """Whether a product has a factor that is money, or may be. `varies` tells the name of an unknown or an index."""
    plain = [each for typed, part in zip(node.parts, parts, strict=True) if not part.origin for each in walk(typed)]
    names = [each.name for each in plain if each.kind == "name"]
    is_money = "/" not in node.operators and any(name in ("pv", "pmt", "fv") for name in names)
    return is_money or any(map(varies, names)) or any(map(is_factor, plain))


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
        if len(parts) == 2 and node.operators == "**":
            for share, scaled in zip(node.parts, reversed(parts), strict=True):
                # 7*70% is 7*(1-30%), but 12*70% may be a year of monthly rates.
                if _is_share(share) and scaled not in PERIODS_A_YEAR:
                    left = scaled * share.parts[0].number / 100
                    # 1.2*55% may well be 66 %, so it is in doubt as the plain 0.66 would be.
                    return left if abs(left) < 1 <= abs(scaled) else scaled
        return prod((part if operator == "*" else 1 / part for operator, part in pairs), start=ONE)
    total = sum((part if operator == "+" else -part for operator, part in pairs), ZERO)
    # Only beside 1 does a percent scale. Beside anything else it is a fraction, and so is the sum.
    return total if total == 1 or all(parts) else ZERO


def _is_share(node: Node) -> bool:
    """Whether it is a percent that is too large for a period's rate. 100% only says that a ratio is a percent."""
    return node.kind == "percent" and node.parts[0].number >= 50 and node.parts[0].number != 100


def fractions_warning(node: Node, rate: Decimal, bare: Decimal) -> str | None:
    """The warning on a rate that was worked in fractions, if its plain numbers look like percents."""
    if FRACTION_LIKE[1] < abs(bare) < 1 or (abs(rate) >= 100 and (bare == 1 or _scales_a_number(node))):
        typed = node.text if len(node.text) <= 40 else "…"
        return f"{typed} is read as {brief(rate, 6)} %; for {brief(rate / 100, 6)} %, type ({typed})%"
    return None


def _scales_a_number(node: Node) -> bool:
    """Whether it holds a multiplier that is no count of periods, or a percent that is a share."""
    if node.kind == "number":
        return node.number > 1 and node.number not in PERIODS_A_YEAR
    if node.kind not in ("sum", "product"):
        return _is_share(node)
    return any(_scales_a_number(part) for sign, part in zip(node.operators, node.parts, strict=True) if sign != "/")
