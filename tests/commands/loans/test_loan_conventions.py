"""Each of a schedule's conventions, against figures worked by hand."""

from fractions import Fraction


def payments(loan):
    return [row["payment"] for row in loan["rows"]]


def test_the_payment_is_rounded_up(tvm):
    assert tvm.json("amort --pv 1000 --i 0 --n 3")["payment"] == 333.33
    assert payments(tvm.json("amort --pv 1000 --i 0 --n 3 --round up")) == [333.34, 333.34, 333.32]


def test_the_last_payment_is_left_as_it_is(tvm):
    loan = tvm.json("amort --pv 1000 --i 0 --n 3 --no-adjust")
    assert (payments(loan), loan["balance"]) == ([333.33] * 3, 0.01)


def test_a_sinking_fund_earns_interest(tvm):
    rows = tvm.json("amort --pv 2100 --i 20 --n 2 --sinking-fund 10")["rows"]
    assert [(row["deposit"], row["fund_interest"], row["fund"]) for row in rows] == [(1000, 0, 1000), (1000, 100, 2100)]
    assert [row["interest"] for row in rows] == [420, 320]


def test_a_recast_leaves_the_balloon_owing(tvm):
    loan = tvm.json("amort --pv 1000 --fv 400 --i 0 --n 3 --rate-change 10@2")
    growth = Fraction(11, 10)
    recast = round((800 * growth**2 - 400) / (1 + growth), 2)
    assert (payments(loan)[:2], loan["balance"]) == ([200, float(recast)], 400)


def test_a_fortnight_has_14_days(tvm):
    rows = tvm.json("amort --pv 1000 --i 5 --py 26 --n 3 --start 2027-01-04")["rows"]
    assert [row["date"] for row in rows] == ["2027-01-04", "2027-01-18", "2027-02-01"]
