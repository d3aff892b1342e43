import shlex

import pytest
from oracle import near

RUNS = [
    ("bond", {"coupon": "6", "years": "1", "yield": "4"}, "price", 3 / 1.02 + 103 / 1.02**2),
    ("days", {"start": "2024-02-01", "end": "2024-03-01"}, "days", 29),
    ("rate", {"i": "10", "cy": "2"}, "effective", 10.25),
    ("annuity", {"n": "2", "i": "10", "pmt": "100"}, "fv", 210),
    ("lump", {"n": "2", "i": "10", "pv": "100"}, "fv", 121),
    ("depreciation", {"cost": "1000", "salvage": "100", "life": "5"}, "total", 900),
    ("amort", {"pv": "2100", "i": "10", "n": "2"}, "interest", 320),
    (
        "amort",
        {"pv": "3650", "i": "10", "n": "1", "loan-date": "2025-01-01", "start": "2025-04-11", "basis": "act/365"},
        "interest",
        100,
    ),
    ("apr", {"pv": "1000", "i": "12", "n": "1", "py": "12", "fee": "10"}, "apr_us", 1200 * 20 / 990),
    ("payoff", {"pv": "1000", "i": "5", "loan-date": "2025-01-01", "on": "2026-01-01"}, "payoff", 1050),
    ("irr", {"flows": "-100 110"}, "irr", 10),
]


@pytest.mark.parametrize("command, cells, key, expected", RUNS)
def test_a_command_runs_on_each_row(tvm, command, cells, key, expected):
    first, *others = cells
    good, bad = ",".join(cells.values()), ",".join(["n/a", *map(cells.get, others)])
    run = tvm(f"batch --run {command}", f"id,{','.join(cells)}\nA,{good}\nB,{bad}\nC,{good}\n")
    assert run.code == 1 and "1 of 3 rows" in run.err
    assert run.out.startswith("id,") and run.out.splitlines()[0].endswith(",note")
    one, failed, same = run.rows
    assert float(one[key]) == near(expected, 1e-12) and same == one | {"id": "C"}
    assert failed[key] == "" and failed["note"] and cells[first] in [cell.lstrip("'") for cell in one.values()]


@pytest.mark.parametrize("command, cells, key, expected", [each for each in RUNS if each[0] not in ("days", "irr")])
def test_an_option_stands_in_for_a_column(tvm, command, cells, key, expected):
    first, *others = cells
    options = " ".join(f"--{name} {shlex.quote(cells[name])}" for name in others)
    assert tvm.json(f"batch --run {command} {options}", f"{first}\n{cells[first]}\n")[key] == near(expected, 1e-12)


def test_a_run_reads_cells_as_the_file_writes_them(tvm):
    text = "Name;Start;End\nA;01.02.2024;01.03.2024\nTotal;;\nB;01.02.2024;13.02.2024\n"
    assert [row["days"] for row in tvm("batch --run days --digits 2", text).rows] == ["29", "", "12"]
    run = tvm("batch --run amort --py 12", "loan_amnt;int_rate;term\n1.200,00 €;12,0 %;1 months\n")
    assert [float(row["interest"]) for row in run.rows] == [12]
    row = tvm.json("batch --run apr", "id;pv;i;n\n7;1.000,50 €;9,5 %;2y\n")
    assert [row[key] for key in ("id", "pv", "i", "n")] == ["7", 1000.5, 9.5, "2y"]


@pytest.mark.parametrize(
    "line, says",
    [
        ("--run bnd", "Did you mean bond"),
        ("--run days --solve i", "does not go with"),
        ("--run days --basis nonsense", "nonsense"),
        ("--run depreciation", "no column for cost"),
        ("--run npv", "--column flows="),
    ],
)
def test_a_run_that_cannot_start(tvm, line, says):
    assert says in tvm.error(f"batch {line}", "a,b\n1,2\n")


def test_no_title_differs_from_a_figure_only_in_case(tvm):
    (row,) = tvm("batch --run lump", "N,I,PV,Note,Interest\n2,10,100,mine,x\n").rows
    assert len({title.lower() for title in row}) == len(row) and list(row)[:4] == ["n", "i", "pv", "note"]
    assert (row["pv"], row["fv"], row["note"]) == ("100", "121", "mine")
    (row,) = tvm("batch --run amort", "n,i,pv,Interest\n1,10,100,x\n").rows
    assert (row["Interest_2"], row["interest"]) == ("x", "10.00")


def test_json_keeps_a_title_beside_the_figure_of_its_name(tvm):
    (row,) = tvm("batch --run amort --py 12 --json", "N,i,PV,Interest\n1y,0,120,x\n").lines
    assert (row["N"], row["PV"], row["pv"], row["Interest"], row["interest"]) == ("1y", 120, 120, "x", 0)


def test_the_first_warning_of_a_row_is_the_batchs(tvm):
    text = "n,i,pv\n2,10,100\n240,5,100\n360,6,100\n"
    run = tvm("batch --run amort", text)
    assert run.err.startswith("warning: line 3: ") and run.err.count("warning:") == 1
    assert ["py=12" in row["note"] for row in run.rows] == [False, True, True]
    strict = tvm("batch --run amort --strict", text)
    assert (strict.code, strict.out) == (2, "")


def test_a_late_warning_counts_for_strict(tvm, monkeypatch):
    monkeypatch.setattr("tvmcalc.commands.batch.run._ROWS_A_CORE", 1)
    text = "n,i,pv\n" + "2,10,100\n" * 10
    assert tvm("batch --run solve --strict", text).code == 0
    assert tvm("batch --run solve --strict", text + "360,6,100\n").code == 2


def test_without_a_target_each_row_solves_its_own_gap(tvm):
    rows = tvm("batch --run solve", "n,i,pv,pmt,fv\n1,10,100,,0\n1,,100,-120,0\n").rows
    assert [(row["solved"], row[row["solved"]]) for row in rows] == [("pmt", "-110"), ("i", "20")]


@pytest.mark.parametrize("way", ["--solve fv", "--run solve --solve fv"])
def test_a_length_in_days(tvm, way):
    rows = tvm(f"batch {way}", "n,i,pv\n730d,10,-100\n91 days,10,-100\n").rows
    assert [float(row["fv"]) for row in rows] == pytest.approx([121, 100 * 1.1 ** (91 / 365)], 1e-12)


@pytest.mark.parametrize("way", ["--solve fv", "--run solve --solve fv"])
def test_a_cell_that_is_kept_as_text_is_passed_on_as_it_was(tvm, way):
    (row,) = tvm(f"batch {way} --json", 'id,n,i,pv\n="007",1,10,="-100"\n').lines
    assert (row["id"], row["pv"], row["fv"]) == ('="007"', -100, near(110))


def test_what_only_a_whole_command_can_do_is_no_column_and_no_option(tvm):
    (row,) = tvm("batch --run irr", "flows,Pick\n-100 110,Alfa\n").rows
    assert (row["Pick"], row["irr"]) == ("Alfa", "10")
    assert "--store does not go with" in tvm.error("batch --run irr --store mill", "flows\n-100 110\n")


def test_a_rate_like_a_fraction_in_any_row_counts_for_strict(tvm):
    assert tvm("batch --run amort --strict", "n,i,pv\n10,5,100\n10,0.05,100\n")[:2] == (2, "")
