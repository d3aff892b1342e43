"""Every yield of long dated flows with thousands of sign changes, beside pyxirr finding one."""

import random
import tempfile
from datetime import date, timedelta
from pathlib import Path

from timing import PYTHON, TVMCALC, finish, medians, process, ratio, report

PEER = """
import csv, sys, pyxirr
rows = list(csv.reader(open(sys.argv[1])))[1:]
print(pyxirr.xirr([day for day, _ in rows], [float(amount) for _, amount in rows]))
"""


def write_flows(path, count):
    """A flow a day, of a random sign, between an opening deposit and a closing value."""
    rng = random.Random(count)
    amounts = [-50_000, *(rng.uniform(-1000, 1020) for _ in range(count - 2)), 150_000]
    lines = (f"{date(1990, 1, 1) + timedelta(day)},{amount:.2f}\n" for day, amount in enumerate(amounts))
    path.write_text("date,amount\n" + "".join(lines))
    return str(path)


with tempfile.TemporaryDirectory() as folder:
    short, long = (write_flows(Path(folder) / f"{count}.csv", count) for count in (10_000, 100_000))
    times = medians(
        5,
        short=process(TVMCALC, "irr", "--file", short),
        long=process(TVMCALC, "irr", "--file", long),
        peer=process(PYTHON, "-c", PEER, short),
    )
detail = f"{times['short'] / times['peer']:.1f} times pyxirr's {times['peer'] * 1000:.0f} ms for one yield"
report("all yields of 10,000 flows, whole process, s", times["short"], 1, detail)
ratio("100,000 flows / 10,000 flows", times, "long", "short", 15)
finish()
