"""Equations of value: solving an expression for x."""

from __future__ import annotations

from decimal import Decimal

from tvmcalc.core.annuities.solve import Roots
from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
from tvmcalc.core.limits import within_magnitude
from tvmcalc.core.numerics.primitives import log1p
from tvmcalc.core.numerics.roots import Curve, preferred
from tvmcalc.core.numerics.scan import magnitudes, scan_roots
from tvmcalc.core.precision import ONE, ZERO, context, net, settled

from .evaluate import Scope, walk
from .syntax import Node

SEARCHED = "x was searched from -1e15 to 1e15 on a grid, which could miss a root"
# A root that only touches zero is found to half the working digits.
_ROOT = context(32)


def solve_equation(equation: Node, scope: Scope, guess: Decimal | None) -> Roots:
    if not _holds_x(equation):
        raise equation.blame(BadInput("the equation has no unknown", "Call the unknown x."))
    difference = scope.curve(equation, "x")
    if _is_linear(equation):
        at_zero = difference(ZERO)
        far = max(abs(at_zero), ONE)
        if not (rise := net((difference(far), -at_zero))):
            raise NoAnswer("x cancels out, so " + ("no value fits" if at_zero else "every value fits"))
        root = within_magnitude(settled(-at_zero * far / rise), "x")
        return Roots(root, (root,))
    sizes = [*magnitudes(-9, -3, 1), *magnitudes(-3, 3, 20), *magnitudes(3, 15, 3)]
    nearby = [] if guess is None else [guess * (1 + Decimal(step) / 200) for step in range(-20, 21)]
    found = scan_roots(difference, [ZERO, *sizes, *(-size for size in sizes), *nearby])
    if not found:
        _check_not_level(difference)
        raise NoAnswer(f"no x was found that makes both sides equal ({SEARCHED})", "Check the signs of the terms.")
    roots = [settled(_ROOT.plus(root)) for root in found]
    scope.note(SEARCHED)
    if guess is not None:
        return Roots(preferred(roots, [root - guess for root in roots]), tuple(roots))
    is_rate = roots[0] > -100 and any(
        node.kind == "keyword" and node.label == "i" and node.parts[0].label == "x" for node in walk(equation)
    )
    return Roots(preferred(roots, [log1p(root / 100) for root in roots] if is_rate else roots), tuple(roots))


def _check_not_level(difference: Curve) -> None:
    for x in (ONE, -ONE, Decimal(100), Decimal(-100)):
        try:
            is_level = not difference(x) and not difference(x * Decimal("1.1"))
        except (TvmError, ArithmeticError):
            continue
        if is_level:
            raise NoAnswer(f"both sides are equal over a whole range, which holds x={x}, so nothing settles x")


def _holds_x(node: Node) -> bool:
    return any(part.kind == "name" and part.label == "x" for part in walk(node))


def _is_linear(node: Node) -> bool:
    holders = [index for index, part in enumerate(node.parts) if _holds_x(part)]
    if holders and node.kind in ("power", "call"):
        return False
    if holders and node.kind == "product" and (len(holders) > 1 or node.label[holders[0]] == "/"):
        return False
    return all(_is_linear(node.parts[index]) for index in holders)
