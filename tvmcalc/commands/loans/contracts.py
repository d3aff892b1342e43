"""The options that describe a loan, which `amort` and `apr` share, and the loan that they make."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, NamedTuple, get_args

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import BadInput, MissingInput
from tvmcalc.core.interest.daycount import BASES, LAST_DAY, is_month_end, months_a_period
from tvmcalc.core.loans.amortize import amortize
from tvmcalc.core.loans.contract import Loan, OddDays, OnExtra, OnRateChange, Repayment
from tvmcalc.core.loans.schedule import Rounding, RoundingMode, Schedule, check_schedulable, payment_count
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.precision import CENT, ZERO, brief, cents
from tvmcalc.core.wording import counted
from tvmcalc.language.quantity import Quantity, whole_periods
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.calendar import DATE, DAY_OF_MONTH, basis_kind
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter, described_record
from tvmcalc.parameters.events import Event, Span, events_kind, read_amount
from tvmcalc.parameters.kinds import LENGTH, RATE, choice, read_rate

from .payment_numbers import Numbering, numbering_of
from .schedules import MISSED, NO_ADJUST, ROUND, START, UNIT, outside_schedule, sized_terms, warn_of_savings

EVENTS = "Events"
_DATES = "Dates and days"
_REPAYMENT = "Repayment and rounding"
_LOAN_DATE = Parameter(DATE, "when interest starts (default: a period before `start`)", _DATES)
_DUE_DAY = Parameter(DAY_OF_MONTH, "the payments' day of the month; 31 is its last", _DATES)
_BASIS = Parameter(basis_kind(), f"charge interest by the day: {', '.join(BASES)}", _DATES)
_ODD_DAYS = Parameter(
    choice("odd-days", get_args(OddDays)),
    "the interest of a first period's odd days is simple (default), or prepaid at the start",
    _DATES,
    "HOW",
)
_ODD_BASIS = Parameter(basis_kind(), "the day count for those odd days (default act/365)", _DATES)
_METHOD = Parameter(
    choice("method", get_args(Repayment)),
    "level payments (default); principal: equal parts of the loan plus interest; flat: the same, with interest on "
    "the original loan",
    _REPAYMENT,
    "HOW",
)
_INTEREST_ONLY = Parameter(LENGTH, "the first K payments are the interest: 12 or 5y", _REPAYMENT, "K")
_MINIMUM = Parameter(RATE, "a card's minimum: pay this percent of what is owed, but at least `pmt`", _REPAYMENT)
_EXTRA = Parameter(
    events_kind("AMOUNT[@K]", read_amount),
    "pay more: 200 with every payment, 5000@24 once, 200@13..60, 200@13.. to the end, or 5000@12..:12 every 12th",
    EVENTS,
)
_ON_EXTRA = Parameter(
    choice("on-extra", get_args(OnExtra)), "shorten the loan (default), or recast it to a lower payment", EVENTS, "HOW"
)
_RATE_CHANGE = Parameter(
    events_kind("PERCENT@K", read_rate, is_new_rate=True), "a new rate from payment K on: 7@61", EVENTS
)
_ON_RATE_CHANGE = Parameter(
    choice("on-rate-change", get_args(OnRateChange)),
    "recast the payment (default), or keep it until the loan is repaid",
    EVENTS,
    "HOW",
)
_SHORT_FIRST_YEAR = 100


class LoanOptions(NamedTuple):
    start: Annotated[date | None, START._replace(panel=_DATES)] = None
    loan_date: Annotated[date | None, _LOAN_DATE] = None
    due_day: Annotated[int | None, _DUE_DAY] = None
    basis: Annotated[str | None, _BASIS] = None
    odd_days: Annotated[OddDays | None, _ODD_DAYS] = None
    odd_basis: Annotated[str | None, _ODD_BASIS] = None
    method: Annotated[Repayment, _METHOD] = "level"
    interest_only: Annotated[Quantity | None, _INTEREST_ONLY] = None
    round: Annotated[RoundingMode, ROUND._replace(panel=_REPAYMENT, placeholder="HOW")] = "nearest"
    unit: Annotated[Decimal, UNIT._replace(panel=_REPAYMENT)] = CENT
    no_adjust: Annotated[bool, NO_ADJUST._replace(panel=_REPAYMENT)] = False
    extra: Annotated[Sequence[Event], _EXTRA] = ()
    on_extra: Annotated[OnExtra, _ON_EXTRA] = "shorten"
    rate_change: Annotated[Sequence[Event], _RATE_CHANGE] = ()
    on_rate_change: Annotated[OnRateChange, _ON_RATE_CHANGE] = "recast"
    missed: Annotated[Sequence[Span], MISSED._replace(panel=EVENTS)] = ()
    minimum: Annotated[Decimal | None, _MINIMUM] = None

    @property
    def given(self) -> list[str]:
        """The names of those that are not at their default."""
        return [name.replace("_", "-") for name, usual in self._field_defaults.items() if getattr(self, name) != usual]


GivenLoan = Annotated[LoanOptions, described_record(LoanOptions)]


def loan_of(
    context: Context, typed: Registers, options: LoanOptions, required: Sequence[str] = ("pv", "i")
) -> tuple[Registers, Loan]:
    """The loan that the registers and the options describe, and the registers that were used."""
    registers = context.registers.updated(typed)
    if options.method != "level" and "pmt" not in typed and "n" in registers:
        registers = registers.without("pmt")
    registers, terms = sized_terms(context, registers, typed, ("n", "pmt"))
    registers.require(*required)
    if options.minimum is not None and "n" not in registers and not terms.pmt:
        raise MissingInput("a percent of the balance alone never repays it", "Set pmt to the least payment, or set n.")
    if "n" not in registers and "pmt" not in registers:
        raise MissingInput("a schedule needs the number of payments or the payment", "Set n or pmt.")
    solvable = ("n", "pmt") if options.minimum is None else ("n",)
    check_schedulable(terms)
    numbering = numbering_of(terms, options.start, options.loan_date, options.due_day)
    loan = Loan(
        terms,
        solved=next((name for name in solvable if name not in registers), None),
        rounding=Rounding(options.round, options.unit),
        adjust_last=not options.no_adjust,
        extras=numbering.amounts(options.extra, "extra"),
        rate_changes=_rate_changes(options.rate_change, numbering),
        missed=numbering.numbers(options.missed, "missed", payment_count(terms.n) if "n" in registers else None),
        dates=numbering.dates,
        basis=options.basis,
        odd_days=options.odd_days,
        odd_basis=options.odd_basis,
        interest_only=_interest_only(options.interest_only, terms),
        method=options.method,
        on_extra=options.on_extra,
        on_rate_change=options.on_rate_change,
        minimum=options.minimum,
    )
    warn_of_savings(context, typed)
    _warn_of_dates(context, registers, options)
    if loan.basis:
        _note_days_between_payments(context, options, numbering)
    _warn_of_events(context, options, loan)
    return registers, loan


def _warn_of_events(context: Context, options: LoanOptions, loan: Loan) -> None:
    if options.on_extra == "recast" and not options.extra:
        context.warn("`on-extra` changes nothing without `extra`")
    if options.on_rate_change == "keep" and not options.rate_change:
        context.warn("`on-rate-change` changes nothing without `rate-change`")
    if loan.solved == "n" and loan.recasts_at_new_rates and "on-rate-change" not in context.given:
        context.warn(
            f"the payment of {brief(loan.terms.pmt)} is solved again at a new rate, as with `on-rate-change recast`",
            Suggestion("To go on paying the same", (SuggestedOption("on-rate-change", "keep"),)),
        )


def _interest_only(length: Quantity | None, terms: Problem) -> int:
    return 0 if length is None else whole_periods(length, terms.py, "`interest-only`", 0)


def _rate_changes(events: Sequence[Event], numbering: Numbering) -> dict[int, Decimal]:
    changes = {}
    for rate, span in events:
        if not span or not span.first or span.last or span.step is not None:
            raise BadInput("a rate change needs the payment it starts with", f"Try `rate-change {rate}@61`.")
        changes[numbering.number(span.first, "rate-change", "first")] = rate
    return changes


def _warn_of_dates(context: Context, registers: Registers, options: LoanOptions) -> None:
    start = options.start
    loan_date = options.loan_date
    if start is None or loan_date is None:
        return
    if "py" not in registers and (start - loan_date).days < _SHORT_FIRST_YEAR and registers.problem().n != 1:
        context.warn("py is 1, so the payments are a year apart; for monthly payments set py=12")
    is_unsettled = options.due_day is None and months_a_period(registers.py) and is_month_end(start)
    if is_unsettled and start.day <= loan_date.day < LAST_DAY and not is_month_end(loan_date):
        context.warn(f"{start} ends its month, so every payment does; `due-day {loan_date.day}` keeps the loan's day")


def _note_days_between_payments(context: Context, options: LoanOptions, numbering: Numbering) -> None:
    for day, due in numbering.dates_meant(options.extra, "extra"):
        if due != day:
            context.note(f"the extra of {day} is paid on {due}; payoff takes a payment on any day")
    for _, due in numbering.dates_meant(options.rate_change, "rate-change"):
        context.note(f"the new rate covers the whole period that ends on {due}; payoff changes it on a day")


def schedule_of(context: Context, loan: Loan) -> Schedule:
    """The loan's schedule, with notes on what may surprise."""
    schedule = amortize(loan)
    for name, numbers in (("extra", loan.extras.numbers), ("rate-change", loan.rate_changes), ("missed", loan.missed)):
        check_within(context, loan, len(schedule.rows), name, max(numbers, default=0))
    if loan.rounding.unit != CENT and (lent := loan.rounding.money(loan.terms.pv)) != loan.terms.pv:
        context.note(f"the loan is rounded to {brief(lent, 30)}, like every amount")
    _note_surprises(context, loan, schedule)
    return schedule


def check_within(context: Context, loan: Loan, count: int, name: str, number: int) -> None:
    """Refuse or note a parameter whose last payment, `number`, lies past the loan's `count`."""
    if number > count:
        if loan.solved == "n" or number > payment_count(loan.terms.n):
            raise outside_schedule(f"payment {number} of `{name}`", count)
        context.note(f"the loan is repaid before payment {number} of `{name}`")


def _note_ending(context: Context, loan: Loan, schedule: Schedule) -> None:
    """Say where n and pmt, both given, do not bring the balance to fv."""
    rows = schedule.rows
    last = rows[-1].payment - max(loan.extras.at(len(rows)) - loan.extras.at(len(rows) - 1), ZERO)
    if len(rows) > loan.interest_only + 1 and last > 2 * rows[-2].payment > 0:
        context.note(f"the payments fall short, so the last one is {cents(rows[-1].payment):,}")
    if schedule.balloon != loan.rounding.money(loan.terms.fv):
        context.note(f"the payments leave {cents(schedule.balloon):,} owed at the end, which is less than fv")


def _note_surprises(context: Context, loan: Loan, schedule: Schedule) -> None:
    rows = schedule.rows
    if loan.solved is None and loan.adjust_last:
        _note_ending(context, loan, schedule)
    if negative := next((row for row in rows if row.payment < 0), None):
        context.warn(f"payment {negative.period:,} is negative, so the lender pays it; check fv and q")
    # The first row of a deferred loan holds the interest of several periods.
    regular = rows[1:] if loan.terms.payment_time(0) > 1 else rows
    if growing := sum(0 < row.payment < row.interest for row in regular):
        context.note(f"the balance grows in {counted(growing, 'period')}, where the payment is less than the interest")
