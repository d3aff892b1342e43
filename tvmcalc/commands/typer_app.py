"""Typer commands, built from the calculations' own descriptions."""

import inspect
import re
from collections.abc import Callable, Iterable
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup
from typer.main import get_command

from tvmcalc.core.errors import BadInput
from tvmcalc.language.options import Option, Options
from tvmcalc.parameters.command import find
from tvmcalc.parameters.described import Parameter
from tvmcalc.registry import COMMANDS

Runner = Callable[[str, Options, list[str]], None]
"""Runs the command of this name on its options and its arguments."""

_OPTION = "option_"
_EXAMPLE_WIDTH = 76
_ABOUT = """A financial calculator: every digit right, every root found.

Set what you know and solve for what you don't. Money received is positive, and money paid is negative.

\b
  tvmcalc n=30y i=6.5 py=12 pv=200k solve pmt    a calculator line
  tvmcalc '=PMT(6.5%/12, 360, 200000)'           a spreadsheet formula
  tvmcalc 'i where 1000 = 100*a(15)'             equations, in any unknowns
  tvmcalc irr --file export.csv 52000@today      an account's return
  tvmcalc                                        the interactive calculator
  tvmcalc < plan.tvm                             a script
  tvmcalc COMMAND --help                         a command, with examples
  tvmcalc help                                   the calculator's own words
"""


class PlainCommand(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _hide_python_types(self, ctx)
        super().format_help(ctx, formatter)


class PlainGroup(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _hide_python_types(self, ctx)
        super().format_help(ctx, formatter)


def _hide_python_types(command: Any, context: Any) -> None:
    """Typer's help would show <list[str]> beside an argument and <bool> beside --help, and has no setting for that."""
    for parameter in command.get_params(context):
        if parameter.param_type_name == "argument" or parameter.name == "help":
            parameter.display_type_rich = lambda ctx: None


def build_app(
    names: Iterable[str] = COMMANDS,
    run: Runner | None = None,
    group: type[TyperGroup] = PlainGroup,
    command: type[TyperCommand] = PlainCommand,
) -> typer.Typer:
    """Without `run`, the app is good for its help and its usage errors."""
    app = typer.Typer(name="tvmcalc", help=_ABOUT, add_completion=False, cls=group)
    for name in names:
        listing = COMMANDS[name]
        examples = "".join(f"\n{_continued(example)}" for example in find(name).examples)
        text = "\n\n".join([listing.summary, *find(name).description, f"\b\nExamples:{examples}"])
        add = app.command(name, cls=command, help=text, short_help=listing.summary, rich_help_panel=listing.group)
        add(_callback(name, run))
    return app


def _continued(example: str) -> str:
    """Broken before an option, as a shell would take it, to fit 80 columns."""
    first, *options = re.split(r" (?=--)", example)
    lines = [f"  tvmcalc {first}"]
    for option in options:
        if len(lines[-1]) + len(option) < _EXAMPLE_WIDTH:
            lines[-1] += f" {option}"
        else:
            lines.append(f"      {option}")
    return " \\\n".join(lines)


def ask_typer(name: str, words: list[str]) -> None:
    """Print the help that `words` ask for, or raise their usage error. Without a name, it is the whole app's."""
    command: Any = get_command(build_app([name] if name else COMMANDS))
    program = f"tvmcalc {name}".strip()
    try:
        command.make_context(program, words).close()
    except typer.Exit:
        pass
    except typer.TyperException as error:
        message = error.format_message().rstrip(".")
        raise BadInput(message[:1].lower() + message[1:], f"{program} --help shows an example.") from None


def _callback(name: str, run: Runner | None) -> Callable[..., None]:
    """Typer reads a function's signature, so one is made from the description."""
    command = find(name)

    def callback(context: typer.Context, **_: Any) -> None:
        # `context.params` has the options in the order typed, which decides a sweep's axes.
        options: Options = {}
        for key, value in context.params.items():
            if key.startswith(_OPTION) and value:
                options[key.removeprefix(_OPTION).replace("_", "-")] = [""] if value is True else list(value)
        words: list[str] = []
        for argument in command.arguments:
            if (value := context.params[argument.name.lower()]) is not None:
                words += value if argument.kind.many else [value]
        if run:
            run(name, options, words)

    parameters = [
        inspect.Parameter("context", inspect.Parameter.KEYWORD_ONLY, annotation=typer.Context),
        *map(_argument, command.arguments),
        *map(_option, command.options),
    ]
    callback.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    callback.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return callback


def _argument(argument: Parameter) -> inspect.Parameter:
    default = typer.Argument(... if argument.required else None, help=argument.option.help, metavar=argument.name)
    kind = list[str] if argument.kind.many else str
    return inspect.Parameter(argument.name.lower(), inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)


def _option(option: Option) -> inspect.Parameter:
    default = typer.Option(
        None if option.takes_value else False,
        f"--{option.name}",
        help=option.help,
        metavar=option.placeholder or " ",
        rich_help_panel=option.panel,
        show_default=False,
    )
    name = _OPTION + option.name.replace("-", "_")
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=list[str] if option.takes_value else bool
    )
