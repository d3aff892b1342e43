"""How a formula is read, what is noted, and what is refused."""

import os
import random
from contextlib import suppress

import pytest
from oracle import near

import tvmcalc
from tvmcalc.core.errors import TvmError
from tvmcalc.spreadsheet import everyday
from tvmcalc.spreadsheet.functions import SHEET_FUNCTIONS
from tvmcalc.spreadsheet.guide import function_help, signatures


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("=-2^2", 4),
        ("=0-2^2", -4),
        ("=2^3^2", 64),
        ("=2^-1", 0.5),
        ("=+1+2*3-8/4/2", 6),
        ("=--3", 3),
        ("=4^50%", 2),
        ("= ( 1 − 4 ) × 2", -6),
        ("=1/3*3-1", 0),
        ("=TRUE+true()+FALSE", 2),
        ('="5%"*"200"', 10),
        ("=ROUND(-2.5,0)+ROUND(1250,-2)+ROUND(1.005,2.9)", 1298.01),
        ("=ABS(-2)*SQRT(9)*LN(EXP(2))", 12),
        ("=_xlfn.RRI(2,1,4)", 1),
        ("=FV(100%,2,,-1,)", 4),
        ("=fv(0,5;2;;-1)", 2.25),
        ("=FV(0.5;2;0;-1)", 2.25),
        ("=NPV(100%,2,{4,8},,32)", 4),
        ("=NPV(100%,{2,4;8,16})", 4),
        ("=NPV(1;{2,5;4})", 2.25),
        ("=NPV(1;{2,5\\4})", 2.25),
        ("=IRR({-100;112,5})", 0.125),
        ("=IRR({-100;125})", 0.25),
        ('=DATE(2027,3,1)-"2027-02-01"', 28),
        ("=DATE(2027,1,31)-46400", 18),
    ],
)
def test_values(sheet, text, value):
    assert sheet(text) == near(value)


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("=DATE(2027,01,05)", "2027-01-05"),
        ("=DATE(2027,1+13,1)", "2028-02-01"),
        ("=DATE(2028,3,0)", "2028-02-29"),
        ("=30+DATE(2027,1,31)-1", "2027-03-01"),
        ("=“15 Jan 2027”", "2027-01-15"),
        ('="1/15/2027"', "2027-01-15"),
        ("=COUPPCD(45292.9,45658,1)", "2024-01-01"),
    ],
)
def test_dates(sheet, text, day):
    assert sheet(text) == day


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("=PMT(6.5,360,1000)", "650 %; for a percent, type 6.5%"),
        ("=PMT(6.5/12,360,1000)", "type 6.5%/12"),
        ("=FVSCHEDULE(100,{0.1,5})", "type 5%"),
        ("=YEARFRAC(2020,2027)", "2020 is read as the day number of 1905-07-12"),
        ("=DATE(27,1,1)", "as 1927"),
        ("=PMT(1%;12;200.000)", "type 200000"),
        ("=SLN(10,100,5)", "above the cost"),
        ("=ISPMT(1%,5,4,100)", "outside"),
        ("=MIRR({-1,-2},1%,1%)", "all the money is lost"),
    ],
)
def test_a_likely_slip_gets_a_note(sheet, text, says):
    sheet(text)
    assert says in sheet.notes[0]


@pytest.mark.parametrize("rate", ["0.065", "0.065/12", "150%", "6.5/1200", "6.5/100/12", "1.06^(1/12)-1"])
def test_a_fraction_gets_none(sheet, rate):
    sheet(f"=PMT({rate},12,1000)")
    assert not sheet.notes


@pytest.mark.parametrize(
    ("text", "says", "points_at"),
    [
        ("=PMT($B$2/12,360,1)", "let b2=", "$B$2"),
        ("=IRR(A1:A9)", "as a list", "A1:A9"),
        ("=1+'My sheet'!A1", "cell reference", "'My sheet'!A1"),
        ("=1+PMT(1%,12)", "takes 3 to 5 arguments, not 2", "PMT(1%,12)"),
        ("=IRR(-100,50,60)", "in braces", "60"),
        ("=XNPV(1%,{1,2},{45000})", "unequal lengths", "{45000}"),
        ("=XIRR({1,-2},{45001,45000})", "before its first", "{45001,45000}"),
        ("=NPV(1%,{1,2;3})", "unequal lengths", "{1,2;3}"),
        ("=IRR({-100,5;50,5})", "could be decimal marks", "{-100,5;50,5}"),
        ('=YEARFRAC("2027-02-30",50000)', "impossible date", '"2027-02-30"'),
        ("=DATE(2027,2,30)", "over to 2027-03-02", "30"),
        ("=DATE(2027,31,1)", "impossible date", "31"),
        ('=YEARFRAC("1/2/2027",50000)', '"2027-01-02" or "2027-02-01"', '"1/2/2027"'),
        ("=YEARFRAC(2027-01-31,50000)", "in quotes", "2027-01-31"),
        ("=YEARFRAC(1/31/2027,50000)", "in quotes", "1/31/2027"),
        ("=YEARFRAC(20270131,50000)", "no date", "20270131"),
        ('=PMT(1%,"2027-01-01",1)', "is a date", '"2027-01-01"'),
        ("=PMT(1%,360,200,000)", "part of the number", "000"),
        ("=PMT(0,01;360;200.000)", "among decimal commas", "200.000"),
        ("=2*oddfprice(1)", "ODDFPRICE is left out", "oddfprice(1)"),
        ("=PMTT(1)", "Did you mean PMT?", "PMTT(1)"),
        ("=PMT(,12,1)", "rate is missing", ","),
        ("=PMT(-150%,12,1)", "-100 %", "-150%"),
        ("=PV(1%,-12,1)", "nper must be 0 or more", "-12"),
        ("=IPMT(1%,13,12,1)", "only 12 payments", "13"),
        ("=CUMIPMT(1%,12,1,3,2,0)", "before the start", "2"),
        ("=CUMIPMT(1%,12,1,3,13,0)", "only 12 payments", "13"),
        ("=DDB(9,1,5,6)", "life ends", "6"),
        ("=DB(9,1,5,7)", "life ends", "7"),
        ("=VDB(9,1,5,3,2)", "before the start", "2"),
        ("=COUPNUM(45000,45000,2)", "on or after maturity", "45000"),
        ("=COUPNUM(45000,46000,12)", "1, 2 or 4", "12"),
        ("=YEARFRAC(45000,46000,5)", "from 0 to 4", "5"),
        ("=ACCRINTM(45001,45000,1%,100)", "after settlement", "45001"),
        ("=TBILLPRICE(45000,45400,1%)", "more than a year", "45400"),
        ("=TBILLPRICE(45000,45360,100%)", "all the money", "TBILLPRICE(45000,45360,100%)"),
        ("=1/(2-2)", "division by zero", "(2-2)"),
        ("=0^0", "no power", "0"),
        ("=1+{1,2}", "not a list", "1+{1,2}"),
        ("=2*nosuch", "unknown name", "nosuch"),
        ("=1+inf", "infinite", "inf"),
        ("=1&2", "operators", "&"),
        ("=SQRT(4", "never closed", "("),
        ("=10^400", "limit", "400"),
        ("=" + "ABS(" * 65, "limit of 64", "("),
    ],
)
def test_bad_input_is_pointed_at(sheet, text, says, points_at):
    code, words, place = sheet.refusal(text)
    assert (code, place) == (2, points_at) and says in words


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("=RATE(10,100,1000)", "both positive"),
        ("=NPER(10%,-50,1000)", "never covers"),
        ("=IRR({1,2})", "never change sign"),
        ("=RRI(2,-1,4)", "same sign"),
        ("=PDURATION(1%,2,1)", "negative"),
        ('=DISC("2027-01-30","2027-01-31",99,100)', "no days"),
    ],
)
def test_no_answer_has_a_reason(sheet, text, says):
    code, words, _ = sheet.refusal(text)
    assert code == 1 and says in words


def test_the_deepest_formula_fits_the_stack(sheet):
    assert sheet("=" + "0+1*1^-ABS(" * 64 + "1" + ")%" * 64) == 1


def test_help_covers_every_function():
    assert sum(each.calculate.__module__ != everyday.__name__ for each in SHEET_FUNCTIONS.values()) == 50
    assert signatures()["PMT"] == "PMT(rate, nper, pv, [fv], [type]): the level payment"
    assert "(default 0.1)" in function_help("irr")[-1]
    assert "left out" in function_help("AMORLINC")[0]
    assert function_help("solve") == []


def test_a_function_without_the_sign_gets_the_line_to_type(tvm):
    assert "try: =PMT(5%/12, 60, 1000)*12" in tvm.error(["PMT(5%/12, 60, 1000)*12"])
    with pytest.raises(tvmcalc.BadInput) as caught:
        tvmcalc.evaluate("PMT(5%/12, 60, 1000)")
    assert "starts with =" in caught.value.hint


def test_any_text_gives_a_value_or_a_reason(sheet):
    chance = random.Random(os.environ.get("FUZZ_SEED", "formulas"))
    numbers = "0 1 2 4 -1 0.05 0.5 -0.99 12.7 100 -100 1e-300 1e300 1e11 45000 45100 46000 2958465".split()
    others = ["", "{-1,2}", "{0}", "{45000,45001}", "{1;-3;2}", '"2028-02-29"', "TRUE", "A1", "1-1e-70"]
    marks = [*'(){},;"%^*/-+$:!. e', "PMT(", "DATE(", "A1", "1", "05"]
    for _ in range(5 * int(os.environ.get("FUZZ_ROUNDS", "200"))):
        name = chance.choice(list(SHEET_FUNCTIONS))
        text = f"={name}({','.join(chance.choices(numbers * 3 + others, k=len(SHEET_FUNCTIONS[name].slots)))})"
        if chance.random() < 0.3:
            place = chance.randrange(1, len(text))
            text = text[:place] + "".join(chance.choices(marks, k=2)) + text[place + 1 :]
        with suppress(TvmError):
            value = sheet(text)
            assert isinstance(value, str) or abs(value) <= 1e300, text


@pytest.mark.parametrize("text", ["=FV(5%/12, 120, -1,500)", "=IRR({-1,500, 900, 900})"])
def test_a_comma_that_may_group_digits_gets_a_warning(sheet, text):
    sheet(text)
    assert sheet.notes == ["1,500 is read as two numbers in brackets; for one, type 1500"]


@pytest.mark.parametrize(
    "text",
    [
        "=PMT(6%/4,120, 1000, 0)",
        "=RATE(36,300, -9000)",
        "=PV(5%, 10,100)",
        "=NPV(10%,50,120,80,150)",
        "=NPV(0.1,-5,100,200)",
        "=IRR({-1000,500,700})",
        "=FV(5%; 12; -1,500)",
    ],
)
def test_a_comma_that_plainly_does_not_gets_none(sheet, text):
    sheet(text)
    assert not sheet.notes
