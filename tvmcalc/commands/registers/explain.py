"""The working behind an answer: the rate a period, the formula, the same with numbers, and a timeline."""

import sys
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tvmcalc.commands.figures import titled
from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import Endings, endings
from tvmcalc.core.annuities.stream import unit_values
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import INFINITY, ONE, ZERO, brief
from tvmcalc.output.numbers import display, with_unit
from tvmcalc.output.streams import terminal_width

from .figures import register_format

_Marks = Mapping[str, Mapping[Decimal, Decimal]]
"""For each row of a timeline, its amounts by time."""

_WIDEST = 80
_INDENT = 2
_MARGIN = 5
_SYMBOLS = {"end": ("a", "j"), "begin": ("ä", "d"), "continuous": ("ā", "δ")}


class _Working(NamedTuple):
    """A sum of terms, in symbols and in numbers, with what its factors mean and what they come to."""

    formulas: list[str]
    numbers: list[str]
    definitions: list[str]
    factors: list[str]


def explain_solve(problem: Problem, target: str) -> list[str]:
    """The working of the register equation, solved for `target`."""
    formulas, numbers, definitions, factors = _stream_working(problem, target)
    ending = endings(problem)
    marks = {"PV": {ZERO: problem.pv} if problem.pv else {}, "PMT": _payment_marks(problem, ending)}
    if problem.pv or target == "pv":
        formulas.insert(0, "PV")
        numbers.insert(0, _money(problem.pv))
    if not problem.endless and (problem.fv or target == "fv"):
        formulas.append(f"FV·v^{_horizon_name(problem)}")
        numbers.append(f"{_money(problem.fv)} × {brief((-problem.force() * problem.horizon).exp())}")
        end = problem.horizon if ending.drop is None else problem._replace(n=ending.payments).horizon
        marks["FV"] = {end if ending.reached is None else ending.reached: problem.fv} if problem.fv else {}
    found = with_unit(getattr(problem, target), register_format(target))
    if target in ("n", "i", "g"):
        found += ", found as a root of the formula"
    formula = [" + ".join(formulas or ["0"]) + " = 0", *definitions]
    worked = [*factors, *_wrapped(numbers or ["0"], "= 0"), f"{target.upper()} = {found}"]
    return _sections(problem.i, problem.convention, formula, worked, marks) + _timeline_remarks(problem, ending)


def explain_annuity(problem: Problem) -> list[str]:
    """The working of a stream's present and future values."""
    formulas, numbers, definitions, factors = _stream_working(problem, "pmt")
    formula = ["PV = " + " + ".join(formulas)]
    worked = factors + _wrapped([f"PV = {numbers[0]}", *numbers[1:]], f"= {_money(problem.pv)}")
    # In the register equation the payments stand against their value.
    ending = endings(problem._replace(pv=-problem.pv, fv=ZERO))
    marks = {"PMT": _payment_marks(problem, ending), "PV": {ZERO: problem.pv}}
    if problem.fv:
        formula.append(f"FV = PV·(1 + j)^{_horizon_name(problem)}")
        growth = (problem.force() * problem.horizon).exp()
        worked.append(f"FV = {_money(problem.pv)} × {brief(growth)} = {_money(problem.fv)}")
        marks["FV"] = {problem.horizon: problem.fv}
    formula += definitions
    return _sections(problem.i, problem.convention, formula, worked, marks) + _timeline_remarks(problem, ending)


def explain_lump(values: Mapping[str, Decimal], at: Decimal, convention: Convention) -> list[str]:
    """The working of a single amount's present and future values."""
    force = convention.force(values["i"])
    n = values["n"]
    amount = values["amount"]
    numbers = [
        f"PV = {_money(amount)} × {brief((-force * at).exp())} = {_money(values['pv'])}",
        f"FV = {_money(amount)} × {brief((force * (n - at)).exp())} = {_money(values['fv'])}",
    ]
    formula = [f"PV = A·v^t, for an amount A at t = {brief(at, 8)}", f"FV = A·(1 + j)^(n − t), n = {brief(n, 8)}"]
    marks = {"A": {at: amount}, "PV": {ZERO: values["pv"]}, "FV": {n: values["fv"]}}
    return _sections(values["i"], convention, formula, numbers, marks)


def _sections(rate: Decimal, convention: Convention, formula: list[str], worked: list[str], marks: _Marks) -> list[str]:
    sections = {"Rate per period": _rate_lines(rate, convention), "Formula": formula, "With the numbers": worked}
    return titled({**sections, "Timeline": _timeline(marks)})


def _rate_lines(rate: Decimal, convention: Convention) -> list[str]:
    py, cy, quote = convention
    force = convention.force(rate)
    fraction = brief(rate / 100)
    if cy.is_infinite():
        working = f"e^({fraction}/{brief(py)}) − 1 = "
    elif quote == "discount":
        working = f"(1 − {fraction}/{brief(cy)})^(−{brief(cy)}/{brief(py)}) − 1 = "
    elif cy != py:
        working = f"(1 + {fraction}/{brief(cy)})^({brief(cy)}/{brief(py)}) − 1 = "
    elif py != 1:
        working = f"{brief(rate)} % / {brief(py)} = "
    else:
        working = ""
    return [f"j = {working}{brief(100 * expm1(force))} %", f"v = 1/(1 + j) = {brief((-force).exp())}"]


def _horizon_name(problem: Problem) -> str:
    return "T" if problem.defer or problem.hold else "n"


def _stream_working(problem: Problem, target: str) -> _Working:
    """The term of PMT, and that of Q if there is a step. There are none if nothing is paid."""
    working = _Working([], [], [], [])
    if problem.has_payments or target in ("pmt", "q"):
        letter, _ = _SYMBOLS[problem.timing]
        symbol = (f"(G{letter})" if problem.g else letter) + ("(∞)" if problem.endless else "(n)")
        level, stepped = unit_values(problem._replace(defer=ZERO), problem.force(), problem.growth())
        terms = [("PMT", problem.pmt, symbol, level)]
        if problem.q:
            terms.append(("Q", problem.q, "K", stepped))
        wait = f"{brief((-problem.force() * problem.defer).exp())} × " if problem.defer else ""
        for name, size, factor, value in terms:
            working.formulas.append(f"{name}·v^m·{factor}" if wait else f"{name}·{factor}")
            working.numbers.append(f"{_money(size)} × {wait}{brief(value)}")
            working.factors.append(f"{factor.replace('(n)', f'({brief(problem.n, 8)})')} = {brief(value)}")
        working.definitions.extend(_definitions(problem, symbol))
    if problem.defer:
        working.definitions.append(f"m = {brief(problem.defer, 8)} periods deferred")
    if (problem.defer or problem.hold) and not problem.endless:
        working.definitions.append(f"T = defer + n + hold = {brief(problem.horizon, 8)}")
    return working


def _definitions(problem: Problem, symbol: str) -> Iterator[str]:
    letter, divisor = _SYMBOLS[problem.timing]
    step = "k" if problem.every == 1 else f"floor(k/{brief(problem.every)})"
    worth = {"end": "v^(k+1)", "begin": "v^k", "continuous": "v^k·d/δ"}[problem.timing]
    over = "k = 0, 1, 2 …" if problem.endless else "k = 0 … n−1"
    if problem.g:
        yield f"{symbol} = Σ (1 + g)^{step}·{worth} for {over}"
    elif not problem.i:
        yield f"{symbol} = n, as j = 0"
    else:
        yield f"{symbol} = {'1' if problem.endless else '(1 − v^n)'}/{divisor}"
    if problem.q:
        standard = f"(I{letter})(n) − {letter}(n) = " if problem.every == 1 and not problem.endless else ""
        yield f"K = {standard}Σ {step}·{worth} for {over}"
    if problem.timing != "end":
        yield "d = j/(1 + j)" if problem.timing == "begin" else "d = j/(1 + j), δ = ln(1 + j)"


def _room() -> int:
    """The columns that a section's line may fill."""
    return min(_WIDEST, terminal_width(sys.stdout)) - _INDENT


def _wrapped(terms: list[str], ending: str) -> list[str]:
    lines = [terms[0]]
    for piece in (*(f"+ {term}" for term in terms[1:]), ending):
        piece = piece.replace("+ -", "− ")
        if len(lines[-1]) + len(piece) + 3 > _room():
            lines.append(" ")
        lines[-1] += " " + piece
    return lines


def _money(value: Decimal | None) -> str:
    return "…" if value == INFINITY else display(value, "money")


def _payment_marks(problem: Problem, ending: Endings) -> dict[Decimal, Decimal]:
    """The first two payments and the last."""
    if not problem.has_payments:
        return {}
    indexes = (ZERO, ONE) if problem.endless or ending.part is not None else (ZERO, ONE, ending.full - 1)
    marks = {problem.payment_time(index): problem.payment(index) for index in indexes if 0 <= index < ending.full}
    if problem.endless:
        marks[INFINITY] = INFINITY
    elif ending.part is not None:
        marks[problem.payment_time(ending.full)] = ending.part
    return marks


def _timeline_remarks(problem: Problem, ending: Endings) -> list[str]:
    """What a reader needs to square the timeline with the formula."""
    remarks = []
    if problem.has_payments and problem.timing == "continuous":
        remarks.append("  Each payment is spread over the period that starts at its mark.")
    if ending.reached is not None:
        remarks.append("  n is not whole: after the full payments, interest alone reaches FV.")
    elif ending.part is not None:
        remarks.append("  n is not whole: it is rounded up here, and the last payment is adjusted.")
    return remarks


def _timeline(marks: _Marks) -> list[str]:
    """The lines that draw the amounts along an axis of time."""
    times = sorted({ZERO, *(time for amounts in marks.values() for time in amounts)})
    cells = {name: [_money(amounts.get(time)) for time in times] for name, amounts in marks.items() if amounts}
    cells = {"time": ["∞" if time.is_infinite() else brief(time, 7) for time in times], **cells}
    widths = [max(len(row[index]) for row in cells.values()) + 2 for index in range(len(times))]
    spare = max(0, min((_room() - _MARGIN - sum(widths)) // len(times) - 1, 4))
    if spare:
        # An odd width has a middle for the tick.
        widths = [(width + spare) | 1 for width in widths]
    rows = [(name.ljust(_MARGIN) + "".join(map(str.center, row, widths))).rstrip() for name, row in cells.items()]
    # A dotted stretch skips periods.
    links = [" ", *("─" if later - earlier <= 1 else "┄" for earlier, later in pairwise(times)), " "]
    axis = "".join(
        links[index] * (width // 2) + "┼" + links[index + 1] * ((width - 1) // 2) for index, width in enumerate(widths)
    )
    return [rows[0], (" " * _MARGIN + axis).rstrip(), *rows[1:]]
