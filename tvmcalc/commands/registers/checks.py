"""Likely mistakes in the registers. They are computed as typed, with a message that says what else to type."""

from decimal import Decimal

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.messages import Level, Message
from tvmcalc.core.precision import brief
from tvmcalc.language.evaluation.rate_checks import ANNUAL_LOOKING, LONG_TERM
from tvmcalc.language.quantity import IN_MONTHS, Quantity
from tvmcalc.language.registers import Registers

# A lease's money factor is its rate in percent a year over 2400.
_MONEY_FACTOR = 2400
_MONEY_FACTORS = (Decimal("0.0001"), Decimal("0.01"))


def register_doubts(
    registers: Registers, problem: Problem, solved: str = "", follows_another: bool = False
) -> list[Message]:
    """A warning for each thing in the registers that was probably meant otherwise, and a note where it only may be.

    `solved` is the unknown. Without it, the payment may be yet to be found. If the problem `follows_another`, a
    register may be left from that one.
    """
    pays = problem.has_payments or solved in ("", "pmt", "q")
    doubts = (
        _term_doubt(registers, problem, solved, pays),
        _money_factor_doubt(registers, problem) if pays and solved != "i" else None,
        _growth_doubt(registers, problem, solved) if pays else None,
        _step_doubt(problem, solved),
        _ends_doubt(problem, solved, follows_another),
    )
    return [doubt for doubt in doubts if doubt]


def _warning(text: str, is_likely: bool = True) -> Message:
    return Message(text, Level.WARNING if is_likely else Level.NOTE)


def _term_doubt(registers: Registers, problem: Problem, solved: str, pays: bool) -> Message | None:
    term = registers.get("n")
    if "py" in registers or not isinstance(term, Quantity) or solved == "n" or problem.endless:
        return None
    if term.kind == IN_MONTHS and pays:
        months = brief(term.months)
        return _warning(f"py is 1, so {months} months are n={brief(problem.n, 6)}; for monthly payments set py=12")
    if not term.months and problem.n > LONG_TERM and problem.i >= ANNUAL_LOOKING and solved != "i":
        return _warning(f"py is 1, so n={brief(problem.n)} is {brief(problem.n)} years; if it is months, set py=12")
    return None


def _money_factor_doubt(registers: Registers, problem: Problem) -> Message | None:
    """A tiny rate on what has the shape of a lease: monthly payments that leave part of PV."""
    is_lease = 0 < abs(problem.fv) < abs(problem.pv) and (problem.py == 12 or "py" not in registers)
    if not is_lease or not _MONEY_FACTORS[0] <= problem.i < _MONEY_FACTORS[1]:
        return None
    monthly = "" if problem.py == 12 else " py=12"
    return _warning(
        f"if {brief(problem.i)} is a lease's money factor, the rate is {_MONEY_FACTOR} times that; "
        f"type i={brief(problem.i * _MONEY_FACTOR)}{monthly}"
    )


def _growth_doubt(registers: Registers, problem: Problem, solved: str) -> Message | None:
    if not problem.g or problem.py <= 1 or "every" in registers:
        return None
    verb, noun = ("raises", "raise") if problem.g > 0 else ("lowers", "cut")
    return _warning(
        f"g {verb} every payment, {brief(problem.py)} times a year; for a yearly {noun} set every=1y",
        is_likely=solved != "g" and abs(problem.g) >= ANNUAL_LOOKING,
    )


def _step_doubt(problem: Problem, solved: str) -> Message | None:
    if problem.q * problem.pmt >= 0:
        return None
    crosses = problem.endless or problem.last_payment() * problem.pmt < 0
    if solved == "q":
        return Message("q shrinks the payments past zero, so the later ones go the other way") if crosses else None
    advice = f"to raise them, type q={brief(-problem.q)}"
    if crosses:
        return _warning(f"q shrinks the payments past zero; {advice}")
    if problem.q < 0:
        return None
    # Loans are often repaid by falling payments; deposits are seldom planned to fall.
    return _warning(f"payments made are negative, so q={brief(problem.q)} shrinks them; {advice}", problem.pv <= 0)


def _ends_doubt(problem: Problem, solved: str, follows_another: bool) -> Message | None:
    if problem.endless and problem.fv:
        return _warning(
            "payments that never end have no future value, so fv plays no part; to count it, set a finite n"
        )
    if solved != "pmt" or problem.pv * problem.fv <= 0:
        return None
    flipped = "fv" if abs(problem.fv) < abs(problem.pv) else "pv"
    both = "received" if problem.pv > 0 else "paid"
    left = "if one is left from the last problem, set it to 0; " if follows_another else ""
    turned = f"{flipped}={brief(-getattr(problem, flipped))}"
    return _warning(f"PV and FV are both {both}; {left}for one each way, type {turned}")
