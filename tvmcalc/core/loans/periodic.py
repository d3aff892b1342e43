"""Interest by the period, with perhaps an odd first one, and the sinking fund's variation on it."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.annuities.stream import unit_values
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import year_fraction
from tvmcalc.core.precision import ZERO, digits_lost, net, precise

from .contract import ODD_BASIS, Loan
from .schedule import as_borrower

# Nearer 0, the textbook formula for a payment loses too many digits.
_LEAST_PLAIN_RATE = Decimal("1e-9")


class FirstPeriod(NamedTuple):
    """Whole periods, and odd days as a part of a year. It earns the sum of their rates."""

    periods: int
    odd_years: Decimal


class PeriodicInterest:
    """The `Accrual` of a loan whose periods all earn the same rate, whatever their days."""

    cycle = 1

    def __init__(self, loan: Loan) -> None:
        self._loan = loan
        self._force = cache(loan.terms.convention.force)
        self._period_rate = cache(loan.terms.convention.period_rate)
        self._first = _first_period(loan)

    def interest(self, balance: Decimal, rate: Decimal, start: int, end: int) -> Decimal:
        if end > 1:
            return balance * self._period_rate(rate)
        if self._first is not None:
            return balance * self._first_rate(self._first, rate)
        wait = self._loan.terms.payment_time(0)
        if wait == 1:
            return balance * self._period_rate(rate)
        return self._loan.rounding.interest_over(balance, self._force(rate), wait)

    def closing_balance(self, terms: Problem) -> Decimal:
        if not terms.fv:
            return ZERO
        return terms.fv * (-self._force(terms.i) * (terms.hold + 1 - terms.lag())).exp()

    def payment(self, terms: Problem, number: int, balance: Decimal) -> Decimal:
        made = Decimal(number - 1 - self._loan.interest_only)
        rate = self._period_rate(terms.i)
        if self._is_plain(terms) and _LEAST_PLAIN_RATE < rate < 1:
            # The textbook formula needs no logarithm, which takes as long as 30 rows.
            return balance * rate / (1 - (1 + rate) ** (made - terms.n))
        with precise(digits_lost(self._force(terms.i) * terms.horizon)):
            force = terms.force()
            level, rising = unit_values(terms, force, terms.growth())
            if made:
                level_made, rising_made = unit_values(terms._replace(n=made), force, terms.growth())
                level -= level_made
                rising -= rising_made
            balloon = terms.fv * (-force * terms.horizon).exp() if terms.fv else ZERO
            return net((self._worth(terms, number, balance, force), -balloon, -terms.q * rising)) / level

    def term(self, terms: Problem) -> Decimal:
        worth = self._worth(terms, self._loan.interest_only + 1, terms.pv, terms.force())
        return solve(as_borrower(terms._replace(pv=worth)), "n").answer

    def _is_plain(self, terms: Problem) -> bool:
        """Whether level payments at the ends of equal periods repay all of the loan."""
        return self._first is None and terms.timing == "end" and not (terms.fv or terms.g or terms.q or terms.defer)

    def _worth(self, terms: Problem, number: int, balance: Decimal, force: Decimal) -> Decimal:
        """The balance before payment `number`, at the time 0 of `terms`, whose periods are all regular."""
        if number > 1:
            return balance * (-force * (terms.payment_time(number - 1 - self._loan.interest_only) - 1)).exp()
        if self._first is None:
            return balance
        return balance * (1 + self._first_rate(self._first, terms.i)) * (-force).exp()

    def _first_rate(self, first: FirstPeriod, rate: Decimal) -> Decimal:
        return first.periods * self._period_rate(rate) + first.odd_years * rate / 100


def _first_period(loan: Loan) -> FirstPeriod | None:
    """None where the registers say how long the first period is."""
    dates = loan.dates
    if dates is None or dates.loan_date is None or loan.terms.defer or loan.terms.timing == "begin":
        return None
    periods = dates.whole_periods(dates.loan_date)
    odd_years = year_fraction(dates.loan_date, dates.of(1 - periods), loan.odd_basis or ODD_BASIS)
    if odd_years and loan.terms.quote != "interest":
        raise BadInput("odd days earn simple interest, which `quote discount` does not give", "Quote i as interest.")
    return FirstPeriod(periods, ZERO if loan.odd_days == "prepaid" else odd_years)


def lender_interest(loan: Loan) -> Decimal:
    """Under the sinking-fund method, what the lender gets each period."""
    return loan.rounding.money(loan.terms.pv * loan.terms.convention.period_rate(loan.terms.i))


class SinkingFund:
    """The `Accrual` of a loan that is saved for in a fund. The balance and the interest are net of the fund."""

    cycle = 1

    def __init__(self, loan: Loan, fund_rate: Decimal) -> None:
        self._loan = loan
        self._fund_rate = fund_rate
        self._period_rate = loan.terms.convention.period_rate(fund_rate)
        self._to_lender = lender_interest(loan)

    def interest(self, balance: Decimal, rate: Decimal, start: int, end: int) -> Decimal:
        return self._to_lender - self._loan.rounding.money((self._loan.terms.pv - balance) * self._period_rate)

    def closing_balance(self, terms: Problem) -> Decimal:
        return terms.fv

    def payment(self, terms: Problem, number: int, balance: Decimal) -> Decimal:
        """A fund is never recast, so this is always for the first payment."""
        return self._to_lender + self._loan.rounding.payment(-solve(self._deposits(terms), "pmt").answer)

    def term(self, terms: Problem) -> Decimal:
        return solve(self._deposits(terms), "n").answer

    def _deposits(self, terms: Problem) -> Problem:
        deposits = as_borrower(terms._replace(pmt=terms.pmt - self._to_lender, i=self._fund_rate))
        return deposits._replace(pv=ZERO, fv=terms.pv - terms.fv)
