"""Flows that repeat each period, such as a loan's payments, whose yield takes no longer to find if there are many."""

from collections.abc import Iterable, Sequence
from decimal import Decimal, getcontext
from functools import lru_cache, partial
from typing import NamedTuple

from tvmcalc.core.annuities.solve import Roots, rates_of
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.numerics.only_root import only_root
from tvmcalc.core.precision import ZERO

from .flows import netted
from .yields import find_yields


class LevelFlows(NamedTuple):
    """An amount that falls `repeats` times, a period apart, from `time` on."""

    amount: Decimal
    time: Decimal
    repeats: int = 1

    @property
    def last_time(self) -> Decimal:
        return self.time + self.repeats - 1


def one_by_one(series: Iterable[LevelFlows]) -> list[tuple[Decimal, Decimal]]:
    """Each flow's time and amount."""
    return [(time + step, amount) for amount, time, repeats in series for step in range(repeats)]


def level_yields(series: Sequence[LevelFlows], convention: Convention, guess: Decimal | None = None) -> Roots:
    """What `find_yields` gives for the flows one by one."""
    if _changes_sign_once(series):
        rough = [(float(amount), float(time), repeats) for amount, time, repeats in series]
        if force := only_root(rough, partial(_value, series)):
            return rates_of([force], convention)
    return find_yields(netted(one_by_one(series)), convention, guess)


def _changes_sign_once(series: Sequence[LevelFlows]) -> bool:
    received = [flows for flows in series if flows.amount > 0]
    paid = [flows for flows in series if flows.amount < 0]
    return bool(received and paid) and (_all_before(received, paid) or _all_before(paid, received))


def _all_before(earlier: Iterable[LevelFlows], later: Iterable[LevelFlows]) -> bool:
    return max(flows.last_time for flows in earlier) <= min(flows.time for flows in later)


def _value(series: Iterable[LevelFlows], force: Decimal) -> Decimal:
    """The value at time 0, at a force that is not 0. A whole power costs a fraction of an exponential."""
    discount = _exp(-force)
    total = ZERO
    for amount, time, repeats in series:
        value = amount * (_exp(-force * time) if time % 1 else discount**time)
        if repeats > 1:
            value *= (1 - discount**repeats) / (1 - discount)
        total += value
    return total


def _exp(x: Decimal) -> Decimal:
    """A root is finished at points that share their first digits, and e to the tiny rest takes a tenth of the time."""
    head = round(x, 12)
    return _shared_exp(head, getcontext().prec) * (x - head).exp()


@lru_cache(maxsize=16)
def _shared_exp(x: Decimal, digits: int) -> Decimal:
    return x.exp()
