"""The Typer app, built from the commands' own descriptions. Only the command that was asked for is built."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from typing import Any

import typer
from typer.main import get_command

from tvmcalc.calculator.command import Argument, Command, Outcome
from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput
from tvmcalc.language.options import Option, Options
from tvmcalc.language.vocabulary import SUBCOMMANDS
from tvmcalc.output.result import Result

from . import find

_OPTION = "option_"
_ABOUT = """A financial calculator: every digit right, every root found.

Set what you know and solve for what you don't. Money received is positive, and money paid is negative.

\b
  tvmcalc n=30y i=6.5 py=12 pv=200k solve pmt    a calculator line
  tvmcalc                                        the interactive calculator
  tvmcalc < plan.tvm                             a script
  tvmcalc COMMAND --help                         a command, with examples
"""


def build_app(names: Iterable[str] = SUBCOMMANDS) -> typer.Typer:
    app = typer.Typer(
        name="tvmcalc", help=_ABOUT, add_completion=False, context_settings={"help_option_names": ["--help"]}
    )
    for name in names:
        command, (_, group, summary) = find(name), SUBCOMMANDS[name]
        examples = "".join(f"\n  tvmcalc {example}" for example in command.examples)
        paragraphs = [" ".join(part.split()) for part in inspect.cleandoc(command.run.__doc__ or "").split("\n\n")]
        text = "\n\n".join([summary, *filter(None, paragraphs), f"\b\nExamples:{examples}"])
        app.command(name, help=text, short_help=summary, rich_help_panel=group)(_callback(command))
    return app


def print_help() -> None:
    _run(get_command(build_app()), "tvmcalc", ["--help"], None)


def invoke(name: str, given: Given) -> Result | Outcome:
    """Hand the options, now in one spelling, to the Typer command."""
    flags = {option.name for option in find(name).options if not option.value} | {"help", "version"}
    words = [
        f"--{option}" if option in flags else f"--{option}={text}"
        for option, texts in given.options.items()
        for text in texts
    ]
    return _run(get_command(build_app([name])), f"tvmcalc {name}", [*words, "--", *given.arguments], given)


def _run(command: Any, name: str, words: list[str], given: Given | None) -> Result | Outcome:
    try:
        if "--help" in words:
            _hide_python_types(command)
        with command.make_context(name, words, obj=given) as context:
            outcome: Result | Outcome = command.invoke(context)
            return outcome
    except typer.Exit:
        return Result()
    except typer.TyperException as error:
        message = error.format_message().rstrip(".")
        raise BadInput(message[:1].lower() + message[1:], f"{name} --help shows an example.") from None


def _hide_python_types(command: Any) -> None:
    """Typer's help would show <list[str]> beside an argument and <bool> beside --help, and has no setting for that."""
    for parameter in command.get_params(typer.Context(command)):
        if parameter.param_type_name == "argument" or parameter.name == "help":
            parameter.display_type_rich = lambda ctx: None


def _callback(command: Command) -> Callable[..., Result | Outcome]:
    """Typer reads a function's signature, so one is made from the description."""

    def callback(context: typer.Context, **_: Any) -> Result | Outcome:
        # `context.params` has the options in the order typed, which decides a sweep's axes.
        options: Options = {}
        arguments = [context.params[argument.name.lower()] for argument in command.arguments]
        for key, value in context.params.items():
            if key.startswith(_OPTION) and value:
                options[key.removeprefix(_OPTION).replace("_", "-")] = [""] if value is True else list(value)
        words = [
            word for value in arguments if value is not None for word in ([value] if isinstance(value, str) else value)
        ]
        outer: Given = context.obj
        return command.run(Given(outer.state, options, words, outer.stdin_free, outer.notes))

    parameters = [
        inspect.Parameter("context", inspect.Parameter.KEYWORD_ONLY, annotation=typer.Context),
        *map(_argument, command.arguments),
        *map(_option, command.options),
    ]
    callback.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    callback.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return callback


def _argument(argument: Argument) -> inspect.Parameter:
    default = typer.Argument(... if argument.required else None, help=argument.help, metavar=argument.name)
    kind = list[str] if argument.many else str
    return inspect.Parameter(argument.name.lower(), inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)


def _option(option: Option) -> inspect.Parameter:
    default = typer.Option(
        None if option.value else False,
        f"--{option.name}",
        help=option.help,
        metavar=option.value or " ",
        rich_help_panel=option.panel,
        show_default=False,
    )
    name = _OPTION + option.name.replace("-", "_")
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=list[str] if option.value else bool
    )
