"""What is owed on a loan just after a payment, looking back and looking forward. Amounts are sizes, unrounded."""

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem, check_problem
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.annuities.stream import unit_values
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.growth import GrowthLaw
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import ONE, ZERO, brief, digits_lost, precise, whole

from .schedule import as_borrower, payment_count


class Balance(NamedTuple):
    """The two balances, and the terms with whichever of n, pv and pmt was left out filled in."""

    terms: Problem
    retrospective: Decimal
    prospective: Decimal


def outstanding(
    terms: Problem, law: GrowthLaw, after: int, solved: str | None, missed: Collection[int], last: Decimal | None
) -> Balance:
    """`terms.i` is used only to find n. `last` replaces the final payment."""
    check_problem(terms)
    if terms.timing == "continuous":
        raise BadInput("continuous payments cannot be counted", "Use end or begin timing.")
    if solved == "n":
        if law.constant_force is None:
            raise BadInput("under this growth law the balance needs the number of payments", "Set n.")
        terms = terms._replace(n=_term(terms, last))
    if terms.endless and (last is not None or law.constant_force is None):
        raise BadInput("payments that never end have no last one, and need compound interest", "Set a finite n.")
    count = 0 if terms.endless else payment_count(terms.n)
    if not terms.endless:
        if (beyond := max([after, *missed])) > count:
            raise BadInput(f"payment {beyond} is outside the schedule, which has {count} payments")
        if last is not None or whole(terms.n):
            terms = terms._replace(n=Decimal(count))
    with precise(digits_lost((law.constant_force or ZERO) * (terms.defer + after) / terms.py)):
        return _balances(terms, law, after, solved, missed, last, count)


def _term(terms: Problem, last: Decimal | None) -> Decimal:
    if last is None:
        return solve(as_borrower(terms), "n").answer
    # The regular payments leave owing what the last payment and fv are then worth.
    force = terms.force()
    owing = last * (force * (terms.hold - terms.lag())).exp() + terms.fv * (-force).exp()
    regular = terms._replace(fv=owing)
    if owing * (-force * regular._replace(n=ZERO).horizon).exp() >= terms.pv:
        return ONE
    return solve(as_borrower(regular), "n").answer.to_integral_value() + 1


def _balances(
    terms: Problem,
    law: GrowthLaw,
    after: int,
    solved: str | None,
    missed: Collection[int],
    last: Decimal | None,
    count: int,
) -> Balance:
    def discount(time: Decimal) -> Decimal:
        return law.factor(time / terms.py, ZERO)

    def due(number: int) -> Decimal:
        size = last if last is not None and number == count else terms.payment(number - 1)
        return size * discount(terms.payment_time(number - 1))

    level, rising = _unit_values(terms, law, terms.n if last is None else terms.n - 1)
    fixed = terms.q * rising + (ZERO if last is None else due(count))
    balloon = ZERO if terms.endless else terms.fv * discount(terms.horizon)
    if solved == "pmt":
        if not level:
            raise BadInput("the only payment is --last, so there is no regular one to find", "Set pmt.")
        terms = terms._replace(pmt=(terms.pv - fixed - balloon) / level)
    scheduled = terms.pmt * level + fixed
    if solved == "pv":
        terms = terms._replace(pv=scheduled + balloon)
    past_level, past_rising = _unit_values(terms, law, Decimal(after))
    past = scheduled if after == count > 0 else terms.pmt * past_level + terms.q * past_rising
    arrears = sum((due(number) for number in missed if number <= after), ZERO)
    now = discount(terms.payment_time(after - 1) if after else ZERO)

    def carried(*values: Decimal) -> Decimal:
        balance = sum(values, ZERO) / now
        return balance if abs(balance) > terms.pv.scaleb(-45) else ZERO

    return Balance(terms, carried(terms.pv, -past, arrears), carried(scheduled, -past, balloon, arrears))


def _unit_values(terms: Problem, law: GrowthLaw, count: Decimal) -> tuple[Decimal, Decimal]:
    """The value at time 0 of the first `count` payments, for each unit of pmt and of q."""
    if law.constant_force is not None:
        return unit_values(terms._replace(n=count, pmt=Decimal(1)), law.constant_force / terms.py, terms.growth())
    if count % 1:
        raise BadInput(f"under this growth law n must be whole, not {brief(count)}")
    check_rows(count)
    law.check_span(ZERO, terms.payment_time(count - 1).max(ZERO) / terms.py)
    level = rising = ZERO
    for index in range(int(count)):
        discount = law.factor(terms.payment_time(index) / terms.py, ZERO)
        step = index // terms.every
        level += discount * (1 + terms.g / 100) ** step
        rising += discount * step
    return level, rising
