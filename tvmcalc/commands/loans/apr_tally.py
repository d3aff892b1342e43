"""What counts toward an APR: dated flows, or a loan's payments with its fees."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.loans.amortize import amortize
from tvmcalc.core.loans.apr import Credit
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.credit import dated_credit, loan_credit, stated_payments
from tvmcalc.core.loans.schedule import Dated, Rounding, Schedule
from tvmcalc.core.precision import CENT, ZERO, brief, cents
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.events import Event
from tvmcalc.parameters.report import Standing

from .contracts import LoanOptions, check_within, loan_of, schedule_of
from .payment_numbers import Numbering
from .schedules import loan_standing

# The options that have a meaning for a loan that is known only by its payments.
_WITHOUT_RATE = ("start", "loan-date", "due-day", "round", "unit", "no-adjust")


class Tally(NamedTuple):
    """What is counted toward the APR. `later_fees` and `balloon` are within the credit's total of payments.

    `rebate` is the lender's credit, which has come off the prepaid charges.
    """

    credit: Credit
    later_fees: Decimal = ZERO
    balloon: Decimal = ZERO
    unit: Decimal = CENT
    rebate: Decimal = ZERO
    standing: Callable[[], Standing | None] | None = None


def tally_flows(context: Context, flows: Sequence[Dated], py: Decimal | None) -> Tally:
    """Count dated flows. If everything negative comes first, they are in the lender's signs, and are turned."""
    paid = [day for day, amount in flows if amount < 0]
    received = [day for day, amount in flows if amount > 0]
    if paid and received and max(paid) <= min(received) and max(paid) < max(received):
        context.note("the negative flows all come first, so they are taken as the advances")
        flows = [(day, -amount) for day, amount in flows]
    credit = dated_credit(flows, py)
    _warn_if_not_repaid(context, credit)
    return Tally(credit)


def _warn_if_not_repaid(context: Context, credit: Credit) -> None:
    if credit.total_of_payments < credit.amount_financed:
        context.warn("the payments total less than the amount financed; check that all of them are given")


def tally_loan(
    context: Context, typed: Registers, options: LoanOptions, fees: Sequence[Event], rebate: Decimal
) -> Tally:
    if _is_known_by_payments(context, typed, options):
        if (solved := context.state.solved) in ("n", "pmt") and solved not in typed:
            context.warn(f"{solved} is an earlier answer, and without i it is used as it is; if it is wrong, give it")
        _, loan = loan_of(context, context.registers.only(["n", "pmt"]).updated(typed), options, required=("pv",))
        payments = stated_payments(loan)
        balloon = loan.rounding.money(loan.terms.fv)
        prepaid = ZERO
        schedule = None
    else:
        _, loan = loan_of(context, typed, options)
        schedule = schedule_of(context, loan)
        _note_ending(context, typed, loan, schedule)
        payments = [row.payment for row in schedule.rows]
        balloon = schedule.balloon
        prepaid = schedule.prepaid_interest or ZERO
    if negative := next((fee.value for fee in fees if fee.value < 0), None):
        size = brief(-negative)
        context.warn(f"`fee -{size}` is a charge of {size}; for a lender's credit, type `credit {size}` in its place")
    at_start = loan.rounding.money(sum((abs(fee.value) for fee in fees if _is_at_start(fee, loan)), ZERO))
    charges = []
    if later := [fee for fee in fees if not _is_at_start(fee, loan)]:
        charges = _later_charges(context, loan, later, len(payments))
        payments = [payment + charge for payment, charge in zip(payments, charges, strict=True)]
    rebate = loan.rounding.money(rebate)
    credit = loan_credit(loan, payments, balloon, at_start + prepaid - rebate)
    if credit.prepaid_charges < 0:
        context.note("the credit is more than the charges at the start, so the rest counts as money received")
    elif schedule is None:
        _warn_if_not_repaid(context, credit)
    standing = partial(_standing, loan, schedule, credit.prepaid_charges, charges)
    return Tally(credit, sum(charges, ZERO), balloon, loan.rounding.unit, rebate, standing)


def _standing(loan: Loan, schedule: Schedule | None, at_start: Decimal, charges: Sequence[Decimal]) -> Standing | None:
    """A loan that is known by its payments is owed at the rate that they imply, unless odd days leave that open."""
    if schedule:
        return loan_standing(loan, schedule, at_start, charges)
    if loan.dates and loan.dates.loan_date:
        return None
    terms = loan.terms
    try:
        rate = solve(terms._replace(pmt=-terms.pmt, q=-terms.q, fv=-terms.fv), "i").answer
        implied = loan._replace(terms=terms._replace(i=rate), rounding=Rounding("none"))
        return loan_standing(implied, amortize(implied), at_start, charges)
    except TvmError:
        return None


def _is_known_by_payments(context: Context, typed: Registers, options: LoanOptions) -> bool:
    """Whether the loan has payments but no rate. A rate that the calculator solved for is no term of this loan."""
    registers = context.registers.updated(typed)
    if "pv" not in registers:
        raise BadInput("an APR needs dated flows, or a loan", "Give flows such as 5000@2027-01-10, or set pv, i and n.")
    has_payments = "n" in registers and "pmt" in registers
    needing_rate = [name for name in options.given if name not in _WITHOUT_RATE]
    if "i" in registers:
        return has_payments and not needing_rate and context.state.solved == "i" and "i" not in typed
    if not has_payments:
        raise BadInput("an APR needs the loan's rate or its payments", "Set i, or both n and pmt.")
    if needing_rate:
        raise BadInput(f"`{needing_rate[0]}` needs the loan's rate", "Set i.")
    return True


def _note_ending(context: Context, typed: Registers, loan: Loan, schedule: Schedule) -> None:
    """Say how the loan ends, where n, i and pmt are all given and do not agree."""
    last = schedule.rows[-1]
    if not loan.adjust_last and not schedule.balloon and abs(last.balance) > schedule.payment / 100:
        context.warn(f"at this i the payments leave a balance of {cents(last.balance):,}, which is not counted")
    is_plain = not (loan.extras or loan.rate_changes or loan.missed or loan.minimum or loan.terms.g or loan.terms.q)
    is_off = len(schedule.rows) < loan.terms.n or abs(last.payment - schedule.payment) > schedule.payment / 100
    if is_plain and is_off and loan.solved is None:
        context.note(
            f"at this i the loan ends with {cents(last.payment):,} as payment {last.period:,}; "
            "without i, the payments count as they are given"
        )
        if "i" not in typed and typed.keys() >= {"n", "pv", "pmt"}:
            context.warn(f"the registers' i={brief(loan.terms.i)} is used; to go by the payments, type clear i first")


def _is_at_start(fee: Event, loan: Loan) -> bool:
    if fee.span is None:
        return True
    when = fee.span.first
    if when is None or fee.span.is_range:
        return False
    if isinstance(when, date):
        return loan.dates is not None and when == loan.dates.opening(loan.terms)
    return not when.at(loan.terms.py)


def _later_charges(context: Context, loan: Loan, fees: Sequence[Event], count: int) -> list[Decimal]:
    """What comes with each of `count` payments."""
    numbering = Numbering(loan.terms.py, loan.dates)
    later = numbering.amounts(fees, "fee")
    check_within(context, loan, count, "fee", max(later.numbers, default=0))
    for day, due in numbering.dates_meant(fees, "fee"):
        if day != due:
            context.note(f"the fee of {day} is counted with the payment on {due}; dated flows take any day")
    return [loan.rounding.money(later.at(number)) for number in range(1, count + 1)]
