"""`--plot`, and the lines that it draws."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated

from tvmcalc.output.result import Trace
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import FLAG

Plot = Annotated[bool, Parameter(FLAG, "draw a chart in the terminal")]


def trace(label: str, xs: Iterable[Decimal | int], ys: Iterable[Decimal]) -> Trace:
    return Trace(label, [float(x) for x in xs], [float(y) for y in ys])
