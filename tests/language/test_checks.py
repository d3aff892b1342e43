"""Dates where numbers belong, and rates that were probably meant otherwise."""

import pytest
from oracle import near


@pytest.mark.parametrize(
    "date",
    "2025-10-15 2027-03-15 2027/03/05 2025/10/05 15/10/2025 10/15/2025 1/2/2027 01/02/2027 15-10-2025 15.10.2025 "
    "01/02/27 15/03/25 2025-02-30 2025-13-01 2027-03 03/2027 15-Oct-2025 2025-10-15T09:30 today Today".split(),
)
@pytest.mark.parametrize("line", ["pv={}", "let d={}", "2*({})+1", "max(1, {})", "{}+30", "i={}"])
def test_a_date_is_refused_as_a_date(tvm, line, date):
    error = tvm.error("", line.format(date))
    assert "is a date" in error and "shell" not in error


@pytest.mark.parametrize("text", ["15 Oct 2025", "Oct 15, 2025", "2027-03-01-2027-01-01"])
def test_dates_with_spaces_and_their_difference(tvm, text):
    assert "is a date" in tvm.error("", text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1000/12/30", 1000 / 360),
        ("100-5-3", 92),
        ("2000-50-25", 1925),
        ("5000-2000-10-15", 2975),
        ("2025 - 10 - 15", 2000),
        ("(2025)-10-15", 2000),
        ("2000-10-1.5", 1988.5),
        ("2000-10-1k", 990),
        ("2025-10", 2015),
        ("6/12/100", 0.005),
        ("2000-0.5", 1999.5),
        ("let today=3; today*2", 6),
        ("let fee=3; 30-fee-20", 7),
    ],
)
def test_arithmetic_stays_arithmetic(tvm, text, value):
    answer = tvm.json("", text)
    assert answer["value"] == near(value) and not answer["notes"]


def test_the_hint_for_arithmetic_that_looks_like_a_date_works(tvm):
    assert "(2000)-12-30" in tvm.error("", "2000-12-30")
    assert tvm.json("", "(2000)-12-30")["value"] == 1958


def test_a_date_with_a_short_year_gets_a_note(tvm):
    assert "not as a date" in tvm("", "pv=15/10/25").err


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("i=2*(1.06^0.5-1)", "100*2*(1.06^0.5-1)"),
        ("i=1000/961.54-1", "100*(1000/961.54-1)"),
        ("0.06; i=ans", "100*ans"),
        ("let r=0.06; i=r", "100*r"),
        ("a(10, i=0.085/2)", "100*0.085/2"),
        ("i=-0.06", "-6"),
    ],
)
def test_a_fraction_is_noted_however_it_is_spelt(tvm, line, cure):
    assert f"type {cure} for" in tvm("", line).err
    assert not tvm("", line.rpartition("i=")[0] + "i=" + cure + ")" * line.startswith("a(")).err


@pytest.mark.parametrize(
    "line", ["i=0.06%", "i=(1+0.1%)^2-1", "n=1 pv=-1000 fv=1001 i?; i=ans", "let r=0.1%; i=r", "a(10, i=x) = 9.9"]
)
def test_a_small_rate_that_is_known_to_be_in_percent_is_not(tvm, line):
    run = tvm("", line)
    assert run.code == 0 and "is read as" not in run.err


def test_a_yearly_rate_in_a_factor(tvm):
    assert "10 % a period, and py is 12" in tvm("", "py=12 500*adue(30y, i=10)").err
    for line in ("py=12 adue(30y, i=10/12)", "py=2 a(10, i=10/2)", "py=12 a(360, i=0.5)", "a(30, i=10)"):
        assert not tvm("", line).err


def test_only_what_can_be_multiplied_is_told_to_be(tvm):
    assert "help functions" in tvm.error("", "histogram(3)")
    assert "Did you mean ceil?" in tvm.error("", "ceiling(3)")
    assert "To multiply" in tvm.error("", "pv(1+2)")
    assert "try: x*(1+2) = 6" in tvm.error("", "x(1+2) = 6")
    assert "try: let house=1; house*(2)" in tvm.error("", "let house=1; house(2)")


@pytest.mark.parametrize("line", ["20000/fv", "1/(2*fv)", "fv^-1", "pv=0 1/(pv+fv)"])
def test_dividing_by_an_unset_register(tvm, line):
    assert "fv is not set" in tvm.error("", line)
    assert "division by zero" in tvm.error("", "fv=0 " + line)


@pytest.mark.parametrize(
    "line",
    [
        "n=1 i=5 pv={} solve fv",
        "depreciation --cost {} --life 2",
        "amort --pv 900k --i 5 --n 2 --extra {}@1",
        "irr -{} 400",
    ],
)
def test_a_point_that_may_part_thousands(tvm, line):
    assert "300.000 is read as 300; if the point separates thousands, type 300000" in tvm(line.format("300.000")).err
    assert not any("thousands" in tvm(line.format(amount)).err for amount in ("300.00", "300.125", "0.250", "3000.000"))


def test_a_bare_comparison_shows_how_to_compare(tvm):
    assert "if(A > B, 1, 0)" in tvm.error("", "a(3, i=5) > 2")
    assert tvm("", "if(a(3, i=5) > 2, 1, 0)").out == "1\n"


def test_a_discount_far_back_in_time_keeps_its_digits(tvm):
    assert tvm.json("eval 'v(-1e7)' --i 1e-6")["value"] == near(1.1051709175230621696)
