"""A yield for each of 5,000 accounts of 40 dated flows, beside polars with pyxirr, and at ten times the size."""

import tempfile
from pathlib import Path

import numpy as np
import polars
from timing import PYTHON, TVMCALC, finish, medians, process, ratio

FLOWS = 40
PEER = """
import sys, polars, pyxirr
flows = polars.read_csv(sys.argv[1], try_parse_dates=True)
accounts = flows.group_by("account", maintain_order=True).agg("date", "amount")
yields = [pyxirr.xirr(days, amounts, silent=True) for _, days, amounts in accounts.iter_rows()]
accounts.select("account", irr=100 * polars.Series(yields)).write_csv(sys.stdout.buffer)
"""


def write_accounts(path, count):
    """Ten years of deposits, a tenth of them withdrawals instead, and the value that a known yield leaves."""
    rng = np.random.default_rng(count)
    days = np.sort(rng.integers(16_436, 20_086, (count, FLOWS)), axis=1)
    amounts = rng.uniform(50, 2000, (count, FLOWS)) * np.where(rng.random((count, FLOWS)) < 0.1, 1, -1)
    amounts[:, 0] = -5 * np.abs(amounts[:, 0])
    yields = rng.normal(0.06, 0.08, (count, 1))
    amounts[:, -1] = -(amounts * (1 + yields) ** ((days[:, -1:] - days) / 365))[:, :-1].sum(axis=1)
    polars.DataFrame(
        {
            "account": np.repeat([f"A{number:06}" for number in range(count)], FLOWS),
            "date": polars.Series(days.ravel(), dtype=polars.Int32).cast(polars.Date),
            "amount": amounts.ravel().round(2),
        }
    ).write_csv(path)
    return str(path), 100 * yields.ravel()


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    (usual, yields), (tenfold, _) = (write_accounts(folder / f"{count}.csv", count) for count in (5_000, 50_000))
    times = medians(
        7,
        ours=process(TVMCALC, "irr", "--by", "account", "--file", usual, output=folder / "ours"),
        peer=process(PYTHON, "-c", PEER, usual, output=folder / "peer"),
        tenfold=process(TVMCALC, "irr", "--by", "account", "--file", tenfold, output=folder / "tenfold"),
    )
    found = polars.read_csv(folder / "ours", schema_overrides={"roots": polars.String})["roots"]
for roots, known in zip(found, yields, strict=True):
    assert any(abs(float(root) - known) < 0.01 for root in roots.split()), (roots, known)
ratio("irr --by on 5,000 accounts / polars + pyxirr", times, "ours", "peer", 2)
ratio("50,000 accounts / 5,000 accounts", times, "tenfold", "ours", 11)
finish()
