"""How level payments divide into principal and interest, unrounded and with the payment's sign."""

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.precision import ZERO, net

from .problem import Problem
from .solve import solve
from .stream import geometric_sum


class Split(NamedTuple):
    principal: Decimal
    interest: Decimal


def split_payments(problem: Problem, first: Decimal, count: Decimal) -> Split:
    """The totals of `count` payments from number `first` on, where pmt is whatever balances the other registers."""
    payment = solve(problem, "pmt").answer
    if not count:
        return Split(ZERO, ZERO)
    in_advance = problem.timing == "begin"
    if in_advance and first == 1:
        # No time has passed, so the first payment is all principal.
        later = split_payments(problem, first + 1, count - 1)
        return Split(payment + later.principal, later.interest)
    # The principal grows with interest from one payment to the next, and in all it moves the balance from pv to fv.
    force = problem.force()
    periods = first - 2 if in_advance else first - 1
    share = (periods * force).exp() * geometric_sum(count, force) / geometric_sum(problem.n, force)
    principal = -(problem.pv + problem.fv) * share
    return Split(principal, net((count * payment, -principal)))
