"""A rate in percent within a formula, and a rate for a year beside a term in months."""

from decimal import Decimal

import pytest

from tvmcalc.language.quantity import Quantity


@pytest.fixture(autouse=True)
def registers(sheet):
    sheet.registers = sheet.registers.updated({"i": Quantity(Decimal(5)), "pv": Quantity(Decimal(100))})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1000*i", 5000),
        ("-pv*i", -500),
        ("pv*-i", -500),
        ("100/i", 20),
        ("1+i/10", 1.5),
        ("(i+1)^2", 36),
        ("POWER(i,2)", 25),
        ("SUM({1000*i,1})", 5001),
        ("IF(1,1000*i,0)", 5000),
        ("1000*i>100", 1),
    ],
)
def test_a_percent_that_is_taken_for_a_fraction_gets_a_warning(sheet, text, value):
    assert sheet(f"={text}") == pytest.approx(value)
    assert sheet.notes == ["i is in percent here; for the fraction, type i%"]
    sheet("=" + text.replace("i", "i%"))
    assert not sheet.notes


@pytest.mark.parametrize(
    "text",
    ["i", "i*12", "i-2", "72/i", "1000*i/100", "(1+i/1200)^2", "IF(i>3,1,0)", "ROUND(i,1)", "PMT((i+1)/1200,360,1000)"],
)
def test_a_rate_or_a_fraction_of_one_gets_none(sheet, text):
    sheet(f"={text}")
    assert not sheet.notes


def test_a_rate_argument_in_percent_gets_a_warning_however_small(sheet):
    sheet("=PMT(i/10,12,1000)")
    assert "is a fraction" in sheet.notes[0]


@pytest.mark.parametrize("rate", ["6.5%", "0.065"])
def test_a_yearly_rate_beside_months_gets_a_warning_that_leads_to_the_payment(sheet, rate):
    sheet(f"=PMT({rate},360,300000)")
    (warning,) = sheet.notes
    mended = sheet(f"=PMT({warning.rpartition('type ')[2]},360,300000)")
    monthly = 0.065 / 12
    assert mended == pytest.approx(-300_000 / sum((1 + monthly) ** -month for month in range(1, 361)))
    assert not sheet.notes


@pytest.mark.parametrize("text", ["PMT(6.5%,30,1000)", "PMT(0.5%,360,1000)", "PMT(30%/12,120,1000)"])
def test_a_rate_that_suits_its_term_gets_none(sheet, text):
    sheet(f"={text}")
    assert not sheet.notes
