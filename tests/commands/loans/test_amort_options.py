"""`amort` on real dates as it is typed, against figures worked by hand."""

import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

import tvmcalc

LOAN = "amort --pv 1200 --i 12 --py 12"
ODD = "--loan-date 2027-01-10 --start 2027-03-01"


def column(tvm, options, key):
    return [row[key] for row in tvm.json(f"{LOAN} {options}")["rows"]]


@pytest.mark.parametrize(
    ("options", "dates"),
    [
        ("--loan-date 2027-01-30", "02-28 03-30 04-30"),
        ("--loan-date 2027-01-31", "02-28 03-31 04-30"),
        ("--loan-date 2027-01-10 --begin", "01-10 02-10 03-10"),
        ("--loan-date 2027-01-10 --defer 2", "04-10 05-10 06-10"),
        ("--loan-date 2027-01-10 --due-day 1", "03-01 04-01 05-01"),
        ("--start 2027-02-28 --due-day 29", "02-28 03-29 04-29"),
        ("--start 2027-01-15 --py 24", "01-15 01-31 02-15"),
        ("--start 2027-02-28 --py 24 --due-day 13", "02-28 03-13 03-28"),
        ("--start 2027-01-15 --defer 1.5", "01-15 02-15 03-15"),
        ("--loan-date 01/02/2027 --dates dmy", "03-01 04-01 05-01"),
    ],
)
def test_the_dates(tvm, options, dates):
    assert column(tvm, f"--n 3 {options}", "date") == [f"2027-{day}" for day in dates.split()]


@pytest.mark.parametrize(
    ("options", "interest"),
    [
        (ODD, 12 + 144 * 22 / 365),
        (f"{ODD} --odd-days simple --odd-basis act/360", 12 + 144 * 22 / 360),
        (f"{ODD} --odd-days prepaid", 12),
        ("--loan-date 2027-02-10 --start 2027-03-01", 144 * 19 / 365),
        (f"{ODD} --basis act/365", 144 * 50 / 365),
        (f"{ODD} --basis act/360", 144 * 50 / 360),
        (f"{ODD} --basis act/364", 144 * 50 / 364),
        (f"{ODD} --basis act/365.25", 144 * 50 / 365.25),
        (f"{ODD} --basis 30/360", 144 * 51 / 360),
        ("--loan-date 2027-12-20 --basis act/act", 144 * (12 / 365 + 19 / 366)),
        ("--start 2027-03-01 --basis act/365", 144 * 28 / 365),
    ],
)
def test_the_first_period_earns(tvm, options, interest):
    assert column(tvm, f"--n 4 {options}", "interest")[0] == round(interest, 2)


def test_odd_days_are_prepaid_at_a_rounded_per_diem(tvm):
    loan = tvm.json(f"{LOAN} --n 4 {ODD} --odd-days prepaid")
    assert (loan["prepaid_interest"], loan["payment"]) == (round(22 * 0.39, 2), 307.54)


@pytest.mark.parametrize(
    ("options", "payments"),
    [
        ("--n 3 --interest-only 2", [12, 12, 1212]),
        ("--n 13 --interest-only 1y", [12] * 12 + [1212]),
        ("--pmt 700 --interest-only 1", [12, 700, 517.12]),
        ("--n 3 --method principal", [412, 408, 404]),
        ("--n 3 --method principal --fv 600", [212, 210, 208]),
        ("--n 3 --method principal --rate-change 24@3", [412, 408, 408]),
        ("--n 3 --method principal --missed 2", [412, 0, 816.08]),
        ("--n 3 --method flat", [412, 412, 412]),
        ("--n 3 --method flat --extra 200@1 --on-extra recast", [612, 312, 312]),
        ("--n 4 --i 0 --extra 300@1", [600, 300, 300]),
        ("--n 4 --i 0 --extra 300@1 --on-extra recast", [600, 200, 200, 200]),
        ("--n 4 --i 0 --extra 150@2..", [300, 450, 450]),
        ("--n 2 --i 0 --rate-change 12@2", [600, 606]),
        ("--n 2 --i 0 --rate-change 12@2 --on-rate-change keep", [600, 600, 6.06]),
        ("--n 4 --unit 1", [308, 308, 308, 306]),
        ("--n 2 --unit 0.05", [609, 609.05]),
    ],
)
def test_the_payments(tvm, options, payments):
    assert column(tvm, options, "payment") == payments


def test_the_payment_is_the_first_that_repays(tvm):
    assert tvm.json(f"{LOAN} --n 3 --interest-only 2")["payment"] == 1212
    assert "First payment" in tvm(f"{LOAN} --n 3 {ODD} --method flat --format table").out
    assert "First payment" not in tvm(f"{LOAN} --n 3 --loan-date 2027-01-10 --method flat --format table").out


def test_days_come_only_with_a_basis_and_add_up_by_year(tvm):
    assert "days" not in tvm(f"{LOAN} --n 4 {ODD}").rows[0]
    assert column(tvm, "--n 4 --loan-date 2027-11-10 --basis act/365 --by year", "days") == [30, 91]


def test_a_residual_falls_due_a_period_after_the_last_payment_in_advance(tvm):
    lease = "--n 2 --begin --fv 600 --loan-date 2027-01-10 --basis act/360"
    assert column(tvm, lease, "balance")[-1] == round(600 / (1 + 0.12 * 28 / 360), 2)


def test_today_is_a_loan_date(tvm):
    assert column(tvm, "--n 2 --loan-date today --begin", "date")[0] == str(date.today())


def test_everything_at_once_is_drawn(tvm):
    events = "--extra 50@2.. --on-extra recast --rate-change 9@4 --missed 3 --interest-only 1 --fv 200"
    run = tvm(f"{LOAN} --n 14 {ODD} --basis act/360 {events} --by year --plot --format table")
    assert run.code == 0 and "What each payment goes to" in run.out + run.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--loan-date 2027-03-01 --start 2027-02-01", "the first payment, on 2027-02-01, is before the loan date"),
        ("--basis act/365", "--basis needs the loan's dates"),
        ("--due-day 5", "--due-day needs the loan's dates"),
        (f"{ODD} --due-day 32", "32 is no day of a month"),
        (f"{ODD} --due-day 5", "not on --due-day 5"),
        (f"{ODD} --due-day 1 --py 26", "--due-day has no meaning with 26"),
        ("--start 2027-03-01 --odd-days prepaid", "--odd-days needs the day that interest starts"),
        ("--odd-basis act/360", "--odd-basis needs the day that interest starts"),
        (f"{ODD} --basis act/365 --odd-days simple", "--odd-days does not go with --basis"),
        (f"{ODD} --basis act/365 --odd-basis act/360", "--odd-basis does not go with --basis"),
        (f"{ODD} --basis act/365 --cy 2", "--basis does not go with --cy"),
        (f"{ODD} --basis act/365 --quote discount", "--basis does not go with --quote"),
        (f"{ODD} --basis act/365 --hold 1", "--basis does not go with --hold"),
        (f"{ODD} --basis act/365 --n 4.5", "--basis needs a whole number of payments"),
        (f"{ODD} --quote discount", "--quote discount does not give"),
        (f"{ODD} --defer 2", "--defer disagrees"),
        (f"{ODD} --begin", "--begin disagrees"),
        ("--loan-date 2027-01-10 --defer 1.5", "--defer of 1.5 periods falls on no date"),
        (f"{ODD} --sinking-fund 3", "--sinking-fund does not go with --loan-date"),
        ("--start 2027-03-01 --basis act/365 --sinking-fund 3", "--sinking-fund does not go with --basis"),
        ("--interest-only 1 --sinking-fund 3", "--sinking-fund does not go with --interest-only"),
        ("--method flat --sinking-fund 3", "--sinking-fund does not go with --method flat"),
        ("--on-extra recast --sinking-fund 3", "--sinking-fund does not go with --on-extra recast"),
        ("--interest-only 4", "--interest-only 4 leaves none"),
        ("--interest-only 1 --begin", "--interest-only does not go with --begin"),
        ("--method principal --pmt 300", "--method principal does not go with --pmt"),
        ("--method principal --g 2", "--method principal does not go with --g"),
        ("--method principal --fv 2000", "--fv cannot be more than --pv"),
        ("--method flat --on-rate-change keep", "--method flat does not go with --on-rate-change keep"),
        ("--method flat --begin", "--method flat does not go with --begin"),
        ("--unit 0", "--unit is 0"),
        ("--unit 1 --round none", "--unit has no meaning"),
    ],
)
def test_what_has_no_meaning_is_refused_by_name(tvm, options, message):
    assert message in tvm.error(f"{LOAN} --n 4 {options}")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--n 4 --rate-change 500@2 --on-rate-change keep", "at the new rate"),
        ("--n 4 --fv 1200 --extra 400@1 --on-extra recast", "payment 2 would be negative"),
        ("--pmt 5 --extra 5", "even with the extras"),
        (f"--pmt 11 {ODD} --basis act/365", "does not keep up with the interest"),
    ],
)
def test_a_loan_without_a_schedule_says_why(tvm, options, cause):
    assert cause in tvm.error(f"{LOAN} {options}", code=1)


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ("--loan-date 2027-01-30 --start 2027-02-28", "--due-day 30 keeps the loan's day"),
        (f"{ODD} --basis act/365 --extra 100@2027-03-15", "is paid on 2027-04-01"),
        (f"{ODD} --basis act/365 --rate-change 9@2027-03-15", "the whole period that ends on 2027-04-01"),
        ("--fv 1230 --rate-change 0@2", "payment 2 is negative"),
        ("--on-extra recast", "changes nothing without --extra"),
    ],
)
def test_a_likely_surprise_is_noted(tvm, options, note):
    assert note in tvm(f"{LOAN} --n 4 {options}").err


def test_python():
    loan = tvmcalc.amort(pv=1200, i=12, py=12, n=4, loan_date=date(2027, 1, 10), basis="act/360", interest_only=3)
    assert (loan.rows[0].days, loan.rows[0].payment, loan.payment) == (31, Decimal("12.40"), Decimal("1212.00"))


def test_each_row_of_a_batch(tvm):
    rows = "pv,i,n,py,loan-date,basis\n1200,12,1,12,2027-01-10,act/360\n1200,12,1,12,,\n"
    assert [row["interest"] for row in tvm("batch --run amort", rows).rows] == ["12.40", "12.00"]


def test_a_plain_schedule_loads_nothing_for_dates_files_or_the_apr():
    probe = "import sys; from tvmcalc.__main__ import main; main(); print(*sys.modules, file=sys.stderr)"
    line = [sys.executable, "-c", probe, *LOAN.split(), "--n", "4"]
    loaded = subprocess.run(line, capture_output=True, text=True, check=True).stderr.split()
    assert "tvmcalc.core.loans.amortize" in loaded
    assert not {name.rpartition(".")[2] for name in loaded} & {"dates", "daily", "tables", "apr", "locale"}


def test_a_date_years_into_a_monthly_schedule(tvm):
    rows = tvm.json("amort --pv 6000 --i 0 --py 12 --n 60 --start 2027-01-15 --extra 7@2030-03-10")["rows"]
    assert [row["date"] for row in rows if row["payment"] == 107] == ["2030-03-15"]


def test_a_solved_term_accrues_each_periods_own_days(tvm):
    # At 0.1 % a day, 1000 grows to 1100 in the first 100 days, and the 555 left to 571.65 in the next 30.
    terms = "--pv 1000 --i 36.5 --py 12 --loan-date 2026-12-22 --start 2027-04-01 --basis act/365"
    report = tvm.json(f"amort {terms} --pmt 545")
    assert [row["payment"] for row in report["rows"]] == [545, 545, 27.48]
    assert len(tvm.json(f"amort {terms} --pmt 545 --extra 10@1 --on-extra recast")["rows"]) == 3


def test_a_rate_that_takes_exactly_all_the_money(tvm):
    terms = "--pv 1000 --i -720 --py 12 --n 2 --loan-date 2027-01-01 --start 2027-02-20 --basis act/360"
    assert "takes all the money" in tvm.error(f"amort {terms}")


def test_savings_in_the_registers_are_not_read_as_a_loan_in_silence(tvm):
    saved = "n=3 i=10 pv=-1000 pmt=-100 solve fv"
    for command in ("balance --after 2", "amort", "apr"):
        assert "registers hold savings" in tvm(f"'{saved}; {command}'").err
    assert "try: savings --to 2" in tvm(f"'{saved}; balance --after 2'").err
    assert tvm(f"'{saved}; savings --to 2' --json").lines[-1]["balance"] == 1420
    for script in (f"{saved}; amort --pv 900", "n=3 i=10 pv=1000 pmt=-100 solve fv; amort"):
        assert "hold savings" not in tvm(f"'{script}'").err
