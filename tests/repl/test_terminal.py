"""The real REPL, in a pseudo-terminal."""

import json
import re

import pytest
from oracle import TVMCALC
from screen import Screen

pytestmark = pytest.mark.slow

MORTGAGE = "n=30y i=6.5 py=12 pv=200k solve pmt"


@pytest.fixture
def repl():
    with Screen([TVMCALC]) as screen:
        yield screen.prompt()


def test_a_first_answer_with_its_preview_and_toolbar(repl, home):
    assert MORTGAGE in repl.terminal.display[1] and repl.terminal.display[3].startswith("tvm>")
    repl.send(MORTGAGE).wait_for("pmt = -1,264.14").wait_for("PMT -  FV -")
    assert not home.exists()
    repl.send("\r").wait_for("255,088.98").wait_for("N 360  I 6.5%  PV 200,000  [PMT -1,264.14]  FV -  P/Y 12")
    repl.send("*2\r").wait_for("-2,528.27").prompt()
    repl.send("begin\r").wait_for("[PMT -1,264.14 stale]  FV -  P/Y 12  BEGIN")
    repl.send("toolbar off\r").wait_until(lambda: "toolbar off" in repl.text and "BEGIN" not in repl.text).prompt()
    assert repl.send("\x04").exit_code() == 0
    assert json.loads((home / "worksheets/last.json").read_text())["registers"]["timing"] == "begin"


def test_errors_and_ctrl_c_change_nothing(repl):
    repl.send("i=5\ri=6 pvv=1").wait_for("Enter offers: i=6 pv=1")
    repl.send("\r").wait_for("error: unknown name").wait_for("tvm> i=6 pv=1")
    repl.send("i=7").wait_for("I 7%").send("\x03").prompt()
    repl.send("i=8 pv=1m amort --n 1e6 --py 1e5 --round none").wait_for("none").send("\r")
    repl.wait_until(lambda: "PMT -" not in repl.text).interrupt().prompt()
    repl.send("i*1111\r").wait_for("│ 5,555 │")


def test_completion_and_history(repl):
    repl.send("amort --ra\t").wait_for("--rate-change").wait_for("a new rate from payment K on")
    repl.send("\x03").prompt().send("let house=350k\r").wait_for("350k").prompt()
    repl.send("hou\t").wait_for("tvm> house").send("/7\r").wait_for("│ 50,000 │").prompt()
    repl.send("let").wait_until(lambda: repl.text.count("tvm> let house=350k") == 2).send("\x03").prompt()
    repl.send("\x12/7").wait_until(lambda: repl.text.count("tvm> house/7") == 2)


def test_history_outlives_the_repl_which_starts_clean(repl):
    assert repl.send("pv=1234\r").wait_for("PV 1,234  PMT").send("quit\r").exit_code() == 0
    with Screen([TVMCALC]) as second:
        second.wait_for("PV -").send("pv").wait_for("pv=1234").send("\x15load last\r").wait_for("PV 1,234  PMT")


def test_pasted_lines_run_in_order(repl):
    repl.send("\x1b[200~pv=2\npv=pv*3\npv*1000\npv+1\x1b[201~").wait_for("│ 6,000 │").wait_for("= 7")
    assert repl.text.index("tvm> pv=2") < repl.text.index("tvm> pv=pv*3") < repl.text.index("tvm> pv+1")


def test_a_long_schedule_ends_with_its_totals(repl):
    repl.send(f"{MORTGAGE}; amort\r").wait_for("336 more rows").wait_for("│   Principal    │ 200,000.00")
    assert re.search(r"Total │ 455,08\d.\d\d │ 255,08\d.\d\d │ 200,000.00", repl.text)


def test_a_data_folder_that_cannot_be_written_stops_nothing(home):
    home.write_text("a file stands where the folder should be")
    with Screen([TVMCALC]) as repl:
        repl.prompt().send("i=5\ri*1111\r").wait_for("not being kept").wait_for("│ 5,555 │")


@pytest.mark.parametrize(
    ("environment", "forbidden"),
    [
        ({"NO_COLOR": "1"}, rb"\x1b\[(\d+;)*[39][0-8][;m]"),
        ({"TERM": "dumb"}, rb"\x1b"),
        ({"LC_ALL": "C"}, rb"[\x80-\xff?]{2}"),
    ],
    ids=["no colour", "dumb", "ascii"],
)
def test_plain_terminals_stay_readable(environment, forbidden):
    with Screen([TVMCALC], rows=120, **environment) as repl:
        repl.wait_for("tvm>").send(f"{MORTGAGE} --explain; amort --by year --plot; oops\r").wait_for(
            "error: unknown name"
        )
        repl.wait_for("[PMT -1,264.14]")
        assert (
            "Timeline" in repl.text and "What each payment goes to" in repl.text and not re.search(forbidden, repl.raw)
        )


def test_a_pasted_example_runs_and_what_is_written_is_confirmed(repl):
    repl.send(f"tvmcalc {MORTGAGE}; save house; amort --output plan.csv\r")
    repl.wait_for("note: saved; load house opens it").wait_for("note: wrote plan.csv")


def test_help_alone_and_a_variable_named_like_a_command(repl):
    repl.send("--help\r").wait_for("Set what you know").prompt()
    repl.send("let payoff=4; payoff * x = 4444\r").wait_for("│ 1,111 │")


def test_asking_for_help_neither_saves_nor_switches_the_toolbar(repl):
    repl.send("save --help; toolbar --help; 2*1111\r").wait_for("│ 2,222 │").prompt().wait_for("PMT -  FV -")
    assert "saved;" not in repl.text
