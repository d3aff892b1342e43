"""Output that is taller than the terminal."""

import shutil
from pathlib import Path

import pytest
from oracle import TVMCALC
from screen import Screen

pytestmark = pytest.mark.slow

TALL = "amort n=30 i=5 pv=1000"
RECORDER = "cat >> paged.txt; echo pager left"


@pytest.mark.parametrize(
    ("line", "end"), [(TALL, "Balance"), ("amort n=15 i=5 pv=1000", "Total paid"), ("amort --help", "draw a chart")]
)
def test_only_tall_output_is_paged(line, end):
    with Screen([TVMCALC], rows=24, PAGER=RECORDER) as repl:
        repl.prompt().send("2*1111\r").wait_for("│ 2,222 │").prompt()
        assert not Path("paged.txt").exists()
        repl.send(f"{line}\r").wait_for("pager left").prompt()
        assert end not in repl.text
    assert end in Path("paged.txt").read_text() and "\x1b[" in Path("paged.txt").read_text()


def test_the_figures_and_the_chart_follow_a_long_table_out_of_the_pager():
    with Screen([TVMCALC], rows=50, PAGER=RECORDER) as repl:
        repl.prompt().send("amort n=45 i=5 pv=1000 --plot\r").wait_for("What each payment goes to").prompt()
        assert repl.text.index("Total paid") < repl.text.index("└")
    assert "Total paid" not in Path("paged.txt").read_text()


def test_notes_follow_the_pager():
    with Screen([TVMCALC], rows=24, PAGER=RECORDER) as repl:
        repl.prompt().send(f"{TALL} on-extra=recast\r").wait_for("changes nothing")
        assert repl.text.index("pager left") < repl.text.index("changes nothing")


@pytest.mark.skipif(not shutil.which("less"), reason="needs less")
@pytest.mark.parametrize("key", ["q", "\x03"])
def test_less_is_the_default_and_gives_the_terminal_back(key):
    with Screen(["env", "-u", "PAGER", "-u", "LESS", TVMCALC], rows=24) as repl:
        repl.prompt().send(f"pv=1234; {TALL}\r").wait_for("q returns").send(" ").wait_for("Total │")
        repl.send(key).wait_for("Total paid").prompt().send("pv*2\r").wait_for("│ 2,468 │")


def test_a_pager_that_cannot_run_loses_nothing():
    with Screen([TVMCALC], rows=24, PAGER="no-such-pager") as repl:
        repl.prompt().send(f"{TALL}\r").wait_for("Total paid").prompt()


def test_a_paste_and_a_shell_command_are_not_paged():
    with Screen([TVMCALC], rows=24, PAGER=RECORDER) as repl:
        repl.prompt().send(f"\x1b[200~{TALL}\r2*1111\r\x1b[201~").wait_for("│ 2,222 │")
    with Screen([TVMCALC, *TALL.split()], rows=24, PAGER=RECORDER) as shell:
        assert shell.exit_code() == 0 and "Total paid" in shell.text
    assert not Path("paged.txt").exists()


@pytest.mark.parametrize(("rows", "is_paged"), [(11, True), (12, False)])
def test_output_is_paged_unless_it_leaves_a_row_for_the_prompt(rows, is_paged):
    with Screen([TVMCALC], rows=rows, PAGER=RECORDER) as repl:
        repl.prompt().send("sweep fv n=1..7 i=5 pv=-1\r").wait_for("pager left" if is_paged else "1.41").prompt()
    assert Path("paged.txt").exists() == is_paged
