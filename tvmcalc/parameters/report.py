"""What every calculation returns. Its fields are the JSON keys; one that starts with _ is for its view alone."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, dataclass_transform

from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.state import State
from tvmcalc.output.result import Result


# Not a dataclass: importing that module and making the classes would take a fifth of a command's start.
@dataclass_transform(kw_only_default=True, frozen_default=True)
class Report:
    """In Python a report is frozen, comes with its notes, and draws itself in Rich and in a notebook."""

    notes: tuple[str, ...] = ()
    _shown: Result = Result()

    def __init__(self, **fields: object) -> None:
        vars(self).update(fields)

    def __setattr__(self, name: str, value: object = None) -> None:
        raise AttributeError(f"a result is frozen, so {name} cannot be changed")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and public_fields(other) == public_fields(self)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in public_fields(self).items())
        return f"{type(self).__name__}({fields})"

    def remembered(self, state: State) -> State:
        """The calculator's state once it has this report."""
        return state

    def __rich_console__(self, console: object, options: Any) -> Iterator[object]:
        from tvmcalc.output.python_forms import rich_parts

        return iter(rich_parts(self._shown, options.max_width))

    def _repr_html_(self) -> str:
        from tvmcalc.output.python_forms import html_text

        return html_text(self._shown)


class RegisterReport(Report):
    """A report that echoes every register."""

    n: Decimal | None
    i: Decimal | None
    pv: Decimal | None
    pmt: Decimal | None
    fv: Decimal | None
    py: Decimal
    cy: Decimal | str
    quote: str
    timing: str
    g: Decimal
    q: Decimal
    every: Decimal
    defer: Decimal
    hold: Decimal
    _registers: Registers


def public_fields(report: Report) -> dict[str, Any]:
    return {name: value for name, value in vars(report).items() if not name.startswith("_")}


def echoed(registers: Registers, **instead: Decimal | None) -> dict[str, Any]:
    """The fields of a RegisterReport."""
    return {name: registers.reported(name) for name in REGISTERS} | instead | {"_registers": registers}
