"""The first prompt beside importing prompt_toolkit, and the preview of `solve i`."""

import os
import statistics
import tempfile
import threading
import time

import pexpect
from timing import PYTHON, TVMCALC, finish, medians, ratio, report

from tvmcalc.repl.preview import Previewer
from tvmcalc.session.machine import Machine

children = []


def until(text, *command):
    def run():
        children.append(pexpect.spawn(command[0], [*command[1:]], env=os.environ | {"TERM": "xterm"}))
        children[-1].expect_exact(text)
        children[-1].kill(9)

    return run


with tempfile.TemporaryDirectory() as os.environ["TVMCALC_HOME"]:
    times = medians(
        15, prompt=until("tvm>", TVMCALC), peer=until("done", PYTHON, "-c", "import prompt_toolkit; print('done')")
    )
ratio("first prompt / importing prompt_toolkit", times, "prompt", "peer", 1.5)

ready, seconds = threading.Event(), []
previewer = Previewer(ready.set)
for payment in range(1200, 1250):
    ready.clear()
    start = time.perf_counter()
    previewer.ask(Machine(), f"n=30y py=12 pv=200k pmt=-{payment} solve i")
    ready.wait()
    seconds.append(time.perf_counter() - start)
    assert previewer.latest.text.startswith("i = ")
report("preview of solve i, ms", 1000 * statistics.median(seconds), 10)
finish()
