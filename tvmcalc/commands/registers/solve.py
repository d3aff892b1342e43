"""`solve`: the registers, solved for one of them."""

from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Explain, Figures, other_roots_note
from tvmcalc.core.annuities.problem import AMOUNTS, FIVE, TARGETS, Problem
from tvmcalc.core.annuities.solve import Endings, endings
from tvmcalc.core.annuities.solve import solve as solve_problem
from tvmcalc.core.annuities.stream import totals_each_way
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import ZERO, brief, net
from tvmcalc.core.wording import counted, joined
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.state import State
from tvmcalc.output.numbers import display
from tvmcalc.output.result import DETAIL, HIDDEN, Figure, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.registers import TARGET, RegisterGuess, TypedRegisters
from tvmcalc.parameters.report import RegisterReport, echoed

from .checks import register_doubts
from .figures import PERIODS_LABEL, register_figures, register_format

_TARGET = Parameter(TARGET, f"one of {', '.join(TARGETS)}; default: the one that is not set", positional=True)


class SolveReport(RegisterReport):
    """The solved registers. `total_interest` is what a borrower, who receives first, pays, or what a saver earns."""

    solved: str
    roots: tuple[Decimal, ...]
    payments: Decimal
    drop_payment: Decimal | None
    balloon_payment: Decimal | None
    last_payment: Decimal | None
    total_paid: Decimal | None
    total_received: Decimal | None
    total_interest: Decimal | None
    _registers: Registers
    _ending: Endings
    _borrows: bool

    def remembered(self, state: State) -> State:
        return state._replace(registers=self._registers, solved=self.solved, stale=False)


def solve(
    context: Context, *, target: Annotated[str, _TARGET] = "", guess: RegisterGuess = None, typed: TypedRegisters
) -> SolveReport:
    """Money received is positive and money paid is negative.

    The examples are a mortgage, a car lease, savings raised by 3 % a year, and a pension that starts in ten years.
    """
    registers = context.registers.updated(typed)
    if not target:
        target, registers = _unset_target(context, registers)
    registers.require(*(name for name in ("n", "i") if name != target))
    roots = solve_problem(registers.problem(), target, guess.at(target, context) if guess else None)
    others = [name for name in AMOUNTS if name != target]
    if target in AMOUNTS and not registers.only([*others, "q"]):
        context.warn(f"no amount is set, so {target} is 0; give {' or '.join(others)} a value, as in {others[0]}=1000")
    registers = registers.updated({target: Quantity(roots.answer)})
    problem = registers.problem()
    context.note(other_roots_note(target, roots, " %" if REGISTERS[target].kind == "rate" else ""))
    context.messages.add(*register_doubts(registers, problem, target, follows_another=bool(context.state.solved)))
    ending = endings(problem)
    amounts = _amounts(problem, ending)
    borrows = next((amount > 0 for amount in amounts if amount), False)
    paid = received = interest = None
    if amounts:
        paid = sum((-amount for amount in amounts if amount < 0), ZERO)
        received = sum((amount for amount in amounts if amount > 0), ZERO)
        interest = -net(amounts) if borrows else net(amounts)
    grows = bool(problem.g or problem.q) and not problem.endless and problem.n >= 1
    return SolveReport(
        **echoed(registers),
        solved=target,
        roots=roots.all,
        payments=ending.payments,
        drop_payment=bounded(ending.drop),
        balloon_payment=bounded(ending.balloon),
        last_payment=bounded(problem.last_payment()) if grows else None,
        total_paid=bounded(paid),
        total_received=bounded(received),
        total_interest=bounded(interest),
        _registers=registers,
        _ending=ending,
        _borrows=borrows,
    )


def _amounts(problem: Problem, ending: Endings) -> tuple[Decimal, ...]:
    """PV, the payments that are made, summed by direction, and FV; nothing if the payments never end."""
    if problem.endless:
        return ()
    return problem.pv, *totals_each_way(problem._replace(n=ending.full)), ending.part or ZERO, problem.fv


def _unset_target(context: Context, registers: Registers) -> tuple[str, Registers]:
    unset = [name for name in FIVE if name not in registers]
    if len(unset) == 2 and unset[1] == "fv":
        if not registers.problem().endless:
            context.note(f"fv is not set, so it is taken as 0 and {unset[0]} is solved")
        return unset[0], registers.updated({"fv": Quantity(ZERO)})
    if len(unset) != 1:
        found = f"{joined(unset)} are not set" if unset else "n, i, pv, pmt and fv are all set"
        raise BadInput(f"which register is to be solved? {found}", f"Name it, as in: solve {(unset or ['pmt'])[-1]}.")
    return unset[0], registers


@command(
    solve,
    "solve pmt --n 30y --i 6.5 --py 12 --pv 200k",
    "solve pmt --n 3y --i 6 --py 12 --pv 30k --fv -15k --begin",
    "solve fv --n 30y --i 7 --py 12 --pmt -500 --g 3 --every 1y",
    "solve pv --n 20y --i 5 --py 12 --pmt 2000 --defer 10y",
)
def show_solve(report: SolveReport, *, explain: Explain = False) -> Result:
    figure = Figures(report)
    problem = report._registers.problem()
    term, *others = register_figures(report._registers, [report.solved])
    figures = [
        term if problem.has_payments else term._replace(label=PERIODS_LABEL),
        *others,
        figure.hidden("solved"),
        figure.roots(register_format(report.solved)),
        *_ending(report, problem),
        *_totals(report),
    ]
    conclusion = []
    if (reached := report._ending.reached) is not None:
        made = counted(int(report._ending.full), "payment")
        conclusion.append(f"After {made}, interest alone reaches FV, at period {display(reached, 'periods')}.")
    explanation = []
    if explain:
        from .explain import explain_solve

        explanation = explain_solve(problem, report.solved)
    return Result("Register", figures, "answer", conclusion=conclusion, explanation=explanation)


def _ending(report: SolveReport, problem: Problem) -> list[Figure]:
    """How a fractional number of payments can finish, or where growing payments end up."""
    figure = Figures(report)
    ending = report._ending
    figures = [figure("payments", "Payments made", "periods", HIDDEN if ending.part is None else DETAIL)]
    if ending.part is None:
        figures.append(figure.hidden("drop_payment", "money"))
    else:
        figures.append(_closing(figure("drop_payment", "End with"), ending.part, ending.payments, problem))
    if ending.balloon is None or ending.balloon * problem.payment(ending.full - 1) < 0:
        figures.append(figure.hidden("balloon_payment", "money"))
    else:
        balloon = figure("balloon_payment", "Or end with" if ending.part is None else "or with")
        figures.append(_closing(balloon, ending.balloon, ending.full, problem))
    return [*figures, figure("last_payment", "Last payment" if ending.drop is None else "Last full payment")]


def _closing(figure: Figure, amount: Decimal, number: Decimal, problem: Problem) -> Figure:
    """The figure of a closing payment, with how it compares to the regular one that it replaces."""
    size = "smaller" if abs(amount) < abs(problem.payment(number - 1)) else "larger"
    return figure._replace(label=f"{figure.label} a {size} one", remark=f"payment {brief(number, 13)}")


def _totals(report: SolveReport) -> list[Figure]:
    figure = Figures(report)
    is_negative = (report.total_interest or ZERO) < 0
    if not report._borrows:
        return [
            figure("total_paid", "Total paid in"),
            figure("total_received", "Total received"),
            figure("total_interest", "Interest earned", remark="a loss" if is_negative else ""),
        ]
    return [
        figure("total_paid", "Total paid"),
        figure("total_received", "Total received", role=HIDDEN if report.total_received == report.pv else DETAIL),
        figure("total_interest", "Total interest", remark="in your favour" if is_negative else ""),
    ]
