"""200,000 loans off the clean path: loans at 0 %, bad cells, payments stored as positive, and loans almost repaid."""

import tempfile
from pathlib import Path

import mpmath
import numpy as np
import numpy_financial
import polars
from timing import TVMCALC, finish, medians, process, ratio, report

COUNT = 200_000
REPAID = "fv of loans that are almost repaid"
mpmath.mp.dps = 40

rng = np.random.default_rng(2)
n = rng.choice([12, 24, 36, 48, 60, 120, 180, 240, 360], COUNT)
pv = rng.uniform(1_000, 800_000, COUNT).round(2)
i = rng.uniform(1, 15, COUNT).round(3)
pmt = numpy_financial.pmt(i / 1200, n, pv).round(2)
clean = polars.DataFrame({"id": np.arange(COUNT), "n": n, "pv": pv, "pmt": pmt})
is_bad = polars.Series(rng.random(COUNT) < 0.02)
bad_cells = polars.Series(rng.choice(["n/a", "", "#REF!", "see note"], COUNT))
FILES = {
    "clean": clean,
    # A payment in whole cents leaves such a loan at about 0 %, which is harder than exactly 0 %.
    "10 % of loans at 0 %": clean.with_columns(pmt=np.where(rng.random(COUNT) < 0.1, (-pv / n).round(2), pmt)),
    "2 % bad cells": clean.with_columns(pmt=bad_cells.replace("", None).zip_with(is_bad, clean["pmt"].cast(str))),
    "every sign wrong": clean.with_columns(pmt=-pmt),
}


def solving(path, output, *options, target="i"):
    return process(TVMCALC, "batch", path, "--solve", target, "--py", "12", *options, output=output, codes=(0, 1))


def digits(row):
    """From one step of Newton's method on the direct sum."""
    rate, amount = mpmath.mpf(row["i"]) / 1200, mpmath.mpf(row["pmt"])
    times = range(1, int(row["n"]) + 1)
    value = mpmath.mpf(row["pv"]) + amount * sum((1 + rate) ** -time for time in times)
    slope = amount * sum(time * (1 + rate) ** (-time - 1) for time in times)
    return 20 if abs(value) < 1e-30 else float(-mpmath.log10(abs(value / slope / rate)))


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    runs, tenfold_runs = {}, {}
    for number, (title, loans) in enumerate(FILES.items()):
        loans.write_csv(folder / f"{number}.csv")
        polars.concat([loans] * 10).write_csv(folder / f"{number}-tenfold.csv")
        runs[title] = solving(folder / f"{number}.csv", folder / f"{number}.out")
        tenfold_runs[title] = solving(folder / f"{number}-tenfold.csv", folder / "tenfold.out")
    runs["every sign wrong, and turned"] = solving(folder / "3.csv", folder / "4.out", "--column", "pmt=-pmt")
    clean.with_columns(i=i).write_csv(folder / "repaid.csv")
    runs[REPAID] = solving(folder / "repaid.csv", folder / "repaid.out", target="fv")
    times, tenfold_times = medians(5, **runs), medians(1, **tenfold_runs)
    answers = [polars.read_csv(folder / f"{number}.out", infer_schema=False, n_rows=300) for number in range(3)]
for title in list(runs)[1:]:
    ratio(f"{title} / clean", times, title, "clean", 5 if title == REPAID else 3)
for title in FILES:
    report(f"{title}: 2,000,000 rows / 200,000", tenfold_times[title] / times[title], 11)
answered = [row for table in answers for row in table.iter_rows(named=True) if row["i"]]
report(f"fewest right digits in {len(answered)} rows", min(map(digits, answered)), 12, at_least=True)
finish()
