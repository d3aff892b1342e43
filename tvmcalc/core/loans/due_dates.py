"""When a loan starts, and when its payments fall due."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.daycount import add_half_months, add_months, add_periods, months_a_period
from tvmcalc.core.precision import brief, whole

from .schedule import needs_dates


class DueDates(NamedTuple):
    """Payment `anchor_number` falls on `anchor`. Without a `loan_date`, the first period is as the registers say."""

    anchor: date
    py: Decimal
    anchor_number: int = 1
    due_day: int | None = None
    loan_date: date | None = None

    def of(self, number: int) -> date:
        """The date of a payment. Numbers below 1 count whole periods back from the first."""
        return add_periods(self.anchor, number - self.anchor_number, self.py, self.due_day)

    def opening(self, terms: Problem) -> date:
        """When interest starts."""
        return self.loan_date or self.of(1 - _first_wait(terms))

    def period(self, number: int, terms: Problem) -> tuple[date, date]:
        """The days over which a payment's interest runs."""
        return self.opening(terms) if number == 1 else self.of(number - 1), self.of(number)

    def whole_periods(self, since: date) -> int:
        """How many periods fit between a date and the first payment, counted back from the payment."""
        periods = max(int((self.of(1) - since).days * self.py / 366) - 1, 0)
        while self.of(-periods) >= since:
            periods += 1
        return periods


def due_dates(
    terms: Problem, start: date | None, loan_date: date | None = None, due_day: int | None = None
) -> DueDates:
    """`start` is the first payment's date. It and `loan_date` each default to a period from the other."""
    if due_day is not None:
        _check_due_day(terms.py, due_day)
    if start is not None:
        dates = DueDates(start, terms.py, 1, due_day, loan_date)
        if dates.of(1) != start:
            raise BadInput(
                f"`start` is {start}, which is not on `due-day {due_day}`", f"The first payment could be {dates.of(1)}."
            )
    elif loan_date is not None:
        anchor = _next_due_day(loan_date, terms.py, due_day)
        dates = DueDates(anchor, terms.py, 1 - _first_wait(terms), due_day, loan_date)
    else:
        raise needs_dates("due-day")
    if loan_date is not None:
        _check_first_period(terms, dates, loan_date)
    return dates


def _check_due_day(py: Decimal, due_day: int) -> None:
    if py != 24 and not months_a_period(py):
        raise BadInput(f"`due-day` has no meaning with {brief(py)} payments a year, which do not follow the months")


def _next_due_day(day: date, py: Decimal, due_day: int | None) -> date:
    """The first due day on or after `day`."""
    step = add_half_months if py == 24 else add_months
    nearby = step(day, 0, due_day)
    return nearby if nearby >= day else step(day, 1, due_day)


def _first_wait(terms: Problem) -> int:
    periods = whole(terms.payment_time(0))
    if periods is None:
        raise BadInput(
            f"a `defer` of {brief(terms.defer)} periods falls on no date", "Give `loan-date` and `start` in its place."
        )
    return int(periods)


def _check_first_period(terms: Problem, dates: DueDates, loan_date: date) -> None:
    first = dates.of(1)
    if first < loan_date:
        raise BadInput(
            f"the first payment, on {first}, is before the loan date, {loan_date}", "Check `start` and `loan-date`."
        )
    if (terms.defer or terms.timing == "begin") and dates.of(1 - _first_wait(terms)) != loan_date:
        name = "defer" if terms.defer else "begin"
        raise BadInput(
            f"`{name}` disagrees with a loan made on {loan_date} and first paid on {first}",
            f"The dates settle the first period, so leave `{name}` out.",
        )
