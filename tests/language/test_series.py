"""sum, integral, ceil, floor and if; and the factors under growth laws."""

import random
import shlex

import mpmath
import pytest
from mpmath import exp, fsum, inf, mpf, nsum, quad
from oracle import near

from tvmcalc.core.numerics import effort

CLOSED_FORMS = {
    "sum(v(k), k=1..N)": "a(N)",
    "sum(v(k), k=0..N-1)": "adue(N)",
    "sum(k*v(k - N), k=1..N)": "Is(N)",
    "sum((N + 1 - k)*v(k), k=1..N)": "Da(N)",
    "sum(sum(v(j), j=k..N), k=1..N)": "Ia(N)",
    "sum(v(k/4)/4, k=1..4*N)": "a(N, m=4)",
    "sum(v(k), k=N+1..inf)": "a(inf, defer=N)",
    "sum(k*v(k), k=1..inf)": "Ia(inf)",
    "sum(min(k, N)*v(k), k=1..inf)": "Ia(N) + N*a(inf, defer=N)",
    "integral(v(t), t=0..N)": "abar(N)",
    "integral(v(t - N), t=0..N)": "sbar(N)",
    "integral(ceil(t)*v(t), t=0..N)": "Iabar(N)",
    "integral(v(t), t=0..inf)": "abar(inf)",
    "integral(if(t < N, 0, v(t)), t=0..inf)": "abar(inf, defer=N)",
}
# Options, and a(t) under them.
LAWS = {
    "--spot 3,4,6": lambda t: mpf((100, 103, 104, 106)[t]) ** t / 100**t,
    "--forward 3,4,6": lambda t: mpmath.fprod(mpf(each) / 100 for each in (103, 104, 106)[:t]),
    "--force 't^2/100'": lambda t: exp(mpf(t) ** 3 / 300),
    "--force 'if(t < 1.5, 0.02, 0.08)'": lambda t: exp(max(2 * t, 8 * t - 9) / mpf(100)),
    "--accum '1 + t^2/50'": lambda t: 1 + mpf(t) ** 2 / 50,
    "--i 6 --quote simple": lambda t: 1 + mpf(6) * t / 100,
    "--i 6 --quote simple-discount": lambda t: 1 / (1 - mpf(6) * t / 100),
}


def value(tvm, line, options=""):
    return tvm.json(f"eval {shlex.quote(line)} {options}")["value"]


@pytest.mark.parametrize("series", CLOSED_FORMS)
def test_sums_and_integrals_equal_the_factors(tvm, series):
    rng = random.Random(series)
    for _ in range(2):
        n = str(rng.randint(1, 20))
        rate = f"--i {rng.uniform(0.5, 30):.3f}"
        expected = value(tvm, CLOSED_FORMS[series].replace("N", n), rate)
        assert value(tvm, series.replace("N", n), rate) == near(expected, 1e-12)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("sum(k, k=1..0)", lambda: 0),
        ("sum(i*v(1, i=100), i=1..3)", lambda: 3),
        ("sum(1/k^2, k=1..inf)", lambda: mpmath.pi**2 / 6),
        ("sum((-1)^k/k, k=1..inf)", lambda: -mpmath.log(2)),
        ("sum(exp(-(k - 100)^2), k=1..inf)", lambda: fsum(exp(-k * k) for k in range(-9, 10))),
        ("sum(floor(k/1100)*0.97^k, k=1..inf)", lambda: (mpf(97) / 100) ** 1100 * 100 / 3),
        ("sum(0.9^k*if(k < 150, 1, 1e6), k=0..inf)", lambda: 10 + 9999990 * (mpf(9) / 10) ** 150),
        ("integral(t, t=5..0)", lambda: -12.5),
        ("integral(1/sqrt(t), t=0..1)", lambda: 2),
        ("integral(abs(t - 1/3), t=0..1)", lambda: mpf(5) / 18),
        ("integral(exp(-t^2), t=-inf..inf)", lambda: mpmath.sqrt(mpmath.pi)),
        ("integral(integral(t*u, u=0..t), t=0..2)", lambda: 2),
        ("ceil(2.01) + floor(-2.5)", lambda: 0),
        ("ceil(1234, 100) + floor(0.99, 0.25)", lambda: 1300.75),
        ("ceil(1/3*3)", lambda: 1),
        ("if(1 <= 1, 2, 1/0) + if(1 < 1, 1/0, 3) + if(2 > 1 and 1 >= 2, 10, 20)", lambda: 25),
    ],
)
def test_values(tvm, line, expected):
    assert value(tvm, line) == near(float(expected()), 1e-12)


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("sum(1/k, k=1..inf)", 1, "diverges"),
        ("sum((-1)^k, k=1..inf)", 1, "diverges"),
        ("sum(1.06^k*v(k, i=5), k=1..inf)", 1, "diverges"),
        ("integral(1/t, t=1..inf)", 1, "diverges"),
        ("integral(1/t, t=-1..1)", 1, "near t=0"),
        ("sum(k, k=1..1000001)", 2, "limit of 1,000,000 terms"),
        ("sum(k, k=1..600k) + sum(k, k=1..600k)", 2, "limit of 1,000,000 terms"),
        ("sum(sum(1, j=1..k), k=1..2000)", 2, "limit of 1,000,000 terms"),
        ("sum(sum(1, j=1..if(k > 2, 999999, 2)), k=1..3)", 2, "limit of 1,000,000 terms"),
        ("sum(k, k=5..1)", 2, "backwards"),
        ("sum(k, k=1..2.5)", 2, "steps of 1"),
        ("sum(k, k=-inf..1)", 2, "starts at a number"),
        ("sum(1, 2, 3)", 2, "an expression and a range"),
        ("sum(j, k=1..3)", 2, "unknown name 'j'"),
        ("ceil(2.5, 0)", 2, "step must be above 0"),
        ("if(1 < 2, 3)", 2, "a condition and two values"),
        ("if(1, 2, 3)", 2, "not a condition"),
    ],
)
def test_bad_input_names_its_cause(tvm, line, code, cause):
    assert cause in tvm.error(["eval", line], code=code)


@pytest.mark.parametrize("law", LAWS)
def test_factors_are_sums_of_the_laws_discounts(tvm, law):
    v = [1 / LAWS[law](t) for t in range(4)]
    expected = {
        "v(3)": v[3],
        "a(3)": v[1] + v[2] + v[3],
        "adue(2, defer=1)": v[1] + v[2],
        "Ia(3)": v[1] + 2 * v[2] + 3 * v[3],
        "Da(2)": 2 * v[1] + v[2],
        "s(2)": (v[1] + v[2]) / v[2],
        "npv(0, 0, 1)": v[2],
        "v(1, i=25)": mpf(4) / 5,
    }
    for line, wanted in expected.items():
        assert value(tvm, line, law) == near(float(wanted), 1e-12), line


@pytest.mark.slow
def test_continuous_endless_and_monthly_factors_follow_a_law(tvm):
    law = "--force '0.05 + t/100'"

    def v(t):
        return exp(-t / 20 - t * t / 200)

    assert value(tvm, "abar(4)", law) == near(float(quad(v, [0, 4])), 1e-12)
    assert value(tvm, "a(inf)", law) == near(float(nsum(v, [1, inf])), 1e-12)
    assert value(tvm, "v(6)", f"{law} --py 12") == near(float(v(mpf(0.5))), 1e-12)
    assert value(tvm, "a(6)", f"{law} --py 12") == near(float(fsum(v(mpf(k) / 12) for k in range(1, 7))), 1e-12)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("eval 'a(3)' --spot 3,4", "covers years 0 to 2"),
        ("eval 'v(1)' --spot 3 --i 5", "cannot go together"),
        ("eval 1 --spot 3 --forward 3", "cannot go together"),
        ("eval '=PV(5%, 1, 1)' --spot 3", "rates as arguments"),
        ("--spot 3 i=5", "no register keeps"),
    ],
)
def test_a_law_that_cannot_be_followed(tvm, line, cause):
    assert cause in tvm.error(line)


def test_a_sum_of_commands_stops_at_the_limit_on_work(tvm, monkeypatch):
    monkeypatch.setattr(effort, "MOST_STEPS", 15_000)
    assert "stopped at the limit" in tvm.error(["eval", "sum(amort(pv=1000, i=5, n=30).interest, k=1..20k)"])


@pytest.mark.parametrize(("integral", "value"), [("1/t^1.5, t=1..inf", 2), ("1/(1 + t)^1.1, t=0..inf", 10)])
@pytest.mark.slow
def test_a_tail_that_falls_like_a_power(tvm, integral, value):
    assert tvm.json("", f"integral({integral})")["value"] == near(value, 1e-12)
