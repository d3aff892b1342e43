"""`solve_many`: the register equation on arrays, for Python."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import wraps
from inspect import Parameter, signature
from itertools import combinations
from math import prod
from numbers import Integral
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tvmcalc.bulk.arrays import Array, pick
from tvmcalc.bulk.numbers import MISSING, Numbers
from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.core.limits import MAGNITUDE, calculating, check_line
from tvmcalc.core.messages import Messages
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.evaluation.settings import parse_setting, read_setting
from tvmcalc.language.registers import RATE_SETTINGS, REGISTERS, Registers, Setting, register_name

from .register_values import PLAIN_NUMBER, RegisterValues, problems_of, solve_problems

ArrayOrNumber: TypeAlias = ArrayLike | Decimal | Sequence[Decimal | float | str | None] | None
Words: TypeAlias = ArrayLike | None
_Keywords = ParamSpec("_Keywords")
_Returned = TypeVar("_Returned")

# Rows are converted and solved this many at a time, so that memory does not grow with copies of the input.
_ROWS_AT_ONCE = 1 << 16
_LARGEST = float(MAGNITUDE)
_LEAST = 1e-300
_EXACT_IN_DOUBLES = 2**53
_KIND_NAMES = {"b": "true or false", "c": "complex numbers", "M": "dates", "m": "durations", "S": "bytes"}


def _refusing_unknown_keywords(function: Callable[_Keywords, _Returned]) -> Callable[_Keywords, _Returned]:
    """Raise BadInput for an unknown keyword. With `**others` in the signature, a type checker would miss it."""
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
    _check_labels(given)
    with np.errstate(all="ignore"), calculating():
        arrays = {name: _as_array(name, value) for name, value in given.items() if value is not None}
        arrays |= _frame_columns(given, arrays)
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


def _check_labels(given: Mapping[str, Any]) -> None:
    """Refuse pandas objects that have a label in different rows: pandas would pair by label, and arrays by position."""
    indexes = [(name, value.index) for name, value in given.items() if hasattr(value, "iloc")]
    for (name, index), (other_name, other) in combinations(indexes, 2):
        if len(index) == len(other) and not index.equals(other) and not set(index).isdisjoint(other):
            raise BadInput(
                f"{name} and {other_name} have their labels in different rows",
                f"Pass {other_name}.reindex({name}.index) to pair by label, or {other_name}.to_numpy() by position.",
            )


def _frame_columns(given: Mapping[str, Any], arrays: Mapping[str, Array]) -> dict[str, Array]:
    """Each frame that stands beside a column of its length, as a column too. NumPy would pair every row with each."""
    lengths = {len(array) for array in arrays.values() if array.ndim == 1 and len(array) > 1}
    frames = {name: array for name, array in arrays.items() if array.ndim == 2 and hasattr(given[name], "head")}
    columns = {}
    for name, frame in frames.items():
        if len(frame) in lengths:
            if frame.shape[1] != 1:
                raise BadInput(f"{name} is a frame of {frame.shape[1]} columns", "Pass one of its columns.")
            columns[name] = frame[:, 0]
    return columns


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
                registers = registers.updated({name: _read_text(name, name, str(arrays[name]), registers)})
            except BadInput:
                break  # It is refused, or gives NaN, when its own turn comes.
    return registers


def _solve_block(arrays: Mapping[str, Array], target: str, registers: Registers, count: int) -> Array:
    columns = {
        name: _register_values(name, name, array, registers) for name, array in arrays.items() if name != "guess"
    }
    problems = problems_of(columns, Registers(), count)
    guess = MISSING
    if "guess" in arrays:
        # A guess is a value of the target, so a length in years depends on py as the target would.
        columns[target] = _register_values("guess", target, arrays["guess"], registers)
        guess = problems_of(columns, Registers(), count).numbers[target]
    return solve_problems(problems, target, guess).values


def _as_array(keyword: str, value: object) -> Array:
    """Numbers, text or objects, in the shape that they came in. Masked values become missing ones."""
    if isinstance(value, np.ma.MaskedArray) and value.dtype.kind in "iuf":
        return np.where(np.ma.getmaskarray(value), np.nan, _doubles(value.data))
    if isinstance(value, bytearray | memoryview):
        raise BadInput(f"{keyword} takes numbers or text, not bytes")
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {int, float}:
        # NumPy would turn True among numbers into 1, and a number among texts into a text.
        try:
            return np.array(value, object)
        except ValueError:
            raise BadInput(f"the rows of {keyword} differ in length") from None
    try:
        array = np.asarray(value)
    except Exception:  # Each library has errors of its own.
        raise BadInput(f"{keyword} cannot be made into an array") from None
    if array.dtype.kind not in "iufUTO":
        raise BadInput(f"{keyword} takes numbers or text, not {_KIND_NAMES.get(array.dtype.kind, array.dtype)}")
    return array


def _register_values(keyword: str, name: str, array: Array, registers: Registers) -> RegisterValues:
    """Read an array of one dimension, or none, as the register `name`. Its texts may use the `registers`."""
    if array.dtype.kind in "iuf" and REGISTERS[name].kind != "word" and not _exceeds_doubles(array):
        return RegisterValues(Numbers(_within_limits(_doubles(array), name)[()]))
    items = list(array.ravel()) if array.dtype.kind == "f" else array.ravel().tolist()
    texts = {item: None for item in items if isinstance(item, str)}
    places = {text: place for place, text in enumerate(texts)}
    chosen = np.array([places[item] if isinstance(item, str) else PLAIN_NUMBER for item in items], int)
    digits = np.array([_digits(keyword, name, item) for item in items], object)
    doubles = digits.astype(float)
    # A number too near 0 for a double must not pass for 0.
    doubles[[row for row in np.flatnonzero(doubles == 0) if Decimal(digits[row])]] = np.nan
    doubles = _within_limits(doubles, name).reshape(array.shape)[()]
    numbers = Numbers(doubles, lambda rows: digits[rows if array.ndim else np.zeros_like(rows)].tolist())
    settings = [_read_text(keyword, name, text, registers) for text in texts]
    return RegisterValues(numbers, settings, chosen.reshape(array.shape)[()])


def _read_text(keyword: str, name: str, text: str, registers: Registers) -> Setting:
    try:
        check_line(text)
        return read_setting(name, parse_setting(name, text), Scope(registers, {}, Messages()))
    except TvmError as error:
        raise BadInput(f"{keyword}={text[:40]!r}: {error.message}", error.hint) from None


def _digits(keyword: str, name: str, item: Any) -> str:
    """A number's exact digits; nan for a text, and for what stands for a missing value."""
    if isinstance(item, str):
        return "nan"
    if REGISTERS[name].kind == "word":
        raise BadInput(f"{keyword} takes one of the words {', '.join(REGISTERS[name].words)}")
    if item is None or type(item).__name__ == "NAType" or (isinstance(item, Decimal) and item.is_nan()):
        return "nan"
    if isinstance(item, Integral) and not isinstance(item, bool | np.timedelta64):
        return str(Decimal(int(item)))
    if isinstance(item, float | np.floating | Decimal):
        return str(item)
    raise BadInput(f"{keyword} takes numbers or text, not {type(item).__name__}")


def _exceeds_doubles(array: Array) -> bool:
    if array.dtype.kind == "f":
        return bool(array.dtype.itemsize > 8)
    return bool(array.size and (array.max() > _EXACT_IN_DOUBLES or array.min() < -_EXACT_IN_DOUBLES))


def _doubles(array: Array) -> Array:
    """The array as doubles. A narrower float, too, stands for the digits that it prints as."""
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        array = array.astype(str)
    return array.astype(float, copy=False)


def _within_limits(doubles: Array, name: str) -> Array:
    """NaN for each number that `solve` refuses for its size."""
    sizes = np.abs(doubles)
    refused = (sizes > _LARGEST) | ((sizes < _LEAST) & (sizes > 0))
    if not refused.any():
        return doubles
    if name in ("n", "cy"):
        refused &= doubles != np.inf
    return np.where(refused, np.nan, doubles)
