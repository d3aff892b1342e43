from datetime import date
from decimal import Decimal, getcontext

import pytest

import tvmcalc


def test_the_public_names():
    assert all(getattr(tvmcalc, name).__doc__ for name in tvmcalc.__all__)
    assert not hasattr(tvmcalc, "calculating")


def test_answers():
    assert tvmcalc.solve("pmt", n="3y", i=10.0, pv=Decimal(3310)) == tvmcalc.Answer(-1331, (-1331,), ())
    assert tvmcalc.evaluate("s(3)", i=10).value == Decimal("3.31")
    assert tvmcalc.irr([-100, 230, -132], guess=19).roots == (10, 20)
    assert float(tvmcalc.npv([(-50, date(2025, 1, 1)), (110, date(2026, 1, 1))], i=10)) == 50
    assert getcontext().prec == 28


def test_errors():
    with pytest.raises(tvmcalc.NoAnswer, match="both positive"):
        tvmcalc.solve("i", n=3, pv=1, pmt=1)
    with pytest.raises(tvmcalc.BadInput, match="Did you mean pv"):
        tvmcalc.solve("fv", n=3, i=5, pvv=1)
    with pytest.raises(tvmcalc.BadInput):
        tvmcalc.irr([-1, float("nan")])
