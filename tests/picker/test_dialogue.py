"""The questions about a file, on a pseudo-terminal of 24 rows."""

import json
import re
import shlex
import sys
from pathlib import Path

import openpyxl
import pytest
from oracle import ROOT, near
from screen import Screen

from tvmcalc.picker.memory import recall

pytestmark = pytest.mark.slow

ENTER, ESCAPE, DOWN, END = "\r", "\x1b", "\x1b[B", "\x1b[F"
ASKED = "Enter accepts"
# 1,000 goes in, 100 comes out after a year, and 1,100 is left after two: 10 %.
EXPORT = "Date,Type,Amount\n2025-01-01,Deposit,1000\n2025-01-05,Buy,-800\n2026-01-01,Withdrawal,-100\n"
FINNISH = EXPORT.replace("Deposit", "Talletus").replace("Buy", "Osto").replace("Withdrawal", "Nosto")
IRR = "irr --file flows.csv 1100@2027-01-01"


def started(line, text=EXPORT):
    Path("flows.csv").write_text(text, "utf-8")
    return Screen([sys.executable, "-m", "tvmcalc", *shlex.split(line)], rows=24, PYTHONPATH=str(ROOT))


def answer(screen):
    assert screen.exit_code() == 0, screen.text
    return json.loads(re.search(r'\{".*\}', screen.raw.decode())[0])


def pasted(screen):
    return re.search(r"\n(--.*)\r", screen.raw.decode())[1]


def words_of(screen, kind):
    return next(line.replace(">", "", 1).split() for line in screen.terminal.display if f" {kind} " in line)


def test_known_words_give_the_first_marks_and_the_options_say_the_same(tvm):
    with started(f"{IRR} --json") as screen:
        screen.wait_for(ASKED)
        assert words_of(screen, "Deposit") == ["paid", "Deposit", "1", "row", "1,000.00"]
        assert words_of(screen, "Buy")[:2] == ["left", "out"] and "Yield 10.0000 % a year" in screen.text
        screen.send("o").wait_for("Paid 800.00, received 0.00").send("oo").wait_for("Yield 10.0000")
        assert answer(screen.send(ENTER))["irr"] == near(10)
        assert tvm.json(f"{IRR} {pasted(screen)}")["irr"] == near(10)


def test_marks_are_remembered_but_never_used_unseen(tvm):
    with started(f"{IRR} --json", FINNISH) as screen:
        screen.wait_for("No yield").send("plr").wait_for("Yield 10.0000")
        assert answer(screen.send(ENTER))["irr"] == near(10)
    assert "running sum" in tvm.error(IRR)
    with started(IRR, FINNISH + "2026-02-01,Korko,3\n") as screen:
        screen.wait_for(ASKED)
        assert "last time" in screen.text and words_of(screen, "Talletus")[0] == "paid"
        assert words_of(screen, "Korko")[:3] == ["left", "out", "?"]
        assert screen.send(ESCAPE).exit_code() == 2 and "error: the running sum" in screen.text


@pytest.mark.parametrize("memory", ["[1", '{"a": 1}', "[]"])
def test_a_damaged_memory_is_passed_over(home, memory):
    home.mkdir()
    (home / "marks.json").write_text(memory)
    assert recall() == {}


def test_forty_kinds_scroll():
    names = [f"Laji{chr(97 + place // 26)}{chr(97 + place % 26)}" for place in range(39)]
    rows = "".join(f"2025-06-01,{name},1\n" for name in names)
    with started(f"{IRR} --json", f"Date,Type,Amount\n{rows}2025-01-01,Viimeinen,1000\n") as screen:
        screen.wait_for(ASKED)
        assert "(1 of 40)" in screen.text and "Viimeinen" not in screen.text
        screen.send(END).wait_for("Viimeinen").send("\x1b[H" + "l" * 39 + "p").wait_for("Paid 1,000.00, received 0.00")
        assert "Mark the money" in screen.text and ASKED in screen.text
        assert answer(screen.send(ENTER))["irr"] == near(100 * (1.1**0.5 - 1), 1e-12)


def test_a_files_text_stays_text(tvm):
    text = FINNISH.replace("Talletus", "<b>it's</b> $(id)\x1b[2J").replace("Type", "`Type`")
    with started(IRR, text) as screen:
        screen.wait_for("<b>it's</b> $(id)").send("plr" + ENTER).exit_code()
        assert b"(id)\x1b[2J" not in screen.raw
        assert tvm.json(f"{IRR} {pasted(screen)}")["irr"] == near(10)


def test_the_sheet_the_columns_the_mark_and_the_order_are_asked_in_turn(tvm):
    book = openpyxl.Workbook()
    for row in (["Pozycja", "Zysk", "Cena"], ["A", 1, 2], ["B", 3, 4]):
        book.active.append(row)
    sheet = book.create_sheet("Historia")
    sheet.append(["Od", "Do", "Liczba", "Kwota"])
    sheet.append(["01.01.2025", "01.02.2025", "1", "-1.000"])
    sheet.append(["01.01.2025", "01.02.2026", "2", "100"])
    book.save("book.xlsx")
    line = "irr --file book.xlsx 1100@2027-02-01"
    with started(f"{line} --json") as screen:
        screen.wait_for("If it is on the sheet Historia").send(ENTER)
        screen.wait_for("the dates are in Do (01.02.2025; 01.02.2026)").send(DOWN + ENTER)
        screen.wait_for("> If the amounts are in Kwota (-1.000; 100)").send(ENTER)
        screen.wait_for("If it is -1000").send(DOWN + ENTER)
        screen.wait_for("> If it is 01 February 2025").send(ENTER)
        assert answer(screen)["irr"] == near(10)
        assert tvm.json(f"{line} {pasted(screen)}")["irr"] == near(10)


def test_cancelled_rows_are_asked_about_before_the_kinds():
    text = EXPORT.replace("\n", ",ok\n").replace("Amount,ok", "Amount,Status") + "2025-02-01,Deposit,70,Cancelled\n"
    with started(f"{IRR} --json", text) as screen:
        screen.wait_for("> To leave out what did not happen").send(ENTER).wait_for("Yield 10.0000")
        assert answer(screen.send(ENTER))["irr"] == near(10)


def test_a_kind_with_a_row_that_cannot_be_read_is_not_accepted():
    with started(f"{IRR} --json", EXPORT + "2026-01-01,Buy,lots\n") as screen:
        screen.wait_for(ASKED).send(DOWN + "p").wait_for("cannot read the amount 'lots'").send(ENTER)
        assert answer(screen.send("kl" + ENTER))["irr"] == near(10)


OWN = "Date,Type,Amount,Balance\n2025-01-01,a,-1000,0\n2025-06-01,b,-7,\n2026-01-01,c,1100,1100\n"
CREDIT = "Date,Type,Amount\n2025-01-01,a,1000\n2025-06-01,b,-7\n2026-01-01,c,-1100\n"
PAYMENTS = "Date,Type,Amount\n2025-02-01,a,100\n2025-06-01,b,7\n2026-01-01,c,200\n"
PICKS = [
    ("irr --file", OWN, "plr", "irr", 10),
    ("npv --i 0 --file", OWN, "plr", "npv", 100),
    ("mirr --i 5 --file", OWN, "plr", "mirr", 10),
    ("cashflow --i 0 --file", OWN, "plr", "npv", 100),
    ("fund", OWN, "plr", "dollar_weighted", 10),
    ("apr --file", CREDIT, "rlp", "apr_eu", 10),
    ("payoff --pv 1000 --i 0 --loan-date 2025-01-01 --on 2026-02-01 --file", PAYMENTS, "plp", "payoff", 700),
]


@pytest.mark.parametrize(("line", "text", "keys", "key", "value"), PICKS, ids=[each[0].split()[0] for each in PICKS])
def test_every_reader_of_flows_takes_pick_and_no_input(line, text, keys, key, value):
    with started(f"{line} flows.csv --json --pick", text) as screen:
        assert answer(screen.wait_for(ASKED).send(keys + ENTER))[key] == near(value, 1e-12)
    with started(f"{line} flows.csv --pick --no-input", text) as screen:
        screen.exit_code()
        assert ASKED.encode() not in screen.raw


@pytest.mark.parametrize("ending", ["--no-input", "< /dev/null", "| cat", "2>&1 | cat", "2> errors; cat errors"])
def test_nothing_asks_unless_all_three_streams_are_terminals(ending):
    Path("flows.csv").write_text(EXPORT)
    with Screen(["sh", "-c", f"{sys.executable} -m tvmcalc {IRR} {ending}"], PYTHONPATH=str(ROOT)) as screen:
        screen.exit_code()
        assert "--paid 'Type=Deposit' --received 'Type=Withdrawal'" in screen.text


def test_a_named_pipe_cannot_be_read_twice_so_it_gets_lines_to_paste():
    Path("flows.csv").write_text(EXPORT)
    line = f"mkfifo pipe; cat flows.csv > pipe & {sys.executable} -m tvmcalc irr --file pipe 1100@2027-01-01 --json"
    with Screen(["sh", "-c", line], PYTHONPATH=str(ROOT)) as screen:
        assert screen.exit_code() == 2 and "--paid 'Type=Deposit'" in screen.text


def test_a_script_never_asks():
    Path("script.tvm").write_text(IRR)
    with started("run script.tvm") as screen:
        assert screen.exit_code() == 2 and "--paid 'Type=Deposit'" in screen.text


def test_the_repl_asks_and_carries_on():
    with started("") as screen:
        screen.prompt().send(IRR + ENTER).wait_for(ASKED).send(ENTER).wait_for("IRR")
        screen.prompt().send("600+54" + ENTER).wait_for("654")


def test_in_a_pipe_pick_warns_that_it_cannot_ask(tvm):
    report = tvm.json("npv --i 0 --pick", "Amount\n-1\n3\n")
    assert report["npv"] == 2 and "--pick asks nothing here" in report["warnings"][0]


def test_pick_asks_for_the_sheet_though_the_first_can_be_read():
    book = openpyxl.Workbook()
    for sheet, amount in ((book.active, -500), (book.create_sheet("Second"), -1000)):
        for row in (["Date", "Amount"], ["2026-01-01", amount]):
            sheet.append(row)
    book.save("book.xlsx")
    with started("irr --file book.xlsx 1100@2027-01-01 --pick --json") as screen:
        assert answer(screen.wait_for("on the sheet Second").send(DOWN + ENTER))["irr"] == near(10)
        assert pasted(screen) == "--sheet 'Second'"


def test_a_list_without_signs_is_asked_about_where_a_yield_is_wanted(tvm):
    unsigned = "Date,Type,Amount\n2025-01-01,Expense,1000\n2026-01-01,Income,100\n2027-01-01,Income,1100\n"
    with started("irr --file flows.csv --json", unsigned) as screen:
        screen.wait_for("Every amount is positive").wait_for(ASKED).send("pr").wait_for("Yield 10.0000")
        assert answer(screen.send(ENTER))["irr"] == near(10)
    with started("npv --file flows.csv --i 0 --json", unsigned) as screen:
        assert answer(screen)["npv"] == 2200
    assert "no yield" in tvm.error("irr --file flows.csv", code=1)
