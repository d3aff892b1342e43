"""The first prompt beside importing prompt_toolkit, the preview of `solve i`, and a form's redraw.

Given the path of another tvmcalc, such as the last release's, it compares their first prompts too.
"""

import os
import statistics
import sys
import tempfile
import time
from functools import partial

import pexpect
import pyte
from timing import PYTHON, TVMCALC, finish, medians, ratio, report

from tvmcalc.repl.preview import Previewer, preview
from tvmcalc.session.machine import Machine

children = []


def until(text, *command):
    def run():
        children.append(pexpect.spawn(command[0], [*command[1:]], env=os.environ | {"TERM": "xterm"}))
        children[-1].expect_exact(text)
        children[-1].kill(9)

    return run


def form_redraw(line):
    """Milliseconds from a key that nudges the rate until the new payment is on the terminal."""
    child = pexpect.spawn(TVMCALC, env=os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"})
    child.delaybeforesend = None
    screen = pyte.Screen(80, 24)
    stream = pyte.ByteStream(screen)

    def wait_for(text):
        while not any(text in row for row in screen.display):
            stream.feed(child.read_nonblocking(65536, 30))
            arrived = time.perf_counter()
        return arrived

    wait_for("tvm>")
    child.send(f"{line}\r30y\t6.5\t200k\t\t\t12" + "\x1b[A" * 4)
    wait_for("1,264.14")
    seconds = []
    for tenths in range(66, 96):
        rate = tenths / 12_000
        time.sleep(0.1)
        start = time.perf_counter()
        child.send("\x1b[5~")
        seconds.append(wait_for(f"{200_000 * rate / (1 - (1 + rate) ** -360):,.2f}") - start)
    child.kill(9)
    return 1000 * statistics.median(seconds)


with tempfile.TemporaryDirectory() as os.environ["TVMCALC_HOME"]:
    times = medians(
        15, prompt=until("tvm>", TVMCALC), peer=until("done", PYTHON, "-c", "import prompt_toolkit; print('done')")
    )
    ratio("first prompt / importing prompt_toolkit", times, "prompt", "peer", 1.5)
    for other in sys.argv[1:]:
        times = medians(41, prompt=until("tvm>", TVMCALC), other=until("tvm>", other))
        ratio("first prompt / the other tvmcalc's", times, "prompt", "other", 1)
    report("form redraws solve for a 30-year loan, ms", form_redraw("form"), 50)
    report("form redraws a 30-year schedule, ms", form_redraw("form amort"), 50)

seconds = []
previewer = Previewer()
for payment in range(1200, 1250):
    start = time.perf_counter()
    previewer.ask(partial(preview, Machine(), f"n=30y py=12 pv=200k pmt=-{payment} solve i"), lambda: None)
    previewer.wait()
    seconds.append(time.perf_counter() - start)
    assert previewer.latest.text.startswith("i = ")
report("preview of solve i, ms", 1000 * statistics.median(seconds), 10)
finish()
