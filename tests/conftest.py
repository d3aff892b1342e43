import csv
import io
import json
import shlex
import sys
from typing import NamedTuple

import pytest

from tvmcalc.cli.launcher import launch
from tvmcalc.core.limits import calculating
from tvmcalc.output.process import exit_code


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line, parse_constant=pytest.fail) for line in self.out.splitlines()]

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


class Tvm:
    """Runs the command line in this process, with output to a pipe."""

    def __init__(self, capsys, monkeypatch, stdin_path):
        self._capsys, self._monkeypatch, self._stdin_path = capsys, monkeypatch, stdin_path

    def __call__(self, line="", stdin=""):
        self._stdin_path.write_bytes(stdin if isinstance(stdin, bytes) else stdin.encode())
        with self._stdin_path.open() as file:
            self._monkeypatch.setattr(sys, "stdin", file)
            try:
                code = exit_code(lambda: launch(shlex.split(line) if isinstance(line, str) else line))
            except KeyboardInterrupt:
                code = 130  # What a shell reports of a process that Ctrl-C ended.
        run = Run(code, *self._capsys.readouterr())
        # An unforeseen exception is reported with exit 2 like bad input, and must never pass for it.
        assert "tvmcalc failed with" not in run.err, run.err
        return run

    def json(self, line="", stdin=""):
        run = self(f"{line} --json", stdin)
        assert run.code == 0, run.err
        return run.lines[-1]

    def error(self, line, stdin="", code=2):
        run = self(line, stdin)
        assert run.code == code, run
        return run.err


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Each test has its own data folder and its own working folder."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("TVMCALC_HOME", str(tmp_path / "home"))
    for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "LINES", "GITHUB_ACTIONS"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path / "home"


@pytest.fixture
def tvm(capsys, monkeypatch, tmp_path):
    return Tvm(capsys, monkeypatch, tmp_path / "stdin")


@pytest.fixture
def precision():
    with calculating():
        yield
