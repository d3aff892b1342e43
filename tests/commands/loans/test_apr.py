"""`apr` as it is typed, against its equations solved by bisection."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

import tvmcalc

LOAN = "apr --pv 1200 --i 12 --py 12 --n 3"
FLOWS = "apr 1000@2027-01-10 -520x2@2027-03-01 --py 12"
ODD = "--loan-date 2027-01-10 --start 2027-03-01"


def root(worth):
    low, high = 0, 5
    for _ in range(60):
        middle = (low + high) / 2
        if worth(middle) > 0:
            low = middle
        else:
            high = middle
    return low


def us_rate(financed, payments, odd_days=0):
    """The payments are a month apart, and the first is a month and `odd_days` after the loan."""

    def worth(i):
        return sum(paid / (1 + i) ** t for t, paid in enumerate(payments, 1)) / (1 + i * odd_days / 30) - financed

    return pytest.approx(1200 * root(worth), rel=1e-11)


def eu_rate(flows):
    return pytest.approx(100 * root(lambda x: -sum(amount / (1 + x) ** t for amount, t in flows)), rel=1e-11)


def test_dated_flows(tvm):
    report = tvm.json(FLOWS)
    assert report["apr_us"] == us_rate(1000, [520, 520], 22)
    assert report["apr_eu"] == eu_rate([(1000, 0), (-520, 1 / 12 + 22 / 365), (-520, 2 / 12 + 22 / 365)])
    assert [report[key] for key in ("amount_financed", "finance_charge", "total_of_payments")] == [1000, 40, 1040]
    for rule in ("us", "eu"):
        assert float(tvm(f"{FLOWS} --rule {rule}").out) == pytest.approx(report[f"apr_{rule}"])


def test_py_is_the_unit_period(tvm):
    flows = "apr 1000@2027-01-10 -520@2027-02-10 -520@2027-03-10"
    assert tvm.json(flows)["unit_period"] == "a month"
    assert tvm.json(f"{flows} --py 26")["first_period"] == pytest.approx(31 / 14)


def test_flows_from_a_file_and_in_the_lenders_signs(tvm):
    Path("flows.csv").write_text("Date,Amount\n2027-01-10,-1000\n2027-03-01,520\n")
    assert tvm.json("apr --file flows.csv 520@2027-04-01 --py 12")["apr_us"] == us_rate(1000, [520, 520], 22)
    rows = "Date,Type,Amount\n2027-01-10,lent,1000\n2027-02-10,paid,1010\n2027-02-11,tax,70\n"
    assert tvm.json("apr --received Type=lent --paid Type=paid", rows)["apr_us"] == 12


def test_the_eu_counts_from_the_first_drawdown(tvm):
    report = tvm.json("apr -50@2027-01-25 1000@2027-02-05 -510x2@2027-03-01 --py 12")
    assert report["apr_eu"] == eu_rate([(-50, -11 / 365), (1000, 0), (-510, 24 / 365), (-510, 1 / 12 + 24 / 365)])


def test_a_month_end_half_a_month_after_the_15th_is_the_last_day(tvm):
    report = tvm.json("apr 1000@2027-01-15 -510x2@2027-02-15 --py 24")
    assert report["apr_us"] == pytest.approx(
        2400 * root(lambda i: 510 / (1 + i) ** 2 + 510 / (1 + i) ** 3 / (1 + i / 15) - 1000)
    )


def test_guess_picks_among_several(tvm):
    flows = "apr 100@2027-01-01 -230@2028-01-01 132@2029-01-01"
    assert [tvm.json(f"{flows} {guess}")["apr_us"] for guess in ("", "--guess 19")] == [10, 20]


@pytest.mark.parametrize(
    ("options", "financed", "payments", "odd_days"),
    [
        ("--fee 20 --fee 10", 1170, [408.03, 408.03, 408.02], 0),
        ("--fee pv*2%", 1176, [408.03, 408.03, 408.02], 0),
        ("--fee 20@0", 1180, [408.03, 408.03, 408.02], 0),
        ("--fee 20@2027-01-10 --loan-date 2027-01-10", 1180, [408.03, 408.03, 408.02], 0),
        ("--fee 5@1..2", 1200, [413.03, 413.03, 408.02], 0),
        ("--fee 5@2..", 1200, [408.03, 413.03, 413.02], 0),
        ("--fee 5@2027-02-20 --loan-date 2027-01-10", 1200, [408.03, 413.03, 408.02], 0),
        (f"{ODD} --odd-days prepaid", 1200 - 22 * 0.39, [408.03, 408.03, 408.02], 22),
        (f"{ODD} --odd-days prepaid --odd-basis act/360", 1200 - 22 * 0.4, [408.03, 408.03, 408.02], 22),
        (f"{ODD} --basis act/360 --interest-only 2", 1200, [20, 12.4, 1212], 22),
        ("--loan-date 2027-01-10 --due-day 1 --method flat", 1200, [420.68, 412, 412], 22),
        ("--method principal --fv 600", 1200, [212, 210, 808], 0),
        ("--method principal --fv 606 --hold 1", 1200, [212, 210, 208, 606], 0),
        ("--method principal --fv 606 --hold 1 --missed 1 --no-adjust", 1200, [0, 212.12, 210.12, 820.12], 0),
        ("--method principal --rate-change 24@3", 1200, [412, 408, 408], 0),
        ("--method principal --missed 2", 1200, [412, 0, 816.08], 0),
        ("--method flat --extra 200@1 --on-extra recast", 1200, [612, 312, 312], 0),
        ("--i 0 --rate-change 12@3 --on-rate-change keep", 1200, [400, 400, 400, 4.04], 0),
        ("--unit 1 --round up --no-adjust", 1200, [409, 409, 409], 0),
    ],
)
def test_a_loan_is_its_schedule_and_its_fees(tvm, options, financed, payments, odd_days):
    report = tvm.json(f"{LOAN} {options}")
    assert report["apr_us"] == us_rate(financed, payments, odd_days)
    assert report["finance_charge"] == round(sum(payments) - financed, 2)


def test_a_loan_needs_no_rate_where_its_payments_are_given(tvm):
    offer = "apr --pv 1200 --py 12 --n 3 --pmt 310 --fv 300"
    assert tvm.json(f"{offer} --fee 20 {ODD}")["apr_us"] == us_rate(1180, [310, 310, 610], 22)
    assert tvm.json("", "n=3 py=12 pv=1200 pmt=-410 i?\napr --pmt 420")["apr_us"] == us_rate(1200, [420] * 3)


@pytest.mark.parametrize("dates", ["", "--loan-date 2027-01-10"])
def test_a_single_payment_after_a_year_has_a_year_as_its_unit(tvm, dates):
    report = tvm.json(f"apr --pv 1000 --pmt 1155 --n 1 --py 12 --defer 17 {dates}")
    assert (report["unit_period"], report["apr_us"]) == ("a year", 10)


@pytest.mark.parametrize(
    ("options", "tolerance", "verdict"),
    [
        ("--disclosed 12.1", 0.125, True),
        ("--disclosed 12.2", 0.125, False),
        ("--disclosed 12.2 --n 5 --method principal", 0.25, True),
    ],
)
def test_a_disclosed_rate(tvm, options, tolerance, verdict):
    report = tvm.json(f"{LOAN} {options}")
    assert (report["tolerance"], report["within_tolerance"]) == (tolerance, verdict)


def test_the_table_says_what_was_counted_and_what_is_claimed(tvm, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    table = tvm(f"{LOAN} --fee 20 --fee 5@1.. --format table").out
    said = [
        "less 20.00",
        "3 payments, with 15.00 of fees",
        "a month",
        "not compounded",
        "Neither is proof of compliance",
    ]
    assert [text for text in said if text not in table] == []


@pytest.mark.parametrize(
    ("line", "note"),
    [
        (f"{LOAN} --pmt 300 --no-adjust", "which is not counted"),
        (f"{LOAN} --pmt 450", "without i, the payments count as they are given"),
        (f"{LOAN} {ODD} --fee 5@2027-03-15", "counted with the payment on 2027-04-01"),
        ("apr 1000@2027-01-10 -400x2@2027-02-10 --py 12", "the payments total less than the amount financed"),
    ],
)
def test_a_likely_mistake_is_noted(tvm, line, note):
    assert note in tvm(line).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{LOAN} --fee 1200", "use up the whole loan"),
        (f"{FLOWS} -1000@2027-01-10", "use up the whole loan"),
        (f"{LOAN} --fee 2%", "type 'pv*2%'"),
        (f"{LOAN} --fee 5@1..4", "payment 4 of --fee is outside the schedule"),
        (f"{LOAN} --n 1 --begin", "nothing is paid after the day of the loan"),
        (f"{LOAN} --rule eu --disclosed 12", "--disclosed does not go with --rule eu"),
        (f"{FLOWS} --fee 5", "--fee describes a loan"),
        (f"{FLOWS} --basis act/365", "--basis describes a loan"),
        (f"{FLOWS} --i 5", "--i describes a loan"),
        ("apr 1000 -1100", "1000 needs a date"),
        ("apr 1000@2027-01-10 50@2027-02-10", "the flows have no payment"),
        ("apr --pv 1200 --n 3", "Set i, or both n and pmt"),
        ("apr --pv 1200 --n 3.5 --pmt 400", "must be whole"),
        ("apr --pv 1200 --n 3 --pmt 410 --interest-only 1", "--interest-only needs the loan's rate"),
    ],
)
def test_bad_input(tvm, line, message):
    assert message in tvm.error(line)


def test_python():
    assert tvmcalc.apr({date(2027, 1, 15): 1000, date(2027, 7, 15): -1050}, rule="us").apr == Decimal(10)
    assert float(tvmcalc.apr(pv=1200, pmt=410, n=3, py=12, fee=[20, (5, 2)]).apr_us) == us_rate(1180, [410, 415, 410])


def test_each_row_of_a_batch(tvm):
    rows = tvm("batch --run apr --py 12", "pv,pmt,n,fee\n1200,410,3,20\n1200,410,3,1200\n").rows
    assert float(rows[0]["apr_us"]) == us_rate(1180, [410] * 3)
    assert "use up the whole loan" in rows[1]["note"]


@pytest.mark.parametrize(("hold", "tolerance"), [(1, 0.125), (3, 0.25)])
def test_a_balloon_after_a_longer_wait_makes_a_loan_irregular(tvm, hold, tolerance):
    assert tvm.json(f"apr pv=1000 pmt=50 n=12 py=12 fv=500 hold={hold} rule=us disclosed=12")["tolerance"] == tolerance
