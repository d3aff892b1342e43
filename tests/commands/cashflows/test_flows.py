from math import log

import pytest
from oracle import near


@pytest.mark.parametrize(
    ("flows", "value"),
    [
        ("-100 60x2", -100 + 60 / 1.1 + 60 / 1.21),
        ("110 121 --start 1", 200),
        ("5@0.5 7 1kx2@4", 5 / 1.1**0.5 + 7 / 1.1**1.5 + 1000 / 1.1**4 + 1000 / 1.1**5),
        ("100 --at 2", 121),
        ("0 105 --py 2", 100),
        ("110@2026-01-01 -50@2025-01-01", 50),
        ("110@2026-01-01 -50@2025-01-01 --py 12", 50),
        ("100@2025-01-01 --at 2025-07-01 --basis 30/360", 100 * 1.1**0.5),
        ("1x3@2025-01-31 --py 12", 1 + 1.1 ** (-28 / 365) + 1.1 ** (-59 / 365)),
    ],
)
def test_npv(tvm, flows, value):
    assert tvm.json(f"npv {flows} --i 10")["npv"] == near(value)


def test_yields_are_quoted_like_i_and_all_are_named(tvm):
    assert tvm.json("irr -100 101 --py 12")["irr"] == 12
    found = tvm.json("irr -100 230 -132")
    assert (found["irr"], found["roots"]) == (10, [10, 20]) and "also 20 %" in found["notes"][0]
    assert tvm.json("irr -100 230 -132 --guess 17")["irr"] == 20


def test_mirr(tvm):
    expected = ((50 * 1.12 + 200) / (100 + 22 / 1.1)) ** (1 / 3) - 1
    assert tvm.json("mirr -100 -22 50 200 --finance 10 --reinvest 12")["mirr"] == near(100 * expected)


def test_the_cash_flow_report(tvm):
    found = tvm.json("cashflow -100 55 121 --i 10")
    expected = {
        "npv": 50,
        "nfv": 60.5,
        "mirr": 100 * (1.815**0.5 - 1),
        "payback": 1 + 45 / 121,
        "discounted_payback": 1.5,
        "equated_time": log(76 / 50) / log(1.1),
        "equated_time_approx": 297 / 76,
        "macaulay": 5,
        "modified": 5 / 1.1,
        "convexity": (2 * 50 + 6 * 100) / 50 / 1.21,
    }
    assert {key: found[key] for key in expected} == near(expected)
    assert [row["cumulative"] for row in found["rows"]] == [-100, -50, 50]


def test_a_fund(tvm):
    found = tvm.json("fund --k 0.25", "time,flow,balance\n0,0,100\n1,90,110\n2,0,220\n")
    keys = ("dollar_weighted", "dollar_weighted_simple", "dollar_weighted_k", "time_weighted", "time_weighted_total")
    assert [found[key] for key in keys] == near([10, 3000 / 145, 3000 / 167.5, 10, 21])
    assert tvm.json("fund", "time,flow,balance\n0,100,\n1,90,\n2,,220\n")["time_weighted"] is None


def test_a_yield_for_each_account(tvm):
    text = "Account,Date,Amount\nA,2025-01-01,-100\nB,2025-01-01,5\nC,never,1\nA,2026-01-01,110\n"
    run = tvm("irr --by account", text)
    assert run.code == 1 and [(row["account"], row["irr"]) for row in run.rows] == [("A", "10"), ("B", ""), ("C", "")]
    assert "never change sign" in run.rows[1]["note"] and "line 4" in run.rows[2]["note"]


@pytest.mark.parametrize(
    ("line", "code", "says"),
    [
        ("irr 1 2", 1, "never change sign"),
        ("irr -1@2025-01-01 2@3", 2, "dates are mixed with times"),
        ("irr -1@2025-01-01 2", 2, "dates are mixed with times"),
        ("irr -1@2025-02-30 2@2026-01-01", 2, "impossible date"),
        ("irr -1 2x0", 2, "whole number of times"),
        ("irr flows.csv", 2, "--file flows.csv"),
        ("irr --file nowhere.csv", 2, "cannot read nowhere.csv"),
        ("mirr -1 2 --finance 5", 2, "--reinvest"),
    ],
)
def test_bad_input(tvm, line, code, says):
    assert says in tvm.error(line, code=code)


def test_a_time_in_years_follows_the_flows_own_py(tvm):
    assert tvm.json("", "py=12; npv -100 121@2y --i 10")["npv"] == 0
    assert tvm.json("", "py=12; npv 100 --i 10 --at 1y")["npv"] == 110
    assert tvm.json("", "i=12 py=12; npv -100 101@1mo")["npv"] == 0


def test_typed_flows_follow_those_of_a_file(tvm):
    assert tvm.json("irr --file - 1100@2026-01-01", "date,amount\n2025-01-01,-1000\n")["irr"] == near(10)
    assert tvm.json("irr --file - 121", "-100\n0\n")["irr"] == near(10)


def test_a_statement_with_balances_after_each_flow(tvm):
    text = "time,flow,balance\n0,100,100\n1,50,160\n2,0,176\n"
    assert "--after-flow" in tvm("fund", text).err
    found = tvm.json("fund --after-flow", text)
    assert found["dollar_weighted"] == found["time_weighted"] == near(10)


def test_surprises_get_a_note(tvm):
    assert "separate flows with spaces" in tvm("npv -500,200,200 --i 5").err
    assert "below 0 again" in tvm("cashflow -100 150 -80 90 --i 5").err
    assert not tvm("cashflow -100 150 -20 90 --i 5").err


def test_the_durations_of_balanced_flows_are_noted(tvm):
    assert "NPV near 0" in tvm("cashflow 5339.98@3 -10000@5 4764.06@8 --i 6").err
    assert "NPV near 0" not in tvm("cashflow 5339.98@3 -9900@5 4764.06@8 --i 6").err


def test_only_times_that_are_all_like_dates_are_noted(tvm):
    assert "day number" in tvm("irr -100@20000 110@20365").err
    assert tvm("npv -100@1950 110@2300 --i 0").err == ""
