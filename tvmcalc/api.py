"""The Python API. Values are read exactly as the command line reads them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TypeAlias

from tvmcalc.calculator.command import Outcome
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.state import State
from tvmcalc.commands import find
from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import calculating, within_magnitude
from tvmcalc.core.precision import TRUSTED_DIGITS, context

Value: TypeAlias = Decimal | int | float | str
Flow: TypeAlias = Value | tuple[Value, Value | date]

_NOT_FOR_PYTHON = {"file", "column", "sheet", "decimal", "encoding", "by", "plot", "explain", "begin"}


@dataclass(frozen=True)
class Answer:
    """The answer, every root in ascending order, and the notes that the command line would print."""

    value: Decimal
    roots: tuple[Decimal, ...]
    notes: tuple[str, ...]

    def __float__(self) -> float:
        return float(self.value)


def solve(target: str, /, **registers: Value) -> Answer:
    """Solve for n, i, pv, pmt, fv, g, q or defer, from the other registers. `guess` picks among several roots."""
    return _answer("solve", [target], registers)


def evaluate(expression: str, /, **registers: Value) -> Answer:
    """The value of an expression, or the x that solves an equation."""
    return _answer("eval", [expression], registers)


def npv(flows: Iterable[Flow], /, **options: Value | date) -> Answer:
    """The value of amounts, or of (amount, time or date) pairs, at the rate `i` or under another growth law."""
    return _answer("npv", _flow_words(flows), options)


def irr(flows: Iterable[Flow], /, **options: Value) -> Answer:
    """Every yield of amounts, or of (amount, time or date) pairs, in percent."""
    return _answer("irr", _flow_words(flows), options)


def _flow_words(flows: Iterable[Flow]) -> list[str]:
    items = [flows] if isinstance(flows, str) else flows
    words = ["@".join(map(str, flow)) if isinstance(flow, tuple | list) else str(flow) for flow in items]
    if not words:
        raise BadInput("there are no flows")
    return words


def _answer(name: str, arguments: Sequence[str], options: Mapping[str, Value | date]) -> Answer:
    command = find(name)
    known = {option.name for option in command.options if option.panel != "Output"} - _NOT_FOR_PYTHON
    if unknown := next((key for key in options if key not in known), None):
        raise BadInput(f"unknown argument {unknown!r}", did_you_mean(unknown, known))
    given = Given(State(), {key: [str(value)] for key, value in options.items()}, arguments)
    with calculating():
        outcome = command.run(given)
        result = outcome.result if isinstance(outcome, Outcome) else outcome
        value = result.answer.value if result.answer else None
        assert isinstance(value, Decimal)
        roots = next(
            (figure.value for figure in result.figures if isinstance(figure.value, tuple) and figure.key == "roots"),
            (value,),
        )
        return Answer(_trusted(value), tuple(map(_trusted, roots)), tuple(given.notes))


def _trusted(value: Decimal) -> Decimal:
    """Only the digits that are right, and 360 rather than 3.6E+2."""
    short = within_magnitude(value).normalize(context(TRUSTED_DIGITS))
    return Decimal(f"{short:f}") if 0 < short.adjusted() < TRUSTED_DIGITS else short
