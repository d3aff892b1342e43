"""`npv`: the value of cash flows."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from operator import mul
from typing import Annotated

from tvmcalc.commands.figures import Explain, Figures, titled
from tvmcalc.commands.laws import LawReport, law_figures, settle_law
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import year_fraction
from tvmcalc.core.limits import bounded
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import ZERO, brief, net
from tvmcalc.language.quantity import in_periods
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.calendar import WHEN, When
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.flows import GivenFlows
from tvmcalc.parameters.laws import GivenLaw

from .series import FlowsReport, placed, times_note, yield_convention

_AT = Parameter(WHEN, "the time or date of the value (default: 0, or the earliest date)")
_MOST_SHOWN = 15
_FIRST_SHOWN = 10
_LAST_SHOWN = 3


class NpvReport(LawReport, FlowsReport):
    at: Decimal | date
    npv: Decimal
    total: Decimal | None
    _factors: Sequence[Decimal]
    _formula: str


def npv(context: Context, *, flows: GivenFlows, at: Annotated[When | None, _AT] = None, terms: GivenLaw) -> NpvReport:
    """The first flow is at time 0 and is not discounted."""
    law, registers, echo = settle_law(context, terms, dated=flows.dated)
    if at and isinstance(at, date) != flows.dated:
        raise BadInput(
            "dates are mixed with times", f"Give `at` a {'date' if flows.dated else 'time'}, like the flows."
        )
    series = placed(context, flows, terms.typed, registers.py, at if isinstance(at, date) else None)
    context.warn(times_note(flows, counts_from_zero=not at))
    shown: Decimal | date
    if series.dates:
        shown = at if isinstance(at, date) else series.dates[0]
        time = year_fraction(min(series.dates[0], shown), shown, flows.basis)
    else:
        shown = time = in_periods(at, series.flows.py) if at and not isinstance(at, date) else ZERO
    factors = series.flows.factors(law, time)
    in_years = "" if series.flows.py == 1 else f"/{brief(series.flows.py)}"
    formula = f"a(T{in_years})/a(t{in_years}), with a(y) what 1 grows to in y years"
    if law.constant_force is not None:
        rate = brief(100 * expm1(law.constant_force / series.flows.py))
        formula = f"(1 + j)^(T − t), with j = {rate} % a {'year' if series.dates else 'period'}"
    return NpvReport(
        **echo,
        at=shown,
        npv=net(map(mul, series.flows.amounts, factors)),
        total=bounded(net(series.flows.amounts)),
        _factors=factors,
        _formula=f"{formula}, and T = {brief(time, 7)}",
        _series=series,
        _convention=yield_convention(flows.dated, registers, terms.typed),
    )


@command(npv, "npv -1000 500 300 800 --i 8", "npv 300x5 405x10 --start 1 --i 5.4", "npv 0 100x3 --spot 3,4,5")
def show_npv(report: NpvReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("at", "Valued at", "periods", INPUT),
        figure("npv", "Net present value", role=ANSWER),
        figure("total", "Sum of the flows"),
    ]
    return Result("Value", figures, "answer", explanation=_working(report) if explain else [])


def _working(report: NpvReport) -> list[str]:
    """Each flow at its time, times its factor. The middle of a long series is summed in one line."""
    flows = report._series.flows
    values = list(map(mul, flows.amounts, report._factors))
    skipped = range(_FIRST_SHOWN, len(values) - _LAST_SHOWN) if len(values) > _MOST_SHOWN else range(0)
    dates = report._series.dates
    rows = [["date" if dates else "", "t", "flow", "factor", "value"]]
    for index in (*range(skipped.start), *range(skipped.stop, len(values))):
        date_text = str(dates[index]) if dates else ""
        amount, value = display(flows.amounts[index], "money"), display(values[index], "money")
        rows.append([date_text, brief(flows.times[index], 7), amount, brief(report._factors[index]), value])
    if skipped:
        middle = net(values[skipped.start : skipped.stop])
        rows.insert(_FIRST_SHOWN + 1, ["", "…", f"{len(skipped):,} more", "", display(middle, "money")])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True) if width) for row in rows]
    formula = [
        f"Growth law: {report.law}",
        "NPV = Σ flow × factor, for each flow at its time t",
        f"factor = {report._formula}",
    ]
    return titled({"Formula": formula, "With the numbers": [*lines, f"NPV = {display(report.npv, 'money')}"]})
