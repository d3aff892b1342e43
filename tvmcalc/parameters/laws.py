"""A rate, or another growth law, as it was given."""

from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, NamedTuple

from tvmcalc.core.numerics.roots import Curve
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.syntax.expressions import walk

from .context import Context, Given
from .described import Group, Parameter, Values, described_record
from .kinds import RATES, Kind, read_choice
from .registers import read_register, register_group
from .values import as_node

if TYPE_CHECKING:
    from tvmcalc.core.numerics.piecewise import Switch

LAW_PANEL = "Rate or growth law"
CURVES = ("spot", "forward", "force", "accum")
SIMPLE_QUOTES = ("simple", "simple-discount")
_QUOTES = (*REGISTERS["quote"].words, *SIMPLE_QUOTES)


class TimeFunction(NamedTuple):
    """An expression in t, which `varies` if it holds t, and jumps or bends at its `switches`."""

    text: str
    at: Curve
    varies: bool
    switches: "Sequence[Switch]"


def time_function_kind(is_rate: bool) -> Kind:
    def read(value: object, context: Context) -> TimeFunction:
        from tvmcalc.language.evaluation.series import switches_in

        node = as_node(value, is_rate)
        varies = any(part.kind == "name" and part.name == "t" for part in walk(node))
        curve_of = context.scope.curve
        return TimeFunction(node.text, curve_of(node, "t"), varies, list(switches_in(node, "t", curve_of)))

    return Kind(Holds.FUNCTION, "EXPR", "Number", read)


def _read_quote(value: object, context: Context) -> object:
    word = read_choice(value, "quote", _QUOTES)
    if word not in SIMPLE_QUOTES:
        context.use({"quote": read_register("quote", word, context)})
    return word


_QUOTE = Kind(Holds.WORD, "WORD", "str", _read_quote, choices=_QUOTES)
_FUNCTION = time_function_kind(is_rate=True)


class LawTerms(NamedTuple):
    typed: Annotated[Registers, register_group(("i", "py", "cy"), LAW_PANEL)]
    quote: Annotated[str, Parameter(_QUOTE, f"what kind of rate i is: {', '.join(_QUOTES)}", LAW_PANEL)] = ""
    spot: Annotated[tuple[Decimal, ...], Parameter(RATES, "spot rates for years 1, 2, 3 ...: 3,3.5,4", LAW_PANEL)] = ()
    forward: Annotated[
        tuple[Decimal, ...], Parameter(RATES, "forward rates for years 1, 2, 3 ...: 3,4,5", LAW_PANEL)
    ] = ()
    force: Annotated[
        TimeFunction | None, Parameter(_FUNCTION, "force of interest at t years: '1/(8+t)'", LAW_PANEL)
    ] = None
    accum: Annotated[TimeFunction | None, Parameter(_FUNCTION, "your own a(t): '1+0.02*t+0.05*t^2'", LAW_PANEL)] = None


LAW = described_record(LawTerms)
GivenLaw = Annotated[LawTerms, LAW]


def _left_unread(parameter: Parameter) -> Parameter:
    return parameter._replace(kind=parameter.kind._replace(read=lambda value, context: value))


def _unread_law(context: Context, values: Values) -> Given:
    names = [name for name in CURVES if name in values]
    if names or values.get("quote") in SIMPLE_QUOTES:
        return {name: context.given[name] for name in (*names, "quote") if name in values}
    return {}


LAW_PARAMETERS = {parameter.name: parameter for parameter in LAW.parameters if parameter.name in ("quote", *CURVES)}
UnreadLaw = Annotated[
    Given, Group((LAW_PARAMETERS["quote"], *(_left_unread(LAW_PARAMETERS[name]) for name in CURVES)), _unread_law)
]
"""The options of a growth law as they were given, since they may hold unknowns. Empty for compound interest."""
