"""What a line does to the state before its command runs: load, assign, clear and reset."""

from tvmcalc.core.errors import TvmError
from tvmcalc.language.lines import Change, Line
from tvmcalc.language.names import unknown_name
from tvmcalc.language.options import Options
from tvmcalc.language.registers import KEPT_BY_CLEAR, register_name
from tvmcalc.language.settings import read_setting
from tvmcalc.language.state import State
from tvmcalc.parameters.context import load_commands


def changed(state: State, line: Line, options: Options, notes: list[str]) -> State:
    if "load" in options:
        state = _loaded(options["load"][-1])
    for change in line.changes:
        try:
            state = _after(state, change, notes)
        except TvmError as error:
            raise change.name.blame(error) from None
    return state


def _loaded(name: str) -> State:
    from .worksheets import load

    return load(name)


def _after(state: State, change: Change, notes: list[str]) -> State:
    typed = change.name.text
    if change.verb == "reset":
        return State()
    if change.verb == "load":
        return _loaded(typed)
    if change.verb == "clear" and not typed:
        return state.with_registers(state.registers.only(KEPT_BY_CLEAR))
    if name := register_name(typed):
        if change.value is None:
            return state.with_registers(state.registers.without(name))
        return state.assigned(name, read_setting(name, change.value, state.scope(notes, load_commands)))
    name = typed.lower()
    if change.verb != "let" and name not in state.variables:
        raise unknown_name(name, state.variables)
    if change.value is None:
        return state._replace(variables={key: kept for key, kept in state.variables.items() if key != name})
    return state._replace(variables={**state.variables, name: state.scope(notes, load_commands).quantity(change.value)})
