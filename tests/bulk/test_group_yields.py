import random
from decimal import Decimal

import numpy as np
import pytest
from oracle import near

from tvmcalc.bulk import yields
from tvmcalc.bulk.numbers import Numbers
from tvmcalc.bulk.yields import GroupedFlows, sole_yields
from tvmcalc.core.cashflows.flows import netted
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.interest.rates import EFFECTIVE, Convention

pytestmark = pytest.mark.usefixtures("precision")


def together(series, convention=EFFECTIVE, ticks=1):
    flows = [(group, time, amount) for group, pairs in enumerate(series) for time, amount in pairs]
    random.Random(1).shuffle(flows)
    groups, times, amounts = map(np.array, zip(*flows, strict=True))
    grouped = GroupedFlows(groups, Numbers(times * 1.0), Numbers(amounts * 1.0), len(series), ticks)
    return sole_yields(grouped, convention)


def test_a_yield_is_given_only_where_it_is_the_only_one(monkeypatch):
    monkeypatch.setattr(yields, "_FLOWS_AT_ONCE", 200)
    rng = random.Random(2)
    series = [
        [(rng.randint(0, 12), round(rng.uniform(-1, 1) * 10 ** rng.randint(1, 4), 2)) for _ in range(rng.randint(1, 9))]
        for _ in range(400)
    ]
    found = together(series)
    assert 120 < np.isnan(found).sum() < 320
    for rate, pairs in zip(found, series, strict=True):
        if not np.isnan(rate):
            roots = find_yields(netted((Decimal(time), Decimal(str(amount))) for time, amount in pairs))
            assert [*map(float, roots.all)] == [near(rate, 1e-12)] and not roots.past_limit, pairs


@pytest.mark.parametrize(
    "amounts",
    [[-100, 230, -132], [-1000, 3600, -4310, 1716], [-100, 220, -121], [1, 2], [-1, 0], [0, 0], [-1, 3, -2.5]],
)
def test_series_with_several_yields_or_none_are_left_and_spoil_no_other(amounts):
    found = together([[(0, -100), (2, 121)], list(enumerate(amounts)), [(5, -100), (6, 50)]])
    assert np.isnan(found[1]) and found[::2].tolist() == near([10, -50], 1e-12)


def test_a_balance_that_dips_and_a_yield_near_zero_stay_in_arrays():
    dipping = [(0, -100), (1, 0), (10, 100 * 1.05**10 + 50), (11, -152.5), (20, 100 * 1.05**9)]
    assert together([dipping, [(0, -1000), (1, 1000.25)]]).tolist() == near([5, 0.025], 1e-12)


def test_ticks_and_quoting():
    monthly = Convention(Decimal(1), Decimal(12), "interest")
    assert together([[(0, -100), (30, 101)]], monthly, ticks=360)[0] == near(12, 1e-12)
