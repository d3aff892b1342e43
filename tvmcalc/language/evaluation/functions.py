"""The one table of functions, for evaluation, help, completion and colours."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from tvmcalc.core.annuities.factors import FACTORS, Factor
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import DECIMAL_PLACES, LINE_LENGTH, within_magnitude
from tvmcalc.core.precision import ONE, ZERO, brief, round_places
from tvmcalc.language.syntax.expressions import Node
from tvmcalc.registry import COMMANDS

FACTOR_KEYWORDS = ("n", "i", "m", "defer")
_TIMINGS = {"end": "in arrears", "begin": "in advance", "continuous": "paid continuously"}
_AMOUNTS = {"level": "1 a period", "increasing": "1, 2 … n", "decreasing": "n … 2, 1"}
_OTHER_SPELLINGS = {"log": "ln", "ceiling": "ceil", "int": "floor", "integrate": "integral", "sigma": "sum"}


class Form(Enum):
    """How a function takes its arguments."""

    NUMBERS = auto()
    FACTOR = auto()
    CHOICE = auto()
    SUM = auto()
    INTEGRAL = auto()


class Bends(Enum):
    """Where a function jumps or has a kink."""

    NEVER = auto()
    AT_ZERO = auto()
    AT_TIES = auto()
    AT_STEPS = auto()
    AT_HALVES = auto()


class Function(NamedTuple):
    name: str
    arguments: str
    meaning: str
    form: Form = Form.NUMBERS
    apply: Callable[..., Decimal] | None = None
    most: int = 1
    bends: Bends = Bends.NEVER
    factor: Factor | None = None

    @property
    def usage(self) -> str:
        return f"{self.name}({self.arguments})"


def _ln(x: Decimal) -> Decimal:
    if x <= 0:
        raise BadInput(f"ln of {brief(x)} does not exist")
    return x.ln()


def _sqrt(x: Decimal) -> Decimal:
    if x < 0:
        raise BadInput(f"sqrt of {brief(x)} does not exist")
    return x.sqrt()


def _round(x: Decimal, places: Decimal = ZERO) -> Decimal:
    if abs(places) > DECIMAL_PLACES or places % 1:
        raise BadInput(f"round takes a whole number of places, up to the limit of {DECIMAL_PLACES}")
    return round_places(within_magnitude(x), int(places))


def _to_step(rounding: str, x: Decimal, step: Decimal = ONE) -> Decimal:
    if step <= 0:
        raise BadInput(f"the step must be above 0, and it is {brief(step)}")
    return step * round_places(within_magnitude(x / step), 0, rounding)


def _of_numbers(
    name: str, arguments: str, meaning: str, apply: Callable[..., Decimal], bends: Bends = Bends.NEVER
) -> Function:
    most = LINE_LENGTH if arguments.endswith("…") else len(arguments.split(","))
    return Function(name, arguments, meaning, Form.NUMBERS, apply, most, bends)


def _of_factor(name: str, factor: Factor) -> Function:
    when = "accumulated" if factor.accumulated else "present"
    meaning = f"{when} value of {_AMOUNTS[factor.shape]}, {_TIMINGS[factor.timing]}"
    return Function(name, "n", meaning, Form.FACTOR, factor=factor)


_TABLE = (
    _of_numbers("ln", "x", "natural logarithm", _ln),
    _of_numbers("exp", "x", "e to a power", Decimal.exp),
    _of_numbers("sqrt", "x", "square root", _sqrt),
    _of_numbers("abs", "x", "size, without the sign", Decimal.copy_abs, Bends.AT_ZERO),
    _of_numbers("round", "x, places", "rounds half away from zero", _round, Bends.AT_HALVES),
    _of_numbers("ceil", "x, step", "up to a multiple of step, or 1", partial(_to_step, ROUND_CEILING), Bends.AT_STEPS),
    _of_numbers("floor", "x, step", "down to a multiple of step, or 1", partial(_to_step, ROUND_FLOOR), Bends.AT_STEPS),
    _of_numbers("min", "x, y …", "the smallest of its arguments", lambda *values: min(values), Bends.AT_TIES),
    _of_numbers("max", "x, y …", "the largest of its arguments", lambda *values: max(values), Bends.AT_TIES),
    Function("if", "a < b, then, else", "one of two values; compare with < <= > >= =", Form.CHOICE),
    Function("sum", "EXPR, k=A..B", "adds EXPR for k = A, A+1 … B; B may be inf", Form.SUM),
    Function("integral", "EXPR, t=A..B", "the integral of EXPR from A to B; B may be inf", Form.INTEGRAL),
    Function("v", "t", "present value of 1 due in t periods", Form.FACTOR),
    *(_of_factor(name, factor) for name, factor in FACTORS.items()),
)
FUNCTIONS = {function.name.lower(): function for function in _TABLE}
CALLABLE_COMMANDS = {name: listing.summary for name, listing in COMMANDS.items() if listing.nature == "calculation"}
JOINING_WORDS = {
    "where": "solve equations together: x where x + y = 3 and x*y = 2 and x > y",
    "and": "another equation, or an inequality that chooses among solutions",
}


def descriptions() -> dict[str, str]:
    """Everything that can be called."""
    return {function.name: function.meaning for function in _TABLE} | CALLABLE_COMMANDS


def find_function(typed: str) -> Function | None:
    """The function of this name. Two dots over the letter mean payments in advance, and a bar continuous ones."""
    return FUNCTIONS.get(typed) or FUNCTIONS.get(
        typed.replace("ä", "adue").replace("\u0308", "due").replace("ā", "abar")
    )


def is_factor(node: Node) -> bool:
    function = find_function(node.name) if node.kind == "call" else None
    return function is not None and function.form is Form.FACTOR


def function_of(call: Node, has_value: bool = False) -> Function:
    """The function that is called. `has_value` says whether its name stands for a number too."""
    if function := find_function(call.name):
        return function
    if has_value and len(call.parts) > 1 and call.parts[-1].kind != "keyword":
        hint = "A spreadsheet formula is a line that starts with =."
    elif has_value or len(call.name) == 1:
        hint = "To multiply, put * before the bracket."
    else:
        hint = did_you_mean(_OTHER_SPELLINGS.get(call.name, call.name), descriptions())
    otherwise = "" if hint else "help functions lists them."
    raise call.blame(BadInput(f"unknown function {call.name[:40]!r}", hint, terminal_hint=otherwise))


def check_arguments(function: Function, call: Node) -> None:
    """Refuse arguments that do not fit a function of numbers, or `if`."""
    for part in call.parts:
        if part.kind == "keyword":
            raise part.blame(BadInput(f"{function.name} takes no named arguments"))
    count = len(call.parts)
    if function.form is Form.CHOICE:
        if count != 3:
            raise BadInput("if takes a condition and two values", "Try if(t < 5, 0.06, 0.08).")
    elif not 1 <= count <= function.most:
        hint = "Inside a function's brackets a comma always separates." if count else ""
        raise BadInput(f"{function.name} cannot take {count} arguments", hint)


def factor_arguments(call: Node) -> dict[str, Node]:
    name = function_of(call).name
    arguments: dict[str, Node] = {}
    for index, part in enumerate(call.parts):
        unnamed = "" if index else "n"
        key = part.name if part.kind == "keyword" else unnamed
        if key not in FACTOR_KEYWORDS or key in arguments:
            raise part.blame(BadInput(f"{name} takes a term, then i=, m= or defer=", f"Try {name}(10, i=5)."))
        arguments[key] = part.parts[0] if part.kind == "keyword" else part
    if "n" not in arguments:
        raise call.blame(BadInput(f"{name} needs a number of periods", f"Try {name}(10)."))
    return arguments


class SeriesParts(NamedTuple):
    """The parts of sum(body, index=first..last), or of an integral."""

    body: Node
    index_name: str
    first: Node
    last: Node


def series_arguments(call: Node) -> SeriesParts:
    if [part.kind == "keyword" for part in call.parts] != [False, True] or call.parts[1].parts[0].kind != "range":
        example = "sum(100*v(k), k=1..10)" if call.name == "sum" else "integral(0.01*t, t=0..10)"
        raise call.blame(BadInput(f"{call.name} takes an expression and a range", f"Try {example}."))
    body, keyword = call.parts
    return SeriesParts(body, keyword.name, *keyword.parts[0].parts)
