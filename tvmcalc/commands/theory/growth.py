"""`accumulate` and `continuous`: one amount, and money paid continuously, under any growth law."""

from decimal import Decimal
from typing import Annotated

from tvmcalc.commands.figures import Figures
from tvmcalc.commands.laws import LawReport, law_figures, settle_law
from tvmcalc.core import precision
from tvmcalc.core.interest.growth import continuous_value
from tvmcalc.core.limits import bounded
from tvmcalc.core.precision import ONE, ZERO, net
from tvmcalc.output.result import ANSWER, INPUT, Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import MONEY, YEARS
from tvmcalc.parameters.laws import GivenLaw, TimeFunction, time_function_kind
from tvmcalc.parameters.registers import like_register


class AccumulateReport(LawReport):
    amount: Decimal
    from_: Decimal
    to: Decimal
    value: Decimal
    factor: Decimal | None
    effective_interest: Decimal | None
    effective_discount: Decimal | None


def accumulate(
    context: Context,
    *,
    amount: Annotated[Decimal, Parameter(MONEY, "the amount to move", positional=True)],
    from_: Annotated[Decimal, Parameter(YEARS, "when the amount is known (default 0)")] = ZERO,
    to: Annotated[Decimal, Parameter(YEARS, "when its value is wanted; it may be earlier")],
    terms: GivenLaw,
) -> AccumulateReport:
    """Money moves from t1 to t2 by a(t2)/a(t1). The effective rates are for the whole interval, run forwards."""
    law, _, echo = settle_law(context, terms)
    law.check_span(from_, to)
    factor = law.factor(from_, to)
    forwards = factor if to >= from_ else law.factor(to, from_)
    gain = 100 * net((forwards, -ONE))
    return AccumulateReport(
        **echo,
        amount=amount,
        from_=from_,
        to=to,
        value=amount * factor,
        factor=bounded(factor),
        effective_interest=bounded(gain),
        effective_discount=bounded(gain / forwards),
    )


@command(accumulate, "accumulate 1000 --to 10 --i 5 --cy 12", "accumulate 110 --from 1 --to 3 --accum '1+0.1*t'")
def show_accumulate(report: AccumulateReport) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("amount", "Amount", role=INPUT),
        figure("from", "From year", "periods", INPUT),
        figure("to", "To year", "periods", INPUT),
        figure("value", "Value", role=ANSWER),
        figure("factor", "Factor", "factor"),
        figure("effective_interest", "Interest over the interval", "rate"),
        figure("effective_discount", "Discount over the interval", "rate"),
    ]
    return Result("Accumulation", figures)


# What quadrature can vouch for.
_INTEGRATED = precision.context(16)
_PAYMENT = Parameter(time_function_kind(is_rate=False), "the payment a year at time t: '100+10*t'")


class ContinuousReport(LawReport):
    pmt: str
    n: Decimal
    pv: Decimal
    fv: Decimal | None


def continuous(
    context: Context,
    *,
    pmt: Annotated[TimeFunction, _PAYMENT],
    n: Annotated[Decimal, Parameter(like_register("n"), "how long it is paid, or inf", placeholder="YEARS")],
    terms: GivenLaw,
) -> ContinuousReport:
    """The value is integrated numerically, to 12 digits or more."""
    law, _, echo = settle_law(context, terms)
    present = continuous_value(pmt.at, law, n)
    future = _INTEGRATED.plus(present * law.factor(ZERO, n)) if n.is_finite() else None
    return ContinuousReport(**echo, pmt=pmt.text, n=n, pv=_INTEGRATED.plus(present), fv=bounded(future))


@command(continuous, "continuous --pmt '100+10*t' --n 15 --force '0.05+0.005*t'", "continuous --pmt 100 --n inf --i 5")
def show_continuous(report: ContinuousReport) -> Result:
    figure = Figures(report)
    figures = [
        *law_figures(report),
        figure("pmt", "Paid a year", "text", INPUT),
        figure("n", "Years", "periods", INPUT),
        figure("pv", "Present value", role=ANSWER),
        figure("fv", "Accumulated value", role=ANSWER),
    ]
    return Result("Continuous payments", figures)
