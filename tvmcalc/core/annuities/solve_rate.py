"""Every force of interest that balances the registers.

Multiplied by the denominators of its closed form, the register equation becomes a sum of a dozen exponentials
at most, whatever n is. That sum's turning points separate the roots.
"""

from decimal import Decimal

from tvmcalc.core.errors import Unsettled
from tvmcalc.core.numerics.exponentials import ExponentialSum, Timeline
from tvmcalc.core.numerics.roots import imbalance, roots_among
from tvmcalc.core.precision import ONE, ZERO, context, net

from .problem import Problem
from .stream import equation_terms, whole_steps

Terms = list[tuple[Decimal, Decimal]]
"""Pairs (amount, time), standing for Σ amount·e^(−time·x)."""

_TIME = context(60)
# Past this force, pv can cancel a payment at time 0 and hide the rest; the cleared sum has netted the two.
_STEEP = 30


def find_forces(problem: Problem) -> list[Decimal]:
    growth = problem.growth()
    cleared = _cleared_equation(problem, growth)
    grows = bool(problem.g or problem.q)
    keeps_pace = growth / problem.every
    # The denominators' own roots, which the cleared sum has too.
    borrowed = [ZERO, keeps_pace] if grows else [ZERO]

    def balance(force: Decimal) -> Decimal:
        if abs(force) < _STEEP + abs(keeps_pace):
            return imbalance(equation_terms(problem, force, growth))
        if force < 0 and not grows:
            return -cleared.imbalance(force)
        return cleared.imbalance(force)

    high = cleared.reach
    low = keeps_pace + max(abs(keeps_pace), Decimal("1e-250")).scaleb(-50) if problem.endless else -high
    cuts = cleared.turning_points(low, high) if cleared.most_roots() > len(borrowed) + 1 else []
    # Where the rate is very near a denominator's root, the turning point between the two is lost in rounding.
    return roots_among(balance, low, high, [*borrowed, *cuts], 1 / (cleared.timeline.span or ONE))


def _cleared_equation(problem: Problem, growth: Decimal) -> ExponentialSum:
    """The equation times (1 − v), or times x for continuous payments, and times (1 − (1+g)·v^every) if they grow."""
    pace = _one_minus(1 + problem.g / 100, problem.every) if problem.g or problem.q else [(ONE, ZERO)]
    ends = [(problem.pv, ZERO)]
    if not problem.endless:
        ends.append((problem.fv, problem.horizon))
    lumps = _product(ends, pace)
    payments = _product(_cleared_payments(problem, growth, pace), [(ONE, problem.payment_time(0))])
    if problem.timing == "continuous":
        amounts = _netted(payments)
        slopes = _netted(lumps)
    else:
        amounts = _netted(payments + _product(lumps, _one_minus(ONE, ONE)))
        slopes = {}
    times = sorted({*amounts, *slopes})
    if not times:
        raise Unsettled("the amounts cancel at every rate, so they cannot settle i", "Check pv, pmt and fv.")
    return ExponentialSum(Timeline(times), *([part.get(time, ZERO) for time in times] for part in (amounts, slopes)))


def _cleared_payments(problem: Problem, growth: Decimal, pace: Terms) -> Terms:
    """The annuity-due times (1 − v)·pace."""
    pmt = problem.pmt
    q = problem.q
    every = problem.every
    if not problem.g and not q:
        return [(pmt, ZERO)] if problem.endless else [(pmt, ZERO), (-pmt, problem.n)]
    block = _one_minus(ONE, every)
    opening = [*_product([(pmt, ZERO)], block), (q, every)]
    if problem.endless:
        return opening
    steps = whole_steps(problem)
    end = steps * every
    next_size = pmt * (steps * growth).exp() + q * steps
    closing = [*_product([(q - next_size, end)], block), (-q, end)]
    return opening + closing + _product([(next_size, end), (-next_size, problem.n)], pace)


def _one_minus(amount: Decimal, time: Decimal) -> Terms:
    return [(ONE, ZERO), (-amount, time)]


def _product(left: Terms, right: Terms) -> Terms:
    return [(amount * factor, time + delay) for amount, time in left for factor, delay in right]


def _netted(terms: Terms) -> dict[Decimal, Decimal]:
    by_time: dict[Decimal, list[Decimal]] = {}
    for amount, time in terms:
        by_time.setdefault(_TIME.plus(time), []).append(amount)
    return {time: total for time, amounts in by_time.items() if (total := net(amounts))}
