"""The value of a call to a function."""

from collections.abc import Mapping
from decimal import Decimal

from tvmcalc.core.annuities.factors import discount, factor_value
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.rates import EFFECTIVE
from tvmcalc.core.limits import check_input
from tvmcalc.core.precision import ONE, ZERO
from tvmcalc.language.quantity import MIXED, PLAIN, Quantity
from tvmcalc.language.syntax.expressions import Node

from .arithmetic import force_of, joint_kind
from .functions import (
    Evaluator,
    Form,
    Function,
    check_arguments,
    factor_arguments,
    find_function,
    series_arguments,
    unknown_function,
)
from .rate_checks import factor_rate_note


def called_function(call: Node, scope: Evaluator) -> Function:
    if function := find_function(call.name):
        return function
    raise call.blame(unknown_function(call.name, scope.has_value(call.name)))


def call_value(call: Node, scope: Evaluator, in_fractions: bool) -> Quantity:
    function = called_function(call, scope)
    if function.form is Form.FACTOR:
        return Quantity(_factor(function, factor_arguments(function, call), scope))
    if function.form in (Form.SUM, Form.INTEGRAL):
        from .series import add_up, integral

        series = series_arguments(function, call)
        work_out = add_up if function.form is Form.SUM else integral
        return Quantity(work_out(series, scope, in_fractions), MIXED if scope.holds_percent(series.body) else PLAIN)
    check_arguments(function, call)
    if function.apply:
        parts = [scope.value(part, in_fractions) for part in call.parts]
        return Quantity(function.apply(*[part.at(scope.py) for part in parts]), joint_kind(parts))
    conditions, then, otherwise = call.parts
    return scope.value(then if all(map(scope.holds, conditions.parts)) else otherwise, in_fractions)


def _factor(function: Function, arguments: Mapping[str, Node], scope: Evaluator) -> Decimal:
    name = function.name
    n = scope.plain(arguments["n"])
    defer = scope.plain(arguments["defer"]) if "defer" in arguments else ZERO
    m = check_input(scope.plain(arguments["m"]), "m") if "m" in arguments else ONE
    force = _own_force(arguments["i"], scope) if "i" in arguments else scope.force()
    if force is not None:
        return factor_value(function.factor, n, force, m, defer) if function.factor else discount(n + defer, force)
    if not (law := scope.law()):
        raise BadInput(f"{name} needs a rate, and i is not set", f"Set i, or type {name}(10, i=5).")
    from tvmcalc.core.annuities.law_factors import law_discount, law_factor_value

    if not function.factor:
        return law_discount(law, (n + defer) / scope.py, scope.effort)
    if function.factor.accumulated:
        scope.note(f"{name}(n) is its present value over v(n), so a payment at time t grows by v(t)/v(n)")
    return law_factor_value(function.factor, n, m, defer, law, scope.py, scope.effort)


def _own_force(node: Node, scope: Evaluator) -> Decimal:
    rate = scope.rate_quantity(node)
    if not scope.varies(node):
        scope.note(factor_rate_note(rate, scope.py))
    return force_of(EFFECTIVE, rate.number)
