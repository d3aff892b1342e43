import decimal
import io
import pickle
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal, getcontext
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from manual import EXAMPLE_FILES, examples
from oracle import ROOT
from rich.console import Console

import tvmcalc
from tvmcalc.language.syntax.words import shell_lines
from tvmcalc.parameters.command import find
from tvmcalc.parameters.spelling import keyword_for
from tvmcalc.registry import COMMANDS
from tvmcalc.session.arguments import IN_PARTS, read_line, read_words

LOAN = {"pv": 3310, "i": 10, "n": 3}


def test_the_public_names():
    assert all(getattr(tvmcalc, name).__doc__ for name in set(tvmcalc.__all__) - {"app"})
    assert set(COMMANDS) - set(tvmcalc.__all__) == {"eval", "run", "completion"}
    assert not hasattr(tvmcalc, "calculating")


def test_answers():
    assert tvmcalc.solve("pmt", n="3y", i=10.0, pv=Decimal(3310)) == tvmcalc.Answer(-1331, (-1331,), ())
    assert tvmcalc.evaluate("s(3)", i=10).value == Decimal("3.31")
    assert tvmcalc.irr([-100, 230, -132], guess=19).roots == (10, 20)
    assert float(tvmcalc.npv([(-50, date(2025, 1, 1)), (110, date(2026, 1, 1))], i=10)) == 50
    assert getcontext().prec == 28


def test_errors():
    with pytest.raises(tvmcalc.NoAnswer, match="both positive"):
        tvmcalc.solve("i", n=3, pv=1, pmt=1)
    with pytest.raises(tvmcalc.BadInput, match="Did you mean pv"):
        tvmcalc.solve("fv", n=3, i=5, pvv=1)
    with pytest.raises(tvmcalc.BadInput):
        tvmcalc.irr([-1, float("nan")])
    with pytest.raises(TypeError):
        tvmcalc.npv(5, [-100, 110])


def as_json(value):
    if isinstance(value, Decimal):
        return pytest.approx(float(value), rel=1e-15) if value.is_finite() else "inf"
    if hasattr(value, "_asdict"):
        return list(map(as_json, value))
    if isinstance(value, dict):
        return {key: as_json(member) for key, member in value.items()}
    if isinstance(value, tuple):
        return list(map(as_json, value))
    return str(value) if isinstance(value, date) else value


@pytest.mark.parametrize(
    "words", [words for words in examples() if words[0] in set(tvmcalc.__all__) - {"batch", *IN_PARTS}], ids=" ".join
)
def test_a_reports_attributes_are_the_commands_json_keys(tvm, words):
    for path, text in EXAMPLE_FILES.items():
        Path(path).write_text(text)
    words = [word for word in words if word != "--plot"]
    options, arguments = read_words(read_line(shell_lines(words)[0]))
    parameters, keywords = find(words[0]).parameters, {}
    for name, texts in (options | find(words[0]).by_argument([word.text for word in arguments])).items():
        if name in parameters and parameters[name].kind.many:
            keywords[keyword_for(name)] = texts if len(texts) > 1 else texts[0]
        elif name in parameters:
            keywords[keyword_for(name)] = texts[-1] or True
    report, printed = getattr(tvmcalc, words[0])(**keywords), tvm([*words, "--json"]).lines[-1]
    check_against_json(report, printed, words[0])


def test_plans_and_comparisons_have_their_json_keys_too(tvm):
    plan = tvmcalc.plan({"n": 3, "solve": "pmt"}, {"n": 2, "pmt": 400}, i=6, inflation=2)
    check_against_json(plan, tvm.json("plan i=6 inflation=2 n=3 solve pmt then n=2 pmt=400"), "plan")
    comparison = tvmcalc.compare("amort", LOAN, {"i": 5})
    printed = tvm.json("amort pv=3310 i=10 n=3 vs i=5")
    del printed["rows"]
    check_against_json(comparison, printed, "compare")


@pytest.mark.parametrize("keywords", [{"solve": "pmt"}, {"run": "amort"}])
def test_a_batch_can_be_pickled(keywords):
    Path("loans.csv").write_text("n,i,pv\n3,10,3310\n3,x,1\n")
    batch = tvmcalc.batch("loans.csv", **keywords)
    again = pickle.loads(pickle.dumps(batch))
    assert again == batch and again.notes and "1,331" in again._repr_html_()


def check_against_json(report, printed, command):
    """The report, which survives pickling, has what the command printed."""
    again = pickle.loads(pickle.dumps(report))
    assert again == report and again._repr_html_() == report._repr_html_()
    assert len(report.notes) == len(printed.pop("notes"))
    if isinstance(report, tvmcalc.Answer):
        assert as_json(report.value) == printed[printed.get("solved", command)]
        return
    for key in printed.keys() & {"rows", "phases"}:
        assert getattr(report, key)[0]._fields == tuple(printed[key][0])
        printed[key] = [list(row.values()) for row in printed[key]]
    assert {key: as_json(getattr(report, keyword_for(key))) for key in printed} == printed


def test_a_schedule_from_python_values():
    loan = tvmcalc.amort(**LOAN, start=datetime(2027, 2, 1, 9), extra=[100, (500, 2)], missed=None)
    # 3310 + 331 - 1431 = 2210; 2210 + 221 - 1931 = 500; 500 + 50 is left.
    assert [row.payment for row in loan.rows] == [1431, 1931, 550]
    assert (str(loan.interest), loan.rows[2].date) == ("602.00", date(2029, 2, 1))
    assert list(pd.DataFrame(loan.rows)) == ["period", "date", "payment", "interest", "principal", "balance"]
    assert pickle.loads(pickle.dumps(loan)) == loan
    with pytest.raises(AttributeError, match="frozen"):
        loan.interest = 0


@pytest.mark.parametrize(
    "extra", [(500, 2), [(500, 2)], {2: 500}, "500@2", ["500@2"], [(500, range(2, 3))], [[500, date(2028, 2, 1)]]]
)
def test_ways_to_give_an_event(extra):
    assert tvmcalc.amort(**LOAN, start="2027-02-01", extra=extra).rows[1].payment == 1831


@pytest.mark.parametrize(
    "flows",
    [
        {0: -100, 2: 121},
        np.array([-100, 0, 121], dtype=np.float32),
        np.array([[-100, 0], [121, 2]]),
        pd.Series([-100, 0, 121]),
        iter([Fraction(-100), "0", np.int64(121)]),
        "-100 121@2",
        {np.datetime64("2025-01-01"): -100, pd.Timestamp("2027-01-01"): 121},
        [(-100, 20250101), (121, "2027-01-01")],
    ],
    ids=type,
)
def test_ways_to_give_flows(flows):
    assert tvmcalc.irr(flows).value == 10


def test_lists_flags_rows_and_files():
    assert tvmcalc.npv({0: -100, 2: 121}, spot=[3, 10]).value == 0
    assert tvmcalc.solve("fv", n=1, i=10, pmt=-100, begin=True).value == 110
    assert tvmcalc.solve("fv", n=1, i=10, pmt=-100, begin=False).value == 100
    assert tvmcalc.fund([(0, 0, 100), (1, None, 110)]).dollar_weighted == 10
    assert [tuple(row) for row in tvmcalc.sweep("fv", n=range(1, 3), i=10, pv=-100).rows] == [(1, 110), (2, 121)]
    Path("loans.csv").write_text("Loan name,n,i,pv\nA,1,10,-100\nB,x,10,-100\n")
    solved = tvmcalc.batch(Path("loans.csv"), solve="fv")
    assert [(row.Loan_name, row.fv) for row in solved.rows] == [("A", 110), ("B", None)]
    assert "1 of 2 rows" in solved.notes[-1]


@pytest.mark.parametrize(
    ("function", "keywords", "named"),
    [
        ("amort", LOAN | {"pv": date(2025, 10, 15)}, "pv"),
        ("amort", LOAN | {"pv": "2025-10-15"}, "pv"),
        ("amort", LOAN | {"pv": "00000"}, "pv"),
        ("amort", LOAN | {"n": True}, "n"),
        ("amort", LOAN | {"i": [5]}, "i"),
        ("amort", LOAN | {"i": 1j}, "i"),
        ("amort", LOAN | {"start": 5}, "start"),
        ("amort", LOAN | {"start": pd.NaT}, "start"),
        ("amort", LOAN | {"start": "01/02/2027"}, "dates='dmy'"),
        ("amort", LOAN | {"no_adjust": "no"}, "no_adjust"),
        ("amort", LOAN | {"round": 2}, "round"),
        ("amort", LOAN | {"extra": [(1, 2, 3)]}, "extra"),
        ("amort", LOAN | {"from_": 9}, "from_=9"),
        ("bond", {"coupon": 5, "years": 3, "yield_": b"4"}, "yield_"),
        ("bond", {"coupon": 5, "years": 3}, "yield_ or price"),
        ("bond", {"years": 3}, "coupon"),
        ("npv", {"flows": [date(2025, 1, 1)], "i": 5}, "flows"),
        ("npv", {"flows": [1], "i": 5, "start": date(2025, 10, 15)}, "start"),
        ("npv", {"flows": [1], "spot": {1: 3}}, "spot"),
        ("fund", {"file": 5}, "file"),
    ],
)
def test_a_wrong_value_is_named_by_its_keyword(function, keywords, named):
    with pytest.raises(tvmcalc.BadInput) as caught:
        getattr(tvmcalc, function)(**keywords)
    assert named in str(caught.value)
    assert not any(word in str(caught.value) for word in ("--", "shell", "`"))


@pytest.mark.slow
def test_the_callers_decimal_context_changes_nothing():
    program = """
import decimal, sys
if sys.argv[1:]:
    for context in (decimal.getcontext(), decimal.DefaultContext):
        context.prec, context.rounding, context.Emax = 2, decimal.ROUND_DOWN, 3
        context.traps = dict.fromkeys(context.traps, True)
import tvmcalc
loan = tvmcalc.amort(pv=200_000.0, i=6.5, py=12, n=3)
print(loan, loan._repr_html_(), tvmcalc.bond(coupon=6, years=3, price=99.5), tvmcalc.evaluate("x^2 = 2")._repr_html_())
print(tvmcalc.continuous(pmt="t", n=2, i=5), tvmcalc.solve_many("i", n=[3, 2], pv=3310, pmt=-1331))
"""
    usual, hostile = (subprocess.check_output([sys.executable, "-c", program, *more]) for more in ([], ["hostile"]))
    assert usual == hostile and b"1.41421356" in usual
    with decimal.localcontext(prec=3) as context:
        context.clear_flags()
        tvmcalc.solve("pmt", n=360, i=6.5, py=12, pv=200_000)
        assert not any(context.flags.values())


def test_results_draw_themselves_with_their_text_escaped():
    Path("flows.csv").write_text("who,amount\n<b>[red]x,-100\n<b>[red]x,110\n")
    groups = tvmcalc.irr(file="flows.csv", by="who")
    assert "<td>&lt;b&gt;[red]x</td><td>10.0000</td>" in groups._repr_html_()
    console = Console(file=io.StringIO(), width=80)
    console.print(groups, tvmcalc.amort(**LOAN), tvmcalc.irr([-100, 230, -132]))
    assert all(text in console.file.getvalue() for text in ("<b>[red]x", "1,331.00", "10, 20", "note: irr has 2"))


@pytest.mark.slow
def test_mypy_catches_a_misspelt_keyword_or_attribute(tmp_path):
    Path("program.py").write_text("""from datetime import date
from decimal import Decimal
import tvmcalc
loan = tvmcalc.amort(pv=200_000, i=6.5, py=12, n="30y", start=date(2027, 2, 1), extra=[200, (5000, 24)])
total: Decimal = loan.interest + loan.rows[0].balance + tvmcalc.npv({0: -100, 2: 130}, spot=[3, 4]).value
tvmcalc.irr([(-1, date(2027, 2, 1)), (Decimal(2), "today")]).roots
tvmcalc.bond(coupon=6, years=3, yeld=4)
loan.intrest
loan.rows[0].balanse
tvmcalc.solve("pmt", pv=date.today())
tvmcalc.amortt
""")
    options = ["--strict", "--follow-imports=silent", "--no-site-packages", f"--cache-dir={tmp_path / 'cache'}"]
    run = subprocess.run(
        [sys.executable, "-m", "mypy", *options, "program.py"], capture_output=True, text=True, env={"MYPYPATH": ROOT}
    )
    assert [line.split(":")[1] for line in run.stdout.splitlines() if ": error:" in line] == ["7", "8", "9", "10", "11"]


def test_an_answer_pickled_by_the_first_release_loads():
    assert pickle.loads((ROOT / "tests/fixtures/answer-0.1.0.pickle").read_bytes()) == tvmcalc.irr([-100, 110])


def test_an_array_of_no_dimensions_is_a_number():
    assert tvmcalc.solve("fv", n=np.array(2), i=np.array(10.0), pv=-100).value == 121
