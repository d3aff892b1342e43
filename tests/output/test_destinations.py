import io
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from oracle import TVMCALC
from rich.console import Console
from typer.testing import CliRunner

import tvmcalc
from tvmcalc.cli.launcher import launch
from tvmcalc.output.process import exit_code

posix = pytest.mark.skipif(os.name != "posix", reason="needs /dev")
ROWS = "n,i,pv\n2,10,-100\n"
SOLVED = "n,i,pv,fv,note\n2,10,-100,121.0,\n"


@posix
def test_output_to_standard_output_by_name_appends_where_the_shell_does():
    Path("log").write_text("earlier\n")
    os.symlink("/dev/stdout", "link.csv")
    line = "1 --output /dev/stdout; 2 --output link.csv; 3 --output /dev/fd/1"
    with open("log", "a") as log:
        subprocess.run([TVMCALC, line], stdout=log, check=True)
    assert Path("log").read_text() == "earlier\n1\nvalue\n2\n3\n"


@posix
def test_a_workbook_goes_whole_to_a_descriptor(tvm):
    with open("log", "ab") as log:
        os.symlink(f"/dev/fd/{log.fileno()}", "link.xlsx")
        assert tvm("batch --solve fv --output link.xlsx", ROWS).code == 0
        assert os.fstat(log.fileno()).st_ino == os.stat("log").st_ino
    assert openpyxl.load_workbook(io.BytesIO(Path("log").read_bytes())).active["D2"].value == 121


@posix
def test_a_descriptor_that_is_only_for_reading_is_left_alone(tvm):
    Path("rows.csv").write_text(ROWS)
    with open("rows.csv") as file:
        assert "cannot write /dev/fd/" in tvm.error(f"1 --format csv --output /dev/fd/{file.fileno()}")
    assert Path("rows.csv").read_text() == ROWS


@pytest.mark.parametrize("variable", ["FORCE_COLOR", "TTY_COMPATIBLE"])
def test_forced_colour_stays_out_of_files(tvm, monkeypatch, variable):
    monkeypatch.setenv(variable, "1")
    monkeypatch.setenv("TERM", "xterm")
    line = "amort --pv 3310 --i 10 --n 3 --plot --format table"
    assert tvm(f"{line} --output named.txt").code == 0
    with open("redirected.txt", "w", encoding="utf-8") as file:
        monkeypatch.setattr(sys, "stdout", file)
        assert tvm(line).code == 0
    for name in ("named.txt", "redirected.txt"):
        assert b"1,331.00" in Path(name).read_bytes() and b"\x1b" not in Path(name).read_bytes()


def test_forced_colour_reaches_a_pager(tvm, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    reading, writing = os.pipe()
    with open(reading, "rb") as pager:
        with open(writing, "w", encoding="utf-8") as pipe:
            monkeypatch.setattr(sys, "stdout", pipe)
            tvm("1 --format table")
        assert b"\x1b[" in pager.read()


def test_streams_without_descriptors():
    run = CliRunner().invoke(tvmcalc.app, "batch --solve fv", input=ROWS, catch_exceptions=False)
    assert (run.exit_code, run.stdout) == (0, SOLVED)
    run = CliRunner().invoke(tvmcalc.app, "irr --format table", input="-100\n230\n-132\n", catch_exceptions=False)
    assert "10.0000 %" in run.stdout and "2 answers" in run.stderr


def test_standard_input_that_is_only_text(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO(ROWS))
    assert (exit_code(lambda: launch(["batch", "--solve", "fv"])), capsys.readouterr().out) == (0, SOLVED)


def write_book(*others):
    book = openpyxl.Workbook()
    for row in (["n", "i", "pv", "amount"], [2, 10, -100, -100], [1, 10, -100, 110]):
        book.active.append(row)
    for name in others:
        book.create_sheet(name).append(["kept"])
    book.save("book.xlsx")
    return Path("book.xlsx").read_bytes()


@pytest.mark.parametrize(
    ("line", "script"),
    [
        ("batch book.xlsx --solve fv --output ./book.xlsx", ""),
        ("irr --file book.xlsx --output link.xlsx", ""),
        ("--output book.xlsx", "irr --file book.xlsx --output other.csv\n1\n"),
    ],
)
def test_the_workbook_being_read_keeps_its_other_sheets(tvm, line, script):
    before = write_book("Notes")
    os.link("book.xlsx", "link.xlsx")
    assert "would drop its other sheets" in tvm.error(line, script)
    assert Path("book.xlsx").read_bytes() == Path("link.xlsx").read_bytes() == before


def test_the_workbook_on_standard_input_keeps_its_other_sheets(monkeypatch):
    before = write_book("Notes")
    with open("book.xlsx") as book:
        monkeypatch.setattr(sys, "stdin", book)
        assert exit_code(lambda: launch(["batch --solve fv --output book.xlsx"])) == 2
    assert Path("book.xlsx").read_bytes() == before


def test_a_file_with_no_sheets_to_lose_is_replaced(tvm):
    write_book()
    assert tvm("batch book.xlsx --solve fv --output book.xlsx").code == 0
    assert openpyxl.load_workbook("book.xlsx").active["E2"].value == 121
    Path("rows.csv").write_text(ROWS)
    assert tvm("batch rows.csv --solve fv --output rows.csv").code == 0
    assert Path("rows.csv").read_text() == SOLVED
    write_book("Notes")
    assert tvm("batch rows.csv --solve fv --output book.xlsx").code == 0


def test_rows_that_wait_for_the_end_of_a_script_still_report_their_failures(tvm):
    Path("rows.csv").write_text(ROWS + "2,10,oops\n")
    assert "1 of 2 rows got no answer" in tvm.error("--output all.csv", "batch rows.csv --solve fv\n1\n", code=1)
    assert Path("all.csv").read_text().startswith(SOLVED)


def test_a_cut_table_names_no_flag_in_python():
    console = Console(file=io.StringIO())
    console.print(tvmcalc.amort(pv=1000, i=5, n=100))
    assert "76 more rows.\n" in console.file.getvalue()
