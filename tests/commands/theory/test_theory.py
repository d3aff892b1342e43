from math import exp, log, sqrt

import mpmath
import pytest
from oracle import near


def test_an_annuity_at_any_date(tvm):
    found = tvm.json("annuity --n 3 --i 10 --pmt 100 --q 50 --at 2")
    assert (found["fv"], found["total"], found["value"]) == (486, 450, near(486 / 1.1))


def test_payments_on_boundaries_with_the_term_unknown(tvm):
    found = tvm.json("annuity --first 5 --early-end 1 --i 10 --pmt 1000 --fv 2310")
    assert (found["term"], found["n"], found["solutions"][0]["term"]) == (7, 2, 7)


def test_without_a_rate_an_annuity_is_counted_and_summed(tvm):
    found = tvm.json("annuity --term 7 --first 2 --pmt 10 --q 1")
    assert (found["n"], found["total"], found["pv"]) == (6, 75, None)


def test_values_are_checked_to_the_digits_typed(tvm):
    assert tvm("annuity --n 2 --i 10 --pmt 100 --pv 173.6 --fv 210").code == 0
    assert "do not agree" in tvm.error("annuity --n 2 --i 10 --pmt 100 --pv 173.60 --fv 210", code=1)


def test_a_term_solved_from_rounded_values_still_ends_on_its_last_payment(tvm):
    assert tvm.json("annuity --pmt 100 --q 100 --pv 3937.38 --fv 6413.57")["last_payment"] == 1000


def test_rate_conversions(tvm):
    found, year = tvm.json("rate 8 --cy 4 --quote discount --to 2 --inflation 3"), 0.98**-4
    expected = {
        "effective": year - 1,
        "discount": 1 - 1 / year,
        "force": log(year),
        "nominal": 2 * (sqrt(year) - 1),
        "nominal_discount": 2 * (1 - 0.98**2),
        "periodic": sqrt(year) - 1,
        "real": year / 1.03 - 1,
    }
    assert {key: found[key] / 100 for key in expected} == near(expected, 1e-13)
    assert tvm.json("rate 12 --cy 12")["rows"][3]["periodic"] == 1


@pytest.mark.parametrize(
    ("law", "factor"),
    [
        ("--i 10 --cy 2", 1.05**3),
        ("--i 10 --cy cont", exp(0.15)),
        ("--i 10 --quote simple", 1.25 / 1.1),
        ("--i 10 --quote simple-discount", 0.9 / 0.75),
        ("--spot 3,4,5", sqrt(1.04**2 * 1.05**3) / 1.03),
        ("--forward 3,4,5", 1.04 * sqrt(1.05)),
        ("--force '1/(8+t)'", 10.5 / 9),
        ("--force 5%", exp(0.075)),
        ("--force '5%+0.02*t'", exp(0.075 + 0.0525)),
        ("--accum '1+t^2'", 7.25 / 2),
    ],
)
def test_money_moves_either_way_under_every_law(tvm, law, factor):
    forwards, back = (
        tvm.json(f"accumulate 100 --from 1 --to 2.5 {law}"),
        tvm.json(f"accumulate 100 --from 2.5 --to 1 {law}"),
    )
    assert (forwards["value"], back["value"]) == near((100 * factor, 100 / factor))
    assert (forwards["effective_interest"], forwards["effective_discount"]) == near(
        (100 * factor - 100, 100 - 100 / factor), 1e-13
    )


@pytest.mark.parametrize(
    ("options", "integrand", "points"),
    [
        (
            "--pmt '100+10*t' --n 15 --force '0.05+0.005*t'",
            lambda t: (100 + 10 * t) * mpmath.exp(-t / 20 - t * t / 400),
            [0, 15],
        ),
        ("--pmt 'min(t, 3.3)' --n 10 --i 5", lambda t: min(t, 3.3) * 1.05**-t, [0, 3.3, 10]),
        (
            "--pmt 'sqrt(t)' --n 2 --forward 3,9",
            lambda t: t**0.5 * 1.03 ** -min(t, 1) * 1.09 ** -max(t - 1, 0),
            [0, 1, 2],
        ),
        ("--pmt t^2 --n inf --i 5", lambda t: t**2 * 1.05**-t, [0, 50, 500, 5000]),
        ("--pmt 1 --n inf --accum '(1+t)^2'", lambda t: (1 + t) ** -2, [0, mpmath.inf]),
    ],
)
def test_continuous_payments(tvm, options, integrand, points):
    with mpmath.workdps(20):
        assert tvm.json(f"continuous {options}")["pv"] == near(float(mpmath.quad(integrand, points)), 1e-12)


@pytest.mark.parametrize(
    ("line", "code", "says"),
    [
        ("annuity --n 10 --i 5 --pv 1000 --fv 1628.89 --solve pmt,g", 2, "cannot separate"),
        ("annuity --n 10 --pv 1000", 2, "two at most"),
        ("annuity --n inf --i 3 --g 4 --pmt 1", 1, "diverges"),
        ("continuous --pmt 'exp(0.06*t)' --n inf --force 0.05", 1, "diverges"),
        ("continuous --pmt '1/(t-1)^2' --n 3 --i 5", 1, "diverges"),
        ("accumulate 1 --to 4 --spot 3,4,5", 2, "covers years 0 to 3"),
        ("accumulate 1 --to 20 --i 5 --quote simple-discount", 2, "1/d"),
        ("accumulate 1 --to 3 --accum 1-t/2", 2, "must stay positive"),
        ("accumulate 1 --to 3 --i 5 --spot 3", 2, "cannot go together"),
        ("accumulate 1 --to 3", 2, "a rate is needed"),
    ],
)
def test_bad_input(tvm, line, code, says):
    assert says in tvm.error(line, code=code)


@pytest.mark.slow
def test_roots_on_the_edge_of_a_domain_are_found(tvm):
    assert tvm.json("eval 'sqrt(x-5) = 0'")["roots"] == [5]
    assert tvm.json("eval 'sqrt(2-x^2) = 0'")["roots"] == [near(-(2**0.5)), near(2**0.5)]
    assert "no x" in tvm.error("eval '1/sqrt(x-5) = 0'", code=1)
    assert "a whole range" in tvm.error("eval 'abs(x) = x'", code=1)


@pytest.mark.slow
def test_payments_that_grow_with_the_interest_diverge(tvm):
    assert "diverges" in tvm.error("continuous --pmt '1.05^t' --n inf --i 5", code=1)


def test_a_single_payment_on_the_date_of_a_value_cannot_settle_the_rate(tvm):
    assert "cannot separate i from pv" in tvm.error("annuity --n 1 --pmt 100 --fv 100")
    assert "cannot separate i from fv" in tvm.error("annuity --n 1 --pmt 100 --pv 100 --begin")
    assert tvm.json("annuity --n 1 --pmt 100 --pv 100 --fv 110 --begin")["i"] == near(10)


def test_sums_that_disagree_give_the_one_that_would_fit(tvm):
    assert "121" in tvm("lump --amount 100 --at 1 --fv 500 --i 10 --n 3").err


def test_a_discount_rate_far_below_0_is_past_the_limit(tvm):
    assert "the rate is past the limit" in tvm.error("n=0.003 quote=discount pv=-100 fv=1 solve i")
