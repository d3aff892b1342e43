"""A million loans solved for i: the whole process, solve_many, memory, and a European file."""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import numpy_financial
import polars
import pyxirr
from timing import PYTHON, TVMCALC, finish, medians, process, ratio, report

from tvmcalc import solve_many

COUNT = 1_000_000
PEER = """
import sys, numpy_financial, polars
loans = polars.read_csv(sys.argv[1])
rates = numpy_financial.rate(*(loans[name].to_numpy() for name in ("n", "pmt", "pv", "fv")))
loans.with_columns(i=1200 * rates).write_csv(sys.stdout.buffer)
"""
# A child starts with its parent's peak memory, so a small process stands between this one and the one measured.
MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""

rng = np.random.default_rng(1)
n = rng.choice([12, 24, 36, 48, 60, 120, 180, 240, 360], COUNT)
pv = rng.uniform(1_000, 800_000, COUNT).round(2)
fv = np.where(rng.random(COUNT) < 0.2, -pv * rng.uniform(0, 0.4, COUNT), 0).round(2)
pmt = numpy_financial.pmt(rng.uniform(1, 15, COUNT) / 1200, n, pv, fv).round(2)

terms = n.astype(float)
np.testing.assert_allclose(
    solve_many("i", n=n, pv=pv, pmt=pmt, fv=fv), 100 * numpy_financial.rate(n, pmt, pv, fv), 1e-8
)
times = medians(
    5,
    ours=lambda: solve_many("i", n=n, pv=pv, pmt=pmt, fv=fv),
    numpy_financial=lambda: numpy_financial.rate(n, pmt, pv, fv),
    pyxirr=lambda: pyxirr.rate(terms, pmt, pv, fv),
)
for peer in ("numpy_financial", "pyxirr"):
    ratio(f"{peer}.rate / solve_many", times, peer, "ours", 8, at_least=True)


def solving(path):
    return TVMCALC, "batch", str(path), "--solve", "i", "--py", "12"


def peak_and_time(path):
    start = time.perf_counter()
    return float(subprocess.check_output([PYTHON, "-c", MEMORY, *solving(path)])), time.perf_counter() - start


with tempfile.TemporaryDirectory() as name:
    clean, european, tenfold, output = (Path(name) / file for file in ("clean", "european", "tenfold", "output"))
    table = polars.DataFrame({"id": np.arange(COUNT), "n": n, "pv": pv, "pmt": pmt, "fv": fv})
    table.write_csv(clean)
    named = table.with_columns(id=polars.format("Müller, {}", "id"))
    named.write_csv(european, separator=";", decimal_comma=True, quote_style="non_numeric", line_terminator="\r\n")
    times = medians(
        5,
        clean=process(*solving(clean), output=output),
        peer=process(PYTHON, "-c", PEER, str(clean), output=output),
        european=process(*solving(european), output=output),
    )
    ratio("batch / polars + numpy-financial", times, "clean", "peer", 0.5)
    ratio("European file / clean file", times, "european", "clean", 3)
    header, body = clean.read_bytes().split(b"\n", 1)
    tenfold.write_bytes(header + b"\n" + body * 10)
    (peak, seconds), (tenfold_peak, tenfold_seconds) = peak_and_time(clean), peak_and_time(tenfold)
report("peak memory at 1,000,000 rows, MB", peak, 120)
report("peak memory at 10,000,000 rows, MB", tenfold_peak, 120)
report("time at 10,000,000 rows / at 1,000,000", tenfold_seconds / seconds, 11)
finish()
