"""The figures of npv, mirr, cashflow and fund, against direct sums."""

import random

import mpmath
import pytest
from mpmath import mpf
from oracle import near

import tvmcalc


def agrees(report, **expected):
    found = {key: float(getattr(report, key)) for key in expected}
    return found == pytest.approx({key: float(value) for key, value in expected.items()}, rel=1e-11, abs=1e-9)


def first_recovery(amounts):
    for time in range(1, len(amounts)):
        if sum(amounts[:time]) < 0 <= sum(amounts[: time + 1]):
            return time - sum(amounts[: time + 1]) / amounts[time]
    return None


@pytest.mark.parametrize("seed", range(30))
def test_every_figure_of_a_series(seed):
    rng = random.Random(seed)
    flows = [-rng.randint(500, 3000), *(rng.randint(-200, 900) for _ in range(rng.randint(1, 9))), rng.randint(1, 900)]
    rate, py, last = rng.choice([-4, 3, 12]), rng.choice([1, 4, 12]), len(flows) - 1
    j = mpf(rate) / 100 / py

    def value(j):
        return sum(flow * (1 + j) ** -time for time, flow in enumerate(flows))

    values = [flow * (1 + j) ** -time for time, flow in enumerate(flows)]
    growth = sum(each for each in values if each > 0) * (1 + j) ** last / -sum(each for each in values if each < 0)
    modified_rate = 100 * py * (growth ** (mpf(1) / last) - 1)
    report = tvmcalc.cashflow(flows, i=rate, py=py)
    assert agrees(
        report,
        npv=value(j),
        nfv=value(j) * (1 + j) ** last,
        mirr=modified_rate,
        macaulay=sum(time * each for time, each in enumerate(values)) / value(j),
        macaulay_convexity=sum(time**2 * each for time, each in enumerate(values)) / value(j),
        modified=-mpmath.diff(value, j) / value(j),
        convexity=mpmath.diff(value, j, 2) / value(j),
        equated_time_approx=mpf(sum(time * flow for time, flow in enumerate(flows))) / sum(flows),
    )
    assert abs(value(mpf(str(report.irr)) / 100 / py)) < 1e-12
    for found, amounts in ((report.payback, flows), (report.discounted_payback, values)):
        expected = first_recovery(amounts)
        assert found is None if expected is None else float(found) == near(float(expected), 1e-12)
    if report.equated_time is not None:
        assert float(sum(flows) * (1 + j) ** -mpf(str(report.equated_time))) == near(float(value(j)), 1e-12)
    assert float(tvmcalc.mirr(flows, i=rate, py=py).mirr) == near(float(modified_rate), 1e-12)
    assert float(tvmcalc.npv(flows, i=rate, py=py, at=2)) == near(float(value(j) * (1 + j) ** 2), 1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_every_figure_of_a_fund(tvm, seed):
    rng = random.Random(seed)
    rows = [(mpf(half) / 2, rng.randint(-200, 400), rng.randint(900, 1500)) for half in range(rng.randint(3, 7))]
    found = tvm.json("fund", "time,flow,balance\n" + "".join(f"{float(t)},{flow},{held}\n" for t, flow, held in rows))
    opening, (years, _, closing), between = rows[0][1] + rows[0][2], rows[-1], rows[1:-1]
    deposits = sum(flow for _, flow, _ in between)
    interest = closing - opening - deposits
    growth = mpmath.fprod(mpf(rows[k + 1][2]) / (rows[k][1] + rows[k][2]) for k in range(len(rows) - 1))
    expected = {
        "interest": interest,
        "dollar_weighted_simple": 100 * interest / (opening + sum(flow * (1 - t / years) for t, flow, _ in between)),
        "dollar_weighted_k": 100 * interest / (opening + deposits / 2),
        "time_weighted": 100 * (growth ** (1 / years) - 1),
        "time_weighted_total": 100 * (growth - 1),
    }
    assert {key: found[key] for key in expected} == pytest.approx({key: float(each) for key, each in expected.items()})
    u = 1 + mpf(found["dollar_weighted"]) / 100
    assert float(opening * u**years + sum(flow * u ** (years - t) for t, flow, _ in between)) == near(closing, 1e-12)


def test_a_fund_that_gained_is_never_shown_with_a_loss(tvm):
    history = "time,flow,balance\n0,0,100\n9,-400,500\n10,0,110\n"
    table = tvm("fund --format table", history).out
    assert ("simple" in table, "k = 0.5" in table) == (True, False)
    assert tvm.json("fund", history)["dollar_weighted_k"] == -410


def test_a_fund_warns_of_what_was_probably_meant_otherwise(tvm):
    assert "--after-flow" in tvm.json("fund", "time,flow,balance\n0,100,100\n1,0,110\n")["warnings"][0]
    assert "day number" in tvm.json("fund", "time,flow,balance\n45000,0,100\n45365,0,110\n")["warnings"][0]


def test_a_project_keeps_its_durations_off_the_table(tvm):
    line = "cashflow -1000 300 400 500 --i 10"
    values = [300 / 1.1, 400 / 1.1**2, 500 / 1.1**3]
    assert tvm.json(line)["macaulay"] == near((values[0] + 2 * values[1] + 3 * values[2]) / (sum(values) - 1000), 1e-11)
    assert "macaulay" in tvm(line).rows[0]
    table = tvm(f"{line} --format table").out
    assert not [word for word in ("duration", "onvexity", "Equated") if word in table]
    assert ["never" in row for row in table.splitlines() if "ayback" in row] == [False, True]
    assert "Equated time" in tvm("cashflow -1000 2000 --i 10 --amount 900 --format table").out
    bond = tvm("cashflow 0 50 1050 --i 10 --format table").out
    assert ("Macaulay duration" in bond, "never" in bond) == (True, False)


@pytest.mark.parametrize(
    ("line", "unit"),
    [("mirr -1 2", "a period"), ("mirr -1 2 --py 12", "a year"), ("cashflow -1@2024-01-01 2@2026-01-01", "a year")],
)
def test_a_yield_says_what_it_is_for(tvm, line, unit):
    rows = [row for row in tvm(f"{line} --i 5 --format table").out.splitlines() if "IRR" in row]
    assert {row.split("│")[-2].strip() for row in rows} == {unit}


def test_npv_explains_each_flow(tvm):
    lines = tvm.json("npv -100 0 242 --i 20 --py 2 --at 1 --explain")["explanation"]
    assert "j = 10 % a period, and T = 1" in lines[3]
    assert [line.split() for line in lines[-4:]] == [
        ["0", "-100.00", "1.1", "-110.00"],
        ["1", "0.00", "1", "0.00"],
        ["2", "242.00", "0.9090909091", "220.00"],
        ["NPV", "=", "110.00"],
    ]
    assert "explanation" not in tvm.json("npv -100 242 --i 20")


def test_a_long_working_sums_its_middle(tvm):
    lines = tvm.json("npv 100x1000 --i 1 --explain")["explanation"]
    middle = sum(100 / 1.01**time for time in range(10, 997))
    assert ["…", "987", "more", f"{middle:,.2f}"] in [line.split() for line in lines]
    assert len(lines) < 24


def test_the_word_explain_follows_npv_with_its_dates_and_its_law(tvm):
    shown = tvm(["npv -100@2025-01-01 121@2027-01-01 --spot 5,10; explain"]).out
    assert "a(T)/a(t)" in shown
    assert ["2027-01-01", "2", "121.00", "0.826446281", "100.00"] in [line.split() for line in shown.splitlines()]


@pytest.mark.parametrize("last", range(500, 508))
def test_at_its_own_yield_a_project_pays_back_with_its_last_flow(tvm, last):
    found = tvm.json(f"cashflow -1000 300 400 {last} --i irr(-1000,300,400,{last})")
    assert found["discounted_payback"] == pytest.approx(3)
