"""What a long daily-interest loan adds to a short one's start-up, and how the time grows with the rows."""

from functools import partial

from timing import TVMCALC, finish, medians, process, ratio, report

import tvmcalc
from tvmcalc.core.interest.daycount import add_periods

LOAN = "--pv 200k --i 6.5 --py 12"
DAILY = f"{LOAN} --n 30y --loan-date 2027-01-10 --start 2027-03-01 --basis act/365"

times = medians(
    20,
    short=process(TVMCALC, *f"amort {LOAN} --n 1y".split()),
    amort=process(TVMCALC, *f"amort {DAILY}".split()),
    apr=process(TVMCALC, *f"apr {DAILY} --fee 3000".split()),
)
for name in ("amort", "apr"):
    report(f"{name} of 30 years by the day adds, ms", 1000 * (times[name] - times["short"]), 50)


def afresh(calculation, n):
    add_periods.cache_clear()
    calculation(pv=200_000, i=1, py=12, n=n, loan_date="2027-01-10", start="2027-02-01", basis="act/365")


for name in ("amort", "apr"):
    run = partial(afresh, getattr(tvmcalc, name))
    times = medians(7, few=partial(run, 360), many=partial(run, 3600))
    ratio(f"{name}: 3,600 rows / 360 rows", times, "many", "few", 12)
finish()
