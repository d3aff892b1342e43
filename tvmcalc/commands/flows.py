"""`npv` and `cashflow`."""

from __future__ import annotations

from decimal import Decimal
from itertools import accumulate
from operator import mul

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import bounded, other_roots_note, roots_figure
from tvmcalc.core.annuities.solve import rates_of
from tvmcalc.core.cashflows import appraisal
from tvmcalc.core.cashflows.flows import Flows
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.growth import GrowthLaw, compound
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.precision import ZERO, net
from tvmcalc.language.flows import Series
from tvmcalc.language.options import GUESS, Option
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Cell, Column, Figure, Result, Table

from .charts import PLOT, npv_profile
from .durations import duration_figures
from .laws import LAW_OPTIONS, read_law
from .series import FLOW_PARTS, is_dated, placed, read_all_payments, time_of, yield_convention
from .yields import MIRR_OPTIONS, every_yield


@command(
    *FLOW_PARTS,
    Option("at", "WHEN", "the time or date of the value (default: 0, or the earliest date)"),
    *LAW_OPTIONS,
    examples=["npv -1000 500 300 800 --i 8", "npv 300x5 405x10 --start 1 --i 5.4", "npv 0 100x3 --spot 3,4,5"],
)
def npv(given: Given) -> Result:
    """The first flow is at time 0 and is not discounted."""
    payments = read_all_payments(given)
    law, registers, figures = read_law(given, dated=is_dated(payments))
    series = placed(given, payments, registers.py)
    time, shown = time_of(given, "at", series)
    figures += [
        Figure("at", "Valued at", shown, "periods", INPUT),
        Figure("npv", "Net present value", series.flows.value(law, time), role=ANSWER),
        Figure("total", "Sum of the flows", bounded(net(series.flows.amounts))),
    ]
    return Result("Value", figures, "answer")


@command(
    *FLOW_PARTS,
    *MIRR_OPTIONS,
    Option("amount", "AMOUNT", "the single payment for the equated time (default: the sum)"),
    Option("schedule", "", "in a pipe, give the discounting table in place of the figures"),
    GUESS,
    PLOT,
    *LAW_OPTIONS,
    examples=["cashflow -1000 500 300 800 --i 8", "cashflow --file project.xlsx --i 8 --plot"],
)
def cashflow(given: Given) -> Result:
    """Times and durations are in the flows' own periods, or in years if the flows have dates."""
    payments = read_all_payments(given)
    law, registers, figures = read_law(given, dated=is_dated(payments))
    convention, py = yield_convention(given, payments, registers)
    series = placed(given, payments, py)
    flows = series.flows
    factors = flows.factors(law, ZERO)
    values = list(map(mul, flows.amounts, factors))
    figures += [
        Figure("npv", "Net present value", net(values), role=ANSWER),
        Figure("nfv", "Net future value", bounded(flows.value(law, flows.times[-1]))),
    ]
    try:
        roots = every_yield(given, flows, convention)
        given.note(other_roots_note("irr", roots, " %"))
        figures += [Figure("irr", "IRR", roots.answer, "rate"), roots_figure(roots, "rate")]
    except NoAnswer as error:
        given.note(error.message)
        roots = None
        figures += [Figure("irr", "IRR", None, remark="none"), Figure("roots", "", (), role=HIDDEN)]
    figures.append(Figure("mirr", "MIRR", _mirr(given, flows, law, convention), "rate"))
    figures += _timing_figures(given, series, law, values)
    charts = [npv_profile(flows, convention, roots.all if roots else ())] if "plot" in given else []
    piped = "table" if "schedule" in given else "figures"
    return Result("Cash flows", figures, piped, _discounting(series, factors, values), charts=charts)


def _mirr(given: Given, flows: Flows, law: GrowthLaw, convention: Convention) -> Decimal | None:
    finance, reinvest = (
        compound(convention.checked_force(given.rate(name)) * flows.py) if name in given else law
        for name in ("finance", "reinvest")
    )
    try:
        return rates_of([appraisal.modified_force(flows, finance, reinvest)], convention).answer
    except NoAnswer:
        return None


def _timing_figures(given: Given, series: Series, law: GrowthLaw, values: list[Decimal]) -> list[Figure]:
    flows = series.flows
    unit = "years" if series.dates else "periods"
    amount = given.number("amount") if "amount" in given else net(flows.amounts)
    times = {
        ("payback", "Payback"): appraisal.payback(flows.times, flows.amounts),
        ("discounted_payback", "Discounted payback"): appraisal.payback(flows.times, values),
        ("equated_time", "Equated time"): appraisal.equated_time(flows, law, amount),
        ("equated_time_approx", "Equated time, approximate"): appraisal.mean_time(flows.times, flows.amounts),
    }
    if (back := times["payback", "Payback"]) is not None and any(
        time > back and total < 0 for time, total in zip(flows.times, accumulate(flows.amounts), strict=True)
    ):
        given.note("the running total falls below 0 again after the payback")
    figures = [
        Figure(*names, bounded(time), "periods", remark=unit * (time is not None)) for names, time in times.items()
    ]
    macaulay, modified, convexity = (
        appraisal.sensitivity(flows.times, values, (law.constant_force or ZERO) / flows.py) or (None,) * 3
    )
    if law.constant_force is None:
        # They are derivatives in a single rate.
        modified = convexity = None
    return [*figures, *duration_figures(macaulay, modified, convexity, unit)]


def _discounting(series: Series, factors: list[Decimal], values: list[Decimal]) -> Table:
    flows = series.flows
    columns = [
        Column("time", "Years" if series.dates else "Time", "periods"),
        Column("amount", "Flow"),
        Column("factor", "Factor", "factor"),
        Column("pv", "Present value"),
        Column("cumulative", "Running total"),
    ]
    cells = [flows.times, flows.amounts, map(bounded, factors), values, accumulate(values, lambda *pair: net(pair))]
    totals: list[Cell] = ["Total", net(flows.amounts), None, net(values), None]
    if series.dates:
        return Table(
            [Column("date", "Date", "date"), *columns],
            list(zip(series.dates, *cells, strict=True)),
            ["Total", None, *totals[1:]],
        )
    return Table(columns, list(zip(*cells, strict=True)), totals)
