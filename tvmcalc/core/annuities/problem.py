"""One problem in the calculator's registers, and what makes it well formed."""

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import check_periods
from tvmcalc.core.numerics.primitives import DECIMAL, Primitives, log1p
from tvmcalc.core.precision import ONE, ZERO, brief, whole

FIVE = ("n", "i", "pv", "pmt", "fv")
AMOUNTS = ("pv", "pmt", "fv")
TARGETS = (*FIVE, "g", "q", "defer")


class Problem(NamedTuple):
    """The registers as numbers: lengths in periods, rates in percent. In bulk, any field may be an array."""

    n: Decimal = ZERO
    i: Decimal = ZERO
    pv: Decimal = ZERO
    pmt: Decimal = ZERO
    fv: Decimal = ZERO
    py: Decimal = ONE
    cy: Decimal = ONE
    quote: str = "interest"
    timing: str = "end"
    g: Decimal = ZERO
    q: Decimal = ZERO
    every: Decimal = ONE
    defer: Decimal = ZERO
    hold: Decimal = ZERO

    @property
    def convention(self) -> Convention:
        return Convention(self.py, self.cy, self.quote)

    @property
    def horizon(self) -> Decimal:
        """The time T at which FV falls."""
        return self.defer + self.hold + self.n

    @property
    def endless(self) -> bool:
        return isinstance(self.n, Decimal) and self.n.is_infinite()

    @property
    def has_payments(self) -> bool:
        return bool(self.pmt or self.q)

    def force(self, ops: Primitives = DECIMAL) -> Decimal:
        return self.convention.force(self.i, ops)

    def growth(self, ops: Primitives = DECIMAL) -> Decimal:
        """ln of the factor by which one step raises the payment."""
        return log1p(self.g / 100, ops)

    def lag(self, ops: Primitives = DECIMAL) -> Decimal:
        """How long after the start of its period a payment falls, or begins to."""
        return ops.where(self.timing == "end", 1, 0)

    def least_hold(self, ops: Primitives = DECIMAL) -> Decimal:
        return ops.where(self.timing == "begin", -1, 0)

    def payment(self, index: Decimal | int) -> Decimal:
        """The size of payment number `index`, counting from 0."""
        step = index // self.every
        return self.pmt * (1 + self.g / 100) ** step + self.q * step

    def last_payment(self) -> Decimal:
        """The size of the last full payment of a finite stream."""
        return self.payment(max((whole(self.n) or DECIMAL.floor(self.n)) - 1, ZERO))

    def payment_time(self, index: Decimal | int) -> Decimal:
        return self.defer + self.lag() + index

    def with_value(self, name: str, value: Decimal) -> "Problem":
        return self._replace(**{name: value})  # type: ignore[arg-type]


def check_problem(problem: Problem) -> None:
    """Raise BadInput unless the registers describe a stream of payments."""
    if problem.n < 0:
        raise BadInput(f"n is {brief(problem.n)}, and a number of payments cannot be negative")
    if not problem.endless:
        check_periods(problem.n, "n")
    for name in ("every", "defer", "hold"):
        check_periods(getattr(problem, name), name)
    problem.convention.check(problem.i)
    if problem.g and problem.q:
        raise BadInput("payments grow by a percent (g) or by an amount (q), not both", "Set g=0 or q=0.")
    if problem.g <= -100:
        raise BadInput(f"g is {brief(problem.g)} %, which leaves nothing of the payment", "It must be above -100.")
    if problem.every < 1 or problem.every % 1:
        raise BadInput(
            f"every comes to {brief(problem.every)} payments", "It must be a whole number of payments, 1 or more."
        )
    if problem.defer < -problem.lag():
        raise BadInput(
            f"defer={brief(problem.defer)} puts the first payment before time 0",
            f"In {problem.timing} timing, defer is at least {-problem.lag()}.",
        )
    if problem.hold < problem.least_hold():
        raise BadInput(
            f"hold={brief(problem.hold)} puts the last payment after FV",
            f"In {problem.timing} timing, hold is at least {problem.least_hold()}.",
        )
