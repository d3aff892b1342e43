"""Files of loans as lenders store them."""

import math
import random
from fractions import Fraction

import pytest
from oracle import near

LOANS = "id,loan_amnt,term,int_rate,installment\nA,5000, 36 months,10.65%,162.87\nB,1200,12 months,0%,100\n"


def payment(pv, percent, n):
    rate = Fraction(percent) / 1200
    return Fraction(pv) / sum((1 + rate) ** -k for k in range(1, n + 1))


def suggestions(err):
    return [line for line in err.splitlines() if line.startswith("--")]


def column(run, name):
    return [float(row[name]) for row in run.rows]


def test_usual_titles_are_taken_with_a_note(tvm):
    run = tvm("batch --solve pmt --py 12", LOANS)
    assert column(run, "pmt") == near([-float(payment(5000, "10.65", 36)), -100], 1e-12)
    assert "int_rate is taken as i, loan_amnt is taken as pv" in run.err
    assert column(run, "installment") == [162.87, 100]


def test_a_usual_title_is_not_taken_where_the_run_needs_none(tvm):
    run = tvm("batch --solve fv", "n,i,pmt,principal\n2,10,-100,5000\n")
    assert column(run, "fv") == near([210]) and "principal is not used" in run.err


def test_a_file_with_every_figure_must_say_what_to_solve(tvm):
    assert "which register" in tvm.error("batch --py 12", LOANS)


def test_all_missing_columns_are_named_at_once_with_their_candidates(tvm):
    text = "Loan amt outstanding,Remaining term,Current rate\n1000,12,6\n"
    err = tvm.error("batch --solve pmt --py 12", text)
    assert "no column for n, i or pv" in err
    (suggestion,) = suggestions(err)
    assert column(tvm(f"batch --solve pmt --py 12 {suggestion}", text), "pmt") == near(
        [-float(payment(1000, 6, 12))], 1e-12
    )


@pytest.mark.parametrize(
    "direction, rounded", [("up", math.ceil), ("nearest", lambda x: math.floor(x + Fraction(1, 2)))]
)
def test_rounding_to_the_cent_by_size(tvm, direction, rounded):
    rng = random.Random(4)
    loans = [(rng.randint(-30000, 30000), f"{rng.uniform(1, 25):.2f}", rng.choice([12, 36])) for _ in range(150)]
    # Payments of whole cents and of half cents, which doubles miss by a hair.
    loans += [(pv, "0", 12) for pv in ("1200", "13.20", "845.64", "12.06", "0.30")] + [
        ("110", "12", 1),
        ("10.5", "12", 1),
    ]
    text = "pv,i,n\n" + "".join(f"{pv},{percent},{n}\n" for pv, percent, n in loans)
    exact = [payment(*loan) for loan in loans]
    expected = [-rounded(100 * abs(each)) * (1 if each > 0 else -1) for each in exact]
    run = tvm(f"batch --solve pmt --py 12 --round {direction}", text)
    assert [100 * Fraction(row["pmt"]) for row in run.rows] == expected


def test_only_an_amount_is_rounded(tvm):
    assert "is for an amount" in tvm.error("batch --solve i --round up", "n,pv,pmt\n2,100,-60\n")


def test_positive_payments_get_one_message_and_its_suggestion_is_right(tvm):
    run = tvm("batch --solve i --py 12", LOANS)
    assert run.code == 1 and run.err.count("both positive") == 1
    (suggestion,) = suggestions(run.err)
    followed = tvm(f"batch --solve i --py 12 {suggestion}", LOANS)
    first, second = (row["i"] for row in followed.rows)
    assert (followed.code, float(payment(5000, first, 36)), float(second)) == (0, near(162.87, 1e-12), 0)


def test_three_amounts_of_one_sign_have_two_readings(tvm):
    text = "n,pv,pmt,fv\n1,100,10,121\n"
    found = [
        column(tvm(f"batch --solve i {suggestion}", text), "i")
        for suggestion in suggestions(tvm("batch --solve i", text).err)
    ]
    assert found == [near([31], 1e-12), near([11], 1e-12)]


def test_one_row_of_the_wrong_sign_is_only_a_bad_row(tvm):
    run = tvm("batch --solve i", "n,pv,pmt\n1,100,110\n1,100,-110\n1,100,-120\n")
    assert "the first is line 2" in run.err and not suggestions(run.err)


def test_positive_payments_do_not_grow_a_loan_in_silence(tvm):
    line = "batch --solve fv --py 12"
    text = "loan_amnt,term,int_rate,installment\n1200,6,0,100\n"
    repaid, added = suggestions(tvm.error(line, text))
    assert [column(tvm(f"{line} {suggestion}", text), "fv") for suggestion in (repaid, added)] == [[-600], [-1800]]


@pytest.mark.parametrize(
    "title, term, is_noted",
    [
        ("term", "36", True),
        ("term", "36 months", True),
        ("Term (months)", "7", True),
        ("n", "36", False),
        ("term", "30", False),
    ],
)
def test_months_without_py_get_a_note(tvm, title, term, is_noted):
    text = f"pv,i,{title}\n1000,6,{term}\n"
    assert ("--py 12" in tvm("batch --solve pmt", text).err) == is_noted
    assert tvm("batch --solve pmt --py 12", text).err == ""


def test_totals_and_subtotals_are_kept_and_not_solved(tvm):
    rows = ["A,100", "B,200", "Subtotal,300", "Total Energies,50", "C,70", "Subtotal,120", "Grand total,420"]
    run = tvm("batch --solve fv --n 1 --i 10", "id,pv\n" + "\n".join(rows))
    assert run.code == 0 and "line 4 is a total, so it is not solved, like 2 more" in run.err
    assert [round(float(row["fv"] or 0)) for row in run.rows] == [-110, -220, 0, -55, -77, 0, 0]


def test_a_total_that_is_no_sum_is_solved_with_a_note(tvm):
    run = tvm("batch --solve fv --n 1 --i 10", "id,pv\nA,100\nTotal,500\n")
    assert column(run, "fv") == near([-110, -550]) and "is not the sum" in run.err


def test_one_long_term_among_short_ones_looks_like_months(tvm):
    assert "60 in term is that many years" in tvm("batch --solve pmt", "term,i,pv\n12,5,100\n60,5,100\n").err


def test_a_balloon_beside_no_loan_keeps_its_sign(tvm):
    assert "add --column 'fv=Balloon'" in tvm("batch --solve pmt", "n,i,pv,Balloon\n2,5,0,100\n").err


def test_a_column_that_the_answers_replace_is_named(tvm):
    assert "replace the column Payment" in tvm("batch --solve pmt", "n,i,pv,Payment\n1,10,100,-111\n").err
    assert tvm("batch --solve pmt", "n,i,pv,Payment\n1,10,100,\n").err == ""


def test_the_suggestion_for_rates_that_are_fractions(tvm):
    text = "n,rate,pv\n1,0.1,100\n"
    suggestion = tvm("batch --solve pmt", text).err.partition("or add ")[2]
    assert float(tvm(f"batch --solve pmt {suggestion}", text).rows[0]["pmt"]) == near(-110, 1e-12)
