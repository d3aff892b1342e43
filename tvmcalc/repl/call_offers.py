"""What Tab offers in a call to a command: its options, their values, and the keys after its bracket."""

import re
from decimal import Decimal
from typing import NamedTuple, get_args, get_type_hints

from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS
from tvmcalc.language.options import Holds
from tvmcalc.parameters.command import find


class CallOffers(NamedTuple):
    typed: str
    offers: dict[str, str]
    takes_expression: bool = False


def call_offers(text: str) -> CallOffers | None:
    """For the end of `text`. None where nothing but an expression can stand."""
    open_calls = []
    closed = ""
    for bracket in re.finditer(r"(\w*)\(|\)", text.lower()):
        if bracket[0] != ")":
            open_calls.append(bracket[1])
        elif open_calls:
            closed = open_calls.pop()
    if closed in CALLABLE_COMMANDS and (key := re.search(r"\)\.(\w*)$", text)):
        return CallOffers(key[1], _keys(closed))
    if not open_calls or open_calls[-1] not in CALLABLE_COMMANDS:
        return None
    command = find(open_calls[-1])
    options = {each.name: each.option for each in command.parameters.values() if not each.positional}
    if argument := re.search(r"[(,]\s*([^\W\d][\w-]*|)$", text):
        offers = {f"{name}=": option.help for name, option in options.items() if option.holds is not Holds.PATH}
        return CallOffers(argument[1], offers, bool(command.arguments) and "-" not in argument[1])
    value = re.search(r"([\w-]+)=([\w/.]*)$", text)
    if value and (option := options.get(value[1].replace("_", "-"))) and option.choices:
        return CallOffers(value[2], dict.fromkeys(option.choices, option.help))
    return None


def _keys(name: str) -> dict[str, str]:
    """The numbers among the fields of the command's reports."""
    returned = get_type_hints(find(name).function)["return"]
    keys = {}
    for report in get_args(returned) or [returned]:
        for field, kind in get_type_hints(report).items():
            if not field.startswith("_") and {Decimal, int} & {kind, *get_args(kind)}:
                keys[field.rstrip("_")] = f"a figure of {name}"
    return keys
