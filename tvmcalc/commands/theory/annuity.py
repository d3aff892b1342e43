"""`annuity`: a stream of payments, valued or solved as a textbook would."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.commands.figures import Explain, Figures
from tvmcalc.commands.registers.checks import register_doubts
from tvmcalc.commands.registers.figures import register_figures
from tvmcalc.core.annuities.annuity import ANNUITY_UNKNOWNS, SEARCHED_TERMS, solve_annuity
from tvmcalc.core.annuities.problem import Problem, check_problem
from tvmcalc.core.annuities.stream import payments_total
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import ONE, ZERO, brief
from tvmcalc.language.quantity import Quantity, in_periods
from tvmcalc.language.registers import Registers
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter, described_record
from tvmcalc.parameters.kinds import LENGTH
from tvmcalc.parameters.registers import TypedRegisters
from tvmcalc.parameters.report import RegisterReport, echoed

from .unknowns import check_two_at_most, solve_parameter, values_to_find

_PANEL = "Payments on period boundaries"
_TERM = Parameter(LENGTH, "when FV is taken, in place of n, defer and hold", _PANEL)
_EARLY_END = Parameter(LENGTH, "how long before the term the last one falls (default 0)", _PANEL)
_AT = Parameter(LENGTH, "also give the value at this time, in periods", placeholder="TIME")


class _Boundaries(NamedTuple):
    term: Annotated[Quantity | None, _TERM] = None
    first: Annotated[Quantity | None, Parameter(LENGTH, "when the first payment falls (default 1)", _PANEL)] = None
    early_end: Annotated[Quantity | None, _EARLY_END] = None


class AnnuityReport(RegisterReport):
    """A valued stream. Without a rate there are no `solutions`: the payments are only counted and summed."""

    total: Decimal | None
    last_payment: Decimal | None
    term: Decimal | None = None
    at: Decimal | None = None
    value: Decimal | None = None
    solutions: tuple[Mapping[str, Decimal | None], ...] = ()
    explanation: tuple[str, ...] = ()
    _registers: Registers
    _unknowns: Sequence[str] = ()
    _on_boundaries: bool = False


def annuity(
    context: Context,
    *,
    solve: Annotated[tuple[str, ...], solve_parameter((*ANNUITY_UNKNOWNS, "term"))] = (),
    at: Annotated[Quantity | None, _AT] = None,
    typed: TypedRegisters,
    boundaries: Annotated[_Boundaries, described_record(_Boundaries)],
) -> AnnuityReport:
    """There is no sign convention: pv is what the payments are worth now, and fv what they are worth at the end.

    Leave out any one or two of n, i, pmt, pv and fv to have them solved. With none left out, they are checked.
    """
    on_boundaries = any(boundaries) or "term" in solve
    length = "term" if on_boundaries else "n"
    named = [length if name == "n" else name for name in solve]
    if typed.problem().endless and "n" not in named and "fv" in typed:
        raise BadInput("payments that never end have no future value", "Leave out fv, or set a finite n.")
    given = [*typed, "term"] if boundaries.term else [*typed]
    unknowns, registers = values_to_find(context, typed, named, (length, "i", "pmt", "pv", "fv"), given)
    if on_boundaries:
        registers = _on_boundaries(registers, boundaries)
    unknowns = ["n" if name == "term" else name for name in unknowns]
    if set(unknowns) == {"i", "pv", "fv"} and not named:
        if at:
            raise BadInput("that needs a rate", "Give `i`.")
        return _without_rate(context, registers)
    check_two_at_most(unknowns)
    solutions = solve_annuity(registers.problem(), unknowns)
    best = solutions[0]
    listed = tuple(map(_values, solutions))
    registers = registers.updated({name: Quantity(getattr(best, name)) for name in unknowns})
    context.messages.add(*register_doubts(registers, best, next((name for name in ("n", "i") if name in unknowns), "")))
    _note_solutions(context, unknowns, listed)
    if listed[0]["fv"] is None and not best.endless:
        context.note("fv is past the limit of 1e300")
    time = in_periods(at, best.py, "`at`") if at else None
    return AnnuityReport(
        **echoed(registers, fv=listed[0]["fv"]),
        total=bounded(payments_total(best)),
        last_payment=_last_payment(best),
        term=best.horizon,
        at=time,
        value=None if time is None else best.pv * (best.force() * time).exp(),
        solutions=listed,
        _registers=registers,
        _unknowns=unknowns,
        _on_boundaries=on_boundaries,
    )


def _on_boundaries(registers: Registers, boundaries: _Boundaries) -> Registers:
    """Set n, defer and hold: payments at D … T−E are T − E − D + 1 in arrears, deferred by D − 1 and held for E."""
    if clash := next((name for name in ("n", "defer", "hold", "timing") if name in registers), None):
        raise BadInput(f"`term`, `first` and `early-end` take the place of {clash}", f"Leave out {clash}.")
    first = in_periods(boundaries.first, registers.py, "`first`") if boundaries.first else ONE
    early = in_periods(boundaries.early_end, registers.py, "`early-end`") if boundaries.early_end else ZERO
    if first < 0 or early < 0:
        raise BadInput("`first` and `early-end` cannot be negative")
    lengths = {"defer": first - 1, "hold": early}
    if boundaries.term:
        term = in_periods(boundaries.term, registers.py, "`term`")
        lengths["n"] = term - early - first + 1
        if lengths["n"] < 1:
            raise BadInput(f"no payment falls from {brief(first)} to {brief(term - early)}", "Lengthen `term`.")
    return registers.updated({name: Quantity(value) for name, value in lengths.items()})


def _without_rate(context: Context, registers: Registers) -> AnnuityReport:
    problem = registers.problem()
    check_problem(problem)
    context.note("there is no rate, so the payments are only counted and summed; `i` values them")
    return AnnuityReport(
        **echoed(registers, pv=None, fv=None),
        total=bounded(payments_total(problem)),
        last_payment=_last_payment(problem),
        _registers=registers,
    )


def _last_payment(problem: Problem) -> Decimal | None:
    if problem.endless or not (problem.g or problem.q) or round(problem.n, 3) < 1:
        return None
    # An n that was solved from rounded values falls just beside a whole number.
    return bounded(problem._replace(n=round(problem.n, 3)).last_payment())


def _note_solutions(context: Context, unknowns: list[str], listed: tuple[dict[str, Decimal | None], ...]) -> None:
    if {"n", "i"} <= set(unknowns):
        context.note(SEARCHED_TERMS)
    for other in listed[1:]:
        context.note("another solution: " + " ".join(f"{name}={brief(other[name] or ZERO)}" for name in unknowns))
    if not unknowns:
        context.note("the values agree")


def _values(solution: Problem) -> dict[str, Decimal | None]:
    values = {name: getattr(solution, name) for name in ANNUITY_UNKNOWNS} | {"term": solution.horizon}
    return values | {"fv": None if solution.endless else bounded(solution.fv)}


@command(
    annuity,
    "annuity --n 10 --i 5 --pmt 100 --q 100",
    "annuity --pmt 1000 --pv 7721.73 --fv 12577.89",
    "annuity --n 20 --i 5 --pmt 2000 --defer 10 --at 10",
)
def show_annuity(report: AnnuityReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    valued = bool(report.solutions)
    registers = register_figures(report._registers, report._unknowns, signed=False)
    figures = [register._replace(value=getattr(report, register.key)) for register in registers]
    if valued:
        role = ANSWER if "n" in report._unknowns else INPUT
        figures.append(figure("term", f"{'T':<6} Term", "periods", role if report._on_boundaries else HIDDEN))
    has_part = report.n is not None and report.n.is_finite() and bool(round(report.n, 3) % 1)
    remark = "with part of one" if has_part else ""
    figures.append(figure("total", "Sum of the payments", role=DETAIL if valued else ANSWER, remark=remark))
    figures.append(figure("last_payment", "Last full payment" if has_part else "Last payment"))
    if report.at is not None:
        figures += [figure.hidden("at", "periods"), figure("value", f"Value at time {brief(report.at)}")]
    explanation = []
    if explain:
        from tvmcalc.commands.registers.explain import explain_annuity

        if not valued:
            raise BadInput("that needs a rate", "Give `i`.")
        explanation = explain_annuity(report._registers.problem()._replace(fv=report.fv or ZERO))
    return Result("Annuity", figures, solutions=report.solutions, explanation=explanation)
