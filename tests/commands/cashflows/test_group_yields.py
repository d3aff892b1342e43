import random
from datetime import date, timedelta
from decimal import Decimal
from math import log

import numpy as np
import pytest
from oracle import near

import tvmcalc
from tvmcalc.bulk import grouped
from tvmcalc.bulk.every_root import every_force
from tvmcalc.bulk.grouped import GroupedFlows
from tvmcalc.bulk.numbers import Numbers
from tvmcalc.bulk.yields import sole_yields
from tvmcalc.commands.cashflows import irr_by
from tvmcalc.core.cashflows.flows import netted
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.interest.rates import EFFECTIVE, Convention

pytestmark = pytest.mark.usefixtures("precision")


def as_arrays(series, ticks=1):
    flows = [(group, time, amount) for group, pairs in enumerate(series) for time, amount in pairs]
    random.Random(1).shuffle(flows)
    groups, times, amounts = map(np.array, zip(*flows, strict=True))
    return GroupedFlows(groups, Numbers(times * 1.0), Numbers(amounts * 1.0), len(series), ticks)


def together(series, convention=EFFECTIVE, ticks=1):
    return sole_yields(as_arrays(series, ticks), convention)


def all_forces(series):
    found = every_force(as_arrays(series), np.ones(len(series), bool), EFFECTIVE)
    return {group: [*map(float, forces)] for group, forces in found.items()}


@pytest.mark.slow
def test_a_yield_is_given_only_where_it_is_the_only_one(monkeypatch):
    monkeypatch.setattr(grouped, "_FLOWS_AT_ONCE", 200)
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


def test_every_root_of_polynomials_with_known_factors():
    # With u = 1 + i: (u - 1.1)(u - 1.2), (u - 1.1)(u - 1.2)(u - 1.3), no real factor, (u - 1.1)², and a root at 0 %.
    series = [[-100, 230, -132], [-1000, 3600, -4310, 1716], [-1, 3, -2.5], [-100, 220, -121], [-1, 2.5, -1.5]]
    found = all_forces([list(enumerate(amounts)) for amounts in series])
    assert found[0] == near([log(1.1), log(1.2)], 1e-12) and found[2] == []
    assert 3 not in found and 4 not in found
    assert 1 not in found or found[1] == near([log(1.1), log(1.2), log(1.3)], 1e-12)


def test_a_root_far_out_is_not_missed():
    (forces,) = all_forces([[(0, -1e-6), (1, 1000), (500, -2000)]]).values()
    assert len(forces) == 2 and forces[1] == near(log(1e9), 1e-12)


@pytest.mark.slow
def test_every_root_agrees_with_decimals(monkeypatch):
    monkeypatch.setattr(grouped, "_FLOWS_AT_ONCE", 300)
    rng = random.Random(5)
    series = [
        [
            (rng.randint(0, 30), round(rng.uniform(-1, 1) * 10 ** rng.randint(1, 4), 2))
            for _ in range(rng.randint(4, 12))
        ]
        for _ in range(100)
    ]
    found = all_forces(series)
    assert len(found) > 85 and {0, 1, 2, 3} <= set(map(len, found.values()))
    for group, forces in found.items():
        try:
            rates = find_yields(netted((Decimal(time), Decimal(str(amount))) for time, amount in series[group])).all
        except NoAnswer:
            rates = ()
        assert forces == near([float((1 + rate / 100).ln()) for rate in rates], 1e-12), series[group]


def accounts(when):
    """Interleaved, and mostly ordinary. `when` spells a day's number as the cell of the second column."""
    rng = random.Random(3)
    rows = []
    for account in range(40):
        days = sorted(rng.sample(range(1500), 6))
        amounts = [-900, *(round(rng.uniform(-900, 700), 2) for _ in range(4)), rng.choice([2500, 2500, -50])]
        rows += [(day, f"A{account}", amount) for day, amount in zip(days, amounts, strict=True)]
    rows += [
        (5, "bad", -100),
        (9, "bad", "n/a"),
        (700, "bad", 130),
        (1, "one way", 5),
        (400, "one way", ""),
        (1, "flat", -7),
        (900, "flat", 7),
    ]
    return "".join(f"{account},{when(day)},{amount}\n" for day, account, amount in sorted(rows, key=lambda row: row[0]))


DATED = "account,date,amount\n" + accounts(lambda day: date(2019, 1, 31) + timedelta(day))


@pytest.mark.parametrize(
    "options, text",
    [
        ("", DATED),
        ("--basis 30/360 --guess -90", DATED),
        ("--basis act/act --cy 12", DATED.replace("amount\n", "amount\nbad,soon,1\n")),
        ("--close A1=700@2024-05-05 --close 'one way=-4@2024-01-01' --close A2=9x3@2024-01-01", DATED),
        ("--py 12", "account,time,amount\n" + accounts(lambda day: day / 20)),
        ("--py 4", "account,year,amount\n" + accounts(lambda day: day / 100)),
        ("--close A1=700", "account,name,amount\n" + accounts(lambda day: "x")),
        ("", "account,repeat,amount\n" + accounts(lambda day: 1 + (day % 9 == 0))),
    ],
    ids=range(8),
)
@pytest.mark.slow
def test_a_long_file_gives_what_a_short_one_does(tvm, monkeypatch, options, text):
    line = f"irr --by account {options}"
    exact = tvm(line, text)
    monkeypatch.setattr(irr_by, "MOST_EXACT", 1)
    quick = tvm(line, text)
    assert (quick.code, quick.err) == (1, exact.err) and quick.out != exact.out
    for ours, theirs in zip(quick.rows, exact.rows, strict=True):
        assert (ours["account"], ours["note"]) == (theirs["account"], theirs["note"])
        for key in ("irr", "roots"):
            assert [*map(float, ours[key].split())] == near([*map(float, theirs[key].split())], 1e-12)


def test_a_steep_loss_without_a_closing_value_gets_a_note(tvm):
    text = "account,date,amount\n" + "".join(f"{name},2025-01-01,-100\n{name},2026-01-01,10\n" for name in "AB")
    assert "closing value may be missing for B. " in tvm("irr --by account --close A=1@2026-01-01", text).err


@pytest.mark.parametrize("rows", ["A,0,0\nA,1,\n", "A,0,-1\nA,0,2\n", "A,,-1\nA,,2\n", "A,0,-1e-299\nA,1,1e299\n"])
def test_a_long_file_in_which_no_group_has_a_yield(tvm, monkeypatch, rows):
    exact = tvm("irr --by account", f"account,time,amount\n{rows}")
    monkeypatch.setattr(irr_by, "MOST_EXACT", 1)
    assert tvm("irr --by account", f"account,time,amount\n{rows}") == exact and exact.code == 1


@pytest.mark.parametrize("coupon", [3, 7, 12, 25, 80])
@pytest.mark.parametrize("years", [2, 5, 30])
def test_a_lone_group_has_its_12_digits(tvm, monkeypatch, coupon, years):
    """Beside slower groups it would get Newton steps to spare. A bond at par yields its coupon."""
    monkeypatch.setattr(irr_by, "MOST_EXACT", 1)
    rows = [f"A,{year},{coupon}" for year in range(1, years + 1)]
    text = "\n".join(["group,time,amount", "A,0,-100", *rows, f"A,{years},100"])
    assert float(tvm("irr --by group", text).rows[0]["irr"]) == pytest.approx(coupon, rel=1e-12, abs=0)


@pytest.mark.parametrize(("by", "key"), [("Account", "Account"), ("Group", "Group"), ("note", "group")])
def test_a_row_gives_its_group_under_either_name(tmp_path, by, key):
    path = tmp_path / "flows.csv"
    path.write_text(f"{by},amount\nA,-100\nA,110\n")
    (row,) = tvmcalc.irr(file=path, by=by).rows
    assert (getattr(row, key), row.group, row.irr) == ("A", "A", 10)
