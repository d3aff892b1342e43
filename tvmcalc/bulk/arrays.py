"""The core's primitives for arrays, and problems whose fields are arrays."""

from typing import Any, TypeAlias

import numpy as np

from tvmcalc.core.annuities import stream
from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.numerics.primitives import Primitives

Array: TypeAlias = Any
"""A NumPy array, or a scalar that stands for the same value in every row."""

FloatType: TypeAlias = Any
"""`np.float64`, or a wider type."""

# Where the processor has a wider type, it rescues most of the rows that doubles cannot vouch for.
WIDER_FLOATS = [np.longdouble] if np.finfo(np.longdouble).eps < np.finfo(np.float64).eps else []

# Added to an argument, it changes nothing but an exact 0, and costs less than a comparison.
_TINY = 1e-290
_CENTROID_SERIES = (-691 / 1307674368000, 1 / 47900160, -1 / 1209600, 1 / 30240, -1 / 720, 1 / 12)


class ArrayPrimitives(Primitives):
    zero: Array = 0.0

    def exp(self, x: Array) -> Array:
        return np.exp(x)

    def exprel(self, x: Array) -> Array:
        x = x + _TINY
        return np.expm1(x) / x

    def logrel(self, x: Array) -> Array:
        x = x + _TINY
        return np.log1p(x) / x

    def centroid(self, x: Array) -> Array:
        series = 0.5 + x * np.polyval(_CENTROID_SERIES, x * x)
        return np.where(np.abs(x) < 0.25, series, -1 / np.expm1(-x) - 1 / x)

    def floor(self, x: Array) -> Array:
        return np.floor(x)

    def where(self, condition: Array, yes: Array, no: Array) -> Array:
        if isinstance(condition, bool | np.bool_):
            return yes if condition else no
        return np.where(condition, yes, no)

    def any(self, condition: Array) -> bool:
        return bool(condition if isinstance(condition, bool | np.bool_) else condition.any())


ARRAYS: Any = ArrayPrimitives()


def array_terms(problem: Problem, force: Array, growth: Array) -> tuple[Array, ...]:
    return stream.equation_terms(problem, force, growth, ARRAYS)


def pick(values: Array, rows: Array) -> Array:
    return values[rows] if isinstance(values, np.ndarray) and values.ndim else values


def take(problem: Problem, rows: Array) -> Any:
    return Problem._make(pick(field, rows) for field in problem)


def spread(values: Array, count: int) -> Array:
    """An array of its own with a value for each row."""
    return values if np.shape(values) == (count,) else np.full(count, values)


def all_of(*conditions: Array) -> Array:
    """Where all the conditions hold. Scalars go first, since NumPy combines one with an array slowly."""
    joint: Array = np.True_
    for condition in sorted(conditions, key=np.ndim):
        joint = condition if np.ndim(joint) == 0 and joint else joint & condition
    return joint
