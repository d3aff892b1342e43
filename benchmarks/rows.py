"""`batch --run` beside the scripts that one would write instead, and a search through a command beside one call."""

import csv
import random
import subprocess
import tempfile
from datetime import date, timedelta
from pathlib import Path

from timing import PYTHON, TVMCALC, finish, medians, process, ratio, report

COUNT = 2000
LOAN_PEER = """
import csv, sys
from decimal import ROUND_HALF_UP, Decimal
cent = Decimal("0.01")
output = csv.writer(sys.stdout)
output.writerow(["payment", "interest"])
for loan in csv.DictReader(open(sys.argv[1])):
    balance, rate, n = Decimal(loan["pv"]), Decimal(loan["i"]), int(loan["n"])
    payment = (balance * rate / 1200 / (1 - (1 + rate / 1200) ** -n)).quantize(cent, ROUND_HALF_UP)
    total = 0
    for _ in range(n):
        interest = (balance * rate / 1200).quantize(cent, ROUND_HALF_UP)
        balance += interest - payment
        total += interest
    output.writerow([payment, total])
"""
BOND_PEER = """
import csv, sys
import QuantLib as ql
counter = ql.ActualActual(ql.ActualActual.ISMA)
output = csv.writer(sys.stdout)
output.writerow(["yield", "modified", "convexity", "accrued"])
for row in csv.DictReader(open(sys.argv[1])):
    today, end = (ql.DateParser.parseISO(row[name]) for name in ("settle", "maturity"))
    schedule = ql.Schedule(
        today - 400, end, ql.Period(6, ql.Months), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted,
        ql.DateGeneration.Backward, ql.Date.isEndOfMonth(end),
    )
    bond = ql.FixedRateBond(0, 100, schedule, [float(row["coupon"]) / 100], counter)
    terms = counter, ql.Compounded, ql.Semiannual
    rate = ql.BondFunctions.bondYield(bond, ql.BondPrice(float(row["price"]), ql.BondPrice.Clean), *terms, today)
    interest = ql.InterestRate(rate, *terms)
    output.writerow([
        100 * rate,
        ql.BondFunctions.duration(bond, interest, ql.Duration.Modified, today),
        ql.BondFunctions.convexity(bond, interest, today),
        ql.BondFunctions.accruedAmount(bond, today),
    ])
"""
# A child starts with its parent's peak memory, so a small process stands between this one and the one measured.
MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""
SCHEDULE = "amort(pv=200k,i=6.5,py=12,n=30y,extra={}).payments"
rng = random.Random(1)


def loan():
    n = rng.choice([36, 48, 60, 120, 180, 240, 360])
    return {"pv": rng.randint(500_000, 80_000_000) / 100, "i": rng.randint(1000, 15_000) / 1000, "n": n}


def bond():
    settle = date(2027, 1, 1) + timedelta(rng.randrange(365))
    maturity = settle + timedelta(rng.randint(400, 30 * 365))
    price = rng.randint(80_000, 120_000) / 1000
    return {"coupon": rng.randint(8, 72) / 8, "settle": settle, "maturity": maturity, "price": price}


def write(path, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return str(path)


def check_agreement(ours, peer):
    """Both do the same work only if they find the same figures."""
    tables = (csv.DictReader(subprocess.check_output(command, text=True).splitlines()) for command in (ours, peer))
    for our_row, their_row in zip(*tables, strict=True):
        for key, figure in their_row.items():
            assert abs(float(our_row[key]) - float(figure)) < 1e-5, (key, our_row, their_row)


def peak(command):
    return float(subprocess.check_output([PYTHON, "-c", MEMORY, *command]))


loans = [loan() for _ in range(COUNT)]
bonds = [bond() for _ in range(COUNT)]
with tempfile.TemporaryDirectory() as folder:
    for name, options, rows, script, peer_name, limit in (
        ("amort", ["--py", "12"], loans, LOAN_PEER, "a decimal loop", 10),
        ("apr", ["--py", "12", "--fee", "500"], loans, LOAN_PEER, "a decimal loop", 20),
        ("bond", [], bonds, BOND_PEER, "QuantLib", 3),
    ):
        paths = write(Path(folder, "once.csv"), rows), write(Path(folder, "tenfold.csv"), rows * 10)
        ours, tenfold = ((TVMCALC, "batch", path, "--run", name, *options) for path in paths)
        peer = PYTHON, "-c", script, paths[0]
        if name != "apr":
            check_agreement(ours, peer)
        times = medians(5, ours=process(*ours), peer=process(*peer))
        ratio(f"batch --run {name} / {peer_name}", times, "ours", "peer", limit)
        times |= medians(1, tenfold=process(*tenfold))
        ratio(f"{name}: time at 20,000 rows / at 2,000", times, "tenfold", "ours", 12)
        report(f"{name}: peak memory at 20,000 rows / at 2,000", peak(tenfold) / peak(ours), 1.5)

times = medians(
    10,
    search=process(TVMCALC, f"x where {SCHEDULE.format('x')} = 240"),
    call=process(TVMCALC, SCHEDULE.format(230)),
)
ratio("a search through amort / one call", times, "search", "call", 12)
finish()
