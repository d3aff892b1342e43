"""What a line's words are taken for: dates, options, variables and formulas."""

import pytest
from oracle import near

from tvmcalc.registry import COMMANDS, Listing

LOAN = "--pv 3310 --i 10 --n 3"


@pytest.mark.parametrize(
    "line",
    [
        "npv -1000 1320 --i 10 --start 2025-10-15",
        "npv -1000 1320 --i 10 --start 20251015",
        "irr -1000 1320 --start today",
        f"balance {LOAN} --after 20270315",
        f"balance {LOAN} --after 15/03/2027",
        f"amort {LOAN} --extra 500@20270315",
        "accumulate 100 --i 5 --to 2030-01-01",
        "lump --amount 100 --n 5 --i 5 --at today",
        "bond --coupon 5 --yield 5 --years 20350615",
        "irr -100@01/2025 110@01/2026",
    ],
)
def test_a_date_is_refused_as_one_where_it_cannot_be_used(tvm, line):
    error = tvm.error(line)
    assert "date" in error and "shell" not in error


def test_compact_dates_and_today_are_dates(tvm):
    assert tvm.json("irr -100@20250101 110@20260101")["irr"] == 10
    assert tvm.json(f"amort {LOAN} --start 20270201 --extra 500@20280201")["rows"][1]["payment"] == 1831
    assert tvm.json(f"amort {LOAN} --start today --extra 500@today --from today")["rows"][0]["payment"] == 1831
    assert tvm.json("npv 100@todayx2 --at today --i 0")["npv"] == 200


def test_time_0_is_the_earliest_of_all_the_dates(tvm):
    before = "npv 1000@2030-01-01 --at 2027-01-01 --basis 30/360"
    assert tvm.json(f"{before} --i 10 --quote simple")["npv"] == near(1000 / 1.3)
    assert tvm.json(f"{before} --spot 1,2,10")["npv"] == near(1000 / 1.331)


def test_ans_follows_a_count(tvm):
    assert tvm.json("'1+1; days 2027-01-01 2027-03-01; ans'")["value"] == 59
    assert tvm.json("'1+1; savings --pmt 100 --fv 300 --i 0; ans'")["value"] == 3


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("rate 5 --forward 3", "--forward belongs to"),
        (f"amort {LOAN} --coupon 3", "--coupon belongs to bond."),
        ("--guess 5 days 2027-01-01 2027-03-01", "--guess belongs to solve"),
        ("bond --yeild 5", "Did you mean --yield?"),
        ("irr -1 2 --keep-going", "Put --keep-going first"),
    ],
)
def test_an_unknown_option_says_whose_it_is(tvm, line, hint):
    error = tvm.error(line)
    assert hint in error and "--format" not in error


def test_keep_going_before_a_command(tvm):
    run = tvm("--keep-going 'irr 1 2; irr -1 3'")
    assert (run.code, run.out) == (1, "200\n")


def test_a_new_command_gives_way_to_a_variable(tvm, monkeypatch):
    monkeypatch.setitem(COMMANDS, "later", Listing("nowhere", "", ""))
    script = (
        "let later=6.5\nlater\nlater - 1\nlater * x = 13\ni=later n=1 pv=-100 fv?\nsave kept\nreset\nload kept later"
    )
    assert tvm("", script).out.split() == ["6.5", "5.5", "2", "106.5", "6.5"]
    assert tvm("let later=3 later + 1").out == "4\n"


@pytest.mark.parametrize(
    ("line", "script"),
    [
        ("'=PMT(10%, 3, -3310)'", ""),
        ("eval '=PMT(0,1; 3; -3310)'", ""),
        ("'let a1=0.1; =PMT(a1; 3; -3310)' --digits 0", ""),
        ("", "=PMT(0,1; 3; -3310) # the payment"),
        ("", 'eval =1331 * YEARFRAC("2027-01-31", "2028-01-31") --digits 0'),
        ("", "n=3 =PMT(10%, n, -3310)"),
    ],
)
def test_formulas_on_every_way_in(tvm, line, script):
    assert tvm(line, script).out == "1331\n"


def test_a_date_from_a_formula_leaves_no_older_ans(tvm):
    assert "no result yet" in tvm.error("'1+1; =DATE(2027,1,31); ans'")


@pytest.mark.parametrize("line", ["'PMT(10%, 3, -3310)'", "eval 'pmt(0,1; 3; -3310)'", "'PMT(0,1;3;-3310)'"])
def test_a_formula_without_its_equals_sign_gets_the_line_to_type(tvm, line):
    assert tvm([tvm.error(line).rpartition("try: ")[2].strip()]).out == "1331\n"


def test_help_on_a_formula_and_its_namesakes(tvm):
    assert all(text in tvm("help pmt").out for text in ("the first payment", "=PMT(rate, nper"))
    assert all(text in tvm("help npv").out for text in ("spot=", "=NPV(rate"))
    assert "XIRR(values" in tvm("help formulas").out


@pytest.mark.parametrize("name", ["plan", "compare"])
def test_a_new_command_gives_way_to_an_unknown(tvm, name):
    line = f"{name} + 1 where {name} = 2"
    assert tvm([line]).out == tvm("", line).out == "3\n"
