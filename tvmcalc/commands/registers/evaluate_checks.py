"""Factors that follow a growth law as typed, but were probably meant otherwise."""

from collections.abc import Collection
from contextlib import suppress
from decimal import Decimal

from tvmcalc.core.errors import TvmError
from tvmcalc.core.precision import ZERO, brief
from tvmcalc.language.evaluation.functions import factor_arguments, is_factor, series_arguments
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.syntax.expressions import Node, walk


def check_law_use(expression: Node, scope: Scope, options: Collection[str]) -> None:
    """Say where a(t) may be meant as the accumulation function, or a curve's rates as one for each period."""
    if "accum" in options:
        _check_accumulation(expression, scope)
    for name in ("spot", "forward"):
        if name in options and scope.py > 1:
            _check_curve(name, expression, scope)


def _check_accumulation(expression: Node, scope: Scope) -> None:
    def is_plain_a(node: Node) -> bool:
        return node.kind == "call" and node.name == "a" and len(node.parts) == 1

    text = "a(n) is the annuity factor, not the function given in `accum`; for that, type 1/v(t)"
    # An annuity is seldom divided by another, and money moves between two times by just such a ratio.
    for node in walk(expression):
        if node.kind == "product":
            operators = {sign for sign, part in zip(node.operators, node.parts, strict=True) if is_plain_a(part)}
            if len(operators) == 2:
                scope.warn(text)
                return
    if any(map(is_plain_a, walk(expression))):
        scope.note(text)


def _check_curve(name: str, expression: Node, scope: Scope) -> None:
    quiet = scope.quiet()
    law = quiet.law()
    if not law or (count := len(law.breaks) + 1) < 2 or _last_period(expression, quiet) != count:
        return
    rates = []
    for year in map(Decimal, range(1, count + 1)):
        start = ZERO if name == "spot" else year - 1
        rates.append(brief(100 * law.factor(start, year) ** (1 / (scope.py * (year - start))) - 100, 10))
    scope.warn(
        f"`{name}` has a rate for each of {count} years, and the factors end after {count} periods; "
        f"for a rate for each period, type `{name} {','.join(rates)}` with `py 1` and no `cy`"
    )


def _last_period(node: Node, scope: Scope) -> Decimal:
    """The latest time that a factor asks the law for."""
    with suppress(TvmError):
        if is_factor(node):
            arguments = factor_arguments(node)
            times = [scope.plain(arguments[key]) for key in ("n", "defer") if key in arguments]
            return ZERO if "i" in arguments else sum(times, ZERO)
        if node.kind == "call" and node.name in ("sum", "integral"):
            body, index, _, last = series_arguments(node)
            return _last_period(body, scope.indexed({index: scope.plain(last)}))
    return max((_last_period(part, scope) for part in node.parts), default=ZERO)
