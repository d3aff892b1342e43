"""Every yield of cash flows."""

from decimal import Decimal

from tvmcalc.commands.figures import Figures, Plot
from tvmcalc.commands.roots import other_roots_note
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.rates import Convention
from tvmcalc.output.result import ANSWER, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.flows import FlowGroups, GivenFlowsOrGroups
from tvmcalc.parameters.registers import RateGuess
from tvmcalc.parameters.report import Report

from .counted import Counted, closing_note, counted, explain_no_yield
from .irr_by import GroupsReport, groups_result, yields_by_group
from .npv_profile import npv_profile
from .series import Quoting, Series, flow_count, placed, yield_convention
from .time_checks import times_note


class IrrReport(Report):
    flows: int
    py: Decimal
    irr: Decimal
    roots: tuple[Decimal, ...]
    _series: Series
    _convention: Convention
    _counted: list[Counted]


def irr(
    context: Context, *, flows: GivenFlowsOrGroups, guess: RateGuess = None, typed: Quoting
) -> IrrReport | GroupsReport:
    """Finds every yield above -100 %, or says that none exists. Money paid in is negative.

    For a portfolio's return, end the flows with what it is worth now, as if it were sold.
    """
    if isinstance(flows, FlowGroups):
        return yields_by_group(context, flows, typed, guess)
    context.note(times_note(flows, counts_from_zero=False))
    convention = yield_convention(flows.dated, typed, typed)
    series = placed(context, flows, typed, typed.py)
    try:
        roots = find_yields(series.flows, convention, guess)
    except NoAnswer as error:
        explain_no_yield(error, flows)
        raise
    context.note(other_roots_note("irr", roots, " %"), closing_note(roots.answer, flows))
    return IrrReport(
        flows=flow_count(flows),
        py=convention.py,
        irr=roots.answer,
        roots=roots.all,
        _series=series,
        _convention=convention,
        _counted=counted(flows),
    )


@command(
    irr,
    "irr -1000 300x5",
    "irr -1000@2024-01-15 1100@2025-03-01",
    "irr --file trades.csv 52000@2026-12-31",
    "irr --file broker.csv 52000@2026-12-31 --paid Type=deposit --received Type=withdrawal",
    "irr --file export.csv --column amount=Total --by Account --close A=5900@2026-12-31",
)
def show_irr(report: IrrReport | GroupsReport, *, plot: Plot = False) -> Result:
    if isinstance(report, GroupsReport):
        if plot:
            raise BadInput("`by` and `plot` cannot go together", "Give one of them.")
        return groups_result(report)
    figure = Figures(report)
    figures = [
        *figure.flows(),
        figure("irr", "IRR", "rate", ANSWER, "a year" if report._series.dates or report.py != 1 else "a period"),
        figure.roots(),
    ]
    charts = [npv_profile(report._series.flows, report._convention, report.roots)] if plot else []
    columns = [Column("kind", "Counted", "text"), Column("flows", "Flows", "count"), Column("total", "Total")]
    view = Table(columns, report._counted) if report._counted else None
    return Result("Yield", figures, "answer", view=view, charts=charts)
