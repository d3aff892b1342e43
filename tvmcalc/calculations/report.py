"""What every calculation returns. Its fields are the JSON keys; one that starts with _ is for its view alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.state import State
from tvmcalc.output.result import Result


def for_view() -> Any:
    return field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class Report:
    """In Python a report comes with its notes, and draws itself in Rich and in a notebook."""

    notes: tuple[str, ...] = ()
    _shown: Result = field(default=Result(), repr=False, compare=False)

    def remembered(self, state: State) -> State:
        """The calculator's state once it has this report."""
        return state

    def __rich_console__(self, console: object, options: Any) -> Iterator[object]:
        from tvmcalc.output.python_forms import rich_parts

        return iter(rich_parts(self._shown, options.max_width))

    def _repr_html_(self) -> str:
        from tvmcalc.output.python_forms import html_text

        return html_text(self._shown)


@dataclass(frozen=True, kw_only=True)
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
    _registers: Registers = for_view()


def echoed(registers: Registers, **instead: Decimal | None) -> dict[str, Any]:
    """The fields of a RegisterReport."""
    return {name: registers.reported(name) for name in REGISTERS} | instead | {"_registers": registers}
