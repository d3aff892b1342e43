"""A contract's payments: what is due each time, and when the loan ends."""

from bisect import bisect_left
from decimal import Decimal
from functools import partial
from math import lcm
from typing import Protocol

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import NOISE, ZERO

from .account import Instalment, LoanAccount
from .balance_trend import BalanceTrend
from .contract import Loan
from .schedule import Row, payment_count


class Accrual(Protocol):
    """How a schedule's periods earn interest, and so which payments repay it. The caller rounds.

    `terms` are those of the payments that follow the interest-only ones, at the rate then in force.
    """

    # The number of payments after which the periods' lengths repeat.
    cycle: int

    def interest(self, balance: Decimal, rate: Decimal, start: int, end: int) -> Decimal:
        """For the period from payment `start`, or from the loan if that is 0, to the next, `end`."""

    def closing_balance(self, terms: Problem) -> Decimal:
        """fv, discounted to the date of the last payment."""

    def payment(self, terms: Problem, number: int, balance: Decimal) -> Decimal:
        """The pmt with which the payments from `number` on repay what is owed when its period starts."""

    def term(self, terms: Problem) -> Decimal:
        """The n with which pmt repays the loan. Raises NoAnswer if there is none."""


class Repayments:
    """The payments of a loan whose n and pmt are known. Under equal parts, pmt is the part of the loan."""

    def __init__(self, loan: Loan, accrual: Accrual) -> None:
        self._loan = loan
        self._accrual = accrual
        self._terms = loan.repaying
        self._last = payment_count(loan.terms.n)
        self._target = self._closing_balance()
        self._shrinks = loan.terms.pv > loan.terms.fv
        # The payments that need a look of their own.
        self._events = sorted({1, loan.interest_only + 1, *loan.missed, *loan.extras.numbers, *loan.rate_changes})
        self._last_event = max((loan.interest_only, *loan.missed, *loan.extras.numbers, *loan.rate_changes))
        self._trend = BalanceTrend(lcm(accrual.cycle, *(step for _, step in loan.extras.stepped)), loan.terms)
        self._open_ended = loan.solved == "n" and not loan.recasts_at_new_rates
        self._to_recast = False
        self._ended = False
        # The first payment that repays, without extras.
        self.regular = loan.terms.pmt

    def post_to(self, account: LoanAccount[int]) -> list[Row]:
        """Make every payment: those between two events all at once, and the others one at a time."""
        rows: list[Row] = []
        while not self._ended:
            rows += self._post_level(account, len(rows) + 1)
            number = len(rows) + 1
            check_rows(number)
            if number in self._loan.rate_changes:
                account.rate = self._loan.rate_changes[number]
                self._change_rate(account.rate)
            paid = account.post(Instalment(number, partial(self._size, number)))
            rows.append(Row(number, paid.payment, paid.interest, paid.balance))
        return rows

    def balloon(self, balance: Decimal) -> Decimal:
        """What the last row's balance comes to when fv falls due."""
        fv = self._terms.fv
        if not fv or balance <= 0:
            return ZERO
        if balance != self._target:
            fv *= balance / self._accrual.closing_balance(self._terms)
        return self._loan.rounding.money(fv)

    def _post_level(self, account: LoanAccount[int], first: int) -> list[Row]:
        """The payments from `first` on that are all alike, short of the last."""
        loan = self._loan
        varies = loan.method != "level" or loan.minimum is not None or loan.terms.g or loan.terms.q
        if varies or self._to_recast or first <= loan.interest_only or (stop := self._next_event(first)) <= first:
            return []
        extra = loan.extras.at(first)
        if extra and loan.on_extra == "recast":
            return []
        payment = loan.rounding.money(loan.rounding.payment(self._terms.pmt) + extra)
        return account.post_level(payment, stop - 1, self._floor + loan.terms.pv * NOISE)

    def _next_event(self, number: int) -> int:
        """The first payment from `number` on that is unlike the one before it, or else the last of the term."""
        place = bisect_left(self._events, number)
        stepped = (number + (first - number) % step for first, step in self._loan.extras.stepped)
        return min((self._last, *self._events[place : place + 1], *stepped))

    @property
    def _floor(self) -> Decimal:
        """The balance that ends the loan early. One that starts at or below the balloon is meant to stay there."""
        return self._target if self._shrinks else ZERO

    def _change_rate(self, rate: Decimal) -> None:
        self._terms = self._terms._replace(i=rate)
        self._target = self._closing_balance()
        if self._loan.on_rate_change == "keep":
            self._open_ended = True
        elif self._loan.method == "level" and self._loan.recasts_at_new_rates:
            self._to_recast = True

    def _closing_balance(self) -> Decimal:
        return self._loan.rounding.money(self._accrual.closing_balance(self._terms))

    def _size(self, number: int, balance: Decimal, interest: Decimal) -> Decimal:
        loan = self._loan
        if self._to_recast and loan.interest_only < number <= self._last:
            self._terms = self._terms._replace(pmt=repaying_amount(loan, self._accrual, self._terms, number, balance))
            self._to_recast = False
            self._open_ended = False
        due = self._due(number, balance, interest)
        if number == loan.interest_only + 1 and (loan.interest_only or loan.method != "level" or loan.minimum):
            self.regular = due
        if due < 0 and loan.on_extra == "recast" and loan.extras:
            raise NoAnswer(
                f"payment {number} would be negative: the balance is too low to come to fv",
                "Lower fv, or leave `on-extra` out.",
            )
        extra = loan.extras.at(number)
        if number in loan.missed:
            due = ZERO
            extra = loan.extras.singled_out(number)
        if extra and loan.on_extra == "recast":
            self._to_recast = True
        return self._ending(number, balance + interest, due, loan.rounding.money(due + extra))

    def _due(self, number: int, balance: Decimal, interest: Decimal) -> Decimal:
        loan = self._loan
        index = number - 1 - loan.interest_only
        if index < 0:
            return max(interest, loan.rounding.money(ZERO))
        if loan.minimum is not None:
            owed = balance + interest
            return min(max(loan.rounding.payment(owed * loan.minimum / 100), self._terms.pmt), owed)
        if loan.method != "level":
            return max(loan.rounding.payment(self._terms.pmt) + interest, loan.rounding.money(ZERO))
        return loan.rounding.payment(self._terms.payment(index) if self._terms.g or self._terms.q else self._terms.pmt)

    def _ending(self, number: int, owed: Decimal, due: Decimal, payment: Decimal) -> Decimal:
        """The payment, adjusted if it is the last."""
        loan = self._loan
        floor = self._floor
        paid_off = payment > 0 and owed - payment <= floor + loan.terms.pv * NOISE
        term_over = number >= self._last and number not in loan.missed
        if term_over and self._open_ended and self._shrinks and not paid_off:
            self._check_falling(number, owed - payment, due)
            return payment
        self._ended = paid_off or term_over
        # Where nothing is rounded, a payment that is right leaves only noise, which is no balance.
        if not self._ended or (not loan.adjust_last and abs(owed - payment - self._target) > loan.terms.pv * NOISE):
            return payment
        if term_over and owed >= self._target:
            return owed - self._target
        return owed - floor if paid_off else payment

    def _check_falling(self, number: int, balance: Decimal, due: Decimal) -> None:
        loan = self._loan
        if number < self._last_event or not self._trend.never_repaid(balance, due):
            return
        if loan.minimum is not None:
            raise NoAnswer(
                "the minimum payment does not outrun the interest, so the loan is never repaid",
                "Raise `minimum` or pmt, or set n.",
            )
        if loan.rate_changes:
            cause = "at the new rate the payment does not cover"
        elif loan.extras:
            cause = "even with the extras the payment does not cover"
        elif loan.missed:
            cause = "after the missed payments the payment no longer covers"
        else:
            cause = f"by payment {number} the payment no longer covers"
        hint = "Try `on-rate-change recast`." if loan.rate_changes else "Raise pmt, or set n."
        raise NoAnswer(f"{cause} the interest, so the loan is never repaid", hint)


def repaying_amount(loan: Loan, accrual: Accrual, terms: Problem, number: int, balance: Decimal) -> Decimal:
    """The level payment, or the equal part of the loan, with which the payments from `number` on end on time."""
    if loan.method == "level":
        return accrual.payment(terms, number, balance)
    left = payment_count(terms.n) + loan.interest_only - number + 1
    return max(balance - loan.rounding.money(accrual.closing_balance(terms)), ZERO) / left
