"""`tvmcalc.app` gives what the launcher gives."""

from pathlib import Path

import pytest
import typer
from manual import EXAMPLE_FILES, examples, manual_lines
from typer.testing import CliRunner

import tvmcalc


@pytest.mark.parametrize("words", [*examples(), *manual_lines()], ids=" ".join)
def test_every_documented_example(tvm, words):
    for path, text in EXAMPLE_FILES.items():
        Path(path).write_text(text)
    through_typer = CliRunner().invoke(tvmcalc.app, words)
    assert (through_typer.exit_code, through_typer.stdout, through_typer.stderr) == tvm(words)


def test_it_can_be_mounted_in_another_app():
    outer = typer.Typer()
    outer.add_typer(tvmcalc.app, name="tvm")

    def run(line, **more):
        return CliRunner().invoke(outer, ["tvm", *line.split()], **more)

    assert run("irr -100 110").stdout == "10\n"
    assert run("irr", input="-100\n120\n").stdout == "20\n"
    assert run("n=1 i=10 pv=-100 fv?").stdout == "110\n"
    assert run("solve fv n=1 i=10 pv=-100; ans*2").stdout == "110\n220\n"
    assert "tvm bond" in run("bond --help").stdout
    assert [run(line).exit_code for line in ("irr 1 2", "days", "bond --nonsense")] == [1, 2, 2]
