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
from tvmcalc.parameters.report import Report
from tvmcalc.registry import COMMANDS

from .arguments import IN_PARTS, check_count, given_arguments, read_line, read_words
from .changes import changed, names_in_force

UNDO_DEPTH = 1000


class Machine(NamedTuple):
    """`explainable` is the command and the report of the last answer with working to show, unless that was a solve."""

    state: State = State()
    past: tuple[State, ...] = ()
    future: tuple[State, ...] = ()
    explainable: tuple[str, Report] | None = None


class Step(NamedTuple):
    """`given` is the line's `options` together with its command's arguments."""

    machine: Machine
    result: Result
    options: Options
    given: Given


def step(machine: Machine, line: Line, stdin_free: bool = False, may_ask: bool = False) -> Step:
    """Only help and scripts print by themselves."""
    with calculating():
        if line.command in IN_PARTS and line.text and (names := names_in_force(machine.state, line)):
            line = read_line(line.text, names)
        if (variable := as_variable(line)) and _is_name(line.command, variable, machine.state):
            line = variable
        options, words = read_words(line)
        messages = Messages()
        state = changed(machine.state, line, options, messages)
        if "load" in options or any(change.verb in ("load", "reset") for change in line.changes):
            machine = machine._replace(explainable=None)
        if line.command in ("undo", "redo") and "help" not in options:
            check_count(line.command, words, 0)
            return Step(_travel(_recorded(machine, state), line.command), Result(messages=messages), options, options)
        if line.command == "compare" and words:
            from .comparison import read_comparison

            machine = _recorded(machine, state)
            state, arguments = read_comparison(words, state, messages)
        else:
            arguments = given_arguments(line, words)
        context = Context(state, {**options, **arguments}, state.scope(messages, load_calls), stdin_free)
        context.may_ask = may_ask
        if "CASES" in arguments:
            # A comparison changes nothing, not even by its own assignments.
            _, result = find("compare").run(context)
        else:
            machine, result = _run(machine, line, context, words)
        return Step(machine, result._replace(messages=messages), options, context.given)


def _is_name(command: str, line: Line, state: State) -> bool:
    """Whether the command's word is a variable in this line or, as in `plan + 1 where plan = 2`, an unknown."""
    if command in IN_PARTS and command not in line.text.lower():
        return False
    if command in IN_PARTS and line.expression and line.expression.kind == "where":
        return True
    return command in changed(state, line, line.options, Messages()).names


def _run(machine: Machine, line: Line, context: Context, words: Sequence[Word]) -> tuple[Machine, Result]:
    if line.expression and (context.state.lists or "[" in line.text):
        from tvmcalc.parameters.lists import listing

        if result := listing(line.expression, context):
            return _recorded(machine, context.state), result
    name = "eval" if line.expression else line.command
    if name in COMMANDS and not _needs_help(line, context, words):
        return _calculate(machine, name, context)
    machine = _recorded(machine, context.state)
    if name in COMMANDS:
        from tvmcalc.commands.typer_app import ask_typer

        ask_typer(name, ["--help"] if "help" in context.given else ["--", *(word.text for word in words)])
    elif name:
        from .actions import act

        return machine, act(name, context, words, machine.explainable)
    return machine, Result()


def _needs_help(line: Line, context: Context, words: Sequence[Word]) -> bool:
    if line.expression:
        return False
    return "help" in context.given or any(argument.required for argument in find(line.command).arguments[len(words) :])


def _calculate(machine: Machine, name: str, context: Context) -> tuple[Machine, Result]:
    command = find(name)
    report, result = command.run(context)
    state = context.state
    if (answer := result.answer) and isinstance(answer.value, Decimal | int):
        state = state._replace(ans=Quantity(Decimal(answer.value), AS_RATE if answer.kind == "rate" else PLAIN))
    if COMMANDS[name].nature == "tool":
        return _recorded(machine, state), result
    machine = _recorded(machine, report.remembered(state))
    if name == "solve":
        # The registers hold its working, and know when that is stale.
        return machine._replace(explainable=None), result
    if "explain" in command.parameters and report._has_working:
        return machine._replace(explainable=(name, report)), result
    return machine, result


def _recorded(machine: Machine, state: State) -> Machine:
    """A new `ans` alone is nothing to undo."""
    if state.work == machine.state.work:
        return machine._replace(state=state)
    return Machine(state, (*machine.past[1 - UNDO_DEPTH :], machine.state), (), machine.explainable)


def _travel(machine: Machine, word: str) -> Machine:
    state, past, future, explainable = machine
    if not (past if word == "undo" else future):
        raise BadInput(f"there is nothing to {word}")
    if word == "undo":
        state, past, future = past[-1], past[:-1], (*future, state)
    else:
        state, past, future = future[-1], (*past, state), future[:-1]
    # Going back to a solve makes that the last answer again.
    return Machine(state, past, future, None if state.solved and not state.stale else explainable)
