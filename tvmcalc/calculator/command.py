"""What a subcommand is: a function from what it was given to a result, with a description of its options."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.language.options import COMMON, Option
from tvmcalc.language.quantity import PLAIN, RATE, Quantity
from tvmcalc.output.result import Result

from .given import Given
from .state import State


class Outcome(NamedTuple):
    """A result together with a new state, from a command that changes the registers."""

    state: State
    result: Result


def with_answer(state: State, result: Result) -> State:
    """Let `ans` stand for the result's answer, if it has one."""
    if not (answer := result.answer) or not isinstance(answer.value, Decimal):
        return state
    return state._replace(ans=Quantity(answer.value, RATE if answer.kind == "rate" else PLAIN))


class Argument(NamedTuple):
    name: str
    help: str
    required: bool = False
    many: bool = False
    choices: tuple[str, ...] = ()


class Command(NamedTuple):
    run: Callable[[Given], Result | Outcome]
    arguments: tuple[Argument, ...]
    options: tuple[Option, ...]
    examples: tuple[str, ...]


def command(
    *parts: Argument | Option, examples: Iterable[str]
) -> Callable[[Callable[[Given], Result | Outcome]], Command]:
    """The function's docstring goes into its help, after the summary in the vocabulary."""

    def describe(run: Callable[[Given], Result | Outcome]) -> Command:
        arguments = tuple(part for part in parts if isinstance(part, Argument))
        return Command(run, arguments, (*(part for part in parts if isinstance(part, Option)), *COMMON), (*examples,))

    return describe
