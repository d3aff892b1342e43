import decimal
import random
from datetime import date
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import oracle
import pandas as pd
import pytest
from oracle import near

import tvmcalc
from tvmcalc.bulk import fallback
from tvmcalc.commands.batch.solve_many import solve_many
from tvmcalc.core.annuities.problem import TARGETS, Problem


def one_by_one(target, **columns):
    answers = []
    for row in zip(*columns.values(), strict=True):
        try:
            answers.append(float(tvmcalc.solve(target, **dict(zip(columns, row, strict=True)))))
        except tvmcalc.TvmError:
            answers.append(np.nan)
    return answers


def agree(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-12, atol=0)


@pytest.fixture
def no_decimal(monkeypatch):
    monkeypatch.setattr(fallback, "solve", lambda *case: pytest.fail(f"{case} went to the decimal solver"))


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.slow
def test_each_element_is_what_solve_gives_or_nan(target, precision):
    rng = random.Random(target)
    stream = target if target in ("g", "q") else None
    problems = [oracle.balanced(oracle.random_problem(rng, stream)) for _ in range(30)]
    columns = {
        name: [value if isinstance(value, str) else float(value) for value in values]
        for name, values in zip(Problem._fields, zip(*problems, strict=True), strict=True)
        if name != target
    }
    for row, odd in enumerate([0, -1, np.nan, np.inf, -np.inf, 1e305, 1e-305, 0.5] * 2):
        columns[rng.choice(sorted(columns.keys() - {"quote", "timing"}))][row] = odd
    expected = one_by_one(target, **columns)
    assert 2 < np.isnan(expected).sum() < 22
    agree(solve_many(target, **columns), expected)


def test_values_broadcast_and_may_be_text():
    found = solve_many("pmt", n=[["15y"], ["30y"]], i=np.array([0, 6.5]), py="monthly", pv="180k")
    assert (found.dtype, found.shape) == (np.float64, (2, 2))
    agree(found, [[-1000, -1567.9932575353], [-500, -1137.7224422873]])
    agree(solve_many("fv", n="1y", i=0, py=[1, 4, "weekly"], pmt=-1), [1, 4, 52])
    agree(solve_many("fv", n=1, i=10, pmt=-1, timing=["end", "begin"]), [1, 1.1])
    agree(solve_many("fv", n=1, i=10, pv="-121*v(2)"), 110)
    assert solve_many("fv", n=[], i=1).shape == (0,)


def test_a_number_stands_for_the_digits_that_it_prints_as():
    agree(solve_many("fv", n=1, i=np.array([6.1], np.float32), pv=-100), [106.1])
    agree(solve_many("fv", n=1, i=0, pv=[Decimal("1.00000000000000000001"), 10**20 + 1], pmt=[-1, -1e20]), [-1e-20, -1])
    agree(solve_many("fv", n=1, i=0, pv=np.array([2**60 + 1]), pmt=-(2**60)), [-1])


def test_missing_values_give_nan():
    agree(solve_many("fv", n=1, i=0, pv=[None, -1, Decimal("nan"), Decimal("1e-400")]), [np.nan, 1, np.nan, np.nan])
    agree(solve_many("fv", n=1, i=0, pv=np.ma.array([-1, -2], mask=[False, True])), [1, np.nan])


def test_a_guess_chooses_among_roots():
    agree(solve_many("i", n=2, pv=-100, pmt=230, fv=-362, guess=[0, 19, "16%"]), [10, 20, 20])
    two_roots = {"n": [2] * 3, "pv": [-100] * 3, "pmt": [200] * 3, "fv": [-275] * 3, "guess": [-1, 1, 0]}
    agree(solve_many("i", **two_roots), [-50, 50, one_by_one("i", **two_roots)[2]])


@pytest.mark.parametrize(
    ("keyword", "value"),
    [
        ("pv", date(2027, 1, 1)),
        ("pv", [1, date(2027, 1, 1)]),
        ("pv", np.array(["2027-01-01"], "datetime64[D]")),
        ("pv", [1, True]),
        ("pv", 1j),
        ("pv", {"a": 1}),
        ("pv", [[1, 2], [3]]),
        ("pv", "ten"),
        ("pv", [1, 2, 3]),
        ("timing", 1),
        ("timing", "late"),
        ("guess", b"1"),
        ("pvv", 1),
        ("i", None),
    ],
)
def test_a_wrong_value_names_its_keyword(keyword, value):
    with pytest.raises(tvmcalc.BadInput, match=rf"\b{keyword}\b") as caught:
        solve_many("fv", **{"n": [1, 2], "i": 5, keyword: value})
    assert "--" not in str(caught.value)


def test_the_callers_arithmetic_settings_and_arrays_are_left_alone():
    pv = np.array([100.0, -100, 1e301, 1200])
    strict = decimal.Context(prec=3, traps=list(decimal.getcontext().flags))
    with decimal.localcontext(strict), np.errstate(all="raise"):
        found = solve_many("i", n=["inf", 1, 1, "1y"], py=[1, 1, 1, 12], pv=pv, pmt=[-7, -1, -1, -100])
        assert np.geterr()["invalid"] == "raise"
    agree(found, [7, np.nan, np.nan, 0])
    assert pv[2] == 1e301


@pytest.mark.parametrize("timing", ["end", "begin", "continuous"])
def test_loans_at_about_zero_keep_their_digits_without_the_decimal_solver(timing, no_decimal):
    rng = random.Random(timing)
    for n, fv, defer in [(12, 0, 0), (60, -2500.5, 0), (360, 0, 2.5), (7, 0, 0)]:
        pv = [round(rng.uniform(9e3, 8e5), 2) for _ in range(3)]
        pmt = [round(-(pv[0] + fv) / n, 2), -(pv[1] + fv) / n, round(-(pv[2] + fv) / n * 1.001, 2)]
        found = solve_many("i", n=n, pv=pv, pmt=pmt, fv=fv, defer=defer, timing=timing, py=12)
        for rate, *amounts in zip(found.tolist(), pv, pmt, strict=True):
            loan = Problem(n, rate, *amounts, fv, 12, 12, timing=timing, defer=defer)

            def value(rate, loan=loan):
                loan = loan._replace(i=rate)
                return oracle.real(loan.pv) + oracle.payments_value(loan) + oracle.real(loan.fv) / oracle.to_end(loan)

            if rate:
                assert value(mpmath.mpf(rate) * (1 - 1e-12)) * value(mpmath.mpf(rate) * (1 + 1e-12)) < 0
            else:
                assert abs(value(0)) < 1e-60


def test_exact_zeros_and_wrong_signs_need_no_decimal_solver(no_decimal):
    agree(solve_many("i", n=12, pv=[1.2, 1200, 1200], pmt=[-0.1, 100, 0]), [0, np.nan, np.nan])
    assert solve_many("fv", n=3, i=0, pv=[0.3, 1000], pmt=[-0.1, -333.33]).tolist() == [0, near(-0.01, 1e-12)]
    agree(solve_many("pmt", n=4, i=0, pv=1000.01, fv=-1000), -0.0025)


def test_series_are_never_paired_against_their_labels():
    loans = pd.DataFrame({"i": [10, 20], "pv": pd.array([100, None], "Int64")}, index=["a", "b"])
    agree(solve_many("fv", n=1, i=loans.i, pv=loans.pv), [-110, np.nan])
    i, pv = loans.i, loans.pv[::-1]
    with pytest.raises(tvmcalc.BadInput, match=r"pv\.reindex\(i\.index\)"):
        solve_many("fv", n=1, i=i, pv=pv)
    agree(solve_many("fv", n=1, i=i, pv=pv.reindex(i.index)), [-110, np.nan])
    agree(solve_many("fv", n=1, i=i, pv=pd.Series([100, 200])), [-110, -240])


def test_a_frame_beside_a_column_is_a_column():
    loans = pd.DataFrame({"i": [10, 20], "pv": [100, 200]})
    assert solve_many("fv", n=1, i=loans.i, pv=loans[["pv"]]).round(9).tolist() == [-110, -240]
    with pytest.raises(tvmcalc.BadInput, match="pv is a frame of 2 columns"):
        solve_many("fv", n=1, i=loans.i, pv=loans)
    agree(solve_many("fv", n=1, i=0, pv=loans), [[-10, -100], [-20, -200]])


@pytest.mark.parametrize("timing", ["end", "begin"])
def test_loans_that_are_almost_repaid_keep_their_digits_without_the_decimal_solver(timing, no_decimal):
    rng = random.Random(timing)
    loans, balances = [], []
    for n in [1, 12, 60, 360] * 3:
        i, pv = (f"{rng.uniform(*ends):.2f}" for ends in ((-5, 25), (1e3, 8e5)))
        growth = 1 + Fraction(i) / 1200
        of_one = sum(growth**time for time in range(n)) * (growth if timing == "begin" else 1)
        pmt = round(-Fraction(pv) * growth**n / of_one, 6) - Fraction(1, 10**6)
        loans.append([n, float(i), float(pv), float(pmt)])
        balances.append(float(-Fraction(pv) * growth**n - pmt * of_one))
    n, i, pv, pmt = np.array(loans).T
    agree(solve_many("fv", n=n, i=i, pv=pv, pmt=pmt, py=12, timing=timing), balances)


@pytest.mark.parametrize(
    "setting",
    [{}, {"cy": 2}, {"quote": "discount"}, {"timing": "continuous"}, {"g": 1}, {"q": 1}, {"defer": 1}, {"hold": 1}],
)
def test_an_almost_repaid_loan_keeps_its_settings(setting):
    loan = {"n": 3, "i": 7, "pv": 1000, "py": 12, **setting}
    loan["pmt"] = round(float(tvmcalc.solve("pmt", **loan)), 7)
    agree(solve_many("fv", **loan), float(tvmcalc.solve("fv", **loan)))
    assert solve_many("fv", n=2, i=10, pv=210, pmt=-121) == 0
