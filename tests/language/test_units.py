"""Percents against fractions."""

import pytest


def answer(tvm, line):
    run = tvm([line, "--json"])
    assert run.code == 0, run.err
    return run.lines[-1]["value"], " ".join(run.lines[-1]["warnings"])


@pytest.mark.parametrize(
    ("typed", "rate"),
    [
        ("7*(1-30%)", 4.9),
        ("7%*(1-30%)", 4.9),
        ("0.07*(1-30%)", 4.9),
        ("1*(1-30%)", 0.7),
        ("1.2*(1-30%)", 0.84),
        ("-7/(1+40%)", -5),
        ("0.6*10+0.4*7*(1-30%)", 7.96),
        ("7*70%", 4.9),
        ("70%*7", 4.9),
        ("7%*70%", 4.9),
        ("0.07*70%", 4.9),
        ("40/100*100%", 40),
        ("1-95%", 5),
        ("4*30%", 120),
        ("3/12", 0.25),
        ("5/365", 5 / 365),
        ("7*keep", 4.9),
        ("0.07*keep", 4.9),
        ("net", 4.9),
        ("i*(1-30%)", 5.6),
        ("i*70%", 5.6),
        ("i+1", 9),
        ("1+i", 9),
        ("i+1%", 9),
        ("i/40", 0.2),
        ("26*15%", 390),
        ("(1+10%)^12-1", 100 * (1.1**12 - 1)),
        ("12*((1+200%)^(1/12)-1)", 1200 * (3 ** (1 / 12) - 1)),
        ("2*(1+21%)^0.5-2", 20),
        ("1.05*(1+2%)-1", 7.1),
        ("(1+i)*(1+2%)-1", 10.16),
        ("(1+i/100)*(1+2%)-1", 10.16),
    ],
)
def test_a_rate_keeps_its_unit(tvm, typed, rate):
    assert answer(tvm, f"let keep=1-30%; let net=7*keep; i=8; i={typed}; i") == (pytest.approx(rate), "")


@pytest.mark.parametrize(
    ("typed", "rate"),
    [("12*70%", 840), ("1.2*55%", 66), ("(1+5%)^2", 110.25), ("0.5*(1-30%)", 35), ("100*((1+5%)^2-1)", 1025)],
)
def test_a_rate_of_doubtful_unit_warns_and_the_advice_gives_the_other(tvm, typed, rate):
    value, warning = answer(tvm, f"i={typed}; i; i={typed} i")
    assert value == pytest.approx(rate)
    assert answer(tvm, f"i={warning.partition('type ')[2]} i") == (pytest.approx(rate / 100), "")


@pytest.mark.parametrize(
    "typed",
    [
        *("1+i", "1-i", "100/i", "pv*i", "10000*i", "10000*(1+i)", "(1+i/12)^12", "exp(i)", "ln(1+i)", "i*g"),
        *("(1+i)/(1+g)", "pv/(i-g)", "round(pv*i, 2)", "i+0.01", "sum(k*i, k=1..3)", "a(pv*i)"),
        *("x*(1+i) = 100", "1 + i = x", "50*i", "50+50*i", "1000*i/365", "1 - i*a(10)", "i*s(5)", "i+101"),
        *("npv(-100, 20*i, 120)", "solve(fv, n=5, pmt=-20*i)"),
    ],
)
def test_a_percent_used_as_a_fraction_warns(tvm, typed):
    assert "warning: i is in percent here; for the fraction, type i%" in tvm([f"i=7 g=2 pv=50; eval {typed}"]).err


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("pv*i%", 3.5),
        ("pv*i/100", 3.5),
        ("(pv*i)/100", 3.5),
        ("pv*i*0.01", 3.5),
        ("pv*i*90/36000", 0.875),
        ("pv*(100+i)/100", 53.5),
        ("(1+i/1200)^12", (1 + 7 / 1200) ** 12),
        ("pv/(i-g)%", 1000),
        ("pv*100/i", 5000 / 7),
        ("i+g+i*g/100", 9.14),
        ("i/g", 3.5),
        ("72/i", 72 / 7),
        ("a(1, i=i/2)", 1 / 1.035),
        ("i*365", 2555),
        ("i*31", 217),
        ("i*90/360", 1.75),
        ("a(1, i=k) where k = j+1 and a(1, i=j) = 0.8", 1 / 1.26),
        ("i+0.125", 7.125),
        ("irr(-100, 110) - i", 3),
        ("max(i, 8) - 0.25", 7.75),
    ],
)
def test_right_arithmetic_on_rates_is_quiet(tvm, typed, value):
    assert answer(tvm, f"i=7 g=2 pv=50; eval {typed}") == (pytest.approx(value), "")


def test_the_unit_goes_through_calls_variables_and_ans(tvm):
    assert "type irr(-100, 110)%" in answer(tvm, "(1+irr(-100, 110))^2")[1]
    assert "type j%" in answer(tvm, "i=6; let j=i/12; 1+j")[1]
    assert "type ans%" in answer(tvm, "irr -100 110; 1000*ans")[1]
    assert "type i%" in answer(tvm, "i=6; i=(1+i)^2-1 i")[1]


def test_a_scaled_rate_keeps_its_unit_in_a_worksheet_and_in_an_equation(tvm):
    assert answer(tvm, "let net=7*(1-30%); save a; reset; load a; i=net; i") == (pytest.approx(4.9), "")
    assert answer(tvm, "c where irr(-100, c) = 10*(1-30%)") == (pytest.approx(107), "")


def test_a_rate_set_against_a_fraction_warns(tvm):
    assert "type 8 for 8 %" in answer(tvm, "c where irr(-100, c) = 0.08")[1]


@pytest.mark.parametrize("line", ["a(10, i=0.06/365)", "a(10, i=j) where j = 0.06/365"])
def test_a_fraction_is_seen_through_a_division_into_periods(tvm, line):
    assert "type 100*0.06/365" in answer(tvm, line)[1]


@pytest.mark.parametrize(("typed", "advice"), [("1.05^2-1", "type 100*(1.05^2-1)"), ("6-3/8", "type 6+3/8")])
def test_an_equation_that_gives_a_rate_is_checked_as_an_assignment_is(tvm, typed, advice):
    assert advice in answer(tvm, f"a(10, i=j) where j = {typed}")[1]


@pytest.mark.parametrize(
    ("typed", "warns"), [("(1+i)^2", True), ("1-i/12", True), ("1+i%", False), ("1+i/1200", False), ("2+i", False)]
)
def test_a_formula_warns_of_a_percent_that_is_added_to_one(tvm, typed, warns):
    assert ("type i%" in answer(tvm, f"i=5; ={typed}")[1]) == warns


def test_an_unknown_with_a_percent_sign_is_in_percent(tvm):
    yields = "x where -100+230/(1+x%)-132/(1+x%)^2 = 0"
    assert tvm.json(f"'{yields} and x > 15%'")["value"] == pytest.approx(20)
    assert "j is in percent" in tvm.json("'(1+j)^5 where (1+j%)^3 = 2'")["warnings"][0]


def test_an_unknown_that_a_percent_scales_is_a_fraction_as_in_the_last_release(tvm):
    assert tvm.json("'x where 107*v(1, i=x*(1-30%)) = 100'")["value"] == pytest.approx(0.1)


def test_an_unknown_multiple_of_a_rate_is_a_plain_number(tvm):
    assert tvm.json("'x where 107*v(1, i=x*5%) = 100'")["value"] == pytest.approx(1.4)


def test_a_fraction_beside_a_percent_is_offered_as_the_same_percent(tvm):
    assert "is a fraction, type 3%; if it is points, 0.03%." in tvm.error(["i=7; 100/(i%-0.03)"])
