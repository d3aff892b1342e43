"""Commands as functions."""

import shlex
from pathlib import Path

import pytest
from oracle import near

from tvmcalc.core.numerics import search
from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS, FUNCTIONS

LOAN = "n=12, i=6, py=12, pv=10k"
LOAN_OPTIONS = "--n 12 --i 6 --py 12 --pv 10k"
# A call, the same as a command, and the key that it stands for.
CALLS = [
    (f"solve(pmt, {LOAN}, begin)", f"solve pmt {LOAN_OPTIONS} --begin", "pmt"),
    ("eval(a(3), i=5)", "eval a(3) --i 5", "value"),
    (
        f"amort({LOAN}, loan_date=2027-01-10, start=2027-03-01, basis=act/360, extra=50, 900@3).interest",
        f"amort {LOAN_OPTIONS} --loan-date 2027-01-10 --start 2027-03-01 --basis act/360 --extra 50 --extra 900@3",
        "interest",
    ),
    (
        "payoff(500@2027-02-01, pv=10k, i=8, loan-date=2027-01-01, on=2027-04-01)",
        "payoff 500@2027-02-01 --pv 10k --i 8 --loan-date 2027-01-01 --on 2027-04-01",
        "payoff",
    ),
    (f"apr({LOAN}, fee=100, rule=eu)", f"apr {LOAN_OPTIONS} --fee 100 --rule eu", "apr"),
    (f"balance({LOAN}, after=5)", f"balance {LOAN_OPTIONS} --after 5", "retrospective"),
    ("savings(n=10, i=5, pmt=100).interest", "savings --n 10 --i 5 --pmt 100", "interest"),
    ("npv(-1000, 300x2, 500@3, spot=3,4,5)", "npv -1000 300x2 500@3 --spot 3,4,5", "npv"),
    ("irr(-100@2027-01-01, 110@2027-09-01)", "irr -100@2027-01-01 110@2027-09-01", "irr"),
    ("mirr(-100, 60, 60, finance=5, reinvest=6)", "mirr -100 60 60 --finance 5 --reinvest 6", "mirr"),
    ("cashflow(0, 60, 60, i=5).macaulay", "cashflow 0 60 60 --i 5", "macaulay"),
    ("annuity(n=10, i=5, pmt=100, g=2).fv", "annuity --n 10 --i 5 --pmt 100 --g 2", "fv"),
    ("lump(pv=100, i=5, n=3).fv", "lump --pv 100 --i 5 --n 3", "fv"),
    ("rate(6, cy=12).force", "rate 6 --cy 12", "force"),
    ("accumulate(100, from=1, to=3, force=t/100)", "accumulate 100 --from 1 --to 3 --force t/100", "value"),
    ("continuous(pmt=t, n=10, i=5).pv", "continuous --pmt t --n 10 --i 5", "pv"),
    ("sweep(pmt, i=5..7, n=10, pv=100).rows.1.pmt", "solve pmt --i 6 --n 10 --pv 100", "pmt"),
    ("bond(coupon=5, years=10, price=104).yield", "bond --coupon 5 --years 10 --price 104", "yield"),
    ("depreciation(cost=900, life=3).rows.-1.depreciation", "eval 300", "value"),
    ("plan('n=10 pmt=-100 i=5')", "plan n=10 pmt=-100 i=5", "value"),
    ("days(2027-01-01, 2027-03-01)", "days 2027-01-01 2027-03-01", "days"),
]


def evaluated(tvm, line):
    return tvm.json(f"eval {shlex.quote(line)}")


def test_every_calculation_is_tried():
    assert {call.partition("(")[0] for call, _, _ in CALLS} == CALLABLE_COMMANDS.keys()


@pytest.mark.parametrize(("call", "command", "key"), CALLS)
def test_a_call_gives_what_its_command_does(tvm, home, call, command, key):
    assert evaluated(tvm, call)["value"] == near(tvm.json(command)[key], 1e-12)
    assert not home.exists() and not list(Path().iterdir())


@pytest.mark.parametrize(
    ("listed", "options"),
    [
        ("extra=50,900@3", "--extra 50 --extra 900@3"),
        ("extra=[50,900@3]", "--extra 50 --extra 900@3"),
        ("extra=900@3,5, extra=50", "--extra 900@3,5 --extra 50"),
        ("extra='1,900@3'", "--extra 1900@3"),
    ],
)
def test_a_comma_always_separates(tvm, listed, options):
    expected = tvm.json(f"amort {LOAN_OPTIONS} {options}")["interest"]
    assert evaluated(tvm, f"amort({LOAN}, {listed}).interest")["value"] == expected


def test_a_call_starts_from_the_registers_and_changes_none(tvm):
    script = "n=2 i=10 pv=-100 fv?\nshow\nsolve(fv) + solve(fv, i=100)\nshow"
    _, before, total, after = tvm("--json", script).lines
    assert total["value"] == 521
    assert after == before | {"ans": 521}


def test_a_call_may_stand_wherever_a_number_does(tvm):
    script = "let p=npv(0, 110, i=10)\ni=irr(-p, 120)\nsolve fv --n 1 --pv -npv(0,240)"
    assert tvm.json("", script)["fv"] == 240


@pytest.mark.parametrize(
    ("line", "x"),
    [
        ("npv(-100, x@2, i=10) = 0", 121),
        ("npv(-100, 121@x, i=10) = 0", 2),
        ("irr(-100, x) = 8%", 108),
        ("npv(-300, (x)x2, i=0) = 0", 150),
        ("bond(coupon=x, years=2, yield=5) = 100", 5),
        ("accumulate(100, to=x, i=10) = 121", 2),
    ],
)
@pytest.mark.slow
def test_any_input_can_be_solved_for(tvm, line, x):
    assert evaluated(tvm, line)["x"] == near(x)


@pytest.mark.slow
def test_where_whole_cents_step_over_the_root_the_nearest_is_given(tvm):
    found = evaluated(tvm, "x where savings(n=2, i=200, pmt=x) = 1000.03 and x > 0")
    assert found["value"] == 250.01
    assert "nothing fits exactly" in found["notes"][1] and "0.01" in found["notes"][1]
    assert "jump past" in tvm.error(["eval", "savings(n=2, i=200, pmt=x) = 0.06"], code=1)


def test_an_unknown_rate_is_not_said_to_come_from_the_registers(tvm):
    found = evaluated(tvm, "i where npv(-100, 230, -132) = 0")
    assert found["solutions"] == [{"i": 10}, {"i": 20}] and len(found["notes"]) == 2


def test_the_end_of_a_range_is_searched_as_a_count(tvm, monkeypatch):
    monkeypatch.setattr(search, "_ENOUGH_COUNTING", -1)
    found = evaluated(tvm, "sweep(fv, n=1, pv=-100, i=1..x).rows.-1.fv = 103")
    assert found["x"] == 3 and "from 0 to 4 " in found["notes"][0]


def test_only_the_answer_has_its_notes(tvm):
    notes = evaluated(tvm, "x where x^2 - 11*x = -18 + 0*accumulate(1, to=1, force=x)")["notes"]
    assert [note[:12] for note in notes if "force" in note] == ["a force of 2"]


def test_a_command_with_several_answers_says_which_it_gave(tvm):
    assert ".fv" in evaluated(tvm, "lump(pv=100, i=5, n=3)")["notes"][0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("irr(file=flows.csv)", "no file"),
        ("irr(-1, 2, output=out.csv)", "no file"),
        ("solve(pmt, load=last)", "no file"),
        ("fund(flows.csv)", "no file"),
        ("batch(flows.csv)", "no file"),
        ("run(flows.csv)", "calculates nothing"),
        ("save(a)", "calculates nothing"),
        ("irr()", "nothing to read"),
        ("irr(-)", "nothing to read"),
        ("bond(cupon=5)", "Did you mean coupon?"),
        ("bond(5, 10)", "takes options by name"),
        ("bond(coupon=5, coupon=6)", "given twice"),
        ("bond(coupon=5, years=2, yield=4).prise", "Did you mean price?"),
        ("bond(coupon=5, years=2, yield=4).basis", "basis"),
        ("irr(-1, 2).roots.3", "no item 3"),
        ("npv(8%, 100, 100)", "looks like a rate"),
        ("npv(-300, xx2, i=0) = 0", "Type (x)x2."),
        ("npv(-300, x y, i=0) = 0", "unexpected 'y'"),
        ("irr(-1, 2", "never closed"),
    ],
)
def test_bad_input_names_its_cause(tvm, line, cause):
    Path("flows.csv").write_text("-1\n2\n")
    run = tvm(["eval", line], "-1\n2\n")
    assert run.code and cause in run.err
    assert [path.name for path in Path().iterdir()] == ["flows.csv"]


@pytest.mark.parametrize("name", ["sum", "integral", "ceil", "floor", "if", "where", "and", "apr", "payoff"])
def test_a_new_word_hides_no_variable(tvm, name):
    script = f"let {name}=3\nsave w\nreset\nload w\n{name}\n{name} + 1\n{name}=4\nsum(k*{name}, k=1..2)"
    run = tvm("", f"{script}\nx where x = {name} and x > 0")
    assert run.out.split() == ["3", "4", "12", "4"], run.err


def test_help_lists_everything_that_can_be_called(tvm):
    shown = tvm("help functions").out
    assert all(function.usage in shown for function in FUNCTIONS.values())
    assert CALLABLE_COMMANDS.keys() <= set(shown.split())


@pytest.mark.slow
def test_the_examples_in_help_on_equations_run(tvm):
    examples = [line for line in tvm("help where").out.splitlines() if line.startswith("  ")]
    assert len(examples) == 5 and all(tvm(["eval", line]).code == 0 for line in examples)


def test_the_flows_of_a_call_count_towards_the_budget(tvm, monkeypatch):
    monkeypatch.setattr("tvmcalc.core.numerics.effort.MOST_STEPS", 5000)
    assert tvm(["sum(npv(1x10, i=k), k=1..10)"]).code == 0
    assert "steps of work" in tvm.error(["let c=[1x500]; sum(npv(c, i=k), k=1..10)"])


@pytest.mark.parametrize(
    ("call", "command"),
    [
        ("amort(i=5).interest", "amort i=5"),
        ("apr(i=5, fee=900).apr_us", "apr i=5 fee=900"),
        ("amort(pmt=2000).interest", "amort pmt=2000"),
    ],
)
def test_a_call_solves_an_earlier_answer_again_as_its_command_does(tvm, call, command):
    solved = "n=30y i=6.5 py=12 pv=200k solve pmt"
    expected = tvm([f"{solved}; {command}", "--json"]).lines[-1][call.rpartition(".")[2]]
    assert tvm([f"{solved}; {call}", "--json"]).lines[-1]["value"] == expected


def test_a_register_that_is_given_for_an_expression_is_no_earlier_answer(tvm):
    line = "n=2 i=0 pv=100 solve pmt; eval amort().payment --pmt -60"
    assert tvm([line, "--json"]).lines[-1]["value"] == 60


def test_a_call_reaches_a_plans_phases(tvm):
    assert float(tvm(["plan(i=6, n=10, pmt=-100).phases.0.paid"]).out) == 1000
