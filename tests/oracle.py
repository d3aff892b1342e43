"""Independent values: payments summed one by one in mpmath. And seeded problems to try them on."""

import sysconfig
from decimal import Decimal
from pathlib import Path

import mpmath
import pytest
from mpmath import mpf

from tvmcalc.core.annuities.problem import Problem

mpmath.mp.dps = 90
ROOT = Path(__file__).parent.parent
TVMCALC = str(Path(sysconfig.get_path("scripts")) / "tvmcalc")


def real(value):
    return mpf(str(value).replace("Infinity", "inf"))


def decimal(value):
    return Decimal(mpmath.nstr(value, 70))


def near(expected, rel=1e-14):
    return pytest.approx(expected, rel=rel, abs=0)


def close(got, expected, digits=25):
    return abs(real(got) - real(expected)) <= mpf(10) ** -digits * max(abs(real(expected)), mpf(10) ** -12)


def growth_factor(problem):
    rate, py, cy = real(problem.i) / 100, real(problem.py), real(problem.cy)
    if mpmath.isinf(cy):
        return mpmath.exp(rate / py)
    return (1 - rate / cy) ** (-cy / py) if problem.quote == "discount" else (1 + rate / cy) ** (cy / py)


def payments_value(problem):
    u = growth_factor(problem)
    worth = {"end": 1 / u, "begin": 1, "continuous": (1 - 1 / u) / mpmath.log(u) if u != 1 else 1}[problem.timing]
    total, discount = 0, worth * u ** -real(problem.defer)
    pmt, q, growth = real(problem.pmt), real(problem.q), 1 + real(problem.g) / 100
    for index in range(int(problem.n)):
        step = index // int(problem.every)
        total, discount = total + (pmt * growth**step + q * step) * discount, discount / u
    return total


def to_end(problem):
    return growth_factor(problem) ** (real(problem.defer) + real(problem.n) + real(problem.hold))


def balanced(problem):
    """The problem with the pv that balances it."""
    return problem._replace(pv=decimal(-payments_value(problem) - real(problem.fv) / to_end(problem)))


def money(rng, low, high):
    return Decimal(rng.randint(int(low * 100), int(high * 100))).scaleb(-2)


def random_problem(rng, stream=None, rates=("0", "1e-7", "-3.12", "0.75", "5", "6.5", "17.977", "60")):
    stream = stream or rng.choice(["level", "g", "q"])
    py = rng.choice([1, 2, 4, 12, 26, Decimal("0.5")])
    every = rng.choice([1, 1, 3, 12]) if stream != "level" else 1
    return Problem(
        n=Decimal(every + rng.randint(2, 40)),
        i=Decimal(rng.choice(rates)),
        pmt=money(rng, 50, 5000),
        fv=rng.choice([Decimal(0), money(rng, 100, 90_000)]),
        py=Decimal(py),
        cy=Decimal(rng.choice([max(py, 1), 1, 2, 365, "inf"])),
        quote=rng.choice(["interest", "interest", "discount"]),
        timing=rng.choice(["end", "begin", "continuous"]),
        g=Decimal(rng.choice(["2.5", "-1.9", "5"]) if stream == "g" else 0),
        q=money(rng, 1, 90) if stream == "q" else Decimal(0),
        every=Decimal(every),
        defer=Decimal(rng.choice(["0", "0", "2.5", "18"])),
        hold=Decimal(rng.choice(["0", "0", "0.5", "3"])),
    )
