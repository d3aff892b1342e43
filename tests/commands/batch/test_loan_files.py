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
def test_months_without_py_get_a_warning(tvm, title, term, is_noted):
    text = f"pv,i,{title}\n1000,6,{term}\n"
    assert ("--py 12" in tvm("batch --solve pmt", text).err) == is_noted
    assert tvm("batch --solve pmt --py 12", text).err == ""


def test_one_long_term_among_short_ones_looks_like_months(tvm):
    assert "60 in term is that many years" in tvm("batch --solve pmt", "term,i,pv\n12,5,100\n60,5,100\n").err


def test_a_balloon_beside_no_loan_keeps_its_sign(tvm):
    assert suggestions(tvm("batch --solve pmt", "n,i,pv,Balloon\n2,5,0,100\n").err) == ["--column 'fv=Balloon'"]


def test_a_column_that_the_answers_replace_is_named(tvm):
    assert "replace the column Payment" in tvm("batch --solve pmt", "n,i,pv,Payment\n1,10,100,-111\n").err
    assert tvm("batch --solve pmt", "n,i,pv,Payment\n1,10,100,\n").err == ""


def test_the_suggestion_for_rates_that_are_fractions(tvm):
    text = "n,rate,pv\n1,0.1,100\n"
    (suggestion,) = suggestions(tvm("batch --solve pmt", text).err)
    assert float(tvm(f"batch --solve pmt {suggestion}", text).rows[0]["pmt"]) == near(-110, 1e-12)


@pytest.mark.parametrize(
    "text, level",
    [
        ("term,i,pv\n36,6,1000\n", "warning"),
        ("n,i,pv\n3,0.06,1000\n", "warning"),
        ("n,i,pv,Balloon\n3,6,1000,100\n", "warning"),
        ("n,i,pv,fv\n3,6,1000,100\n", "warning"),
        ("n,int_rate,loan_amnt\n3,6,1000\n", "note"),
        ("id,n,i,fv\nA,3,6,1000\n", "note"),
    ],
)
@pytest.mark.parametrize("way", ["", "--run solve"])
def test_a_doubt_is_a_warning_and_a_fact_is_a_note(tvm, text, level, way):
    run = tvm(f"batch {way} --solve pmt", text)
    assert (run.code, run.err.partition(":")[0], "warning" in run.err) == (0, level, level == "warning")


@pytest.mark.parametrize(
    "target, options, text, expected",
    [
        ("i", "--py 12", "loan_amnt,term,int_rate,installment\n1200,1,5,-1212\n", 12),
        ("fv", "", "n,i,pv,Payment,fv\n1,10,100,-10,n/a\n", -100),
        ("fv", "", "Term (months),i,pmt\n6,0,-1\n", 6),
        ("fv", "--py 4", "Term (months),i,pmt\n6,0,-1\n", 2),
        ("fv", "--i 0", "n,loan_amnt,installment\n2,100,-10\n", -80),
        ("n", "--i 0", "loan_amnt,installment,term\n100,-10,7\n", 10),
        ("pmt", "", "n,int_rate,principal,loan_amnt\n1,0,100,n/a\n", -100),
    ],
)
@pytest.mark.parametrize("way", ["", "--run solve"])
def test_both_ways_of_solving_read_a_file_alike(tvm, target, options, text, expected, way):
    assert tvm.json(f"batch {way} --solve {target} {options}", text)[target] == near(expected, 1e-12)


@pytest.mark.parametrize("way", ["", "--run solve"])
def test_both_ways_of_solving_refuse_alike(tvm, way):
    assert "no column for pv" in tvm.error(f"batch {way} --solve pmt", "n,i,Owed\n1,5,100\n")
    assert "one sign" in tvm.error(f"batch {way} --solve fv --py 12", LOANS)


@pytest.mark.parametrize("way", ["", "--run solve"])
def test_a_savers_own_signs_are_answered_with_a_warning(tvm, way):
    run = tvm(f"batch {way} --solve fv --py 12", "name,principal,pmt,months,i\nA,-1000,-100,2,120\n")
    assert (run.code, float(run.rows[0]["fv"])) == (0, pytest.approx(1420)) and "one sign" in run.err
