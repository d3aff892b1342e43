"""`plan`: register problems joined end to end, with one unknown."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from math import ceil
from typing import Annotated, NamedTuple

from tvmcalc.commands.figures import Figures, Plot, other_roots_note, table_of, trace, years_and_months
from tvmcalc.commands.registers.figures import each_period, register_format
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest.rates import EFFECTIVE
from tvmcalc.core.limits import within_magnitude
from tvmcalc.core.plans.balances import Stretch, course_of
from tvmcalc.core.plans.phases import Phase, terms
from tvmcalc.core.plans.solve import solve_plan
from tvmcalc.core.precision import ZERO, brief, whole
from tvmcalc.language.registers import REGISTERS
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, Cell, Chart, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import FLAG, RATE
from tvmcalc.parameters.parts import Part, naming
from tvmcalc.parameters.registers import RegisterGuess
from tvmcalc.parameters.report import Report, ReportRow, rows_of

from .phases import GIVEN_PHASES, read_plan

_INFLATION = Parameter(RATE, "the rise in prices, effective a year, for the whole plan")
_SCHEDULE = Parameter(FLAG, "show the balance year by year")
_FLOWS = (Column("paid", "Paid"), Column("received", "Received"), Column("interest", "Interest"))
_BALANCE = Column("balance", "Balance")
_YEARS = (Column("year", "Year", "label"), *_FLOWS, _BALANCE, Column("balance_today", "In today's money"))


class PhaseRow(NamedTuple):
    """Payments that never end have no totals and no closing balance."""

    n: Decimal
    i: Decimal
    pmt: Decimal
    paid: Decimal | None = None
    received: Decimal | None = None
    interest: Decimal | None = None
    balance: Decimal | None = None


class YearRow(ReportRow):
    year: int
    paid: Decimal
    received: Decimal
    interest: Decimal
    balance: Decimal
    balance_today: Decimal | None


class PlanReport(Report):
    """`value` is the register `solved` of the `phase`, counted from 1. `fv` is in the money of its day."""

    value: Decimal
    solved: str
    phase: int
    roots: tuple[Decimal, ...]
    fv: Decimal | None
    fv_today: Decimal | None
    phases: tuple[PhaseRow, ...]
    rows: Sequence[YearRow]
    _phases: Sequence[Phase]
    _stretches: Sequence[Stretch]


def plan(
    context: Context,
    *,
    parts: Annotated[Sequence[Part], GIVEN_PHASES],
    inflation: Annotated[Decimal | None, _INFLATION] = None,
    guess: RegisterGuess = None,
) -> PlanReport:
    """Each phase has the registers, with their usual signs. It takes i, py, cy, quote and timing from the one before.

    Mark one register of one phase with solve. The examples save for a pension, find when the saving can stop, and
    give the pension in today's money.
    """
    price_force = None if inflation is None else EFFECTIVE.checked_force(inflation)
    if len(set(map(str, context.given.get("inflation", ())))) > 1:
        context.warn("a plan has one rate of inflation, so the last one given holds for every phase")
    phases, unknown = read_plan(context, parts, price_force)
    name, place = unknown.name, unknown.places[0]
    if not any(terms([phase._replace(problem=phase.problem._replace(n=Decimal(2)))]) for phase in phases):
        raise BadInput("the plan has no amounts", "Give a phase a pv, a pmt or an fv.")
    with naming(f"phase {place + 1}"):
        roots, searched = solve_plan(phases, unknown, guess.at(name, context) if guess else None)
    context.note(other_roots_note(name, roots, " %" if REGISTERS[name].kind == "rate" else ""))
    if searched:
        context.note(f"{name} was found by a search, which could miss another answer")
    phases = unknown.given(phases, roots.answer)
    if price_force and not any(phase.real for phase in phases):
        _say_inflation_is_idle(context, name, phases[-1])
    stretches, crossing = course_of(phases)
    if crossing:
        when = f"after {_duration(crossing[1])}" if crossing[1] else "at the start"
        context.warn(f"the balance passes through 0 in phase {crossing[0] + 1}, {when}")
    last = stretches[-1]
    fv = None if phases[-1].problem.endless else within_magnitude(last.balance)
    return PlanReport(
        value=roots.answer,
        solved=name,
        phase=place + 1,
        roots=roots.all,
        fv=fv,
        fv_today=None if fv is None or price_force is None else _today(last, price_force),
        phases=tuple(_phase_row(phases[at], list(own)) for at, own in groupby(stretches, lambda each: each.place)),
        rows=_year_rows(stretches, price_force),
        _phases=phases,
        _stretches=stretches,
    )


def _say_inflation_is_idle(context: Context, solved: str, last: Phase) -> None:
    """With no amount in today's money, inflation only restates the final balance, if there is one."""
    text = "inflation does not change this answer, since no amount is in today's money"
    if not last.problem.fv:
        context.warn(f"{text}; for payments that keep up with prices, add the word real to their phase")
    elif solved != "fv":
        context.note(f"{text}; if fv is, add real=fv")


def _today(stretch: Stretch, price_force: Decimal) -> Decimal:
    return stretch.balance * (-price_force * stretch.years).exp()


def _totals(stretches: Sequence[Stretch]) -> list[Decimal]:
    """What was paid, received and earned, and the closing balance."""
    sums = [sum((getattr(each, column.key) for each in stretches), ZERO) for column in _FLOWS]
    return [*sums, stretches[-1].balance]


def _phase_row(phase: Phase, stretches: Sequence[Stretch]) -> PhaseRow:
    problem = phase.problem
    return PhaseRow(problem.n, problem.i, problem.pmt, *(() if problem.endless else _totals(stretches)))


def _year_rows(stretches: Sequence[Stretch], price_force: Decimal | None) -> list[YearRow]:
    keys = [column.key for column in (_YEARS[:-1] if price_force is None else _YEARS)]
    rows = []
    for year, group in groupby(stretches, lambda each: max(ceil(each.years), 1)):
        own = list(group)
        rows.append([year, *_totals(own), *([] if price_force is None else [_today(own[-1], price_force)])])
    return rows_of(YearRow, keys, rows)


@command(
    plan,
    "plan i=6 py=12 n=30y solve pmt then n=25y pmt=4000",
    "plan i=6 py=12 pmt=-1000 solve n then n=25y pmt=4000",
    "plan i=7 py=12 inflation=3 n=30y solve pmt then n=25y pmt=4000 real",
)
def show_plan(report: PlanReport, *, schedule: Annotated[bool, _SCHEDULE] = False, plot: Plot = False) -> Result:
    figure = Figures(report)
    phase = report._phases[report.phase - 1]
    is_last_fv = report.solved == "fv" and report.phase == len(report.phases)
    label = "Final balance" if is_last_fv else REGISTERS[report.solved].label
    if len(report.phases) > 1 and not is_last_fv:
        label += f" in phase {report.phase}"
    repeats_answer = is_last_fv and "fv" not in phase.real
    meaning = _meaning(report.solved, report.value, phase, ("owed", "left") if is_last_fv else ("paid", "received"))
    final = "In the money of its day" if is_last_fv else "Final balance"
    figures = [
        figure("value", label, register_format(report.solved), ANSWER, meaning),
        figure.hidden("solved"),
        figure.hidden("phase", "count"),
        figure.roots(register_format(report.solved)),
        figure("fv", final, role=HIDDEN if repeats_answer or not report.fv else DETAIL),
        figure(
            "fv_today", "In today's money", role=DETAIL if report.fv and (repeats_answer or not is_last_fv) else HIDDEN
        ),
    ]
    years = table_of(report.rows, _YEARS[: len(report.rows[0])], [column.key for column in _FLOWS])
    conclusion = list(_part_period_remarks(report._phases))
    if report.fv is None and (schedule or plot):
        conclusion.append("The balance is followed only until the endless payments start.")
    return Result(
        "Plan",
        figures,
        "table" if schedule else "answer",
        years,
        view=None if schedule else _phase_table(report),
        nested={"phases": [row._asdict() for row in report.phases]},
        charts=[_chart(report)] if plot else [],
        conclusion=conclusion,
    )


def _part_period_remarks(phases: Sequence[Phase]) -> Iterator[str]:
    for number, (problem, *_) in enumerate(phases, 1):
        if problem.has_payments and not problem.endless and problem.timing != "continuous" and whole(problem.n) is None:
            yield f"Phase {number} ends within a period. As in solve, interest runs until its balance is reached."


def _meaning(name: str, value: Decimal, phase: Phase, signs: tuple[str, str]) -> str:
    """`signs` are the words for an amount below 0 and for one above it."""
    if REGISTERS[name].kind == "length":
        return _duration(value / phase.problem.py)
    if REGISTERS[name].kind != "money" or not value:
        return ""
    words = signs[value > 0]
    if name == "pmt":
        words += f" {_how_often(phase)}"
    return f"{words}, in today's money" if ("pmt" if name == "q" else name) in phase.real else words


def _how_often(phase: Phase) -> str:
    problem = phase.problem
    words = each_period(problem.py)
    return f"{words} at first" if problem.g or problem.q else words


def _duration(years: Decimal) -> str:
    if years.is_infinite():
        return "for ever"
    months = 12 * years
    if years % 1 and months.adjusted() < 4 and abs(months - round(months)) < Decimal("1e-9"):
        return years_and_months(round(months))
    return "1 year" if years == 1 else f"{brief(years, 4)} years"


def _phase_table(report: PlanReport) -> Table:
    """What each phase does, in words, beside its figures."""
    rows: list[list[Cell]] = []
    for number, (phase, row) in enumerate(zip(report._phases, report.phases, strict=True), 1):
        problem = phase.problem
        words = f"{number}. {_duration(problem.horizon / problem.py)} at {brief(problem.i, 5)}%"
        times = {"pv": "at the start", "pmt": _how_often(phase)}
        if problem.hold > 0 and not problem.endless:
            times["pmt"] += f" for {_duration(problem.n / problem.py)}"
        if problem.defer > 0:
            times["pmt"] += f" after a wait of {_duration(problem.defer / problem.py)}"
        if number < len(report.phases):
            times["fv"] = "at the end"
        for name, when in times.items():
            if amount := getattr(problem, name):
                size = display(abs(amount), "money").removesuffix(".00")
                words += f", {'pay' if amount < 0 else 'receive'} {size} {when}"
                words += " in today's money" if name in phase.real else ""
        rows.append([words, *row[3:]])
    return Table([Column("phase", "Phase", "text"), *_FLOWS, _BALANCE], rows)


def _chart(report: PlanReport) -> Chart:
    first = report._phases[0]
    points = [Stretch(0, ZERO, ZERO, ZERO, ZERO, -first.problem.pv), *report._stretches]
    years = [point.years for point in points]
    lines = [trace("balance", years, (point.balance for point in points))]
    if first.inflation:
        lines.append(trace("in today's money", years, (_today(point, first.inflation) for point in points)))
    return Chart("Balance", "year", lines)
