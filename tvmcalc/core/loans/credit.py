"""What an APR counts and when, from dated flows or from a loan's schedule."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import groupby, pairwise
from typing import TypeVar

from tvmcalc.core.cashflows.level import LevelFlows, one_by_one
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_months
from tvmcalc.core.precision import ONE, ZERO, brief, whole

from .apr import Credit, TimedFlow
from .contract import Loan
from .schedule import Dated, payment_count
from .unit_period import DAY, MONTH, WEEK, YEAR, Interval, Timetable, interval_of, months_back

Time = TypeVar("Time", date, Decimal)

_GIVEN = "from the payments a year"
_FOUND = "found from the dates"
_SINGLE = "a single payment's term, up to a year"


def dated_credit(flows: Sequence[Dated], py: Decimal | None = None) -> Credit:
    """Advances are positive. Charges on the day of the first advance come off it. `py` gives the unit period."""
    advances = _totals((day, amount) for day, amount in flows if amount > 0)
    payments = _totals((day, -amount) for day, amount in flows if amount < 0)
    if not advances or not payments:
        missing = "payment" if advances else "advance"
        raise BadInput(f"the flows have no {missing}", "Advances are positive, and payments and charges negative.")
    first = min(advances)
    charged = payments.pop(first, ZERO)
    advances[first] = _financed(advances[first], charged)
    return _on_dates(advances, charged, payments, py, py)


def stated_payments(loan: Loan) -> list[Decimal]:
    """Those of a loan whose rate is not known, so that none can be adjusted."""
    terms = loan.terms
    loan.rounding.check()
    if terms.pv <= 0:
        raise BadInput("an APR needs the amount of the loan", "Set pv.")
    count = payment_count(terms.n)
    if whole(terms.n) is None:
        raise BadInput(f"without i, the number of payments must be whole, and n is {brief(terms.n)}")
    payments = [loan.rounding.payment(terms.payment(index)) for index in range(count)]
    if min(payments) < 0:
        raise BadInput("the steps take the payments below 0", "Check q.")
    return payments


def loan_credit(loan: Loan, paid: Sequence[Decimal], balloon: Decimal, charged: Decimal) -> Credit:
    """`paid` has each payment in turn, with its fees. `charged` is paid at the start."""
    terms = loan.terms
    financed = _financed(loan.rounding.money(terms.pv), charged)
    balloon_number = len(paid) + terms.hold + 1 - terms.lag()
    if loan.dates is None:
        series = _level_series(paid, balloon, balloon_number - len(paid), terms.payment_time(0))
        return _on_periods(financed, charged, series, terms.py)
    numbered = [(Decimal(number), amount) for number, amount in enumerate(paid, 1)]
    payments = _totals([*numbered, (balloon_number, balloon)])
    if any(whole(number) is None for number in payments):
        raise BadInput(f"a `hold` of {brief(terms.hold)} periods puts the balloon on no date")
    dated = {loan.dates.of(round(number)): amount for number, amount in payments.items()}
    # The py of a single payment only says how its interest was worked out.
    us_py = terms.py if len(dated) > 1 else None
    return _on_dates({loan.dates.opening(terms): financed}, charged, dated, us_py, terms.py)


def _totals(amounts: Iterable[tuple[Time, Decimal]]) -> dict[Time, Decimal]:
    """In order of time, without the times when nothing is paid."""
    totals: dict[Time, Decimal] = {}
    for when, amount in sorted(amounts):
        if amount:
            totals[when] = totals.get(when, ZERO) + amount
    return totals


def _financed(lent: Decimal, charged: Decimal) -> Decimal:
    if charged >= lent:
        raise BadInput(f"the charges at the start, {brief(charged)}, use up the whole loan of {brief(lent)}")
    return lent - charged


def _level(payments: Iterable[Decimal]) -> bool:
    """An odd first or last payment does not count."""
    return len(set(list(payments)[1:-1])) <= 1


def _check_term(start: Time, payments: Iterable[Time]) -> None:
    if all(when == start for when in payments):
        raise BadInput("nothing is paid after the day of the loan, so it has no APR")


def _level_series(paid: Sequence[Decimal], balloon: Decimal, balloon_wait: Decimal, time: Decimal) -> list[LevelFlows]:
    """Payments from `time` on, with equal neighbours together, and a balloon some periods after the last."""
    if balloon and not balloon_wait:
        return _level_series([*paid[:-1], paid[-1] + balloon], ZERO, ZERO, time)
    series = []
    for amount, equal in groupby(paid):
        series.append(LevelFlows(amount, time, len(list(equal))))
        time += series[-1].repeats
    series.append(LevelFlows(balloon, time - 1 + balloon_wait))
    return [flows for flows in series if flows.amount]


def _on_periods(financed: Decimal, charged: Decimal, series: Sequence[LevelFlows], py: Decimal) -> Credit:
    """A loan without dates, whose periods are all whole parts of a year."""
    _check_term(ZERO, (flows.last_time for flows in series))
    amounts = [flows.amount for flows in series for _ in range(flows.repeats)]
    gaps = {later.time - flows.last_time for flows, later in pairwise(series)}
    if len(amounts) > len(series):
        gaps.add(ONE)
    # The unit period, in periods, is never more than a year.
    unit = min(series[0].time if len(amounts) == 1 else ONE, py)
    if unit != 1:
        series = [LevelFlows(amount, time) for time, amount in one_by_one(series)]
    flows = [TimedFlow(-amount, time / unit, time / py, repeats) for amount, time, repeats in series]
    return Credit(
        flows=[TimedFlow(financed, ZERO, ZERO), *flows],
        per_year=py / unit,
        unit_period=_name_of(py / unit),
        unit_reason=_SINGLE if len(amounts) == 1 else _GIVEN,
        eu_period="period",
        amount_financed=financed,
        prepaid_charges=charged,
        total_of_payments=sum(amounts, ZERO),
        regular=_level(amounts) and len(gaps) <= 1,
        dated=False,
    )


def _name_of(per_year: Decimal) -> str:
    try:
        return str(interval_of(per_year))
    except BadInput:
        return f"1/{brief(per_year, 6)} of a year"


def _on_dates(
    advances: dict[date, Decimal],
    charged: Decimal,
    payments: dict[date, Decimal],
    us_py: Decimal | None,
    eu_py: Decimal | None,
) -> Credit:
    timetable = Timetable([*advances, *payments])
    start = timetable.start
    _check_term(start, payments)
    end = max(*advances, *payments)
    single_term = _single_term(timetable, end) if len(advances) == len(payments) == 1 else None
    if single_term and timetable.months_since_start(end)[0] < 12:
        unit, reason = single_term, _SINGLE
    elif us_py is not None:
        unit, reason = interval_of(us_py), _GIVEN
    elif single_term:
        unit, reason = YEAR, _SINGLE
    else:
        unit, reason = timetable.commonest([sorted({start, *advances}), sorted({start, *payments})]), _FOUND
    if eu_py is not None:
        eu_period = _eu_period(interval_of(eu_py))
    elif single_term and single_term.follows_months:
        eu_period = MONTH
    else:
        eu_period = _eu_period(unit)
    drawdown = min(advances)
    signed = [*advances.items(), *((day, -amount) for day, amount in payments.items())]
    return Credit(
        flows=[
            TimedFlow(amount, _us_periods(timetable, day, unit), _eu_years(drawdown, day, eu_period))
            for day, amount in signed
        ],
        per_year=unit.per_year,
        unit_period=str(unit),
        unit_reason=reason,
        eu_period=str(eu_period).removeprefix("a "),
        amount_financed=sum(advances.values(), ZERO),
        prepaid_charges=charged,
        total_of_payments=sum(payments.values(), ZERO),
        regular=len(advances) == 1 and _level(payments.values()) and timetable.evenly_spaced(list(payments)),
        dated=True,
    )


def _single_term(timetable: Timetable, end: date) -> Interval:
    months, stop = timetable.months_since_start(end)
    return Interval(months, "month") if stop == timetable.start else Interval((end - timetable.start).days, "day")


def _us_periods(timetable: Timetable, day: date, unit: Interval) -> Decimal:
    start = timetable.start
    if not unit.follows_months:
        return Decimal((day - start).days) / unit.days
    months, stop = timetable.months_since_start(day)
    if unit != YEAR or stop == start:
        return Decimal(30 * months + (stop - start).days) / unit.days
    years = months // 12
    return years + Decimal((add_months(day, -12 * years, timetable.due_day(day)) - start).days) / 365


def _eu_period(unit: Interval) -> Interval:
    """Flows so many days apart have no week or month to follow."""
    if unit.unit == WEEK.unit:
        return WEEK
    return YEAR if unit == YEAR or unit.unit == DAY.unit else MONTH


def _eu_years(start: date, day: date, period: Interval) -> Decimal:
    """Whole periods back from the flow; the days left go over the length of the year that ends where that stopped."""
    if day < start:
        return -_eu_years(day, start, period)
    if period == WEEK:
        periods = (day - start).days // 7
        stop = day - timedelta(weeks=periods)
    else:
        months, stop = months_back(start, day, day.day)
        periods, spare_months = divmod(months, period.size)
        if spare_months:
            stop = add_months(stop, spare_months, day.day)
    return periods / period.per_year + _part_of_year_before(start, stop)


@lru_cache
def _part_of_year_before(start: date, stop: date) -> Decimal:
    return Decimal((stop - start).days) / (stop - add_months(stop, -12, stop.day)).days
