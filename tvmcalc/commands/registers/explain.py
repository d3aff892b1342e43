"""The working behind an answer: the rate a period, the formula, the same with numbers, and a timeline."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import endings
from tvmcalc.core.annuities.stream import unit_values
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.numerics.primitives import expm1
from tvmcalc.core.precision import ZERO, brief
from tvmcalc.output.numbers import display, with_unit

from .figures import register_format

_Marks = Mapping[str, Mapping[Decimal, Decimal]]
"""For each row of a timeline, its amounts by time."""

_WIDTH = 78
_MARGIN = 5
_AXIS_WIDTH = 71
_NEVER = Decimal("inf")
_SYMBOLS = {"end": ("a", "j"), "begin": ("ä", "d"), "continuous": ("ā", "δ")}


class _Term(NamedTuple):
    formula: str
    numbers: str


def explain_solve(problem: Problem, target: str) -> list[str]:
    """The working of the register equation, solved for `target`."""
    terms = _stream_terms(problem, target)
    marks = {"PV": {ZERO: problem.pv} if problem.pv else {}, "PMT": _payment_marks(problem)}
    if problem.pv or target == "pv":
        terms.insert(0, _Term("PV", _money(problem.pv)))
    if not problem.endless and (problem.fv or target == "fv"):
        discount = (-problem.force() * problem.horizon).exp()
        terms.append(_Term(f"FV·v^{_horizon_name(problem)}", f"{_money(problem.fv)} × {brief(discount)}"))
        if problem.fv:
            marks["FV"] = {problem.horizon: problem.fv}
    formulas = [term.formula for term in terms] or ["0"]
    numbers = [term.numbers for term in terms] or ["0"]
    found = with_unit(getattr(problem, target), register_format(target))
    if target in ("n", "i", "g"):
        found += ", found as a root of the formula"
    return _sections(
        _rate_lines(problem.i, problem.convention),
        [" + ".join(formulas) + " = 0", *_definitions(problem, target)],
        [*_factor_lines(problem, target), *_wrapped(numbers, "= 0"), f"{target.upper()} = {found}"],
        marks,
    )


def explain_annuity(problem: Problem) -> list[str]:
    """The working of a stream's present and future values."""
    terms = _stream_terms(problem, "pmt")
    formula = ["PV = " + " + ".join(term.formula for term in terms)]
    numbers = _factor_lines(problem, "pmt")
    numbers += _wrapped([f"PV = {terms[0].numbers}", *(term.numbers for term in terms[1:])], f"= {_money(problem.pv)}")
    marks = {"PMT": _payment_marks(problem), "PV": {ZERO: problem.pv}}
    if problem.fv:
        formula.append(f"FV = PV·(1 + j)^{_horizon_name(problem)}")
        numbers.append(f"FV = {_money(problem.pv)} × {brief(problem.fv / problem.pv)} = {_money(problem.fv)}")
        marks["FV"] = {problem.horizon: problem.fv}
    return _sections(_rate_lines(problem.i, problem.convention), formula + _definitions(problem, "pmt"), numbers, marks)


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
    return _sections(_rate_lines(values["i"], convention), formula, numbers, marks)


def _sections(rate: list[str], formula: list[str], numbers: list[str], marks: _Marks) -> list[str]:
    sections = {
        "Rate per period:": rate,
        "Formula:": formula,
        "With the numbers:": numbers,
        "Timeline:": _timeline(marks),
    }
    return [line for title, lines in sections.items() for line in (title, *(f"  {line}" for line in lines))]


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


def _symbols(problem: Problem, target: str) -> list[str]:
    """The factor that multiplies PMT, and the one that multiplies Q if there is a step."""
    if not problem.pmt and not problem.q and target not in ("pmt", "q"):
        return []
    letter, _ = _SYMBOLS[problem.timing]
    term = "∞" if problem.endless else "n"
    symbol = f"(G{letter})({term})" if problem.g else f"{letter}({term})"
    return [symbol, "K"] if problem.q else [symbol]


def _factors(problem: Problem) -> tuple[Decimal, Decimal]:
    return unit_values(problem._replace(defer=ZERO), problem.force(), problem.growth())


def _stream_terms(problem: Problem, target: str) -> list[_Term]:
    wait = _Term("", "")
    if problem.defer:
        wait = _Term("v^m·", f"{brief((-problem.force() * problem.defer).exp())} × ")
    parts = zip(("PMT", "Q"), (problem.pmt, problem.q), _symbols(problem, target), _factors(problem), strict=False)
    return [
        _Term(f"{name}·{wait.formula}{symbol}", f"{_money(size)} × {wait.numbers}{brief(factor)}")
        for name, size, symbol, factor in parts
    ]


def _definitions(problem: Problem, target: str) -> list[str]:
    letter, divisor = _SYMBOLS[problem.timing]
    symbols = _symbols(problem, target)
    lines = []
    step = "k" if problem.every == 1 else f"floor(k/{brief(problem.every)})"
    worth = {"end": "v^(k+1)", "begin": "v^k", "continuous": "v^k·d/δ"}[problem.timing]
    over = "k = 0, 1, 2 …" if problem.endless else "k = 0 … n−1"
    if symbols and problem.g:
        lines.append(f"{symbols[0]} = Σ (1 + g)^{step}·{worth} for {over}")
    elif symbols and not problem.i:
        lines.append(f"{symbols[0]} = n, as j = 0")
    elif symbols:
        numerator = "1" if problem.endless else "(1 − v^n)"
        lines.append(f"{symbols[0]} = {numerator}/{divisor}")
    if len(symbols) == 2:
        standard = f"(I{letter})(n) − {letter}(n) = " if problem.every == 1 and not problem.endless else ""
        lines.append(f"K = {standard}Σ {step}·{worth} for {over}")
    if symbols and problem.timing == "begin":
        lines.append("d = j/(1 + j)")
    if symbols and problem.timing == "continuous":
        lines.append("d = j/(1 + j), δ = ln(1 + j)")
    if problem.defer:
        lines.append(f"m = {brief(problem.defer, 8)} periods deferred")
    if (problem.defer or problem.hold) and not problem.endless:
        lines.append(f"T = defer + n + hold = {brief(problem.horizon, 8)}")
    return lines


def _factor_lines(problem: Problem, target: str) -> list[str]:
    pairs = zip(_symbols(problem, target), _factors(problem), strict=False)
    return [f"{symbol.replace('(n)', f'({brief(problem.n, 8)})')} = {brief(factor)}" for symbol, factor in pairs]


def _wrapped(terms: list[str], ending: str) -> list[str]:
    lines = [terms[0]]
    for piece in (*(f"+ {term}" for term in terms[1:]), ending):
        piece = piece.replace("+ -", "− ")
        if len(lines[-1]) + len(piece) + 3 > _WIDTH:
            lines.append(" ")
        lines[-1] += " " + piece
    return lines


def _money(value: Decimal) -> str:
    return display(value, "money")


def _payment_marks(problem: Problem) -> dict[Decimal, Decimal]:
    """The first two payments and the last. Continuous ones are marked where their period starts."""
    if not (problem.pmt or problem.q) or not problem.n:
        return {}
    ending = endings(problem)
    marks = {problem.payment_time(index): problem.payment(index) for index in (0, 1) if index < ending.payments}
    if problem.endless:
        return marks | {_NEVER: _NEVER}
    last = problem.payment(ending.payments - 1) if ending.drop is None else ending.drop
    return marks | {problem.payment_time(ending.payments - 1): last}


def _timeline(marks: _Marks) -> list[str]:
    """The lines that draw the amounts along an axis of time."""
    times = sorted({ZERO, *(time for amounts in marks.values() for time in amounts)})
    cells = {name: [_amount(amounts.get(time)) for time in times] for name, amounts in marks.items() if amounts}
    cells = {"time": ["∞" if time.is_infinite() else brief(time, 7) for time in times], **cells}
    widths = [max(len(row[index]) for row in cells.values()) + 2 for index in range(len(times))]
    spare = max(0, min(_AXIS_WIDTH - sum(widths), 4 * len(times))) // len(times)
    if spare:
        # An odd width has a middle for the tick.
        widths = [(width + spare) | 1 for width in widths]
    rows = [(name.ljust(_MARGIN) + "".join(map(str.center, row, widths))).rstrip() for name, row in cells.items()]
    # A dotted stretch skips periods.
    links = [
        " ",
        *("─" if later - earlier <= 1 else "┄" for earlier, later in pairwise(times)),
        " ",
    ]
    axis = "".join(
        links[index] * (width // 2) + "┼" + links[index + 1] * ((width - 1) // 2) for index, width in enumerate(widths)
    )
    return [rows[0], (" " * _MARGIN + axis).rstrip(), *rows[1:]]


def _amount(value: Decimal | None) -> str:
    return "…" if value is not None and value.is_infinite() else display(value, "money")
