"""The functions of level payments, of rates, and of series of cash flows. Rates are fractions."""

from datetime import date
from decimal import Decimal
from math import ceil, floor, prod

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.annuities.solve import Roots, solve
from tvmcalc.core.annuities.split import Split, split_payments
from tvmcalc.core.cashflows.appraisal import modified_force
from tvmcalc.core.cashflows.flows import Flows, netted
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer, Unsettled
from tvmcalc.core.interest.growth import GrowthLaw, compound
from tvmcalc.core.interest.rates import EFFECTIVE, Convention
from tvmcalc.core.messages import Message
from tvmcalc.core.numerics.primitives import expm1, log1p
from tvmcalc.core.precision import ONE, ZERO, brief

from . import slots as s
from .slots import NOT_NEGATIVE, POSITIVE, Slot, sheet_function
from .values import BadArgument, Noted, doubted

_SIGNS = "Check the signs: money received is positive, and money paid is negative."
_MOST_NAMED = 8
_ENDING = (s.FV.optional(), s.TYPE.optional())
_ANY_TERM = s.NPER.must_be(NOT_NEGATIVE)
_ONE_PAYMENT = (s.PERIOD_RATE, s.PER, s.NPER, s.PV, *_ENDING)
_GAIN = s.PERIOD_RATE.must_be(POSITIVE)
_SOME_PAYMENTS = (_GAIN, s.NPER, s.PV.must_be(POSITIVE), s.FIRST_PAYMENT, s.LAST_PAYMENT, s.TYPE)


@sheet_function("the present value of level payments", s.PERIOD_RATE, _ANY_TERM, s.PMT, *_ENDING)
def pv(rate: Decimal, nper: Decimal, pmt: Decimal, fv: Decimal, begin: bool) -> Decimal:
    return solve(_problem(rate, nper, ZERO, pmt, fv, begin), "pv").answer


@sheet_function(
    "the future value of level payments", s.PERIOD_RATE, _ANY_TERM, s.PMT, s.PV.optional(), s.TYPE.optional()
)
def fv(rate: Decimal, nper: Decimal, pmt: Decimal, pv: Decimal, begin: bool) -> Decimal:
    return solve(_problem(rate, nper, pv, pmt, ZERO, begin), "fv").answer


@sheet_function("the level payment", s.PERIOD_RATE, s.NPER, s.PV, *_ENDING)
def pmt(rate: Decimal, nper: Decimal, pv: Decimal, fv: Decimal, begin: bool) -> Decimal:
    return solve(_problem(rate, nper, pv, ZERO, fv, begin), "pmt").answer


@sheet_function("the number of payments", s.PERIOD_RATE, s.PMT, s.PV, *_ENDING)
def nper(rate: Decimal, pmt: Decimal, pv: Decimal, fv: Decimal, begin: bool) -> Decimal:
    if pmt and not pv and not fv:
        return ZERO
    try:
        return solve(_problem(rate, ZERO, pv, pmt, fv, begin), "n").answer
    except NoAnswer as error:
        raise NoAnswer(error.message, f"The rate is for one period. {_SIGNS}") from None


@sheet_function("the rate a period", s.NPER, s.PMT, s.PV, *_ENDING, s.RATE_GUESS)
def rate(nper: Decimal, pmt: Decimal, pv: Decimal, fv: Decimal, begin: bool, guess: Decimal) -> Decimal | Noted:
    try:
        return _nearest(solve(_problem(ZERO, nper, pv, pmt, fv, begin), "i", 100 * guess))
    except Unsettled:
        raise NoAnswer("the amounts cancel at every rate, so every rate fits them") from None
    except NoAnswer as error:
        raise NoAnswer(error.message, _SIGNS) from None


@sheet_function("the interest in one payment", *_ONE_PAYMENT)
def ipmt(rate: Decimal, per: Decimal, nper: Decimal, pv: Decimal, fv: Decimal, begin: bool) -> Decimal:
    return _one_payment(_problem(rate, nper, pv, ZERO, fv, begin), per).interest


@sheet_function("the principal in one payment", *_ONE_PAYMENT)
def ppmt(rate: Decimal, per: Decimal, nper: Decimal, pv: Decimal, fv: Decimal, begin: bool) -> Decimal:
    return _one_payment(_problem(rate, nper, pv, ZERO, fv, begin), per).principal


@sheet_function("the interest in a run of payments", *_SOME_PAYMENTS)
def cumipmt(rate: Decimal, nper: Decimal, pv: Decimal, first: Decimal, last: Decimal, begin: bool) -> Decimal:
    return _some_payments(_problem(rate, nper, pv, ZERO, ZERO, begin), first, last).interest


@sheet_function("the principal in a run of payments", *_SOME_PAYMENTS)
def cumprinc(rate: Decimal, nper: Decimal, pv: Decimal, first: Decimal, last: Decimal, begin: bool) -> Decimal:
    return _some_payments(_problem(rate, nper, pv, ZERO, ZERO, begin), first, last).principal


@sheet_function(
    "a period's interest on a loan repaid in equal parts",
    s.PERIOD_RATE,
    Slot("per", "the period's number, from 0"),
    s.NPER,
    s.PV,
)
def ispmt(rate: Decimal, per: Decimal, nper: Decimal, pv: Decimal) -> Decimal | Noted:
    interest = pv * rate * (per / nper - 1)
    if 0 <= per <= nper:
        return interest
    return doubted(interest, f"period {brief(per)} is outside the loan's term, which runs from 0 to {brief(nper)}")


@sheet_function("the rate a period that grows pv into fv", s.NPER, s.START_VALUE, s.FV)
def rri(nper: Decimal, pv: Decimal, fv: Decimal) -> Decimal:
    if pv == fv:
        return ZERO
    if not pv or pv * fv < 0:
        raise NoAnswer(f"no rate turns {brief(pv)} into {brief(fv)}", "Give pv and fv the same sign; pv cannot be 0.")
    return expm1((fv / pv).ln() / nper) if fv else -ONE


@sheet_function("the periods in which pv grows into fv", _GAIN, s.START_VALUE.must_be(POSITIVE), s.FV.must_be(POSITIVE))
def pduration(rate: Decimal, pv: Decimal, fv: Decimal) -> Decimal:
    if fv < pv:
        raise NoAnswer(f"at a rate above 0, {brief(pv)} never falls to {brief(fv)}: the term would be negative")
    return (fv / pv).ln() / log1p(rate)


@sheet_function(
    "what an amount grows to at a series of rates",
    s.START_VALUE._replace(name="principal"),
    s.rate_slot("schedule", "a list of each period's rate").must_be(s.AT_MOST_TOTAL_LOSS)._replace(is_list=True),
)
def fvschedule(principal: Decimal, schedule: list[Decimal]) -> Decimal:
    return prod((1 + rate for rate in schedule), start=principal)


@sheet_function(
    "the effective rate a year", s.rate_slot("nominal_rate", "the nominal rate a year").must_be(POSITIVE), s.NPERY
)
def effect(nominal_rate: Decimal, npery: int) -> Decimal:
    return EFFECTIVE.rate(Convention(cy=Decimal(npery)).force(100 * nominal_rate)) / 100


@sheet_function("the nominal rate a year", s.YEARLY_RATE._replace(name="effect_rate").must_be(POSITIVE), s.NPERY)
def nominal(effect_rate: Decimal, npery: int) -> Decimal:
    return Convention(cy=Decimal(npery)).rate(EFFECTIVE.force(100 * effect_rate)) / 100


@sheet_function(
    "the value of flows, one period before the first",
    s.PERIOD_RATE,
    s.VALUES._replace(help="the flows, one by one or in lists", gathers=True),
)
def npv(rate: Decimal, values: list[Decimal]) -> Decimal:
    return _periodic(values).value(_law(rate), -ONE)


@sheet_function("the yield a period of flows", s.VALUES, s.RATE_GUESS)
def irr(values: list[Decimal], guess: Decimal) -> Decimal | Noted:
    return _nearest(find_yields(_periodic(values), guess=100 * guess))


@sheet_function(
    "the modified yield a period of flows",
    s.VALUES,
    s.rate_slot("finance_rate", "what outflows cost"),
    s.rate_slot("reinvest_rate", "what inflows earn"),
)
def mirr(values: list[Decimal], finance_rate: Decimal, reinvest_rate: Decimal) -> Decimal | Noted:
    if len(values) > 1 and max(values) <= 0 and any(values):
        return doubted(-ONE, "no flow is positive, so all the money is lost; type money received as positive")
    return expm1(modified_force(_periodic(values), _law(finance_rate), _law(reinvest_rate)))


@sheet_function("the value of dated flows, on the first date", s.YEARLY_RATE, s.VALUES, s.DATES)
def xnpv(rate: Decimal, values: list[Decimal], dates: list[date]) -> Decimal:
    return _dated(values, dates).value(_law(rate), ZERO)


@sheet_function("the yield a year of dated flows", s.VALUES, s.DATES, s.RATE_GUESS)
def xirr(values: list[Decimal], dates: list[date], guess: Decimal) -> Decimal | Noted:
    return _nearest(find_yields(_dated(values, dates), guess=100 * guess))


def _problem(rate: Decimal, nper: Decimal, pv: Decimal, pmt: Decimal, fv: Decimal, begin: bool) -> Problem:
    return Problem(nper, 100 * rate, pv, pmt, fv, timing="begin" if begin else "end")


def _one_payment(problem: Problem, per: Decimal) -> Split:
    if per >= problem.n + 1:
        raise BadArgument("per", f"is {brief(per)}, and there are only {brief(problem.n)} payments")
    return split_payments(problem, per, ONE)


def _some_payments(problem: Problem, first: Decimal, last: Decimal) -> Split:
    if last < first:
        raise BadArgument("end_period", f"is {brief(last)}, which is before the start, {brief(first)}")
    if floor(last) > problem.n:
        raise BadArgument("end_period", f"is {brief(last)}, and there are only {brief(problem.n)} payments")
    return split_payments(problem, Decimal(ceil(first)), Decimal(floor(last) - ceil(first) + 1))


def _nearest(roots: Roots) -> Decimal | Noted:
    """The answer as a fraction, with the other roots named."""
    others = [f"{brief(root)} %" for root in roots.all if root != roots.answer]
    if len(others) > _MOST_NAMED:
        others[_MOST_NAMED:] = [f"{len(others) - _MOST_NAMED} more"]
    if roots.past_limit:
        others.append(f"{roots.past_limit} past the limit of 1e300")
    if not others:
        return roots.answer / 100
    return Noted(roots.answer / 100, Message(f"other rates fit too: {', '.join(others)}; the guess picks the nearest"))


def _law(rate: Decimal) -> GrowthLaw:
    return compound(log1p(rate))


def _periodic(values: list[Decimal]) -> Flows:
    return Flows([Decimal(period) for period in range(len(values))], values)


def _dated(values: list[Decimal], dates: list[date]) -> Flows:
    if len(dates) != len(values):
        raise BadArgument("dates", f"and values have unequal lengths: {len(dates)} and {len(values)}")
    if min(dates) < dates[0]:
        raise BadArgument("dates", f"has {min(dates)}, before its first date", "Put the earliest flow first.")
    return netted((Decimal((day - dates[0]).days) / 365, value) for day, value in zip(dates, values, strict=True))
