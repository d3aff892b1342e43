"""The expressions within a parameter's text, such as the x and the t of x@t, where unknowns may stand."""

import re
from collections.abc import Iterable, Iterator

from tvmcalc.core.errors import BadInput
from tvmcalc.language.evaluation.roles import Input, NameRole
from tvmcalc.language.registers import WORD_ALIASES
from tvmcalc.language.syntax.expressions import parse
from tvmcalc.parameters.described import Parameter

_WITHOUT_NUMBERS = ("str", "bool", "Day", "Path", "Pairs", "Texts")
_LENGTHS = ("PERIODS", "YEARS", "WHEN", "NUMBERS", "TIMES")
_MARKS = r"[(),@]|\.\.|(?<=[0-9)%])[kKmM]?[xX×][0-9_]+(?=[@,]|$)"


def inputs_of(parameter: Parameter, values: Iterable[object]) -> Iterator[Input]:
    """What is no expression, such as a date, is passed over. Reading the parameter reports what is wrong with it."""
    if parameter.kind.python in _WITHOUT_NUMBERS:
        return
    words = ["today"]
    if parameter.kind.choices:
        words += [*parameter.kind.choices, *WORD_ALIASES, "continuous"]
    own_name = "t" if parameter.kind.placeholder == "EXPR" else ""
    for text in values:
        if isinstance(text, list | tuple):
            yield from inputs_of(parameter, text)
        if not isinstance(text, str):
            continue
        for piece, is_time in _pieces(text):
            try:
                node = parse(piece)
            except BadInput:
                continue
            if node.kind != "name" or node.label not in words:
                # The end of a range decides how many rows there are.
                role = NameRole.COUNT if f"..{piece}" in text else _role(parameter, is_time)
                yield Input(node, role, own_name)


def _pieces(text: str) -> Iterator[tuple[str, bool]]:
    """The text between commas, repeats, @ and .. outside brackets, and whether it follows an @."""
    depth = 0
    start = 0
    is_time = False
    for mark in re.finditer(_MARKS, text):
        if mark[0] == "(":
            depth += 1
        elif mark[0] == ")":
            depth -= 1
        elif not depth:
            yield text[start : mark.start()], is_time
            start = mark.end()
            is_time = is_time or mark[0] == "@"
    yield text[start:], is_time


def _role(parameter: Parameter, is_time: bool) -> NameRole:
    placeholder = parameter.kind.placeholder
    if is_time:
        return NameRole.TERM if placeholder == "FLOWS" else NameRole.COUNT
    if placeholder.startswith("PERCENT"):
        return NameRole.RATE
    if placeholder in _LENGTHS:
        return NameRole.COUNT
    return NameRole.FRACTION if parameter.name in ("force", "accum") else NameRole.AMOUNT
