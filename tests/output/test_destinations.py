import io
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
import typer
from oracle import TVMCALC
from typer.testing import CliRunner

from tvmcalc.output.process import exit_code
from tvmcalc.shell.launcher import launch

posix = pytest.mark.skipif(os.name != "posix", reason="needs /dev")
ROWS = "n,i,pv\n2,10,-100\n"
SOLVED = "n,i,pv,fv,note\n2,10,-100,121.0,\n"


@posix
def test_output_to_standard_output_by_name_appends_where_the_shell_does():
    Path("log").write_text("earlier\n")
    os.symlink("/dev/stdout", "link.csv")
    line = "1 --format csv --output /dev/stdout; 2 --output link.csv; 3 --format csv --output /dev/fd/1"
    with open("log", "a") as log:
        subprocess.run([TVMCALC, line], stdout=log, check=True)
    assert Path("log").read_text() == "earlier\nvalue\n1\nvalue\n2\nvalue\n3\n"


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
    app = typer.Typer()

    @app.command()
    def twice():
        assert exit_code(lambda: launch(["batch", "--solve", "fv"])) == 0
        assert exit_code(lambda: launch(["irr -100 230 -132 --format table"])) == 0
        assert not sys.stdin.closed

    run = CliRunner().invoke(app, input=ROWS, catch_exceptions=False)
    assert run.stdout.startswith(SOLVED) and "10.0000 %" in run.stdout and "2 answers" in run.stderr


def test_standard_input_that_is_only_text(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO(ROWS))
    assert (exit_code(lambda: launch(["batch", "--solve", "fv"])), capsys.readouterr().out) == (0, SOLVED)
