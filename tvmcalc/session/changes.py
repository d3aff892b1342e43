"""What a line does to the state before its command runs: load, assign, clear and reset."""

import re
from collections.abc import Collection
from itertools import pairwise

from tvmcalc.calls import load_calls
from tvmcalc.core.errors import TvmError
from tvmcalc.core.messages import Messages
from tvmcalc.language.evaluation.scope import unknown_name
from tvmcalc.language.evaluation.settings import read_setting
from tvmcalc.language.lines import Change, Line
from tvmcalc.language.options import Options
from tvmcalc.language.registers import KEPT_BY_CLEAR, register_name
from tvmcalc.language.state import State
from tvmcalc.parameters.context import Context


def changed(state: State, line: Line, options: Options, messages: Messages) -> State:
    if "load" in options:
        state = _loaded(options["load"][-1])
    for change in line.changes:
        try:
            state = _after(state, change, messages)
        except TvmError as error:
            raise change.name.blame(error) from None
    messages.warn(_apart_warning(line))
    if line.expression and line.expression.kind == "sum":
        _check_key_and_value(line.expression.text, messages)
    return state


def names_in_force(state: State, line: Line) -> Collection[str]:
    """The user's names while this line runs: those of a worksheet that its words load, or else the state's."""
    pieces = [piece for word in line.words for piece in word.text.split("=", 1)]
    loaded = [name for word, name in pairwise(pieces) if word.lower() in ("load", "--load")]
    return (_loaded(loaded[-1]) if loaded else state).names


def _apart_warning(line: Line) -> str | None:
    """The warning on i=6 1/2, let cf=-10000 150 and let cf=-10000 -150, which assign one number."""
    if not line.changes or not (value := line.changes[-1].value) or value.kind == "list":
        return None
    verb, name, *_ = line.changes[-1]
    if line.expression and value.text.isdigit() and re.fullmatch(r"[0-9]+/(2|4|8|16|32)", line.expression.text):
        whole = f"{name.text}={value.text}+{line.expression.text}"
        return f"{line.expression.text} is no part of {name.text}, and is only printed; for both, type {whole}"
    if line.expression and line.expression.kind == "number":
        cause = f"{line.expression.text} is no part of {name.text}, and is only printed"
        items = [value.text, line.expression.text]
    elif verb == "let" and re.fullmatch(r"-?[0-9.]+k?( +-[0-9.]+k?)+", value.text):
        cause = f"{value.text[:40]} is read as a subtraction"
        items = value.text.split()
    else:
        return None
    if verb != "let":
        return f"{cause}; for one number, leave out the space"
    return f"{cause}; for cash flows, type let {name.text} = [{', '.join(items)}]"


def _check_key_and_value(text: str, messages: Messages) -> None:
    """Warn of PMT -500, as one would key it on a desk calculator."""
    found = re.fullmatch(r"(\S+) +(-[0-9][0-9.,]*k?)", text)
    if found and register_name(found[1]):
        messages.warn(f"{text[:40]} is read as a subtraction; to set {found[1]}, type {found[1]}={found[2]}")


def _loaded(name: str) -> State:
    from .worksheets import load

    return load(name)


def _after(state: State, change: Change, messages: Messages) -> State:
    typed = change.name.text
    if change.verb == "reset":
        return State()
    if change.verb == "load":
        return _loaded(typed)
    if change.verb == "clear" and not typed:
        return state.with_registers(state.registers.only(KEPT_BY_CLEAR))
    scope = state.scope(messages, load_calls)
    name = typed.lower()
    if change.value and change.item:
        from tvmcalc.parameters.lists import edited

        return state.named(name, edited(name, change.item, change.value, change.when, Context(state, {}, scope)))
    if register := register_name(typed):
        if change.value is None:
            return state.with_registers(state.registers.without(register))
        return state.assigned(register, read_setting(register, change.value, scope))
    if change.verb != "let" and name not in state.names:
        raise unknown_name(name, state.names)
    if change.value is None:
        return state.named(name, None)
    if state.lists or "[" in change.value.text:
        from tvmcalc.language.evaluation.lists import is_flow_list
        from tvmcalc.parameters.payments import read_list

        if is_flow_list(change.value, scope):
            return state.named(name, read_list(change.value, Context(state, {}, scope)))
    return state.named(name, scope.quantity(change.value))
