"""A loan's schedule."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.calculations.report import RegisterReport, for_view
from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.loans.loan import Loan, amortize, lender_interest
from tvmcalc.core.loans.schedule import Rounding, Row, Schedule, combined
from tvmcalc.core.precision import ZERO, cents
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.events import Event, Span, events_kind
from tvmcalc.parameters.kinds import RATE, read_number, read_rate
from tvmcalc.parameters.registers import TypedRegisters

from .payment_numbers import Numbering
from .schedules import MISSED, GivenSchedule, Stretch, chosen_rows, echoed_sizes, outside, sized_terms, stretches

_PANEL = "Events"
_EXTRA = Parameter(
    events_kind("AMOUNT[@K]", read_number), "pay more: 200 with every payment, 5000@24 once, or 200@13..60", _PANEL
)
_RATE_CHANGE = Parameter(
    events_kind("PERCENT@K", read_rate, is_new_rate=True), "a new rate from payment K on, which is recast: 7@61", _PANEL
)
_SINKING_FUND = Parameter(RATE, "pay interest only, and save for the loan at this rate", _PANEL)


class LoanRow(NamedTuple):
    """With a sinking fund, `interest`, `principal` and `balance` are net of the fund."""

    year: int | None
    period: int
    date: date | None
    payment: Decimal
    interest: Decimal
    principal: Decimal
    balance: Decimal
    lender_interest: Decimal | None = None
    deposit: Decimal | None = None
    fund_interest: Decimal | None = None
    fund: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class AmortReport(RegisterReport):
    """The totals are over the payments that were asked for; `payment` and `last_payment` are the whole loan's."""

    payment: Decimal
    payments: int
    last_payment: Decimal
    total_paid: Decimal
    interest: Decimal
    principal: Decimal
    balance: Decimal
    interest_saved: Decimal | None
    payments_saved: int | None
    rows: Sequence[LoanRow]
    _loan: Loan = for_view()
    _chosen: Sequence[Row] = for_view()
    _count: int = for_view()
    _last_date: date | None = for_view()


def amort(
    context: Context,
    *,
    options: GivenSchedule,
    extra: Annotated[Sequence[Event], _EXTRA] = (),
    rate_change: Annotated[Sequence[Event], _RATE_CHANGE] = (),
    missed: Annotated[Sequence[Span], MISSED._replace(panel=_PANEL)] = (),
    sinking_fund: Annotated[Decimal | None, _SINKING_FUND] = None,
    typed: TypedRegisters,
) -> AmortReport:
    """Amounts are sizes: pv is the loan, and fv a balloon or a lease's residual. One of n and pmt is enough."""
    registers, terms = sized_terms(context, context.registers.updated(typed), typed, ("n", "pmt"))
    registers.require("pv", "i")
    if "n" not in registers and "pmt" not in registers:
        raise BadInput("a schedule needs the number of payments or the payment", "Set n or pmt.")
    numbering = Numbering(terms.py, options.start)
    loan = Loan(
        terms,
        solved=next((name for name in ("n", "pmt") if name not in registers), None),
        rounding=Rounding(options.round),
        adjust_last=not options.no_adjust,
        extra_each=sum((abs(event.value) for event in extra if not event.span), ZERO),
        extras=_extras(extra, numbering),
        rate_changes=_rate_changes(rate_change, numbering),
        missed=set(numbering.numbers(missed, "missed")),
        fund_rate=sinking_fund,
    )
    schedule = amortize(loan)
    _check_events(context, loan, len(schedule.rows))
    chosen = chosen_rows(schedule.rows, options, terms.py)
    _note_surprises(context, loan, schedule)
    total = combined(chosen)
    interest_saved, payments_saved = _saved_by_extras(loan, schedule)
    return AmortReport(
        **echoed_sizes(registers),
        payment=schedule.payment,
        payments=len(chosen),
        last_payment=schedule.rows[-1].payment,
        total_paid=total.payment,
        interest=total.interest,
        principal=total.principal,
        balance=total.balance,
        interest_saved=interest_saved,
        payments_saved=payments_saved,
        rows=[_loan_row(loan, stretch) for stretch in stretches(chosen, options, terms)],
        _loan=loan,
        _chosen=chosen,
        _count=len(schedule.rows),
        _last_date=numbering.date_of(len(schedule.rows)),
    )


def _extras(events: Sequence[Event], numbering: Numbering) -> dict[int, Decimal]:
    extras: dict[int, Decimal] = {}
    for amount, span in events:
        for number in numbering.numbers([span] if span else [], "extra"):
            extras[number] = extras.get(number, ZERO) + abs(amount)
    return extras


def _rate_changes(events: Sequence[Event], numbering: Numbering) -> dict[int, Decimal]:
    changes = {}
    for rate, span in events:
        if not span or not span.first or span.last:
            raise BadInput("a rate change needs the payment it starts with", f"Try `rate-change {rate}@61`.")
        changes[numbering.number(span.first, "rate-change", "first")] = rate
    return changes


def _check_events(context: Context, loan: Loan, count: int) -> None:
    for name, numbers in (("extra", loan.extras), ("rate-change", loan.rate_changes), ("missed", loan.missed)):
        if (last := max(numbers, default=0)) > count:
            if loan.solved == "n" or last > loan.terms.n.to_integral_value("ROUND_CEILING"):
                raise outside(f"payment {last} of `{name}`", count)
            context.note(f"the loan is repaid before payment {last} of `{name}`")


def _note_surprises(context: Context, loan: Loan, schedule: Schedule) -> None:
    rows = schedule.rows
    if loan.solved is None and len(rows) > 1 and rows[-1].payment > 2 * rows[-2].payment > 0:
        context.note(f"the payments fall short, so the last one is {cents(rows[-1].payment):,}")
    # The first row of a deferred loan holds the interest of several periods.
    regular = rows[1:] if loan.terms.payment_time(0) > 1 else rows
    if growing := sum(0 < row.payment < row.interest for row in regular):
        periods = f"{growing:,} {'period' if growing == 1 else 'periods'}"
        context.note(f"the balance grows in {periods}, where the payment is less than the interest")


def _saved_by_extras(loan: Loan, schedule: Schedule) -> tuple[Decimal, int] | tuple[None, None]:
    if not loan.extra_each and not loan.extras:
        return None, None
    try:
        plain = amortize(loan._replace(extra_each=ZERO, extras={})).rows
    except (NoAnswer, BadInput):
        return None, None
    return combined(plain).interest - combined(schedule.rows).interest, len(plain) - len(schedule.rows)


def _loan_row(loan: Loan, stretch: Stretch) -> LoanRow:
    total = combined(stretch.rows)
    row = LoanRow(*stretch[:3], total.payment, total.interest, total.principal, total.balance)
    if loan.fund_rate is None:
        return row
    to_lender = lender_interest(loan) * len(stretch.rows)
    return row._replace(
        lender_interest=to_lender,
        deposit=row.payment - to_lender,
        fund_interest=to_lender - row.interest,
        fund=loan.terms.pv - row.balance,
    )
