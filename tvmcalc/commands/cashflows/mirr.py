"""`mirr`: the modified internal rate of return."""

from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Figures
from tvmcalc.commands.laws import with_borrowed_rate
from tvmcalc.core.annuities.solve import rates_of
from tvmcalc.core.cashflows.appraisal import modified_force
from tvmcalc.core.errors import MissingInput
from tvmcalc.core.interest.growth import compound
from tvmcalc.language.quantity import Quantity
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.flows import GivenFlows
from tvmcalc.parameters.kinds import RATE
from tvmcalc.parameters.registers import register_kind

from .series import FlowsReport, Quoting, flow_count, placed, times_note, yield_convention

FinanceRate = Annotated[Decimal | None, Parameter(RATE, "for the MIRR: the rate at which outflows are financed")]
ReinvestRate = Annotated[Decimal | None, Parameter(RATE, "for the MIRR: the rate at which inflows are reinvested")]


class MirrReport(FlowsReport):
    flows: int
    py: Decimal
    finance: Decimal
    reinvest: Decimal
    mirr: Decimal


def mirr(
    context: Context,
    *,
    flows: GivenFlows,
    finance: FinanceRate = None,
    reinvest: ReinvestRate = None,
    i: Annotated[Quantity | None, Parameter(register_kind("i"), "one rate for both `finance` and `reinvest`")] = None,
    typed: Quoting,
) -> MirrReport:
    """The rate that grows the outflows' value at the start into the inflows' value at the end."""
    registers = typed.updated({"i": i}) if i else typed
    if finance is None and reinvest is None:
        registers = with_borrowed_rate(context, registers)
    if "i" not in registers and (finance is None or reinvest is None):
        raise MissingInput("the MIRR needs two rates", "Give `finance` and `reinvest`, or `i` for both.")
    finance, reinvest = (registers.number("i") if rate is None else rate for rate in (finance, reinvest))
    convention = yield_convention(flows.dated, registers, typed)
    context.warn(times_note(flows, counts_from_zero=False))
    series = placed(context, flows, typed, registers.py)
    timed = series.flows
    laws = (compound(convention.checked_force(rate) * timed.py) for rate in (finance, reinvest))
    found = rates_of([modified_force(timed, *laws)], convention).answer
    return MirrReport(
        flows=flow_count(flows),
        py=convention.py,
        finance=finance,
        reinvest=reinvest,
        mirr=found,
        _series=series,
        _convention=convention,
    )


@command(mirr, "mirr -1000 -4000 5000 2000 --finance 10 --reinvest 12")
def show_mirr(report: MirrReport) -> Result:
    figure = Figures(report)
    figures = [
        *figure.flows(),
        figure("finance", "Rate to finance", "rate", INPUT),
        figure("reinvest", "Rate to reinvest", "rate", INPUT),
        figure("mirr", "MIRR", "rate", ANSWER, report._rate_unit),
    ]
    return Result("Yield", figures, "answer")
