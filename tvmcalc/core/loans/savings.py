"""A savings plan's schedule. Amounts are sizes: pv opens the account, pmt is deposited, and fv is the goal."""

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
    if solved:
        terms = _solved_terms(terms, solved)
    terms = terms._replace(pmt=rounding.payment(terms.pmt))
    check_rows(terms.n)
    last = payment_count(terms.n)
    force = terms.force()
    rate = expm1(force)
    # A term that was given ends on time, within its last period. One that was solved runs to the next deposit.
    cut = ZERO if solved == "n" or whole(terms.n) else last - terms.n
    in_advance = terms.timing == "begin"
    balance = terms.pv
    rows = []
    for number in range(1, last + 1):
        # Each row runs to the end of its period; the first takes in the deferral and the last the hold.
        early = cut if number == last and not in_advance else ZERO
        if number == 1 or early:
            interest = rounding.interest_over(balance, force, (terms.payment_time(0) if number == 1 else ONE) - early)
        else:
            interest = rounding.money(ZERO if in_advance else balance * rate)
        size = _part_deposit(terms, last, early) if cut and number == last else terms.payment(number - 1)
        deposit = rounding.payment(size)
        if number == last:
            wait = terms.hold + 1 - cut if in_advance else terms.hold
            on_goal = solved is not None and adjust_last
            deposit, closing = _ending(terms, rounding, balance + interest, None if on_goal else deposit, wait)
            interest = closing - balance - deposit
        elif in_advance:
            interest += rounding.money((balance + interest + deposit) * rate)
        balance += interest + deposit
        rows.append(Row(number, deposit, interest, balance))
    return Schedule(terms.pmt, rows)


def _solved_terms(terms: Problem, solved: str) -> Problem:
    if solved == "n" and terms.pv >= terms.fv:
        raise NoAnswer("the opening balance already reaches the goal")
    if solved == "pmt":
        payment_count(terms.n)
    answer = solve(terms._replace(pv=-terms.pv, pmt=-terms.pmt, q=-terms.q), solved).answer
    if solved == "pmt" and answer > 0:
        raise NoAnswer(f"the goal is passed without regular deposits (they would be {brief(-answer, 6)})")
    return terms.with_value(solved, abs(answer))


def _ending(
    terms: Problem, rounding: Rounding, saved: Decimal, deposit: Decimal | None, wait: Decimal
) -> tuple[Decimal, Decimal]:
    """The last deposit, which if None is what the goal needs, and the balance `wait` periods after it."""
    force = terms.force()
    if deposit is None:
        needed = rounding.money(terms.fv * (-force * wait).exp()) - saved
        if needed >= 0:
            return needed, rounding.money(terms.fv)
        deposit = rounding.money(ZERO)
    return deposit, saved + deposit + rounding.interest_over(saved + deposit, force, wait)


def _part_deposit(terms: Problem, last: int, early: Decimal) -> Decimal:
    """What the closed form puts into the part of a period that ends a fractional term."""
    force = terms.force()
    worth = payments_value(terms, force) - payments_value(terms._replace(n=Decimal(last - 1)), force)
    return worth * (force * (terms.payment_time(last - 1) - early)).exp()
