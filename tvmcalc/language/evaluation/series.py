"""sum(EXPR, k=A..B) and integral(EXPR, t=A..B)."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import combinations
from math import ceil
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.growth import GrowthLaw
from tvmcalc.core.limits import check_terms
from tvmcalc.core.numerics.effort import APPROXIMATE, Effort, snapped
from tvmcalc.core.numerics.endless import sum_forever
from tvmcalc.core.numerics.piecewise import Piecewise, Switch, last_switch
from tvmcalc.core.numerics.quadrature import FINEST
from tvmcalc.core.numerics.roots import Curve
from tvmcalc.core.precision import NOISE, ONE, ZERO, brief, whole
from tvmcalc.language.syntax.expressions import Node, walk

from .functions import Bends, SeriesParts, find_function

# A search meets many integrals that diverge, and cannot follow each far towards its pole.
_FINEST_IN_SEARCH = Decimal("1e-7")
_HALF = Decimal("0.5")


CurveOf = Callable[[Node, str], Curve]
"""Makes an expression a function of one of its names."""


class Series(NamedTuple):
    """A sum or an integral of `term`, with what its scope knows."""

    typed: SeriesParts
    term: Curve
    curve_of: CurveOf
    law: Callable[[], GrowthLaw | None]
    effort: Effort
    searching: bool


def add_up(series: Series, first: Decimal, last: Decimal) -> Decimal:
    typed, term = series.typed, series.term
    if first.is_infinite():
        raise typed.first.blame(BadInput("a sum starts at a number", "Only its end may be inf."))
    if last.is_infinite() and last > 0:
        return _add_forever(series, first)
    length = last - first + 1
    if (count := whole(length)) is not None and count >= 0:
        if not any(part.kind == "call" and part.name == "sum" for part in walk(typed.body)):
            series.effort.count_terms(int(count))
        if any(part.kind == "command" for part in walk(typed.body)):
            # The limit on terms does not bound the work when each term is a whole calculation.
            with series.effort.budgeted("the sum"):
                return _add(term, first, int(count))
        return _add(term, first, int(count))
    if length < 0:
        raise typed.last.blame(BadInput(f"the sum runs backwards, from {brief(first)} to {brief(last)}"))
    if not series.searching:
        message = f"a sum goes in steps of 1, which do not lead from {brief(first)} to {brief(last)}"
        raise typed.last.blame(BadInput(message, "Round its end with floor or ceil."))
    # A share of the next term joins the whole counts up, so that a search can pass from one to the next.
    return _add(term, first, int(length)) + (length - int(length)) * term(first + int(length))


def _add(term: Curve, first: Decimal, count: int) -> Decimal:
    check_terms(count)
    total = size = ZERO
    for step in range(count):
        value = term(first + step)
        total += value
        size += abs(value)
    return ZERO if total.is_finite() and abs(total) <= NOISE * size else total


def _add_forever(series: Series, first: Decimal) -> Decimal:
    typed, term = series.typed, series.term
    series.effort.blur(APPROXIMATE)
    with series.effort.budgeted("the sum"):
        switches = list(switches_in(series.typed.body, series.typed.index_name, series.curve_of))
        last = last_switch(switches, first)
        head = ceil(last - first) + 1 if switches else 0
        # A switch that hangs on an inner index, or lies within a command or a growth law, cannot be placed.
        parts = list(walk(typed.body))
        law = series.law()
        hidden = any(part.kind == "command" or (switches and part.kind == "range") for part in parts)
        smooth = (
            (not law or law.constant_force is not None)
            and not hidden
            and not any(switch.repeating for switch in switches)
        )

        def tail(step: Decimal | int) -> Decimal:
            return term(first + head + step)

        is_formula = not any(part.kind == "range" for part in parts)
        total = _add(term, first, head) + sum_forever(tail, smooth, tail if is_formula else None)
    return snapped(total, APPROXIMATE)


def integral(series: Series, first: Decimal, last: Decimal, py: Decimal) -> Decimal:
    series.effort.blur(APPROXIMATE)
    with series.effort.budgeted("the integral"):
        finest = _FINEST_IN_SEARCH if series.searching else FINEST
        switches = list(switches_in(series.typed.body, series.typed.index_name, series.curve_of))
        law = series.law()
        kinks = [year * py for year in law.breaks] if law else []
        piecewise = Piecewise(series.term, switches, kinks, finest, series.typed.index_name)
        return snapped(piecewise.integral(first, last), APPROXIMATE)


def switches_in(body: Node, name: str, curve_of: CurveOf) -> Iterator[Switch]:
    """What makes the body jump or bend as `name` runs."""
    for node in walk(body):
        function = find_function(node.name) if node.kind == "call" else None
        bends = function.bends if function else Bends.NEVER
        if node.kind != "relation" and bends is Bends.NEVER:
            continue
        if not any(part.kind == "name" and part.name == name for part in walk(node)):
            continue
        curves = [curve_of(part, name) for part in node.parts]
        if not curves:
            continue
        if node.kind == "relation":
            yield Switch(curve_of(node, name))
        elif bends is Bends.AT_ZERO:
            yield Switch(curves[0])
        elif bends is Bends.AT_TIES:
            yield from (Switch(_difference(*pair)) for pair in combinations(curves, 2))
        else:
            yield Switch(_in_steps(curves, bends), repeating=True)


def _difference(one: Curve, other: Curve) -> Curve:
    return lambda place: one(place) - other(place)


def _in_steps(curves: Sequence[Curve], bends: Bends) -> Curve:
    """The argument of ceil, floor or round, scaled so that the function jumps at whole numbers."""

    def steps(place: Decimal) -> Decimal:
        value, *rest = (curve(place) for curve in curves)
        if bends is Bends.AT_HALVES:
            return value * 10 ** (rest[0] if rest else ZERO) + _HALF
        return value / (rest[0] if rest else ONE)

    return steps
