"""Forms: the lines that they make, and then on a pseudo-terminal."""

from pathlib import Path

import pytest
from oracle import TVMCALC
from screen import Screen

from tvmcalc.core.errors import BadInput
from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS
from tvmcalc.repl.form import Form, form_named, nudged
from tvmcalc.repl.preview import preview
from tvmcalc.session.arguments import read_line
from tvmcalc.session.machine import Machine, step

LOAN = {"n": "30y", "i": "6.5", "pv": "200k", "py": "12"}
UP, PAGE_UP, PAGE_DOWN, ESC = "\x1b[A", "\x1b[5~", "\x1b[6~", "\x1b"
EXAMPLES = [
    example
    for name, listing in COMMANDS.items()
    if listing.nature == "calculation"
    for example in find(name).examples
    if "--file" not in example
]


def after(line):
    return step(Machine(), read_line(line)).machine


def payment(rate, loan=200_000, months=360):
    return f"{loan * rate / 1200 / (1 - (1 + rate / 1200) ** -months):,.2f}"


@pytest.mark.parametrize(
    ("before", "texts", "line"),
    [
        ("", LOAN, "n=30y i=6.5 pv=200k py=12 solve pmt"),
        ("fv=500", LOAN, "n=30y i=6.5 pv=200k fv=0 py=12 solve pmt"),
        ("", {"n": "10", "i": "5", "pv": "0", "pmt": "-100"}, "n=10 i=5 pv=0 pmt=-100 solve fv"),
        ("", {"n": "10", "pv": "-1", "pmt": "0", "fv": "2"}, "n=10 pv=-1 pmt=0 fv=2 solve i"),
    ],
)
def test_the_blank_register_is_solved(before, texts, line):
    assert form_named("form", after(before)).line(texts) == line


@pytest.mark.parametrize("blank", [(), ("pv", "pmt"), ("n", "pmt", "fv")])
def test_no_register_is_solved_unless_one_is_blank(blank):
    texts = {name: "5" for name in ("n", "i", "pv", "pmt", "fv") if name not in blank}
    found = form_named("form", Machine()).answer(texts)
    assert found.error and not found.result


def test_the_form_starts_from_the_registers_and_drops_none_of_their_digits():
    form = form_named("form", after("n=18mo py=12 i=100/3 pv=1000 solve pmt"))
    assert form.start == {"n": "18mo", "i": "33.3333333333", "pv": "1000"}
    assert form.line(form.start) == "n=18mo pv=1000 solve pmt"


def test_whole_years_are_shown_as_years():
    assert form_named("form", after("n=24mo")).start == {"n": "2y"}


def test_a_term_of_years_and_periods_keeps_both():
    form = form_named("form", after("n=2y+3 py=4 i=0 pv=1100"))
    assert form.start["n"] == "2y+3" and form.answer(form.start).result.answer.value == -100


def test_a_register_that_was_typed_over_takes_its_new_value():
    form = form_named("form", after("n=1 i=10 pv=100 solve pmt"))
    assert form.answer(form.start | {"i": "20"}).result.answer.value == -120


def test_an_option_that_was_typed_twice_starts_from_the_last():
    form = form_named("form npv -100 120 i=10 i=20", Machine())
    assert form.answer(form.start).result.answer.value == 0


def test_the_form_goes_on_solving_what_was_last_solved():
    form = form_named("form", after("n=2 i=10 pv=-100 fv?"))
    assert form.line(form.start) == "n=2 i=10 pv=-100 pmt=0 solve fv"


def test_a_blank_py_or_pv_gets_advice():
    form = form_named("form", Machine())
    assert "yearly" in form.advice({"pv": "1"}) and "type 0" in form.advice({"py": "12"}) and not form.advice(LOAN)


def test_only_a_py_among_the_registers_spares_the_advice_on_yearly_payments():
    assert "yearly" in form_named("form", after("i=6.5")).advice({"pv": "1"})
    assert not form_named("form", after("py=12")).advice({"pv": "1"})


@pytest.mark.parametrize("text", ["2x", "5 fv=3", "5; reset", "5 # 6", "5 save house", "'"])
def test_a_field_holds_one_value_and_owns_its_error(text):
    assert form_named("form", Machine()).answer(LOAN | {"pv": text}).error.parameter == "pv"


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_example_is_the_same_after_a_trip_through_its_form(example):
    form = form_named(f"form {example}", Machine())
    assert form.answer(form.start).result.figures == preview(Machine(), example).result.figures


def test_a_form_keeps_what_stood_around_its_command():
    form = Form("bond", Machine(), read_line("let c=5 begin bond coupon=c --digits 3"))
    line = form.line(form.start | {"years": "10", "call": "102@5 101@7", "schedule": "yes"})
    assert line == "let c=5 timing=begin bond coupon=c years=10 call=102@5 call=101@7 --schedule --digits 3"


def test_a_form_keeps_a_change_to_a_list():
    form = Form("npv", after("let m=[-5, 3]"), read_line("m[1]=12@2 npv m"))
    assert form.answer(form.start | {"i": "100"}).text == "npv = -2.00"


def test_an_error_in_a_later_phase_is_not_put_on_the_first():
    form = form_named("form plan i=5 n=2 pv=-1", Machine())
    assert form.answer(form.start | {"PHASES": "n=2x"}).error.parameter == "PHASES"
    assert form.answer(form.start | {"PHASES": "n=2", "n": "2x"}).error.parameter == "n"


def test_a_form_reads_no_file():
    Path("flows.csv").write_text("-100\n110\n")
    found = form_named("form irr", Machine()).answer({"file": "flows.csv"})
    assert found.reads_files and not found.result


def test_an_unknown_form_is_refused():
    with pytest.raises(BadInput, match="Did you mean bond"):
        form_named("form bnd", Machine())


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("n", "30y", "31y"),
        ("i", "6.9", "7"),
        ("i", "6.25%", "6.35%"),
        ("pv", "200k", "210k"),
        ("pv", "99", "100"),
        ("pmt", "-1500", "-1400"),
        ("py", "4", "12"),
        ("round", "nearest", "up"),
        ("no-adjust", "", "yes"),
        ("start", "2027-01-31", "2027-01-31"),
    ],
)
def test_a_nudge_can_be_taken_back(name, low, high):
    field = next(field for field in form_named("form amort", Machine()).fields if field.name == name)
    assert (nudged(field, low, 1), nudged(field, high, -1)) == (high, low)


@pytest.fixture
def repl():
    with Screen([TVMCALC], rows=24) as screen:
        yield screen.prompt()


@pytest.mark.slow
def test_a_mortgage_from_the_form_alone(repl, home):
    repl.send("form\r").wait_for("> Number of payments").send("30y\t6.5\t200x\t\t\t12")
    repl.wait_until(lambda: any("200x" in row and "cannot read" in row for row in repl.terminal.display))
    repl.send("\r").wait_for("> Amount now").send("200k").wait_for(payment(6.5))
    repl.send(UP + PAGE_UP * 2 + PAGE_DOWN).wait_for(payment(6.6))
    assert not home.joinpath("worksheets").exists()
    line = "n=30y i=6.6 pv=200k py=12 solve pmt"
    repl.send("\r").wait_for(f"tvm> {line}").wait_for(f"[PMT -{payment(6.6)}]").prompt()
    assert "Number of payments" not in repl.text
    repl.send(UP).wait_until(lambda: repl.text.count(line) == 2)


@pytest.mark.slow
def test_a_long_form_scrolls_within_the_screen(repl):
    repl.send("form amort\r30y\t6.5\t200k\t\t\t12").wait_for(payment(6.5)).wait_for("more below")
    repl.send(UP * 6).wait_for("more above").wait_for(payment(6.5))
    assert "amort: A loan's schedule" in repl.text and "more below" not in repl.text
    repl.send(ESC).prompt().wait_for("N -  I -")


@pytest.mark.slow
def test_a_command_that_lacks_an_input_opens_its_form(repl):
    repl.send("bond coupon=5 yield=5\r").wait_for("> years").send(ESC).wait_for("error: a bond needs its term").prompt()
    repl.send("bond coupon=5\r").wait_for("> yield").send("5\t10\r").wait_for("tvm> bond coupon=5 yield=5 years=10")
    repl.wait_for("100.000000").prompt().send("bond coupon=five\r").wait_for("error: unknown name")


@pytest.mark.slow
def test_a_paste_opens_no_form_and_a_variable_hides_the_word(repl):
    repl.send("\x1b[200~bond\r1+1\r\x1b[201~").wait_for("1 pasted line was not run").prompt()
    repl.send("let form=1234 let set=2\rform\rset*form\r").wait_for("│ 1,234 │").wait_for("│ 2,468 │")


@pytest.mark.slow
def test_a_narrow_form_cuts_no_figure_of_its_answer():
    with Screen([TVMCALC], rows=24, columns=60) as repl:
        repl.prompt().send("form sweep pmt i=1..9 n=1..5 pv=1m\r").wait_for("-1,010,000.00")
        row = next(row for row in repl.terminal.display if "-1,010,000.00" in row)
    assert row.split() == ["1", "-1,010,000.00", "-507,512.44", "-340,022.11", "..."]
