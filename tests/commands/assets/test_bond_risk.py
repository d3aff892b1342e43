"""Yields at any compounding, calls, book values and convexities, against direct sums."""

from datetime import date
from math import exp

import pytest
from oracle import near

import tvmcalc


def value(flows, growth):
    return sum(amount / growth**years for years, amount in flows)


def bond_flows(years, redemption=100):
    return [(half / 2, 4) for half in range(1, int(2 * years) + 1)] + [(years, redemption)]


def yearly_growth(rate, cy):
    return exp(rate) if cy == "cont" else (1 + rate / cy) ** cy


@pytest.mark.parametrize("cy", [1, 2, 12, "cont"])
@pytest.mark.parametrize("years", [10, 0.25])
def test_a_yield_at_any_compounding(tvm, cy, years):
    def dirty(rate):
        growth = yearly_growth(rate, cy)
        return value(bond_flows(10), growth) if years == 10 else 104 / (1 + (growth**0.5 - 1) / 2)

    terms = f"bond --coupon 8 --years {years} --cy {cy}"
    found = tvm.json(f"{terms} --yield 6")
    lower, middle, higher = map(dirty, (0.0599, 0.06, 0.0601))
    assert (found["dirty_price"], found["cy"]) == (near(middle), cy)
    assert found["modified"] == near((lower - higher) / 2e-4 / middle, 1e-6)
    assert found["convexity"] == near((lower + higher - 2 * middle) / 1e-8 / middle, 1e-5)
    assert tvm.json(f"{terms} --price {found['price']}")["yield"] == near(6, 1e-12)


def test_equivalent_yields_give_one_schedule(tvm):
    terms = "bond --coupon 8 --years 3 --schedule"
    assert tvm.json(f"{terms} --yield 10.25 --cy 1")["rows"] == tvm.json(f"{terms} --yield 10")["rows"]


def test_the_macaulay_convexity_is_the_mean_square_time(tvm):
    flows = bond_flows(3)
    weighted = value([(years, amount * years**2) for years, amount in flows], 1.03**2) / value(flows, 1.03**2)
    assert tvm.json("bond --coupon 8 --years 3 --yield 6")["macaulay_convexity"] == near(weighted)
    assert tvm.json("bond --coupon 8 --years 0.25 --yield 6")["macaulay_convexity"] == 0.0625
    assert tvm.json("cashflow 0 110 121 --i 10")["macaulay_convexity"] == near(2.5)
    assert tvm.json("cashflow 0 110 144 --spot 10,20")["macaulay_convexity"] == near(2.5)


def test_new_figures_come_after_the_old_in_a_pipe(tvm):
    header = tvm("bond --coupon 8 --years 3 --yield 6 --cy 1 --call 100@2").out.splitlines()[0]
    assert header.endswith("yield_to_worst,price_to_worst,worst_at,macaulay_convexity,cy")
    assert ",convexity,yield_to_call," in header


def test_flows_of_one_sign_need_no_yield(tvm):
    assert tvm("cashflow 0 50 1050 --i 5").err == ""
    assert "no yield exists" in tvm("cashflow 0 50 1050 --i 5 --guess 5").err
    assert "no yield exists" in tvm("cashflow 100 -50 100 --i 5").err


@pytest.mark.parametrize(
    ("calls", "times"),
    [
        ("9,5,7", [5, 7, 9]),
        ("5..7", [5, 5.5, 6, 6.5, 7]),
        ("4.9..5.6,8", [5, 5.5, 8]),
        ("8.5..", [8.5, 9, 9.5]),
        ("..18mo", [0.5, 1, 1.5]),
    ],
)
def test_lists_and_ranges_of_calls(tvm, calls, times):
    found = tvm.json(f"bond --coupon 8 --years 10 --yield 6 --call 100@{calls}")
    assert (found["price_to_worst"], found["worst_at"]) == (near(value(bond_flows(times[0]), 1.03**2)), times[0])
    for years, rate in zip(times, found["yields_to_call"], strict=True):
        assert value(bond_flows(years), (1 + rate / 200) ** 2) == near(found["price"], 1e-12)


def test_a_range_in_months_keeps_its_ends(tvm):
    found = tvm.json("bond --coupon 8 --freq 12 --years 100mo --price 104 --call 100@61mo..65mo")
    assert len(found["yields_to_call"]) == 5


def test_a_range_of_dates_may_have_begun_before_settlement():
    terms = {"coupon": 8, "settle": date(2027, 3, 10), "maturity": date(2035, 6, 15), "price": 104}
    found = tvmcalc.bond(**terms, call="101@2026-01-01..2028-06-15")
    assert found == tvmcalc.bond(**terms, call="101@2027-06-15,2027-12-15,2028-06-15")
    assert found.worst_at == date(2027, 6, 15)


@pytest.mark.parametrize(
    ("options", "when"),
    [
        ("--yield 9 --call 100@5..9", 10),
        ("--yield 8 --call 100@5..9", 10),
        ("--price 100 --call 100@5..9", 10),
        ("--price 110 --call 110@2 --call 100@5,7", 5),
        # The lowest price is at year 6, and the lowest yield at the price to maturity is at year 1.
        ("--yield 6 --call 110@1 --call 100@6", 6),
        ("--price 114.8775 --call 110@1 --call 100@6", 1),
    ],
)
def test_when_the_worst_case_falls(tvm, options, when):
    assert tvm.json(f"bond --coupon 8 --years 10 {options}")["worst_at"] == when


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--years 10 --call 100@7..5", "no coupon date"),
        ("--years 10 --call 100@5.1..5.4", "no coupon date"),
        ("--years 10 --call 100@5..11", "past maturity"),
        ("--years 10 --call 100@5..2030-01-01", "needs its time"),
        ("--settle 2027-01-01 --maturity 2037-01-01 --call 100@5..9", "needs its date"),
        ("--years 1000 --call 100@1..", "limit"),
        ("--years 10 --cy 0", "cy"),
    ],
)
def test_bad_calls_and_compoundings(tvm, options, says):
    assert says in tvm.error(f"bond --coupon 8 --yield 6 {options}")


@pytest.mark.parametrize("basis", ["act/360", "act/365", "act/act", "30/360", "30e/360"])
def test_a_book_value_is_the_price_on_its_date(tvm, basis):
    terms = f"bond --face 1m --coupon 10 --yield 9 --maturity 2029-08-31 --basis {basis}"
    *rows, last = tvm.json(f"{terms} --settle 2027-06-15 --schedule")["rows"]
    assert len(rows) == 4 and last["book_value"] == 1e6
    for row in rows:
        assert row["book_value"] == round(tvm.json(f"{terms} --settle {row['date']}")["price"], 2)


def test_a_book_value_on_act_360(tvm):
    terms = "--freq 1 --settle 2027-06-15 --maturity 2030-06-15 --basis act/360"
    rows = tvm.json(f"bond --coupon 10 --yield 10 {terms} --schedule")["rows"]
    assert rows[0]["book_value"] == round(110 / 1.1 ** (365 / 360), 2)


@pytest.mark.parametrize(("basis", "left"), [("30e/360", 2), ("30/360-isda", 3)])
def test_the_last_days_of_a_period_from_the_end_of_february(tvm, basis, left):
    terms = f"bond --coupon 6 --settle 2027-08-28 --maturity 2027-08-31 --basis {basis}"
    assert tvm.json(f"{terms} --price 99.9")["yield"] == near(100 * (103 / 102.9 - 1) * 360 / left, 1e-11)


def test_a_call_that_may_have_a_decimal_comma_is_noted(tvm):
    assert "type @7.5" in tvm("bond --coupon 5 --years 10 --price 104 --call 100@7,5").err
    assert tvm("bond --coupon 5 --years 10 --price 104 --call 100@3,5").err == ""


def test_the_risk_of_a_simple_part_period_is_the_slope_and_bend_of_its_price(tvm):
    def dirty(rate):
        at_first_coupon = sum(4 / (1 + rate / 2) ** half for half in range(5)) + 100 / (1 + rate / 2) ** 4
        return at_first_coupon / (1 + rate / 4)

    found = tvm.json("bond --coupon 8 --years 2.25 --yield 6 --part-period simple")
    lower, middle, higher = map(dirty, (0.0599, 0.06, 0.0601))
    assert found["modified"] == near((lower - higher) / 2e-4 / middle, 1e-6)
    assert found["convexity"] == near((lower + higher - 2 * middle) / 1e-8 / middle, 1e-5)


def test_the_macaulay_convexity_at_a_yield_near_0(tvm):
    flows = bond_flows(3)
    growth = 1.00005**2
    weighted = value([(years, amount * years**2) for years, amount in flows], growth) / value(flows, growth)
    assert tvm.json("bond --coupon 8 --years 3 --yield 0.01")["macaulay_convexity"] == near(weighted, 1e-12)
