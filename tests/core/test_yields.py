import random
from decimal import Decimal
from fractions import Fraction

import oracle
import pytest
from oracle import close, real

from tvmcalc.core.cashflows.flows import netted
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer

pytestmark = pytest.mark.usefixtures("precision")
RATES = [-99, -60, -20, -1, 0, 1, 4, 5, 10, 11, 25, 100, 400, 10**6]


def times(left, right):
    product = [0] * (len(left) + len(right) - 1)
    for place, one in enumerate(left):
        for offset, other in enumerate(right):
            product[place + offset] += one * other
    return product


def with_yields(rates, cofactor):
    for rate in rates:
        cofactor = times(cofactor, [100, -(100 + rate)])
    return cofactor


def yields(amounts, spacing=1):
    return find_yields(netted((Decimal(time) * spacing, Decimal(amount)) for time, amount in enumerate(amounts))).all


@pytest.mark.parametrize(("length", "count"), [(1, 80), (8, 40), (60, 12), (1500, 5)])
@pytest.mark.slow
def test_flows_built_from_known_yields_return_exactly_those(length, count):
    rng = random.Random(length)
    for _ in range(count):
        rates = rng.choices(RATES, k=rng.randint(1, 5))
        # A polynomial with positive coefficients adds sign changes to the product, but no yield.
        found = yields(with_yields(rates, [rng.randint(1, 999) for _ in range(length)]))
        assert [float(root) for root in found] == pytest.approx(sorted(set(rates)), rel=1e-12, abs=1e-12), rates


@pytest.mark.parametrize("length", [1, 400])
def test_a_near_miss_is_not_a_yield_and_a_near_pair_is_two(length):
    cofactor = [1] * length
    with pytest.raises(NoAnswer, match="no yield exists"):
        yields(times(cofactor, [10**20, -22 * 10**19, 121 * 10**18 + 1]))
    assert [
        Fraction(round(root, 14)) for root in yields(times(cofactor, [10**20, -22 * 10**19, 121 * 10**18 - 1]))
    ] == [
        10 - Fraction(1, 10**8),
        10 + Fraction(1, 10**8),
    ]


def test_order_duplicates_and_leading_zeros_change_nothing():
    pairs = [(0, 0), (1, 0), (2, -60), (2, -40), (3, 0), (4, 121), (9, 0)]
    rng = random.Random(3)
    for _ in range(10):
        rng.shuffle(pairs)
        assert close(find_yields(netted((Decimal(time), Decimal(amount)) for time, amount in pairs)).answer, 10)


def test_deep_losses_stay_above_minus_100_and_enormous_rates_are_reached():
    day = Decimal(1) / 365
    assert close(yields([-100, 95], day)[0], 100 * (real("0.95") ** 365 - 1))
    assert close(yields([-100, 160], day)[0], 100 * (real("1.6") ** 365 - 1))


def test_each_yield_of_long_random_flows_is_a_sign_change_of_their_direct_sum():
    rng = random.Random(4)
    amounts = [-5000, *(rng.randint(-1000, 1010) for _ in range(3000)), 9000]
    found = yields(amounts, Decimal(1) / 365)

    def value(rate):
        return oracle.mpmath.polyval(amounts, (1 + rate / 100) ** (real(-1) / 365), asc=True)

    assert len(found) % 2 == 1
    for root in found:
        assert value(real(root) * (1 - real("1e-20"))) * value(real(root) * (1 + real("1e-20"))) < 0


@pytest.mark.parametrize(
    ("amounts", "says"), [([1, 2], "never change sign"), ([0, 0], "every rate"), ([1, -1, 1], "stays above")]
)
def test_no_yield_comes_with_its_reason(amounts, says):
    with pytest.raises(NoAnswer, match=says):
        yields(amounts)
