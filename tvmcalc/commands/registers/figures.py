"""The registers as figures, with what their values mean."""

from collections.abc import Collection, Iterable
from decimal import Decimal

from tvmcalc.core.annuities.problem import AMOUNTS, FIVE
from tvmcalc.core.precision import brief
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Figure, Format

PERIODS_LABEL = f"{'N':<6} Periods"

_PERIODS_BY_COUNT: dict[Decimal | int, str] = {
    1: "a year",
    2: "twice a year",
    4: "a quarter",
    12: "a month",
    24: "twice a month",
}
_PERIODS_BY_COUNT |= {26: "every two weeks", 52: "a week", 365: "a day"}
_FORMATS: dict[str, Format] = {"rate": "rate", "money": "money", "word": "text"}


def register_format(name: str) -> Format:
    return _FORMATS.get(REGISTERS[name].kind, "periods")


def short_name(name: str) -> str:
    """A register's name as on a calculator's keys."""
    return {"py": "P/Y", "cy": "C/Y"}.get(name, name.upper())


def each_period(py: Decimal) -> str:
    """How often a payment falls, in the words that follow "paid" or "received": a month, or every 2 years."""
    if py < 1:
        return f"every {brief(1 / py, 4)} years"
    return _PERIODS_BY_COUNT.get(py, f"{brief(py, 4)} times a year")


def register_figures(
    registers: Registers, answers: Collection[str] = (), names: Iterable[str] = REGISTERS, signed: bool = True
) -> list[Figure]:
    """A figure for each register. Only the five main ones and the settings off their defaults are shown."""
    shown = (*FIVE, *registers.unusual())
    figures = []
    for name in names:
        label = f"{short_name(name):<6} {REGISTERS[name].label}"
        role = INPUT if name in shown else HIDDEN
        if name in answers:
            role = ANSWER
        remark = _remark(registers, name, signed)
        figures.append(Figure(name, label, registers.reported(name), register_format(name), role, remark))
    return figures


def _remark(registers: Registers, name: str, signed: bool) -> str:
    value = registers.value(name)
    if isinstance(value, str) or not value:
        return ""
    if value.is_infinite():
        return "for ever" if name == "n" else ""
    direction = "paid" if value < 0 else "received"
    if name == "pmt":
        changes = ", at first" if registers.value("g") or registers.value("q") else ""
        return f"{direction if signed else ''} {each_period(registers.py)}{changes}".lstrip()
    if name in AMOUNTS and signed:
        return direction
    if REGISTERS[name].kind != "length" or registers.py == 1:
        return ""
    months = 12 * value / registers.py
    in_months = months % 12 and abs(months) < 24 and not months % 1
    count, unit = (months, "month") if in_months else (months / 12, "year")
    return f"{brief(count, 4)} {unit if count == 1 else unit + 's'}"
