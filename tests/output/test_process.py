"""The real process, on real pipes and under real signals."""

import ctypes
import errno
import os
import select
import signal
import subprocess
import sys
import time
from pathlib import Path
from subprocess import PIPE
from types import SimpleNamespace

import pytest
from oracle import TVMCALC
from screen import Screen

from tvmcalc.output.streams import is_terminal

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="needs signals and descriptors")]
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")

NOTED = "irr -100 230 -132"
LONG = "amort --pv 1m --i 5 --py 365 --n 5000"


def shell(line):
    run = subprocess.run(["sh", "-c", line, TVMCALC], capture_output=True, text=True, stdin=subprocess.DEVNULL)
    return run.returncode, run.stdout, run.stderr


def start(line, hangup=signal.SIG_DFL, **streams):
    def set_signals():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.signal(signal.SIGHUP, hangup)

    return subprocess.Popen([TVMCALC, *line.split()], preexec_fn=set_signals, **streams)


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_non_blocking_input_that_is_empty_has_not_ended():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with start("", stdin=reading, stdout=PIPE) as process, open(writing, "wb", buffering=0) as pipe:
        os.close(reading)
        for number in (1000, 2000):
            time.sleep(0.05)
            pipe.write(b"%d+1\n" % number)
            assert process.stdout.readline() == b"%d\n" % (number + 1)
    assert process.returncode == 0


@pytest.mark.parametrize("options", ["", "--format csv --output /dev/stdout"])
def test_a_non_blocking_output_that_is_full_is_waited_for(tvm, options):
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    with start(f"{LONG} {options}", stdout=writing) as process, open(reading) as pipe:
        wait_until(lambda: not select.select([], [writing], [], 0)[1])
        os.close(writing)
        assert pipe.read() == tvm(LONG).out
    assert process.returncode == 0


@pytest.mark.parametrize("redirection", ["2>&-", pytest.param("2>/dev/full", marks=needs_full_device)])
def test_messages_that_cannot_be_written_cost_no_result(redirection):
    assert shell(f'"$0" "{NOTED} --plot; 1+1" {redirection}') == (0, "10\n2\n", "")
    assert shell(f'"$0" 1/0 {redirection}')[:2] == shell('"$0" 1/0')[:2]


@pytest.mark.parametrize(
    ("ending", "cause"),
    [
        (">&-", "standard output is closed"),
        pytest.param(">/dev/full", "No space left on device", marks=needs_full_device),
        pytest.param("--format table >/dev/full", "No space left on device", marks=needs_full_device),
    ],
)
def test_a_result_that_cannot_be_written_is_an_error(ending, cause):
    assert shell(f'"$0" {NOTED} {ending}') == (2, "", f"error: cannot write the output: {cause}\n")


def test_a_file_is_written_with_every_stream_closed():
    assert shell(f'"$0" {NOTED} --output out.csv <&- >&- 2>&-')[0] == 0
    assert len(Path("out.csv").read_text().splitlines()) == 2


def test_a_closed_input_is_named():
    assert shell('"$0" <&-') == (2, "", "error: cannot read standard input: it is closed\n")


@pytest.mark.parametrize("line", [LONG, f"{NOTED} --format table", "--help"])
def test_a_reader_that_leaves_early_is_no_error(line):
    with start(line, stdout=PIPE, stderr=PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_forced_colour_stays_out_of_saved_help():
    assert shell('FORCE_COLOR=1 TERM=xterm "$0" days --help > help.txt')[0] == 0
    assert b"Examples" in Path("help.txt").read_bytes() and b"\x1b" not in Path("help.txt").read_bytes()


def start_writing(name, **signals):
    """A batch that has begun its output, and waits for more rows."""
    Path(name).write_text("kept")
    process = start(f"batch --solve fv --output {name}", stdin=PIPE, stderr=PIPE, **signals)
    process.stdin.write(b"n,i,pv\n" + b"2,10,-100\n" * 200)
    process.stdin.flush()
    return process


@pytest.mark.parametrize(("name", "number"), [("a.csv", "SIGTERM"), ("a.xlsx", "SIGHUP"), ("a.xlsx", "SIGINT")])
def test_a_signal_kills_and_leaves_nothing_behind(monkeypatch, name, number):
    monkeypatch.setenv("TMPDIR", os.getcwd())
    with start_writing(name) as process:
        wait_until(lambda: list(Path().glob("tmp*/*" if name == "a.xlsx" else ".tvmcalc-*")))
        process.send_signal(signal.Signals[number])
        assert (process.wait(30), process.stderr.read()) == (-signal.Signals[number], b"")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "kept")]


def test_nohup_is_obeyed():
    with start_writing("a.csv", hangup=signal.SIG_IGN) as process:
        wait_until(lambda: list(Path().glob(".tvmcalc-*")))
        process.send_signal(signal.SIGHUP)
    assert (process.returncode, len(Path("a.csv").read_text().splitlines())) == (0, 201)


def test_a_signal_kills_while_the_reader_is_stuck():
    with start(f"{LONG} --format csv --output /dev/stdout", stdout=PIPE) as process:
        process.stdout.readline()
        process.terminate()
        assert process.wait(30) == -signal.SIGTERM


def test_ctrl_c_stops_a_loop_in_the_shell():
    endless = "3*1111; amort --i 8 --pv 1m --n 1e6 --py 1e5 --round none"
    with Screen(["bash", "-c", f"for turn in 1 2; do \"$0\" '{endless}'; echo went on; done", TVMCALC]) as screen:
        screen.wait_for("3,333").send("\x03").wait_until(lambda: screen.child.flag_eof or "went on" in screen.text)
    assert "went on" not in screen.text and "Traceback" not in screen.text


def test_a_terminated_repl_gives_the_terminal_back():
    with Screen([TVMCALC]) as repl:
        repl.prompt().wait_for("PMT -").child.kill(signal.SIGTERM)
        repl.exit_code()
        assert repl.child.signalstatus == signal.SIGTERM and repl.child.getecho()
    assert "Traceback" not in repl.text


SIGNAL_IN_A_TASK = """
import signal
from prompt_toolkit import PromptSession
from tvmcalc.output.process import run_as_process

async def signalled():
    signal.raise_signal(signal.SIGTERM)

prompt = PromptSession()
run_as_process(lambda: prompt.prompt("> ", pre_run=lambda: prompt.app.create_background_task(signalled())))
"""


def test_a_signal_in_the_middle_of_a_prompts_own_work_gives_the_terminal_back():
    with Screen([sys.executable, "-c", SIGNAL_IN_A_TASK]) as screen:
        screen.exit_code()
        assert screen.child.signalstatus == signal.SIGTERM and screen.child.getecho()
    assert b"Exception" not in screen.raw


def test_the_repl_ends_when_its_terminal_closes():
    with Screen([TVMCALC]) as repl:
        repl.prompt().child.ptyproc.fileobj.close()
        wait_until(lambda: not repl.child.isalive())
        assert repl.child.signalstatus == signal.SIGHUP


class TestAsOnWindows:
    def test_the_null_device_is_no_terminal(self, tvm, monkeypatch):
        with open(os.devnull, "w") as null:
            monkeypatch.setattr(null, "isatty", lambda: True)
            monkeypatch.setattr(sys, "stderr", null)
            assert tvm(f"{NOTED}; 1+1")[:2] == (0, "10\n2\n")
            assert not is_terminal(null)

    @pytest.mark.parametrize("is_console", [True, False])
    def test_only_a_console_has_a_mode(self, monkeypatch, is_console):
        kernel = SimpleNamespace(GetConsoleMode=lambda handle, mode: is_console and handle.value == 77)
        monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle={0: 77}.get))
        with monkeypatch.context() as windows:
            windows.setattr(sys, "platform", "win32")
            assert is_terminal(SimpleNamespace(isatty=lambda: True, fileno=lambda: 0)) == is_console

    def test_an_invalid_argument_is_a_closed_pipe_only_on_a_pipe(self, tvm, monkeypatch):
        def refuse(text):
            raise OSError(errno.EINVAL, "Invalid argument")

        reading, writing = os.pipe()
        os.close(reading)
        for target, code in ((writing, 0), ("file", 2)):
            with open(target, "w") as stream:
                monkeypatch.setattr(stream, "write", refuse)
                monkeypatch.setattr(sys, "stdout", stream)
                run = tvm("1+1")
            assert (run.code, bool(run.err)) == (code, bool(code))


def test_each_suggestion_is_one_whole_line_on_a_terminal():
    words = "Action=" + "a long phrase," * 9 + "Buy"
    options = f"--paid '{words}'"
    program = (
        "from tvmcalc.core.errors import BadInput; from tvmcalc.output.messages import report_error;"
        "from tvmcalc.core.messages import Suggestion as S, SuggestedOption as O;"
        f"report_error(BadInput('no', '', [S('Trades:', (O('paid', {words!r}),)), S('Or:', (O('all-rows'),))]))"
    )
    with Screen([sys.executable, "-c", program], NO_COLOR="1") as screen:
        screen.exit_code()
    assert screen.raw.decode().splitlines() == ["error: no", "hint: Trades:", options, "hint: Or:", "--all-rows"]
