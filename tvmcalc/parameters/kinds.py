"""The kinds of value. Each is the one place that reads such a value, from text or from Python."""

import os
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import check_input
from tvmcalc.core.precision import ONE
from tvmcalc.language.evaluation.settings import read_amount
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Quantity, in_periods
from tvmcalc.language.syntax.numbers import mixed_number_warning

from .context import Context
from .values import as_node, as_text, items, wrong_kind


class Kind(NamedTuple):
    """A kind of value. `placeholder` stands for the value in the help, and `python` is its type in the API's stub.

    `read` gets the last value given or, if `many`, all of them. A kind with `register` changes what expressions see.
    """

    holds: Holds
    placeholder: str
    python: str
    read: Callable[[Any, Context], Any]
    many: bool = False
    choices: tuple[str, ...] = ()
    register: bool = False
    dated: bool = False


def read_number(value: object, context: Context) -> Decimal:
    if isinstance(value, str):
        context.warn(mixed_number_warning(value))
    return check_input(context.scope.number(as_node(value)), "the value")


def read_money(value: object, context: Context) -> Decimal:
    if not isinstance(value, str):
        return read_number(value, context)
    return check_input(read_amount(as_node(value), context.scope), "the value")


def read_rate(value: object, context: Context) -> Decimal:
    return check_input(context.scope.rate(as_node(value, is_rate=True)).number, "the rate")


def read_length(value: object, context: Context) -> Quantity:
    """A length of time. Years and months are kept as such, since the command's py may not be the registers'."""
    node = as_node(value)
    if len(node.text) == 8:
        from tvmcalc.language.syntax.dates import is_compact_date

        if is_compact_date(node.text):
            raise BadInput(f"{node.text} is a date, and a length of time is needed", "Give a number of periods, or 5y.")
    return context.scope.length(node)


def _read_rates(values: Sequence[object], context: Context) -> tuple[Decimal, ...]:
    if not (listed := items(values)):
        raise BadInput("the list of rates is empty")
    return tuple(read_rate(item, context) for item in listed)


def _read_flag(value: object, context: Context) -> bool:
    """A flag that was typed has an empty text."""
    if isinstance(value, str) and not value:
        return True
    if type(value).__name__ not in ("bool", "bool_"):  # Python's or NumPy's
        raise wrong_kind(value, "True or False")
    return bool(value)


def read_path(value: object, context: Context) -> str:
    if not isinstance(value, str | os.PathLike):
        raise wrong_kind(value, "a file's path")
    return os.fsdecode(value)


def read_choice(value: object, what: str, choices: Collection[str]) -> str:
    word = as_text(value).lower()
    if word not in choices:
        hint = f"{did_you_mean(word, choices)} The choices are {', '.join(choices)}.".strip()
        raise BadInput(f"unknown {what} {word[:40]!r}", hint)
    return word


def choice(what: str, choices: Collection[str]) -> Kind:
    return Kind(
        Holds.WORD, "|".join(choices), "str", lambda value, _: read_choice(value, what, choices), choices=tuple(choices)
    )


MONEY = Kind(Holds.MONEY, "AMOUNT", "Number", read_money)
NUMBER = Kind(Holds.NUMBER, "NUMBER", "Number", read_number)
RATE = Kind(Holds.RATE, "PERCENT", "Number", read_rate)
RATES = Kind(Holds.RATE, "PERCENTS", "Numbers", _read_rates, many=True)
LENGTH = Kind(Holds.LENGTH, "PERIODS", "Number", read_length)
YEARS = Kind(Holds.LENGTH, "YEARS", "Number", lambda value, context: in_periods(read_length(value, context), ONE))
FLAG = Kind(Holds.FLAG, "", "bool", _read_flag)
NAME = Kind(Holds.TEXT, "NAME", "str", lambda value, _: as_text(value))
PATH = Kind(Holds.PATH, "FILE", "Path", read_path)
