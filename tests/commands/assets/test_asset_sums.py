"""Every figure of `bond`, `depreciation` and `days`, against sums over seeded random cases."""

import random
import re
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from oracle import close, money, real

import tvmcalc


def worth(coupon, redemption, count, left, growth, part_period):
    first = 1 + left * (growth - 1) if count == 1 or part_period == "simple" else growth**left
    return (sum(coupon / growth**period for period in range(count)) + redemption / growth ** (count - 1)) / first


@pytest.mark.parametrize("part_period", ["compound", "simple"])
def test_bond(part_period):
    rng = random.Random(1)
    for _ in range(30):
        count, left = rng.randint(2, 12), Decimal(rng.choice(["1", "0.4"]))
        coupon, rate, called = money(rng, 0, 9), money(rng, 0, 12), rng.randint(1, count - 1)
        terms = {"coupon": coupon, "years": (count - 1 + left) / 2, "part_period": part_period}
        bond = tvmcalc.bond(**terms, yield_=rate, call=[(101, (called - 1 + left) / 2)], schedule=True)
        each, growth = real(coupon) / 2, 1 + real(rate) / 200
        accrued = each * (1 - real(left))
        dirty = worth(each, 100, count, real(left), growth, part_period)
        assert close(bond.dirty_price, dirty) and close(bond.price, dirty - accrued) and close(bond.accrued, accrued)
        assert close(tvmcalc.bond(**terms, price=bond.price).yield_, rate, 20)
        assert close(worth(each, 101, called, real(left), 1 + real(bond.yield_to_call) / 200, part_period), dirty)
        to_call = worth(each, 101, called, real(left), growth, part_period)
        assert close(bond.price_to_worst, min(dirty, to_call) - accrued)
        assert bond.yield_to_worst == min(rate, bond.yield_to_call)
        for row in bond.rows[:-1]:
            assert abs(real(row.book_value) - worth(each, 100, count - row.period, 1, growth, part_period)) < 0.00501
        assert sum(row.amortization for row in bond.rows) == round(bond.price, 2) - 100


def test_a_book_value_follows_the_part_period():
    """Under act/360, a whole period counts as a little more than 1."""
    terms = {"coupon": 9, "yield_": 12, "face": 10**7, "maturity": "2030-01-15", "basis": "act/360"}
    first = tvmcalc.bond(**terms, settle="2027-03-01", part_period="simple", schedule=True).rows[0]
    expected = worth(450_000, 10**7, 5, real(184) / 180, real("1.06"), "simple")
    assert abs(real(first.book_value) - expected) < 0.005


def test_calls_can_be_stepped(tvm):
    bond = "bond --coupon 8 --years 10 --yield 6 --call"
    assert tvm.json(f"{bond} 101@4..:2") == tvm.json(f"{bond} 101@4,6,8")
    assert "whole number of coupon periods" in tvm.error(f"{bond} 101@4..:0.7")


def test_a_zero_coupon_has_no_payments(tvm):
    assert "payments a year" not in tvm("bond --coupon 0 --years 2 --yield 5 --format table").out


@pytest.mark.parametrize(
    "terms",
    [
        {"years": 10, "yield_": 4.5},
        {"years": 3.2, "price": 97, "cy": 1},
        {"years": 3.2, "yield_": 7, "cy": "cont", "part_period": "simple"},
        {"years": 0.3, "price": 99},
    ],
)
def test_the_arithmetic_of_the_working_gives_the_price(terms):
    bond = tvmcalc.bond(coupon=5, **terms, explain=True)
    working = "\n".join(bond.explanation).replace("×", "*").replace("−", "-")
    steps = {
        r"dirty price = (\([0-9].*)": bond.dirty_price,
        r"accrued = ([0-9].*) =": bond.accrued,
        r"clean price = (.*) =": bond.price,
    }
    for pattern, figure in steps.items():
        assert float(tvmcalc.evaluate(re.search(pattern, working)[1])) == pytest.approx(float(figure), rel=1e-8)
    conversion, percent = re.search(r"j = (.*) = (.*) %", working).groups()
    assert float(tvmcalc.evaluate(conversion.replace(" %", "/100"))) == pytest.approx(float(percent) / 100, rel=1e-8)


@pytest.mark.parametrize("method", ["sl", "syd", "db"])
def test_depreciation(method):
    rng = random.Random(method)
    for _ in range(25):
        cost, life, month = rng.randint(1000, 90_000), rng.randint(3, 9), Fraction(rng.randint(2, 25), 2)
        asset = tvmcalc.depreciation(cost=cost, life=life, method=method, start_month=float(month))
        first_halves = int(2 * (13 - month))
        charges = {}
        for half_month in range(24 * life):
            year = (half_month - first_halves) // 24 + 1
            if method == "db":
                opening = cost - sum(charge for earlier, charge in charges.items() if earlier < year)
                charge = opening * Fraction(2, 24 * life)
            else:
                share = Fraction(2 * (life - half_month // 24), life + 1) if method == "syd" else 1
                charge = cost * share * Fraction(1, 24 * life)
            charges[year] = charges.get(year, 0) + charge
        for row, charge in zip(asset.rows, charges.values(), strict=True):
            assert abs(Fraction(row.depreciation) - charge) <= Fraction(life if row is asset.rows[-1] else 1, 200)
        assert asset.total == cost - asset.rows[-1].book_value and asset.start_month == month


@pytest.mark.parametrize("month", ["0.5", "13"])
def test_a_start_outside_the_year_is_refused(tvm, month):
    assert "from 1 to 12" in tvm.error(f"depreciation --cost 9 --life 3 --start-month {month}")


def test_days():
    rng = random.Random(3)
    for _ in range(20):
        start, count = date(2023, 1, 1) + timedelta(rng.randrange(900)), rng.randrange(800)
        nights = [start + timedelta(night) for night in range(count)]
        years = sum(real(1) / (366 if night.year % 4 == 0 else 365) for night in nights)
        ends = start, start + timedelta(count)
        for sign, (first, last) in ((1, ends), (-1, reversed(ends))):
            found = tvmcalc.days(first, last, basis="act/act")
            assert found.days == sign * count and close(found.years, sign * years)
