"""A loan's schedule. Amounts are sizes: pv is lent, pmt is paid, and fv is still owed at the end."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.annuities.stream import unit_values
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.limits import check_rows
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import NOISE, ONE, ZERO, brief, digits_lost, precise

from .schedule import Rounding, Row, Schedule, check_schedulable, payment_count


class Loan(NamedTuple):
    """`solved` is "pmt" or "n" if that one of the terms is left to be found. Events are keyed by payment number."""

    terms: Problem
    solved: str | None = None
    rounding: Rounding = Rounding()
    adjust_last: bool = True
    extra_each: Decimal = ZERO
    extras: Mapping[int, Decimal] = {}
    rate_changes: Mapping[int, Decimal] = {}
    missed: Collection[int] = ()
    fund_rate: Decimal | None = None


def as_borrower(terms: Problem) -> Problem:
    """Sizes, signed as the register equation wants them."""
    return terms._replace(pmt=-terms.pmt, fv=-terms.fv, q=-terms.q)


def amortize(loan: Loan) -> Schedule:
    terms = loan.terms._replace(pv=loan.rounding.money(loan.terms.pv))
    check_schedulable(terms)
    if terms.pv <= 0:
        raise BadInput("a schedule needs the amount of the loan", "Set pv.")
    for rate in loan.rate_changes.values():
        terms.convention.check(rate)
    loan = loan._replace(terms=terms)
    if loan.fund_rate is not None:
        _check_sinking_fund(loan)
    # Unrounded schedules must outlast the growth of their own rounding errors.
    with precise(digits_lost(terms.force() * terms.horizon) if loan.rounding.mode == "none" else 0):
        payment = _regular_payment(loan) if loan.solved == "pmt" else loan.rounding.payment(terms.pmt)
        loan = loan._replace(terms=terms._replace(pmt=payment))
        if loan.solved == "n":
            loan = _with_term(loan)
        else:
            payment_count(terms.n)
        return Schedule(payment, list(_rows(loan)))


def lender_interest(loan: Loan) -> Decimal:
    """Under the sinking-fund method, what the lender gets each period."""
    return loan.rounding.money(loan.terms.pv * expm1(loan.terms.force()))


def _check_sinking_fund(loan: Loan) -> None:
    terms = loan.terms
    if terms.timing != "end" or terms.defer or terms.hold or loan.rate_changes:
        raise BadInput("a sinking fund needs payments at the end of each period, without defer, hold or rate changes")
    terms.convention.check(loan.fund_rate or ZERO)


def _equation(loan: Loan) -> tuple[Problem, Decimal]:
    """The register problem that sizes the payments, and the part of each payment that stands outside it."""
    terms = loan.terms
    if loan.fund_rate is None:
        return as_borrower(terms), ZERO
    interest = lender_interest(loan)
    if terms.g:
        raise BadInput("a sinking fund's deposits can rise by an amount (q), not by a percent (g)")
    deposits = as_borrower(terms._replace(pmt=terms.pmt - interest, i=loan.fund_rate))
    return deposits._replace(pv=ZERO, fv=terms.pv - terms.fv), interest


def _regular_payment(loan: Loan) -> Decimal:
    payment_count(loan.terms.n)
    problem, outside = _equation(loan)
    payment = outside + loan.rounding.payment(-solve(problem, "pmt").answer)
    if payment < 0:
        raise NoAnswer(f"the first payment would be negative ({brief(payment)})", "Lower fv, or the step q.")
    return payment


def _with_term(loan: Loan) -> Loan:
    """Find n from the payment. A payment that is a rounded one for a whole term keeps that term: no stray last row."""
    problem, _ = _equation(loan)
    helped = bool(loan.extra_each or loan.extras)
    try:
        n = solve(problem, "n").answer
    except NoAnswer:
        if not helped or loan.rate_changes:
            raise
        return loan._replace(terms=loan.terms._replace(n=_term_with_extras(loan, problem)))
    check_rows(n)
    full = n.to_integral_value()
    if full >= 1 and not loan.missed and loan.rounding.mode != "none":
        fitted = loan._replace(terms=loan.terms._replace(n=full))
        if loan.rounding.payment(-solve(_equation(fitted)[0], "pmt").answer) + _equation(loan)[1] == loan.terms.pmt:
            return fitted._replace(solved=None)
    return loan._replace(terms=loan.terms._replace(n=Decimal(payment_count(n))))


def _term_with_extras(loan: Loan, problem: Problem) -> Decimal:
    """A payment too small by itself may do with the extras. Raises NoAnswer if it still never repays the loan."""
    force = problem.force()
    early = sum((extra * (-force * problem.payment_time(k - 1)).exp() for k, extra in loan.extras.items()), ZERO)
    if early >= problem.pv:
        return Decimal(max(loan.extras))
    helped = problem._replace(pv=problem.pv - early, pmt=problem.pmt - loan.extra_each)
    return max(solve(helped, "n").answer, Decimal(max(loan.extras, default=1)))


def _rows(loan: Loan) -> Iterator[Row]:
    terms, rounding = loan.terms, loan.rounding
    last = payment_count(terms.n)
    open_ended = loan.solved == "n" and not loan.rate_changes
    force = terms.force()
    rate, target = expm1(force), _closing_balance(terms, force, rounding)
    fund = None if loan.fund_rate is None else (lender_interest(loan), expm1(terms.convention.force(loan.fund_rate)))
    balance, dust = terms.pv, terms.pv * NOISE
    for number in count(1):
        check_rows(number)
        wait = terms.payment_time(0) if number == 1 else ONE
        if number in loan.rate_changes:
            terms = terms._replace(i=loan.rate_changes[number])
            force = terms.force()
            rate, target = expm1(force), _closing_balance(terms, force, rounding)
            terms = _recast(terms, number, balance * (force * wait).exp())
        if fund:
            interest = fund[0] - rounding.money((terms.pv - balance) * fund[1])
        else:
            interest = rounding.money(balance * rate) if wait == 1 else rounding.interest_over(balance, force, wait)
        due = terms.payment(number - 1) if terms.g or terms.q else terms.pmt
        payment = ZERO if number in loan.missed else rounding.payment(due) + loan.extra_each
        payment = rounding.money(payment + loan.extras.get(number, ZERO))
        owed = balance + interest
        # A balance that starts at or below the balloon is meant to stay there, so only full repayment ends it early.
        floor = target if terms.pv > terms.fv else ZERO
        paid_off = owed - payment <= floor + dust and payment > 0
        term_over = number >= last and number not in loan.missed
        if open_ended and term_over and terms.pv > terms.fv and not paid_off:
            _check_progress(loan, number, owed - payment, balance)
            term_over = False
        if (paid_off or term_over) and loan.adjust_last:
            payment = owed - (target if term_over and owed >= target else floor if paid_off else owed - payment)
        balance = owed - payment
        yield Row(number, payment, interest, balance)
        if paid_off or term_over:
            return


def _check_progress(loan: Loan, number: int, balance: Decimal, before: Decimal) -> None:
    """Past its expected term, a loan that has stopped shrinking will never be repaid."""
    settled_down = number > max((*loan.missed, *loan.extras), default=0)
    if settled_down and balance >= before and loan.terms.g <= 0 and loan.terms.q <= 0:
        when = "after the missed payments" if loan.missed else f"by payment {number}"
        raise NoAnswer(
            f"{when} the payment no longer covers the interest, so the loan is never repaid", "Raise pmt, or set n."
        )


def _closing_balance(terms: Problem, force: Decimal, rounding: Rounding) -> Decimal:
    """fv, discounted to the date of the last payment."""
    return rounding.money(terms.fv * (-force * (terms.hold + 1 - terms.lag())).exp())


def _recast(terms: Problem, number: int, owed: Decimal) -> Problem:
    """Resize the payments from `number` on, when `owed` is due, so that the loan still ends on time."""
    if number - 1 >= terms.n:
        return terms
    with precise(digits_lost(terms.force() * terms.horizon)):
        force, growth = terms.force(), terms.growth()
        whole_term = unit_values(terms, force, growth)
        made = unit_values(terms._replace(n=Decimal(number - 1)), force, growth)
        to_repay = owed * (-force * terms.payment_time(number - 1)).exp() - terms.fv * (-force * terms.horizon).exp()
        return terms._replace(pmt=(to_repay - terms.q * (whole_term[1] - made[1])) / (whole_term[0] - made[0]))
