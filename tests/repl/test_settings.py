"""`set`, and the start-up file."""

import json
from decimal import Decimal
from pathlib import Path

import pytest
from oracle import TVMCALC
from screen import Screen

from tvmcalc.core.errors import BadInput
from tvmcalc.output.numbers import restyled
from tvmcalc.output.printing import show
from tvmcalc.output.result import Chart, Figure, Result, Trace
from tvmcalc.output.style import Style
from tvmcalc.repl.settings import after_set
from tvmcalc.session.repl_words import repl_word


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        ("1,234.56", "-12,345,678.90, 0.5 in 2027"),
        ("1.234,56", "-12.345.678,90; 0,5 in 2027"),
        ("1 234,56", "-12 345 678,90; 0,5 in 2027"),
        ("1,23,456.78", "-1,23,45,678.90, 0.5 in 2027"),
    ],
)
def test_each_way_to_write_numbers(numbers, text):
    assert restyled("-12,345,678.90, 0.5 in 2027", after_set(Style(), f"set numbers {numbers}").numbers) == text


def test_digits_are_set_and_given_back():
    assert after_set(Style(), "SET digits=0").digits == 0
    assert after_set(Style(digits=3), "set digits auto").digits is None


@pytest.mark.parametrize("order", [1, -1])
def test_one_setting_leaves_the_other(order):
    first, second = ["set digits 3", "set numbers 1.234,56"][::order]
    assert after_set(after_set(Style(), first), second) == Style(digits=3, numbers="1.234,56")


@pytest.mark.parametrize(
    "line", ["set digits", "set digits -1", "set digits 999", "set numbers 1'234", "set colour red"]
)
def test_a_bad_setting_is_refused(line):
    with pytest.raises(BadInput) as refusal:
        after_set(Style(), line)
    assert refusal.value.hint and not refusal.value.suggestions


@pytest.mark.parametrize("line", ["set", "set * 2", "set - 1", "set where set^2 = 4", "set --json", "form", "forms"])
def test_the_words_give_way_to_variables(line):
    assert repl_word(line, {"set", "form"}) == ""


@pytest.mark.slow
def test_settings_change_tables_and_no_file():
    with Screen([TVMCALC]) as repl:
        repl.prompt().send("--digits 3\r").wait_for("tvm> set digits 3").send("\r").wait_for("note: tables").prompt()
        repl.send("set numbers 1.234,56; pv=10000/3 pv\r").wait_for("│ 3.333,333 │").wait_for("PV 3.333,33")
        repl.send("pv --digits 1; pv/2 --output out.txt\r").wait_for("│ 3.333,3 │").wait_for("wrote out.txt")
    assert "1,666.66666667" in Path("out.txt").read_text()


@pytest.fixture
def startup(home):
    home.mkdir()
    (home / "startup.tvm").write_text("py=12  # monthly\noops\nbond\nform\nquit\nset digits 1\n", "utf-8-sig")


@pytest.mark.slow
def test_the_startup_file_runs_past_its_faults(startup, tvm, home):
    tvm("pv=77 save last")
    with Screen([TVMCALC]) as repl:
        repl.prompt().wait_for("P/Y 12")
        assert all(f"startup.tvm, line {number}:" in repl.text for number in (2, 3, 4)) and "load last" in repl.text
        repl.send("10/3\r").wait_for("│ 3.3 │").prompt().send("undo\r").wait_for("nothing to undo")
    assert json.loads((home / "worksheets/last.json").read_text())["registers"] == {"pv": "77"}


@pytest.mark.slow
def test_a_worksheet_that_is_asked_for_wins_over_the_startup_file(startup, tvm):
    tvm("py=4 save quarterly")
    with Screen([TVMCALC, "--load", "quarterly"]) as repl:
        assert "load last" not in repl.prompt().wait_for("P/Y 4").text


@pytest.mark.slow
def test_a_startup_file_that_cannot_be_read_is_reported(home):
    (home / "startup.tvm").mkdir(parents=True)
    with Screen([TVMCALC]) as repl:
        repl.wait_for("error: cannot read").prompt()


def test_lines_and_scripts_never_read_it(startup, tvm):
    assert tvm("py/8").out == tvm("", "py/8\n").out == "0.125\n"


def test_remarks_and_charts_follow_the_setting(capsys):
    figure = Figure("fee", "Fee", Decimal(1), remark="of 1,200.50")
    chart = Chart("Balance", "year", [Trace("owed", [0, 1], [0, 30_000])])
    show(Result(figures=[figure], charts=[chart]), Style("table", numbers="1.234,56"))
    shown = capsys.readouterr().out
    assert "of 1.200,50" in shown and "30.000" in shown


@pytest.mark.slow
def test_set_digits_replaces_the_shell_commands_option():
    with Screen([TVMCALC, "--digits", "1"]) as repl:
        repl.prompt().send("10/3\r").wait_for("│ 3.3 │").prompt().send("set digits 3; 10/3\r").wait_for("│ 3.333 │")
