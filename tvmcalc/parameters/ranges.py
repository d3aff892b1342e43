"""Registers given as lists and ranges, for a sweep."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from math import prod
from typing import Annotated, NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import ONE, ZERO
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import Registers, Setting
from tvmcalc.language.syntax.notation import RangeNode, parse_range

from .bind import blame
from .context import Context
from .described import Group, Parameter, Values
from .registers import read_register, register_group
from .values import is_list, items

Axes = Mapping[str, Sequence[Setting]]

_REGISTERS = register_group()


class Swept(NamedTuple):
    """The registers that were given one value, and those given several, in the order given."""

    fixed: Registers
    axes: Axes


def _listable(parameter: Parameter) -> Parameter:
    """The parameter, taking a list too. A list is evaluated later, when it can see each register with one value."""

    def read(values: Sequence[object], context: Context) -> Setting | list[object]:
        listed = [parse_range(item) if isinstance(item, str) else item for item in items(values)]
        if len(listed) != 1 or is_list(values[0]) or isinstance(listed[0], RangeNode):
            return listed
        return read_register(parameter.name, listed[0], context)

    if not parameter.kind.register:
        return parameter
    return parameter._replace(kind=parameter.kind._replace(python="Numbers", read=read, many=True))


def _swept(context: Context, values: Values) -> Swept:
    lists = {name: value for name, value in values.items() if isinstance(value, list)}
    parts = {}
    for name, listed in lists.items():
        try:
            if not listed:
                raise BadInput("the list is empty")
            parts[name] = [_settings(name, item, context) for item in listed]
        except TvmError as error:
            blame(error, name)
            raise
    check_rows(prod(sum(count for count, _ in axis) for axis in parts.values()), "the sweep")
    axes = {name: [setting for _, settings in axis for setting in settings] for name, axis in parts.items()}
    return Swept(_REGISTERS.build(context, values).without(*axes), axes)


def _settings(name: str, item: object, context: Context) -> tuple[int, Iterable[Setting]]:
    """How many values an item of a list stands for, and the values, which are made only if that is not too many."""
    if not isinstance(item, RangeNode):
        return 1, [read_register(name, item, context)]
    # A small start or step is no rate typed as a fraction; only the far end can show that.
    quiet = Context(context.state, {}, context.scope.quiet())
    start, stop = read_register(name, item.first, quiet), read_register(name, item.last, context)
    if isinstance(start, str) or isinstance(stop, str) or not (start.number + stop.number).is_finite():
        raise BadInput(f"the range {item.text[:40]} needs a number at each end")
    if item.step:
        step = read_register(name, item.step.lstrip("-"), quiet)
    elif (start.months or stop.months) and not (start.number or stop.number):
        step = Quantity(ZERO, months=Decimal(12))
    else:
        step = Quantity(ONE)
    py = context.scope.registers.py
    if isinstance(step, str) or not step.at(py) or not step.number.is_finite():
        raise BadInput(f"the range {item.text[:40]} needs a step other than 0")
    steps = (stop.at(py) - start.at(py)) / step.at(py)
    check_rows(abs(steps) + 1, "the sweep")
    count = int(abs(steps) + ONE.scaleb(-30)) + 1
    indexes = range(count) if steps > 0 else range(0, -count, -1)
    return count, (
        Quantity(start.number + k * step.number, start.kind, start.months + k * step.months) for k in indexes
    )


SweptRegisters = Annotated[Swept, Group(tuple(map(_listable, _REGISTERS.parameters)), _swept)]
