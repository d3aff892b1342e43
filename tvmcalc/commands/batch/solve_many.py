"""`solve_many`: the register equation on arrays, for Python."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import wraps
from inspect import Parameter, signature
from math import prod
from typing import ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tvmcalc.bulk.arrays import Array, pick
from tvmcalc.bulk.numbers import MISSING
from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import calculating
from tvmcalc.language.registers import RATE_SETTINGS, Registers, register_name

from .array_values import as_array, read_text, register_values
from .register_values import problems_of, solve_problems

ArrayOrNumber: TypeAlias = ArrayLike | Decimal | Sequence[Decimal | float | str | None] | None
Words: TypeAlias = ArrayLike | None
_Keywords = ParamSpec("_Keywords")
_Returned = TypeVar("_Returned")

# Rows are converted and solved this many at a time, so that memory does not grow with copies of the input.
_ROWS_AT_ONCE = 1 << 16


def _refusing_unknown_keywords(function: Callable[_Keywords, _Returned]) -> Callable[_Keywords, _Returned]:
    """Unlike `**others` in the signature, this leaves a type checker able to catch a misspelt keyword."""
    known = [name for name, each in signature(function).parameters.items() if each.kind is Parameter.KEYWORD_ONLY]

    @wraps(function)
    def checked(*arguments: _Keywords.args, **keywords: _Keywords.kwargs) -> _Returned:
        for keyword in keywords:
            if keyword not in known:
                raise BadInput(f"unknown argument {keyword!r}", did_you_mean(register_name(keyword) or keyword, known))
        return function(*arguments, **keywords)

    return checked


@_refusing_unknown_keywords
def solve_many(
    target: str,
    /,
    *,
    n: ArrayOrNumber = None,
    i: ArrayOrNumber = None,
    pv: ArrayOrNumber = None,
    pmt: ArrayOrNumber = None,
    fv: ArrayOrNumber = None,
    py: ArrayOrNumber = None,
    cy: ArrayOrNumber = None,
    quote: Words = None,
    timing: Words = None,
    g: ArrayOrNumber = None,
    q: ArrayOrNumber = None,
    every: ArrayOrNumber = None,
    defer: ArrayOrNumber = None,
    hold: ArrayOrNumber = None,
    guess: ArrayOrNumber = None,
) -> NDArray[np.float64]:
    """Solve for n, i, pv, pmt, fv, g, q or defer in every element of the registers, which are broadcast together.

    The answers are right to 12 digits. They are NaN where `solve` has no answer, and where a value is missing.
    """
    given = {"n": n, "i": i, "pv": pv, "pmt": pmt, "fv": fv, "py": py, "cy": cy, "quote": quote, "timing": timing}
    given |= {"g": g, "q": q, "every": every, "defer": defer, "hold": hold, "guess": guess}
    target = _target(target)
    for name in ("n", "i"):
        if name != target and given[name] is None:
            raise BadInput(f"{name} is not set", f"Give it a value, or solve for {name}.")
    with np.errstate(all="ignore"), calculating():
        arrays = {name: as_array(name, value) for name, value in given.items() if value is not None}
        shape = _common_shape(arrays)
        flat = {name: np.broadcast_to(array, shape).ravel() if array.ndim else array for name, array in arrays.items()}
        registers = _single_registers(flat)
        answers = np.empty(prod(shape))
        for start in range(0, len(answers), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            block = {name: pick(array, rows) for name, array in flat.items()}
            answers[rows] = _solve_block(block, target, registers, len(answers[rows]))
    return answers.reshape(shape)


def _target(typed: object) -> str:
    target = register_name(typed) if isinstance(typed, str) else None
    if target is None or target not in TARGETS:
        raise BadInput(f"cannot solve for {str(typed)[:40]!r}", f"The targets are {', '.join(TARGETS)}.")
    return target


def _common_shape(arrays: Mapping[str, Array]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has {array.shape}" for name, array in arrays.items() if array.ndim)
        raise BadInput(f"the shapes do not broadcast together: {shapes}") from None


def _single_registers(arrays: Mapping[str, Array]) -> Registers:
    """The rate and its settings, where all rows share them, for texts such as 100*a(10) to use."""
    registers = Registers()
    for name in (*RATE_SETTINGS, "i"):
        if name in arrays and arrays[name].ndim == 0:
            try:
                registers = registers.updated({name: read_text(name, name, str(arrays[name]), registers)})
            except BadInput:
                break  # It is refused, or gives NaN, when its own turn comes.
    return registers


def _solve_block(arrays: Mapping[str, Array], target: str, registers: Registers, count: int) -> Array:
    columns = {name: register_values(name, name, array, registers) for name, array in arrays.items() if name != "guess"}
    problems = problems_of(columns, Registers(), count)
    guess = MISSING
    if "guess" in arrays:
        # A guess is a value of the target, so a length in years depends on py as the target would.
        columns[target] = register_values("guess", target, arrays["guess"], registers)
        guess = problems_of(columns, Registers(), count).numbers[target]
    return solve_problems(problems, target, guess).values
