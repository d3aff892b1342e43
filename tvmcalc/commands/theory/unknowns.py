"""Which values `annuity` and `lump` are to find, and the rate that they may have to borrow."""

from collections.abc import Collection, Sequence

from tvmcalc.commands.laws import with_borrowed_rate
from tvmcalc.core.errors import MissingInput
from tvmcalc.core.wording import joined
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.registers import unknowns_kind


def solve_parameter(allowed: Sequence[str]) -> Parameter:
    return Parameter(unknowns_kind(allowed), "the one or two unknowns, as in i,n (default: those left out)")


def values_to_find(
    context: Context, typed: Registers, named: Sequence[str], usual: Sequence[str], given: Collection[str]
) -> tuple[list[str], Registers]:
    """The unknowns: those `named`, and the `usual` ones that are not `given`. A rate that makes three is borrowed."""
    for name in named:
        if name in given:
            context.note(f"{name} is solved, so the value given for it is not used")
    unknowns = list(dict.fromkeys([*named, *(name for name in usual if name not in given)]))
    if "i" in unknowns and "i" not in named and len(unknowns) > 2:
        typed = with_borrowed_rate(context, typed)
        if "i" in typed:
            unknowns.remove("i")
    return unknowns, typed


def check_two_at_most(unknowns: Sequence[str]) -> None:
    if len(unknowns) > 2:
        raise MissingInput(
            f"{joined(unknowns)} are unknown, and two equations settle two at most",
            f"Give {'one' if len(unknowns) == 3 else 'more'} of them.",
        )
