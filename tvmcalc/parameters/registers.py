"""The registers as parameters, and the ways of naming one to be solved."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import Annotated, NamedTuple

from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.precision import brief
from tvmcalc.language.evaluation.settings import read_setting
from tvmcalc.language.options import GUESS, Holds, register_options
from tvmcalc.language.registers import REGISTERS, Registers, Setting, register_name
from tvmcalc.language.syntax.expressions import Node, walk

from .context import Context
from .described import Group, Parameter, Values
from .kinds import FLAG, RATE, Kind, read_number, read_rate
from .values import as_node, as_text, items


def read_register(name: str, value: object, context: Context) -> Setting:
    node = as_node(value, REGISTERS[name].kind == "rate")
    if "i" in context.registers and context.scope.registers.get("i") != context.registers["i"]:
        _warn_of_new_rate(node, context)
    return read_setting(name, node, context.scope)


def _warn_of_new_rate(node: Node, context: Context) -> None:
    """In `solve pmt pv=balance(after=60) i=5`, the old loan's balance would be worked out at the new loan's rate."""
    for call in walk(node):
        is_loan = call.kind == "command" and call.name in ("balance", "amort")
        if is_loan and "i" in context.given and not any(register_name(part.name) == "i" for part in call.parts):
            old = brief(context.registers.number("i"))
            context.warn(
                f"{call.name}(…) uses this line's new i; for the registers' rate, type i={old} in its brackets"
            )


def register_kind(name: str) -> Kind:
    (option, *_) = register_options([name])
    python = "str" if REGISTERS[name].kind == "word" else "Number"
    read = partial(read_register, name)
    return Kind(option.holds, option.placeholder, python, read, choices=option.choices, register=True)


def like_register(name: str) -> Kind:
    """A number that is typed as this register is, and sets no register."""

    def read(value: object, context: Context) -> Decimal:
        return Registers({name: read_register(name, value, context)}).number(name)

    return register_kind(name)._replace(read=read, register=False)


def register_group(names: Iterable[str] = REGISTERS, panel: str = "Registers") -> Group:
    """These registers as parameters. Its value is the registers that were given, and no others."""
    parameters = tuple(
        Parameter(FLAG if option.name == "begin" else register_kind(option.name), option.help, panel, name=option.name)
        for option in register_options(names)
    )
    own = {parameter.name for parameter in parameters}

    def build(context: Context, values: Values) -> Registers:
        typed = Registers({name: value for name, value in values.items() if name in own})
        if typed.get("begin"):
            typed = typed.updated({"timing": "begin"})
        return typed.without("begin")

    return Group(parameters, build)


def _read_unknown(value: object, allowed: Sequence[str], choices: str) -> str:
    typed = as_text(value)
    name = register_name(typed) or typed.lower()
    if name not in allowed:
        hint = did_you_mean(typed, allowed, f"{choices} {', '.join(allowed)}.")
        raise BadInput(f"cannot solve for {typed[:40]!r}", hint)
    return name


def unknowns_kind(allowed: Sequence[str]) -> Kind:
    def read(values: Sequence[object], context: Context) -> tuple[str, ...]:
        return tuple(dict.fromkeys(_read_unknown(item, allowed, "The unknowns can be") for item in items(values)))

    return Kind(Holds.WORD, "NAMES", "Texts", read, many=True)


class Guess(NamedTuple):
    """Whether it is a rate is known only once the target is."""

    value: object

    def at(self, target: str, context: Context) -> Decimal:
        read = read_rate if REGISTERS[target].kind == "rate" else read_number
        return read(self.value, context)


def _read_guess(value: object, context: Context) -> Guess:
    read_number(value, context)
    return Guess(value)


TARGET = Kind(
    Holds.WORD, "TARGET", "str", lambda value, _: _read_unknown(value, TARGETS, "The targets are"), choices=TARGETS
)
TypedRegisters = Annotated[Registers, register_group()]
RegisterGuess = Annotated[
    Guess | None, Parameter(Kind(Holds.NUMBER, GUESS.placeholder, "Number", _read_guess), GUESS.help)
]
RateGuess = Annotated[Decimal | None, Parameter(RATE, GUESS.help, placeholder=GUESS.placeholder)]
