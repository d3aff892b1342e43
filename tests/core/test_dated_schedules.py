"""Schedules and payoffs, against a lender's books kept in exact fractions."""

import random
from calendar import isleap, monthrange
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

import pytest

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.daycount import add_periods
from tvmcalc.core.loans.amortize import amortize
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.due_dates import due_dates
from tvmcalc.core.loans.payoff import LoanHistory, replay
from tvmcalc.core.loans.schedule import ByPayment, Rounding

pytestmark = pytest.mark.usefixtures("precision")

YEARS = {"act/365": 365, "act/360": 360, "act/364": 364, "act/365.25": Fraction(1461, 4)}
BASES = [*YEARS, "act/act", "30e/360"]
CENT = Fraction(1, 100)


def rounded(amount, unit=CENT):
    return floor(amount / unit + Fraction(1, 2)) * unit


def year_of(day, basis):
    return YEARS.get(basis) or (366 if isleap(day.year) else 365)


def years_between(start, end, basis):
    if basis == "30e/360":
        months = 12 * (end.year - start.year) + end.month - start.month
        return Fraction(30 * months + min(end.day, 30) - min(start.day, 30), 360)
    if basis == "act/act":
        return sum(Fraction(1, year_of(start + timedelta(night), basis)) for night in range((end - start).days))
    return Fraction((end - start).days) / YEARS[basis]


def due_date(start, py, day, number):
    if py in (26, 52):
        return start + timedelta(weeks=(number - 1) * 52 // py)
    year, month = divmod(12 * start.year + start.month - 1 + (number - 1) * 12 // py, 12)
    return date(year, month + 1, min(day, monthrange(year, month + 1)[1]))


def random_loan(rng):
    py = rng.choice([12, 12, 4, 26, 52])
    n = rng.randint(4, 20)
    pv = rng.randint(5000, 90_000)
    day = rng.choice([1, 15, 28, 29, 30, 31])
    start = due_date(date(rng.randint(2023, 2025), rng.randint(1, 12), 1), 12, day, 1)
    terms = Problem(Decimal(n), Decimal(rng.randint(0, 200)) / 8, Decimal(pv), py=Decimal(py), cy=Decimal(py))
    method = rng.choice(["level", "level", "level", "principal", "flat"])
    terms = terms._replace(fv=Decimal(rng.choice([0, 0, pv // 4])))
    if method == "level":
        terms = terms._replace(**rng.choice([{}, {}, {}, {"g": Decimal(2)}, {"q": Decimal(5), "every": Decimal(3)}]))
    loan_date = start - timedelta(rng.randint(0, 900 // py))
    basis = rng.choice([None, rng.choice(BASES)])
    return Loan(
        terms,
        "pmt",
        Rounding(rng.choice(["nearest", "up"]), Decimal(rng.choice(["0.01", "0.01", "1", "0.05", "0.001"]))),
        extras=ByPayment(
            rng.choice([{}, {rng.randint(1, n): Decimal(pv // rng.randint(2, 9))}]),
            rng.choice([{}, {}, {}, {rng.randint(1, n): Decimal(40)}]),
        ),
        rate_changes=rng.choice([{}, {rng.randint(1, n): Decimal(rng.randint(0, 28))}]),
        missed=rng.choice([(), (), {rng.randint(1, n - 1)}]),
        dates=due_dates(terms, start, loan_date, None if py > 12 else day),
        basis=basis,
        odd_days=None if basis else rng.choice([None, "prepaid"]),
        odd_basis=None if basis else rng.choice([None, "act/360", "30e/360"]),
        interest_only=rng.choice([0, 0, rng.randint(1, n - 1)]),
        method=method,
        on_extra=rng.choice(["shorten", "recast"]),
        on_rate_change=rng.choice(["recast", "keep"]) if method == "level" else "recast",
    )


class Books:
    """The rules as the manual gives them. A level payment is found by running the loan forward at two trial sizes."""

    def __init__(self, loan):
        self.loan = loan
        self.n, self.py = int(loan.terms.n), int(loan.terms.py)
        self.pv, self.fv, self.unit = map(Fraction, (loan.terms.pv, loan.terms.fv, loan.rounding.unit))

    def date(self, number):
        return due_date(self.loan.dates.anchor, self.py, self.loan.dates.due_day, number)

    def years(self, number):
        loan = self.loan
        if loan.basis:
            since = self.date(number - 1) if number > 1 else loan.dates.loan_date
            return years_between(since, self.date(number), loan.basis)
        if number > 1:
            return Fraction(1, self.py)
        whole = sum(self.date(-back) >= loan.dates.loan_date for back in range(9))
        odd = years_between(loan.dates.loan_date, self.date(1 - whole), loan.odd_basis or "act/365")
        return Fraction(whole, self.py) + (0 if loan.odd_days == "prepaid" else odd)

    def stepped(self, size, number):
        terms = self.loan.terms
        step = (number - 1 - self.loan.interest_only) // int(terms.every)
        return size * (1 + Fraction(terms.g) / 100) ** step + Fraction(terms.q) * step

    def sized(self, balance, rate, first):
        if self.loan.method != "level":
            return (balance - self.fv) / (self.n - first + 1)
        ends = {0: balance, 1: balance}
        for number in range(first, self.n + 1):
            growth = 1 + rate * self.years(number)
            ends = {size: owed * growth - self.stepped(size, number) for size, owed in ends.items()}
        return (ends[0] - self.fv) / (ends[0] - ends[1])

    def payment(self, amount):
        return ceil(amount / self.unit) * self.unit if self.loan.rounding.mode == "up" else rounded(amount, self.unit)

    def rows(self):
        loan = self.loan
        balance, rate = self.pv, Fraction(loan.terms.i) / 100
        size = self.payment(self.sized(balance, rate, loan.interest_only + 1))
        recast = runs_on = False
        for number in range(1, 400):
            if number in loan.rate_changes:
                rate = Fraction(loan.rate_changes[number]) / 100
                runs_on = loan.on_rate_change == "keep"
                recast = recast or (loan.method == "level" and not runs_on)
            if recast and loan.interest_only < number <= self.n:
                size = self.sized(balance, rate, number)
                recast = runs_on = False
            interest = rounded((self.pv if loan.method == "flat" else balance) * rate * self.years(number), self.unit)
            if number <= loan.interest_only:
                paid = interest
            else:
                paid = self.payment(self.stepped(size, number)) + (0 if loan.method == "level" else interest)
            extra = Fraction(loan.extras.once.get(number, 0))
            if number not in loan.missed:
                extra += sum(Fraction(amount) for first, amount in loan.extras.onward.items() if number >= first)
            paid = extra if number in loan.missed else paid + extra
            recast = recast or (extra > 0 and loan.on_extra == "recast")
            if balance + interest - paid <= self.fv or (number >= self.n and not runs_on):
                yield number, balance + interest - self.fv, interest, self.fv
                return
            balance += interest - paid
            yield number, paid, interest, balance


def exact(rows):
    return [tuple(map(Fraction, row)) for row in rows]


@pytest.mark.slow
def test_every_mix_of_clauses_equals_the_books():
    rng = random.Random(1)
    for _ in range(500):
        loan = random_loan(rng)
        expected = list(Books(loan).rows())
        try:
            assert exact(amortize(loan).rows) == expected, loan
        except NoAnswer:
            assert len(expected) == 399, loan


@pytest.mark.slow
def test_a_loan_given_by_its_payment_has_the_same_rows():
    rng = random.Random(2)
    for _ in range(150):
        loan = random_loan(rng)._replace(method="level", missed=(), rate_changes={})
        by_payment = loan.terms._replace(n=Decimal(0), pmt=amortize(loan._replace(on_extra="shorten")).payment)
        assert amortize(loan._replace(terms=by_payment, solved="n")).rows == amortize(loan).rows, loan


def test_an_unrounded_level_payment_needs_no_adjustment():
    rng = random.Random(3)
    for _ in range(60):
        loan = random_loan(rng)._replace(method="level", missed=(), extras=ByPayment())
        loan = loan._replace(rounding=Rounding("none"), adjust_last=False, on_rate_change="recast")
        assert abs(amortize(loan).rows[-1].balance - loan.terms.fv) < Decimal("1e-40"), loan


def test_paying_a_daily_schedule_on_time_gives_its_balances():
    rng = random.Random(4)
    for _ in range(150):
        loan = random_loan(rng)._replace(basis=rng.choice([*BASES, "30/360"]), odd_days=None, odd_basis=None)
        loan = loan._replace(method=rng.choice(["level", "principal"]), on_rate_change="recast")
        loan = loan._replace(terms=loan.terms._replace(g=Decimal(0), q=Decimal(0)))
        rows, dates = amortize(loan).rows, loan.dates
        changes = [(dates.of(k - 1) if k > 1 else dates.loan_date, rate) for k, rate in loan.rate_changes.items()]
        covered = all(row.payment >= row.interest for row in rows)
        history = LoanHistory(
            loan.terms.pv,
            loan.terms.i,
            dates.loan_date,
            [(dates.of(row.period), row.payment) for row in reversed(rows)],
            rate_changes=changes,
            basis=loan.basis,
            rounding=loan.rounding,
            unpaid="wait" if covered else "add",
        )
        postings = replay(history, dates.of(len(rows))).postings
        assert [(paid.interest, paid.balance) for paid in postings] == [row[2:] for row in rows], loan


def kept_day_by_day(history, on):
    unit = Fraction(history.rounding.unit)
    balance, rate, accrued, rows = Fraction(history.pv), Fraction(history.i), 0, []
    for night in range((on - history.loan_date).days + 1):
        day = history.loan_date + timedelta(night)
        balance += Fraction(dict(history.advances).get(day, 0))
        rate = Fraction(dict(history.rate_changes).get(day, rate))
        for payment in (Fraction(amount) for when, amount in history.payments if when == day):
            accrued = rounded(accrued, unit)
            to_interest = accrued if history.unpaid == "add" else min(accrued, payment)
            accrued -= to_interest
            balance -= payment - to_interest
            rows.append((payment, to_interest, accrued, balance))
        per_diem = balance * rate / 100 / year_of(day, history.basis)
        if history.round_per_diem:
            per_diem = rounded(per_diem, unit)
        if day < on:
            accrued += per_diem
    return balance, rounded(accrued, unit), per_diem, rows


@pytest.mark.slow
def test_a_payoff_equals_books_kept_day_by_day():
    rng = random.Random(5)

    def events(count, sizes):
        days = rng.sample(range(250), count)
        return [(date(2023, 10, 5) + timedelta(day), Decimal(rng.choice(sizes))) for day in days]

    for _ in range(50):
        history = LoanHistory(
            Decimal(rng.randint(20_000, 90_000)),
            Decimal(rng.randint(1, 200)) / 8,
            date(2023, 10, 5),
            events(4, [3, 40, 900]) + events(3, [0, 2000]),
            events(rng.randint(0, 2), [500, 7000]),
            events(rng.randint(0, 2), [0, 4, 21]),
            rng.choice([*YEARS, "act/act"]),
            Rounding(unit=Decimal(rng.choice(["0.01", "1"]))),
            rng.random() < 0.5,
            rng.choice(["wait", "add"]),
        )
        on = history.loan_date + timedelta(rng.randint(150, 300))
        balance, accrued, per_diem, rows = kept_day_by_day(history, on)
        standing = replay(history, on)
        assert (standing.balance, standing.accrued) == (balance, accrued), history
        assert abs(Fraction(standing.per_diem) - per_diem) < 1e-40
        assert exact(paid[1:] for paid in standing.postings) == rows


@pytest.mark.parametrize(
    ("first", "expected"),
    [
        ("2027-01-15", "01-31 02-15 02-28 03-15 03-31"),
        ("2027-01-01", "01-16 02-01 02-16 03-01 03-16"),
        ("2027-01-14", "01-29 02-14 02-28 03-14 03-29"),
        ("2027-01-20", "02-05 02-20 03-05 03-20 04-05"),
        ("2027-01-31", "02-15 02-28 03-15 03-31 04-15"),
        ("2027-02-28", "03-15 03-31 04-15 04-30 05-15"),
    ],
)
def test_twice_a_month_stays_in_the_month(first, expected):
    dates = [add_periods(date.fromisoformat(first), periods, Decimal(24)) for periods in range(6)]
    assert [str(day) for day in dates] == [first, *(f"2027-{day}" for day in expected.split())]
