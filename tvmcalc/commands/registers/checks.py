"""Likely mistakes in the registers. They are computed as typed, with a warning."""

from collections.abc import Iterator

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.messages import Level, Message
from tvmcalc.core.precision import brief
from tvmcalc.language.evaluation.rate_checks import ANNUAL_LOOKING
from tvmcalc.language.quantity import IN_MONTHS, Quantity
from tvmcalc.language.registers import Registers

_LONG_TERM = 100


def register_doubts(registers: Registers, problem: Problem, solved: str = "") -> list[Message]:
    """A warning for each thing in the registers that was probably meant otherwise."""
    return [Message(text, Level.WARNING) for text in _doubts(registers, problem, solved)]


def _doubts(registers: Registers, problem: Problem, solved: str) -> Iterator[str]:
    term = registers.get("n")
    if "py" not in registers and isinstance(term, Quantity) and solved != "n" and not problem.endless:
        if term.kind == IN_MONTHS:
            yield f"py is 1, so {brief(term.months)} months are n={brief(problem.n, 6)}; for monthly payments set py=12"
        elif not term.months and problem.n > _LONG_TERM and problem.i >= ANNUAL_LOOKING and solved != "i":
            yield f"py is 1, so n={brief(problem.n)} is {brief(problem.n)} years; if it is months, set py=12"
    if problem.g and problem.py > 1 and "every" not in registers:
        yield f"g raises every payment, {brief(problem.py)} times a year; for a yearly raise set every=1y"
    if problem.q * problem.pmt < 0 and (problem.endless or problem.last_payment() * problem.pmt < 0):
        yield f"q shrinks the payments past zero; to raise them, type q={brief(-problem.q)}"
    if solved == "pmt" and problem.pv * problem.fv > 0:
        flipped = "fv" if abs(problem.fv) < abs(problem.pv) else "pv"
        both = "received" if problem.pv > 0 else "paid"
        yield f"PV and FV are both {both}; for one each way, type {flipped}={brief(-getattr(problem, flipped))}"
    if problem.endless and problem.fv:
        yield "payments that never end have no future value, so fv plays no part"
