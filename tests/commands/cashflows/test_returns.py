"""`irr` on a file: closing values, and what it says of the rows."""

from datetime import date
from pathlib import Path

import pytest
from oracle import near

import tvmcalc

ACCOUNTS = "Date,Account,Amount\n2025-01-01,A1,-1000\n2025-01-01,a=10,-200\n"
EXPORT = "Date,Type,Amount\n2025-01-01,Deposit,600\n2025-01-01,Deposit,400\n2025-01-02,Buy,-990\n"


def test_each_group_gets_its_own_closing_value(tvm):
    run = tvm("irr --by Account --close a1=1100@2026-01-01 --close a=10=240@2026-01-01", ACCOUNTS)
    assert ([float(row["irr"]) for row in run.rows], run.err) == ([near(10), near(20)], "")
    assert "no closing value is given for a=10" in tvm("irr --by Account --close A1=1100@2026-01-01", ACCOUNTS).err


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--by Account --close B=1@2026-01-01", "the groups are: A1, a=10"),
        ("--by Account --close 1100@2026-01-01", "cannot read --close"),
        ("--by Account --close A1=1@2026-01-01 --close A1=2@2026-01-01", "two values"),
        ("--by Account --close 'A1=1@2026-01-01 2@2027-01-01'", "one flow for each"),
        ("--close A1=1@2026-01-01", "--close needs --by"),
        ("--by Account 1@2026-01-01", "--close"),
    ],
)
def test_a_bad_closing_value_is_named(tvm, options, says):
    assert says in tvm.error(f"irr {options}", ACCOUNTS)


def test_a_steep_loss_may_lack_its_closing_value(tvm):
    text = "Date,Amount\n2025-01-01,-1000\n2026-01-01,{}\n"
    assert "closing value may be missing" in tvm("irr", text.format(490)).err
    assert not tvm("irr", text.format(510)).err
    assert not tvm("irr --file - 1@2026-01-01", text.format(400)).err
    assert not tvm("irr -1000 400").err


def test_without_a_yield_the_hint_shows_what_was_summed(tvm):
    text = "Date,Laji,Amount\n2025-01-01,Talletus,600\n2025-02-01,Talletus,400\n2025-02-02,Osto,-990\n"
    assert "Talletus 1,000.00 in 2 rows; Osto -990.00 in 1 row; Osinko" in tvm.error(
        "irr", text + "2026-01-01,Osinko,900\n", code=1
    )
    assert "52000@today" in tvm.error("irr --paid Laji=talletus", text, code=1)


def test_a_table_shows_what_was_counted(tvm):
    def counted(options, text):
        lines = tvm(f"irr --file - 1100@2026-01-01 --format table {options}", text).out.splitlines()
        return [line.replace("│", "").split() for line in lines[3:5]]

    assert counted("--paid Type=Deposit", EXPORT) == [["Deposit", "2", "-1,000.00"], ["Typed", "1", "1,100.00"]]
    assert counted("--where Account=A1", ACCOUNTS) == [["Paid", "1", "-1,000.00"], ["Typed", "1", "1,100.00"]]


def test_a_closing_value_alone_follows_rows_that_are_piped_in(tvm):
    assert tvm.json("irr 1320@2026-01-01", ACCOUNTS)["irr"] == near(10)
    assert tvm.json("npv 1100@2026-01-01 --i 0 --where Account=A1", ACCOUNTS)["npv"] == 100
    assert tvm.json("irr -1@2025-01-01 2@2026-01-01", ACCOUNTS)["irr"] == 100
    assert "no yield exists" in tvm.error("irr 1320@2026-01-01", code=1)


def test_python_chooses_rows_with_mappings():
    Path("export.csv").write_text(EXPORT)
    Path("accounts.csv").write_text(ACCOUNTS)
    closing = (1100, date(2026, 1, 1))
    assert float(tvmcalc.irr([closing], file="export.csv", paid={"Type": ["deposit", "fee"]})) == near(10)
    report = tvmcalc.irr(file="accounts.csv", by="Account", where="Account=A1", close={"A1": closing})
    assert [float(row.irr) for row in report.rows] == [near(10)]


@pytest.mark.parametrize(("flow", "is_turned"), [(-250, True), (-50, False)])
def test_an_approximate_yield_of_the_wrong_sign_gets_a_note(tvm, flow, is_turned):
    report = tvm.json("fund -", f"time,flow,balance\n0,0,100\n0.1,{flow},300\n1,0,60\n")
    assert (report["dollar_weighted_simple"] < 0) == is_turned == ("wrong sign" in " ".join(report["notes"]))
