"""From what was given to typed values. Every way into a calculation goes through here, once."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tvmcalc.core.errors import MissingInput, TvmError
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import RATE_SETTINGS

from .context import Context
from .described import Parameter, Values

# The order of dates and the rate come first, so that the others can use them whatever their order.
_READ_FIRST = ("dates", *RATE_SETTINGS, "i")


def bind(parameters: Mapping[str, Parameter], context: Context) -> Values:
    given = [parameters[name] for name in context.given if name in parameters]
    _check_required(parameters.values(), context)
    dates = [context.given[parameter.name][-1] for parameter in given if parameter.kind.holds is Holds.DATE]
    if dates and "dates" not in context.given:
        from tvmcalc.language.syntax.dates import settle_order

        context.shown_order = settle_order(text for text in dates if isinstance(text, str))
    values = {}
    for parameter in sorted(given, key=_turn):
        value = _read(parameter, context.given[parameter.name], context)
        if parameter.name == "dates":
            context.date_order = value
        elif parameter.kind.register and isinstance(value, Quantity | str):
            context.use({parameter.name: value})
        values[parameter.name] = value
    return {parameter.name: values[parameter.name] for parameter in given}


def _turn(parameter: Parameter) -> tuple[int, bool]:
    return (*_READ_FIRST, parameter.name).index(parameter.name), not parameter.kind.register


def _check_required(parameters: Iterable[Parameter], context: Context) -> None:
    missing = [
        parameter.name.lower() if parameter.positional else f"`{parameter.name}`"
        for parameter in parameters
        if parameter.required and parameter.name not in context.given
    ]
    if missing:
        raise MissingInput(f"{' and '.join(missing)} must be given", terminal_hint="--help shows an example.")


def _read(parameter: Parameter, values: Sequence[object], context: Context) -> Any:
    try:
        return parameter.kind.read(values if parameter.kind.many else values[-1], context)
    except TvmError as error:
        if isinstance(values[-1], str) and len(values) == 1:
            error.at(values[-1])
        blame(error, parameter.name)
        raise


def blame(error: TvmError, name: str) -> None:
    """Name the parameter, and show it before the value that the error points into."""
    error.parameter = name
    if error.place and not name.isupper():
        text, start, end = error.place
        lead = f"--{name} "
        error.place = (lead + text, len(lead) + start, len(lead) + end)
