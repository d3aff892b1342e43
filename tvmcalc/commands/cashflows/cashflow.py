"""`cashflow`: the whole report on cash flows."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import accumulate
from operator import mul
from typing import Annotated

from tvmcalc.commands.figures import Figures, Plot, other_roots_note, table_of
from tvmcalc.commands.laws import LawReport, law_figures, settle_law
from tvmcalc.core.annuities.solve import rates_of
from tvmcalc.core.cashflows import appraisal
from tvmcalc.core.cashflows.flows import Flows
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.growth import GrowthLaw, compound
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import ZERO, net
from tvmcalc.output.result import ANSWER, HIDDEN, Column, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.flows import GivenFlows
from tvmcalc.parameters.kinds import FLAG, MONEY
from tvmcalc.parameters.laws import GivenLaw
from tvmcalc.parameters.registers import RateGuess
from tvmcalc.parameters.report import ReportRow, rows_of

from .mirr import FinanceRate, ReinvestRate
from .npv_profile import npv_profile
from .series import FlowsReport, placed, times_note, yield_convention

# An NPV below this share of the flows' values is what rounding them leaves.
_BALANCED = Decimal("1e-4")
_AMOUNT = Parameter(MONEY, "the single payment for the equated time (default: the sum)")
_SCHEDULE = Parameter(FLAG, "in a pipe, give the discounting table in place of the figures")


class DiscountedFlow(ReportRow):
    date: date | None
    time: Decimal
    amount: Decimal
    factor: Decimal | None
    pv: Decimal
    cumulative: Decimal


class CashflowReport(LawReport, FlowsReport):
    npv: Decimal
    nfv: Decimal | None
    irr: Decimal | None
    roots: tuple[Decimal, ...]
    mirr: Decimal | None
    payback: Decimal | None
    discounted_payback: Decimal | None
    equated_time: Decimal | None
    equated_time_approx: Decimal | None
    macaulay: Decimal | None
    modified: Decimal | None
    convexity: Decimal | None
    macaulay_convexity: Decimal | None
    rows: Sequence[DiscountedFlow]
    _amount: Decimal | None


def cashflow(
    context: Context,
    *,
    flows: GivenFlows,
    finance: FinanceRate = None,
    reinvest: ReinvestRate = None,
    amount: Annotated[Decimal | None, _AMOUNT] = None,
    guess: RateGuess = None,
    terms: GivenLaw,
) -> CashflowReport:
    """Times and durations are in the flows' own periods, or in years if the flows have dates."""
    law, registers, echo = settle_law(context, terms, dated=flows.dated)
    convention = yield_convention(flows.dated, registers, terms.typed)
    context.warn(times_note(flows, counts_from_zero=True))
    series = placed(context, flows, terms.typed, registers.py)
    timed = series.flows
    times, amounts, py = timed
    factors = timed.factors(law, ZERO)
    values = list(map(mul, amounts, factors))
    try:
        roots = find_yields(timed, convention, guess)
        context.note(other_roots_note("irr", roots, " %"))
    except NoAnswer as error:
        # Flows of one sign, such as a bond's or a liability's, are given for their value and their duration.
        has_one_sign = len({flow > 0 for flow in amounts if flow}) == 1
        if not has_one_sign or any(rate is not None for rate in (guess, finance, reinvest)):
            context.note(error.message)
        roots = None
    payback = appraisal.payback(times, amounts)
    running = zip(times, accumulate(amounts), strict=True)
    if payback is not None and any(time > payback and total < 0 for time, total in running):
        context.note("the running total falls below 0 again after the payback")
    risk = appraisal.sensitivity(times, values, (law.constant_force or ZERO) / py)
    if risk and abs(net(values)) < _BALANCED * sum(map(abs, values)):
        context.note(
            "the durations and convexities are shares of an NPV near 0, so they mean little; "
            "to compare assets with liabilities, give each side alone"
        )
    # Modified duration and convexity are derivatives in a single rate.
    derivatives = risk if law.constant_force is not None else None
    columns: dict[str, Iterable[object]] = {"date": series.dates} if series.dates else {}
    cumulative = accumulate(values, lambda *pair: net(pair))
    columns.update(time=times, amount=amounts, factor=map(bounded, factors), pv=values, cumulative=cumulative)
    return CashflowReport(
        **echo,
        npv=net(values),
        nfv=bounded(timed.value(law, times[-1])),
        irr=roots.answer if roots else None,
        roots=roots.all if roots else (),
        mirr=_mirr(timed, law, convention, finance, reinvest),
        payback=bounded(payback),
        discounted_payback=bounded(appraisal.payback(times, values)),
        equated_time=bounded(appraisal.equated_time(timed, law, net(amounts) if amount is None else amount)),
        equated_time_approx=bounded(appraisal.mean_time(times, amounts)),
        macaulay=bounded(risk.macaulay) if risk else None,
        modified=bounded(derivatives.modified) if derivatives else None,
        convexity=bounded(derivatives.convexity) if derivatives else None,
        macaulay_convexity=bounded(risk.macaulay_convexity) if risk else None,
        rows=rows_of(DiscountedFlow, columns, zip(*columns.values(), strict=True)),
        _amount=amount,
        _series=series,
        _convention=convention,
    )


def _mirr(flows: Flows, law: GrowthLaw, convention: Convention, *rates: Decimal | None) -> Decimal | None:
    finance, reinvest = (law if rate is None else compound(convention.checked_force(rate) * flows.py) for rate in rates)
    try:
        return rates_of([appraisal.modified_force(flows, finance, reinvest)], convention).answer
    except NoAnswer:
        return None


_AMOUNTS = [
    Column("amount", "Flow"),
    Column("factor", "Factor", "factor"),
    Column("pv", "Present value"),
    Column("cumulative", "Running total"),
]


@command(cashflow, "cashflow -1000 500 300 800 --i 8", "cashflow --file project.xlsx --i 8 --plot")
def show_cashflow(
    report: CashflowReport, *, schedule: Annotated[bool, _SCHEDULE] = False, plot: Plot = False
) -> Result:
    figure = Figures(report)
    if report.rows[0].date:
        unit = "years"
        times = [Column("date", "Date", "date"), Column("time", "Years", "periods")]
    else:
        unit = "periods"
        times = [Column("time", "Time", "periods")]
    amounts = [amount for amount in report._series.flows.amounts if amount]
    has_both_signs = len({amount > 0 for amount in amounts}) > 1
    paybacks = [
        figure("payback", "Payback", "periods", remark=unit),
        figure("discounted_payback", "Discounted payback", "periods", remark=unit),
    ]
    if has_both_signs and amounts[0] < 0:
        paybacks = [each._replace(remark=each.remark or "never") for each in paybacks]
    mean_times = [
        figure("equated_time", "Equated time", "periods", remark=unit),
        figure("equated_time_approx", "Equated time, approximate", "periods", remark=unit),
        *figure.durations(unit),
        figure.macaulay_convexity(),
    ]
    if has_both_signs:
        # Under weights of both signs a mean time can be any number. The time of a given amount is still exact.
        asked = "equated_time" if report._amount is not None else ""
        mean_times = [each if each.key == asked else each._replace(role=HIDDEN) for each in mean_times]
    figures = [
        *law_figures(report),
        figure("npv", "Net present value", role=ANSWER),
        figure("nfv", "Net future value", remark="at the last flow"),
        figure.rate_or_none("irr", "IRR", remark=report._rate_unit),
        figure.roots(),
        figure("mirr", "MIRR", "rate", remark=report._rate_unit),
        *paybacks,
        *mean_times,
    ]
    table = table_of(report.rows, [*times, *_AMOUNTS], ("amount", "pv"))
    charts = [npv_profile(report._series.flows, report._convention, report.roots)] if plot else []
    return Result("Cash flows", figures, "table" if schedule else "figures", table, charts=charts)
