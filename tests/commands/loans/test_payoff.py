"""`payoff` as it is typed. The loan earns exactly 10 a day, so the figures can be worked by hand."""

from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest

import tvmcalc

LOAN = "payoff --pv 36500 --i 10 --loan-date 2027-01-01 --on 2027-01-31"
# 100 of interest and a tenth of the loan on the 11th, and then 20 days at 9.
PAYOFF = 32850 + 180


@pytest.mark.parametrize(
    ("options", "payoff"),
    [
        ("", 36800),
        ("3750@2027-01-11", PAYOFF),
        ("-3750@2027-01-11", PAYOFF),
        ("3750@2027-01-11 500@2027-02-01", PAYOFF),
        ("3750@11/01/2027 --dates dmy", PAYOFF),
        ("70x4@2027-01-08 --py 52", 36520),
        ("--on 2027-01-02", 36510),
        ("--basis act/360", 36804.17),
        ("--basis act/360 --round-per-diem", 36500 + 304.20),
        ("--basis act/360 --unit 1", 36804),
        ("--advance 3650@2027-01-21", 40150 + 310),
        ("--rate-change 20@2027-01-21", 36900),
        ("27@2027-01-11", 36773),
        ("27@2027-01-11 --unpaid add", 36573 + 200.40),
        ("36600@2027-01-11", 0),
    ],
)
def test_the_payoff(tvm, options, payoff):
    assert float(tvm(f"{LOAN} {options}").out) == pytest.approx(payoff, abs=1e-9)


def test_the_keys_and_the_rows(tvm):
    line = f"{LOAN} 27@2027-01-11 3823@2027-01-21"
    standing = tvm.json(line)
    assert [standing[key] for key in ("payoff", "balance", "accrued", "per_diem")] == [32940, 32850, 90, 9]
    assert tvm(f"{line} --schedule").out.splitlines() == [
        "date,days,payment,interest,principal,unpaid_interest,balance",
        "2027-01-11,10,27.00,27.00,0.00,73.00,36500.00",
        "2027-01-21,10,3823.00,173.00,3650.00,0.00,32850.00",
    ]
    for form in ("table", "markdown"):
        assert all(text in tvm(f"{line} --format {form}").out for text in ("32,940.00", "Unpaid"))


def test_the_payoff_is_for_today_by_default(tvm):
    assert tvm.json(f"payoff --pv 36500 --i 10 --loan-date {date.today() - timedelta(3)}")["payoff"] == 36530
    assert tvm.json("payoff 500@today --pv 900 --i 10 --loan-date today --on today --advance 1@today")["payoff"] == 401


def test_python_and_the_registers(tvm):
    paid = {date(2027, 1, 11): 3750}
    standing = tvmcalc.payoff(paid, pv=36500, i=10, loan_date=date(2027, 1, 1), on=date(2027, 1, 31))
    assert (standing.payoff, standing.rows[0].interest) == (PAYOFF, Decimal(100))
    assert tvm.json("", "pv=36500 i=10\npayoff --loan-date 2027-01-01 --on 2027-01-31")["payoff"] == 36800


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("100@2026-12-31", "the payment on 2026-12-31 is before the loan date"),
        ("--advance 100@2026-12-31", "the advance on 2026-12-31 is before the loan date"),
        ("--on 2026-12-31", "the payoff date, 2026-12-31, is before the loan date"),
        ("36600.01@2027-01-11", "0.01 more than the payoff on that day, 36,600.00"),
        ("36600@2027-01-11 5@2027-01-12", "after the loan was paid off"),
        ("100", "100 needs a date"),
        ("100x3@2027-01-11", "nothing says how often"),
        ("--rate-change 5@3", "5 in --rate-change needs a date"),
        ("--rate-change 5@2027-01-11 --rate-change 6@2027-01-11", "two rates for 2027-01-11"),
        ("--pv 0", "needs the amount of the loan"),
    ],
)
def test_bad_input(tvm, options, message):
    assert message in tvm.error(f"{LOAN} {options}")


def test_what_is_left_out_or_turned_is_noted(tvm):
    assert "1 payment is after 2027-01-31" in tvm(f"{LOAN} 5@2027-02-01").err
    assert "whatever its sign" in tvm(f"{LOAN} 5@2027-01-05 -5@2027-01-06").err


@pytest.mark.parametrize("basis", ["act/365", "act/act", "30/360"])
def test_a_schedule_piped_in_gives_its_own_rows(tvm, basis):
    terms = f"--pv 22000 --i 7.9 --loan-date 2027-01-02 --basis {basis}"
    schedule = tvm(f"amort {terms} --py 12 --n 3y --start 2027-01-31 --extra 900@7")
    replayed = tvm(f"payoff {terms} --file - --on 2031-01-01 --schedule", schedule.out).rows
    keys = ("date", "days", "interest", "balance")
    assert [[row[key] for key in keys] for row in replayed] == [[row[key] for key in keys] for row in schedule.rows]


def statement(tvm, rows, options=""):
    Path("statement.csv").write_text(rows.replace("|", "\n"), "utf-8")
    return tvm(f"{LOAN} --file statement.csv {options}")


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ("Date,Payment,Principal,Interest,Balance|2027-01-11,3750,3650,100,32850", ""),
        ("Datum;Zahlung|11.01.2027;3.750,00", "--dates dmy"),
        ("3750@2027-01-11", ""),
        ("Date,Amount|2027-01-11,3000", "750@2027-01-11"),
        ("Due Date,Paid Date,Amount Due,Amount Paid|2027-01-15,2027-01-11,400,3750", ""),
        ("Posting Date,Effective Date,Amount|2027-01-13,2027-01-11,3750", ""),
        ("Date,Amount|2027-01-01,36500|2027-01-11,-3750", ""),
        ("Date,Principal,Interest|2027-01-11,3650,100", "--column amount=Principal+Interest"),
        ("Date,Payee,Amount|2027-01-11,Lender,-3750|2027-01-12,Grocer,-80", "--where Payee=lender"),
        ("Date,Payee,Amount|2027-01-11,Lender,-3750|2027-01-12,Grocer,-80", "--paid Payee=lender"),
        ("Date,Amount|2027-01-11,-3750|2027-01-20,-3750|2027-01-22,3750", ""),
        ("Date,Memo,Amount|2027-01-11,Payment,3750|2027-01-20,Payment,3750|2027-01-22,Returned payment,3750", ""),
        ("Date,Amount,Status|2027-01-11,3750,Posted|2027-01-20,3750,Returned", ""),
        ("Date,Amount,Status|2027-01-05,3750,Returned|2027-01-11,3750,Posted|2027-01-12,-3750,Posted", ""),
    ],
)
def test_a_statement_is_read(tvm, rows, options):
    assert float(statement(tvm, rows, options).out) == PAYOFF


def test_received_rows_are_advances(tvm):
    rows = "Date,Type,Amount|2027-01-01,Draw,36500|2027-01-11,Repaid,3750|2027-01-21,Draw,3650"
    assert float(statement(tvm, rows, "--paid Type=repaid --received Type=draw").out) == 36500 + 190


@pytest.mark.parametrize(
    ("rows", "payoff"),
    [
        ("Date,Description,Amount|2027-01-11,Payment,-3750|2027-01-20,Late fee,25", PAYOFF),
        ("Date,Transaction Name,Amount|2027-01-11,Payment,3750|2027-01-20,Late fee,25", PAYOFF),
        ("Date,Details,Debit,Credit|2027-01-10,Interest,100,|2027-01-11,Direct debit,,3750", PAYOFF),
        ("Date,Amount,Status|2027-01-11,3750,Posted|2027-01-20,400,Cancelled", PAYOFF),
        ("Date,Type,Amount|2027-01-11,Payment,-3750|2027-01-21,Disbursement,3650", 36500 + 190),
    ],
)
def test_other_rows_are_refused_and_the_one_suggestion_is_right(tvm, rows, payoff):
    refusal = statement(tvm, rows)
    (suggestion,) = [line for line in refusal.err.splitlines() if line.startswith("--")]
    assert refusal.code == 2
    assert float(statement(tvm, rows, suggestion).out) == payoff


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Date,Balance|2027-01-11,3000", "no column of whole payments, only Balance"),
        ("Date,Principal|2027-01-11,3650", "no column of whole payments, only Principal"),
        ("Date,Memo,Amount|2027-01-02,Payment,400|2027-01-30,Payment (returned),400", "follows none that it could"),
        ("Date,Amount|2027-01-11,-3750|2027-01-12,-5|2027-01-20,80", "follows none that it could undo"),
        ("Amount|3750", "no column for date"),
        ("Date,Amount|2027-01-11,lots|2027-01-12,5", "line 2"),
    ],
)
def test_a_statement_that_cannot_be_trusted_is_refused(tvm, rows, message):
    refusal = statement(tvm, rows)
    assert refusal.code == 2 and message in refusal.err and "\n--where" not in refusal.err


@pytest.mark.parametrize(
    "rows",
    [
        "Date,Amount,Status|2027-01-11,3750,Posted|2027-01-20,400,Pending",
        "Date,Memo,Amount|2027-01-11,Direct debit,3750|2027-01-20,Late fee,25",
        "Date,Loan,Amount|2027-01-11,1001,3000|2027-01-11,1001,750|2027-01-11,1002,80",
        "Date,Name,Amount|2027-01-11,Loan 1,3000|2027-01-11,Loan 1,750|2027-01-15,Loan 2,80",
    ],
)
def test_rows_in_doubt_get_a_warning_whose_first_line_is_right(tvm, rows):
    run = statement(tvm, rows)
    assert run.code == 0 and "warning:" in run.err and float(run.out) < PAYOFF
    chosen = statement(tvm, rows, next(line for line in run.err.splitlines() if line.startswith("--")))
    assert float(chosen.out) == PAYOFF and "warning:" not in chosen.err


def test_parts_of_payments_count(tvm):
    assert float(statement(tvm, "Date,Type,Amount|2027-01-11,Principal,3650|2027-01-11,Interest,100").out) == PAYOFF
    rows = "Date,Principal Paid,Interest Paid|2027-01-11,3650,100"
    assert float(statement(tvm, rows, statement(tvm, rows).err.splitlines()[3]).out) == PAYOFF


def test_a_payment_with_a_fee_in_it_is_never_dropped_whole(tvm):
    run = statement(tvm, "Date,Memo,Amount|2027-01-11,Payment,3750|2027-01-20,Payment incl. late fee,425")
    assert "warning: the statement has 1 row other than payments: fee, 425 in all" in run.err and "\n--" not in run.err


def test_one_loans_payments_are_quiet(tvm):
    rows = "Date,Method,Memo,Amount|2027-01-11,ACH,Payment,3|2027-01-12,ACH,Extra payment,3|2027-02-11,Check,Payment,3"
    assert "warning" not in statement(tvm, rows).err


def test_doubts_about_a_statement_are_noted(tvm):
    assert "the column Fees is not read" in statement(tvm, "Date,Amount,Fees|2027-01-11,3775,25").err
    assert "warning: the column Gebühr is not" in statement(tvm, "Date,Amount,Gebühr|2027-01-11,3775,25").err
    assert "1 row left out" in statement(tvm, "Date,Amount|2027-01-05,|2027-01-11,3750").err
    rows = "Date,Payee,Amount|2027-01-11,Lender,-3750|2027-01-12,Grocer,-80|2027-01-13,Grocer,-20"
    assert "Grocer 100.00 in 2 rows" in statement(tvm, rows).err


def test_an_advance_counts_by_its_size(tvm):
    assert (
        tvm.json("payoff --pv 1000 --i 0 --loan-date 2027-01-01 --on 2027-03-01 --advance -50@2027-02-01")["payoff"]
        == 1050
    )


@pytest.mark.parametrize(
    ("title", "last", "note"),
    [
        ("Balance", "820.00", ""),
        ("Balance", "(820.00)", ""),
        ("Balance", "821.00", "the column Balance first differs on 2027-01-21: it has 821.00, against 820.00 here"),
        ("Opening Balance", "821.00", ""),
    ],
)
def test_a_statements_balances_are_checked(tvm, title, last, note):
    # Ten days at 0.1 % earn 10.00 on 1000, and then 9.10 on 910.
    Path("statement.csv").write_text(f"Date,Payment,{title}\n2027-01-11,100,910.00\n2027-01-21,99.10,{last}\n")
    report = tvm.json("payoff --file statement.csv --pv 1000 --i 36.5 --loan-date 2027-01-01 --on 2027-02-01")
    assert report["balance"] == 820 and "".join(report["notes"]) == note


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (
            "Date,Amount\n" + "2027-02-01,100\n" * 2 + "2027-02-03,-100\n" * 2 + "2027-03-01,100\n",
            "was undone on 2027-02-03",
        ),
        ("Date,Amount,Status\n" + "2027-02-01,100,Returned\n" * 2 + "2027-03-01,100,Posted\n", "is marked Returned"),
    ],
)
def test_returned_payments_that_are_alike_are_counted(tvm, text, reason):
    run = tvm("payoff --file - --pv 1000 --i 0 --loan-date 2027-01-01 --on 2027-04-01", text)
    assert float(run.out) == 900
    assert f"2 payments of 100 on 2027-02-01 are left out: each {reason}" in run.err


@pytest.mark.parametrize(
    "kinds",
    [("Principal", "Interest"), ("Tilgung", "Zinsen"), ("Loan payment", "Grocer", "Fee"), ("Rata", "Lent", "Spese")],
)
def test_no_line_is_offered_that_drops_a_part_of_a_payment_or_counts_an_unknown_kind(tvm, kinds):
    text = "Date,Type,Amount\n" + "".join(f"2025-0{month}-15,{kind},50\n" for month in (2, 3) for kind in kinds)
    said = tvm("payoff --file - --pv 1000 --i 0 --loan-date 2025-01-15 --on 2025-06-15", text).err
    assert f"{kinds[1]} 100.00 in 2 rows" in said and "\n--" not in said


def test_a_payment_can_bounce_for_two_weeks(tvm):
    rows = "Date,Memo,Amount|2027-01-02,Payment,400|2027-01-11,Payment,3750|2027-01-{},Returned,400"
    assert float(statement(tvm, rows.format(16)).out) == PAYOFF
    assert statement(tvm, rows.format(17)).code == 2


def test_a_word_that_undoes_a_payment_gets_a_warning_whose_option_counts_it(tvm):
    line = "payoff --file - --pv 1000 --i 0 --loan-date 2027-01-01 --on 2027-04-01"
    rows = "Date,Description,Amount\n2027-02-01,Payment,100\n2027-03-01,Payment,100\n2027-03-10,From tax refund,"
    (warning,) = tvm.json(line, f"{rows}100\n")["warnings"]
    assert "refund" in warning and "--all-rows" in tvm(line, f"{rows}100\n").err
    assert tvm.json(f"{line} --all-rows", f"{rows}100\n")["payoff"] == 700
    assert tvm.json(line, f"{rows}-100\n")["warnings"] == []
