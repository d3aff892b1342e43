"""Every option of every calculation changes its figures. Other tests say whether the figures are right."""

import re
from pathlib import Path

import openpyxl
import pytest

from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS

LOAN = "--n 4 --i 7 --pv 1000"
DATED = "--n 4 --i 7 --pv 1000 --py 12 --loan-date 2027-01-10 --start 2027-03-01"
BASES = {
    "solve": f"pmt {LOAN}",
    "eval": "'a(3) + n + pv + pmt + fv + g + q + every + defer + hold' --n 4 --i 7",
    "amort": LOAN,
    "payoff": "100@2027-02-01 5@2027-04-01 --pv 1000 --i 7 --loan-date 2027-01-01 --on 2027-06-01",
    "apr": f"{LOAN} --fee 20",
    "balance": f"{LOAN} --after 2",
    "savings": "--n 4 --i 7 --pmt 100",
    "plan": "--n 4 --i 7 --pmt -100",
    "compare": f"amort {LOAN} vs --i 8",
    "npv": "-100 60 70 --i 7",
    "irr": "-100 60 70",
    "mirr": "-100 -20 60 90 --i 7",
    "cashflow": "-100 -20 60 90 --i 7",
    "fund": "kinds.csv",
    "annuity": "--n 4 --i 7 --pmt 100",
    "lump": "--n 4 --i 7 --amount 100 --at 1",
    "rate": "--i 7",
    "accumulate": "100 --to 3 --i 7",
    "continuous": "--pmt 100 --n 3 --i 7",
    "sweep": "pmt --n 4,5 --i 7 --pv 1000",
    "batch": "tape.csv --solve pmt --n 4 --i 7",
    "bond": "--coupon 5 --years 3 --yield 4",
    "depreciation": "--cost 1000 --life 5 --method db",
    "days": "2027-01-31 2027-03-31",
}
# An option's value, then after "with" what else it needs, or after "in" a whole line in place of the base.
USUAL = """
n 5; i 9; pv 900; pmt 280; fv 50; py 2; cy 4; quote discount; timing begin; begin; g 3; q 5; every 2 with --g 3; defer 1
hold 1 with --fv 50; start 1; at 2; from 2; to 2; by year with --py 2; round up with --pv 1001.5
unit 1; extra 50; on-extra recast with --extra 50@1; rate-change 9@2; on-rate-change keep with --rate-change 9@2
no-adjust with --pv 1004; missed 2; method flat; interest-only 1; finance 12; reinvest 12; plot; explain; schedule
minimum 30 with --pmt 10; credit 10; part-period simple with --years 2.7
"""
ON_DATES = f"""
start 2027-03-05 in {DATED}; loan-date 2027-01-20 in {DATED}; basis act/360 in {DATED}; odd-days prepaid in {DATED}
odd-basis act/360 in {DATED}; due-day 20 in {LOAN} --py 12 --loan-date 2027-01-10
"""
LAWS = "spot 3,4,5,6 in {0}; forward 3,4,5,6 in {0}; force 5% in {0} --force 4%; accum 1+t/9 in {0} --accum 1+t/8"
READING = """
column {amount}=Other in {0} two.csv; where Kind!=c in {0} kinds.csv; sheet Second in {0} book.xlsx
decimal comma in {0} marks.csv; dates dmy in {0} order.csv; encoding cp850 in {0} dos.csv --where Kind!=é
all-rows in {0} failed.csv; paid Kind=c in {0} kinds.csv --paid Kind=a --received Kind=b
received Kind=c in {0} kinds.csv --paid Kind=a --received Kind=b
"""
FLOWS = "file two.csv in {0} kinds.csv; basis act/360 in {0} kinds.csv; "
TWO_RATES = "--n 2 --pv -100 --pmt 230 --fv -362"
PAYOFF = "--pv 5000 --i 7 --loan-date 2024-12-01 --on 2028-01-01"


def reading(line, amount="amount"):
    return READING.format(line, amount=amount)


OWN = {
    "solve": f"guess 25 in i {TWO_RATES}; pmt -300 in i --n 4 --pv 1000 --pmt -280",
    "eval": f"""guess -5 in 'x^2 = 4'; {LAWS.format("'a(3)'")}; cy 4; timing begin in 'solve(pmt)' {LOAN}
        begin in 'solve(pmt)' {LOAN}""",
    "amort": f"{ON_DATES}; sinking-fund 5; dates dmy in {LOAN} --start 01/02/2027",
    "payoff": f"""{reading(f"{PAYOFF} --file")}; file two.csv in {PAYOFF} --file kinds.csv; on 2027-07-01; unit 1
        py 12 with 10x2@2027-01-15; loan-date 2027-01-05; advance 50@2027-03-01; rate-change 9@2027-03-01
        basis act/360; unpaid add; round-per-diem""",
    "apr": f"""{ON_DATES}; {reading("--file")}; file two.csv in --file kinds.csv; fee 30; rule us; disclosed 8
        guess 25 in 100@2025-01-01 -230@2026-01-01 132@2027-01-01""",
    "balance": f"""after 3; last 100 with --pmt 300; {LAWS.format("--n 4 --pv 1000 --after 2")}""",
    "savings": """start 2027-01-01; dates dmy with --start 01/02/2027; fv 500 in --n 4 --i 7 --fv 400; hold 1
        defer 1 with --pv 50; round up in --n 3 --i 0 --fv 400; no-adjust in --n 4 --i 7 --fv 401""",
    "npv": f"{reading('--i 7 --file')}; {FLOWS.format('--i 7 --file')}; {LAWS.format('-100 60 70')}",
    "irr": f"""{reading("--file")}; {FLOWS.format("--file")}; by Account in --file accounts.csv
        close A=50@2027-01-01 in --file accounts.csv --by Account; guess 25 in -100 230 -132; start 1 in -100 110@3""",
    "mirr": f"{reading('--i 7 --file')}; {FLOWS.format('--i 7 --file')}; start 1 in -100 60@3 70 --i 7",
    "cashflow": f"""{reading("--i 7 --file")}; {FLOWS.format("--i 7 --file")}; {LAWS.format("-100 60 70")}; amount 20
        guess 25 in -100 230 -132 --i 7""",
    "fund": f"{reading('', 'flow')}; k 0.2; after-flow; basis act/360; guess 25 in rates.csv",
    "annuity": """solve g in --n 4 --i 7 --pmt 100 --pv 400; pv 300 in --n 4 --pmt 100 --pv 350; hold 1
        fv 500 in --n 4 --pmt 100 --fv 450; term 6 in --i 7 --pmt 100 --term 5; first 2 in --i 7 --pmt 100 --term 5
        early-end 1 in --i 7 --pmt 100 --term 5""",
    "lump": """amount 200; solve i with --pv 90; pv 80 in --n 4 --i 7 --pv 90; fv 80 in --n 4 --i 7 --fv 90""",
    "plan": f"""solve pmt in --n 4 --i 7 --pv 9; real pmt with --inflation 3; inflation 3; hold 1; defer 1 with --pv 5
        fv 50 in --n 4 --i 7 --pv -9 --solve pmt; guess 25 in --solve i {TWO_RATES}""",
    "compare": "",
    "rate": "to 12; inflation 2",
    "accumulate": LAWS.format("100 --to 3"),
    "continuous": LAWS.format("--pmt 100 --n 3"),
    "sweep": f"guess 25 in i {TWO_RATES} --fv -362,-361; pmt -300 in i --n 4,5 --pv 1000 --pmt -280",
    "batch": f"""solve fv; round up; run amort in tape.csv --n 4 --i 7; pv 900 in terms.csv --solve pmt --i 7 --pv 800
        pmt -300 in tape.csv --solve fv --n 4 --i 7; guess 25 in terms.csv --solve i {TWO_RATES}
        {reading("--solve pmt --n 4 --i 7 --column pv=Amount", "pv")}
        dates dmy in order.csv --run days --column start=Date --column end=Date""",
    "bond": """coupon 6; yield 5; price 99 in --coupon 5 --years 3 --price 98; freq 4; face 1000; redemption 105
        call 100@2; years 4; settle 2027-02-01 in {0}; maturity 2031-01-01 in {0}; basis 30/360 in {0}
        dates dmy in {0} --settle 01/02/2027""".format(
        "--coupon 5 --yield 4 --settle 2027-01-31 --maturity 2030-03-01"
    ),
    "depreciation": "cost 900; salvage 400; life 4; method sl; factor 1.5; start-month 7",
    "days": "basis 30/360; dates dmy in 01/02/2027 03/04/2027",
}


# These change no figure in a pipe: the first two are tried on a terminal, and the last with named lists.
TRIED_ELSEWHERE = ("pick", "no-input", "store")


def cases():
    for name in BASES:
        entries = (entry.strip() for entry in f"{USUAL};{OWN[name]}".replace("\n", ";").split(";"))
        by_option = {entry.split()[0]: entry for entry in entries if entry}
        for option, parameter in find(name).parameters.items():
            if not parameter.positional and option not in TRIED_ELSEWHERE:
                yield pytest.param(name, option, by_option[option], id=f"{name}-{option}")


def write_files(sign):
    """The rows after the first have this `sign`."""
    rows = [
        ["Date", "Kind", "Amount", "Balance", "Other"],
        ["2025-01-02", "a", "-100", "500", "-90"],
        ["2026-01-02", "b", f"{sign}70", "450", f"{sign}60"],
        ["2026-06-03", "c", f"{sign}50", "400", f"{sign}45"],
        ["2027-01-04", "b", f"{sign}90", "380", f"{sign}80"],
    ]
    text = "".join(",".join(row) + "\n" for row in rows)
    files = {
        "kinds.csv": text,
        "two.csv": text.replace("-100", "-95"),
        "marks.csv": f"Date;Amount;Balance\n2025-01-02;-1.000;5.000\n2026-01-02;{sign}900;4500\n",
        "order.csv": re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3/\2/\1", text),
        "failed.csv": text.replace("Kind", "Status").replace(",c,", ",cancelled,"),
        "accounts.csv": "Account,Date,Amount\nA,2025-01-01,-100\nA,2026-01-01,110\n",
        "rates.csv": "time,flow,balance\n0,0,100\n1,-230,240\n2,132,1\n3,0,0\n",
        "tape.csv": "pv\n1000\n",
        "terms.csv": "n\n2\n",
    }
    for name, content in files.items():
        Path(name).write_text(content)
    Path("dos.csv").write_text(text.replace(",c,", ",é,"), "cp850")
    book = openpyxl.Workbook()
    for sheet, kept in ((book.active, rows), (book.create_sheet("Second"), rows[:3])):
        for row in kept:
            sheet.append(row)
    book.save("book.xlsx")


def figures(tvm, line, option):
    """Without what only repeats the option."""
    if option in ("plot", "explain", "schedule"):
        return tvm(f"{line} --format {'csv' if option == 'schedule' else 'table'}").out
    repeats = {option.replace("-", "_"), "law", "notes", "warnings", "timing", "cy"}
    return [{key: report[key] for key in report.keys() - repeats} for report in tvm(f"{line} --json").lines]


def test_every_calculation_is_tried():
    assert BASES.keys() == {name for name, listing in COMMANDS.items() if listing.nature != "tool"}


@pytest.mark.parametrize(("name", "option", "entry"), list(cases()))
def test_the_option_changes_the_figures(tvm, name, option, entry):
    if ".csv" in f"{BASES[name]} {entry}" or ".xlsx" in entry:
        write_files("-" if name == "payoff" else "")
    given, _, line = entry.partition(" in ")
    given, _, needs = given.partition(" with ")
    without = f"{name} {line or BASES[name]} {needs}"
    changed = figures(tvm, f"{without} --{given}", option)
    assert changed and changed != figures(tvm, without, option), tvm(f"{without} --{given}").err
