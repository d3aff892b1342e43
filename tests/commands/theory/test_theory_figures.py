"""The figures of rate, lump, accumulate and continuous, against their definitions."""

import random

import mpmath
import pytest
from mpmath import mpf
from oracle import growth_factor, random_problem

import tvmcalc


def agrees(report, **expected):
    found = {key: float(getattr(report, key)) for key in expected}
    return found == pytest.approx({key: float(value) for key, value in expected.items()}, rel=1e-11)


@pytest.mark.parametrize("seed", range(20))
def test_every_figure_at_any_kind_of_rate(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, rates=("-3.12", "0.75", "5", "17.977"))
    terms = {"i": problem.i, "cy": str(problem.cy), "quote": problem.quote}
    u, m = growth_factor(problem._replace(py=1)), rng.choice([2, 12, 365])
    start, end = rng.sample(range(12), 2)
    report = tvmcalc.rate(**terms, to=m, inflation=3, explain=True)
    part = u ** (mpf(1) / m)
    assert agrees(report, effective=100 * (u - 1), discount=100 - 100 / u, force=100 * mpmath.log(u))
    assert agrees(report, periodic=100 * (part - 1), nominal=100 * m * (part - 1), real=100 * (u / mpf("1.03") - 1))
    assert agrees(report, nominal_discount=100 * m * (1 - 1 / part))
    assert float(report.explanation[1].split(" = ")[-1]) == pytest.approx(float(u), rel=1e-9)
    assert agrees(tvmcalc.lump(**terms, amount=70, at=start, n=12), pv=70 * u**-start, fv=70 * u ** (12 - start))
    forwards = u ** abs(end - start)
    report = tvmcalc.accumulate(70, **terms, from_=start, to=end)
    assert agrees(report, value=70 * u ** (end - start), effective_discount=100 - 100 / forwards)
    assert agrees(report, factor=u ** (end - start), effective_interest=100 * (forwards - 1))
    force = mpmath.log(u)
    present = 70 * (1 - u**-5) / force + 4 * ((1 - u**-5) / force - 5 * u**-5) / force
    assert agrees(tvmcalc.continuous(**terms, pmt="70+4*t", n=5), pv=present, fv=present * u**5)


@pytest.mark.parametrize(
    ("line", "step"),
    [
        ("20 --cy 2", "u = (1 + 0.2/2)^2 = 1.21"),
        ("-20 --cy 2", "u = (1 − 0.2/2)^2 = 0.81"),
        ("20 --quote discount", "u = (1 − 0.2)^-1 = 1.25"),
        ("100 --cy cont", "u = e^1 = 2.718281828"),
        ("21 --to 2", "nominal interest = m·(u^(1/m) − 1) = 20 %"),
        ("21 --inflation 10", "real rate = u/1.1 − 1 = 10 %"),
    ],
)
def test_rate_shows_its_working(tvm, line, step):
    assert f"  {step}" in tvm.json(f"rate {line} --explain")["explanation"]
    assert step in tvm([f"rate {line}; explain"]).out
    assert "explanation" not in tvm.json(f"rate {line}")
