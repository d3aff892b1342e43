"""The state machine: `step` takes a machine and a line, and gives a new machine and a result. It prints nothing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import calculating
from tvmcalc.language.evaluate import unknown_name
from tvmcalc.language.lines import Change, Line
from tvmcalc.language.options import COMMON, Options, read_options
from tvmcalc.language.registers import KEPT_BY_CLEAR, register_name
from tvmcalc.language.settings import read_setting
from tvmcalc.language.vocabulary import SUBCOMMANDS
from tvmcalc.language.words import Word
from tvmcalc.output.result import Result

from . import solving
from .command import Command, Outcome, with_answer
from .given import Given
from .state import State

UNDO_DEPTH = 1000


class Machine(NamedTuple):
    state: State = State()
    past: tuple[State, ...] = ()
    future: tuple[State, ...] = ()


class Host(NamedTuple):
    """What the machine needs from the layer above it: the subcommands, and whether they may read standard input."""

    find: Callable[[str], Command]
    invoke: Callable[[str, Given], Result | Outcome]
    stdin_free: bool = False


class Step(NamedTuple):
    machine: Machine
    result: Result
    options: Options


def step(machine: Machine, line: Line, host: Host) -> Step:
    with calculating():
        options, words = read_words(line, host)
        state, notes = machine.state, list[str]()
        if "load" in options:
            from .worksheets import load

            state = load(options["load"][-1])
        for change in line.changes:
            state = _changed(state, change, notes)
        given = Given(state, options, [word.text for word in words], host.stdin_free, notes)
        if line.command in ("undo", "redo") and "help" not in options:
            _check_count(line.command, words, 0)
            return Step(_travel(_recorded(machine, state), line.command), Result(notes=notes), options)
        outcome = _run(line, given, words, host)
        state, result = outcome if isinstance(outcome, Outcome) else (with_answer(state, outcome), outcome)
        return Step(_recorded(machine, state), result._replace(notes=given.notes), options)


def read_words(line: Line, host: Host) -> tuple[Options, list[Word]]:
    if line.command not in SUBCOMMANDS:
        options, words = read_options(line.words, COMMON, equals_is_option=False)
    else:
        known = host.find(line.command).options
        options, words = read_options(line.words, known, equals_is_option=line.command != "eval")
    return line.options | options, words


def _run(line: Line, given: Given, words: Sequence[Word], host: Host) -> Result | Outcome:
    if line.expression:
        return solving.value_of(line.expression, given)
    if line.command in SUBCOMMANDS:
        own = solving.OWN_COMMANDS.get(line.command)
        arguments = host.find(line.command).arguments
        if not any(argument.many for argument in arguments):
            _check_count(line.command, words, len(arguments))
        if own and "help" not in given and (words or not arguments[0].required):
            return own.run(given)
        return host.invoke(line.command, given)
    if not line.command:
        return Result()
    from .actions import WORD_ACTIONS

    action, most = WORD_ACTIONS["help" if "help" in given else line.command]
    _check_count(line.command, words, most)
    if line.command == "help" and words and words[0].text.lower() in SUBCOMMANDS:
        return host.invoke(words[0].text.lower(), Given(given.state, {"help": [""]}))
    return action(given)


def _check_count(command: str, words: Sequence[Word], most: int) -> None:
    if len(words) > most:
        hint = f"A line holds one command; separate lines with ;. help {command} shows what it takes."
        raise words[most].blame(BadInput(f"unexpected {words[most].text[:40]!r} after {command}", hint))


def _changed(state: State, change: Change, notes: list[str]) -> State:
    typed = change.name.text
    try:
        if change.verb == "reset":
            return State()
        if change.verb == "load":
            from .worksheets import load

            return load(typed)
        if change.verb == "clear" and not typed:
            return state.with_registers(state.registers.only(KEPT_BY_CLEAR))
        if change.verb == "let" and change.value:
            value = state.scope(notes).quantity(change.value)
            return state._replace(variables={**state.variables, typed.lower(): value})
        if name := register_name(typed):
            if change.value is None:
                return state.with_registers(state.registers.without(name))
            return state.assigned(name, read_setting(name, change.value, state.scope(notes)))
        if typed.lower() not in state.variables:
            raise unknown_name(typed.lower(), state.variables)
        if change.value:
            return _changed(state, change._replace(verb="let"), notes)
        return state._replace(variables={key: kept for key, kept in state.variables.items() if key != typed.lower()})
    except TvmError as error:
        raise change.name.blame(error) from None


def _recorded(machine: Machine, state: State) -> Machine:
    """A new `ans` alone is nothing to undo."""
    if (state.registers, state.variables) == (machine.state.registers, machine.state.variables):
        return machine._replace(state=state)
    return Machine(state, (*machine.past[1 - UNDO_DEPTH :], machine.state))


def _travel(machine: Machine, word: str) -> Machine:
    state, past, future = machine
    if not (past if word == "undo" else future):
        raise BadInput(f"there is nothing to {word}")
    if word == "undo":
        return Machine(past[-1], past[:-1], (*future, state))
    return Machine(future[-1], (*past, state), future[:-1])
