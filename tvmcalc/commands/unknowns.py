"""Which values `annuity` and `lump` are to find, and the rate that they may have to borrow."""

from __future__ import annotations

from collections.abc import Sequence

from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.language.options import Option
from tvmcalc.language.registers import Registers, register_name

from .laws import borrowed_rate

SOLVE = Option("solve", "NAMES", "the one or two unknowns, as in i,n (default: those left out)")


def named_unknowns(given: Given, allowed: Sequence[str]) -> list[str]:
    names = []
    for typed in given.items("solve"):
        name = register_name(typed) or typed.lower()
        if name not in allowed:
            hint = did_you_mean(typed, allowed, f"The unknowns can be {', '.join(allowed)}.")
            raise BadInput(f"cannot solve for {typed[:40]!r}", hint)
        if name in given:
            given.note(f"{name} is solved, so the value given for it is not used")
        names.append(name)
    return list(dict.fromkeys(names))


def find_unknowns(given: Given, named: list[str], left_out: list[str]) -> tuple[list[str], Registers]:
    """The unknowns, and the registers to start from: the rate is borrowed if it would be a third unknown."""
    unknowns = list(dict.fromkeys([*named, *left_out]))
    needs_rate = "i" in unknowns and "i" not in named and len(unknowns) > 2
    start = borrowed_rate(given) if needs_rate else Registers()
    return [name for name in unknowns if name not in start], start


def check_count(unknowns: Sequence[str]) -> None:
    if len(unknowns) > 2:
        raise BadInput(
            f"{', '.join(unknowns[:-1])} and {unknowns[-1]} are unknown, and two equations settle two at most",
            f"Give {'one' if len(unknowns) == 3 else 'more'} of them.",
        )
