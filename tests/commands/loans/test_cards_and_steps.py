"""Minimum payments, stepped ranges, a lender's credit, and the warnings of the loan commands."""

import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import tvmcalc
from tvmcalc.commands.loans import amort

CARD = "amort --pv 1000 --i 18 --py 12"
LOAN = "--pv 20k --i 6 --py 12"


def to_cents(amount):
    return Fraction(int(amount * 100 + Fraction(1, 2)), 100)


@pytest.mark.parametrize(("percent", "least", "new_rate"), [(3, 10, 18), (2, 25, 18), (100, 1, 18), (4, 15, 30)])
def test_a_minimum_payment_follows_the_balance(percent, least, new_rate):
    balance, expected = Fraction(1000), []
    while balance:
        owed = balance + to_cents(balance * (new_rate if expected else 18) / 1200)
        expected.append(min(max(to_cents(owed * percent / 100), least), owed))
        balance = owed - expected[-1]
    change = None if new_rate == 18 else f"{new_rate}@2"
    card = tvmcalc.amort(pv=1000, i=18, py=12, minimum=percent, pmt=least, rate_change=change, no_adjust=True)
    assert [row.payment for row in card.rows] == expected
    assert (card.payment, card.notes) == (expected[0], ())


def test_a_card_with_a_term_is_cleared_then(tvm):
    assert [row["payment"] for row in tvm(f"{CARD} --minimum 10 --n 3").rows] == ["101.50", "92.72", "847.00"]


@pytest.mark.parametrize(
    ("line", "says", "code"),
    [
        (f"{CARD} --minimum 3", "never repays", 2),
        (f"{CARD} --minimum 1 --pmt 10", "does not outrun the interest", 1),
        (f"{CARD} --minimum 0 --pmt 10", "above 0", 2),
        (f"{CARD} --minimum 101 --pmt 10", "up to 100", 2),
        (f"{CARD} --minimum 3 --pmt 10 --fv 5", "does not go with --fv", 2),
        (f"{CARD} --minimum 3 --n 9 --method flat", "does not go with --method flat", 2),
        (f"{CARD} --pmt 5 --extra 20@3..:3", "never repaid", 1),
        (f"{CARD} --n 9 --extra 5@1..:1.5", "the step", 2),
        (f"{CARD} --n 9 --rate-change 5@2..:2", "the payment it starts with", 2),
        ("payoff --pv 9 --i 5 --loan-date 2027-01-01 --advance 5@2027-02-01..:1", "single dates", 2),
        ("apr 100@2027-01-01 -110@2028-01-01 --credit 5", "--credit describes a loan", 2),
        (f"apr {LOAN} --n 9 --credit 1%", "pv*1%", 2),
    ],
)
def test_refusals(tvm, line, says, code):
    assert says in tvm.error(line, code=code)


@pytest.mark.parametrize(
    ("start", "stepped", "listed"),
    [
        (f"amort {LOAN} --n 40 --extra", "50@12..:12", "50@12,24,36"),
        (f"amort {LOAN} --n 40 --extra", "50@1y..:1y", "50@13,25,37"),
        (f"amort {LOAN} --n 40 --extra", "50@3..20:7", "50@3,10,17"),
        (f"amort {LOAN} --n 40 --missed 24 --extra", "50@12..:12", "50@12,24,36"),
        (f"amort {LOAN} --pmt 600 --start 2027-01-05 --extra", "50@2027-12-01..:1y", "50@12,24,36"),
        (f"amort {LOAN} --pmt 50 --extra", "7000@12..:12", "7000@12,24,36"),
        (f"amort {LOAN} --n 60 --missed", "7..55:12", "7,19,31,43,55"),
        (f"balance {LOAN} --n 60 --after 30 --missed", "7..:12", "7,19"),
        (f"apr {LOAN} --n 30 --fee", "25@6..:12", "25@6,18,30"),
    ],
)
def test_a_stepped_range_is_its_payments(tvm, start, stepped, listed):
    assert tvm.json(f"{start} {stepped}") == tvm.json(f"{start} {listed}")


def test_a_credit_lowers_the_charges(tvm):
    loan = f"apr {LOAN} --n 60"
    assert tvm.json(f"{loan} --fee 420 --credit 150") == tvm.json(f"{loan} --fee 270")
    assert "420.00 of charges, plus a credit of 150.00" in tvm(f"{loan} --fee 420 --credit 150 --format table").out
    assert "more than the charges" in tvm(f"{loan} --credit 150").err


@pytest.mark.parametrize(
    ("line", "says"),
    [
        (f"apr {LOAN} --n 60 --fee 420 --fee -150", "type --credit 150"),
        ("apr --pv 1000 --n 3 --pmt 100", "check that all of them are given"),
        ("amort --pv 6000 --i 0 --py 12 --pmt 200 --rate-change 21@16", "--on-rate-change 'keep'"),
        (f"amort {LOAN} --n 60 --on-extra recast", "changes nothing"),
        ("savings --pv -500k --pmt 3000 --i 4 --py 12 --n 24", "no withdrawals"),
    ],
)
def test_a_doubt_is_a_warning(tvm, line, says):
    assert tvm.json(line)["warnings"]
    assert says in tvm(line).err


@pytest.mark.parametrize(
    "line",
    [
        f"apr {LOAN} --n 60 --fee 420 --credit 150",
        "amort --pv 6000 --i 0 --py 12 --pmt 200 --rate-change 21@16 --on-rate-change recast",
        f"amort {LOAN} --n 60 --rate-change 7@16",
        f"amort {LOAN} --n 60 --pmt 120",
        "savings --pv -500 --pmt -30 --i 4 --py 12 --n 24",
    ],
)
def test_right_input_gets_no_warning(tvm, line):
    assert tvm.json(f"{line} --strict")


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ("--pv -1000 --pmt 100 --i 10 --n 2", 1000 * 1.21 - 210),
        ("--pv 1000 --pmt -100 --q -10 --i 10 --n 2 --begin", 1000 * 1.21 - 121 - 121),
        ("--pv 1000 --pmt -100 --i 0", 10),
        ("--pv 1000 --pmt -100 --fv 300 --i 0", 7),
    ],
)
def test_the_plan_that_savings_offers_withdraws(tvm, terms, expected):
    [line] = [line.removeprefix("try: ") for line in tvm(f"savings {terms}").err.splitlines() if "try: " in line]
    assert tvm.json(line)["value"] == pytest.approx(expected)


def test_a_total_is_found_without_making_the_rows(tvm, monkeypatch):
    made = []
    row = amort._loan_row
    monkeypatch.setattr(amort, "_loan_row", lambda *parts: made.append(parts) or row(*parts))
    assert tvm(["amort(pv=1200, i=0, n=120).total_paid"]).out == "1200\n"
    assert len(made) == 1


def test_a_schedule_can_be_pickled_with_its_totals():
    loan = pickle.loads(pickle.dumps(tvmcalc.amort(pv=1000, i=10, n=2)))
    assert loan._shown.table.totals[:3] == ["Total", Decimal("1152.38"), Decimal("152.38")]
