"""`irr` and `mirr`."""

from __future__ import annotations

from collections.abc import Sequence

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import other_roots_note, roots_figure
from tvmcalc.core.annuities.solve import Roots, rates_of
from tvmcalc.core.cashflows.appraisal import modified_force
from tvmcalc.core.cashflows.flows import Flows
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.interest.growth import compound
from tvmcalc.core.interest.rates import Convention
from tvmcalc.language.flows import Payment
from tvmcalc.language.options import GUESS, Option, register_options
from tvmcalc.language.registers import RATE_SETTINGS, Registers
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Cell, Column, Figure, Result, Table

from .charts import PLOT, npv_profile
from .laws import borrowed_rate
from .series import FLOW_PARTS, placed, read_all_payments, read_groups, yield_convention

MIRR_OPTIONS = (
    Option("finance", "PERCENT", "for the MIRR: the rate at which outflows are financed"),
    Option("reinvest", "PERCENT", "for the MIRR: the rate at which inflows are reinvested"),
)
_QUOTING = register_options(RATE_SETTINGS, "How rates are quoted")


def every_yield(given: Given, flows: Flows, convention: Convention) -> Roots:
    return find_yields(flows, convention, given.rate("guess") if "guess" in given else None)


def _flow_figures(payments: Sequence[Payment], convention: Convention) -> list[Figure]:
    return [
        Figure("flows", "Cash flows", sum(payment.repeats for payment in payments), "count", INPUT),
        Figure("py", "Periods a year", convention.py, "periods", HIDDEN if convention.py == 1 else INPUT),
    ]


@command(
    *FLOW_PARTS,
    Option("by", "COLUMN", "a yield for each value in this column of the file"),
    GUESS,
    PLOT,
    *_QUOTING,
    examples=[
        "irr -1000 300x5",
        "irr -1000@2024-01-15 1100@2025-03-01",
        "irr --file trades.csv 52000@2026-12-31",
        "irr --file export.csv --column amount=Total --by Account",
    ],
)
def irr(given: Given) -> Result:
    """Finds every yield above -100 %, or says that none exists. Money paid in is negative.

    For a portfolio's return, end the flows with what it is worth now, as if it were sold.
    """
    if "by" in given:
        return _yields_by_group(given)
    payments = read_all_payments(given)
    convention, py = yield_convention(given, payments)
    series = placed(given, payments, py)
    roots = every_yield(given, series.flows, convention)
    given.note(other_roots_note("irr", roots, " %"))
    figures = [
        *_flow_figures(payments, convention),
        Figure("irr", "IRR", roots.answer, "rate", ANSWER, "a year" if series.dates or py != 1 else "a period"),
        roots_figure(roots, "rate"),
    ]
    charts = [npv_profile(series.flows, convention, roots.all)] if "plot" in given else []
    return Result("Yield", figures, "answer", charts=charts)


def _yields_by_group(given: Given) -> Result:
    given.at_most_one("by", "plot")
    by, rows, failed = given.text("by"), list[tuple["Cell", ...]](), list[str]()
    for label, payments in read_groups(given, by).items():
        if not isinstance(payments, TvmError):
            convention, py = yield_convention(given, payments)
        try:
            if isinstance(payments, TvmError):
                raise payments
            roots = every_yield(given, placed(given, payments, py).flows, convention)
            rows.append((label, roots.answer, roots.all, other_roots_note("irr", roots, " %") or ""))
        except TvmError as error:
            rows.append((label, None, (), str(error)))
            failed.append(f"{label}: {error.message}")
    columns = [
        Column("group" if by.lower() in ("irr", "roots", "note") else by, by, "text"),
        Column("irr", "IRR %", "rate"),
        Column("roots", "", "rate", hidden=True),
        Column("note", "Note", "text", hidden=not any(row[3] for row in rows)),
    ]
    failure = f"{len(failed):,} of {len(rows):,} groups got no yield; the first is {failed[0]}" if failed else ""
    return Result(piped="table", table=Table(columns, rows), failure=lambda: failure)


@command(
    *FLOW_PARTS,
    *MIRR_OPTIONS,
    Option("i", "PERCENT", "one rate for both"),
    *_QUOTING,
    examples=["mirr -1000 -4000 5000 2000 --finance 10 --reinvest 12"],
)
def mirr(given: Given) -> Result:
    """The rate that grows the outflows' value at the start into the inflows' value at the end."""
    payments = read_all_payments(given)
    needs_rate = "finance" not in given and "reinvest" not in given
    registers = given.registers(borrowed_rate(given) if needs_rate else Registers(), ("i", *RATE_SETTINGS))
    if "i" not in registers:
        if needs_rate:
            raise BadInput("the MIRR needs two rates", "Give --finance and --reinvest, or --i for both.")
        given.require("finance", "reinvest")
    convention, py = yield_convention(given, payments, registers)
    flows = placed(given, payments, py).flows
    rates = {name: given.rate(name) if name in given else registers.number("i") for name in ("finance", "reinvest")}
    laws = (compound(convention.checked_force(rate) * flows.py) for rate in rates.values())
    found = rates_of([modified_force(flows, *laws)], convention).answer
    figures = [Figure(name, f"Rate to {name}", rate, "rate", INPUT) for name, rate in rates.items()]
    return Result(
        "Yield",
        [*_flow_figures(payments, convention), *figures, Figure("mirr", "MIRR", found, "rate", ANSWER)],
        "answer",
    )
