"""Sums, products and powers of quantities, which keep track of percents and of years and months."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import too_large
from tvmcalc.core.precision import ONE, ZERO, brief, net
from tvmcalc.language.quantity import MIXED, PERCENT, PLAIN, Quantity, Sense
from tvmcalc.language.syntax.expressions import Node, walk

from .rate_checks import FRACTION_LIKE

_STEPS = {"power": 10, "call": 5}


def steps_in(node: Node) -> int:
    """About how much work one evaluation takes, counted in additions."""
    return sum(
        25 if part.kind == "call" and part.name in ("ln", "exp") else _STEPS.get(part.kind, 1) for part in walk(node)
    )


def joint_kind(parts: Sequence[Quantity]) -> Sense:
    # A loop, because a long sum comes here at every operation.
    for part in parts:
        if part.kind in (PERCENT, MIXED):
            return MIXED
    return PLAIN


def negative_of(part: Quantity) -> Quantity:
    return Quantity(-part.number, part.kind, -part.months, part.divisor, -part.bare, part.origin)


def addends(node: Node, parts: Sequence[Quantity]) -> list[Quantity]:
    """A sum's terms with their signs. Beside a percent, a rate becomes a fraction."""
    if PERCENT in [part.kind for part in parts]:
        parts = [part.as_fraction() for part in parts]
        for part, typed in zip(parts, node.parts, strict=True):
            if part.kind == PLAIN and not _may_be_fraction(part, typed):
                raise node.blame(_percent_added(typed))
    return [negative_of(part) if sign == "-" else part for sign, part in zip(node.operators, parts, strict=True)]


def _may_be_fraction(plain: Quantity, typed: Node) -> bool:
    """Whether it is 0, 1, or a rate that is worked out from growth, as in r% - (v(1)/v(2) - 1)."""
    if plain.months or abs(plain.number) >= 2:
        return False
    return abs(plain.number) in (0, 1) or any(part.kind in ("call", "power") for part in walk(typed))


def _percent_added(plain: Node) -> BadInput:
    typed = plain.text[:30]
    hint = f"To scale, type {typed}*(1+…%)."
    if plain.kind == "number" and plain.number <= FRACTION_LIKE[1]:
        hint = f"If {typed} is a fraction, type {brief(100 * plain.number)}%; if it is points, {typed}%."
    elif plain.kind == "number":
        hint = f"To add points, type {typed}% too. {hint}"
    return BadInput("a percent is added to a plain number", hint)


def total(terms: Sequence[Quantity]) -> Quantity:
    numbers, kinds, months, _, _, _ = zip(*terms, strict=True)
    kind = PERCENT if set(kinds) == {PERCENT} else joint_kind(terms)
    return Quantity(net(numbers), kind, sum(months, ZERO))


def product(node: Node, parts: Sequence[Quantity], py: Decimal, in_fractions: bool) -> Quantity:
    # A multiple of one length of time keeps its months.
    timed = [index for index, part in enumerate(parts) if part.months]
    scaled = timed[0] if len(timed) == 1 and node.operators[timed[0]] == "*" else None
    number = divisor = ONE
    for index, part in enumerate(parts):
        value = part.at(py)
        if node.operators[index] == "/":
            number /= value
            divisor = value
        elif index != scaled:
            number *= value
            if part.divisor != 1:
                divisor = part.divisor
    kind = joint_kind(parts)
    # In a rate, a multiple of a percent is still one. Elsewhere it is usually a share of an amount.
    if in_fractions and [part.kind for part in parts if part.holds_percent] == [PERCENT]:
        kind = PERCENT
    if scaled is None:
        return Quantity(number, kind, ZERO, divisor)
    return Quantity(number * parts[scaled].number, kind, number * parts[scaled].months)


def power(base: Decimal, exponent: Decimal) -> Decimal:
    if base < 0 and exponent != exponent.to_integral_value():
        raise BadInput("a negative number has no fractional power")
    if exponent.is_finite() and exponent.adjusted() > 300:
        raise too_large("the power")
    return base**exponent if exponent else ONE


@lru_cache(maxsize=64)
def force_of(convention: Convention, rate: Decimal, digits: int) -> Decimal:
    """A sum asks for the same logarithm at every term. It is kept for each number of `digits`."""
    return convention.checked_force(rate)
