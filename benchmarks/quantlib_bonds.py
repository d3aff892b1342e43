"""1,000 seeded bonds, many at month ends, and the day counts, beside QuantLib.

QuantLib makes each coupon the rate times its period's year fraction, and discounts period by period. Under act/act
and with regular 30-day periods that is the street formula. The bonds where a 30-day basis makes a period irregular
(a coupon at the end of February, or on a 31st) are compared with QuantLib's own day counts put into that formula.

With --record, QuantLib's figures for a sample of the bonds are written to tests/fixtures, for the test suite.
"""

import csv
import random
import sys
from calendar import monthrange
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import QuantLib as ql
from timing import finish, report

from tvmcalc.core.assets.bond import Bond
from tvmcalc.core.assets.coupons import position_by_dates
from tvmcalc.core.interest.daycount import day_count, year_fraction
from tvmcalc.core.limits import calculating

COUNTERS = {
    "act/act": ql.ActualActual(ql.ActualActual.ISDA),
    "act/365": ql.Actual365Fixed(),
    "act/360": ql.Actual360(),
    "30/360": ql.Thirty360(ql.Thirty360.USA),
    "30e/360": ql.Thirty360(ql.Thirty360.European),
    "30/360-isda": ql.Thirty360(ql.Thirty360.BondBasis),
}
rng = random.Random(7)


def random_day(first_year, last_year):
    year, month = rng.randint(first_year, last_year), rng.randint(1, 12)
    last = monthrange(year, month)[1]
    return date(year, month, last if rng.random() < 0.4 else rng.randint(1, last))


def theirs(settle, maturity, frequency, basis, coupon, rate):
    """Clean price, accrued interest, modified duration and convexity; and which way they were found."""
    today, end = ql.Date.from_date(settle), ql.Date.from_date(maturity)
    schedule = ql.Schedule(
        today - 800,
        end,
        ql.Period(12 // frequency, ql.Months),
        ql.NullCalendar(),
        ql.Unadjusted,
        ql.Unadjusted,
        ql.DateGeneration.Backward,
        ql.Date.isEndOfMonth(end),
    )
    counter = ql.ActualActual(ql.ActualActual.ISMA) if basis == "act/act" else COUNTERS[basis]
    coming = [day for day in schedule if day > today]
    previous = max(day for day in schedule if day <= today)
    accrued = coupon * counter.yearFraction(previous, today, previous, coming[0])
    regular = basis == "act/act" or all(
        counter.dayCount(*pair) * frequency == 360 for pair in pairwise([previous, *coming])
    )
    # The last period earns simple interest.
    terms = (counter, ql.Compounded if len(coming) > 1 else ql.Simple, frequency)
    if regular:
        bond, interest = (
            ql.FixedRateBond(0, 100, schedule, [coupon / 100], counter),
            ql.InterestRate(rate / 100, *terms),
        )
        functions = ql.BondFunctions
        figures = functions.cleanPrice(bond, interest, today), functions.accruedAmount(bond, today)
        risk = (
            functions.duration(bond, interest, ql.Duration.Modified, today),
            functions.convexity(bond, interest, today),
        )
        return (*figures, *risk), "FixedRateBond"
    left, interest = max(1 / frequency - counter.yearFraction(previous, today), 0), ql.InterestRate(rate / 100, *terms)
    factors = [interest.discountFactor(left + index / frequency) for index in range(len(coming))]
    return (coupon / frequency * sum(factors) + 100 * factors[-1] - accrued, accrued), "street formula"


worst, ways, sample = 0, Counter(), []
with calculating():
    while ways["FixedRateBond"] < 1000:
        settle, frequency = random_day(2024, 2028), rng.choice([1, 2, 2, 4, 12])
        maturity = random_day(2029, 2060) if rng.random() < 0.9 else settle + timedelta(rng.randint(5, 400))
        basis = rng.choice(["act/act", "act/act", "30/360", "30e/360", "30/360-isda"])
        coupon, rate = rng.randint(0, 96) / 8, rng.randint(-500, 15_000) / 1000
        expected, way = theirs(settle, maturity, frequency, basis, coupon, rate)
        position = position_by_dates(settle, maturity, frequency, basis)
        bond, exact = Bond(Decimal(coupon) / frequency, frequency, Decimal(100), position), Decimal(str(rate))
        ours = (bond.dirty_price(exact) - bond.accrued, bond.accrued, *bond.sensitivity(exact)[1:3])
        pairs = [*zip(ours, expected, strict=False), (bond.yield_at(Decimal(expected[0])), rate)]
        worst = max(worst, *(abs(float(got) - wanted) / max(abs(wanted), 1) for got, wanted in pairs))
        ways[way] += 1
        if ways[way] <= 30:
            sample.append([settle, maturity, frequency, basis, coupon, rate, *expected])
    differences = 0
    for _ in range(5000):
        start, end = sorted(random_day(2023, 2029) for _ in range(2))
        for basis, counter in COUNTERS.items():
            days = ql.Date.from_date(start), ql.Date.from_date(end)
            differences += day_count(start, end, basis) != counter.dayCount(*days)
            differences += abs(float(year_fraction(start, end, basis)) - counter.yearFraction(*days)) > 1e-13
if "--record" in sys.argv:
    with (Path(__file__).parent.parent / "tests/fixtures/quantlib-bonds.csv").open("w") as file:
        titles = "settle maturity freq basis coupon yield price accrued modified convexity".split()
        csv.writer(file, lineterminator="\n").writerows([titles, *sample])
report("largest relative difference, in units of 1e-10", worst * 1e10, 1, f"{worst:.1e} over {dict(ways)}")
report("day counts that differ, of 30,000", differences, 0)
finish()
