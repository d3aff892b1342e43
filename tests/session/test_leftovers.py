"""What an earlier problem leaves in the registers, and what the next one says of it."""

import pytest

LOAN = "n=30y i=6 py=12 pv=300k solve pmt"
SAVINGS = "n=30y i=6 py=12 pv=-10k pmt=-500 solve fv"


def last(tvm, *lines):
    return tvm(["; ".join(lines), "--json"]).lines[-1]


def annuity(rate, count):
    return sum((1 + rate) ** -time for time in range(1, count + 1))


def test_a_schedule_warns_of_a_balance_that_was_solved_for_another_term(tvm):
    longer = [LOAN, "n=5y solve fv", "n=10y"]
    assert "fv was solved for other terms" in last(tvm, *longer, "amort")["warnings"][0]
    mended = last(tvm, *longer, "solve fv", "amort")
    assert mended["payments"] == 120 and not mended["warnings"]


def test_paying_more_on_a_loan_that_was_solved_gets_only_a_note(tvm):
    found = last(tvm, "n=5y i=6 py=12 pmt=-450 solve pv", "amort pmt=550")
    assert "pv was solved for other terms" in found["notes"][0] and not found["warnings"]


def test_the_old_loan_s_balance_beside_a_new_rate_gets_a_warning_that_leads_to_it(tvm):
    assert "type i=6 in its brackets" in last(tvm, LOAN, "solve pmt pv=balance(after=60) i=5 n=25y")["warnings"][0]
    mended = last(tvm, LOAN, "solve pmt pv=balance(after=60,i=6) i=5 n=25y")
    assert mended["pv"] == pytest.approx(300_000 * annuity(0.005, 300) / annuity(0.005, 360))
    assert not mended["warnings"]


@pytest.mark.parametrize(
    ("before", "line", "warns"),
    [
        (LOAN, "savings pmt=500 n=10y", True),
        ("n=25y i=5 py=12 pv=-500k fv=0 solve pmt", "savings", True),
        (SAVINGS, "savings pmt=600", False),
        (f"{LOAN}; pv=10k", "savings pmt=500 n=10y", False),
    ],
)
def test_savings_warn_of_a_pv_that_was_no_opening_balance(tvm, before, line, warns):
    assert any("opening balance" in warning for warning in last(tvm, before, line)["warnings"]) == warns


def test_amounts_of_one_sign_may_be_left_from_the_last_problem(tvm):
    assert "left from the last problem" in last(tvm, SAVINGS, "pv=20k n=5y solve pmt")["warnings"][0]
    assert "left from" not in last(tvm, "i=6 fv=50k pv=20k n=5 solve pmt")["warnings"][0]


def test_an_apr_from_typed_payments_warns_of_the_registers_rate(tvm):
    question = "apr pv=20k n=5y pmt=415"
    assert "type clear i first" in last(tvm, LOAN, question)["warnings"][0]
    rate = last(tvm, LOAN, "clear i", question)["apr_us"]
    assert 415 * annuity(rate / 1200, 60) == pytest.approx(20_000)


def test_a_solved_payment_counts_toward_an_apr_once_the_rate_is_cleared(tvm):
    found = last(tvm, LOAN, "clear i", "apr fee=3000")
    rate = found["apr_us"]
    assert "pmt is an earlier answer" in found["warnings"][0]
    assert 1798.65 * annuity(rate / 1200, 360) == pytest.approx(297_000)


def test_savings_warn_of_a_deposit_that_was_another_problem_s_payment(tvm):
    assert "pmt was solved for other terms" in last(tvm, LOAN, "savings pv=-10k n=10y i=4")["warnings"][0]


@pytest.mark.parametrize(
    "lines",
    [
        ["i=6 py=12", "apr pv=20k n=5y pmt=386.66 fee=300"],
        ["n=5y i=6 py=12 pv=300k pmt=-1800 solve fv", "amort pmt=1800"],
        [SAVINGS, "savings"],
        ["n=5y i=6 py=12 pv=-1000 fv=9000 solve pmt", "savings fv=12000"],
    ],
)
def test_registers_that_suit_the_question_get_no_warning(tvm, lines):
    assert not last(tvm, *lines)["warnings"]
