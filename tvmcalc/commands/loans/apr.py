"""`apr`: the annual percentage rate of dated flows, or of a loan and its fees."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Annotated, Literal, NamedTuple, get_args

from tvmcalc.commands.figures import Figures, other_roots_note
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.loans.apr import Credit, eu_apr, us_apr, within_tolerance
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.credit import dated_credit, loan_credit, stated_payments
from tvmcalc.core.loans.schedule import Dated, Schedule
from tvmcalc.core.precision import CENT, ZERO, brief, cents
from tvmcalc.core.wording import counted
from tvmcalc.language.quantity import Payment
from tvmcalc.language.registers import Registers
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, INPUT, Figure, Result, Role
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.events import Event, events_kind, read_amount
from tvmcalc.parameters.kinds import MONEY, PATH, RATE, choice
from tvmcalc.parameters.ledgers import GivenLedgerOptions, payments_in
from tvmcalc.parameters.payments import PAYMENTS
from tvmcalc.parameters.registers import RateGuess, TypedRegisters
from tvmcalc.parameters.report import Report, Standing

from .contracts import GivenLoan, LoanOptions, check_within, loan_of, schedule_of
from .dated_amounts import on_their_dates
from .payment_numbers import Numbering
from .schedules import loan_standing, money_format

Jurisdiction = Literal["us", "eu"]

_FLOWS = Parameter(PAYMENTS, "5000@2027-01-10 -230x24@2027-02-10: advances are positive", positional=True)
_FILE = Parameter(PATH, "read the flows from a file (- is standard input), beside any that are typed")
_FEE = Parameter(events_kind("AMOUNT[@K]", read_amount), "a charge: 500 at the start, or 25@1..80 with those payments")
_CREDIT = Parameter(MONEY._replace(read=read_amount), "a lender's credit, which lowers the charges at the start")
_RULE = Parameter(choice("rule", get_args(Jurisdiction)), "make this one the answer")
_DISCLOSED = Parameter(RATE, "the lender's APR, to hold against the US tolerance")
_SOLVERS = {"us": us_apr, "eu": eu_apr}
# The options that have a meaning for a loan that is known only by its payments.
_WITHOUT_RATE = ("start", "loan-date", "due-day", "round", "unit", "no-adjust")


class _Tally(NamedTuple):
    """What is counted toward the APR. `later_fees` and `balloon` are within the credit's total of payments.

    `rebate` is the lender's credit, which has come off the prepaid charges.
    """

    credit: Credit
    later_fees: Decimal = ZERO
    balloon: Decimal = ZERO
    unit: Decimal = CENT
    rebate: Decimal = ZERO
    standing: Callable[[], Standing] | None = None


class AprReport(Report):
    """The rates by both rules. `apr` is that of the `rule`, if one was given. `first_period` is in unit periods."""

    apr: Decimal | None
    apr_us: Decimal | None
    apr_eu: Decimal | None
    amount_financed: Decimal
    finance_charge: Decimal
    total_of_payments: Decimal
    unit_period: str
    first_period: Decimal
    rule: Jurisdiction | None
    disclosed: Decimal | None
    tolerance: Decimal | None
    within_tolerance: bool | None
    _tally: _Tally

    def standing(self) -> Standing | None:
        return self._tally.standing() if self._tally.standing else None


def apr(
    context: Context,
    *,
    flows: Annotated[Sequence[Payment] | None, _FLOWS] = None,
    file: Annotated[str | None, _FILE] = None,
    fee: Annotated[Sequence[Event], _FEE] = (),
    credit: Annotated[Decimal, _CREDIT] = ZERO,
    rule: Annotated[Jurisdiction | None, _RULE] = None,
    disclosed: Annotated[Decimal | None, _DISCLOSED] = None,
    guess: RateGuess = None,
    typed: TypedRegisters,
    options: GivenLoan,
    reader: GivenLedgerOptions,
) -> AprReport:
    """Give dated flows, where `py` spaces repeats and is the unit period; or a loan as amort takes it, and its fees.

    A loan without i is n payments of pmt, as they are. The figures follow the arithmetic of 12 CFR 1026, Appendix J,
    and of Directive 2008/48/EC, Annex I. They do not show that a loan complies with either.
    """
    if disclosed is not None and rule == "eu":
        raise BadInput("`disclosed` does not go with `rule eu`: the tolerance is the US rule's")
    loan_names = [*typed.without("py"), *options.given]
    if fee:
        loan_names.append("fee")
    if credit:
        loan_names.append("credit")
    has_flows = flows is not None or file is not None or reader.chooses_rows
    if not has_flows and (loan_names or "pv" in context.registers or not context.stdin_free):
        tally = _tally_loan(context, typed, options, fee, abs(credit))
    elif loan_names:
        raise BadInput(
            f"`{loan_names[0]}` describes a loan, and does not go with flows",
            "Give either the flows, with charges among them as negative amounts, or the loan's terms.",
        )
    else:
        payments = list(flows or ())
        if file is not None or reader.chooses_rows or not payments:
            ledger = reader.ledger(context, "-" if file is None else file, payments, investor=False)
            payments += payments_in(ledger, context)
        dated = on_their_dates(payments, context.registers.updated(typed))
        tally = _tally_flows(context, dated, typed.py if "py" in typed else None)
    return _report(context, tally, rule, disclosed, guess)


def _report(
    context: Context, tally: _Tally, rule: Jurisdiction | None, disclosed: Decimal | None, guess: Decimal | None
) -> AprReport:
    credit = tally.credit
    rates = {law: _rate(context, credit, law, guess, is_needed=rule in (None, law)) for law in get_args(Jurisdiction)}
    verdict = None
    if disclosed is not None:
        verdict = within_tolerance(rates["us"] or ZERO, disclosed, credit.tolerance)
    return AprReport(
        apr=rates.get(rule),
        apr_us=rates["us"],
        apr_eu=rates["eu"],
        amount_financed=credit.amount_financed,
        finance_charge=credit.total_of_payments - credit.amount_financed,
        total_of_payments=credit.total_of_payments,
        unit_period=credit.unit_period,
        first_period=min(flow.periods for flow in credit.flows if flow.amount < 0),
        rule=rule,
        disclosed=disclosed,
        tolerance=None if disclosed is None else credit.tolerance,
        within_tolerance=verdict,
        _tally=tally,
    )


def _tally_flows(context: Context, flows: Sequence[Dated], py: Decimal | None) -> _Tally:
    """Count dated flows. If everything negative comes first, they are in the lender's signs, and are turned."""
    paid = [day for day, amount in flows if amount < 0]
    received = [day for day, amount in flows if amount > 0]
    if paid and received and max(paid) <= min(received) and max(paid) < max(received):
        context.note("the negative flows all come first, so they are taken as the advances")
        flows = [(day, -amount) for day, amount in flows]
    credit = dated_credit(flows, py)
    _warn_if_not_repaid(context, credit)
    return _Tally(credit)


def _warn_if_not_repaid(context: Context, credit: Credit) -> None:
    if credit.total_of_payments < credit.amount_financed:
        context.warn("the payments total less than the amount financed; check that all of them are given")


def _tally_loan(
    context: Context, typed: Registers, options: LoanOptions, fees: Sequence[Event], rebate: Decimal
) -> _Tally:
    if _is_known_by_payments(context, typed, options):
        _, loan = loan_of(context, typed, options, required=("pv",))
        payments = stated_payments(loan)
        balloon = loan.rounding.money(loan.terms.fv)
        prepaid = ZERO
        schedule = None
    else:
        _, loan = loan_of(context, typed, options)
        schedule = schedule_of(context, loan)
        _note_ending(context, loan, schedule)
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
    standing = partial(loan_standing, loan, schedule.rows, credit.prepaid_charges, charges) if schedule else None
    return _Tally(credit, sum(charges, ZERO), balloon, loan.rounding.unit, rebate, standing)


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


def _note_ending(context: Context, loan: Loan, schedule: Schedule) -> None:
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


def _rate(
    context: Context, credit: Credit, law: Jurisdiction, guess: Decimal | None, is_needed: bool
) -> Decimal | None:
    try:
        roots = _SOLVERS[law](credit, guess)
    except TvmError:
        if is_needed:
            raise
        return None
    if is_needed:
        context.note(other_roots_note(f"the {law.upper()} APR", roots, " %"))
    return roots.answer


@command(
    apr,
    "apr --pv 20k --i 7.9 --py 12 --n 5y --fee 600",
    "apr --pv 200k --i 6.5 --py 12 --n 30y --fee 3000 --fee 80@1..110 --disclosed 7.1",
    "apr --pv 20k --pmt 415 --py 12 --n 5y --rule eu",
    "apr 6000@2027-02-10 -200x36@2027-04-01 --py 12 --rule us",
)
def show_apr(report: AprReport) -> Result:
    figures = [*_rates(report), *_verdict(report), *_amounts(report)]
    return Result("APR", figures, "answer" if report.rule else "figures")


def _rates(report: AprReport) -> list[Figure]:
    figure = Figures(report)
    credit = report._tally.credit
    remarks: dict[Jurisdiction, str] = {
        "us": f"Appendix J's arithmetic: {brief(credit.per_year, 6)} times the rate a unit period, not compounded",
        "eu": f"Annex I's: compounded to a year, in {credit.eu_period}s. Neither is proof of compliance",
    }
    figures = []
    for law, remark in remarks.items():
        role: Role = INPUT if report.rule else ANSWER
        shown = figure(f"apr_{law}", f"APR, {law.upper()}", "rate", role, remark)
        if law == report.rule:
            figures += [shown._replace(key="apr", role=ANSWER), figure.hidden(shown.key, "rate")]
        else:
            figures.append(shown)
    return [*figures, figure.hidden("rule")] if report.rule else figures


def _verdict(report: AprReport) -> list[Figure]:
    if report.disclosed is None:
        return []
    figure = Figures(report)
    verdict = "within the tolerance" if report.within_tolerance else "outside the tolerance"
    kind = "a regular loan" if report._tally.credit.regular else "several advances, or uneven payments"
    return [
        figure("disclosed", "Disclosed", "rate", INPUT, verdict),
        figure("tolerance", "US tolerance", "rate", INPUT, f"either way, for {kind}"),
        figure.hidden("within_tolerance"),
    ]


def _amounts(report: AprReport) -> list[Figure]:
    figure = Figures(report)
    credit, later_fees, balloon, unit, rebate, _ = report._tally
    money = money_format(unit)

    def part(amount: Decimal, wording: str) -> list[str]:
        return [wording.format(display(amount, money))] if amount else []

    advances = sum(flow.repeats for flow in credit.flows if flow.amount > 0)
    lent = [
        counted(advances, "advance"),
        *part(credit.prepaid_charges + rebate, "less {} of charges"),
        *part(rebate, "plus a credit of {}"),
    ]
    paid = [
        counted(sum(flow.repeats for flow in credit.flows) - advances, "payment"),
        *part(later_fees, "with {} of fees"),
        *part(balloon, "with a balloon of {}"),
    ]
    return [
        figure("amount_financed", "Amount financed", money, remark=", ".join(lent)),
        figure("total_of_payments", "Total of payments", money, remark=", ".join(paid)),
        figure("finance_charge", "Finance charge", money, remark="the difference"),
        figure("unit_period", "Unit period", "text", remark=credit.unit_reason),
        figure("first_period", "First period", "periods", remark="unit periods"),
    ]
