"""A series of cash flows, and its value under a growth law."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby
from operator import itemgetter, mul
from typing import TYPE_CHECKING, NamedTuple

from tvmcalc.core.numerics.exponentials import Timeline
from tvmcalc.core.precision import ONE, net

if TYPE_CHECKING:
    from tvmcalc.core.interest.growth import GrowthLaw


class Flows(NamedTuple):
    """Net amounts at distinct, ascending times. Times are in periods, `py` of them to a year."""

    times: Sequence[Decimal]
    amounts: Sequence[Decimal]
    py: Decimal = ONE

    def factors(self, law: "GrowthLaw", at: Decimal) -> list[Decimal]:
        """What 1 at each time is worth at time `at`."""
        if law.constant_force is not None:
            first = law.factor(self.times[0] / self.py, at / self.py)
            return [first * factor for factor in Timeline(self.times).factors(law.constant_force / self.py)]
        law.check_span(min(at, self.times[0]) / self.py, max(at, self.times[-1]) / self.py)
        arrival = law.accumulation(at / self.py)
        return [arrival / law.accumulation(time / self.py) for time in self.times]

    def value(self, law: "GrowthLaw", at: Decimal) -> Decimal:
        return net(map(mul, self.amounts, self.factors(law, at)))


def netted(pairs: Iterable[tuple[Decimal, Decimal]], py: Decimal = ONE) -> Flows:
    """Flows from (time, amount) pairs in any order."""
    times = []
    amounts = []
    for time, group in groupby(sorted(pairs, key=itemgetter(0)), key=itemgetter(0)):
        together = [amount for _, amount in group]
        times.append(time)
        amounts.append(together[0] if len(together) == 1 else net(together))
    return Flows(times, amounts, py)
