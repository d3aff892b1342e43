"""A savings plan's schedule. Amounts are sizes: pv opens the account, pmt is deposited, and fv is the goal."""

from __future__ import annotations

from decimal import Decimal

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.annuities.stream import payments_value
from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.limits import check_rows
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import ONE, ZERO, brief, whole

from .schedule import Rounding, Row, Schedule, check_schedulable, payment_count


def save(terms: Problem, solved: str | None, rounding: Rounding, adjust_last: bool = True) -> Schedule:
    """With "pmt" or "n" to be solved, the last deposit is adjusted to end exactly on the goal."""
    terms = terms._replace(pv=rounding.money(terms.pv))
    check_schedulable(terms)
    if solved == "n" and terms.pv >= terms.fv:
        raise NoAnswer("the opening balance already reaches the goal")
    if solved:
        if solved == "pmt":
            payment_count(terms.n)
        answer = solve(terms._replace(pv=-terms.pv, pmt=-terms.pmt, q=-terms.q), solved).answer
        if solved == "pmt" and answer > 0:
            raise NoAnswer(f"the goal is passed without regular deposits (they would be {brief(-answer, 6)})")
        terms = terms.with_value(solved, abs(answer))
    terms = terms._replace(pmt=rounding.payment(terms.pmt))
    check_rows(terms.n)
    last, force = payment_count(terms.n), terms.force()
    rate, balance, rows = expm1(force), terms.pv, []
    in_advance = terms.timing == "begin"
    # A term that was given ends on time, within its last period. One that was solved runs to the next deposit.
    cut = ZERO if solved == "n" or whole(terms.n) else last - terms.n
    for number in range(1, last + 1):
        # Each row runs to the end of its period; the first takes in the deferral and the last the hold.
        early = cut if number == last and not in_advance else ZERO
        if number == 1 or early:
            interest = rounding.interest_over(balance, force, (terms.payment_time(0) if number == 1 else ONE) - early)
        else:
            interest = rounding.money(ZERO if in_advance else balance * rate)
        size = _part_deposit(terms, last, early) if cut and number == last else terms.payment(number - 1)
        deposit = rounding.payment(size)
        if number < last:
            interest += rounding.money((balance + interest + deposit) * rate if in_advance else ZERO)
        else:
            wait = terms.hold + (1 - cut) * in_advance
            needed = rounding.money(terms.fv * (-force * wait).exp()) - balance - interest
            if solved and adjust_last and needed >= 0:
                deposit, interest = needed, rounding.money(terms.fv) - balance - needed
            else:
                deposit = rounding.money(ZERO) if solved and adjust_last else deposit
                interest += rounding.interest_over(balance + interest + deposit, force, wait)
        balance += interest + deposit
        rows.append(Row(number, deposit, interest, balance))
    return Schedule(terms.pmt, rows)


def _part_deposit(terms: Problem, last: int, early: Decimal) -> Decimal:
    """What the closed form puts into the part of a period that ends a fractional term."""
    force = terms.force()
    worth = payments_value(terms, force) - payments_value(terms._replace(n=Decimal(last - 1)), force)
    return worth * (force * (terms.payment_time(last - 1) - early)).exp()
