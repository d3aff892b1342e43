import pytest
from oracle import near

PAYMENT = -200_000 * (0.065 / 12) / (1 - (1 + 0.065 / 12) ** -360)
MORTGAGE = "n=30y i=6.5 py=12 pv=200k"


@pytest.mark.parametrize(
    "line",
    [
        f"{MORTGAGE} solve pmt",
        f"{MORTGAGE} cpt PMT",
        f"{MORTGAGE} pmt?",
        f"pmt=? {MORTGAGE}",
        f"{MORTGAGE} solve",
        MORTGAGE,
        f"'{MORTGAGE} solve pmt # a comment'",
        "'n=30y; i=6.5; py=12; pv=200k'",
        f"solve pmt {MORTGAGE}",
        "N = 30y I/Y = 6,5 P/Y = monthly PV = 100k+ 100k",
        "solve pmt --n=360 --rate 6.5% --py 12 pv = 200k",
        "--n 360 --i 6.5 --py 12 --pv 200k",
    ],
)
def test_every_way_to_ask(tvm, line):
    run = tvm(line)
    assert run.code == 0 and float(run.out) == near(PAYMENT, 1e-13)


def test_an_assignment_stops_at_the_end_of_a_shell_argument(tvm):
    assert tvm("pv=100 -5").out == "-5\n"
    assert tvm("", "pv=100 -5; pv").out == "95\n"


def test_options_after_a_command_may_hold_spaces(tvm):
    assert tvm.json("", "solve fv pv = -50 * (1 + 1) n=2 --i 4 + 6")["fv"] == 121


def test_years_keep_their_length_when_py_changes(tvm):
    assert tvm("", "n=30y-1 every=18mo; py=12; n; every; py=1/3; n").out == "359\n18\n9\n"


def test_a_script_prints_one_result_for_each_line_that_asks(tvm):
    run = tvm("--digits 2", f"# a loan\n{MORTGAGE}\n\npmt?\nlet paid=ans*n\npaid + pv; cpt i\nquit\n1")
    assert run == (0, "-1264.14\n-255088.98\n6.50\n", "")


def test_chained_solves_lose_nothing(tvm):
    assert tvm("", f"{MORTGAGE}; pmt?; n?; i?; fv?").out.split()[1:] == ["360", "6.5", "0"]


def test_a_script_stops_at_the_failing_line_with_its_code(tvm):
    run = tvm("", "1\nn=5 pv=1 pmt=1 i?\n2")
    assert (run.code, run.out) == (1, "1\n") and "line 2" in run.err


def test_a_failing_line_changes_nothing(tvm):
    run = tvm("run - --keep-going", "i=5\ni=6 pv=oops\ni=7 n=1 pv=1 fv? --output missing/x.csv\ni")
    assert (run.code, run.out) == (1, "5\n") and "2 lines failed" in run.err


def test_undo_redo_clear_and_reset(tvm):
    assert tvm("", "i=1; i=2; 5; undo; i; redo; i; reset; undo; i").out.split() == ["5", "1", "2", "2"]
    cleared, partly, reset = tvm(
        "--json", "n=3 py=4 g=2 begin; clear; show; n=1 pv=2; clear pv; show; reset; show"
    ).lines
    assert [cleared[key] for key in ("n", "g", "py", "timing")] == [None, 0, 4, "begin"]
    assert (partly["n"], partly["pv"], reset["py"], reset["timing"]) == (1, None, 1, "end")
    assert "nothing to undo" in tvm.error("undo")


def test_only_solve_stores_its_options(tvm):
    assert tvm("", "n=1 pv=-1; solve fv --i 5; eval i --i 6; i; npv 1 --i 7; i").out.split()[1:] == ["6", "5", "1", "5"]


def test_other_commands_borrow_only_the_rate_and_say_so(tvm):
    borrowed = tvm.json("", "n=360 i=12 py=12; npv 0 101")
    assert borrowed["npv"] == 100 and "i=12 py=12" in borrowed["notes"][0]
    assert tvm.json("", "n=360 i=12 py=12; npv 0 110 --i 10")["npv"] == 100
    assert tvm.json("", "i=12 py=12; irr -100 110")["irr"] == 10


def test_without_a_target_the_error_asks_which(tvm):
    assert "which register" in tvm.error("n=3 i=5")


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("n=1 i=0.065 pv=-1", "type 6.5 for 6.5 %"),
        ("n=360 i=6.5 pv=-1", "py=12"),
        ("n=24mo i=6.5 pmt=-1", "py=12"),
        ("n=9 i=5 py=12 g=3 pmt=-1", "every=1y"),
        ("n=9 i=5 pmt=-10 q=5", "q=-5"),
        ("n=1 i=0.065% pv=-1", ""),
        ("n=360 i=0.5 pv=-1", ""),
        ("n=360 i=6.5 py=1 pv=-1", ""),
        ("n=9 i=5 py=12 g=3 every=1 pmt=-1", ""),
    ],
)
def test_likely_slips_get_a_note(tvm, line, says):
    notes = tvm.json(f"{line} solve fv")["notes"]
    assert [says in note for note in notes] == [True] * bool(says)


def test_a_loan_says_what_it_costs(tvm):
    answer = tvm.json("n=2 i=10 pv=2100 pmt?")
    assert (answer["pmt"], answer["total_paid"], answer["total_interest"]) == (-1210, 2420, 320)


def test_explain_shows_the_rate_the_formula_the_numbers_and_a_timeline(tvm):
    text = tvm("", "n=2 i=20 py=2 pv=2100 pmt?; explain").out
    for part in ("j = 20 % / 2 = 10 %", "PV + PMT·a(n) = 0", "2,100.00 − 1,210.00 × 1.73553719 = 0", "┼──"):
        assert part in text
    assert "stale" in tvm.error("", "n=2 i=20 pv=1 pmt?; i=3; explain")
    assert "ä(n)" in tvm("annuity --n 3 --i 5 --pmt 1 --begin --explain").out
    assert "1,000.00 × 1.21 = 1,210.00" in tvm("lump --amount 1000 --n 2 --i 10 --explain").out


@pytest.mark.parametrize(
    "topic", ["", "registers", "commands", "numbers", "functions", "keys", "pv", "undo", "Ia", "amort"]
)
def test_help_fits_80_columns(tvm, topic):
    run = tvm(f"help {topic}")
    assert run.code == 0 and 0 < max(map(len, run.out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("i=5 '1000*(1+i)^10'", "type i%"),
        ("i=5 '(1+i/12)^10'", "type i%"),
        ("n=36 i=6 py=12 pv=30k fv=15k pmt?", "type fv=-15000"),
        ("n=30 years", "n=30y"),
        ("solve pmt --years 30", "--n 30y"),
        ("pv=100 + 5 solve fv", "Quote the whole assignment"),
        ("pv=100 - 5 solve fv", "Quote the whole assignment"),
        ("pv=5 pv=pv+10%", "try: pv=5 pv=pv*(1+10%)"),
    ],
)
def test_habits_from_elsewhere_get_their_cure(tvm, line, says):
    assert says in tvm(line).err


def test_a_rate_turned_into_a_fraction_gets_no_note(tvm):
    assert tvm("i=10 '(1+i/100)^2 + (1+i%)^2'")[1:] == ("2.42\n", "")


def test_a_shell_line_can_keep_going(tvm):
    assert tvm("'1+1; 1/0; 3' --keep-going")[:2] == (1, "2\n3\n")
    assert tvm("'1+1; 1/0; 3'")[:2] == (2, "2\n")


@pytest.mark.parametrize(
    ("lines", "explained"),
    [
        ("npv -1 2 i=5; i=6; undo", "npv -1 2 i=5"),
        ("n=1 i=5 pv=1 fv?; i=6 fv?; rate 6; undo", "n=1 i=5 pv=1 fv?"),
        ("n=1 i=5 pv=1 fv?; rate 6; 1+1", "rate 6"),
        ("n=1 i=5 pv=1 fv?; save kept; rate 6; load kept", "n=1 i=5 pv=1 fv?"),
        ("rate 6; n=1 i=5 pv=1 fv?", "n=1 i=5 pv=1 fv?"),
    ],
)
def test_explain_is_about_the_last_answer_with_working(tvm, lines, explained):
    assert tvm.json("", f"{lines}; explain")["text"] == tvm.json("", explained + " --explain")["explanation"]
