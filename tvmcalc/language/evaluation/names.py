"""The constants, and what to say of a name that has no value."""

from collections.abc import Callable, Collection, Iterable
from decimal import Decimal

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.precision import INFINITY, ONE
from tvmcalc.language.registers import REGISTERS, Registers, register_name
from tvmcalc.language.syntax.dates import not_a_number
from tvmcalc.language.syntax.vocabulary import RESERVED, STRAY_WORDS

CONSTANTS: dict[str, Callable[[], Decimal]] = {
    "inf": lambda: INFINITY,
    "e": lambda: ONE.exp(),
    "pi": lambda: Decimal("3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"),
}
# These are never unknowns, even where they have no value.
NOT_UNKNOWNS = ("ans", "today")


class UnknownName(BadInput):
    """A name that is no variable, register or constant."""


def unknown_name(name: str, variables: Collection[str]) -> BadInput:
    if name == "ans":
        return BadInput("there is no result yet for ans to stand for")
    if name == "today":
        return not_a_number(name)
    if name in STRAY_WORDS:
        return UnknownName(f"unknown name {name!r}", STRAY_WORDS[name])
    otherwise = f"To make a variable, type let {name[:40]}=…"
    # Every short name is near one of the one-letter registers.
    known = [*variables, *REGISTERS, *sorted(RESERVED)] if len(name) > 1 else []
    return UnknownName(f"unknown name {name[:40]!r}", did_you_mean(name, known, otherwise))


def unset_divisor(names: Iterable[str], registers: Registers) -> BadInput | None:
    """The cause of a division by zero, if it is a register that is 0 only because it was never set."""
    for name in filter(None, map(register_name, names)):
        if name not in registers and not registers.value(name):
            example = "1000" if REGISTERS[name].kind == "money" else "2"
            return BadInput(
                f"{name} is not set, so it is 0 and cannot divide", f"Give it a value, such as {name}={example}."
            )
    return None
