"""Solving for the shape of the stream: how many payments, how fast they grow, and when they start."""

from decimal import Decimal

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.numerics.primitives import DECIMAL, expm1
from tvmcalc.core.numerics.roots import imbalance, roots_among, widest_exponent
from tvmcalc.core.precision import NOISE, ONE, ZERO, brief, net

from .problem import Problem
from .stream import equation_terms, first_payment_value


def find_terms(problem: Problem) -> list[Decimal]:
    """Every n. The equation turns once at most as n grows, so there are two at most."""
    force = problem.force()
    growth = problem.growth()

    def balance(n: Decimal) -> Decimal:
        return imbalance(equation_terms(problem._replace(n=n), force, growth))

    reach = widest_exponent(abs(force) + abs(growth))
    roots = roots_among(balance, ZERO, reach, _turning_term(problem, force, growth), Decimal(8))
    if roots or abs(balance(ZERO)) > NOISE:
        return roots
    if abs(balance(ONE)) <= NOISE and abs(balance(problem.every + 1)) <= NOISE:
        raise NoAnswer("the balance never changes, so every n fits", "Each payment is exactly the interest.")
    return [ZERO]


def _turning_term(problem: Problem, force: Decimal, growth: Decimal) -> list[Decimal]:
    """The n at which one more payment just makes up for FV falling later."""
    if not (problem.q or (growth and problem.pmt)):
        return []
    future = problem.fv * (-(problem.defer + problem.hold) * force).exp() / first_payment_value(problem, force)
    smooth = problem.every == 1
    size = future * force * DECIMAL.exprel(growth - force if smooth else -force)
    if problem.q:
        step = (size - problem.pmt) / problem.q + (DECIMAL.centroid(-force) if smooth else 0)
    elif size / problem.pmt > 0:
        step = (size / problem.pmt).ln() / growth
    else:
        return []
    return [step if smooth else step.to_integral_value("ROUND_CEILING") * problem.every]


def find_growths(problem: Problem) -> list[Decimal]:
    """The g above -100 %, if any: the payments' value is monotonic in it."""
    if not problem.pmt or problem.n in (0, 1) or 1 < problem.every >= problem.n:
        raise NoAnswer("growth changes nothing here", "It needs a first payment (pmt), and n above every.")
    force = problem.force()

    def balance(growth: Decimal) -> Decimal:
        return imbalance(equation_terms(problem, force, growth))

    if problem.endless:
        keeps_pace = force * problem.every
        high = keeps_pace - max(abs(keeps_pace), ONE).scaleb(-50)
        low = min(high, ZERO) - 1000
        scale = ONE / 100
    else:
        high = widest_exponent(max(problem.n, ONE))
        low = -high
        scale = problem.every / problem.n
    return [100 * expm1(min(growth, Decimal(1000))) for growth in roots_among(balance, low, high, [ZERO], scale)]


def find_deferrals(problem: Problem) -> list[Decimal]:
    force = problem.force()
    later = net(equation_terms(problem, force, problem.growth())[1:])
    if not force:
        raise NoAnswer("at 0 % waiting changes nothing, so defer cannot be found", "Set a rate.")
    if problem.pv * later >= 0:
        return []
    defer = (-later / problem.pv).ln() / force
    earliest = -problem.lag()
    if defer < earliest - Decimal("1e-9"):
        raise NoAnswer(
            f"it would take defer={brief(defer, 6)}, which puts the first payment before time 0",
            "Change pv or the payments.",
        )
    return [max(defer, earliest) if abs(defer) > NOISE else ZERO]
