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
from tvmcalc.output.result import ANSWER, Figure, Result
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

    @property
    def unknown(self) -> tuple[object, object]:
        """The register that was solved and its phase, where the calculation has those."""
        return self.result.values.get("solved"), self.result.values.get("phase")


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
    standings = [standing for case in cases if (standing := case.report.standing())]
    if len(standings) < 2:
        return []
    if standings[0].is_cost:
        differ = len({standing.borrowed for standing in standings}) > 1
        subject = "The loans borrow different amounts, so they" if differ else "Loans"
        basis = f"{subject} are compared by the fees and payments so far and what is still owed."
    elif len({len(standing.amounts) for standing in standings}) > 1:
        basis = "Savings are compared by their balances, which earn nothing after their terms end."
    else:
        basis = "Savings are compared by their balances."
    return [f"{basis} Nothing is discounted."]


def _race(first: Case, later: Case, one: Standing, other: Standing, is_pair: bool) -> Verdict:
    if one.py != other.py:
        return Verdict(f"{first.name} and {later.name} have different periods, so there is no break-even payment.")
    ahead, unit = ("cheaper", "payment") if one.is_cost else ("ahead", "deposit")
    if one.is_deferred or other.is_deferred:
        unit = "period"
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
        sentence = (
            f"{first.name} and {later.name} have the same NPV at {listed}; "
            f"{below.name} leads at lower rates, and {above.name} at higher ones."
        )
    if len(starts := {*one._series.dates[:1], *other._series.dates[:1]}) > 1:
        sentence = f"with both valued on {min(starts)}, {sentence}"
    return Verdict(sentence, crossover=rates)


def _gap_in_answers(first: Case, later: Case) -> str:
    one, other = first.result.answer, later.result.answer
    if not one or not other or one.key != other.key or first.unknown != later.unknown:
        return ""
    if not isinstance(one.value, Decimal | int) or not isinstance(other.value, Decimal | int):
        return ""
    old, new = Decimal(one.value), Decimal(other.value)
    if not old.is_finite() or not new.is_finite():
        return ""
    solved, _ = first.unknown
    # Of two amounts paid, the one further below 0 is the larger.
    by_size = solved in ("pv", "pmt") and max(old, new) < 0
    gap = net((old, -new) if by_size else (new, -old))
    what = "the answer"
    if by_size:
        what = f"the {REGISTERS[str(solved)].label.lower()}"
    elif sum(figure.role == ANSWER for figure in first.result.figures) > 1:
        what = f'"{plain_label(one)}"'
    if not gap:
        return f"in {later.name}, {what} is the same as in {first.name}."
    less, more = ("smaller", "larger") if by_size else ("lower", "higher")
    size = display(abs(gap), one.kind) + (" points" if one.kind == "rate" else "")
    return f"in {later.name}, {what} is {size} {more if gap > 0 else less} than in {first.name}."


def plain_label(figure: Figure) -> str:
    """Without the name of a register's key."""
    return figure.label.split("  ")[-1].strip()
