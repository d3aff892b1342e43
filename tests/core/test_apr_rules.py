"""The APR, against the rules' equations in exact fractions and figures worked by hand."""

import random
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.interest.daycount import add_periods
from tvmcalc.core.loans.amortize import amortize
from tvmcalc.core.loans.apr import TimedFlow, eu_apr, us_apr, within_tolerance
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.credit import dated_credit, loan_credit
from tvmcalc.core.loans.due_dates import due_dates

pytestmark = pytest.mark.usefixtures("precision")


def credit_of(start, payments, py=None):
    flows = [(date.fromisoformat(day), Decimal(-400)) for day in payments.split()]
    return dated_credit([(date.fromisoformat(start), Decimal(1000)), *flows], py and Decimal(py))


def near(values, expected):
    return all(abs(Fraction(value) - other) < 1e-30 for value, other in zip(values, expected, strict=True))


def test_the_us_rate_balances_the_equation_in_fractions():
    rng = random.Random(1)
    for _ in range(40):
        days = sorted(rng.sample(range(1, 700), rng.randint(1, 30)))
        amounts = [10_000, *(-rng.randint(10_500, 20_000) // len(days) for _ in days)]
        unit = rng.choice([7, 14, 28])
        dates = [date(2024, 1, 1) + timedelta(day) for day in (0, *days)]
        credit = dated_credit(list(zip(dates, map(Decimal, amounts), strict=True)), Decimal(364 // unit))
        if len(days) > 1:
            i = Fraction(round(us_apr(credit).answer, 25)) / 100 / (364 // unit)
            growths = [(1 + Fraction(day % unit, unit) * i) * (1 + i) ** (day // unit) for day in (0, *days)]
            assert abs(sum(amount / growth for amount, growth in zip(amounts, growths, strict=True))) < 1e-18


def test_every_us_root_is_found():
    """The amounts are chosen to balance at both 10 % and 50 % a month."""
    times = [Fraction(1, 2), Fraction(9, 4)]

    def discounts(i):
        return [1 / ((1 + time % 1 * i) * (1 + i) ** (time // 1)) for time in times]

    a, b = discounts(Fraction(1, 10))
    c, d = discounts(Fraction(1, 2))
    amounts = [(b - d) / (a * d - b * c), (c - a) / (a * d - b * c)]
    flows = [TimedFlow(Decimal(1), Decimal(0), Decimal(0))]
    for amount, time in zip(amounts, times, strict=True):
        flows.append(TimedFlow(Decimal(amount.numerator) / amount.denominator, Decimal(float(time)), Decimal(0)))
    roots = us_apr(credit_of("2027-01-01", "2027-02-01 2027-03-01")._replace(flows=flows))
    assert near([roots.answer, *roots.all], [120, 120, 600])


def test_a_regular_loan_without_fees_has_its_own_rate():
    rng = random.Random(2)
    for _ in range(60):
        py = Decimal(rng.choice([1, 2, 4, 12, 12, 13, 24, 26, 52]))
        terms = Problem(Decimal(rng.randint(2, 30)), Decimal(rng.randint(0, 200)) / 8, Decimal(900_000), py=py, cy=py)
        terms = terms._replace(fv=Decimal(rng.choice([0, 300_000])), timing=rng.choice(["end", "end", "begin"]))
        lent_on = date(2024, rng.choice([1, 3, 8]), rng.choice([1, 9] if py == 24 else [1, 17, 28, 29, 30, 31]))
        loan = Loan(terms, "pmt", dates=rng.choice([None, due_dates(terms, None, lent_on)]))
        schedule = amortize(loan)
        credit = loan_credit(loan, [row.payment for row in schedule.rows], schedule.balloon, Decimal(0))
        assert abs(us_apr(credit).answer - terms.i) < Decimal("0.0001"), loan
        if py <= 12 and lent_on.day <= 28:
            assert abs(eu_apr(credit).answer - 100 * ((1 + terms.i / 100 / py) ** py - 1)) < Decimal("0.0001"), loan


@pytest.mark.parametrize(
    ("start", "payments", "unit", "periods"),
    [
        ("2027-01-10", "2027-03-01 2027-04-01 2027-05-01", "a month", "52/30 82/30 112/30"),
        ("2027-01-30", "2027-02-28 2027-03-30 2027-04-30", "a month", "1 2 3"),
        ("2027-01-28", "2027-02-28 2027-03-28 2027-04-28", "a month", "1 2 3"),
        ("2027-01-27", "2027-02-28 2027-03-31 2027-04-30", "a month", "34/30 64/30 94/30"),
        ("2027-01-04", "2027-02-01 2027-03-01 2027-03-29", "4 weeks", "1 2 3"),
        ("2027-01-26", "2027-02-01 2027-02-16 2027-03-01", "half a month", "6/15 21/15 36/15"),
        ("2024-01-01", "2024-04-01 2024-07-01", "3 months", "1 2"),
        ("2027-01-01", "2027-01-11 2027-01-21 2027-02-05", "10 days", "1 2 7/2"),
        ("2027-01-01", "2027-01-08 2027-01-15 2027-01-29 2027-02-12", "a week", "1 2 4 6"),
        ("2027-01-01", "2027-03-01 2027-07-01", "3 months", "2/3 2"),
        ("2027-01-01", "2027-01-08 2027-02-12", "3 weeks", "1/3 2"),
        ("2027-01-01", "2029-01-01 2031-01-01", "a year", "2 4"),
        ("2027-01-01", "2028-04-01 2029-04-01 2030-04-11", "a year", "5/4 9/4 1195/365"),
        ("2027-01-31", "2027-02-28", "a month", "1"),
        ("2027-01-01", "2027-12-01", "11 months", "1"),
        ("2027-01-01", "2028-04-01", "a year", "5/4"),
        ("2027-03-20", "2027-04-30 2027-06-30 2027-09-30 2027-11-30", "2 months", "41/60 101/60 191/60 251/60"),
        ("2027-01-01", "2027-02-12", "42 days", "1"),
    ],
)
def test_the_unit_period_is_found_and_counted(start, payments, unit, periods):
    credit = credit_of(start, payments)
    assert credit.unit_period == unit
    assert near([flow.periods for flow in credit.flows[1:]], map(Fraction, periods.split()))


@pytest.mark.parametrize(
    ("start", "payments", "py", "years"),
    [
        ("2012-01-12", "2012-02-15 2012-03-15", 12, "1/12+3/365 2/12+3/365"),
        ("2013-01-12", "2013-02-15 2013-03-15", 12, "1/12+3/366 2/12+3/366"),
        ("2012-01-12", "2012-02-15 2013-02-15", 1, "34/365 1+34/365"),
        ("2027-02-25", "2027-03-29 2027-04-30", 12, "1/12+3/365 2/12+3/365"),
        ("2027-01-25", "2027-02-28 2027-03-31", 12, "1/12+3/365 2/12+6/365"),
        ("2027-01-01", "2027-01-18 2027-02-01", 26, "2/52+3/365 4/52+3/365"),
        ("2027-01-01", "2028-07-01", None, "3/2"),
        ("2027-01-01", "2027-01-15", None, "14/365"),
    ],
)
def test_the_eu_counts_whole_periods_back_and_then_days(start, payments, py, years):
    expected = [sum(map(Fraction, time.split("+"))) for time in years.split()]
    assert near([flow.years for flow in credit_of(start, payments, py).flows[1:]], expected)


def test_the_tolerance_doubles_for_an_irregular_loan():
    def tolerance(amounts, months=(2, 3, 4, 5), advances=((0, 1000),)):
        flows = [*advances, *zip(months, (-amount for amount in amounts), strict=True)]
        dated = [(add_periods(date(2027, 1, 31), month, Decimal(12)), Decimal(amount)) for month, amount in flows]
        return dated_credit(dated).tolerance

    assert tolerance([100, 300, 300, 500]) == Decimal("0.125")
    assert tolerance([300, 300, 301, 300]) == Decimal("0.25")
    assert tolerance([300] * 4, months=(1, 2, 3, 5)) == Decimal("0.25")
    assert tolerance([300] * 4, advances=((0, 500), (1, 500))) == Decimal("0.25")


def test_the_tolerance_includes_its_limit():
    apr = us_apr(dated_credit([(date(2027, 1, 15), Decimal(1000)), (date(2027, 7, 15), Decimal(-1044))])).answer
    verdicts = [within_tolerance(apr, Decimal(rate), Decimal("0.125")) for rate in ("8.674", "8.675", "8.925", "8.926")]
    assert verdicts == [False, True, True, False]
