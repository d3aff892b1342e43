"""Every yield of cash flows."""

from decimal import Decimal

from tvmcalc.calculations.report import Report
from tvmcalc.calculations.roots import other_roots_note
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.rates import Convention
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.flows import FlowGroups, GivenFlowsOrGroups
from tvmcalc.parameters.registers import RateGuess

from .counted import Counted, closing_note, counted, explain_no_yield
from .irr_by import GroupsReport, yields_by_group
from .series import Quoting, Series, flow_count, placed, yield_convention
from .time_slips import times_note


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
