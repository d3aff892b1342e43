"""Simple interest by the day."""

from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from itertools import count, pairwise

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.daycount import day_count, year_fraction, year_length
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import ONE, ZERO, brief, net

from .balance_trend import BalanceTrend
from .contract import ODD_BASIS, Loan
from .due_dates import DueDates
from .schedule import Rounding, payment_count


def interest_by_day(basis: str, balance: Decimal, rate: Decimal, start: date, end: date) -> Decimal:
    return balance * rate / 100 * year_fraction(start, end, basis)


def per_diem(basis: str, balance: Decimal, rate: Decimal, day: date) -> Decimal:
    return balance * rate / 100 / year_length(day, basis)


def interest_by_per_diem(
    basis: str, rounding: Rounding, balance: Decimal, rate: Decimal, start: date, end: date
) -> Decimal:
    """Each day's interest is rounded first. Under act/act, it changes with the year."""
    new_years = [date(year + 1, 1, 1) for year in range(start.year, end.year) if basis == "act/act"]
    interest = ZERO
    for since, until in pairwise([start, *new_years, end]):
        interest += rounding.money(per_diem(basis, balance, rate, since)) * day_count(since, until, basis)
    return interest


def prepaid_interest(loan: Loan, dates: DueDates) -> Decimal:
    """The interest of a first period's odd days, when it is paid at the start."""
    start = dates.opening(loan.terms)
    end = dates.of(1 - dates.whole_periods(start))
    return interest_by_per_diem(loan.odd_basis or ODD_BASIS, loan.rounding, loan.terms.pv, loan.terms.i, start, end)


class DailyInterest:
    """The `Accrual` of a loan whose periods each earn interest for their own days."""

    def __init__(self, loan: Loan, dates: DueDates, basis: str) -> None:
        # The lengths of the months repeat every four years.
        self.cycle = max(round(4 * loan.terms.py), 1)
        self._skipped = loan.interest_only
        self._years = cache(lambda number: year_fraction(*dates.period(number, loan.terms), basis))
        self._tails = lru_cache(maxsize=1)(self._tail_values)

    def interest(self, balance: Decimal, rate: Decimal, start: int, end: int) -> Decimal:
        return balance * rate / 100 * self._years(end)

    def closing_balance(self, terms: Problem) -> Decimal:
        if terms.timing == "end" or not terms.fv:
            return terms.fv
        return terms.fv / self._growth(terms.i, self._skipped + payment_count(terms.n) + 1)

    def payment(self, terms: Problem, number: int, balance: Decimal) -> Decimal:
        level, fixed = self._tails(terms._replace(pmt=ZERO))[number]
        return net((balance, -fixed)) / level

    def term(self, terms: Problem) -> Decimal:
        if terms.fv >= terms.pv:
            raise BadInput("with `basis`, a loan that ends no lower than it starts needs its term", "Set n.")
        balance = terms.pv
        trend = BalanceTrend(self.cycle, terms)
        for made in count():
            check_rows(made)
            due = terms.payment(made)
            if trend.never_repaid(balance, due):
                break
            owed = balance * self._growth(terms.i, self._skipped + made + 1)
            to_pay = owed - self.closing_balance(terms._replace(n=Decimal(made + 1)))
            if due > 0 and due >= to_pay:
                return made + to_pay / due if to_pay > 0 else Decimal(made + 1)
            balance = owed - due
        raise NoAnswer(
            f"a payment of {brief(terms.pmt)} does not keep up with the interest, so the loan is never repaid",
            "Raise pmt, or set n.",
        )

    def _tail_values(self, terms: Problem) -> dict[int, tuple[Decimal, Decimal]]:
        """When each period starts: the worth of the payments left for each unit of pmt, and of the steps and fv."""
        step_factor = 1 + terms.g / 100
        level = ZERO
        fixed = self.closing_balance(terms)
        values = {}
        for index in reversed(range(payment_count(terms.n))):
            number = self._skipped + index + 1
            growth = self._growth(terms.i, number)
            step = index // terms.every
            level = (level + (step_factor**step if terms.g else ONE)) / growth
            fixed = (fixed + terms.q * step) / growth
            values[number] = (level, fixed)
        return values

    def _growth(self, rate: Decimal, number: int) -> Decimal:
        growth = 1 + rate / 100 * self._years(number)
        if growth <= 0:
            raise BadInput(f"a rate of {brief(rate)} % takes all the money or more before payment {number}")
        return growth
