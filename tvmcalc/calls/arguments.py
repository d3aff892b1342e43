"""Matching a call's arguments to its command's parameters: bond(coupon=6, years=10, yield=5)."""

import re
from itertools import takewhile
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import register_name
from tvmcalc.language.syntax.expressions import Node
from tvmcalc.language.syntax.scanning import item_ends, split_list
from tvmcalc.language.syntax.vocabulary import canonical
from tvmcalc.parameters.command import Command, find
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.payments import FRACTION, PERCENTAGE, looks_like_rate
from tvmcalc.registry import COMMANDS

_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_FILE_OPTIONS = ("file", "output", "load")
# A law that is given in the call takes the place of eval's.
_RATES = ("i", "quote", "spot", "forward", "force", "accum")


class Call(NamedTuple):
    """A command with what a call gives it. `places` are where in the line each parameter was typed."""

    command: Command
    given: dict[str, list[object]]
    places: dict[str, Node]


def read_call(call: Node, scope: Scope) -> Call:
    name = canonical(call.name)
    if name not in COMMANDS or COMMANDS[name].nature == "tool":
        hint = "help functions lists them."
        raise call.blame(BadInput(f"{name} calculates nothing, so it is no function", terminal_hint=hint))
    if COMMANDS[name].nature == "reader":
        raise call.blame(_no_files(name))
    read = Call(find(name), {}, {})
    positional: list[Node] = []
    last: Parameter | None = None
    for part in call.parts:
        if part.kind != "argument":
            continue
        if part.name:
            last = _parameter(read.command, name, part)
            _add(read, last, part)
        elif (flag := _flag(read.command, part.text)) and not scope.has_value(part.text.lower()):
            read.given[flag.name] = [True]
        elif last is None:
            positional.append(part)
        elif last.kind.many:
            _extend(read.given[last.name], _items(part.text, last))
        else:
            hint = "Inside a function's brackets a comma always separates."
            raise part.blame(BadInput(f"{name} takes its arguments first, and then its options by name", hint))
    if "FLOWS" in read.command.parameters:
        _check_repeats(positional, scope)
    _add_arguments(read, name, positional)
    if scope.growth and read.given.keys().isdisjoint(_RATES) and "spot" in read.command.parameters:
        read.given.update({option: list(values) for option, values in scope.growth.given.items()})
    return read


def _check_repeats(flows: list[Node], scope: Scope) -> None:
    """Refuse a repeat that is joined to a name: xx5 would otherwise pass for an unknown that is paid once."""
    for flow in flows:
        found = re.fullmatch(r"-?([^\W\d]\w*?) ?(x[0-9]+)(@.*)?", flow.text.lower())
        if found and (found[1] == "x" or scope.has_value(found[1])) and not scope.has_value(found[1] + found[2]):
            repeated = flow.text[: found.start(1)] + f"({found[1]})" + flow.text[found.start(2) :]
            raise flow.blame(BadInput("a name needs brackets to be repeated", f"Type {repeated}."))


def _no_files(name: str) -> BadInput:
    return BadInput("a call reads and writes no file", f"Run {name} on a line of its own, and then use ans.")


def _option_name(typed: str) -> str:
    return typed.lower().removeprefix("--").rstrip("_").replace("_", "-")


def _flag(command: Command, text: str) -> Parameter | None:
    parameter = command.parameters.get(_option_name(text))
    return parameter if parameter and parameter.kind.holds is Holds.FLAG else None


def _parameter(command: Command, name: str, part: Node) -> Parameter:
    typed = _option_name(part.name)
    parameter = command.parameters.get(typed) or command.parameters.get(register_name(typed) or typed.upper())
    if typed in _FILE_OPTIONS or (parameter and parameter.kind.holds is Holds.PATH):
        raise part.blame(_no_files(name))
    if not parameter:
        known = [each.name for each in command.parameters.values() if not each.positional]
        hint = did_you_mean(typed, known if len(typed) > 1 else [])
        otherwise = "" if hint else f"help {name} lists its options."
        raise part.blame(BadInput(f"{name} has no option {typed[:40]!r}", hint, terminal_hint=otherwise))
    return parameter


def _add(call: Call, parameter: Parameter, part: Node) -> None:
    if parameter.name in call.given and not parameter.kind.many:
        raise part.blame(BadInput(f"{parameter.name.lower()} is given twice"))
    values = call.given.setdefault(parameter.name, [])
    call.places[parameter.name] = part
    if parameter.kind.holds is not Holds.FLAG:
        first, *others = _items(part.text, parameter)
        values.append(first)
        _extend(values, others)
    elif part.text.lower() in _TRUTHS:
        values.append(_TRUTHS[part.text.lower()])
    else:
        raise part.blame(BadInput(f"{parameter.name} is true or false"))


def _extend(values: list[object], items: list[str]) -> None:
    """Add each item as a value of its own, so that 50,900@3 is not read as thousands. After 102@5, 7 is 102@7."""
    for item in items:
        value, at, _ = str(values[-1]).partition("@")
        values.append(f"{value}@{item}" if at and "@" not in item else item)


def _add_arguments(call: Call, name: str, parts: list[Node]) -> None:
    arguments = call.command.arguments
    for index, part in enumerate(parts):
        if index >= len(arguments) and not (arguments and arguments[-1].kind.many):
            takes = " and ".join(argument.name for argument in arguments)
            message = f"{name} takes {takes}, and then options by name" if takes else f"{name} takes options by name"
            raise part.blame(BadInput(message, terminal_hint=f"help {name} lists them; type each as name=value."))
        parameter = arguments[min(index, len(arguments) - 1)]
        if not parameter.kind.many:
            _add(call, parameter, part)
            continue
        items = _items(part.text, parameter)
        if len(parts) > 1 or len(items) > 1:
            # Commas separate here, so 50 +10 is one amount.
            items = [item if "[" in item else re.sub(r"\s+(?=[-+−])", "", item) for item in items]
        call.given.setdefault(parameter.name, []).extend(items)
        call.places.setdefault(parameter.name, part)


def _items(text: str, parameter: Parameter) -> list[str]:
    """The text without its quotes, or the items of a list in brackets."""
    if len(text) > 1 and text[0] in "'\"" and text[-1] == text[0]:
        return [text[1:-1]]
    if parameter.kind.many and text[0] + text[-1] in ("[]", "()"):
        ends = list(item_ends(text[:-1] + ")", 1))
        if ends[-1:] == [len(text) - 1] and (text[0] == "[" or len(ends) > 1):
            return split_list(text[1:-1])
    return [text]


def check_flow_order(call: Node, scope: Scope) -> None:
    """Refuse a rate among the flows: a spreadsheet's NPV, IRR and MIRR take theirs there."""
    arguments = [part for part in call.parts if part.kind == "argument"]
    flows = list(takewhile(lambda part: not part.name, arguments))
    named = len(flows) < len(arguments)
    for flow in flows:
        rate_first = call.name == "npv" and not named and flow is flows[0] and _may_be_rate(flow.text, scope)
        if rate_first or re.fullmatch(PERCENTAGE, flow.text):
            hint = "A spreadsheet takes rates among the flows. Here they are named, as in npv(0, 500, 300, i=8)."
            raise flow.blame(BadInput(f"{flow.text[:40]} looks like a rate, where a cash flow belongs", hint))
        if "{" in flow.text:
            raise flow.blame(BadInput("braces belong in a spreadsheet formula", "Here the flows stand alone."))
    if flows and not named and call.text.lstrip("( ").startswith("NPV"):
        scope.warn("the first flow is at time 0; a spreadsheet's NPV is typed =NPV(rate, …)")


def _may_be_rate(text: str, scope: Scope) -> bool:
    variable = scope.variables.get(text.lower())
    is_small = 0 < abs(variable.number) < 1 if variable else re.fullmatch(FRACTION, text)
    return bool(is_small) or looks_like_rate(text, scope)
