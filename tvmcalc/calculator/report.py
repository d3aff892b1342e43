"""The registers as figures, with what the answer means."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from decimal import Decimal

from tvmcalc.core.annuities.problem import FIVE, Problem
from tvmcalc.core.annuities.solve import Roots, endings
from tvmcalc.core.annuities.stream import payments_total
from tvmcalc.core.limits import MAGNITUDE
from tvmcalc.core.precision import ZERO, brief, net
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.output.result import ANSWER, DETAIL, HIDDEN, INPUT, Figure

KINDS = {"length": "periods", "rate": "rate", "money": "money", "frequency": "periods", "word": "text"}


def register_kind(name: str) -> str:
    return KINDS[REGISTERS[name].kind]


def short_name(name: str) -> str:
    """As on a calculator's keys."""
    return {"py": "P/Y", "cy": "C/Y"}.get(name, name.upper())


def register_value(registers: Registers, name: str) -> Decimal | str:
    value = registers.value(name)
    return "cont" if name == "cy" and Decimal(value).is_infinite() else value


def register_figures(
    registers: Registers, answers: Collection[str] = (), names: Iterable[str] = REGISTERS, signed: bool = True
) -> list[Figure]:
    """The five main registers and every setting off its default are shown. The rest are there for programs."""
    shown, figures = (*FIVE, *registers.unusual()), []
    for name in names:
        role = ANSWER if name in answers else INPUT if name in shown else HIDDEN
        value = None if name in ("n", "i") and name not in registers else register_value(registers, name)
        label = f"{short_name(name):<6} {REGISTERS[name].label}"
        figures.append(Figure(name, label, value, register_kind(name), role, _remark(registers, name, signed)))
    return figures


def _remark(registers: Registers, name: str, signed: bool) -> str:
    value = registers.value(name)
    if isinstance(value, str) or not value:
        return ""
    if value.is_infinite():
        return "for ever" if name == "n" else ""
    if name in ("pv", "pmt", "fv") and signed:
        return "paid" if value < 0 else "received"
    if REGISTERS[name].kind == "length" and registers.py != 1:
        months = 12 * value / registers.py
        count, unit = (
            (months, "month") if months % 12 and abs(months) < 24 and not months % 1 else (months / 12, "year")
        )
        return f"{brief(count, 4)} {unit}{'s' * (count != 1)}"
    return ""


def bounded(value: Decimal | None) -> Decimal | None:
    """A side figure past the limit is left out; it must not cost the user the answer."""
    return None if value is None or (value.is_finite() and abs(value) > MAGNITUDE) else value


def ending_figures(problem: Problem) -> list[Figure]:
    """How a fractional number of payments can finish, or where growing payments end up."""
    ending = endings(problem)
    if ending.drop is None:
        last = bounded(problem.last_payment()) if (problem.g or problem.q) and not problem.endless else None
        return [
            Figure("payments", "Payments made", ending.payments, "periods", HIDDEN),
            *(Figure(key, "", None, role=HIDDEN) for key in ("drop_payment", "balloon_payment")),
            Figure("last_payment", "Last payment", last),
        ]
    count = brief(ending.payments, 13)
    return [
        Figure("payments", "Payments made", ending.payments, "periods"),
        Figure("drop_payment", "End with a smaller one", bounded(ending.drop), remark=f"payment {count}"),
        Figure(
            "balloon_payment",
            "or with a larger one",
            bounded(ending.balloon),
            remark=f"payment {brief(ending.payments - 1, 13)}",
        ),
        Figure(
            "last_payment", "Last full payment", bounded(problem.last_payment()) if problem.g or problem.q else None
        ),
    ]


def total_figures(problem: Problem) -> list[Figure]:
    """What was paid in all, and the interest: paid by a borrower, who receives first, or earned by a saver."""
    paid = received = interest = None
    amounts: tuple[Decimal, ...] = ()
    if not problem.endless:
        ending = endings(problem)
        whole = problem._replace(n=ending.payments - (ending.drop is not None))
        amounts = (problem.pv, payments_total(whole) + (ending.drop or ZERO), problem.fv)
        paid, received = (sum((abs(amount) for amount in amounts if amount * sign > 0), ZERO) for sign in (-1, 1))
        interest = net(amounts)
    borrows = next((amount > 0 for amount in amounts if amount), False)
    return [
        Figure("total_paid", "Total paid" if borrows else "Total paid in", bounded(paid)),
        Figure("total_received", "Total received", bounded(received), role=HIDDEN if borrows else DETAIL),
        Figure(
            "total_interest",
            "Total interest" if borrows else "Interest earned",
            bounded(-interest if borrows and interest else interest),
        ),
    ]


def roots_figure(roots: Roots, kind: str) -> Figure:
    return Figure("roots", "All answers", roots.all, kind, DETAIL if 1 < len(roots.all) < 6 else HIDDEN)


def other_roots_note(name: str, roots: Roots, unit: str = "") -> str | None:
    others = [brief(root) + unit for root in roots.all if root != roots.answer]
    listed = ", ".join(others[:8]) + f" and {len(others) - 8} more" * (len(others) > 8)
    notes = [f"{name} has {len(roots.all)} answers: also {listed}; --guess picks the nearest"] * bool(others)
    notes += [f"{roots.past_limit} more lies past the limit of 1e300"] * bool(roots.past_limit)
    return "; ".join(notes) or None
