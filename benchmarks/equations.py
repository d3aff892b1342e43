"""Systems of three unknowns, whole process. In the first two, two of the unknowns are not linear."""

from timing import PYTHON, TVMCALC, finish, medians, process, ratio, report

SYSTEMS = {
    "payment, term and rate": "p where p*a(n) = 2.4m and p*s(n) = 6m and p*a(10) = 1.5m",
    "amount, time and rate": "b where 5m*v(5) + b*v(t) = 12m*v(8) and 25m*v(5) + t*b*v(t) = 96m*v(8) and b*v(t) = 4.7m",
    "two amounts and a rate": "x where x*a(5) + y*v(5) = 9m and x*a(12) + y*v(12) = 11m and x + y = 7.5m",
}

times = medians(
    7,
    python=process(PYTHON, "-c", "pass"),
    plain=process(TVMCALC, "eval", "1 + 2"),
    linear=process(TVMCALC, "eval", "x where x + y = 3 and x - y = 1"),
    **{name: process(TVMCALC, "eval", line) for name, line in SYSTEMS.items()},
)
for name in SYSTEMS:
    report(f"{name}, seconds", times[name], 1, f"{times[name] / times['python']:.1f} times python -c pass")
ratio("linear system / plain expression", times, "linear", "plain", 1.5)
finish()
