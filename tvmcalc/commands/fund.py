"""`fund`."""

from __future__ import annotations

from datetime import date
from decimal import Decimal

from tvmcalc.calculator.command import Argument, command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import bounded, other_roots_note, roots_figure
from tvmcalc.core.cashflows.fund import Account, Entry, account
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.daycount import year_fraction
from tvmcalc.core.interest.rates import EFFECTIVE
from tvmcalc.core.precision import ONE, ZERO, brief
from tvmcalc.language.options import GUESS, Option
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Figure, Result

from .calendar import BASIS, basis
from .files import FILE_OPTIONS, reading
from .yields import every_yield

_COLUMNS = {
    "balance": ("value", "market value", "fund value"),
    "flow": ("flows", "cash flow", "cashflow", "amount", "deposit", "deposits", "contribution", "net flow"),
}


@command(
    Argument("FILE", "the account's history; - or nothing is standard input"),
    Option("k", "FRACTION", "where in the term the k approximation puts all flows (default 1/2)"),
    Option("after-flow", "", "each balance is taken after its row's flow, as on most statements"),
    BASIS,
    GUESS,
    *FILE_OPTIONS,
    examples=["fund account.csv", "fund statement.xlsx --column balance=Valuation"],
)
def fund(given: Given) -> Result:
    """The columns are time (in years) or date, flow, and balance.

    Deposits are positive. Each balance is taken just before its row's flow, unless you add --after-flow.
    """
    k = given.number("k") if "k" in given else Decimal("0.5")
    if not 0 <= k <= 1:
        raise BadInput(f"--k is a fraction of the term, from 0 to 1, not {brief(k)}")
    history = _read_account(given)
    figures = [
        Figure("years", "Years", history.years, "periods", INPUT),
        Figure("opening", "Opening value", history.opening, role=INPUT),
        Figure("deposits", "Net deposits", history.deposits, role=INPUT),
        Figure("closing", "Closing value", history.closing, role=INPUT),
        Figure("interest", "Interest earned", history.interest, role=INPUT),
    ]
    try:
        roots = every_yield(given, history.investor_flows(), EFFECTIVE)
        given.note(other_roots_note("the dollar-weighted yield", roots, " %"))
        figures += [
            Figure("dollar_weighted", "Dollar-weighted", roots.answer, "rate", ANSWER, "a year"),
            roots_figure(roots, "rate"),
        ]
    except NoAnswer as error:
        given.note(error.message)
        figures += [
            Figure("dollar_weighted", "Dollar-weighted", None, remark="none"),
            Figure("roots", "", (), role=HIDDEN),
        ]
    factor = history.time_weighted_factor()
    if factor is None:
        given.note("the time-weighted yield needs a balance in every row, and money in the account")
    annual, total = (
        None if factor is None else 100 * (factor ** (1 / years) - 1) for years in (history.years, Decimal(1))
    )
    others = (
        ("dollar_weighted_simple", "Dollar-weighted, simple", history.simple_yield(), "whole term"),
        ("dollar_weighted_k", f"Dollar-weighted, k = {brief(k, 4)}", history.simple_yield(k), "whole term"),
        ("time_weighted", "Time-weighted", annual, "a year"),
        ("time_weighted_total", "Time-weighted", total, "whole term"),
    )
    figures += [
        Figure(key, label, bounded(rate), "rate", remark=span * (rate is not None)) for key, label, rate, span in others
    ]
    return Result("Fund", [*figures, Figure("k", "", k, "number", HIDDEN)])


def _read_account(given: Given) -> Account:
    from tvmcalc.tables.ledger import read_ledger

    options = reading(given, given.arguments[0] if given.arguments else "-", [*_COLUMNS, "date", "time"])
    ledger = read_ledger(options, _COLUMNS, "", given.notes)
    if ledger.faults:
        raise ledger.faults[min(ledger.faults)]
    whens = [when for when in ledger.whens if when is not None]
    if "flow" not in ledger.values:
        given.note("there is no flow column, so nothing is deposited or withdrawn; --column flow=HEADER names one")
    first, day_count = min((when for when in whens if isinstance(when, date)), default=date.min), basis(given)
    times = [year_fraction(first, when, day_count) if isinstance(when, date) else when.at(ONE) for when in whens]
    flows = [flow or ZERO for flow in ledger.values.get("flow", [None] * len(times))]
    entries = [Entry(*entry) for entry in zip(times, flows, ledger.values["balance"], strict=True)]
    if "after-flow" in given:
        return account([Entry(time, flow, None if after is None else after - flow) for time, flow, after in entries])
    history = account(entries)
    if history.entries[0].flow == history.entries[0].balance != 0:
        given.note("the first deposit is added to a balance of the same size; if that holds it, add --after-flow")
    return history
