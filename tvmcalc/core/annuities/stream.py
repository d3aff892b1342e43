"""The value of a stream of payments, written once for decimals and for arrays.

`force` is ln u for one period and `growth` is ln(1 + g) for one step. Zero interest and g = i need no branch.
"""

from decimal import Decimal

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.numerics.primitives import DECIMAL, Primitives, expm1
from tvmcalc.core.precision import INFINITY, ZERO, brief, net

from .problem import Problem


def geometric_sum(count: Decimal, x: Decimal, ops: Primitives = DECIMAL) -> Decimal:
    """Σ e^(kx) over k = 0 … count−1."""
    return count * ops.exprel(count * x) / ops.exprel(x)


def mean_index(count: Decimal, x: Decimal, ops: Primitives = DECIMAL) -> Decimal:
    """The mean of k = 0 … count−1 under the weights e^(kx)."""
    return count * ops.centroid(count * x) - ops.centroid(x)


def whole_steps(problem: Problem, ops: Primitives = DECIMAL) -> Decimal:
    """The steps that the closed form covers; payments beyond them are a level remainder."""
    return ops.where(problem.every == 1, problem.n, ops.floor(problem.n / problem.every))


def first_payment_value(problem: Problem, force: Decimal, ops: Primitives = DECIMAL) -> Decimal:
    """What a first payment of 1 is worth at time 0."""
    value = ops.exp(-(problem.defer + problem.lag(ops)) * force)
    spread = problem.timing == "continuous"
    return value * ops.where(spread, ops.exprel(-force), 1) if ops.any(spread) else value


def unit_values(
    problem: Problem, force: Decimal, growth: Decimal, ops: Primitives = DECIMAL
) -> tuple[Decimal, Decimal]:
    """The value at time 0 of the stream for each unit of pmt, and for each unit of q (0 unless q is in use)."""
    first = first_payment_value(problem, force, ops)
    if problem.endless:
        return _endless_unit_values(problem, force, growth, first)
    arithmetic = ops.any(problem.q != 0)
    if not ops.any(problem.every != 1):
        level = first * geometric_sum(problem.n, growth - force, ops)
        return level, level * mean_index(problem.n, -force, ops) if arithmetic else ops.zero
    steps = whole_steps(problem, ops)
    per_step = growth - problem.every * force
    blocks = first * geometric_sum(problem.every, -force, ops) * geometric_sum(steps, per_step, ops)
    remainder = first * ops.exp(steps * per_step) * geometric_sum(problem.n - steps * problem.every, -force, ops)
    rising = blocks * mean_index(steps, per_step, ops) + steps * remainder if arithmetic else ops.zero
    return blocks + remainder, rising


def _endless_unit_values(problem: Problem, force: Decimal, growth: Decimal, first: Decimal) -> tuple[Decimal, Decimal]:
    if not problem.has_payments:
        return ZERO, ZERO
    per_step = net((growth, -problem.every * force))
    if per_step >= 0:
        interest = brief(100 * expm1(problem.every * force), 6)
        if growth:
            cause = f"payments growing {brief(problem.g, 6)} % a step keep up with interest of {interest} % a step"
            raise NoAnswer(f"the perpetuity diverges: {cause}", "Lower g, or set a finite n.")
        raise NoAnswer("the perpetuity diverges: it needs a rate above 0", "Raise i, or set a finite n.")
    level = first * geometric_sum(problem.every, -force) / -expm1(per_step)
    return level, level / expm1(-per_step)


def equation_terms(
    problem: Problem, force: Decimal, growth: Decimal, ops: Primitives = DECIMAL
) -> tuple[Decimal, Decimal, Decimal, Decimal]:
    """What pv, pmt, q and fv each add to the register equation, at time 0. They sum to 0 at a solution."""
    level, rising = unit_values(problem, force, growth, ops)
    has_end = not problem.endless and ops.any(problem.fv != 0)
    future = problem.fv * ops.exp(-problem.horizon * force) if has_end else ops.zero
    return problem.pv, problem.pmt * level, problem.q * rising, future


def payments_value(problem: Problem, force: Decimal) -> Decimal:
    """The value at time 0 of the payments alone."""
    level, rising = unit_values(problem, force, problem.growth())
    return net((problem.pmt * level, problem.q * rising))


def payments_total(problem: Problem) -> Decimal:
    """The plain sum of the payments."""
    if problem.endless and problem.g >= 0 and problem.has_payments:
        return INFINITY.copy_sign(problem.q or problem.pmt)
    return payments_value(problem, ZERO)


def totals_each_way(problem: Problem) -> tuple[Decimal, Decimal]:
    """The sums of a whole number of payments: those before q takes them past zero, and those after."""
    count = problem.n
    if problem.pmt * problem.q < 0:
        count = min(count, (DECIMAL.floor(-problem.pmt / problem.q) + 1) * problem.every)
    before = payments_total(problem._replace(n=count))
    return before, net((payments_total(problem), -before))
