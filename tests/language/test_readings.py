"""Lines that have two readings."""

import pytest


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("x where x + 3y = 17 and x - y = 1", "type 3*y"),
        ("sum(15k, k=1..3)", "type 15*k"),
        ("let y=4; 2y", "type 2*y"),
        ("let d=4; 2d", "type 2*d"),
        ("let T=12; integral(T-t, t=0..T)", "T and t are one name"),
        ("let r=7; npv(0, R, i=r)", "R and r are one name"),
        ("npv(-14,500, 8,250, 8,750, i=6)", "type 14500"),
        ("npv(-14,500,8,250,8,750,i=6)", "type 14500"),
        ("x^2 = 4*x", "x = 0 fits"),
        ("3000*x = 200*(1-(1+x)^-12)", "x = 0 fits"),
        ("irr -1k 2k 0.1", "with --guess or --i"),
        ("2*(max(1,500))", "type 1500"),
        ("i=6-3/8", "type 6+3/8"),
        ("bond --coupon 5 --years 3 --price 99-1/2", "type 99+1/2"),
        ("i=10; npv 7% -1000 300", "7% is read as a flow"),
        ("i=10; npv -1000 7% 300", "7% is read as a flow"),
        ("i=10; npv i -1000 300", "i is read as a flow"),
        ("irr -1000 600 700 0.1", "with --guess or --i"),
        ("pmt=3%", "type pv*3%"),
        ("n=2 i=5 pv=100 solve pmt; i=7; pmt*12", "type solve pmt"),
        ("n=2 i=5 pv=100; pmt*12", "pmt is not set"),
        ("let cf=-10000 150", "type let cf = [-10000, 150]"),
        ("let cf=-10000 -150", "type let cf = [-10000, -150]"),
        ("pmt=5; PMT -500", "type PMT=-500"),
        ("pv=200 500", "leave out the space"),
        ("2000/4/12", "not as a date"),
        ("1+2000-4-12", "not as a date"),
    ],
)
def test_the_other_reading_is_named(tvm, line, advice):
    run = tvm([f"{line}; 0"])
    assert run.code == 0
    assert any(said.startswith("warning:") and advice in said for said in run.err.splitlines()), run.err


@pytest.mark.parametrize(
    "line",
    [
        "x where x + y = 600k and x = 2*y",
        "200k + sum(k, k=1..3)",
        "let y=4; n=30y",
        "let house=5; House + house",
        "pv=5; PV + pv",
        "T where integral(t, t=0..T) = 8 and T > 0",
        "irr(-100,110,120)",
        "npv(-1000,5,100, i=8)",
        "max(0,500) + max(1, 500) + if(1<5,100,200)",
        "1-1/2",
        "i=6-9/8",
        "npv 0 5% 105% --i 5",
        "irr -1 0.6 0.7",
        "irr -12.5 4 5 6 0.8",
        "irr(-90,100,5,10)",
        "x where 100*(1+x%)^2 = 100",
        "100*(1+x)^2 = 100",
        "pv=100 pmt=pv*3%",
        "n=2 i=5 pv=-100 solve fv; n=3; pv=-fv",
        "n=2 i=5 pv=100 solve pmt; i=7; solve pmt; pmt*12",
        "let a=5 a*2",
        "pmt=5; pmt - 500",
        "let a=10 - 3",
        "(2000)/4/12 + 5000-2000-4-12",
        "days(2027/4/12, 2027/5/12)",
    ],
)
def test_right_input_is_quiet(tvm, line):
    run = tvm([f"{line}; 0"])
    assert run.code == 0 and "warning:" not in run.err, run.err


def test_arithmetic_that_spells_a_date_is_answered_unless_it_is_iso(tvm):
    assert tvm.json("eval 2000/4/12")["value"] == pytest.approx(2000 / 48)
    assert "is a date" in tvm.error("eval 2000-10-12")
    assert "is a date" in tvm.error("eval 2000/04/12")


def test_a_year_has_365_days(tvm):
    assert tvm.json("solve fv --pv -100 --i 6 --n 31d")["fv"] == pytest.approx(100 * 1.06 ** (31 / 365))
    assert tvm.json("solve fv --pv -100 --i 6 --py 365 --n 14days")["n"] == 14
