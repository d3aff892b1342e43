"""Loan tapes as lenders store them."""

import math
import random
import shlex
from fractions import Fraction

import pytest
from oracle import near

TAPE = "id,loan_amnt,term,int_rate,installment\nA,5000, 36 months,10.65%,162.87\nB,1200,12 months,0%,100\n"


def payment(pv, percent, n):
    rate = Fraction(percent) / 1200
    return Fraction(pv) / sum((1 + rate) ** -k for k in range(1, n + 1))


def cures(err):
    return [line for line in err.splitlines() if line.startswith("--")]


def column(run, name):
    return [float(row[name]) for row in run.rows]


def test_usual_titles_are_taken_with_a_note(tvm):
    run = tvm("batch --solve pmt --py 12", TAPE)
    assert column(run, "pmt") == near([-float(payment(5000, "10.65", 36)), -100], 1e-12)
    assert "int_rate is taken as i, loan_amnt is taken as pv" in run.err
    assert column(run, "installment") == [162.87, 100]


def test_a_usual_title_is_not_taken_where_the_run_needs_none(tvm):
    run = tvm("batch --solve fv", "n,i,pmt,principal\n2,10,-100,5000\n")
    assert column(run, "fv") == near([210]) and "principal is not used" in run.err


def test_a_tape_with_every_figure_must_say_what_to_solve(tvm):
    assert "which register" in tvm.error("batch --py 12", TAPE)


def test_all_missing_columns_are_named_at_once_with_their_candidates(tvm):
    text = "Loan amt outstanding,Remaining term,Current rate\n1000,12,6\n"
    err = tvm.error("batch --solve pmt --py 12", text)
    assert "no column for n, i or pv" in err
    (cure,) = cures(err)
    assert column(tvm(f"batch --solve pmt --py 12 {cure}", text), "pmt") == near([-float(payment(1000, 6, 12))], 1e-12)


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


def test_positive_payments_get_one_message_and_its_cure_is_right(tvm):
    run = tvm("batch --solve i --py 12", TAPE)
    assert run.code == 1 and run.err.count("both positive") == 1
    (cure,) = cures(run.err)
    cured = tvm(f"batch --solve i --py 12 {cure}", TAPE)
    first, second = (row["i"] for row in cured.rows)
    assert (cured.code, float(payment(5000, first, 36)), float(second)) == (0, near(162.87, 1e-12), 0)


def test_three_amounts_of_one_sign_have_two_readings(tvm):
    text = "n,pv,pmt,fv\n1,100,10,121\n"
    found = [column(tvm(f"batch --solve i {cure}", text), "i") for cure in cures(tvm("batch --solve i", text).err)]
    assert found == [near([31], 1e-12), near([11], 1e-12)]


def test_one_row_of_the_wrong_sign_is_only_a_bad_row(tvm):
    run = tvm("batch --solve i", "n,pv,pmt\n1,100,110\n1,100,-110\n1,100,-120\n")
    assert "the first is line 2" in run.err and not cures(run.err)


def test_positive_payments_do_not_grow_a_loan_in_silence(tvm):
    line = "batch --solve fv --py 12"
    text = "loan_amnt,term,int_rate,installment\n1200,6,0,100\n"
    repaid, added = cures(tvm.error(line, text))
    assert [column(tvm(f"{line} {cure}", text), "fv") for cure in (repaid, added)] == [[-600], [-1800]]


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


RUNS = [
    ("bond", {"coupon": "6", "years": "1", "yield": "4"}, "price", 3 / 1.02 + 103 / 1.02**2),
    ("days", {"start": "2024-02-01", "end": "2024-03-01"}, "days", 29),
    ("rate", {"i": "10", "cy": "2"}, "effective", 10.25),
    ("annuity", {"n": "2", "i": "10", "pmt": "100"}, "fv", 210),
    ("lump", {"n": "2", "i": "10", "pv": "100"}, "fv", 121),
    ("depreciation", {"cost": "1000", "salvage": "100", "life": "5"}, "total", 900),
    ("amort", {"pv": "2100", "i": "10", "n": "2"}, "interest", 320),
    (
        "amort",
        {"pv": "3650", "i": "10", "n": "1", "loan-date": "2025-01-01", "start": "2025-04-11", "basis": "act/365"},
        "interest",
        100,
    ),
    ("apr", {"pv": "1000", "i": "12", "n": "1", "py": "12", "fee": "10"}, "apr_us", 1200 * 20 / 990),
    ("payoff", {"pv": "1000", "i": "5", "loan-date": "2025-01-01", "on": "2026-01-01"}, "payoff", 1050),
    ("irr", {"flows": "-100 110"}, "irr", 10),
]


@pytest.mark.parametrize("command, cells, key, expected", RUNS)
def test_a_command_runs_on_each_row(tvm, command, cells, key, expected):
    first, *others = cells
    good, bad = ",".join(cells.values()), ",".join(["n/a", *map(cells.get, others)])
    run = tvm(f"batch --run {command}", f"id,{','.join(cells)}\nA,{good}\nB,{bad}\nC,{good}\n")
    assert run.code == 1 and "1 of 3 rows" in run.err
    assert run.out.startswith("id,") and run.out.splitlines()[0].endswith(",note")
    one, failed, same = run.rows
    assert float(one[key]) == near(expected, 1e-12) and same == one | {"id": "C"}
    assert failed[key] == "" and failed["note"] and cells[first] in [cell.lstrip("'") for cell in one.values()]


@pytest.mark.parametrize("command, cells, key, expected", [each for each in RUNS if each[0] not in ("days", "irr")])
def test_an_option_stands_in_for_a_column(tvm, command, cells, key, expected):
    first, *others = cells
    options = " ".join(f"--{name} {shlex.quote(cells[name])}" for name in others)
    assert tvm.json(f"batch --run {command} {options}", f"{first}\n{cells[first]}\n")[key] == near(expected, 1e-12)


def test_a_run_reads_cells_as_the_file_writes_them(tvm):
    text = "Name;Start;End\nA;01.02.2024;01.03.2024\nTotal;;\nB;01.02.2024;13.02.2024\n"
    assert [row["days"] for row in tvm("batch --run days --digits 2", text).rows] == ["29", "", "12"]
    run = tvm("batch --run amort --py 12", "loan_amnt;int_rate;term\n1.200,00 €;12,0 %;1 months\n")
    assert column(run, "interest") == [12]
    row = tvm.json("batch --run apr", "id;pv;i;n\n7;1.000,50 €;9,5 %;2y\n")
    assert [row[key] for key in ("id", "pv", "i", "n")] == ["7", 1000.5, 9.5, "2y"]


@pytest.mark.parametrize(
    "line, says",
    [
        ("--run bnd", "Did you mean bond"),
        ("--run days --solve i", "does not go with"),
        ("--run days --basis nonsense", "nonsense"),
        ("--run depreciation", "no column for cost"),
        ("--run npv", "--column flows="),
    ],
)
def test_a_run_that_cannot_start(tvm, line, says):
    assert says in tvm.error(f"batch {line}", "a,b\n1,2\n")


def test_one_long_term_among_short_ones_looks_like_months(tvm):
    assert "60 in term is that many years" in tvm("batch --solve pmt", "term,i,pv\n12,5,100\n60,5,100\n").err


def test_a_balloon_beside_no_loan_keeps_its_sign(tvm):
    assert "add --column 'fv=Balloon'" in tvm("batch --solve pmt", "n,i,pv,Balloon\n2,5,0,100\n").err


def test_a_column_that_the_answers_replace_is_named(tvm):
    assert "replace the column Payment" in tvm("batch --solve pmt", "n,i,pv,Payment\n1,10,100,-111\n").err
    assert tvm("batch --solve pmt", "n,i,pv,Payment\n1,10,100,\n").err == ""


def test_the_cure_for_rates_that_are_fractions(tvm):
    tape = "n,rate,pv\n1,0.1,100\n"
    cure = tvm("batch --solve pmt", tape).err.partition("or add ")[2]
    assert float(tvm(f"batch --solve pmt {cure}", tape).rows[0]["pmt"]) == near(-110, 1e-12)
