"""`annuity`."""

from __future__ import annotations

from decimal import Decimal

from tvmcalc.calculator.command import command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import bounded, register_figures
from tvmcalc.calculator.slips import slip_notes
from tvmcalc.core.annuities.annuity import SEARCHED_TERMS, UNKNOWNS, solve_annuity
from tvmcalc.core.annuities.problem import Problem, check_problem
from tvmcalc.core.annuities.stream import payments_total
from tvmcalc.core.errors import BadInput
from tvmcalc.core.precision import ONE, ZERO, brief
from tvmcalc.language.options import EXPLAIN, Option, register_options
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import Registers
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Figure, Result

from .unknowns import SOLVE, check_count, find_unknowns, named_unknowns

_PANEL = "Payments on period boundaries"
_BOUNDARIES = ("term", "first", "early-end")


@command(
    SOLVE,
    Option("at", "TIME", "also give the value at this time, in periods"),
    EXPLAIN,
    *register_options(),
    Option("term", "PERIODS", "when FV is taken, in place of n, defer and hold", _PANEL),
    Option("first", "PERIODS", "when the first payment falls (default 1)", _PANEL),
    Option("early-end", "PERIODS", "how long before the term the last one falls (default 0)", _PANEL),
    examples=[
        "annuity --n 10 --i 5 --pmt 100 --q 100",
        "annuity --pmt 1000 --pv 7721.73 --fv 12577.89",
        "annuity --n 20 --i 5 --pmt 2000 --defer 10 --at 10",
    ],
)
def annuity(given: Given) -> Result:
    """There is no sign convention: pv is what the payments are worth now, and fv what they are worth at the end.

    Leave out any one or two of n, i, pmt, pv and fv to have them solved. With none left out, they are checked.
    """
    named = named_unknowns(given, (*UNKNOWNS, "term"))
    on_boundaries = any(name in given or name in named for name in _BOUNDARIES)
    length = "term" if on_boundaries else "n"
    named = [length if name == "n" else name for name in named]
    typed = given.registers(Registers())
    left_out = [name for name in (length, "i", "pmt", "pv", "fv") if name not in given]
    if typed.problem().endless and "n" not in named and "fv" in given:
        raise BadInput("payments that never end have no future value", "Leave out fv, or set a finite n.")
    unknowns, start = find_unknowns(given, named, left_out)
    registers = start.updated(typed)
    given.use(registers)
    if on_boundaries:
        registers = _on_boundaries(given, registers)
    unknowns = ["n" if name == "term" else name for name in unknowns]
    if set(unknowns) == {"i", "pv", "fv"} and not named:
        return _without_rate(given, registers)
    check_count(unknowns)
    solutions = solve_annuity(registers.problem(), unknowns)
    return _result(given, registers, solutions, unknowns, on_boundaries)


def _on_boundaries(given: Given, registers: Registers) -> Registers:
    """Payments at D … T−E are n = T − E − D + 1 payments in arrears, deferred by D − 1 and held for E."""
    if clash := next((name for name in ("n", "defer", "hold", "timing") if name in given), None):
        raise BadInput(f"--term, --first and --early-end take the place of {clash}", f"Leave out {clash}.")
    first = given.length("first", registers.py) if "first" in given else ONE
    early = given.length("early-end", registers.py) if "early-end" in given else ZERO
    if first < 0 or early < 0:
        raise BadInput("--first and --early-end cannot be negative")
    lengths = {"defer": first - 1, "hold": early}
    if "term" in given:
        lengths["n"] = (term := given.length("term", registers.py)) - early - first + 1
        if lengths["n"] < 1:
            raise BadInput(f"no payment falls from {brief(first)} to {brief(term - early)}", "Lengthen --term.")
    return registers.updated({name: Quantity(value) for name, value in lengths.items()})


def _without_rate(given: Given, registers: Registers) -> Result:
    if "at" in given or "explain" in given:
        raise BadInput("that needs a rate", "Give --i.")
    problem = registers.problem()
    check_problem(problem)
    given.note("there is no rate, so the payments are only counted and summed; --i values them")
    figures = [
        figure._replace(value=None) if figure.key in ("pv", "fv") else figure
        for figure in register_figures(registers, signed=False)
    ]
    return Result("Annuity", [*figures, *_stream_figures(problem, ANSWER)])


def _stream_figures(problem: Problem, role: str) -> list[Figure]:
    grows = bool(problem.g or problem.q) and not problem.endless
    # An n that was solved from rounded values falls just beside a whole number.
    counted = problem._replace(n=round(problem.n, 3)) if grows else problem
    return [
        Figure("total", "Sum of the payments", bounded(payments_total(problem)), role=role),
        Figure("last_payment", "Last payment", bounded(counted.last_payment()) if grows else None),
    ]


def _result(
    given: Given, typed: Registers, solutions: list[Problem], unknowns: list[str], on_boundaries: bool
) -> Result:
    best, listed = solutions[0], [_values(solution) for solution in solutions]
    registers = typed.updated({name: Quantity(getattr(best, name)) for name in unknowns})
    for note in slip_notes(registers, best, next((name for name in ("n", "i") if name in unknowns), "")):
        given.note(note)
    if {"n", "i"} <= set(unknowns):
        given.note(SEARCHED_TERMS)
    for other in listed[1:]:
        given.note("another solution: " + " ".join(f"{name}={brief(other[name] or ZERO)}" for name in unknowns))
    if not unknowns:
        given.note("the values agree")
    if listed[0]["fv"] is None and not best.endless:
        given.note("fv is past the limit of 1e300")
    figures = [
        figure._replace(value=listed[0]["fv"]) if figure.key == "fv" else figure
        for figure in register_figures(registers, unknowns, signed=False)
    ]
    term_role = HIDDEN if not on_boundaries else ANSWER if "n" in unknowns else INPUT
    figures.append(Figure("term", f"{'T':<6} Term", best.horizon, "periods", term_role))
    figures += _stream_figures(best, DETAIL)
    if "at" in given:
        time = given.length("at", best.py)
        figures.append(Figure("at", "", time, "periods", HIDDEN))
        figures.append(Figure("value", f"Value at time {brief(time)}", best.pv * (best.force() * time).exp()))
    explanation = []
    if "explain" in given:
        from tvmcalc.calculator.explain import explain_annuity

        explanation = explain_annuity(best._replace(fv=listed[0]["fv"] or ZERO))
    return Result("Annuity", figures, solutions=listed, explanation=explanation)


def _values(solution: Problem) -> dict[str, Decimal | None]:
    values = {name: getattr(solution, name) for name in UNKNOWNS} | {"term": solution.horizon}
    return values | {"fv": None if solution.endless else bounded(solution.fv)}
