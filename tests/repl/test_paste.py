"""A pasted line that fails or is stopped ends the paste, however the terminal sends it."""

import sys

import pytest
from oracle import TVMCALC
from screen import Screen

pytestmark = pytest.mark.slow

ENDLESS = "i=8 pv=1m amort --n 1e6 --py 1e5 --round none"


def marked(text):
    return f"\x1b[200~{text}\x1b[201~"


@pytest.mark.parametrize(
    ("term", "sent"), [("xterm", marked), ("xterm", str), ("dumb", str)], ids=["marked", "as keys", "plain prompt"]
)
def test_later_lines_do_not_overwrite_a_worksheet(tvm, term, sent):
    tvm("pv=1234 save house")
    with Screen([TVMCALC], TERM=term) as repl:
        repl.prompt().send(sent("pv=2\rpvv=3\r\r" + "pv=4\r" * 300 + "save house\r"))
        repl.wait_for("note: 301 pasted lines were not run").send("pv*1111\r").wait_for("│ 2,222 │")
        repl.send(sent(f"3*1111; {ENDLESS}\rsave house\r")).wait_for("│ 3,333 │").send("\x03")
        repl.wait_for("note: 1 pasted line was not run").send("pv*2222\r").wait_for("│ 4,444 │")
    assert tvm("--load house eval pv").out == "1234\n"


@pytest.mark.parametrize("sent", [marked, str])
def test_a_ctrl_c_that_reaches_the_prompt_as_a_key_stops_the_paste(home, sent):
    with Screen([TVMCALC]) as repl:
        repl.prompt().send(sent("pv=2\rpv=3\rsave house\r") + "\x03").wait_for("2 pasted lines were not run")
        repl.send("pv*1111\r").wait_for("│ 2,222 │")
    assert not (home / "worksheets/house.json").exists()


def test_typing_ahead_of_an_error_is_kept():
    with Screen([TVMCALC]) as repl:
        repl.prompt().send("pvv=3\r5*11").wait_for("error: unknown name").send("11\r").wait_for("│ 5,555 │")
    assert "not run" not in repl.text


def test_the_plain_prompt_waits_on_a_non_blocking_terminal():
    launch = f"import os; os.set_blocking(0, False); os.execv({TVMCALC!r}, ['tvmcalc'])"
    with Screen([sys.executable, "-c", launch], TERM="dumb") as repl:
        assert repl.prompt().send("2*1111\r").wait_for("│ 2,222 │").prompt().send("\x04").exit_code() == 0
