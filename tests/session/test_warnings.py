"""Warnings as a level of their own, and `--strict`."""

import pickle

import pytest

import tvmcalc

DOUBTFUL = "n=360 i=6 pv=1000 solve pmt"


def test_a_warning_is_labelled_and_is_in_both_lists(tvm):
    run = tvm(f"{DOUBTFUL} --json")
    assert run.code == 0 and run.err.startswith("warning: py is 1")
    assert run.lines[0]["warnings"] == run.lines[0]["notes"] != []


def test_strict_gives_no_figure_after_a_warning_but_passes_a_note(tvm):
    run = tvm(f"{DOUBTFUL} --strict")
    assert (run.code, run.out) == (2, "") and "py=12" in run.err
    found = tvm.json("irr -100 230 -132 --strict")
    assert found["notes"] and not found["warnings"]


def test_strict_holds_for_a_script_and_the_line_changes_nothing(tvm):
    run = tvm("--strict --keep-going", f"n=2\n{DOUBTFUL}\nn\n")
    assert (run.code, run.out) == (1, "2\n")


def test_python_has_warnings_and_strict():
    terms = {"n": 360, "i": 6, "pv": 1000}
    for result in (tvmcalc.solve("pmt", **terms), tvmcalc.amort(**terms)):
        assert len(result.warnings) == 1 and result.warnings[0] in result.notes
        assert "warning: py is 1" in pickle.loads(pickle.dumps(result))._repr_html_()
    with pytest.raises(tvmcalc.BadInput, match="py is 1"):
        tvmcalc.solve("pmt", **terms, strict=True)
    assert tvmcalc.irr([-100, 230, -132], strict=True).warnings == ()


@pytest.mark.parametrize(("line", "script"), [("", "--digits 2\n1/8\n"), ("'2; --digits 2; 1/8'", "")])
def test_an_option_on_a_line_of_its_own_gets_a_warning(tvm, line, script):
    run = tvm(line, script)
    assert run.out.endswith("0.125\n") and run.err.startswith("warning: --digits does nothing")


def test_an_option_for_every_line_is_quiet_unless_there_is_no_line(tvm):
    assert tvm("'--digits 1; 1/3'") == tvm("'1/3; --digits 1'") == tvm("--digits 1", "1/3\n\n") == (0, "0.3\n", "")
    assert "no line was given for --digits" in tvm("--digits 1").err
    assert tvm("") == (0, "", "")


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("n=30 pv=100 i=5-7 solve pmt", "use sweep with 5..7"),
        ("n=30 pv=100 i=5%-7% solve pmt", "use sweep with 5%..7%"),
        ("i=6 1/2", "type i=6+1/2"),
        ("n=30 i=6 solve pmt", "no amount is set"),
    ],
)
def test_a_line_with_another_reading_says_what_to_type(tvm, line, says):
    (warning,) = tvm.json(f"'{line}'")["warnings"]
    assert says in warning


@pytest.mark.parametrize("line", ["n=30 pv=100 i=7-5 solve pmt", "n=3 i=6 pv=0 solve fv", "n=3 i=6 q=5 solve fv"])
def test_a_plain_difference_and_an_amount_of_0_are_quiet(tvm, line):
    assert not tvm.json(line)["warnings"]


@pytest.mark.parametrize(("py", "period"), [(1, "a year"), (12, "a month")])
def test_a_schedule_s_payment_says_its_period(tvm, py, period):
    shown = tvm(f"amort pv=1000 i=6 n=3 py={py} --format table").out
    assert period in next(line for line in shown.splitlines() if "> Payment" in line)
