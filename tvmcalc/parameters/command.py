"""A command is a calculation, its view and some examples. The registry says where each one is."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from tvmcalc.core.errors import TvmError
from tvmcalc.language.options import COMMON, Option
from tvmcalc.output.result import Result
from tvmcalc.registry import COMMANDS

from .bind import bind
from .context import Context
from .described import DATE_ORDER, Group, Parameter, described
from .spelling import Spelling, as_flags


class Command(NamedTuple):
    """A calculation with its view. `parameters` are the calculation's and then the view's, by name."""

    function: Callable[..., Any]
    calculation: Group
    view: Group
    parameters: Mapping[str, Parameter]
    examples: tuple[str, ...]

    @property
    def arguments(self) -> list[Parameter]:
        return [parameter for parameter in self.parameters.values() if parameter.positional]

    @property
    def options(self) -> list[Option]:
        return [*(parameter.option for parameter in self.parameters.values() if not parameter.positional), *COMMON]

    @property
    def description(self) -> list[str]:
        """The paragraphs of the function's docstring."""
        paragraphs = (self.function.__doc__ or "").split("\n\n")
        return [as_flags(" ".join(paragraph.split())) for paragraph in paragraphs if paragraph.strip()]

    def by_argument(self, values: Sequence[object]) -> dict[str, Sequence[object]]:
        """Positional values under their parameters' names. One that takes many takes the rest."""
        return {
            parameter.name: values[index:] if parameter.kind.many else [values[index]]
            for index, parameter in enumerate(self.arguments[: len(values)])
        }

    def run(self, context: Context) -> tuple[Any, Result]:
        """The report, and how it is shown. Notes and errors come out spelt for the context's way in."""
        try:
            values = bind(self.parameters, context)
            report = self.calculation.build(context, values)
            result = self.view.build(report, values)
        except TvmError as error:
            _respell(error, context.spell)
            raise
        context.messages.replace_all(message._replace(text=context.spell(message.text)) for message in context.messages)
        return report, result._replace(messages=context.messages)


def _respell(error: TvmError, spell: Spelling) -> None:
    error.message = spell(error.message)
    error.hint = spell(error.hint)
    error.args = (error.message,)


def command(function: Callable[..., Any], *examples: str) -> Callable[[Callable[..., Result]], Command]:
    """Decorates the view of `function`'s report. The function's docstring goes into the help."""

    def with_view(show: Callable[..., Result]) -> Command:
        calculation = described(function)
        view = described(show)
        parameters = {parameter.name: parameter for parameter in calculation.parameters}
        if any(parameter.kind.dated for parameter in calculation.parameters):
            parameters.setdefault(DATE_ORDER.name, DATE_ORDER)
        parameters |= {parameter.name: parameter for parameter in view.parameters}
        return Command(function, calculation, view, parameters, examples)

    return with_view


@cache
def find(name: str) -> Command:
    """The command of this name. It imports that command's modules, and no other's."""
    found: Command = getattr(import_module(f"tvmcalc.{COMMANDS[name].module}"), f"show_{name}")
    return found
