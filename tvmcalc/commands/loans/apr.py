"""`apr`: the annual percentage rate of dated flows, or of a loan and its fees."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Literal, get_args

from tvmcalc.commands.figures import Figures, other_roots_note
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.loans.apr import Credit, eu_apr, us_apr, within_tolerance
from tvmcalc.core.precision import ZERO, brief
from tvmcalc.core.wording import counted
from tvmcalc.language.quantity import Payment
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

from .apr_tally import Tally, tally_flows, tally_loan
from .contracts import GivenLoan
from .dated_amounts import on_their_dates
from .schedules import money_format

Jurisdiction = Literal["us", "eu"]

_FLOWS = Parameter(PAYMENTS, "5000@2027-01-10 -230x24@2027-02-10: advances are positive", positional=True)
_FILE = Parameter(PATH, "read the flows from a file (- is standard input), beside any that are typed")
_FEE = Parameter(events_kind("AMOUNT[@K]", read_amount), "a charge: 500 at the start, or 25@1..80 with those payments")
_CREDIT = Parameter(MONEY._replace(read=read_amount), "a lender's credit, which lowers the charges at the start")
_RULE = Parameter(choice("rule", get_args(Jurisdiction)), "give only this rule's APR as the answer")
_DISCLOSED = Parameter(RATE, "the lender's APR, to check against the US tolerance")
_SOLVERS = {"us": us_apr, "eu": eu_apr}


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
    _tally: Tally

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
    """Give a loan as you would to amort, and its fees. Without i, the loan is n payments of pmt.

    Or give dated flows: `py` then says how often they repeat, and sets the unit period. The figures follow the
    arithmetic of 12 CFR 1026, Appendix J, and of Directive 2008/48/EC, Annex I. They do not show that a loan complies
    with either.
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
        tally = tally_loan(context, typed, options, fee, abs(credit))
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
        tally = tally_flows(context, dated, typed.py if "py" in typed else None)
    return _report(context, tally, rule, disclosed, guess)


def _report(
    context: Context, tally: Tally, rule: Jurisdiction | None, disclosed: Decimal | None, guess: Decimal | None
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
