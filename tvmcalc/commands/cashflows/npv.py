"""`npv`: the value of cash flows."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Figures
from tvmcalc.commands.laws import LawReport, law_figures, settle_law
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import year_fraction
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import ZERO, net
from tvmcalc.language.quantity import in_periods
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.calendar import WHEN, When
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.flows import GivenFlows
from tvmcalc.parameters.laws import GivenLaw

from .series import FlowsReport, placed, times_note, yield_convention

_AT = Parameter(WHEN, "the time or date of the value (default: 0, or the earliest date)")


class NpvReport(LawReport, FlowsReport):
    at: Decimal | date
    npv: Decimal
    total: Decimal | None


def npv(context: Context, *, flows: GivenFlows, at: Annotated[When | None, _AT] = None, terms: GivenLaw) -> NpvReport:
    """The first flow is at time 0 and is not discounted."""
    law, registers, echo = settle_law(context, terms, dated=flows.dated)
    if at and isinstance(at, date) != flows.dated:
        raise BadInput(
            "dates are mixed with times", f"Give `at` a {'date' if flows.dated else 'time'}, like the flows."
        )
    series = placed(context, flows, terms.typed, registers.py, at if isinstance(at, date) else None)
    context.note(times_note(flows, counts_from_zero=not at))
    shown: Decimal | date
    if series.dates:
        shown = at if isinstance(at, date) else series.dates[0]
        time = year_fraction(min(series.dates[0], shown), shown, flows.basis)
    else:
        shown = time = in_periods(at, series.flows.py) if at and not isinstance(at, date) else ZERO
    return NpvReport(
        **echo,
        at=shown,
        npv=series.flows.value(law, time),
        total=bounded(net(series.flows.amounts)),
        _series=series,
        _convention=yield_convention(flows.dated, registers, terms.typed),
    )


@command(npv, "npv -1000 500 300 800 --i 8", "npv 300x5 405x10 --start 1 --i 5.4", "npv 0 100x3 --spot 3,4,5")
def show_npv(report: NpvReport) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("at", "Valued at", "periods", INPUT),
        figure("npv", "Net present value", role=ANSWER),
        figure("total", "Sum of the flows"),
    ]
    return Result("Value", figures, "answer")
