import json
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from oracle import TVMCALC
from screen import Screen

from tvmcalc.files.formats import source

LOAN = "amort --pv 3310 --i 10 --n 3 --start 2027-01-31"
NAMES = ["=1+1", "+cmd", "-x", "@sum", "[bold]a[/]", "a|b", "<r>x</r>", "http://example.invalid", "-5"]
ROWS = "name,n,i,pv\n" + "".join(f"{name},1,0,-1\n" for name in NAMES)


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ("eval 1/3", "0." + "3" * 20),
        ("--digits 30 eval 2/3", "0." + "6" * 29 + "7"),
        ("eval 2.5 --digits 0", "3"),
        ("eval -6*7/1200 --digits 2", "-0.04"),
        ("eval -0.001 --digits 2", "0.00"),
        ("eval 1e30", "1e+30"),
        ("eval inf --json", '{"value": "inf", "notes": [], "warnings": []}'),
        ("eval 1/4 --format csv", "value\n0.25"),
        ("days 2027-01-01 2028-01-01", "start,end,basis,days,years\n2027-01-01,2028-01-01,act/365,365,1"),
    ],
)
def test_a_pipe(tvm, line, printed):
    assert tvm(line) == (0, printed + "\n", "")


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("n=1 pv=-1 fv=1.00000003 i?", "0.000003000 %"),
        ("n=1 pv=-1 fv=1e-9 i?", "-99.99999990 %"),
        ("n=2 i=10 pmt=-1000 g=50 begin fv?", "Last payment │ -1,500.00"),
        ("n=2 i=10 pmt=-1000 begin fv?", "Timing │ begin"),
        ("cashflow -1000 500 800 --i 8", "Present value │ Running total"),
    ],
)
def test_tables(tvm, line, shown):
    assert shown in " ".join(tvm(f"{line} --format table").out.split())


def test_a_wide_table_is_split_and_no_digit_is_cut():
    with Screen([TVMCALC, *"sweep fv --n 1..9 --i 10..50:10 --pv -1e12".split()]) as screen:
        assert screen.exit_code() == 0
    assert all(f"{10**12 * rate**9 // 10**9:,}.00" in screen.text for rate in range(11, 16))


def test_output_files_by_their_ending(tvm):
    for ending in ("csv", "json", "md", "txt", "xlsx"):
        assert tvm(f"{LOAN} --output loan.{ending}") == (0, "", "")
    assert Path("loan.csv").read_text() == tvm(LOAN).out
    assert json.loads(Path("loan.json").read_text()) == tvm.json(LOAN)
    assert "| 3 | 2029-01-31 | 1,331.00 | 121.00 | 1,210.00 | 0.00 |\n| Total |" in Path("loan.md").read_text()
    sheet = openpyxl.load_workbook("loan.xlsx").active
    assert [cell.value for cell in sheet[2]] == [1, datetime(2027, 1, 31), 1331, 331, 1000, 2310]
    assert (sheet["C2"].number_format, sheet["A1"].font.bold, sheet.freeze_panes) == ("#,##0.00", True, "A2")
    assert "cannot tell the form" in tvm.error(f"{LOAN} --output loan.pdf")


def test_a_script_writes_all_its_results_to_one_file(tvm):
    for line in ("--output all.json", "run - --output all.json"):
        assert tvm(line, "1\n2\n").code == 0
        assert [json.loads(text)["value"] for text in Path("all.json").read_text().splitlines()] == [1, 2]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_failed_run_leaves_the_output_file_as_it_was(tvm, monkeypatch, name):
    monkeypatch.setattr(source, "CHUNK", 64)
    Path(name).write_text("kept")
    tvm.error(f"batch --solve fv --output {name}", "n;i;pv\n" + "1;0;1.5\n" * 200 + "1;0;1,5\n")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "kept")]


def test_text_stays_text(tvm):
    assert [row["name"] for row in tvm("batch --solve fv", ROWS).rows] == [f"'{name}" for name in NAMES[:4]] + NAMES[4:]
    assert [row["name"] for row in tvm("batch --solve fv --raw", ROWS).rows] == NAMES
    assert all(name in tvm("batch --solve fv --format table", ROWS).out for name in NAMES)
    assert "| a\\|b |" in tvm("batch --solve fv --format markdown", ROWS).out
    tvm("batch --solve fv --output out.xlsx", ROWS)
    cells = openpyxl.load_workbook("out.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(name, "s", None) for name in NAMES]


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_control_characters_do_not_reach_the_terminal(form):
    Path("rows.csv").write_text("name,n,i,pv\nx\x1b]0;y\x07\x9b2J,1,\x1b]0;,-1\n", encoding="utf-8")
    with Screen([TVMCALC, "batch", "rows.csv", "--solve", "fv", "--format", form]) as screen:
        assert screen.exit_code() == 1
    assert b"2J" in screen.raw and not any(code in screen.raw for code in (b"\x1b]", b"\x07", "\x9b".encode()))


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        (LOAN, ["Balance", "interest", "principal"]),
        ("savings --pmt 100 --i 5 --n 20", ["Growth", "paid in"]),
        ("irr -100 230 -132", ["NPV", "yield: 10 %, 20 %"]),
        ("cashflow 5 5 --i 3", ["NPV"]),
        ("sweep fv --i 1..9 --n 5,10 --pv -1", ["N=5", "N=10"]),
    ],
)
def test_charts_stay_out_of_piped_data(tvm, line, shown):
    run = tvm(f"{line} --plot")
    assert run.out == tvm(line).out and all(part in run.err for part in (*shown, "┤"))


def test_a_truth_is_spelt_in_csv_as_in_json(tvm):
    rows = [tvm(f"apr --pv 1000 --i 10 --n 2 --disclosed {rate}").rows[0] for rate in (10, 11)]
    assert [row["within_tolerance"] for row in rows] == ["true", "false"]


def test_short_text_from_a_file_is_not_cut_either():
    header = "Loan ID,Original Balance,Note Rate,Term (months),Monthly P&I,State"
    Path("tape.csv").write_text(f'{header}\n000101,"$250,000.00",6.500%,360,"$1,580.17",CA\n')
    columns = ["--column", "pmt=-Monthly P&I", "--column", "pv=Original Balance"]
    with Screen([TVMCALC, *"batch tape.csv --solve i --py 12".split(), *columns]) as screen:
        assert screen.exit_code() == 0
    assert "$1,580.17" in screen.text and screen.text.count("000101") == 1
