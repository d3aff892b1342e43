"""The commands that calculate, as functions in expressions. This module is what a scope knows as `Commands`."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from tvmcalc.core.errors import BadInput, NoAnswer, TvmError, did_you_mean
from tvmcalc.core.limits import calculating
from tvmcalc.core.numerics.effort import APPROXIMATE
from tvmcalc.language.evaluation.roles import Input
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import AS_RATE, PLAIN, Quantity
from tvmcalc.language.state import State
from tvmcalc.language.syntax.expressions import Node
from tvmcalc.language.syntax.vocabulary import canonical
from tvmcalc.output.result import ANSWER, Result
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.spelling import as_keywords
from tvmcalc.registry import COMMANDS

from .arguments import Call, check_flow_order, read_call
from .inputs import inputs_of

# Yields are found to fewer digits than are carried.
_COMMAND_NOISE = Decimal("1e-34")
# A call within a sum may have a different note for every term.
_MOST_NOTES = 8


def inputs(call: Node, scope: Scope) -> Sequence[Input]:
    """The expressions in a call's arguments, where unknowns may stand."""
    command, given, _ = read_call(call, scope)
    return [each for name, texts in given.items() for each in inputs_of(command.parameters[name], texts)]


def value(call: Node, scope: Scope) -> Quantity:
    """Run the command, and pick one number from its result."""
    read = read_call(call, scope)
    if "FLOWS" in read.command.parameters:
        check_flow_order(call, scope)
    integrates = any(read.command.parameters[name].kind.holds is Holds.FUNCTION for name in read.given)
    scope.effort.blur(APPROXIMATE if integrates else _COMMAND_NOISE)
    scope.effort.rounded = True
    state = State(scope.registers, scope.variables, solved=scope.solved, stale=scope.stale, lists=scope.lists)
    context = Context(state, read.given, scope.quiet(), spell=as_keywords)
    context.reads_files = False
    try:
        # A search may be looking about with fewer digits than a command needs.
        with calculating():
            _, result = read.command.run(context)
            key = call.parts[-1] if call.parts and call.parts[-1].kind == "key" else None
            found = _picked(result, key, call.name) if key else _answer(result, call.name, context)
    except RecursionError:
        raise BadInput("the calls are past the limit of what can be nested") from None
    except TvmError as error:
        raise _within(call, read, error) from None
    scope.effort.spend(_steps(result, call.name, context.flow_count))
    for message in result.messages:
        if len(scope.messages) < _MOST_NOTES:
            scope.messages.add(message)
    return found


def _steps(result: Result, name: str, flows: int) -> int:
    """The work of a command that grows with its size: 8 steps for a row or a loan's payment, and 2 for a flow."""
    sizes = {figure.key: figure.value for figure in result.figures if isinstance(figure.value, Decimal | int)}
    rows: list[Decimal | int] = [len(result.table.rows) if result.table else 0]
    if ".loans." in COMMANDS[canonical(name)].module:
        rows += [min(sizes.get(key, 0), 20_000) for key in ("n", "payments")]
    return int(8 * max(rows) + 2 * flows)


def _within(call: Node, read: Call, error: TvmError) -> TvmError:
    """The error as one of the expression's: it points into the line, and names no options to paste after it."""
    if not error.place or error.place[0] != call.source:
        error.place = None
        read.places.get(error.parameter or "", call).blame(error)
    for suggestion in error.suggestions:
        if not (suggestion.meaning and suggestion.added):
            continue
        arguments = ", ".join(name if text is None else f"{name}={text!r}" for name, text in suggestion.added)
        error.hint = f"{error.hint} {suggestion.meaning.rstrip('.:')}: {arguments}.".strip()
    error.suggestions = ()
    error.parameter = ""
    return error


def _numbers(result: Result) -> list[str]:
    return [figure.key for figure in result.figures if isinstance(figure.value, Decimal | int)]


def _answer(result: Result, name: str, context: Context) -> Quantity:
    answer = result.answer
    if not answer or not isinstance(answer.value, Decimal | int):
        keys = ", ".join(f".{key}" for key in _numbers(result)) or ".rows.0.KEY"
        raise BadInput(f"{name} has no one answer here", f"Add one of these after the bracket: {keys}.")
    others = [f".{figure.key}" for figure in result.figures if figure.role == ANSWER and figure is not answer]
    # Of two unknowns that were solved together, neither is plainly the one wanted.
    if others and result.solutions:
        context.note(f"{name} stands for its .{answer.key} here; it also gives {', '.join(others)}")
    return Quantity(Decimal(answer.value), AS_RATE if answer.kind == "rate" else PLAIN)


def _picked(result: Result, key: Node, name: str) -> Quantity:
    """The number at a key, which is a path into the command's JSON: price, roots.1, rows.-1.balance."""
    path = key.name.split(".")
    found: object = _whole(result, with_rows=path[0] == "rows")
    for step in path:
        if isinstance(found, Mapping):
            if step.rstrip("_") not in found:
                known = _numbers(result) if step is path[0] else list(found)
                hint = did_you_mean(step, known, f"Its numbers are {', '.join(known)}.")
                raise key.blame(BadInput(f"{name} gives no {step[:40]!r} here", hint))
            found = found[step.rstrip("_")]
        elif isinstance(found, list | tuple) and re.fullmatch("-?[0-9]{1,9}", step):
            if not -len(found) <= int(step) < len(found):
                raise key.blame(BadInput(f"there is no item {step} among {len(found):,}", "The first is item 0."))
            found = found[int(step)]
        else:
            break
    else:
        if found is None:
            raise key.blame(NoAnswer(f"{name} has no {key.name} here"))
        if isinstance(found, Decimal | int):
            return Quantity(Decimal(found), AS_RATE if _is_rate(result, path) else PLAIN)
    hint = "Pick from a list by number, as in .roots.0 or .rows.-1.balance." if isinstance(found, list | tuple) else ""
    raise key.blame(BadInput(f"{key.name[:40]} is not a number", hint))


def _whole(result: Result, with_rows: bool) -> dict[str, object]:
    whole = result.values
    if result.table and with_rows:
        keys = [column.key for column in result.table.columns]
        whole["rows"] = [dict(zip(keys, row, strict=True)) for group in result.table.row_groups() for row in group]
    return whole


def _is_rate(result: Result, path: Sequence[str]) -> bool:
    key = next(step for step in reversed(path) if not step.lstrip("-").isdigit()).rstrip("_")
    if path[0] == "rows" and result.table:
        return any(column.key == key and column.kind == "rate" for column in result.table.columns)
    return any(figure.key == key and figure.kind == "rate" for figure in result.figures)
