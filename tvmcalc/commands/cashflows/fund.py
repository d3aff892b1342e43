"""`fund`: the yields of an account."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Figures, other_roots_note
from tvmcalc.core.cashflows.fund import Account, Entry, account
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.daycount import year_fraction
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import ONE, brief
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Figure, Result
from tvmcalc.parameters.calendar import basis_parameter
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.history import GivenHistory, HistoryRow
from tvmcalc.parameters.kinds import FLAG, NUMBER
from tvmcalc.parameters.registers import RateGuess
from tvmcalc.parameters.report import Report

from .series import dates_as_times_note

_K = Parameter(
    NUMBER,
    "for an approximate yield: the part of the term after which all flows are taken to fall (default 1/2)",
    placeholder="FRACTION",
)
_AFTER_FLOW = Parameter(FLAG, "each balance is taken after its row's flow, as on most statements")


class FundReport(Report):
    """The yields. `dollar_weighted` and `time_weighted` are rates a year; the others are for the whole term."""

    years: Decimal
    opening: Decimal
    deposits: Decimal
    closing: Decimal
    interest: Decimal
    dollar_weighted: Decimal | None
    roots: tuple[Decimal, ...]
    dollar_weighted_simple: Decimal | None
    dollar_weighted_k: Decimal | None
    time_weighted: Decimal | None
    time_weighted_total: Decimal | None
    k: Decimal


def fund(
    context: Context,
    *,
    k: Annotated[Decimal, _K] = Decimal("0.5"),
    after_flow: Annotated[bool, _AFTER_FLOW] = False,
    basis: Annotated[str, basis_parameter("act/365")] = "act/365",
    guess: RateGuess = None,
    rows: GivenHistory,
) -> FundReport:
    """The columns are time (in years) or date, flow (or deposits and withdrawals), and balance.

    Deposits are positive. Each balance is taken just before its row's flow, unless you add `after-flow`.
    """
    if not 0 <= k <= 1:
        raise BadInput(f"`k` is a fraction of the term, from 0 to 1, not {brief(k)}")
    context.warn(dates_as_times_note(when for when, _, _ in rows))
    history = _account(rows, basis, after_flow)
    if not after_flow and history.entries[0].flow == history.entries[0].balance != 0:
        context.warn("the first deposit is added to a balance of the same size; if that holds it, add `after-flow`")
    try:
        roots = find_yields(history.investor_flows(), guess=guess)
        context.note(other_roots_note("the dollar-weighted yield", roots, " %"))
    except NoAnswer as error:
        context.note(error.message)
        roots = None
    factor = history.time_weighted_factor()
    if factor is None:
        context.note("the time-weighted yield needs a balance in every row, and money in the account")
    simple, at_k = bounded(history.simple_yield()), bounded(history.simple_yield(k))
    if _is_turned(simple, history.interest) or _is_turned(at_k, history.interest):
        context.note("withdrawals make the average sum invested negative, so an approximate yield has the wrong sign")
    return FundReport(
        years=history.years,
        opening=history.opening,
        deposits=history.deposits,
        closing=history.closing,
        interest=history.interest,
        dollar_weighted=roots.answer if roots else None,
        roots=roots.all if roots else (),
        dollar_weighted_simple=simple,
        dollar_weighted_k=at_k,
        time_weighted=None if factor is None else bounded(100 * (factor ** (1 / history.years) - 1)),
        time_weighted_total=None if factor is None else bounded(100 * (factor - 1)),
        k=k,
    )


def _is_turned(approximation: Decimal | None, interest: Decimal) -> bool:
    """Whether it shows a gain as a loss, or a loss as a gain."""
    return (approximation or 0) * interest < 0


def _account(rows: Sequence[HistoryRow], basis: str, after_flow: bool) -> Account:
    dates = [when for when, _, _ in rows if isinstance(when, date)]
    if 0 < len(dates) < len(rows):
        raise BadInput("dates are mixed with times", "Give every row a date, or none.")
    first = min(dates, default=date.min)
    entries = []
    for when, flow, balance in rows:
        time = year_fraction(first, when, basis) if isinstance(when, date) else when.at(ONE)
        entries.append(Entry(time, flow, balance - flow if after_flow and balance is not None else balance))
    return account(entries)


@command(fund, "fund account.csv", "fund statement.xlsx --column balance=Valuation")
def show_fund(report: FundReport) -> Result:
    figure = Figures(report)

    def approximation(key: str, name: str) -> Figure:
        is_turned = _is_turned(getattr(report, key), report.interest)
        return figure(key, f"Dollar-weighted, {name}", "rate", HIDDEN if is_turned else DETAIL, "whole term")

    figures = [
        figure("years", "Years", "periods", INPUT),
        figure("opening", "Opening value", role=INPUT),
        figure("deposits", "Net deposits", role=INPUT),
        figure("closing", "Closing value", role=INPUT),
        figure("interest", "Interest earned", role=INPUT),
        figure.rate_or_none("dollar_weighted", "Dollar-weighted", ANSWER, "a year"),
        figure.roots(),
        approximation("dollar_weighted_simple", "simple"),
        approximation("dollar_weighted_k", f"k = {brief(report.k, 4)}"),
        figure("time_weighted", "Time-weighted", "rate", remark="a year"),
        figure("time_weighted_total", "Time-weighted", "rate", remark="whole term"),
        figure.hidden("k"),
    ]
    return Result("Fund", figures)
