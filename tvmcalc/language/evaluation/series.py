"""sum(EXPR, k=A..B) and integral(EXPR, t=A..B)."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations
from math import ceil

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_terms
from tvmcalc.core.numerics.effort import APPROXIMATE, snapped
from tvmcalc.core.numerics.endless import sum_forever
from tvmcalc.core.numerics.piecewise import Piecewise, Switch, last_switch
from tvmcalc.core.numerics.quadrature import FINEST
from tvmcalc.core.numerics.roots import Curve
from tvmcalc.core.precision import NOISE, ONE, ZERO, brief, whole
from tvmcalc.language.syntax.expressions import Node, walk

from .functions import Bends, Evaluator, Form, SeriesParts, find_function, series_arguments

# A search meets many integrals that diverge, and cannot follow each far towards its pole.
_FINEST_IN_SEARCH = Decimal("1e-7")
_HALF = Decimal("0.5")


def add_up(series: SeriesParts, scope: Evaluator, in_fractions: bool) -> Decimal:
    first = scope.plain(series.first)
    last = scope.plain(series.last)
    term = scope.curve(series.body, series.index_name, in_fractions)
    if first.is_infinite():
        raise series.first.blame(BadInput("a sum starts at a number", "Only its end may be inf."))
    if last.is_infinite() and last > 0:
        return _add_forever(term, first, series, scope)
    length = last - first + 1
    if (count := whole(length)) is not None and count >= 0:
        if not any(part.kind == "call" and part.name == "sum" for part in walk(series.body)):
            scope.effort.count_terms(int(count))
        if any(part.kind == "command" for part in walk(series.body)):
            # The limit on terms does not bound the work when each term is a whole calculation.
            with scope.effort.timed("the sum"):
                return _add(term, first, int(count))
        return _add(term, first, int(count))
    if length < 0:
        raise series.last.blame(BadInput(f"the sum runs backwards, from {brief(first)} to {brief(last)}"))
    if not scope.searching:
        message = f"a sum goes in steps of 1, which do not lead from {brief(first)} to {brief(last)}"
        raise series.last.blame(BadInput(message, "Round its end with floor or ceil."))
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


def _add_forever(term: Curve, first: Decimal, series: SeriesParts, scope: Evaluator) -> Decimal:
    scope.effort.blur(APPROXIMATE)
    with scope.effort.timed("the sum"):
        switches = list(switches_in(series.body, series.index_name, scope))
        last = last_switch(switches, first)
        head = ceil(last - first) + 1 if switches else 0
        # A switch that hangs on an inner index, or lies within a command or a growth law, cannot be placed.
        parts = list(walk(series.body))
        law = scope.law()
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


def integral(series: SeriesParts, scope: Evaluator, in_fractions: bool) -> Decimal:
    scope.effort.blur(APPROXIMATE)
    with scope.effort.timed("the integral"):
        curve = scope.curve(series.body, series.index_name, in_fractions)
        finest = _FINEST_IN_SEARCH if scope.searching else FINEST
        switches = list(switches_in(series.body, series.index_name, scope))
        law = scope.law()
        kinks = [year * scope.py for year in law.breaks] if law else []
        piecewise = Piecewise(curve, switches, kinks, finest, series.index_name)
        return snapped(piecewise.integral(scope.plain(series.first), scope.plain(series.last)), APPROXIMATE)


def switches_in(body: Node, name: str, scope: Evaluator) -> Iterator[Switch]:
    """What makes the body jump or bend as `name` runs."""
    for node in walk(body):
        function = find_function(node.name) if node.kind == "call" else None
        bends = function.bends if function else Bends.NEVER
        if node.kind != "relation" and bends is Bends.NEVER:
            continue
        if not any(part.kind == "name" and part.name == name for part in walk(node)):
            continue
        curves = [scope.curve(part, name) for part in node.parts]
        if not curves:
            continue
        if node.kind == "relation":
            yield Switch(scope.curve(node, name))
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


def count_terms(node: Node, scope: Evaluator) -> Decimal:
    """The terms of an expression's sums, nested ones multiplied, as far as their ends are known beforehand."""
    function = find_function(node.name) if node.kind == "call" else None
    if not function or function.form is not Form.SUM:
        return sum((count_terms(part, scope) for part in node.parts), ZERO)
    series = series_arguments(function, node)
    try:
        first = scope.plain(series.first)
        last = scope.plain(series.last)
    except TvmError:
        return ZERO
    if first.is_infinite() or last.is_infinite():
        return count_terms(series.body, scope)
    # An inner sum that ends at the outer index has its mean length at the middle.
    inner = count_terms(series.body, scope.indexed({series.index_name: (first + last) / 2}))
    return max(last - first + 1, ZERO) * max(inner, ONE)
