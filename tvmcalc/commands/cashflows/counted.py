"""What a file's rows gave toward a yield, and what may be missing from them."""

from decimal import Decimal

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.precision import net
from tvmcalc.language.flows import Payment
from tvmcalc.parameters.flows import CashFlows

STEEP_LOSS = -50
STEEP_LOSS_NOTE = f"the yield is below {STEEP_LOSS} %, so a closing value may be missing"
_CLOSING_HINT = "If the investment is still worth something, type that after the file, as in 52000@today."


# A kind of row, its number of flows, and their total.
Counted = tuple[str, int, Decimal]


def counted(given: CashFlows) -> list[Counted]:
    """By the file's own kinds or else by sign, and then what was typed. Nothing, if no file was read."""
    if given.ledger is None:
        return []
    rows = given.payments[: len(given.payments) - len(given.typed)]
    kinds = given.ledger.kinds or ["Paid" if row.amount < 0 else "Received" for row in rows]
    groups: dict[str, list[Payment]] = {}
    for kind, row in zip(kinds, rows, strict=True):
        groups.setdefault(kind, []).append(row)
    return [
        (kind, sum(row.repeats for row in group), net(row.amount * row.repeats for row in group))
        for kind, group in [*groups.items(), ("Typed", given.typed)]
        if group
    ]


def lacks_closing_value(given: CashFlows) -> bool:
    return given.ledger is not None and not any(payment.amount > 0 for payment in given.typed)


def closing_note(irr: Decimal, given: CashFlows) -> str | None:
    return f"{STEEP_LOSS_NOTE}. {_CLOSING_HINT}" if irr < STEEP_LOSS and lacks_closing_value(given) else None


def explain_no_yield(error: NoAnswer, given: CashFlows) -> None:
    """Turning signs by hand until a yield appears leads to a wrong one, so the hint shows what was summed."""
    if given.ledger is None:
        return
    error.suggestions += tuple(given.ledger.suggestions())
    hints = [given.ledger.advice] if given.ledger.advice else []
    if lacks_closing_value(given) and any(payment.amount < 0 for payment in given.payments):
        hints.append(_CLOSING_HINT)
    if hints:
        error.hint = " ".join(hint[0].upper() + hint[1:].rstrip(".") + "." for hint in hints)
    elif not given.ledger.kinds and not given.ledger.words:
        error.hint += (
            " `paid` and `received` give rows their signs by their words, and `column amount=-TITLE` turns all."
        )
