"""Start-up in a pipe, beside bare Python."""

from timing import PYTHON, TVMCALC, finish, medians, process, ratio, report

times = medians(
    30,
    python=process(PYTHON, "-c", "pass"),
    line=process(TVMCALC, *"n=30y i=6.5 py=12 pv=200k solve pmt".split()),
    irr=process(TVMCALC, *"irr -1000 300x5".split()),
    amort=process(TVMCALC, *"amort --n 1y --i 6.5 --py 12 --pv 200k".split()),
    bond=process(TVMCALC, *"bond --coupon 5 --years 10 --price 104".split()),
    known=process(TVMCALC, *"annuity --n 10 --i 5 --pmt 100 --q 10".split()),
    pair=process(TVMCALC, *"annuity --pmt 100 --q 10 --pv 1088.69 --fv 1773.37".split()),
)
ratio("calculator line / python -c pass", times, "line", "python", 4)
for name in ("irr", "amort", "bond"):
    ratio(f"{name} / python -c pass", times, name, "python", 5)
report("solving for n and i adds, ms", 1000 * (times["pair"] - times["known"]), 100)
finish()
