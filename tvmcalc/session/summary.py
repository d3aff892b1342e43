"""The registers in a few characters each, for the toolbar and the list of worksheets."""

from decimal import Decimal

from tvmcalc.commands.registers.figures import register_format, short_name
from tvmcalc.core.annuities.problem import FIVE
from tvmcalc.core.limits import calculating
from tvmcalc.core.precision import brief, cents, context
from tvmcalc.language.state import State

_DIGITS = 7


def summary(state: State) -> list[tuple[str, str]]:
    """The five registers and every setting off its default, each with its name."""
    registers = state.registers
    items = []
    with calculating():
        for name in (*FIVE, *registers.unusual()):
            value = registers.reported(name)
            if name in ("timing", "quote"):
                items.append((name, str(value).upper()))
            else:
                text = _short(value, register_format(name)) if value is not None and name in registers else "-"
                items.append((name, f"{short_name(name)} {text}"))
    return items


def _short(value: Decimal | str, kind: str) -> str:
    if isinstance(value, str):
        return value
    if kind == "money" and -3 < value.adjusted() < _DIGITS + 2:
        return f"{cents(value):,}".removesuffix(".00")
    text = brief(value, _DIGITS)
    text = text if len(text) <= _DIGITS + 3 else f"{value.normalize(context(4)):e}"
    return text.replace("e+", "e") + ("%" if kind == "rate" else "")
