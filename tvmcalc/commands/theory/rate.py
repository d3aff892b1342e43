"""`rate`: one rate, in each of the ways that it can be quoted."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.commands.figures import Explain, Figures, titled
from tvmcalc.commands.laws import RATE_REGISTERS, described_rate, how_often, with_borrowed_rate
from tvmcalc.core.errors import BadInput, MissingInput
from tvmcalc.core.interest.rates import EFFECTIVE, Convention
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import INFINITY, ONE, brief, settled
from tvmcalc.language.registers import FREQUENCIES, Registers
from tvmcalc.output.result import ANSWER, INPUT, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import RATE
from tvmcalc.parameters.registers import like_register, register_group
from tvmcalc.parameters.report import Report

_USUAL = {name: Decimal(times) for name, times in FREQUENCIES.items()} | {"continuous": INFINITY}
_TO = Parameter(like_register("cy"), "compoundings a year to convert to (default: a table of the common frequencies)")


class EquivalentRate(NamedTuple):
    compounding: str
    to: Decimal
    nominal: Decimal
    nominal_discount: Decimal
    periodic: Decimal | None


class RateReport(Report):
    """A rate's equivalents. The nominal and periodic ones are compounded `to` times a year, or else as it was."""

    given: str
    rate: Decimal
    cy: Decimal | str
    quote: str
    inflation: Decimal | None
    effective: Decimal
    discount: Decimal
    force: Decimal
    real: Decimal | None
    nominal: Decimal
    nominal_discount: Decimal
    periodic: Decimal | None
    to: Decimal | None
    rows: Sequence[EquivalentRate]
    explanation: tuple[str, ...] = ()


def rate(
    context: Context,
    *,
    rate: Annotated[Decimal | None, Parameter(RATE, "in percent a year", positional=True)] = None,
    to: Annotated[Decimal | None, _TO] = None,
    inflation: Annotated[Decimal | None, Parameter(RATE, "yearly inflation, for the real rate")] = None,
    typed: Annotated[Registers, register_group(RATE_REGISTERS, "How the rate is quoted")],
) -> RateReport:
    """Without `cy`, the rate is an effective one."""
    if rate is None:
        typed = with_borrowed_rate(context, typed)
        if "i" not in typed:
            raise MissingInput("a rate is needed", "Give one such as 6.5, with `cy 12` if it is compounded monthly.")
        rate = typed.number("i")
    elif "i" in typed:
        raise BadInput("the rate is given twice", "Leave out `i`.")
    convention = typed.convention._replace(py=ONE)
    force = convention.checked_force(rate)
    yearly = _equivalent(force, ONE)
    wanted = _equivalent(force, to or convention.cy)
    return RateReport(
        given=described_rate(rate, convention),
        rate=rate,
        cy=convention.cy if convention.cy.is_finite() else "cont",
        quote=convention.quote,
        inflation=inflation,
        effective=yearly.nominal,
        discount=yearly.nominal_discount,
        force=settled(100 * force),
        real=None if inflation is None else settled(EFFECTIVE.rate(force - EFFECTIVE.checked_force(inflation))),
        nominal=wanted.nominal,
        nominal_discount=wanted.nominal_discount,
        periodic=wanted.periodic,
        to=to,
        rows=() if to else [_equivalent(force, times, name) for name, times in _USUAL.items()],
    )


def _equivalent(force: Decimal, times: Decimal, name: str = "") -> EquivalentRate:
    interest, discount = (settled(Convention(ONE, times, quote).rate(force)) for quote in ("interest", "discount"))
    periodic = settled(100 * expm1(force / times)) if times.is_finite() else None
    return EquivalentRate(name, times, interest, discount, periodic)


_COLUMNS = (
    Column("compounding", "Compounded", "text"),
    Column("to", "", "periods", hidden=True),
    Column("nominal", "Nominal interest %", "rate"),
    Column("nominal_discount", "Nominal discount %", "rate"),
    Column("periodic", "Per period %", "rate"),
)


@command(rate, "rate 6.5 --cy 12", "rate 5 --to 12", "rate 8 --quote discount --cy 4 --inflation 3")
def show_rate(report: RateReport, *, explain: Explain = False) -> Result:
    explanation = _working(report) if explain else []
    figure = Figures(report)
    figures = [
        figure("given", "Given", "text", INPUT),
        *map(figure.hidden, ("rate", "cy", "quote")),
        figure("inflation", "Inflation", "rate", INPUT),
        figure("effective", "Effective interest", "rate", INPUT if report.to else ANSWER),
        figure("discount", "Effective discount", "rate", INPUT),
        figure("force", "Force of interest", "rate", INPUT),
        figure("real", "Real rate", "rate", INPUT),
    ]
    if not report.to:
        figures += map(figure.hidden, ("nominal", "nominal_discount", "periodic"))
        return Result("Rate", figures, table=Table(_COLUMNS, report.rows), explanation=explanation)
    figures += [
        figure("nominal", "Nominal interest", "rate", ANSWER, how_often(report.to)),
        figure("nominal_discount", "Nominal discount", "rate", INPUT, how_often(report.to)),
        figure("periodic", "Per period", "rate", INPUT),
        figure.hidden("to"),
    ]
    return Result("Rate", figures, explanation=explanation)


def _working(report: RateReport) -> list[str]:
    """What 1 grows to in a year, and each equivalent rate from that."""
    fraction = report.rate / 100
    if isinstance(report.cy, str):
        growth = f"e^{brief(fraction)}"
    else:
        turn = -1 if report.quote == "discount" else 1
        share = brief(abs(fraction)) + ("" if report.cy == 1 else f"/{brief(report.cy)}")
        growth = f"(1 {'−' if turn * fraction < 0 else '+'} {share})^{brief(turn * report.cy)}"
    rates = [
        f"effective interest = u − 1 = {brief(report.effective)} %",
        f"effective discount = 1 − 1/u = {brief(report.discount)} %",
        f"force of interest = ln u = {brief(report.force)} %",
    ]
    if report.real is not None and report.inflation is not None:
        rates.append(f"real rate = u/{brief(1 + report.inflation / 100)} − 1 = {brief(report.real)} %")
    sections = {"Growth of 1 in a year": [f"u = {growth} = {brief((report.force / 100).exp())}"], "Rates a year": rates}
    if report.periodic is not None and (report.to or report.cy) != 1:
        sections[f"Compounded m = {brief(Decimal(report.to or report.cy))} times a year"] = [
            f"per period = u^(1/m) − 1 = {brief(report.periodic)} %",
            f"nominal interest = m·(u^(1/m) − 1) = {brief(report.nominal)} %",
            f"nominal discount = m·(1 − u^(−1/m)) = {brief(report.nominal_discount)} %",
        ]
    return titled(sections)
