"""A daily-interest loan, replayed from what was really paid."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from operator import attrgetter, itemgetter
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import brief

from .account import Advance, Instalment, LoanAccount, NewRate, PostedPayment, Unpaid
from .daily import interest_by_day, interest_by_per_diem, per_diem
from .schedule import Dated, Rounding


class LoanHistory(NamedTuple):
    """A loan, and what happened to it in any order. Amounts are sizes."""

    pv: Decimal
    i: Decimal
    loan_date: date
    payments: Sequence[Dated] = ()
    advances: Sequence[Dated] = ()
    rate_changes: Sequence[Dated] = ()
    basis: str = "act/365"
    rounding: Rounding = Rounding()
    round_per_diem: bool = False
    unpaid: Unpaid = "wait"

    @property
    def events(self) -> dict[str, Sequence[Dated]]:
        return {"payment": self.payments, "advance": self.advances, "rate change": self.rate_changes}


class Standing(NamedTuple):
    """A loan on a day: `accrued` is all the interest owed, and `per_diem` what the next day adds at `rate`."""

    balance: Decimal
    accrued: Decimal
    per_diem: Decimal
    rate: Decimal
    postings: list[PostedPayment[date]]


def replay(history: LoanHistory, on: date) -> Standing:
    """What comes after `on` is left out. A day's advances and new rate come before its payments."""
    _check_history(history, on)
    if history.round_per_diem:
        interest = partial(interest_by_per_diem, history.basis, history.rounding)
    else:
        interest = partial(interest_by_day, history.basis)
    account = LoanAccount(Advance(history.loan_date, history.pv), history.i, interest, history.rounding, history.unpaid)
    events: list[Advance[date] | NewRate[date] | Instalment[date]] = [
        *(Advance(day, amount) for day, amount in history.advances),
        *(NewRate(day, rate) for day, rate in history.rate_changes),
        *(Instalment(day, partial(_within_payoff, day, amount)) for day, amount in history.payments),
    ]
    postings = list(account.run(event for event in sorted(events, key=attrgetter("when")) if event.when <= on))
    account.accrue(on)
    daily = per_diem(history.basis, account.balance, account.rate, on)
    if history.round_per_diem:
        daily = history.rounding.money(daily)
    return Standing(account.balance, account.interest_owed, daily, account.rate, postings)


def _check_history(history: LoanHistory, on: date) -> None:
    if history.pv <= 0:
        raise BadInput("a payoff needs the amount of the loan", "Set pv.")
    if on < history.loan_date:
        raise BadInput(f"the payoff date, {on}, is before the loan date, {history.loan_date}", "Check `on`.")
    for kind, events in history.events.items():
        if events and (day := min(events, key=itemgetter(0))[0]) < history.loan_date:
            raise BadInput(f"the {kind} on {day} is before the loan date, {history.loan_date}", "Check `loan-date`.")
    rates: dict[date, Decimal] = {}
    for day, rate in history.rate_changes:
        if rates.setdefault(day, rate) != rate:
            raise BadInput(f"`rate-change` gives two rates for {day}")
    if (lowest := min((history.i, *rates.values()))) <= -100:
        raise BadInput(f"a rate of {brief(lowest)} % takes all the money or more in a year")


def _within_payoff(day: date, payment: Decimal, balance: Decimal, interest: Decimal) -> Decimal:
    owed = balance + interest
    if payment <= owed:
        return payment
    if owed:
        cause = f"is {payment - owed:,f} more than the payoff on that day, {owed:,f}"
    else:
        cause = "comes after the loan was paid off"
    raise BadInput(f"the payment of {payment:,f} on {day} {cause}", "Check the payments, `pv` and `i`.")
