"""Arithmetic, logic and dates in formulas, against values that are worked out here."""

from datetime import date
from math import log

import pytest

import tvmcalc
from tvmcalc.core.messages import Level


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=SUM(1,{2,3},,4)", 10),
        ("=AVERAGE({1,2},6)", 3),
        ("=PRODUCT(1+{10%,-5%},2)", 1.1 * 0.95 * 2),
        ("=GEOMEAN(2,{4,27})", 6),
        ("=SUMPRODUCT({100,200}/1.08^{1,2})", 100 / 1.08 + 200 / 1.08**2),
        ("=SUMPRODUCT({2,3},{5,7})", 31),
        ("=SUM(-{1,2}%)", -0.03),
        ("=MAX(4,{9,2})-MIN({1,-2},0)", 11),
        ("=POWER(8,1/3)", 2),
        ("=LOG(1000)", 3),
        ("=LOG(2,1.07)", log(2) / log(1.07)),
        ("=INT(-2.5)", -3),
        ("=ROUNDUP(-2.11,1)", -2.2),
        ("=ROUNDDOWN(-2.19,1)", -2.1),
        ("=ROUNDUP(1201,-2)", 1300),
        ("=CEILING(-7,5)+CEILING(7,5)", 5),
        ("=ROUNDUP(NPER(1%,PMT(1%,36,1000),1000),0)", 36),
        ("=INT(NPER(1%,PMT(1%,36,1000),1000))", 36),
        ("=SUM({1,2,3}>=2)+10*SUM({1,2,3}>2)+100*SUM({1,2,3}<>2)", 212),
        ("=SUM({1,2,3}<=2)+10*SUM({1,2,3}<2)+100*SUM({1,2,3}=2)", 112),
        ("=1+2=3", 1),
        ("=1/3*3=1", 1),
        ("=IF(1>2,1/0,5)", 5),
        ("=IF(1>2,5)", 0),
        ("=AND(1<2,2<1)+2*OR(1<2,2<1)", 2),
        ("=IFERROR(IRR({100,200}),7)+IFERROR(1,1/0)", 8),
        ('=DAYS("2024-03-01","2024-02-01")', 29),
        ('=DATEDIF("2020-01-15","2024-03-14","m")', 49),
        ('=DATEDIF("2020-03-15","2024-03-14","Y")', 3),
        ('=YEAR("2024-03-14")+MONTH("2024-03-14")/100+DAY("2024-03-14")/10000', 2024.0314),
        ('=DAYS360("01/04/2023","01/31/2023")', 27),
        ('=DAYS("01/04/2023","31/01/2023")', 60),
        ('=DAYS("13/01/2023","01/13/2023")', 0),
    ],
)
def test_a_number(sheet, formula, value):
    assert sheet(formula) == pytest.approx(value, rel=1e-13)


@pytest.mark.parametrize(
    ("formula", "day"),
    [
        ("=EDATE(DATE(2027,1,31),1)", "2027-02-28"),
        ("=EDATE(DATE(2027,2,28),1.9)", "2027-03-28"),
        ('=EOMONTH("2024-03-05",-1)', "2024-02-29"),
        ('=MIN(DATEVALUE("2024-03-05"),DATE(2025,1,1))', "2024-03-05"),
        ("=IF(DATE(2025,1,1)>DATE(2024,1,1),DATE(2025,1,1),0)", "2025-01-01"),
    ],
)
def test_a_date(sheet, formula, day):
    assert sheet(formula) == day


def test_today(sheet):
    assert date.today() <= sheet.exact("=TODAY()") <= date.today()


def test_if_may_give_a_text(tvm):
    assert tvm.json("", '=IF(NPV(10%,600,600)>1000,"Accept","Reject")')["value"] == "Accept"
    assert tvmcalc.evaluate('=IF(0,"Accept","Reject")').value == "Reject"


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=SUM({1,2}+{1,2,3})", "unequal lengths"),
        ("=SUMPRODUCT({1,2},{1,2,3})", "unequal lengths"),
        ("=GEOMEAN(1,-2)", "above 0"),
        ("=LOG(5,1)", "base is 1"),
        ('=IF(1,"yes","no")+1', "neither a number nor a date"),
        ("=IFERROR(PMT(1%,12),0)", "takes 3 to 5"),
        ('=IF(1,DATEDIF(50,1,"d"),0)', "before the start"),
        pytest.param("=SUM({" + ",".join("1" * 2000) + "}" + "+1" * 2000 + ")", "limit", id="too much work"),
        ('=DATEDIF("2020-01-15","2024-03-14","YM")', "unit must be"),
        ('=DATEDIF("2024-01-15","2020-03-14","Y")', "before the start"),
        ('=DAYS("01/04/2023","02/05/2023")', "two dates"),
        ('=DAYS("01/04/2023","13/01/2023")+DAY("01/13/2023")', "two dates"),
        ("=EDATE(DATE(2027,1,1),1e9)", "limit of the years"),
    ],
)
def test_bad_input_names_its_cause(sheet, formula, cause):
    assert cause in sheet.refusal(formula)[1]


@pytest.mark.parametrize(
    ("formula", "level"),
    [
        ("=PMT(3%/12;120;250.000)", Level.WARNING),
        ("=PMT(6.5/12,360,1000)", Level.WARNING),
        ("=YEARFRAC(2020,2024)", Level.WARNING),
        ("=DATE(27,1,1)", Level.WARNING),
        ("=SLN(100,1000,5)", Level.WARNING),
        ("=ISPMT(1%,13,12,1000)", Level.WARNING),
        ("=MIRR({-1,-2},5%,5%)", Level.WARNING),
        ("=IRR({-100,230,-132})", Level.NOTE),
        ("=IFERROR(IRR({100,200}),0)", Level.NOTE),
    ],
)
def test_a_doubt_is_a_warning_and_a_fact_is_a_note(sheet, formula, level):
    sheet(formula)
    assert {message.level for message in sheet.messages} == {level}
