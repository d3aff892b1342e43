"""`EXPR where …`: systems built from known solutions, and each kind of bad input."""

import os
import random
import re
import shlex
import signal
import subprocess
import sys
from decimal import Decimal

import mpmath
import pytest
from mpmath import mpf
from oracle import near

import tvmcalc
from tvmcalc.core.numerics import effort, search
from tvmcalc.core.numerics.scan import scan_roots

NAMES = ["x", "y", "z", "u", "w", "p", "r", "b"]


def solved(tvm, line, options=""):
    return tvm.json(f"eval {shlex.quote(line)} {options}")


def digits(value):
    return mpmath.nstr(value, 35)


def annuity(rate, n):
    return (1 - (1 + rate / 100) ** -n) * 100 / rate


@pytest.mark.parametrize("size", range(1, 9))
def test_a_linear_system_returns_its_solution_exactly(tvm, size):
    rng = random.Random(size)
    known = {name: Decimal(rng.randint(-(10**6), 10**6)).scaleb(rng.randint(-6, 4)) for name in NAMES[:size]}
    equations = []
    for _ in known:
        weights = {name: rng.randint(1, 999) for name in known}
        total = sum(weights[name] * value for name, value in known.items())
        equations.append(" + ".join(f"{weight}*{name}" for name, weight in weights.items()) + f" = {total:f}")
    found = solved(tvm, "x where " + " and ".join(equations))
    assert found["solutions"] == [{name: float(value) for name, value in known.items()}]
    assert found["notes"] == []


@pytest.mark.parametrize("seed", range(3))
def test_amount_term_and_rate_need_no_guess(tvm, seed):
    rng = random.Random(seed)
    amount = mpf(rng.randint(1, 999)) * 10 ** rng.randint(0, 6)
    n = mpf(rng.randint(30, 400)) / 10
    rate = mpf(rng.randint(50, 1500)) / 100
    present = amount * annuity(rate, n)
    future = present * (1 + rate / 100) ** n
    line = f"p where p*a(n) = {digits(present)} and p*s(n) = {digits(future)}"
    found = solved(tvm, f"{line} and p*a(n + 3) = {digits(amount * annuity(rate, n + 3))}")
    assert found["solutions"][0] == {"p": near(float(amount)), "n": near(float(n)), "i": near(float(rate))}
    assert "searched" in found["notes"][0]


@pytest.mark.parametrize("seed", range(3))
def test_only_the_unknown_that_is_not_linear_is_searched(tvm, seed):
    rng = random.Random(seed)
    x, y = (mpf(rng.randint(1, 9999)) * 1000 for _ in range(2))
    rate = mpf(rng.randint(50, 2000)) / 100
    equations = [
        f"x*a({n}) + y*v({n}) = {digits(x * annuity(rate, n) + y * (1 + rate / 100) ** -n)}"
        for n in rng.sample(range(2, 30), 2)
    ]
    found = solved(tvm, f"i where {' and '.join(equations)} and x + y = {digits(x + y)}")
    assert {"x": near(float(x)), "y": near(float(y)), "i": near(float(rate))} in found["solutions"]
    assert found["notes"][0].startswith("i was searched")


@pytest.mark.parametrize(
    ("line", "options", "value"),
    [
        ("x where x^2 = 4", "", 2),
        ("x where x^2 = 4 and x < 0", "", -2),
        ("x where x^2 = 4", "--guess -1", -2),
        ("x where x^2 - 4*x = 5", "", 5),
        ("x where x*y = 6 and x + y = 5 and x > y", "", 3),
        ("x where x^3 - 6*x^2 + 11*x = 6 and 1.5 < x < 2.5", "", 2),
        ("x where (x - 3.3)^2 = 0", "", 3.3),
        ("balance where balance*v(2) = 100", "--i 10", 121),
        ("n where sum(k, k=1..n) = 55", "", 10),
        ("n where sum(100*v(k), k=1..n) = 772.17", "--i 5", 10),
        ("n where sum(100*v(k), k=1..n) = 772.17349291848125128", "--i 5", 10),
        ("pmt where pmt*a(1) = 100", "--i 10", 110),
    ],
)
def test_which_solution_is_the_answer(tvm, line, options, value):
    assert solved(tvm, line, options)["value"] == value


def test_the_other_solutions_are_listed_and_named(tvm):
    found = solved(tvm, "X + 1 where X*Y = 6 and X + Y = 5")
    assert found["solutions"] == [{"x": 2, "y": 3}, {"x": 3, "y": 2}]
    assert "also a solution: x=3, y=2" in found["notes"][1]


def test_nothing_is_stored_but_ans(tvm):
    shown = tvm.json("", "2*y where y*v(1) = 100 and a(n) = 5 and v(1) = 0.9\nshow")
    assert (shown["i"], shown["n"], shown["ans"]) == (None, None, near(2000 / 9)) and "y" not in shown


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("x where x + yy = 3", 2, "too few equations: 2 unknowns (x, yy)"),
        ("x where x = 1 and x = 2", 2, "too many equations: 1 unknown (x)"),
        ("x where x*a(5) = 100", 2, "If the rate is known, set i"),
        ("z where x = 1 and x = 2", 2, "z is in no equation"),
        ("e where e + f = 3 and e - f = 1", 2, "e is the number"),
        ("x where x + y = 1 and x + y = 2", 1, "contradict"),
        ("x where x + y = 1 and 2*x + 2*y = 2", 1, "not independent"),
        ("x where x*y = 6 and x^2*y^2 = 36", 1, "not independent"),
        ("x where x^2 = -1", 1, "no x was found"),
        ("x where ceil(x) = 2.5", 1, "jump past each other at x=2"),
        ("x where round(x, 2) = 1000.005", 1, "jump past each other"),
        ("x where 2*x = 4 and x > 3", 1, "no solution has x > 3"),
        ("x where x + y + z + u + w + p + r + b + c = 1", 2, "limit of 8"),
        ("n where sum(k, k=1..n) = 56", 1, "steps of 1"),
        ("x where x + 1", 2, "not a condition"),
        ("x where x = 1, y = 2", 2, "Put what is wanted first"),
        ("where x = 1", 2, "Put what is wanted first"),
        ("x where x = ans", 2, "no result yet"),
    ],
)
def test_bad_input_names_its_cause(tvm, line, code, cause):
    assert cause in tvm.error(["eval", line], code=code)


@pytest.mark.parametrize(
    ("line", "options", "value"),
    [
        ("121 = 100/v(2)", "", 10),
        ("121 = 100*(1+i)^2", "", 10),
        ("121 = 100*(1+i/2)^2", "", 20),
        ("121 = 100/v(n)", "--i 10", 2),
        ("121 = cost/v(2)", "--i 10", 100),
    ],
)
def test_the_hint_for_an_equation_without_x_gives_its_answer(tvm, line, options, value):
    hint = re.search(r"type (\w+ where .*)", " ".join(tvm.error(f"eval '{line}' {options}").split()))
    assert solved(tvm, hint[1], options)["value"] == value


def test_one_equation_in_two_unset_registers_names_both(tvm):
    assert "n and i have no values" in tvm.error(["eval", "1000 = 100*a(n)"])


def test_a_search_stops_at_its_limit(tvm, monkeypatch):
    monkeypatch.setattr(effort, "MOST_STEPS", 15_000)
    assert "stopped at the limit" in tvm.error(["eval", "x where sum(ln(k + x^2), k=1..100k) = -1"])


def test_a_costly_equation_is_answered_from_a_coarse_pass(tvm, monkeypatch):
    tried = []
    gap = search._gap
    monkeypatch.setattr(search, "_gap", lambda system, x: tried.append(x) or gap(system, x))
    monkeypatch.setattr(search, "_COSTLY", -1)
    monkeypatch.setattr(search, "_ENOUGH_COUNTING", -1)
    assert solved(tvm, "x where x^3 = 1000")["value"] == 10
    assert len(tried) < 100
    found = solved(tvm, "n where sum(k, k=1..n) = 55")
    assert found["value"] == 10 and "from 0 to 11 " in found["notes"][0]


def test_a_jump_is_not_followed_to_the_last_digit(precision):
    tried = []

    def step(x):
        tried.append(x)
        return Decimal(1 if 3 * x > 4 else -1)

    assert scan_roots(step, [Decimal(1), Decimal(2)]) == [] and len(tried) < 80


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_stops_a_search():
    script = """
from tvmcalc.__main__ import main
from tvmcalc.language.equations import blocks
run = blocks.Search.run
blocks.Search.run = lambda self: print("searching", flush=True) or run(self)
main()
"""
    command = [sys.executable, "-c", script, "eval", "x where sum(ln(k + x^2), k=1..100k) = -1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "searching\n"
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == -signal.SIGINT


def test_python_takes_systems_calls_and_laws():
    assert tvmcalc.evaluate("y where x + y = 3 and x = 2*y").value == 1
    assert tvmcalc.evaluate("npv(0, 110) + sum(k, k=1..3)", i=10).value == 106
    assert tvmcalc.evaluate("121*v(2)", spot=[3, 10]).value == 100
    assert tvmcalc.evaluate("121*v(2) = 100", spot=[3, "x"]).value == 10
    assert tvmcalc.evaluate("1/v(3)", i=10, quote="simple").value == Decimal("1.3")
    assert tvmcalc.bond(coupon="irr(-100, 105)", years=3, yield_=5).price == 100


def test_a_percent_may_stand_beside_a_rate_that_is_worked_out(tvm):
    assert solved(tvm, "7% - (1.1^2/1.1 - 1)")["value"] == -0.03
    assert "percent is added" in tvm.error(["eval", "100*v(1, i=5) + 5%"])
    assert "percent is added" in tvm.error(["eval", "1.5 + 5%"])


def test_curves_that_only_touch_meet_at_an_exact_point():
    assert tvmcalc.evaluate("x where x^2 + y^2 = 2 and x*y = 1").value == 1


def test_a_root_at_the_edge_of_a_slow_equations_domain():
    # The integral is half the square root, so x is 1.03 + 0.02².
    assert float(tvmcalc.evaluate("x where integral(sqrt(x - 1.03)*t, t=0..1) = 0.01").value) == near(1.0304, 1e-12)


@pytest.mark.parametrize("sign", ["", "-"])
def test_a_pole_is_not_called_a_jump(tvm, sign):
    error = tvm.error("", f"x where {sign}1/(x - 2.0051) = 0", 1)
    assert "no x was found" in error and "jump" not in error


def test_a_count_is_searched_past_its_first_root_while_that_is_cheap(tvm):
    assert tvm.json("", "n where sum(20 - k, k=1..n) = 145")["solutions"] == [{"n": 10}, {"n": 29}]
