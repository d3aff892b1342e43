import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from oracle import TVMCALC

from tvmcalc.commands.batch import cores

# The test runner may have threads, which the rows here never wait for.
pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="rows are shared only on Linux"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]


@pytest.fixture
def three_cores(monkeypatch):
    monkeypatch.setattr(cores, "usable_cores", lambda: 3)


def test_many_rows_are_shared_and_keep_their_order(three_cores):
    rows, processes = zip(*cores.on_each_row(lambda row: (row, os.getpid()), 200), strict=True)
    assert rows == tuple(range(200)) and len(set(processes)) == 3
    assert set(cores.on_each_row(lambda row: os.getpid(), 99)) == {os.getpid()}


def test_the_rows_of_a_process_that_dies_are_worked_again(three_cores):
    own = os.getpid()
    assert cores.on_each_row(lambda row: row if os.getpid() == own else os._exit(1), 200) == list(range(200))
    with pytest.raises(ZeroDivisionError):
        cores.on_each_row(lambda row: 1 / (row - 2), 200)


def test_an_interruption_leaves_no_process_behind(three_cores, monkeypatch):
    own, fork, forks = os.getpid(), os.fork, []
    monkeypatch.setattr(os, "fork", lambda: forks.append(fork()) or forks[-1])

    def calculate(row):
        if os.getpid() != own:
            time.sleep(1)
        elif row:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cores.on_each_row(calculate, 200)
    assert len(forks) == 2 and not any(Path(f"/proc/{process}").exists() for process in forks)


def test_a_batch_writes_the_same_on_one_core_as_on_several(tvm, monkeypatch):
    text = "n,i,pv\n" + "".join(f"2,{'x' if row % 70 == 9 else row},100\n" for row in range(160))
    monkeypatch.setattr(cores, "usable_cores", lambda: 1)
    alone = tvm("batch --run lump --json", text)
    monkeypatch.setattr(cores, "usable_cores", lambda: 3)
    assert tvm("batch --run lump --json", text) == alone and "3 of 160 rows" in alone.err


@pytest.mark.slow
def test_ctrl_c_ends_a_long_run_quietly():
    Path("loans.csv").write_text("n,i,pv\n" + "12,5,1000\n" * 100_000)
    line = [TVMCALC, *"batch loans.csv --run amort".split()]
    with subprocess.Popen(line, stdout=-1, stderr=-1, start_new_session=True) as process:
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        assert b"Traceback" not in process.communicate()[1] and process.returncode == -signal.SIGINT
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
