"""Timing contenders side by side: their runs alternate, so that a busy machine slows all of them alike."""

import compileall
import os
import statistics
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import tvmcalc

TVMCALC = str(Path(sysconfig.get_path("scripts")) / "tvmcalc")
PYTHON = sys.executable
missed = []

# An installed package has its bytecode; an editable one may not.
compileall.compile_dir(Path(tvmcalc.__file__).parent, quiet=1)


def process(*command, output=os.devnull, codes=(0,)):
    def run():
        with open(output, "wb") as file:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=file, stderr=subprocess.DEVNULL)
        assert done.returncode in codes, done

    return run


def medians(runs, **contenders):
    """Seconds for each contender, after one run that is not counted."""
    times = {name: [] for name in contenders}
    for _ in range(runs + 1):
        for name, contender in contenders.items():
            start = time.perf_counter()
            contender()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(seconds[1:]) for name, seconds in times.items()}


def report(what, value, limit, detail="", at_least=False):
    holds = value >= limit if at_least else value <= limit
    if not holds:
        missed.append(what)
    target = f"{'>=' if at_least else '<='} {limit}"
    print(f"{'ok  ' if holds else 'MISS'} {what:<52} {value:7.2f}  ({target})  {detail}", flush=True)


def ratio(what, times, name, peer, limit, at_least=False):
    detail = f"{times[name] * 1000:,.0f} ms against {times[peer] * 1000:,.0f} ms"
    report(what, times[name] / times[peer], limit, detail, at_least)


def finish():
    sys.exit(bool(missed))
