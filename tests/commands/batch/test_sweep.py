import pytest
from oracle import near

from tvmcalc.commands.batch import sweep


def test_a_pipe_gets_a_row_for_each_combination_in_the_order_typed(tvm):
    assert tvm("sweep fv --i 0..20:10 --n 1y,24mo --pv -100").out == (
        "i,n,fv\n0,1,100\n0,2,100\n10,1,110\n10,2,121\n20,1,120\n20,2,144\n"
    )


def test_a_terminal_gets_a_grid(tvm):
    lines = tvm("sweep fv --i 10,20 --n 1y..2y --pv -100 --format table").out.replace("│", "").splitlines()
    assert [lines[index].split() for index in (2, 5)] == [["I", "%", "N=1y", "N=2y"], ["20", "120.00", "144.00"]]


def test_a_combination_without_an_answer_spoils_no_other(tvm):
    run = tvm("sweep n --pmt -5,-110 --pv 100 --i 10")
    assert run.code == 1 and [row["n"] for row in run.rows] == ["", "1"] and "never covers" in run.rows[0]["note"]


def test_a_large_sweep_agrees_with_a_small_one(tvm, monkeypatch):
    line = "sweep i --n 10y..30y:10y --py 4,monthly --pv 100k --pmt -3000 --g 2 --every 1y"
    exact = tvm.json(line)["rows"]
    monkeypatch.setattr(sweep, "MOST_EXACT", 1)
    assert tvm.json(line)["rows"] == [near(row, 1e-12) for row in exact]


@pytest.mark.parametrize(
    ("options", "says"),
    [("--i 5", "one or two"), ("--i 5..7:0", "other than 0"), ("--i 5,6 --pv 200,000", "commas separate")],
)
def test_bad_input(tvm, options, says):
    assert says in tvm.error(f"sweep fv --n 3 {options}")


def test_only_the_far_end_of_a_range_can_look_like_a_fraction(tvm):
    assert not tvm("sweep pmt --i 0.25..1:0.25 --n 10 --pv 1").err
    assert "type 5 for 5 %" in tvm("sweep pmt --i 0.01..0.05:0.02 --n 10 --pv 1").err


def test_days_label_a_grid_as_days(tvm):
    assert "91d" in tvm("sweep fv --n 91d,6mo --i 4,5 --pv -100 --format table").out
