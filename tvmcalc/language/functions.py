"""The functions that expressions can call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal

from tvmcalc.core.annuities.factors import FACTORS, factor_value
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import DECIMAL_PLACES, check_input, within_magnitude
from tvmcalc.core.precision import ONE, ZERO, brief, round_places

ORDINARY = {
    "ln": "natural logarithm",
    "exp": "e to a power",
    "sqrt": "square root",
    "abs": "size, without the sign",
    "round": "round(x, places), half away from zero",
    "min": "the smallest of its arguments",
    "max": "the largest of its arguments",
}
FACTOR_KEYWORDS = ("n", "i", "m", "defer")
_FACTOR_NAMES = {name.lower(): name for name in FACTORS}
_TIMINGS = {"end": "in arrears", "begin": "in advance", "continuous": "paid continuously"}
_AMOUNTS = {"level": "1 a period", "increasing": "1, 2 … n", "decreasing": "n … 2, 1"}


def descriptions() -> dict[str, str]:
    factors = {
        name: f"{'accumulated' if factor.accumulated else 'present'} value of {_AMOUNTS[factor.shape]}, "
        + _TIMINGS[factor.timing]
        for name, factor in FACTORS.items()
    }
    return ORDINARY | {"v": "present value of 1 due in t periods"} | factors


def function_name(typed: str) -> str:
    """The usual spelling of a function's name. Two dots over the letter mean payments in advance."""
    name = typed.replace("ä", "adue").replace("\u0308", "due").replace("ā", "abar")
    if name in ORDINARY or name == "v":
        return name
    if name not in _FACTOR_NAMES:
        hint = did_you_mean(name.replace("log", "ln"), descriptions(), "To multiply, put * before the bracket.")
        raise BadInput(f"unknown function {typed[:40]!r}", hint)
    return _FACTOR_NAMES[name]


def ordinary(name: str, values: Sequence[Decimal]) -> Decimal:
    most = {"min": len(values), "max": len(values), "round": 2}.get(name, 1)
    if not 1 <= len(values) <= most:
        hint = "Inside a function's brackets a comma always separates." if values else ""
        raise BadInput(f"{name} cannot take {len(values)} arguments", hint)
    first = values[0]
    if name in ("min", "max"):
        return min(values) if name == "min" else max(values)
    if name == "round":
        places = values[1] if len(values) > 1 else ZERO
        if abs(places) > DECIMAL_PLACES or places % 1:
            raise BadInput(f"round takes a whole number of places, up to the limit of {DECIMAL_PLACES}")
        return round_places(within_magnitude(first), int(places))
    if (name == "ln" and first <= 0) or (name == "sqrt" and first < 0):
        raise BadInput(f"{name} of {brief(first)} does not exist")
    return {"ln": first.ln, "exp": first.exp, "sqrt": first.sqrt, "abs": first.copy_abs}[name]()


def actuarial(name: str, arguments: Mapping[str, Decimal], force: Decimal) -> Decimal:
    n, defer = arguments["n"], arguments.get("defer", ZERO)
    if name == "v":
        return (-(n + defer) * force).exp()
    return factor_value(FACTORS[name], n, force, check_input(arguments.get("m", ONE), "m"), defer)
