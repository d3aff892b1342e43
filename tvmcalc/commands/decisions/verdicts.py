"""How a later case stands against the first: when it takes the lead, at what rate, and in one plain sentence."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.precision import brief, net
from tvmcalc.core.wording import joined
from tvmcalc.language.registers import REGISTERS
from tvmcalc.output.numbers import display
from tvmcalc.output.result import Result
from tvmcalc.parameters.context import Given
from tvmcalc.parameters.report import Report, Standing

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


class Case(NamedTuple):
    """A calculation that was run. Cases are numbered from 1."""

    number: int
    given: Given
    report: Report
    result: Result

    @property
    def name(self) -> str:
        return f"the {_ORDINALS[self.number - 1]}"


class Verdict(NamedTuple):
    sentence: str = ""
    break_even: int | None = None
    crossover: tuple[Decimal, ...] | None = None


def verdict_on(first: Case, later: Case, is_pair: bool) -> Verdict:
    """Where there are only these two cases, a sentence need not name the one that is behind."""
    standings = first.report.standing(), later.report.standing()
    if standings[0] and standings[1]:
        verdict = _race(first, later, standings[0], standings[1], is_pair)
    else:
        verdict = _crossing(first, later) or Verdict(_gap_in_answers(first, later))
    return verdict._replace(sentence=verdict.sentence[:1].upper() + verdict.sentence[1:])


def basis_of(cases: Sequence[Case]) -> list[str]:
    """What the lead among loans or savings is measured by."""
    standing = cases[0].report.standing()
    if not standing:
        return []
    if not standing.is_cost:
        return ["Savings are compared by their balances. Nothing is discounted."]
    differ = len({getattr(case.report.standing(), "borrowed", None) for case in cases}) > 1
    subject = "The loans borrow different amounts, so they" if differ else "Loans"
    return [f"{subject} are compared by the fees and payments so far and what is still owed. Nothing is discounted."]


def _race(first: Case, later: Case, one: Standing, other: Standing, is_pair: bool) -> Verdict:
    if one.py != other.py:
        return Verdict(f"{first.name} and {later.name} have different periods, so there is no break-even payment.")
    ahead, unit = ("cheaper", "payment") if one.is_cost else ("ahead", "deposit")
    leads = []
    for period in range(max(len(one.amounts), len(other.amounts))):
        if gap := net((other.after(period), -one.after(period))):
            leads.append((period, later if (gap < 0) == one.is_cost else first))
    runs = [next(run) for _, run in groupby(leads, lambda lead: lead[1].number)]
    if not runs:
        return Verdict(f"{first.name} and {later.name} are level throughout.")
    since, leader = runs[-1]
    rival = first if leader is later else later
    ends_level = leads[-1][0] < period
    outcome = f"{leader.name} is {ahead}"
    if not is_pair:
        outcome += f" {'than' if one.is_cost else 'of'} {rival.name}"
    if ends_level:
        outcome += f" from {unit} {max(since, 1):,} to {leads[-1][0]:,}, and they end level."
    elif len(runs) == 1:
        outcome += " throughout." if since <= 1 else f" from {unit} {since:,} on, and never behind."
    else:
        outcome += f" from {unit} {since:,} on."
    if len(runs) > 2:
        outcome = f"the lead first changes hands at {unit} {runs[1][0]:,}; {outcome}"
    return Verdict(outcome, runs[1][0] if len(runs) > 1 else None)


def _crossing(first: Case, later: Case) -> Verdict | None:
    """For cash flows that are timed and quoted alike: the rates at which their NPVs are equal."""
    from tvmcalc.commands.cashflows.series import FlowsReport, less
    from tvmcalc.core.cashflows.yields import find_yields

    one, other = first.report, later.report
    if not isinstance(one, FlowsReport) or not isinstance(other, FlowsReport) or one._convention != other._convention:
        return None
    if bool(one._series.dates) != bool(other._series.dates):
        return None
    difference = less(other._series, one._series)
    amounts = [amount for amount in difference.amounts if amount]
    if not amounts:
        return None
    # The earliest flow decides at a high rate, and the latest at a low one.
    above, below = (later if amount > 0 else first for amount in (amounts[0], amounts[-1]))
    try:
        rates = find_yields(difference, one._convention).all
    except NoAnswer:
        rival = first if above is later else later
        return Verdict(f"{above.name} has a higher NPV than {rival.name} at every rate.", crossover=())
    listed = joined([f"{brief(rate, 6)} %" for rate in rates])
    if len(rates) == 1 and above is not below:
        sentence = f"{below.name} has the higher NPV at rates below {listed}, and {above.name} at rates above it."
    else:
        sentence = f"{first.name} and {later.name} have the same NPV at {listed}; at higher rates {above.name} leads."
    return Verdict(sentence, crossover=rates)


def _gap_in_answers(first: Case, later: Case) -> str:
    one, other = first.result.answer, later.result.answer
    if not one or not other or (one.key, one.kind) != (other.key, other.kind):
        return ""
    if not isinstance(one.value, Decimal | int) or not isinstance(other.value, Decimal | int):
        return ""
    if first.result.values.get("solved") != later.result.values.get("solved"):
        return ""
    old, new = Decimal(one.value), Decimal(other.value)
    if not old.is_finite() or not new.is_finite():
        return ""
    # Of two amounts paid, the one further below 0 is the larger.
    by_size = one.kind == "money" and first.result.values.get("solved") in ("pv", "pmt") and max(old, new) < 0
    gap = net((abs(new), -abs(old)) if by_size else (new, -old))
    if not gap:
        return f"{later.name} has the same answer as {first.name}."
    size = display(abs(gap), one.kind) + (" points" if one.kind == "rate" else "")
    if by_size:
        what = REGISTERS[str(first.result.values["solved"])].label.lower()
        return f"in {later.name}, the {what} is {size} {'larger' if gap > 0 else 'smaller'} than in {first.name}."
    return f"in {later.name}, the answer is {size} {'higher' if gap > 0 else 'lower'} than in {first.name}."
