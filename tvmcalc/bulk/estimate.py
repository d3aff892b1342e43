"""Where to start looking for a rate. It is worked in single precision, whose functions are four times as fast."""

from typing import Any

import numpy as np

from .arrays import ARRAYS, Array
from .secant import Root

_NEWTON_STEPS = 2
# Below this force over the whole term, single precision loses more than a step would gain.
_LEAST_EXPONENT = 0.02


def estimate_force(problem: Any, paid: Array, is_level: bool) -> Root:
    """The force and the balance's slope there, as if `paid` in all were paid evenly.

    It is one step of Halley's method from 0 %, where each side's mean time and its variance give the derivatives.
    Level payments are so nearly even that Newton's steps then give about six digits.
    """
    start = problem.defer + problem.lag(ARRAYS) - 0.5
    n, opening, end, pv, paid, fv = (
        np.asarray(values, np.float32) for values in (problem.n, start, problem.horizon, problem.pv, paid, problem.fv)
    )
    middle = opening + n / 2
    value, stream, last = _balance(pv, paid, fv)
    mean = stream * middle + last * end
    bend = (stream * (middle**2 + n**2 / 12) + last * end**2) / mean - np.abs(mean)
    force = value / np.maximum(1 - value * bend / (2 * mean), 0.5) / mean
    rough = Root(force, -mean * np.clip(1 - bend * force, 0.3, 3))
    if not is_level:
        return rough
    for _ in range(_NEWTON_STEPS):
        exponent = n * force
        left = np.exp(-exponent)
        worth = np.exp(-opening * force) * (1 - left) / (exponent * (1 + force * force / 24))
        value, stream, last = _balance(pv, paid * worth, fv * np.exp(-end * force))
        mean = stream * (opening + 1 / force - n * left / (1 - left) + force / 12) + last * end
        force = force + value / mean
    improved = (np.abs(exponent) > _LEAST_EXPONENT) & (np.abs(value) < 0.1)
    return Root(np.where(improved, force, rough.x), np.where(improved, -mean, rough.slope))


def _balance(pv: Array, payments: Array, fv: Array) -> tuple[Array, Array, Array]:
    """ln(inflows/outflows), and the signed shares that the payments and fv have of their sides."""
    size = np.abs(pv) + np.abs(payments) + np.abs(fv)
    net = pv + payments + fv
    stream, last = (2 * amount / (size + net * np.sign(amount)) for amount in (payments, fv))
    return np.log((size + net) / (size - net)), stream, last
