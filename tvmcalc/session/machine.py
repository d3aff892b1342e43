"""The state machine: `step` takes a machine and a line, and gives a new machine and a result."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.calls import load_calls
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Messages
from tvmcalc.language.lines import Line, as_variable
from tvmcalc.language.options import Options
from tvmcalc.language.quantity import AS_RATE, PLAIN, Quantity
from tvmcalc.language.state import State
from tvmcalc.language.syntax.words import Word
from tvmcalc.output.result import Result
from tvmcalc.parameters.command import find
from tvmcalc.parameters.context import Context, Given
from tvmcalc.registry import COMMANDS

from .arguments import check_count, read_words
from .changes import changed

UNDO_DEPTH = 1000


class Machine(NamedTuple):
    state: State = State()
    past: tuple[State, ...] = ()
    future: tuple[State, ...] = ()


class Step(NamedTuple):
    """`given` is the line's `options` together with its command's arguments."""

    machine: Machine
    result: Result
    options: Options
    given: Given


def step(machine: Machine, line: Line, stdin_free: bool = False) -> Step:
    """Only help and scripts print by themselves."""
    with calculating():
        variable = as_variable(line)
        if variable and line.command in changed(machine.state, variable, variable.options, Messages()).variables:
            line = variable
        options, words = read_words(line)
        messages = Messages()
        state = changed(machine.state, line, options, messages)
        if line.command in ("undo", "redo") and "help" not in options:
            check_count(line.command, words, 0)
            return Step(_travel(_recorded(machine, state), line.command), Result(messages=messages), options, options)
        context = Context(state, {**options, **_arguments(line, words)}, state.scope(messages, load_calls), stdin_free)
        state, result = _run(line, context, words)
        return Step(_recorded(machine, state), result._replace(messages=messages), options, context.given)


def _arguments(line: Line, words: Sequence[Word]) -> Given:
    if line.expression:
        return find("eval").by_argument([line.expression])
    if line.command not in COMMANDS:
        return {}
    command = find(line.command)
    if not any(argument.kind.many for argument in command.arguments):
        check_count(line.command, words, len(command.arguments))
    return command.by_argument([word.text for word in words])


def _run(line: Line, context: Context, words: Sequence[Word]) -> tuple[State, Result]:
    if line.expression:
        return _calculate("eval", context)
    if not line.command:
        return context.state, Result()
    if line.command not in COMMANDS:
        from .actions import act

        return context.state, act(line.command, context, words)
    arguments = find(line.command).arguments
    if "help" in context.given or any(argument.required for argument in arguments[len(words) :]):
        from tvmcalc.commands.typer_app import ask_typer

        ask_typer(line.command, ["--help"] if "help" in context.given else ["--", *(word.text for word in words)])
        return context.state, Result()
    return _calculate(line.command, context)


def _calculate(name: str, context: Context) -> tuple[State, Result]:
    report, result = find(name).run(context)
    state = context.state
    if (answer := result.answer) and isinstance(answer.value, Decimal | int):
        state = state._replace(ans=Quantity(Decimal(answer.value), AS_RATE if answer.kind == "rate" else PLAIN))
    return state if COMMANDS[name].nature == "tool" else report.remembered(state), result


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
