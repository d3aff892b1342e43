"""The annual percentage rate, under the US rules (12 CFR 1026, Appendix J) and the EU's (2008/48/EC, Annex I)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.annuities.solve import Roots
from tvmcalc.core.cashflows.flows import netted
from tvmcalc.core.cashflows.level import LevelFlows, level_yields, one_by_one
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.precision import ONE, net, round_places

REGULAR_TOLERANCE = Decimal("0.125")
IRREGULAR_TOLERANCE = Decimal("0.25")
# Equal fractions differ in their last digits when their whole parts differ in length.
_SAME_FRACTION = Decimal("1e-70")


class TimedFlow(NamedTuple):
    """An advance (positive) or a payment: `periods` from the start by the US count, and `years` by the EU's.

    In a loan without dates, it falls `repeats` times, a unit period apart.
    """

    amount: Decimal
    periods: Decimal
    years: Decimal
    repeats: int = 1


class Credit(NamedTuple):
    """A loan as the rules see it. The US unit period comes `per_year` times a year.

    `prepaid_charges` are those that came off the amount financed.
    """

    flows: Sequence[TimedFlow]
    per_year: Decimal
    unit_period: str
    unit_reason: str
    eu_period: str
    amount_financed: Decimal
    prepaid_charges: Decimal
    total_of_payments: Decimal
    regular: bool
    dated: bool

    @property
    def by_period(self) -> list[LevelFlows]:
        return [LevelFlows(flow.amount, flow.periods, flow.repeats) for flow in self.flows]

    @property
    def tolerance(self) -> Decimal:
        return REGULAR_TOLERANCE if self.regular else IRREGULAR_TOLERANCE


def us_apr(credit: Credit, guess: Decimal | None = None) -> Roots:
    """Solves Σ amount / ((1 + f·i)(1 + i)^t) = 0, for t whole unit periods and a fraction f.

    Each 1 + f·i is (1 − f) + f·(1 + i), which is positive. Cleared of those, the sum is in powers of 1 + i alone, like
    flows at whole periods, whose every root can be found.
    """
    convention = Convention(credit.per_year, credit.per_year)
    with _refused_as_apr():
        if credit.dated or any(flow.periods % 1 for flow in credit.flows):
            return find_yields(netted(_cleared_of_fractions(one_by_one(credit.by_period))), convention, guess)
        return level_yields(credit.by_period, convention, guess)


def _cleared_of_fractions(timed: Iterable[tuple[Decimal, Decimal]]) -> list[tuple[Decimal, Decimal]]:
    by_fraction: dict[Decimal, list[tuple[int, Decimal]]] = defaultdict(list)
    for time, amount in timed:
        periods, fraction = divmod(time, 1)
        by_fraction[fraction.quantize(_SAME_FRACTION)].append((int(periods), amount))
    numerator: dict[int, Decimal] = {}
    denominator = {0: ONE}
    for fraction, flows in by_fraction.items():
        added = [(time + shift, amount * weight) for time, amount in flows for shift, weight in denominator.items()]
        numerator = _collected([*_grown(numerator, fraction), *added])
        denominator = _collected(_grown(denominator, fraction))
    return [(Decimal(time), amount) for time, amount in numerator.items()]


def _grown(series: dict[int, Decimal], fraction: Decimal) -> list[tuple[int, Decimal]]:
    """Amounts by time, multiplied by 1 + f·i. To multiply by 1 + i is to come a period sooner."""
    kept = [(time, amount * (1 - fraction)) for time, amount in series.items()]
    return kept + [(time - 1, amount * fraction) for time, amount in series.items()]


def _collected(terms: Iterable[tuple[int, Decimal]]) -> dict[int, Decimal]:
    by_time = defaultdict(list)
    for time, amount in terms:
        if amount:
            by_time[time].append(amount)
    return {time: net(amounts) for time, amounts in by_time.items()}


def eu_apr(credit: Credit, guess: Decimal | None = None) -> Roots:
    """Solves Σ amount·(1 + X)^−t = 0, for t in years."""
    with _refused_as_apr():
        if credit.dated:
            return find_yields(netted((flow.years, flow.amount) for flow in credit.flows), guess=guess)
        return level_yields(credit.by_period, Convention(credit.per_year, ONE), guess)


@contextmanager
def _refused_as_apr() -> Iterator[None]:
    try:
        yield
    except NoAnswer:
        raise NoAnswer(
            "no APR exists: at no one rate are the payments worth the advances",
            "Advances are positive, and payments and charges negative.",
        ) from None


def within_tolerance(apr: Decimal, disclosed: Decimal, tolerance: Decimal) -> bool:
    """The limit is included, so the root's last digits must not decide."""
    return round_places(abs(apr - disclosed), 20) <= tolerance
