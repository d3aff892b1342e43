"""`rate`."""

from __future__ import annotations

from decimal import Decimal

from tvmcalc.calculator.command import Argument, command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import register_value
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.rates import EFFECTIVE, Convention
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import INFINITY, ONE, settled
from tvmcalc.language.options import Option, register_options
from tvmcalc.language.registers import FREQUENCIES, RATE_SETTINGS, Registers
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Column, Figure, Result, Table

from .laws import borrowed_rate, described, how_often

_USUAL = {name: Decimal(times) for name, times in FREQUENCIES.items()} | {"continuous": INFINITY}
_EQUIVALENTS = (
    Column("nominal", "Nominal interest %", "rate"),
    Column("nominal_discount", "Nominal discount %", "rate"),
    Column("periodic", "Per period %", "rate"),
)


@command(
    Argument("RATE", "in percent a year"),
    Option(
        "to", "TIMES", "compoundings a year to convert to (default: the usual ones)", suggestions=(*FREQUENCIES, "cont")
    ),
    Option("inflation", "PERCENT", "yearly inflation, for the real rate"),
    *register_options(("i", *RATE_SETTINGS), "How the rate is quoted"),
    examples=["rate 6.5 --cy 12", "rate 5 --to 12", "rate 8 --quote discount --cy 4 --inflation 3"],
)
def rate(given: Given) -> Result:
    """Without --cy, the rate is an effective one."""
    if given.arguments and "i" in given:
        raise BadInput("the rate is given twice", "Leave out --i.")
    registers = given.registers(Registers() if given.arguments else borrowed_rate(given), ("i", *RATE_SETTINGS))
    if not given.arguments and "i" not in registers:
        raise BadInput("a rate is needed", "Try: rate 6.5 --cy 12.")
    typed = given.rate("RATE", given.arguments[0]) if given.arguments else registers.number("i")
    convention = registers.convention._replace(py=ONE)
    force = convention.checked_force(typed)
    inflation = given.rate("inflation") if "inflation" in given else None
    real = None if inflation is None else settled(EFFECTIVE.rate(force - EFFECTIVE.checked_force(inflation)))
    effective, discount, _ = _equivalents(force, ONE)
    figures = [
        Figure("given", "Given", described(typed, convention), "text", INPUT),
        Figure("rate", "", typed, "rate", HIDDEN),
        Figure("cy", "", register_value(registers, "cy"), "periods", HIDDEN),
        Figure("quote", "", convention.quote, "text", HIDDEN),
        Figure("inflation", "Inflation", inflation, "rate", INPUT),
        Figure("effective", "Effective interest", effective, "rate", INPUT if "to" in given else ANSWER),
        Figure("discount", "Effective discount", discount, "rate", INPUT),
        Figure("force", "Force of interest", settled(100 * force), "rate", INPUT),
        Figure("real", "Real rate", real, "rate", INPUT),
    ]
    if "to" not in given:
        rows = [(name, times, *_equivalents(force, times)) for name, times in _USUAL.items()]
        columns = [Column("compounding", "Compounded", "text"), Column("to", "", "periods", hidden=True), *_EQUIVALENTS]
        own = zip(_EQUIVALENTS, _equivalents(force, convention.cy), strict=True)
        figures += [Figure(column.key, "", value, "rate", HIDDEN) for column, value in own]
        return Result("Rate", figures, table=Table(columns, rows))
    times = Registers(cy=given.setting("cy", given.text("to"), option="to")).number("cy")
    for column, value in zip(_EQUIVALENTS, _equivalents(force, times), strict=True):
        role, remark = ANSWER if column.key == "nominal" else INPUT, how_often(times) * column.key.startswith("nominal")
        figures.append(Figure(column.key, column.label.removesuffix(" %"), value, "rate", role, remark))
    return Result("Rate", [*figures, Figure("to", "", times, "periods", HIDDEN)])


def _equivalents(force: Decimal, times: Decimal) -> tuple[Decimal, Decimal, Decimal | None]:
    interest, discount = (settled(Convention(ONE, times, quote).rate(force)) for quote in ("interest", "discount"))
    return interest, discount, settled(100 * expm1(force / times)) if times.is_finite() else None
