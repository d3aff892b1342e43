"""Telling when a loan without a term will never be repaid."""

from decimal import Decimal
from math import lcm

from tvmcalc.core.annuities.problem import Problem


class BalanceTrend:
    """Compares balances a whole round apart: of the periods' lengths, which repeat after `cycle`, and of the steps."""

    def __init__(self, cycle: int, terms: Problem) -> None:
        self._round = lcm(cycle, int(terms.every)) if terms.g or terms.q else cycle
        self._seen = 0
        self._mark: tuple[Decimal, Decimal] | None = None

    def never_repaid(self, balance: Decimal, payment: Decimal) -> bool:
        """Called for each payment in turn. True once the balance has stopped falling, and outgrows the payment."""
        self._seen += 1
        if (self._seen - 1) % self._round:
            return False
        mark = self._mark
        self._mark = (balance, payment)
        if mark is None:
            return False
        old_balance, old_payment = mark
        catching_up = payment > old_payment and payment * old_balance > old_payment * balance
        return balance >= old_balance and not catching_up
