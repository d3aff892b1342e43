"""A command as a Python function: keywords in, and its report out."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tvmcalc.calls import load_calls
from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.core.limits import calculating
from tvmcalc.core.messages import Messages
from tvmcalc.language.options import Holds
from tvmcalc.language.state import State
from tvmcalc.parameters.command import find
from tvmcalc.parameters.context import Context, Given
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.spelling import as_keywords, keyword_for
from tvmcalc.registry import COMMANDS

from .results import finished, reword

# These give an Answer, as they always have.
ANSWERING = ("solve", "eval", "npv", "irr")


def python_function(name: str) -> Callable[..., Any]:
    """The Python function for the command of this name, with its signature and its docstring."""
    with calculating():
        command = find(name)
        parameters = keyword_parameters(name)

    def function(*arguments: object, strict: bool = False, **keywords: object) -> Any:
        given = _given(parameters, arguments, keywords)
        context = Context(State(), given, State().scope(Messages(), load_calls), spell=as_keywords)
        try:
            with calculating():
                report, result = command.run(context)
                answer = finished(report, result, name in ANSWERING)
        except TvmError as error:
            reword(error)
            raise
        if strict and answer.warnings:
            raise BadInput(answer.warnings[0], "Without strict, this is only a warning.")
        return answer

    function.__name__ = function.__qualname__ = command.function.__name__
    function.__module__ = "tvmcalc"
    function.__doc__ = f"{COMMANDS[name].summary}\n\n{as_keywords(inspect.getdoc(command.function) or '')}"
    function.__signature__ = _signature(parameters)  # type: ignore[attr-defined]
    return function


def keyword_parameters(name: str) -> dict[str, Parameter]:
    """The command's parameters by keyword, the positional ones first. An Answer takes none of the view's."""
    command = find(name)
    unwanted = command.view.parameters if name in ANSWERING else ()
    wanted = [parameter for parameter in command.parameters.values() if parameter not in unwanted]
    return {keyword_for(each.name): each for each in sorted(wanted, key=lambda each: not each.positional)}


def _given(parameters: Mapping[str, Parameter], arguments: Sequence[object], keywords: Mapping[str, object]) -> Given:
    positional = [keyword for keyword, parameter in parameters.items() if parameter.positional]
    if positional and parameters[positional[-1]].kind.holds is Holds.PARTS and len(arguments) > len(positional):
        arguments = [*arguments[: len(positional) - 1], arguments[len(positional) - 1 :]]
    if len(arguments) > len(positional):
        raise TypeError(f"{len(arguments)} positional arguments were given, and {len(positional)} can be")
    values = dict(zip(positional, arguments, strict=False))
    for keyword, value in keywords.items():
        if keyword not in parameters:
            raise BadInput(f"unknown argument {keyword!r}", did_you_mean(keyword, parameters))
        if keyword in values:
            raise TypeError(f"{keyword} was given twice")
        values[keyword] = value
    return {parameters[keyword].name: [value] for keyword, value in values.items() if value is not None}


def _signature(parameters: Mapping[str, Parameter]) -> inspect.Signature:
    listed = []
    for keyword, parameter in parameters.items():
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD if parameter.positional else inspect.Parameter.KEYWORD_ONLY
        if parameter.kind.holds is Holds.PARTS:
            listed.append(inspect.Parameter(keyword, inspect.Parameter.VAR_POSITIONAL))
        else:
            listed.append(
                inspect.Parameter(keyword, kind, default=inspect.Parameter.empty if parameter.required else None)
            )
    return inspect.Signature([*listed, inspect.Parameter("strict", inspect.Parameter.KEYWORD_ONLY, default=False)])
