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
from tvmcalc.calls import functions
from tvmcalc.core.numerics import effort, search
from tvmcalc.core.numerics.scan import scan_roots
from tvmcalc.language.equations.uses import Linearity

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
@pytest.mark.slow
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
@pytest.mark.slow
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
@pytest.mark.slow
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


def test_a_linear_solution_that_does_not_fit_is_searched_for(tvm, monkeypatch):
    monkeypatch.setattr(Linearity, "is_linear", lambda *_: True)
    assert solved(tvm, "x where x + sqrt(x) = 12")["value"] == 9


LOAN = "amort(pv=10k, i=0, n=10, extra={}).payments = 5"


@pytest.mark.parametrize(
    ("extra", "low", "high"), [("x-3000", 4000, 4500), ("100-x", -1400, -900), ("x", 1000, 1500), ("-x", 1000, 1500)]
)
@pytest.mark.slow
def test_a_dropped_sign_makes_no_root(tvm, extra, low, high):
    # Five payments repay 10,000 if each is from 2,000 up to 2,500, and 1,000 of that is due anyway.
    (root,) = solved(tvm, LOAN.format(extra))["roots"]
    assert low <= root <= high


def test_a_root_of_the_wrong_sign_is_refused_even_when_asked_for(tvm):
    assert "wrong sign" in tvm.error(["eval", f"x where {LOAN.format('x-3000')} and x < 2900"], code=1)


def test_a_range_that_fits_is_named_by_values_inside_it(tvm):
    low, high = re.search(r"from about (\S+) to (\S+) fits", solved(tvm, LOAN.format("x"))["notes"][1]).groups()
    assert 999.995 <= float(low) < 1010 and 1490 < float(high) < 1499.995


@pytest.mark.slow
def test_a_search_through_a_long_loan_takes_few_calls(tvm, monkeypatch):
    calls = []
    value = functions.value
    monkeypatch.setattr(functions, "value", lambda *given: (value(*given), calls.append(1))[0])
    extra = solved(tvm, "x where amort(pv=200k,i=6.5,py=12,n=30y,extra=x).payments = 240")["value"]
    j = 0.065 / 12
    least, most = (200_000 * j / (1 - (1 + j) ** -n) - 1264.14 for n in (240, 239))
    assert least < extra < most and len(calls) < 90


def test_a_costly_equation_keeps_roots_that_lie_close_together(tvm, monkeypatch):
    monkeypatch.setattr(search, "_COSTLY", -1)
    assert solved(tvm, "(x - 5)*(x - 6)*(x - 7) = 0")["roots"] == [5, 6, 7]


def test_a_plain_sum_has_no_budget(tvm, monkeypatch):
    monkeypatch.setattr(effort, "MOST_STEPS", 10)
    assert solved(tvm, "sum(k, k=1..100)")["value"] == 5050


@pytest.mark.parametrize("conditions", ["j = 4%", "4% = j", "j = 2*h and h = 2%"])
def test_a_percent_in_a_where_is_the_one_that_let_gives(tvm, conditions):
    found = solved(tvm, f"100*v(1, i=j) + 100/(1+j) where {conditions}")
    assert found["value"] == near(200 / 1.04, 1e-14) and not found["warnings"]


def test_a_percent_that_is_only_a_rate_is_shown_in_percent(tvm):
    assert solved(tvm, "v(1, i=j/12)*(1+j%) where j = 6%")["solutions"] == [{"j": 6}]
    assert solved(tvm, "v(1, i=j)*(1+j/100) where j = 6%")["value"] == 1


@pytest.mark.parametrize(
    ("line", "options", "says"),
    [
        ("70*a(12, i=x) + 1000/(1+x)^12 = 950", "", "x%"),
        ("70*a(12, i=x/12) + 1000/(1+x/12)^12 = 950", "", "x%"),
        ("j where 70*a(12, i=j) + 1000/(1+j)^12 = 950", "", "j%"),
        ("400*a(15) where i = 0.06", "", "6"),
        ("400*a(15, i=j) where j = 0.06", "", "6"),
        ("x where x^2 = -4*x", "", "multiplied by x"),
        ("500*a(6)/a(2)", "--accum 1+0.03*t^2", "1/v(t)"),
        ("sum(4*v(k), k=1..4)", "--spot 3,4,5,6 --py 2 --cy 2", "--spot 1.5,2,2.5,3 "),
        ("a(2)", "--forward 4,8 --py 4 --cy 4", "--forward 1,2 "),
    ],
)
def test_a_doubt_is_a_warning(tvm, line, options, says):
    (warning,) = solved(tvm, line, options)["warnings"]
    assert says in warning


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("70*a(12, i=x) + 1000/(1+x%)^12 = 950", ""),
        ("70*a(12, i=100*x) + 1000/(1+x)^12 = 950", ""),
        ("1000 = 100*a(12, i=x/2) + 10*(1+x/200)", ""),
        ("x where x^2 = 4*x", ""),
        ("x^2 = 4*x", "--guess 0"),
        ("x where x + y = 5 and x*y = 0", ""),
        ("500*a(6)", "--accum 1+0.03*t^2"),
        ("a(8)", "--spot 3,4,5,6 --py 2"),
        ("a(4)", "--spot 3,4,5,6"),
    ],
)
def test_right_input_is_quiet(tvm, line, options):
    assert not solved(tvm, line, options)["warnings"]


def test_the_warning_on_a_root_of_zero_leads_to_the_other(tvm):
    line = "2500*x = 300*(1-(1+x)^-12)"
    suggestion = tvm(["eval", line]).err.split("\n--")[1].splitlines()[0]
    x = solved(tvm, line, f"--{suggestion}")["x"]
    assert sum(300 / (1 + x) ** k for k in range(1, 13)) == near(2500, 1e-12)


def test_python_gets_the_value_at_every_solution():
    assert tvmcalc.evaluate("10*x where x^2 = 4").roots == (-20, 20)
    assert tvmcalc.evaluate("sqrt(x) where x^2 = 16").roots == (2,)


def test_a_table_remarks_that_an_answer_was_searched_for(tvm):
    assert "found by a search" in tvm(["eval", "x^3 = 8", "--format", "table"]).out
    assert "search" not in tvm(["eval", "3*x = 8", "--format", "table"]).out


@pytest.mark.slow
def test_a_range_that_holds_several_points_of_the_grid_is_an_answer(tvm):
    assert 100 <= solved(tvm, "amort(pv=1000, i=0, n=10, extra=x).payments = 5")["x"] < 150


def test_an_amount_may_be_negative_where_an_inequality_says_so(tvm):
    (root,) = solved(tvm, f"x where {LOAN.format('x')} and x < 0")["solutions"]
    assert -1500 <= root["x"] <= -1000
