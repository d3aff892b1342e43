"""A refused line's correction is waiting at the next prompt."""

import pytest
from oracle import TVMCALC
from screen import Screen

pytestmark = pytest.mark.slow


@pytest.fixture
def offering():
    with Screen([TVMCALC]) as repl:
        yield repl.prompt().send("set pv 1234\r").wait_for("try: pv=1234").wait_for("tvm> pv=1234").wait_for("PV 1,234")


def test_a_mortgage_in_everyday_words_is_one_enter_away():
    with Screen([TVMCALC]) as repl:
        repl.prompt().send("mortgage 200k 6.5% 30y\r").wait_for("try: ").wait_for("pmt = -1,264.14").wait_for("PMT -  ")
        repl.send("\r").wait_for("[PMT -1,264.14]").prompt()


def test_the_offer_starts_at_the_line_that_failed():
    with Screen([TVMCALC]) as repl:
        repl.prompt().send("i=5; 360 n; n*2\r").wait_for("tvm> n=360; n*2").send("\r").wait_for("│ 720 │")


def test_a_warning_is_previewed_and_leaves_the_next_prompt_empty():
    with Screen([TVMCALC]) as repl:
        repl.prompt().send("i=5 1+i").wait_for("warning: ").send("\r").wait_for("│ 6 │").prompt()


def test_enter_runs_it(offering):
    assert "PV -" in offering.text
    offering.send("\r").wait_for("PV 1,234  PMT").prompt()


@pytest.mark.parametrize(
    ("keys", "line"),
    [("7*8", "7*8"), (" i=5", "pv=1234 i=5"), ("\x7f9", "pv=1239"), ("\x1b[D0", "pv=12304"), ("\x1b[A", "set pv 1234")],
    ids=["typing replaces", "a space adds", "backspace", "left", "up"],
)
def test_other_keys(offering, keys, line):
    screen = offering.terminal
    offering.send(keys).wait_until(lambda: screen.display[screen.cursor.y].rstrip() == f"tvm> {line}")


def test_ctrl_d_still_quits(offering):
    assert offering.send("\x04").exit_code() == 0


def test_what_was_typed_ahead_is_not_joined_to_it():
    with Screen([TVMCALC]) as repl:
        repl.prompt().send("set pv 1234\r 5*11").wait_for("try: pv=1234").send("11\r").wait_for("│ 5,555 │")
        assert "tvm> pv=1234" not in repl.text
