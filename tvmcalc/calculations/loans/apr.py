"""The annual percentage rate of dated flows, or of a loan and its fees."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Literal, get_args

from tvmcalc.calculations.report import Report
from tvmcalc.calculations.roots import other_roots_note
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.loans.apr import Credit, eu_apr, us_apr, within_tolerance
from tvmcalc.core.precision import ZERO
from tvmcalc.language.flows import Payment
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.events import Event, events_kind, read_amount
from tvmcalc.parameters.kinds import PATH, RATE, choice
from tvmcalc.parameters.ledgers import GivenLedgerOptions, payments_in
from tvmcalc.parameters.payments import PAYMENTS
from tvmcalc.parameters.registers import RateGuess, TypedRegisters

from .contracts import GivenLoan
from .credits import Tally, tally_flows, tally_loan
from .dated_amounts import on_their_dates

Jurisdiction = Literal["us", "eu"]

_FLOWS = Parameter(PAYMENTS, "5000@2027-01-10 -230x24@2027-02-10: advances are positive", positional=True)
_FILE = Parameter(PATH, "read the flows from a file (- is standard input), beside any that are typed")
_FEE = Parameter(events_kind("AMOUNT[@K]", read_amount), "a charge: 500 at the start, or 25@1..80 with those payments")
_RULE = Parameter(choice("rule", get_args(Jurisdiction)), "make this one the answer")
_DISCLOSED = Parameter(RATE, "the lender's APR, to hold against the US tolerance")
_SOLVERS = {"us": us_apr, "eu": eu_apr}


class AprReport(Report):
    """`apr` is that of the `rule`, if one was given. `first_period` is in unit periods."""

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
    _tally: Tally


def apr(
    context: Context,
    *,
    flows: Annotated[Sequence[Payment] | None, _FLOWS] = None,
    file: Annotated[str | None, _FILE] = None,
    fee: Annotated[Sequence[Event], _FEE] = (),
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
    has_flows = flows is not None or file is not None or reader.choose_rows
    if not has_flows and (loan_names or "pv" in context.registers or not context.stdin_free):
        tally = tally_loan(context, typed, options, fee)
    elif loan_names:
        raise BadInput(
            f"`{loan_names[0]}` describes a loan, and does not go with flows",
            "Give either the flows, with charges among them as negative amounts, or the loan's terms.",
        )
    else:
        payments = list(flows or ())
        if file is not None or reader.choose_rows or not payments:
            ledger = reader.ledger(context, "-" if file is None else file, payments, investor=False)
            payments += payments_in(ledger, context)
        dated = on_their_dates(payments, context.registers.updated(typed))
        tally = tally_flows(context, dated, typed.py if "py" in typed else None)
    credit = tally.credit
    if credit.total_of_payments < credit.amount_financed:
        context.note("the payments total less than the amount financed; check that all of them are given")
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
