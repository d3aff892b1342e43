"""`tvmcalc.app` gives what the launcher gives."""

import io
from pathlib import Path

import pytest
import typer
from manual import EXAMPLE_FILES, examples, manual_lines
from typer.main import get_command
from typer.testing import CliRunner

import tvmcalc


@pytest.fixture(scope="module")
def command():
    """Typer would build every command again for each run."""
    return get_command(tvmcalc.app)


@pytest.mark.slow
@pytest.mark.parametrize("words", [*examples(), *manual_lines()], ids=" ".join)
def test_every_documented_example(tvm, command, capsys, monkeypatch, words):
    for path, text in EXAMPLE_FILES.items():
        Path(path).write_text(text)
    monkeypatch.setattr("sys.stdin", io.StringIO())
    with pytest.raises(SystemExit) as leaving:
        command.main(words, "tvmcalc")
    assert (leaving.value.code, *capsys.readouterr()) == tvm(words)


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
