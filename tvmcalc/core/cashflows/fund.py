"""The yields of an account, from its deposits and its balances."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ONE, ZERO

from .flows import Flows, netted


class Entry(NamedTuple):
    """A deposit (or, if negative, a withdrawal) at a time in years, and the balance just before it."""

    time: Decimal
    flow: Decimal
    balance: Decimal | None


class Account(NamedTuple):
    """Entries in order of time. The account is valued before the last entry's flow, which therefore plays no part."""

    entries: Sequence[Entry]
    opening: Decimal
    closing: Decimal

    @property
    def years(self) -> Decimal:
        return self.entries[-1].time - self.entries[0].time

    @property
    def deposits(self) -> Decimal:
        return sum((entry.flow for entry in self.entries[1:-1]), ZERO)

    @property
    def interest(self) -> Decimal:
        return self.closing - self.opening - self.deposits

    def investor_flows(self) -> Flows:
        ends = [(self.entries[0].time, -self.opening), (self.entries[-1].time, self.closing)]
        return netted(ends + [(entry.time, -entry.flow) for entry in self.entries[1:-1]])

    def simple_yield(self, k: Decimal | None = None) -> Decimal | None:
        """Interest over the average sum invested, in percent for the term; `k` puts every flow at that part of it."""
        end = self.entries[-1].time
        if k is None:
            invested = sum((entry.flow * (end - entry.time) for entry in self.entries[1:-1]), ZERO) / self.years
        else:
            invested = self.deposits * (1 - k)
        return 100 * self.interest / (self.opening + invested) if self.opening + invested else None

    def time_weighted_factor(self) -> Decimal | None:
        """The growth of 1 left in the account throughout; None where a balance is unknown or grows from nothing."""
        factor = ONE
        for before, after in pairwise([Entry(ZERO, ZERO, self.opening), *self.entries[1:]]):
            if before.balance is None or after.balance is None:
                return None
            invested = before.balance + before.flow
            if invested > 0 and after.balance >= 0:
                factor *= after.balance / invested
            elif invested or after.balance:
                return None
        return factor


def account(entries: Sequence[Entry]) -> Account:
    # A statement that lists the newest entry first lists one day's entries backwards too.
    newest_first = bool(entries) and entries[0].time > entries[-1].time
    ordered = sorted(reversed(entries) if newest_first else entries, key=lambda entry: entry.time)
    if len(ordered) < 2 or ordered[0].time == ordered[-1].time:
        raise BadInput("a fund needs rows at two different times at least", "Give its opening and closing balances.")
    if ordered[-1].balance is None:
        raise BadInput("the last row has no balance", "The fund's closing value goes there.")
    return Account(ordered, (ordered[0].balance or ZERO) + ordered[0].flow, ordered[-1].balance)
