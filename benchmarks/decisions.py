"""A plan and a comparison, beside a plain calculator line. Each is a whole process."""

from timing import TVMCALC, finish, medians, process, ratio

times = medians(
    30,
    line=process(TVMCALC, *"n=30y i=6.5 py=12 pv=200k solve pmt".split()),
    plan=process(TVMCALC, *"plan py=12 n=30y pmt=-800 solve i then n=25y pmt=4000".split()),
    loans=process(TVMCALC, *"compare amort pv=200k i=6.5 py=12 n=30y vs i=6 vs pv=205k i=5.75".split()),
)
ratio("a plan solved for i / a plain line", times, "plan", "line", 2)
ratio("three 30-year loans compared / a plain line", times, "loans", "line", 2)
finish()
