import pytest
from oracle import near


def street_price(coupon, rate, count, left, redemption=100):
    flows = [coupon] * (count - 1) + [coupon + redemption]
    return sum(flow / (1 + rate / 200) ** (left + index) for index, flow in enumerate(flows))


def test_a_bond_between_coupon_dates_at_a_month_end(tvm):
    bond = "bond --coupon 6 --settle 2028-01-15 --maturity 2030-08-31"
    found = tvm.json(f"{bond} --yield 5")
    dirty, accrued = street_price(3, 5, 6, 45 / 182), 3 * 137 / 182
    assert (found["dirty_price"], found["accrued"], found["price"]) == near((dirty, accrued, dirty - accrued))
    lower, higher = (street_price(3, 5 + change, 6, 45 / 182) for change in (-0.01, 0.01))
    assert found["modified"] == near((lower - higher) / 2e-4 / dirty, 1e-6)
    assert found["convexity"] == near((lower + higher - 2 * dirty) / 1e-8 / dirty, 1e-6)
    assert tvm.json(f"{bond} --price {dirty - accrued}")["yield"] == near(5, 1e-12)


def test_the_last_period_earns_simple_interest(tvm):
    found = tvm.json("bond --coupon 2.75 --freq 4 --settle 2028-05-12 --maturity 2028-08-02 --yield 1.978")
    assert found["dirty_price"] == near(100.6875 / (1 + 0.01978 / 4 * 82 / 92))


def test_yield_to_call_and_to_worst(tvm):
    price = street_price(4, 5, 4, 1, 102)
    found = tvm.json(f"bond --coupon 8 --settle 2028-06-15 --maturity 2040-06-15 --price {price} --call 102@2030-06-15")
    assert found["yield_to_call"] == found["yield_to_worst"] == near(5, 1e-12) and found["yield"] > 5


def test_the_book_value_runs_from_the_price_to_the_redemption(tvm):
    found = tvm.json("bond --face 1000 --coupon 21 --freq 1 --years 2 --yield 10 --schedule")
    assert [(row["interest"], row["amortization"], row["book_value"]) for row in found["rows"]] == [
        (119.09, 90.91, 1100),
        (110, 100, 1000),
    ]


def test_a_price_that_looks_like_a_percent_gets_a_note(tvm):
    assert "type 985" in tvm.json("bond --face 1000 --coupon 5 --years 3 --price 98.5")["notes"][0]


@pytest.mark.parametrize(
    ("options", "charges"),
    [
        ("--method sl", [225] * 4),
        ("--method syd", [360, 270, 180, 90]),
        ("--method db", [500, 250, 125, 25]),
        ("--method db --factor 1", [250, 187.5, 140.63, 105.47]),
        ("--method dbx --factor 1", [250, 216.67, 216.67, 216.66]),
        ("--method syd --start-month 7", [180, 315, 225, 135, 45]),
    ],
)
def test_depreciation(tvm, options, charges):
    rows = tvm.json(f"depreciation --cost 1000 --salvage 100 --life 4 {options}")["rows"]
    assert [row["depreciation"] for row in rows] == charges


@pytest.mark.parametrize(
    ("dates", "basis", "days", "years"),
    [
        ("2027-02-28 2027-03-31", "30/360", 30, 30 / 360),
        ("2027-02-28 2027-03-31", "30/360-isda", 33, 33 / 360),
        ("2027-02-28 2027-03-31", "30E/360", 32, 32 / 360),
        ("2027-02-28 2028-02-29", "30/360", 360, 1),
        ("2027-11-01 2028-05-01", "act/act", 182, 61 / 365 + 121 / 366),
        ("2027-11-01 2028-05-01", "actual/360", 182, 182 / 360),
        ("2028-05-01 2027-11-01", "act/365", -182, -182 / 365),
    ],
)
def test_day_counts(tvm, dates, basis, days, years):
    found = tvm.json(f"days {dates} --basis {basis}")
    assert (found["days"], found["years"]) == (days, near(years))


@pytest.mark.parametrize(
    ("line", "code", "says"),
    [
        ("bond --coupon 5 --settle 2030-01-01 --maturity 2030-01-01 --yield 5", 2, "on or after maturity"),
        ("bond --coupon 5 --years 3 --price -1", 1, "no yield"),
        ("bond --coupon 5 --years 3 --price 99 --call 101@4", 2, "not between"),
        ("depreciation --cost 100 --salvage 200 --life 3", 2, "above the cost"),
        ("days 2027-01-01 2027-02-01 --basis 31/365", 2, "unknown basis"),
    ],
)
def test_bad_input(tvm, line, code, says):
    assert says in tvm.error(line, code=code)


def test_prices_typed_as_a_dealer_quotes_them_get_a_note(tvm):
    assert "104+16/32" in tvm("bond --coupon 5 --years 10 --price 104-16").err
    assert "type 1020" in tvm("bond --coupon 5 --years 10 --face 1000 --yield 4 --call 102@5").err


def test_only_a_book_value_above_the_salvage_is_noted(tvm):
    assert "ends above the salvage" in tvm("depreciation --cost 1000 --salvage 10 --life 5 --method db").err
    assert tvm("depreciation --cost 1000 --salvage 100 --life 5 --method db").err == ""


def test_a_declining_balance_needs_a_factor_above_0(tvm):
    assert "above 0" in tvm.error("depreciation --cost 1000 --life 5 --method db --factor 0")


def test_a_price_for_a_face_value_of_1000_is_a_warning(tvm):
    line = "bond coupon=5 years=10 price=950"
    assert "--face 1000" in tvm.json(line)["warnings"][0]
    assert not tvm.json(f"{line} face=1000")["warnings"] and not tvm.json(f"{line} face=100")["warnings"]
