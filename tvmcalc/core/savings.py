"""A savings plan's schedule. Amounts are sizes: pv opens the account, pmt is deposited, and fv is the goal."""

from __future__ import annotations

from .errors import NoAnswer
from .limits import check_rows
from .precision import ZERO, brief
from .primitives import expm1
from .problem import Problem
from .schedule import Rounding, Row, Schedule, check_schedulable, payment_count
from .solve import solve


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
    for number in range(1, last + 1):
        # Each row runs to the end of its period; the first takes in the deferral and the last the hold.
        if number == 1:
            interest = rounding.interest_over(balance, force, terms.payment_time(0))
        else:
            interest = rounding.money(ZERO if in_advance else balance * rate)
        deposit = rounding.payment(terms.payment(number - 1))
        if number < last:
            interest += rounding.money((balance + interest + deposit) * rate if in_advance else ZERO)
        else:
            wait = terms.hold + in_advance
            needed = rounding.money(terms.fv * (-force * wait).exp()) - balance - interest
            if solved and adjust_last and needed >= 0:
                deposit, interest = needed, rounding.money(terms.fv) - balance - needed
            else:
                deposit = rounding.money(ZERO) if solved and adjust_last else deposit
                interest += rounding.interest_over(balance + interest + deposit, force, wait)
        balance += interest + deposit
        rows.append(Row(number, deposit, interest, balance))
    return Schedule(terms.pmt, rows)
