import random
from decimal import Decimal
from itertools import combinations

import mpmath
import oracle
import pytest
from oracle import close, real

from tvmcalc.core.annuities.annuity import solve_annuity
from tvmcalc.core.annuities.factors import FACTORS, factor_value
from tvmcalc.core.annuities.lump import LUMP_UNKNOWNS, solve_lump
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.rates import EFFECTIVE

pytestmark = pytest.mark.usefixtures("precision")

PAIRS = [
    (stream, pair)
    for stream in ("level", "g", "q")
    for pair in combinations(["n", "i", "pmt", *[stream] * (stream != "level"), "pv", "fv"], 2)
]


@pytest.mark.parametrize(("stream", "pair"), PAIRS, ids=str)
@pytest.mark.slow
def test_every_pair_of_unknowns_for_every_stream(stream, pair):
    rng = random.Random(str((stream, pair)))
    for _ in range(12):
        case = oracle.random_problem(rng, stream, rates=("-3.12", "0.75", "5", "17.977"))
        present = oracle.payments_value(case)
        case = case._replace(pv=oracle.decimal(present), fv=oracle.decimal(present * oracle.to_end(case)))
        if pair == ("pmt", stream):
            with pytest.raises(BadInput, match="cannot separate"):
                solve_annuity(case, pair)
        else:
            found = solve_annuity(case, pair)
            assert any(all(close(getattr(one, name), getattr(case, name), 18) for name in pair) for one in found), case


@pytest.mark.parametrize("pair", list(combinations(LUMP_UNKNOWNS, 2)), ids=str)
def test_every_pair_of_unknowns_for_a_single_amount(pair):
    values = {"n": 5, "i": 10, "amount": 1210, "pv": 1000, "fv": Decimal("1610.51")}
    known = {name: Decimal(value) for name, value in values.items() if name not in pair}
    if pair == ("n", "fv"):
        with pytest.raises(BadInput, match="cannot separate"):
            solve_lump(known, Decimal(2), EFFECTIVE)
    else:
        assert solve_lump(known, Decimal(2), EFFECTIVE) == values


@pytest.mark.parametrize("name", FACTORS)
@pytest.mark.parametrize("rate", ["0", "1e-9", "-2", "7.5"])
def test_each_factor_equals_its_direct_sum(name, rate):
    n, m, defer, u = 7, 4, 0 if "s" in name else 3, 1 + real(rate) / 100
    amounts = {"I": range(1, n + 1), "D": range(n, 0, -1)}.get(name[0], [1] * n)
    if name.endswith("bar"):
        one_period = mpmath.quad(lambda t: u**-t, [0, 1])
    else:
        one_period = sum(u ** -(real(part + (not name.endswith("due"))) / m) / m for part in range(m))
    expected = sum(amount * one_period * u ** -(defer + period) for period, amount in enumerate(amounts))
    got = factor_value(FACTORS[name], Decimal(n), EFFECTIVE.force(Decimal(rate)), Decimal(m), Decimal(defer))
    assert close(got, expected * u**n if "s" in name else expected)
