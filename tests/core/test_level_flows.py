"""Yields that start from doubles, and bonds, against direct sums in mpmath."""

import random
from decimal import Decimal

import pytest
from oracle import close, money, mpmath, real

from tvmcalc.core.assets.bond import Bond
from tvmcalc.core.assets.coupons import Position
from tvmcalc.core.cashflows.flows import netted
from tvmcalc.core.cashflows.level import LevelFlows, level_yields, one_by_one
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.rates import EFFECTIVE
from tvmcalc.core.numerics.only_root import only_root

pytestmark = pytest.mark.usefixtures("precision")


def series(*triples):
    return [LevelFlows(Decimal(amount), Decimal(time), repeats) for amount, time, repeats in triples]


@pytest.mark.parametrize("rate", ["1e-12", "1e-7", "0.0004", "0.54", "7", "-3", "-80", "900", "1e9"])
def test_a_yield_has_35_digits(rate):
    rng = random.Random(rate)
    growth = 1 + real(rate) / 100
    for _ in range(5):
        count = rng.choice([2, 36, 360])
        first = Decimal(rng.choice(["1", "0.37", "14"]))
        paid = series((money(rng, 1, 900), first, count), (money(rng, 0, 9000), first + count, 1))
        worth = sum(real(amount) * growth ** -real(time) for time, amount in one_by_one(paid))
        flows = [*series((mpmath.nstr(-worth, 70), 0, 1)), *paid]
        assert close(level_yields(flows, EFFECTIVE).answer, rate, 35)
        assert close(find_yields(netted(one_by_one(flows))).answer, rate, 35)


def test_a_usual_loan_takes_three_sums_in_decimal():
    forces = []

    def value(force):
        forces.append(force)
        return 200_000 - 1264 * (1 - (-360 * force).exp()) / (force.exp() - 1)

    assert abs(value(only_root([(200_000, 0, 1), (-1264, 1, 360)], value))) < 1e-30
    assert len(forces) == 3 + 1


def test_a_yield_of_nothing_is_exactly_0():
    assert level_yields(series(("-1.2", 0, 1), ("0.1", 1, 12)), EFFECTIVE).all == (0,)


def test_flows_that_change_sign_twice_keep_both_yields():
    found = level_yields(series((-100, 0, 1), (230, 1, 1), (-132, 2, 1)), EFFECTIVE).all
    assert [round(root, 30) for root in found] == [10, 20]


def test_flows_that_net_to_one_sign_have_no_yield():
    with pytest.raises(NoAnswer, match="never change sign"):
        level_yields(series((100, 0, 1), (-100, 0, 5)), EFFECTIVE)


@pytest.mark.parametrize("part_period", ["compound", "simple"])
def test_a_bonds_figures_have_30_digits(part_period):
    rng = random.Random(part_period)
    for _ in range(25):
        frequency, cy = rng.choice([1, 2, 12]), rng.choice([1, 2, 12])
        count, left = rng.randint(2, 30), Decimal(rng.randint(1, 184)) / 180
        coupon, rate = money(rng, 0, 5), Decimal(rng.choice(["0", "1e-9", "-2", "4.5", "31"]))
        bond = Bond(coupon, frequency, Decimal(100), Position(count, 1 - left, left), Decimal(cy))
        bond = bond._replace(part_period=part_period)
        amounts = [*[real(coupon)] * (count - 1), real(coupon) + 100]

        def values(y, left=real(left), amounts=amounts, cy=cy, frequency=frequency):  # noqa: B008
            growth = (1 + y / cy) ** (real(cy) / frequency)
            first = growth**left if part_period == "compound" else 1 + left * (growth - 1)
            return [amount / first / growth**period for period, amount in enumerate(amounts)]

        y = real(rate) / 100
        price, slope, bend = mpmath.diffs(lambda y: sum(values(y)), y, 2)
        years = [(real(left) + period) / frequency for period in range(count)]
        means = [mpmath.fdot([time**power for time in years], values(y)) / price for power in (1, 2)]
        expected = [price, means[0], -slope / price, bend / price, means[1]]
        found = [bond.dirty_price(rate), *bond.sensitivity(rate)]
        assert all(close(got, wanted, 30) for got, wanted in zip(found, expected, strict=True)), bond
        assert close(bond.yield_at(found[0] - bond.accrued), rate, 30), bond


def test_the_guess_chooses_among_several_yields():
    flows = series((-100, 0, 1), (230, 1, 1), (-132, 2, 1))
    assert [round(level_yields(flows, EFFECTIVE, Decimal(guess)).answer) for guess in (11, 19)] == [10, 20]
