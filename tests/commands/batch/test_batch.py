import json
import random
import subprocess
from pathlib import Path

import oracle
import pytest
from oracle import TVMCALC, near
from screen import Screen

import tvmcalc
from tvmcalc.core.annuities.problem import TARGETS, Problem
from tvmcalc.files.formats import source


@pytest.mark.usefixtures("precision")
@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.slow
def test_every_register_can_be_a_column_and_each_answer_agrees_with_solve(tvm, target):
    rng = random.Random(target)
    stream = target if target in ("g", "q") else None
    problems = [oracle.balanced(oracle.random_problem(rng, stream, ("1e-7", "-3", "5", "60"))) for _ in range(60)]
    cells = [
        [
            f"{value:.30}" if name == "pv" else str(value).replace("Infinity", "cont")
            for name, value in case._asdict().items()
        ]
        for case in problems
    ]
    run = tvm(f"batch --solve {target} --json", "\n".join(map(",".join, [Problem._fields, *cells])))
    for row, found in zip(cells, run.lines, strict=True):
        try:
            expected = near(float(tvmcalc.solve(target, **dict(zip(Problem._fields, row, strict=True)))), 1e-12)
        except tvmcalc.TvmError:
            expected = None
        assert found[target] == expected, row
    assert sum(found[target] is None for found in run.lines) < 10


def test_cells_fall_back_to_the_option_then_to_the_default(tvm):
    rows = tvm(
        "batch --solve fv --i 10 --json", "n,i,pv,pmt,py\n1,,-100,0,\n1y,20,-100,,semiannual\ninf,5,1,1,1/2\n"
    ).lines
    assert [row["fv"] for row in rows] == [near(110, 1e-12), near(121, 1e-12), None]
    assert [row["note"] for row in rows[:2]] == ["", "pmt is empty and counted as 0"]


def test_several_roots_are_named(tvm):
    rows = tvm("batch --solve i --json", "n,pv,pmt,fv\n2,-100,230,-362\n2,-100,200,-275\n").lines
    assert [(row["i"], row["note"]) for row in rows] == [
        (near(10, 1e-12), "another i fits too: 20"),
        (near(50, 1e-12), "another i fits too: -50"),
    ]


@pytest.mark.parametrize("chunk", [source.CHUNK, 16])
@pytest.mark.parametrize(
    ("bad", "says"),
    [
        ("x,two,-1,2", "cannot read n"),
        ("x,1,1,2", "both positive"),
        ("x,,-1,2", "n is empty"),
        ("x,nan,-1,2", "cannot read n"),
        ("x,-1,-1,2", "negative"),
        ("x,1,-1,1e999", "1e300"),
        ("x,1,-1,2024-01-15", "cannot read fv"),
        ("x,1,-1,2,9", "more cells than the header: 9"),
        ('"x,1,-1,2', "never closed"),
    ],
)
def test_one_bad_row_spoils_no_other(tvm, monkeypatch, chunk, bad, says):
    monkeypatch.setattr(source, "CHUNK", chunk)
    run = tvm("batch --solve i", f'id,n,pv,fv\na,1,-1,2\n{bad}\nb,1,-1,3\n"c\nd",1,-1,4\n')
    assert [row["i"] and round(float(row["i"])) for row in run.rows] == [100, "", 200, 300]
    assert says in run.rows[1]["note"] and run.rows[3]["id"] == "c\nd"
    assert run.code == 1 and "1 of 4 rows" in run.err and "line 3" in run.err


def test_other_columns_are_kept_as_they_are(tvm):
    assert tvm("batch --solve fv --i 0", "id,id,n,pv,note\n007,-5,1,-1,mine\n").out == (
        "id,id_2,n,pv,note,fv\n007,-5,1,-1,mine,1.0\n"
    )
    record = {"id": 7, "tags": ["a", {"b": 1.5}], "open": True, "n": 1, "pv": -1}
    assert tvm("batch --solve fv --i 0 --json", json.dumps(record)).lines == [record | {"fv": 1, "note": ""}]


def test_digits_round_the_answer_and_leave_the_inputs(tvm):
    assert tvm("batch --solve fv --digits 1", "n,i,pv\n1,4.125,-100\n").out == "n,i,pv,fv,note\n1,4.125,-100,104.1,\n"


def test_a_key_that_only_late_json_lines_have_is_not_passed_over(tvm, monkeypatch):
    monkeypatch.setattr(source, "CHUNK", 64)
    Path("rows.jsonl").write_text(text := '{"n": 1, "pv": -1}\n' * 20 + '{"n": 1, "pv": -1, "pmt": -2}\n')
    assert tvm("batch rows.jsonl --solve fv --i 0").rows[-1]["fv"] == "3.0"
    assert "pmt" in tvm.error("batch --solve fv --i 0", text, code=1)


def test_a_rate_column_of_fractions_gets_a_note(tvm):
    assert "type 6.5 for 6.5 %" in tvm("batch --solve fv", "n,i,pv\n1,0.065,-1\n").err


def test_rows_that_trickle_in_are_answered_as_they_come():
    with Screen(["sh", "-c", f"cat | '{TVMCALC}' batch --solve fv --i 0 | cat"]) as screen:
        screen.send("n,pv\n1,-11\n").wait_for("1,-11,11.0,").send("2,-22\n").wait_for("2,-22,22.0,")


@pytest.mark.slow
def test_a_long_run_shows_progress_and_an_interrupted_one_leaves_the_output_file():
    Path("out.csv").write_text("kept")
    with Screen(["sh", "-c", f"(echo n,pv; yes 1,-1) | '{TVMCALC}' batch --solve fv --i 0 --output out.csv"]) as screen:
        screen.wait_for(" rows").send("\x03").exit_code()
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("out.csv", "kept")]


def test_a_closed_pipe_ends_quietly():
    Path("rows.csv").write_text("n,pv\n" + "1,-1\n" * 100_000)
    with subprocess.Popen([TVMCALC, *"batch rows.csv --solve fv --i 0".split()], stdout=-1, stderr=-1) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("title", "options", "payments"),
    [
        ("Term (years)", "--py 12", 72),
        ("Years", "--py 12 --column n=Years", 72),
        ("term_months", "--py 4", 2),
        ("Months", "--column n=Months", 6),
        ("Term", "--py 12", 6),
    ],
)
def test_a_title_can_give_the_unit_of_a_term(tvm, title, options, payments):
    solved = tvm(f"batch --solve fv {options}", f"{title},i,pmt\n6,0,-1\n").out
    assert tvm.json(f"batch --solve fv {options.partition('--column')[0]}", solved)["fv"] == payments


def test_columns_that_look_like_registers_are_pointed_out(tvm):
    text = "n,i,pv,Balloon,type\n1,10,100,-11,1\n"
    assert "'fv=Balloon'" in (notes := tvm("batch --solve pmt", text).err) and "'timing=type'" in notes
    run = tvm("batch --solve pmt --column fv=Balloon --column timing=type --digits 6", text)
    assert (run.rows[0]["pmt"], run.err) == ("-90.000000", "")
    assert not tvm("batch --solve pmt", "n,i,pv,type\n1,10,100,car\n").err
