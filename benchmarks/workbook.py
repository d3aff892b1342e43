"""An .xlsx of 100,000 loans solved for pmt, against polars reading it and writing CSV."""

import tempfile
from pathlib import Path

import mpmath
import numpy as np
import polars
import xlsxwriter
from timing import PYTHON, TVMCALC, finish, medians, process, ratio, report

COUNT = 100_000
PEER = "import sys, polars; polars.read_excel(sys.argv[1]).write_csv(sys.stdout.buffer)"
mpmath.mp.dps = 40


def write_loans(path, count, rates_as_percents=False):
    rng = np.random.default_rng(3)
    terms = rng.choice([36, 60, 120, 180, 360], count).tolist()
    rates = rng.uniform(1, 15, count).round(3).tolist()
    amounts = rng.uniform(1_000, 800_000, count).round(2).tolist()
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        if rates_as_percents:
            sheet.set_column("C:C", None, book.add_format({"num_format": "0.000%"}))
            rates = [rate / 100 for rate in rates]
        sheet.write_row(0, 0, ["id", "n", "i", "pv"])
        for row, loan in enumerate(zip(terms, rates, amounts, strict=True), 1):
            sheet.write_row(row, 0, [f"L{row}", *loan])


def solving(path):
    return process(TVMCALC, "batch", path, "--solve", "pmt", "--py", "12", output=path.with_suffix(".out"))


def digits(row):
    """From the direct sum."""
    factor = 1 / (1 + mpmath.mpf(row["i"]) / 1200)
    payment = -mpmath.mpf(row["pv"]) / sum(factor**time for time in range(1, int(row["n"]) + 1))
    return float(-mpmath.log10(abs(mpmath.mpf(row["pmt"]) / payment - 1) + 1e-20))


with tempfile.TemporaryDirectory() as name:
    plain, percents, tenth = (Path(name) / f"{stem}.xlsx" for stem in ("plain", "percents", "tenth"))
    write_loans(plain, COUNT)
    write_loans(percents, COUNT, rates_as_percents=True)
    write_loans(tenth, COUNT // 10)
    times = medians(
        5,
        plain=solving(plain),
        polars=process(PYTHON, "-c", PEER, plain),
        percents=solving(percents),
        polars_percents=process(PYTHON, "-c", PEER, percents),
        tenth=solving(tenth),
    )
    answers = [polars.read_csv(path.with_suffix(".out"), infer_schema=False) for path in (plain, percents)]
assert [len(table) for table in answers] == [COUNT, COUNT]
ratio("100,000 rows of an .xlsx / polars", times, "plain", "polars", 3)
ratio("with rates shown as percents / polars", times, "percents", "polars_percents", 3)
ratio("100,000 rows / 10,000", times, "plain", "tenth", 11)
sample = [row for table in answers for row in table.gather_every(1000).iter_rows(named=True)]
report(f"fewest right digits in {len(sample)} rows", min(map(digits, sample)), 12, at_least=True)
finish()
