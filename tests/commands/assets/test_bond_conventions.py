"""Each of a bond's conventions, against QuantLib's recorded figures or a direct sum."""

import csv

import pytest
from oracle import ROOT, near

with (ROOT / "tests/fixtures/quantlib-bonds.csv").open() as file:
    RECORDED = list(csv.DictReader(file))


@pytest.mark.parametrize("row", RECORDED, ids=lambda row: f"{row['settle']}-{row['basis']}")
def test_quantlib_agrees(tvm, row):
    terms = " ".join(f"--{name} {row[name]}" for name in ("settle", "maturity", "freq", "basis", "coupon"))
    bond = tvm.json(f"bond {terms} --yield {row['yield']}")
    for key in ("price", "accrued", "modified", "convexity"):
        if row[key] is not None:
            assert bond[key] == pytest.approx(float(row[key]), rel=1e-11, abs=1e-11)
    assert tvm.json(f"bond {terms} --price {row['price']}")["yield"] == pytest.approx(float(row["yield"]), abs=1e-9)


@pytest.mark.parametrize(("basis", "length"), [("act/act", 181), ("act/360", 180), ("act/365", 182.5)])
def test_the_basis_sets_the_length_of_a_period(tvm, basis, length):
    bond = tvm.json(f"bond --coupon 6 --yield 5 --settle 2027-03-16 --maturity 2030-07-15 --basis {basis}")
    assert bond["accrued"] == near(3 * 60 / length)


def test_a_call_between_coupons_pays_accrued_interest(tvm):
    bond = tvm.json("bond --coupon 8 --freq 1 --years 10 --yield 5 --call 101@2.5")
    assert bond["price_to_worst"] == near(8 / 1.05 + 8 / 1.05**2 + (101 + 4) / 1.05**2.5)


def test_the_price_to_worst_is_the_lowest(tvm):
    bond = tvm.json("bond --coupon 8 --freq 1 --years 3 --yield 5 --call 110@1 --call 100@2")
    assert bond["price_to_worst"] == near(8 / 1.05 + 108 / 1.05**2)


def test_the_last_periods_yield_is_a_yearly_rate(tvm):
    bond = tvm.json("bond --coupon 8 --freq 4 --years 0.125 --price 99")
    assert bond["yield"] == near(100 * (102 / (99 + 1) - 1) / 0.125)


def test_the_first_coupon_counts_net_of_the_interest_bought(tvm):
    rows = tvm.json("bond --coupon 8 --years 1.75 --yield 6 --schedule")["rows"]
    assert [row["coupon"] for row in rows] == [2, 4, 4, 4]
