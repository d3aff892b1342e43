"""Solving the register equation for any one register."""

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import MAGNITUDE, check_periods, too_large, within_magnitude
from tvmcalc.core.numerics.primitives import DECIMAL, Primitives
from tvmcalc.core.precision import MOST_EXTRA_DIGITS, ONE, ZERO, digits_lost, net, precise, settled, whole

from .problem import Problem, check_problem
from .stream import equation_terms, first_payment_value, payments_value

# The place in `equation_terms` of each register that the equation is linear in.
LINEAR = {"pv": 0, "pmt": 1, "q": 2, "fv": 3}
_NEGLIGIBLE = Decimal("1e-45")


class Roots(NamedTuple):
    """The answer, every root in ascending order, and how many more lie past the limit on results."""

    answer: Decimal
    all: tuple[Decimal, ...]
    past_limit: int = 0


class Endings(NamedTuple):
    """The ways to finish a fractional number of payments: n rounded up, and the last payment at that count or one less.

    `reached` is the time at which interest alone gets to FV, if that leaves nothing for the `drop` to pay.
    """

    payments: Decimal
    drop: Decimal | None = None
    balloon: Decimal | None = None
    reached: Decimal | None = None

    @property
    def full(self) -> Decimal:
        """How many payments are made in full."""
        return self.payments if self.drop is None else self.payments - 1

    @property
    def part(self) -> Decimal | None:
        """The payment that follows the full ones, if one is made."""
        return self.drop if self.reached is None else None


def solve(problem: Problem, target: str, guess: Decimal | None = None) -> Roots:
    """The value of `target` that balances the other registers; whatever it held is ignored."""
    problem = problem.with_value(target, ZERO)
    check_problem(problem.with_value(target, ONE) if target in ("g", "q") else problem)
    if target in LINEAR:
        answer = within_magnitude(solve_linear(problem, target), target.upper())
        return Roots(answer, (answer,))
    from . import reasons, solve_stream

    if reason := reasons.one_sided(problem):
        raise reason
    if target == "i":
        from .solve_rate import find_forces

        if forces := find_forces(problem):
            return rates_of(forces, problem.convention, guess)
        raise reasons.why_unsolved(problem, target)
    finder = {"n": solve_stream.find_terms, "g": solve_stream.find_growths, "defer": solve_stream.find_deferrals}
    roots = [settled(root) for root in finder[target](problem)]
    if not roots:
        raise reasons.why_unsolved(problem, target)
    answer = roots[0] if guess is None else min(roots, key=lambda root: abs(root - guess))
    if target != "g":
        check_periods(answer, target)
    return Roots(within_magnitude(answer), tuple(roots))


def rates_of(forces: list[Decimal], convention: Convention, guess: Decimal | None = None) -> Roots:
    """Roots as quoted rates. The answer has the smallest |force|, or is the rate nearest the guess."""
    from tvmcalc.core.numerics.roots import preferred

    sign = -1 if convention.quote == "discount" else 1
    quotable = [force for force in forces if sign * force * convention.py / convention.cy < 2000]
    pairs = [(rate, force) for force in quotable if abs(rate := settled(convention.rate(force))) <= MAGNITUDE]
    if not pairs:
        raise too_large("the rate")
    rates = [rate for rate, _ in pairs]
    sizes = [force if guess is None else rate - guess for rate, force in pairs]
    return Roots(preferred(rates, sizes), tuple(rates), len(forces) - len(pairs))


def linear_parts(problem: Problem, target: str, ops: Primitives = DECIMAL) -> tuple[list[Decimal], Decimal]:
    """The equation's other terms, and what one unit of `target` adds to it."""
    unit = problem.with_value(target, ops.zero + 1)
    terms = list(equation_terms(unit, problem.force(ops), problem.growth(ops), ops))
    return terms, terms.pop(LINEAR[target])


def solve_linear(problem: Problem, target: str) -> Decimal:
    if problem.endless and target == "fv":
        raise BadInput("payments that never end have no future value", "Set a finite n.")
    lost = 0 if problem.endless else digits_lost(problem.force() * problem.horizon)
    with precise(lost):
        others, unit = linear_parts(problem, target)
        if not unit or (target == "q" and (problem.n == 1 or 1 < problem.every >= problem.n)):
            cause = "there are no payments" if target == "pmt" else "the payments never reach a second step"
            raise NoAnswer(f"{cause}, so {target} changes nothing", "Raise n.")
        answer = -sum(others, ZERO) / unit
        size = sum(map(abs, others), ZERO) / abs(unit)
        given = max(abs(problem.pv), abs(problem.pmt), abs(problem.fv), abs(problem.q))
        if size > given.scaleb(MOST_EXTRA_DIGITS) and abs(answer) <= size.scaleb(-MOST_EXTRA_DIGITS):
            return _standing_balance(problem, target)
        return ZERO if abs(answer) < _NEGLIGIBLE * min(size, given) else settled(answer)


def _standing_balance(problem: Problem, target: str) -> Decimal:
    """Terms that cancel to hundreds of digits mean that each payment is exactly the interest: n is then immaterial."""
    if problem.g or problem.q or problem.n <= 1:
        raise BadInput(f"the amounts cancel beyond the limit of {MOST_EXTRA_DIGITS} digits", "Shorten the term.")
    return solve_linear(problem._replace(n=ONE), target)


def endings(problem: Problem) -> Endings:
    """For a fractional n: a smaller payment after the last full one, or that last full one enlarged."""
    if problem.endless:
        return Endings(problem.n)
    if (count := whole(problem.n)) is not None:
        return Endings(count or ZERO)
    full = DECIMAL.floor(problem.n)
    if not problem.has_payments:
        return Endings(full + 1)
    drop = _closing_payment(problem, full + 1)
    reached = _reached_by_interest(problem._replace(n=full)) if drop * problem.payment(full) <= 0 else None
    return Endings(full + 1, drop, _closing_payment(problem, full) if full else None, reached)


def _reached_by_interest(problem: Problem) -> Decimal | None:
    """The time at which the balance left by the payments becomes FV, if that is within one more period."""
    with precise(digits_lost(problem.force() * problem.horizon)):
        force = problem.force()
        present = net((problem.pv, payments_value(problem, force)))
        if not force or present * problem.fv >= 0:
            return None
        time = settled((-problem.fv / present).ln() / force)
        return time if problem.horizon <= time <= problem.horizon + 1 else None


def _closing_payment(problem: Problem, count: Decimal) -> Decimal:
    """The last of `count` payments, sized to balance the equation."""
    with precise(digits_lost(problem.force() * problem.horizon)):
        force = problem.force()
        shortfall = sum(equation_terms(problem._replace(n=count), force, problem.growth()), ZERO)
        worth = first_payment_value(problem, force) * (-(count - 1) * force).exp()
        return net((problem.payment(count - 1), -shortfall / worth))
