import random
from decimal import Decimal
from fractions import Fraction

import oracle
import pytest

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.assets.depreciation import METHODS, Asset, depreciate
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.loans.account import LoanAccount
from tvmcalc.core.loans.amortize import amortize
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.savings import save
from tvmcalc.core.loans.schedule import ByPayment, Rounding

pytestmark = pytest.mark.usefixtures("precision")


def random_terms(rng):
    terms = oracle.random_problem(rng, rates=("0", "-1", "3.875", "7", "19.125"))
    return terms._replace(
        pv=oracle.money(rng, 200_000, 900_000), py=Decimal(12), timing=rng.choice(["end", "begin"]), pmt=Decimal(0)
    )


def to_cents(amount):
    return Fraction(int(amount * 100 + Fraction(1, 2)), 100)


@pytest.mark.slow
def test_a_plain_schedule_equals_one_worked_in_fractions():
    rng = random.Random(1)
    for _ in range(60):
        loan, rate, n = rng.randint(1, 900) * 1000, Fraction(rng.randint(1, 160), 8), rng.choice([12, 60, 360])
        monthly, balance, expected = rate / 1200, Fraction(loan), []
        payment = to_cents(loan * monthly / (1 - (1 + monthly) ** -n))
        while balance:
            interest = to_cents(balance * monthly)
            paid = balance + interest if len(expected) == n - 1 else min(payment, balance + interest)
            balance += interest - paid
            expected.append((len(expected) + 1, paid, interest, balance))
        terms = Problem(Decimal(n), Decimal(float(rate)), Decimal(loan), py=Decimal(12), cy=Decimal(12))
        assert amortize(Loan(terms, "pmt")).rows == expected


@pytest.mark.slow
def test_loans_reconcile_under_every_mix_of_options():
    rng, made = random.Random(2), 0
    for _ in range(500):
        terms = random_terms(rng)
        n = int(terms.n)
        loan = Loan(
            terms,
            "pmt",
            Rounding(rng.choice(["nearest", "up"])),
            extras=ByPayment(
                rng.choice([{}, {rng.randint(1, n): oracle.money(rng, 1, 50_000)}]),
                rng.choice([{}, {1: oracle.money(rng, 1, 900)}]),
            ),
            rate_changes=rng.choice([{}, {rng.randint(1, n): oracle.money(rng, 0, 12)}]),
            missed=rng.choice([(), {rng.randint(1, n - 1)}]),
        )
        if rng.random() < 0.3:
            loan = loan._replace(terms=terms._replace(pmt=amortize(loan).payment), solved="n")
        try:
            rows = amortize(loan).rows
        except NoAnswer:
            continue
        balance, made = terms.pv, made + 1
        for number, row in enumerate(rows, 1):
            balance -= row.payment - row.interest
            assert (row.period, row.balance) == (number, balance) and row.payment >= 0, loan
            assert all(amount.as_tuple().exponent == -2 for amount in row[1:]), loan
        assert rows[-1].payment > 0 or terms.fv, loan
        assert len(rows) <= n or (loan.solved == "n" and (loan.missed or loan.rate_changes)), loan
        if not terms.fv:
            assert sum(row.principal for row in rows) == terms.pv, loan
        elif not (loan.extras or loan.rate_changes):
            wait = oracle.real(terms.hold) + (terms.timing == "begin")
            assert abs(oracle.real(balance) - oracle.real(terms.fv) / oracle.growth_factor(terms) ** wait) <= 0.005, (
                loan
            )
    assert made > 450


@pytest.mark.slow
def test_payments_posted_together_equal_those_posted_one_by_one(monkeypatch):
    rng = random.Random(4)
    loans = []
    for _ in range(200):
        terms = random_terms(rng)._replace(g=Decimal(0), q=Decimal(0))
        n = int(terms.n)
        extras = [{rng.randint(1, n): oracle.money(rng, 1, 50_000)} for _ in range(2)]
        extras.append({(rng.randint(1, n), rng.randint(1, 9)): oracle.money(rng, 1, 50_000)})
        loan = Loan(
            terms._replace(timing="end"),
            "pmt",
            Rounding(rng.choice(["nearest", "up", "none"])),
            extras=ByPayment(*(rng.choice([{}, amounts]) for amounts in extras)),
            rate_changes=rng.choice([{}, {rng.randint(1, n): oracle.money(rng, 0, 3)}]),
            missed=rng.choice([(), {rng.randint(1, n - 1)}]),
            interest_only=rng.choice([0, 2]),
            on_extra=rng.choice(["shorten", "shorten", "recast"]),
        )
        loans.append(loan._replace(terms=loan.terms._replace(fv=Decimal(0))) if loan.on_extra == "recast" else loan)
    together = list(map(amortize, loans))
    monkeypatch.setattr(LoanAccount, "post_level", lambda *_: [])
    assert together == list(map(amortize, loans))


def test_a_rounded_payment_gives_no_stray_last_row():
    terms = Problem(i=Decimal("3.875"), pv=Decimal(427_500), pmt=Decimal("2010.26"), py=Decimal(12), cy=Decimal(12))
    rows = amortize(Loan(terms, "n")).rows
    assert (len(rows), rows[-1].payment) == (360, Decimal("2012.53"))


@pytest.mark.slow
def test_savings_add_up_and_reach_the_goal():
    rng = random.Random(3)
    for _ in range(200):
        terms = random_terms(rng)._replace(pv=oracle.money(rng, 0, 1000), fv=oracle.money(rng, 200_000, 900_000))
        schedule = save(terms, "pmt", Rounding())
        assert (
            terms.pv + sum(row.payment + row.interest for row in schedule.rows) == schedule.rows[-1].balance == terms.fv
        )
        unrounded = save(terms._replace(pmt=schedule.payment), None, Rounding("none")).rows[-1].balance
        expected = (
            oracle.real(terms.pv) + oracle.payments_value(terms._replace(pmt=schedule.payment))
        ) * oracle.to_end(terms)
        assert oracle.close(unrounded, expected), terms


@pytest.mark.parametrize("method", METHODS)
def test_depreciation_adds_up_in_whole_cents(method):
    rng = random.Random(method)
    for _ in range(100):
        cost, salvage = oracle.money(rng, 1000, 90_000), oracle.money(rng, 0, 1000)
        life, month = Decimal(rng.choice(["1", "3", "7", "27.5"])), rng.randint(1, 12)
        rows = depreciate(Asset(cost, salvage, life, method, Decimal(2), month))
        assert cost - sum(row.depreciation for row in rows) == rows[-1].book_value
        assert all(row.depreciation >= 0 and row.depreciation.as_tuple().exponent == -2 for row in rows)
        assert rows[-1].book_value == salvage or (method == "db" and rows[-1].book_value > salvage)
