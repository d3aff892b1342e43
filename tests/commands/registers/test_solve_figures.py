"""The figures beside an answer of `solve` and `annuity`, against the flows listed one by one."""

import random
import re
from decimal import Decimal
from types import SimpleNamespace

import mpmath
import pytest
from oracle import growth_factor, near, random_problem, real

import tvmcalc


def cells(tvm, line):
    """A table's rows, as the value and the remark under each label."""
    rows = (text.split("│")[1:-1] for text in tvm(f"{line} --format table").out.splitlines() if text.startswith("│"))
    return {" ".join(label.lstrip(" >").split()): [cell.strip() for cell in rest] for label, *rest in rows}


def timeline(lines):
    """Each row of the timeline, as its amounts by the time of the tick that they stand under."""
    times, _, *rows = lines[lines.index("Timeline:") + 1 :]
    ticks = {sum(tick.span()) / 2: float(tick[0]) for tick in re.finditer(r"-?[\d.]+", times)}
    return {
        row.split()[0]: {
            ticks[min(ticks, key=lambda place: abs(place - sum(cell.span()) / 2))]: float(cell[0].replace(",", ""))
            for cell in re.finditer(r"-?[\d,]+\.\d\d", row)
        }
        for row in rows
        if row.split()[0] in ("PV", "PMT", "FV")
    }


def scheduled(problem, count):
    steps = (index // int(problem.every) for index in range(count))
    return [real(problem.pmt) * (1 + real(problem.g) / 100) ** step + real(problem.q) * step for step in steps]


def present_value(problem, payments):
    u = growth_factor(problem)
    worth = {"end": 1 / u, "begin": 1, "continuous": (1 - 1 / u) / mpmath.log(u) if u != 1 else 1}[problem.timing]
    return sum(amount * worth * u ** -(real(problem.defer) + index) for index, amount in enumerate(payments))


def closed(problem, pv, count):
    """`count` payments, of which the last is whatever balances pv and fv."""
    payments = scheduled(problem, count - 1)
    end = real(problem.defer) + count + real(problem.hold)
    gap = pv + present_value(problem, payments) + real(problem.fv) * growth_factor(problem) ** -end
    return [*payments, -gap / present_value(problem, [0] * (count - 1) + [1])]


def odd_problem(rng):
    """Either direction, often with a fractional n, a large goal, or a step that crosses zero."""
    problem = random_problem(rng, rates=("0", "-3.12", "0.75", "5", "17.977"))
    sign = rng.choice([1, -1])
    return problem._replace(
        n=problem.n + Decimal(rng.choice(["0", "0.02", "0.37", "0.9"])),
        pmt=sign * problem.pmt,
        q=problem.q * rng.choice([1, -1, 9, -9]),
        fv=problem.fv * rng.choice([1, -1, 30, -30]),
    )


@pytest.mark.parametrize("seed", range(6))
def test_totals_and_endings_are_those_of_the_flows(tvm, seed):
    rng = random.Random(seed)
    for _ in range(25):
        problem = odd_problem(rng)
        given = " ".join(f"--{name} {value}" for name, value in problem._asdict().items() if name != "pv")
        found = SimpleNamespace(**tvm.json(f"solve pv {given}".replace("Infinity", "cont")))
        pv, full = real(found.pv), int(problem.n)
        payments = scheduled(problem, full)
        if problem.q or problem.g:
            assert float(found.last_payment) == near(float(payments[-1]), 1e-12)
        if problem.n != full:
            drop = closed(problem, pv, full + 1)[-1]
            assert float(found.drop_payment) == pytest.approx(float(drop), abs=1e-4)
            assert float(found.balloon_payment) == pytest.approx(float(closed(problem, pv, full)[-1]), abs=1e-4)
            end = real(problem.defer) + full + real(problem.hold)
            left = pv + present_value(problem, payments)
            before, after = (left + real(problem.fv) * growth_factor(problem) ** -time for time in (end, end + 1))
            if drop * scheduled(problem, full + 1)[-1] > 0 or before * after > 0:
                payments.append(drop)
        flows = [pv, *payments, real(problem.fv)]
        paid, received = -sum(min(flow, 0) for flow in flows), sum(max(flow, 0) for flow in flows)
        interest = paid - received if pv > 0 else received - paid
        totals = [float(total) for total in (found.total_paid, found.total_received, found.total_interest)]
        assert totals == pytest.approx([float(paid), float(received), float(interest)], rel=1e-9, abs=1e-4), problem


@pytest.mark.parametrize("seed", range(3))
def test_an_annuitys_figures_and_timeline_are_those_of_its_payments(seed):
    rng = random.Random(seed)
    for _ in range(25):
        problem = odd_problem(rng)._replace(fv=0)
        given = {name: str(value) for name, value in problem._asdict().items() if name not in ("pv", "fv")}
        found = tvmcalc.annuity(**given, at="2.5", explain=True)
        payments = closed(problem, -real(found.pv), int(mpmath.ceil(real(problem.n))))
        assert float(found.value) == near(float(real(found.pv) * growth_factor(problem) ** 2.5), 1e-12)
        if problem.n == len(payments):
            assert float(found.total) == pytest.approx(float(sum(scheduled(problem, len(payments)))), abs=1e-6)
            assert float(payments[-1]) == pytest.approx(float(scheduled(problem, len(payments))[-1]), abs=1e-6)
        first = float(problem.defer) + (problem.timing == "end")
        drawn = {first + index: float(payments[index]) for index in (0, 1, len(payments) - 1)}
        assert timeline(found.explanation)["PMT"] == pytest.approx(drawn, abs=0.0051), problem


def test_a_sum_without_payments_has_none_in_any_figure(tvm):
    line = "solve n --pv -10000 --i 7 --fv 20000"
    found = tvm.json(line)
    assert (found["total_paid"], found["total_received"], found["total_interest"]) == (10000, 20000, 10000)
    assert found["drop_payment"] is found["balloon_payment"] is None
    rows = cells(tvm, line)
    assert "N Periods" in rows
    assert not [label for label in rows if "one" in label or "made" in label]


def test_a_goal_that_interest_completes_has_no_payment_the_other_way(tvm):
    line = "solve n --pmt -1000 --i 7 --fv 10800"
    saved = sum(1000 * 1.07**year for year in range(8))
    reached = float(8 + mpmath.log(10800 / saved, 1.07))
    found = tvm.json(line)
    assert (found["total_paid"], found["total_interest"]) == (8000, 2800)
    assert found["drop_payment"] == near(saved * 1.07 - 10800, 1e-11)
    table = tvm(f"{line} --format table").out
    assert "177.99" not in table
    assert f"After 8 payments, interest alone reaches FV, at period {reached:.4f}." in table
    drawn = timeline(tvm.json(f"{line} --explain")["explanation"])
    assert drawn == {"PMT": {1: -1000, 2: -1000, 8: -1000}, "FV": {round(reached, 6): 10800}}


def test_a_closing_payment_that_interest_cannot_replace_is_counted_whatever_its_sign(tvm):
    found = tvm.json("solve pv --n 4.1 --i 5 --pmt 115 --q -30 --fv 10")
    full = sum(amount / 1.05**time for time, amount in enumerate([115, 85, 55, 25], 1))
    drop = -(found["pv"] + full) * 1.05**5 - 10
    assert drop > 0
    assert found["total_received"] == near(280 + drop + 10, 1e-11)


def test_the_timeline_puts_fv_with_the_smaller_payment_that_it_was_worked_out_for(tvm):
    drawn = timeline(tvm.json("solve n --pv 1000 --pmt -300 --i 10 --fv -500 --explain")["explanation"])
    assert drawn == {"PV": {0: 1000}, "PMT": {1: -300, 2: -300, 3: -138}, "FV": {3: -500}}


def test_a_closing_payment_is_called_what_it_is(tvm):
    rows = cells(tvm, "solve n --pv -1000 --i 10 --pmt 10 --fv 1250")
    assert rows["End with a larger one"] == ["57.90", "payment 3"]
    assert not [label for label in rows if label.startswith("or with")]
    rows = cells(tvm, "solve n --pv 1000 --i 10 --pmt -500")
    assert (rows["End with a smaller one"][0], rows["or with a larger one"][0]) == ("-176.00", "-660.00")


def test_less_than_one_payment_has_no_last_full_one(tvm):
    assert tvm.json("solve pv --n 0.5 --i 5 --pmt 100 --g 3")["last_payment"] is None
    assert tvm.json("annuity --n 0.5 --i 5 --pmt 100 --g 3")["last_payment"] is None


def test_an_annuity_says_when_its_sum_holds_part_of_a_payment(tvm):
    rows = cells(tvm, "annuity --n 2.5 --i 5 --pmt 100 --q 10")
    assert (rows["Sum of the payments"][1], rows["Last full payment"][0]) == ("with part of one", "110.00")
    assert cells(tvm, "annuity --pmt 1000 --pv 7721.73 --fv 12577.89")["Sum of the payments"] == ["10,000.00", ""]


def test_negative_interest_says_which_way_it_goes(tvm):
    rows = cells(tvm, "solve fv --n 2 --i 10 --pv 100 --pmt -1000")
    assert (rows["Total received"][0], rows["Total interest"]) == ("2,079.00", ["-79.00", "in your favour"])
    assert cells(tvm, "solve fv --n 1 --i -2 --pv -100")["Interest earned"] == ["-2.00", "a loss"]
    assert "Total received" not in cells(tvm, "solve pmt --n 2 --i 10 --pv 100")


@pytest.mark.parametrize(
    ("line", "remark"),
    [
        ("solve pmt --pv 100 --py 12", "paid a month"),
        ("solve pmt --pv -100", "received a year"),
        ("solve pmt --pv 100 --py 26 --q -1", "paid every two weeks, at first"),
        ("solve pmt --pv 100 --py 1/3", "paid every 3 years"),
        ("solve pmt --pv 100 --py 6", "paid 6 times a year"),
        ("annuity --pv 100 --py 4", "a quarter"),
    ],
)
def test_a_payment_says_its_period(tvm, line, remark):
    assert cells(tvm, f"{line} --n 5 --i 5")["PMT Payment"][1] == remark


@pytest.mark.parametrize(
    ("amounts", "turned"),
    [
        ({"pv": 1000, "pmt": 100}, {"pmt": "-100"}),
        ({"pv": 1000, "fv": 2000}, {"pv": "-1000"}),
        ({"pv": 1000, "pmt": 100, "q": 5}, {"pmt": "-100", "q": "-5"}),
        ({"pv": 1000, "pmt": 100, "fv": 9000}, {"pmt": "-100", "pv": "-1000"}),
        ({"pv": 1000, "pmt": 100, "fv": 300}, {"pmt": "-100", "fv": "-300"}),
    ],
)
def test_amounts_of_one_sign_suggest_the_values_that_solve(amounts, turned):
    with pytest.raises(tvmcalc.NoAnswer) as refusal:
        tvmcalc.solve("n", i=5, **amounts)
    assert [dict(suggestion.added) for suggestion in refusal.value.suggestions] == [turned]
    assert not tvmcalc.solve("n", i=5, **amounts | turned).warnings


def test_the_timeline_fits_a_narrow_terminal(tvm, monkeypatch):
    monkeypatch.setattr("tvmcalc.commands.registers.explain.terminal_width", lambda stream: 60)
    lines = tvm.json("solve pmt --n 30y --i 6.5 --py 12 --pv 200k --explain")["explanation"]
    assert max(map(len, lines)) <= 60
    assert timeline(lines) == {"PV": {0: 200000}, "PMT": {1: -1264.14, 2: -1264.14, 360: -1264.14}}


def test_withdrawals_that_the_interest_covers_last_for_ever(tvm):
    assert "lasts for ever" in tvm.error("i=4 pv=-500 pmt=15 solve n", code=1)
    assert "lasts for ever" not in tvm.error("i=4 pv=500 pmt=-15 solve n", code=1)
