"""`irr`: every yield of cash flows."""

from decimal import Decimal

from tvmcalc.commands.figures import Figures, Plot, other_roots_note
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.precision import net
from tvmcalc.core.wording import shortened
from tvmcalc.language.quantity import Payment
from tvmcalc.output.result import ANSWER, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.flows import CashFlows, FlowGroups, GivenFlowsOrGroups
from tvmcalc.parameters.registers import RateGuess

from .irr_by import STEEP_LOSS, STEEP_LOSS_NOTE, GroupsReport, groups_result, yields_by_group
from .npv_profile import npv_profile
from .series import FlowsReport, Quoting, flow_count, placed, times_note, yield_convention

_CLOSING_HINT = "If the investment is still worth something, type that after the file, as in 52000@today."

# A kind of row, its number of flows, and their total.
KindTotal = tuple[str, int, Decimal]


class IrrReport(FlowsReport):
    flows: int
    py: Decimal
    irr: Decimal
    roots: tuple[Decimal, ...]
    _counted: list[KindTotal]


def irr(
    context: Context, *, flows: GivenFlowsOrGroups, guess: RateGuess = None, typed: Quoting
) -> IrrReport | GroupsReport:
    """Finds every yield above -100 %, or says that none exists. Money paid in is negative.

    For a portfolio's return, end the flows with what it is worth now, as if it were sold.
    """
    if isinstance(flows, FlowGroups):
        return yields_by_group(context, flows, typed, guess)
    context.warn(times_note(flows, counts_from_zero=False))
    convention = yield_convention(flows.dated, typed, typed)
    series = placed(context, flows, typed, typed.py)
    try:
        roots = find_yields(series.flows, convention, guess)
    except NoAnswer as error:
        _explain_no_yield(error, flows)
        raise
    context.note(other_roots_note("irr", roots, " %"))
    context.warn(_closing_warning(roots.answer, flows))
    return IrrReport(
        flows=flow_count(flows),
        py=convention.py,
        irr=roots.answer,
        roots=roots.all,
        _series=series,
        _convention=convention,
        _counted=_kind_totals(flows),
    )


def _kind_totals(given: CashFlows) -> list[KindTotal]:
    """What a file gave, by its own kinds or else by sign, and then what was typed. Nothing, if no file was read."""
    if given.ledger is None:
        return []
    rows = given.payments[: len(given.payments) - len(given.typed)]
    kinds = given.ledger.kinds or ["Paid" if row.amount < 0 else "Received" for row in rows]
    groups: dict[str, list[Payment]] = {}
    for kind, row in zip(kinds, rows, strict=True):
        groups.setdefault(shortened(kind) or "(empty)", []).append(row)
    return [
        (kind, sum(row.repeats for row in group), net(row.amount * row.repeats for row in group))
        for kind, group in [*groups.items(), ("Typed", given.typed)]
        if group
    ]


def _lacks_closing_value(given: CashFlows) -> bool:
    return given.ledger is not None and not any(payment.amount > 0 for payment in given.typed)


def _closing_warning(irr: Decimal, given: CashFlows) -> str | None:
    return f"{STEEP_LOSS_NOTE}. {_CLOSING_HINT}" if irr < STEEP_LOSS and _lacks_closing_value(given) else None


def _explain_no_yield(error: NoAnswer, given: CashFlows) -> None:
    """Say in the hint what was summed, since turning signs by hand until a yield appears leads to a wrong one."""
    if given.ledger is None:
        return
    error.suggestions += tuple(given.ledger.suggestions())
    hints = [given.ledger.advice] if given.ledger.advice else []
    if _lacks_closing_value(given) and any(payment.amount < 0 for payment in given.payments):
        hints.append(_CLOSING_HINT)
    if hints:
        error.hint = " ".join(hints)
    elif not given.ledger.kinds and not given.ledger.notation:
        error.hint += (
            " `paid` and `received` give rows their signs by their words, and `column amount=-TITLE` turns all."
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
        figure("irr", "IRR", "rate", ANSWER, report._rate_unit),
        figure.roots(),
    ]
    charts = [npv_profile(report._series.flows, report._convention, report.roots)] if plot else []
    columns = [Column("kind", "Counted", "text"), Column("flows", "Flows", "count"), Column("total", "Total")]
    view = Table(columns, report._counted) if report._counted else None
    return Result("Yield", figures, "answer", view=view, charts=charts)
