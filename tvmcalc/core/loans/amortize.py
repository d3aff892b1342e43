"""A loan's schedule, from its contract."""

from decimal import Decimal

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.limits import check_rows
from tvmcalc.core.precision import ZERO, brief, digits_lost, precise

from .account import Advance, LoanAccount
from .contract import Loan, check_loan
from .periodic import PeriodicInterest, SinkingFund
from .repayments import Accrual, Repayments, repaying_amount
from .schedule import Schedule, payment_count


def amortize(loan: Loan) -> Schedule:
    loan.rounding.check()
    loan = loan._replace(terms=loan.terms._replace(pv=loan.rounding.money(loan.terms.pv)))
    check_loan(loan)
    with precise(_digits_to_spare(loan)):
        accrual = _accrual(loan)
        loan = _with_payment(loan, accrual)
        if loan.solved == "n":
            loan = _with_term(loan, accrual)
        return _schedule(loan, accrual)


def _digits_to_spare(loan: Loan) -> int:
    """Unrounded schedules must outlast the growth of their own rounding errors."""
    if loan.rounding.mode != "none":
        return 0
    forces = map(loan.terms.convention.force, (loan.terms.i, *loan.rate_changes.values()))
    return digits_lost(max(map(abs, forces)) * loan.terms.horizon)


def _accrual(loan: Loan) -> Accrual:
    if loan.fund_rate is not None:
        return SinkingFund(loan, loan.fund_rate)
    if loan.dates is not None and loan.basis is not None:
        from .daily import DailyInterest

        return DailyInterest(loan, loan.dates, loan.basis)
    return PeriodicInterest(loan)


def _schedule(loan: Loan, accrual: Accrual) -> Schedule:
    lent = loan.terms.pv

    def flat_interest(balance: Decimal, rate: Decimal, start: int, end: int) -> Decimal:
        return accrual.interest(lent, rate, start, end)

    interest = flat_interest if loan.method == "flat" else accrual.interest
    account = LoanAccount(Advance(0, lent), loan.terms.i, interest, loan.rounding, "add")
    repayments = Repayments(loan, accrual)
    rows = repayments.post_to(account)
    schedule = Schedule(repayments.regular, rows, balloon=repayments.balloon(account.balance))
    if loan.dates is not None and loan.odd_days == "prepaid":
        from .daily import prepaid_interest

        return schedule._replace(prepaid_interest=prepaid_interest(loan, loan.dates))
    return schedule


def _with_payment(loan: Loan, accrual: Accrual) -> Loan:
    payment = _solved_payment(loan, accrual) if loan.solved == "pmt" else loan.rounding.payment(loan.terms.pmt)
    if payment < 0:
        raise NoAnswer(f"the first payment would be negative ({brief(payment)})", "Lower fv, or the step q.")
    return loan._replace(terms=loan.terms._replace(pmt=payment))


def _solved_payment(loan: Loan, accrual: Accrual) -> Decimal:
    return loan.rounding.payment(repaying_amount(loan, accrual, loan.repaying, loan.interest_only + 1, loan.terms.pv))


def _with_term(loan: Loan, accrual: Accrual) -> Loan:
    """Find n from the payment. A payment that is a rounded one for a whole term keeps that term: no stray last row."""

    def lasting(payments: Decimal | int) -> Loan:
        return loan._replace(terms=loan.terms._replace(n=Decimal(payments) + loan.interest_only))

    if loan.minimum is not None:
        # It runs on past this until it is repaid.
        return lasting(1)
    try:
        n = accrual.term(loan.terms)
    except NoAnswer:
        if not _may_be_repaid_later(loan):
            raise
        return lasting(_term_with_extras(loan, accrual))
    check_rows(n)
    full = n.to_integral_value()
    may_fit = full >= 1 and not loan.missed and loan.rounding.mode != "none"
    if may_fit and _solved_payment(lasting(full), accrual) == loan.terms.pmt:
        return lasting(full)._replace(solved=None)
    return lasting(payment_count(n))


def _may_be_repaid_later(loan: Loan) -> bool:
    """A payment too small by itself may do with the extras or at a later rate, unless a recast needs its term."""
    if loan.recasts_at_new_rates or (loan.extras and loan.on_extra == "recast"):
        return False
    return bool(loan.extras or loan.rate_changes)


def _term_with_extras(loan: Loan, accrual: Accrual) -> Decimal:
    """A loan that shrinks runs on past this until it is repaid. One that grows to fv ends here."""
    terms = loan.terms
    last_extra = Decimal(max(max(loan.extras.numbers, default=0) - loan.interest_only, 1))
    if terms.pv > terms.fv:
        return last_extra
    force = terms.force()
    early = sum((extra * (-force * terms.payment_time(k - 1)).exp() for k, extra in loan.extras.once.items()), ZERO)
    if early >= terms.pv:
        return last_extra
    helped = terms._replace(pv=terms.pv - early, pmt=terms.pmt + loan.extras.onward.get(1, ZERO))
    return max(accrual.term(helped), last_extra)
