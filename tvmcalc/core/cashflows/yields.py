"""Every yield of a series of cash flows."""

from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.core.annuities.solve import Roots, rates_of
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.rates import EFFECTIVE, Convention
from tvmcalc.core.numerics.exponentials import ExponentialSum, Timeline, descend
from tvmcalc.core.numerics.roots import distinct

from .flows import Flows

# Up to this much work, in units of one decimal product, Rolle's theorem alone is quicker than loading NumPy.
_SHORT_WORK = 5_000
_ALWAYS_SHORT = 24
_EXPONENTIAL_WORK = 30
_MOST_WORK = 500_000


def find_yields(
    flows: Flows,
    convention: Convention = EFFECTIVE,
    guess: Decimal | None = None,
    known: Sequence[Decimal] | None = None,
) -> Roots:
    """The forces at which the value is 0 are searched for, unless they are all `known`."""
    present = [(time, amount) for time, amount in zip(flows.times, flows.amounts, strict=True) if amount]
    if not present:
        raise NoAnswer("the flows net to 0 at every time, so every rate fits them")
    times, amounts = zip(*present, strict=True)
    value = ExponentialSum(Timeline(times), amounts)
    if not (changes := value.most_roots()):
        sign = "positive" if amounts[0] > 0 else "negative"
        raise NoAnswer(
            f"no yield exists: the flows never change sign (all are {sign}, netted by time)",
            "Money paid is negative and money received is positive.",
        )
    work = changes * (len(times) + _EXPONENTIAL_WORK * len(value.timeline.gaps))
    if known is not None:
        forces = list(known)
    elif len(times) <= _ALWAYS_SHORT or work <= _SHORT_WORK:
        forces = value.all_roots()
    else:
        forces = _forces_of_long_flows(value, times, work)
    if not forces:
        side = "above" if amounts[0] > 0 else "below"
        raise NoAnswer(f"no yield exists: the NPV stays {side} 0 at every rate above -100 %", "Check the flows' signs.")
    return rates_of(forces, convention, guess)


def _forces_of_long_flows(value: ExponentialSum, times: Sequence[Decimal], work: int) -> list[Decimal]:
    from tvmcalc.core.numerics.isolation import candidate_stretches

    forces: list[Decimal] = []
    for stretch in candidate_stretches(times, value.amounts, float(value.reach)):
        low, high = Decimal(stretch.low), Decimal(stretch.high)
        if stretch.order is not None:
            chain = [value]
            while len(chain) < stretch.order:
                chain.append(chain[-1].derivative(times[0] + Decimal(stretch.pivot)))
            forces += descend(chain, low, high)
        elif work <= _MOST_WORK:
            forces += value.roots(low, high, value.turning_points(low, high))
        else:
            raise BadInput("these flows have a yield repeated past the limit of 9 times for a series this long")
    return distinct(forces)
