"""Lists, NumPy arrays and pandas columns as the values of a register."""

from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral
from typing import Any

import numpy as np

from tvmcalc.bulk.arrays import Array
from tvmcalc.bulk.numbers import Numbers
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.limits import MAGNITUDE, check_line
from tvmcalc.core.messages import Messages
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.evaluation.settings import parse_setting, read_setting
from tvmcalc.language.registers import REGISTERS, Registers, Setting

from .register_values import PLAIN_NUMBER, RegisterValues

_LARGEST = float(MAGNITUDE)
_LEAST = 1e-300
_EXACT_IN_DOUBLES = 2**53
_KIND_NAMES = {"b": "true or false", "c": "complex numbers", "M": "dates", "m": "durations", "S": "bytes"}


def as_array(keyword: str, value: object) -> Array:
    """Numbers, text or objects, in the shape that they came in. Masked values become missing ones."""
    if isinstance(value, np.ma.MaskedArray) and value.dtype.kind in "iuf":
        return np.where(np.ma.getmaskarray(value), np.nan, _doubles(value.data))
    if isinstance(value, bytearray | memoryview):
        raise BadInput(f"{keyword} takes numbers or text, not bytes")
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {int, float}:
        # NumPy would turn True among numbers into 1, and a number among texts into a text.
        return _objects(keyword, value)
    try:
        array = np.asarray(value)
    except (ValueError, TypeError):
        raise BadInput(f"{keyword} cannot be made into an array") from None
    if array.dtype.kind not in "iufUTO":
        raise BadInput(f"{keyword} takes numbers or text, not {_KIND_NAMES.get(array.dtype.kind, array.dtype)}")
    return array


def _objects(keyword: str, value: Sequence[object]) -> Array:
    try:
        return np.array(value, object)
    except ValueError:
        raise BadInput(f"the rows of {keyword} differ in length") from None


def register_values(keyword: str, name: str, array: Array, registers: Registers) -> RegisterValues:
    """`array` has one dimension, or none. Its texts are read as the register `name`, and may use the `registers`."""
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
    settings = [read_text(keyword, name, text, registers) for text in texts]
    return RegisterValues(numbers, settings, chosen.reshape(array.shape)[()])


def read_text(keyword: str, name: str, text: str, registers: Registers) -> Setting:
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
    """A narrower float, too, stands for the digits that it prints as."""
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
